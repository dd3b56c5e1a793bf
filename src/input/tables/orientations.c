#include "input/tables/orientations.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "input/tables/fields.h"
#include "input/tables/grains.h"

static const sf_form column_name = {.type = SF_KEY_TEXT};
const sf_form sf_columns_form = {.type = SF_KEY_LIST, .item = &column_name, .not_empty = true};
static const char *const angle_units[] = {"degrees", "radians", NULL};
const sf_form sf_angles_form = {.type = SF_KEY_WORD, .words = angle_units};

const sf_node *sf_table_key(const sf_node *source) {
  static const sf_key keys[] = {SF_TEXTURE_FILE_KEYS, {0}};
  for (const sf_key *key = keys; key->name; key++)
    if (sf_node_find(source, key->name)) return sf_node_find(source, key->name);
  return NULL;
}

sf_status sf_refuse_table_keys(const sf_reader *reader, const sf_node *source) {
  const sf_node *key = sf_table_key(source);
  if (key) SF_REFUSE(reader, key, "'%s' goes with the 'file' of a table; remove it", key->key);
  return SF_OK;
}

#define TURNS "and as turning the crystal's axes into the sample's, like 'orientation'"
#define SCALAR_FIRST "the quaternions are read with the scalar first, " TURNS
#define BUNGE "the angles are read as Bunge's"

/* Of several in one table, the earliest here counts. DREAM.3D's quaternions end with the scalar, and are
 * passive: see the example in the manual of its filter "Write Feature Data as CSV File". */
static const sf_spelling spellings[] = {
    {SF_BUNGE_ANGLES, .names = {"phi1", "Phi", "phi2"}},
    {SF_BUNGE_ANGLES, .names = {"Euler1", "Euler2", "Euler3"}},
    {SF_BUNGE_ANGLES, .names = {"phi_1", "Phi", "phi_2"}},
    {SF_BUNGE_ANGLES, .names = {"φ1", "Φ", "φ2"}},
    {SF_BUNGE_ANGLES, .names = {"Euler_1", "Euler_2", "Euler_3"}},
    {SF_BUNGE_ANGLES, .names = {"Euler 1", "Euler 2", "Euler 3"}},
    {SF_BUNGE_ANGLES,
     {"alpha", "beta", "gamma"},
     .is_zyz = true,
     .guess = "the angles are read as Matthies's, about z, y and z"},
    {SF_BUNGE_ANGLES, {"AvgEulerAngles_0", "AvgEulerAngles_1", "AvgEulerAngles_2"}, .in_radians = true},
    {SF_BUNGE_ANGLES, {"EulerAngles_0", "EulerAngles_1", "EulerAngles_2"}, .in_radians = true},
    {SF_BUNGE_ANGLES, {"AvgEuler_0", "AvgEuler_1", "AvgEuler_2"}, .in_radians = true},
    {SF_BUNGE_ANGLES, {"Euler_0", "Euler_1", "Euler_2"}, .in_radians = true},
    {SF_QUATERNION, .names = {"q0", "q1", "q2", "q3"}},
    {SF_QUATERNION, .names = {"q_0", "q_1", "q_2", "q_3"}},
    {SF_QUATERNION, .names = {"qw", "qx", "qy", "qz"}},
    {SF_QUATERNION, .names = {"q_w", "q_x", "q_y", "q_z"}},
    {SF_QUATERNION, {"AvgQuats_3", "AvgQuats_0", "AvgQuats_1", "AvgQuats_2"}, .is_inverse = true},
    {SF_QUATERNION, {"q1", "q2", "q3", "q4"}, .guess = SCALAR_FIRST},
    {SF_RODRIGUES_VECTOR, .names = {"r1", "r2", "r3"}},
    {SF_RODRIGUES_VECTOR, .names = {"r_1", "r_2", "r_3"}},
    {SF_RODRIGUES_VECTOR, .names = {"rx", "ry", "rz"}},
    {SF_RODRIGUES_VECTOR, .names = {"r_x", "r_y", "r_z"}},
    {SF_QUATERNION, {"w", "x", "y", "z"}, .guess = "w, x, y, z are read as a quaternion, " TURNS},
    {SF_QUATERNION, {"a", "b", "c", "d"}, .guess = SCALAR_FIRST}};

/* What may follow the name of an angle, besides the degrees that every table knows. */
static const char *const units[] = {"",     " (rad)",     "(rad)",      " [rad]", "[rad]",
                                    "_rad", " (radians)", " [radians]", "_deg",   NULL};

sf_status sf_table_notice(const sf_orientation_table *file, int line, const char *text) {
  return sf_case_notice(file->reader, file->input, &(sf_node){.place = {file->path, line}}, text);
}

sf_status sf_load_orientation_table(const sf_reader *reader, sf_arena *scratch, const sf_node *source,
                                    sf_case *input, sf_orientation_table *file) {
  const sf_node *name = sf_node_find(source, "file");
  *file = (sf_orientation_table){reader,
                                 scratch,
                                 input,
                                 name->text,
                                 .columns = sf_node_find(source, "columns"),
                                 .angles = sf_node_find(source, "angles")};
  return sf_table_load(scratch, name->text, name->place, &file->decoded, reader->error);
}

static bool names_features(const char *line) {
  for (; *line && *line != '\n'; line++)
    if (strncasecmp(line, "Feature_ID", strlen("Feature_ID")) == 0) return true;
  return false;
}

static bool is_lone_count(const char *line) {
  static const char padding[] = " \t,;\"";
  line += strspn(line, padding);
  line += strspn(line, "0123456789");
  return line[strspn(line, padding)] == '\n';
}

/* MTEX starts its comments with %. DREAM.3D may add lists of neighbours, each under the number of features
 * and a header of its own. */
static void tidy(char *text) {
  int rows = -1; /* since the header of the features */
  for (char *line = text, *last = text; *line; last = line, line += strcspn(line, "\n"), line += *line != 0) {
    char *first = line + strspn(line, " \t");
    if (*first == '%') *first = '#';
    if (!names_features(line)) {
      rows += rows >= 0 && !is_lone_count(line);
    } else if (rows > 0 && is_lone_count(last)) {
      *last = '\0';
      return;
    } else {
      rows = 0;
    }
  }
}

static bool has_heading(const sf_headings *headings, const char *name) {
  for (int k = 0; k < headings->count; k++)
    if (sf_field_is((sf_field){headings->names[k], strchr(headings->names[k], '\0')}, name)) return true;
  return false;
}

static sf_status try_spelling(sf_orientation_table *file, sf_spelling spelling, const char *unit,
                              bool *found) {
  sf_error *error = file->reader->error;
  for (const char **name = spelling.names; *name; name++)
    if (!(*name = sf_format(file->scratch, "%s%s", *name, unit))) SF_OUT_OF_MEMORY(error);
  if (!file->headings.first_row)
    SF_TRY(sf_table_headings(file->scratch, file->decoded.text, spelling.names, &file->headings, error));
  for (const char **name = spelling.names; *name; name++)
    if (!has_heading(&file->headings, *name)) return SF_OK;
  if (*unit) spelling.in_radians = strstr(unit, "rad") != NULL;
  file->spelling = spelling;
  file->has_unit = *unit;
  *found = true;
  return SF_OK;
}

static sf_status find_spelling(sf_orientation_table *file, bool *found) {
  for (const char *const *unit = units; *unit; unit++)
    for (size_t s = 0; !*found && s < sizeof spellings / sizeof *spellings; s++)
      if (!**unit || spellings[s].notation == SF_BUNGE_ANGLES)
        SF_TRY(try_spelling(file, spellings[s], *unit, found));
  return SF_OK;
}

static sf_status take_columns(sf_orientation_table *file) {
  const sf_node *columns = file->columns;
  sf_headings *headings = &file->headings;
  if (columns->count > SF_MAX_FIELDS)
    SF_REFUSE(file->reader, columns, "too many columns; a table may have %d", SF_MAX_FIELDS);
  if (!(headings->first_row = sf_table_first_row(file->decoded.text, &(int){0})))
    SF_RAISE(file->reader->error, SF_BAD_INPUT, ((sf_place){file->path, 0}),
             "the table has no row of numbers; add one for each orientation");
  SF_NEW(file->scratch, headings->names, columns->count, file->reader->error);
  for (int k = 0; k < columns->count; k++) headings->names[headings->count++] = columns->children[k]->text;
  return SF_OK;
}

static sf_status take_unit(sf_orientation_table *file) {
  if (!file->angles) return SF_OK;
  const bool in_radians = strcasecmp(file->angles->text, "radians") == 0;
  if (file->spelling.notation != SF_BUNGE_ANGLES)
    SF_REFUSE(file->reader, file->angles,
              "'angles' is the unit of Euler angles, and the table has none; remove it");
  if (file->has_unit && in_radians != file->spelling.in_radians)
    SF_REFUSE(file->reader, file->angles, "'angles' contradicts the column '%s'; remove it",
              file->spelling.names[0]);
  file->spelling.in_radians = in_radians;
  file->has_unit = true;
  return SF_OK;
}

sf_status sf_find_orientation_columns(sf_orientation_table *file, bool is_numbered) {
  bool found = false;
  tidy(file->decoded.text);
  if (file->columns) SF_TRY(take_columns(file));
  SF_TRY(find_spelling(file, &found));
  if (!found && file->columns)
    SF_REFUSE(file->reader, file->columns,
              "'columns' names no orientation; include phi1, Phi, phi2, or q0, q1, q2, q3, or r1, r2, r3");
  if (found) return take_unit(file);
  file->spelling = spellings[0];
  SF_TRY(sf_guess_orientation_columns(file, is_numbered));
  SF_TRY(take_unit(file));
  file->has_unit |= file->spelling.guess != NULL; /* which names it */
  return SF_OK;
}

static bool is_called(const char *heading, const char *name) {
  char letters[32] = "";
  size_t count = 0;
  for (; *heading && !strchr("([", *heading) && count + 1 < sizeof letters; heading++)
    if (!strchr(" _-.%", *heading)) letters[count++] = (char)tolower((unsigned char)*heading);
  if (count > 0 && letters[count - 1] == 's') letters[count - 1] = '\0';
  return strcmp(letters, name) == 0;
}

const char *sf_heading_among(const sf_headings *headings, const char *const names[]) {
  for (; *names; names++)
    for (int k = 0; k < headings->count; k++)
      if (is_called(headings->names[k], *names)) return headings->names[k];
  return NULL;
}

sf_status sf_parse_orientation_table(sf_orientation_table *file, int count, const char *const others[]) {
  const char *names[SF_MAX_COLUMNS + 1] = {0};
  for (int k = 0; k < count; k++) names[k] = others[k] ? others[k] : "\n"; /* which no field holds */
  for (int k = 0; file->spelling.names[k]; k++) names[count + k] = file->spelling.names[k];
  SF_TRY(sf_table_parse_under(file->scratch, file->path, file->decoded, &file->headings, names, &file->table,
                              file->reader->error));
  for (int k = count; names[k]; k++)
    if (!file->table.columns[k])
      SF_RAISE(file->reader->error, SF_BAD_INPUT, ((sf_place){file->path, file->table.header_line}),
               "the column '%s' is missing; name phi1, Phi, phi2, or q0, q1, q2, q3, or r1, r2, r3, in the "
               "header or in 'columns' beside 'file'",
               names[k]);
  return SF_OK;
}

static sf_status orientation_of(const sf_orientation_table *file, int first, int row, sf_matrix *R) {
  const sf_spelling *spelling = &file->spelling;
  const sf_place place = {file->path, file->table.lines[row]};
  double v[4] = {0};
  for (int k = 0; k < (spelling->notation == SF_QUATERNION ? 4 : 3); k++)
    v[k] = file->table.columns[first + k][row] * (spelling->in_radians ? 180 / SF_PI : 1);
  v[0] += spelling->is_zyz ? 90 : 0;
  v[2] -= spelling->is_zyz ? 90 : 0;
  const double length = hypot(hypot(v[0], v[1]), hypot(v[2], v[3]));
  if (spelling->notation == SF_QUATERNION && fabs(length - 1) > 0.02)
    SF_RAISE(file->reader->error, SF_BAD_INPUT, place, "the quaternion has the length %g; it must have 1",
             length);
  if (length > 1e100)
    SF_RAISE(file->reader->error, SF_BAD_INPUT, place, "these numbers are too large for an orientation");
  *R = spelling->notation == SF_BUNGE_ANGLES ? sf_rotation_from_bunge(v)
       : spelling->notation == SF_QUATERNION ? sf_rotation_from_quaternion(v)
                                             : sf_rotation_from_rodrigues(v);
  if (spelling->is_inverse) *R = sf_transpose(*R);
  return SF_OK;
}

static sf_status notice_assumptions(const sf_orientation_table *file, int first) {
  const sf_table *table = &file->table;
  if (file->spelling.guess) SF_TRY(sf_table_notice(file, table->header_line, file->spelling.guess));
  if (file->spelling.notation != SF_BUNGE_ANGLES || file->has_unit) return SF_OK;
  if (file->spelling.in_radians)
    return sf_table_notice(file, table->header_line,
                           BUNGE
                           " in radians, as DREAM.3D writes them; 'angles' beside 'file' settles the unit");
  return sf_notice_radians(file->reader, file->input, (sf_place){file->path, table->header_line},
                           table->columns + first, table->row_count);
}

sf_status sf_table_orientations(const sf_orientation_table *file, int first, sf_matrix **orientations) {
  SF_NEW(file->scratch, *orientations, file->table.row_count, file->reader->error);
  for (int row = 0; row < file->table.row_count; row++)
    SF_TRY(orientation_of(file, first, row, &(*orientations)[row]));
  return notice_assumptions(file, first);
}

sf_status sf_notice_unused_columns(const sf_orientation_table *file, const char *remark) {
  const sf_table *table = &file->table;
  sf_arena *arena = file->scratch;
  if (table->unused_count == 0) return SF_OK;
  const char *list = "";
  for (int k = 0; list && k < table->unused_count; k++) {
    const sf_unused_column *column = &table->unused[k];
    list = *column->name ? sf_format(arena, "%s%s'%.60s'", list, k ? ", " : "", column->name)
                         : sf_format(arena, "%s%s%d", list, k ? ", " : "", column->position);
  }
  if (!list) SF_OUT_OF_MEMORY(file->reader->error);
  return sf_table_notice(file, table->header_line,
                         sf_format(arena, "the numbers in the column%s %s are not used; %s",
                                   table->unused_count > 1 ? "s" : "", list, remark));
}
