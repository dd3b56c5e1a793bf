/* A VPSC texture: three free lines, the convention and the count, then three angles and a weight per line. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "input/tables/fields.h"
#include "input/tables/orientations.h"

#define BLANKS " \t,;"

enum { HEADER_LINE = 4, COLUMNS = 4 };

static size_t line_length(const char *line) {
  const size_t length = strcspn(line, "\r\n");
  return length + (line[length] != '\0') + (line[length] == '\r' && line[length + 1] == '\n');
}

/* Where the letter of the convention is due. */
static size_t header_offset(const char *text) {
  size_t offset = 0;
  for (int line = 1; line < HEADER_LINE; line++) offset += line_length(text + offset);
  return offset + strspn(text + offset, BLANKS);
}

static int count_numbers(const char *line, const char *separators) {
  int count = 0;
  for (line += strspn(line, separators); *line && strchr("0123456789+-.", *line);
       line += strspn(line, separators)) {
    while (*line && !strchr("\r\n", *line) && !strchr(separators, *line)) line++;
    count++;
  }
  return count;
}

/* A row of a table may start with a letter too, but then three angles follow. */
static bool is_header(const char *line) {
  line += strspn(line, BLANKS);
  const int numbers = isalpha((unsigned char)*line) ? count_numbers(line + 1, BLANKS) : 0;
  return numbers == 1 || numbers == 2;
}

bool sf_is_vpsc_texture(const char *text) {
  return is_header(text + header_offset(text));
}

/* Ends the line at `rest`, and moves on to the next. */
static char *take_line(char **rest) {
  char *line = *rest;
  *rest += line_length(line);
  line[strcspn(line, "\r\n")] = '\0';
  return line;
}

/* Commas are decimal marks if three numbers stand apart without them. */
static bool has_separating_commas(const char *line) {
  for (int k = 0; k < 3; k++) {
    double value;
    const char *word = line + strspn(line, " \t;");
    line = word + strcspn(word, " \t;");
    if (*word == ',' || !sf_field_number((sf_field){word, line}, &value)) return true;
  }
  return line[strspn(line, " \t;")] == ',';
}

static sf_status read_row(char *line, sf_place place, double values[COLUMNS], int *further, sf_error *error) {
  const char *separators = has_separating_commas(line) ? BLANKS : " \t;";
  char *rest = NULL;
  for (int k = 0; k < COLUMNS; k++) {
    char *word = strtok_r(k ? NULL : line, separators, &rest);
    if (!word)
      SF_RAISE(error, SF_BAD_INPUT, place, "this row has %d values; it must have three angles and a weight",
               k);
    if (!sf_field_number((sf_field){word, word + strlen(word)}, &values[k]))
      SF_RAISE(error, SF_BAD_INPUT, place,
               "'%.200s' is not a finite number; a row has three angles and a weight", word);
  }
  *further = count_numbers(rest ? rest : "", separators);
  return SF_OK;
}

/* Kocks, Tomé and Wenk, Texture and Anisotropy (1998), chapter 2. */
static sf_status convert_to_bunge(sf_orientation_table *file, int convention) {
  const sf_table *table = &file->table;
  double *const *angles = table->columns + SF_TEXTURE_ORIENTATION;
  const double unit = file->angles && strcasecmp(file->angles->text, "radians") == 0 ? 180 / SF_PI : 1;
  if (!file->angles)
    SF_TRY(sf_notice_radians(file->reader, file->input, (sf_place){file->path, table->header_line}, angles,
                             table->row_count));
  file->has_unit = true;
  for (int row = 0; row < table->row_count; row++) {
    for (int k = 0; k < 3; k++) angles[k][row] *= unit;
    if (convention == 'B') continue;
    angles[0][row] += 90;
    angles[2][row] = convention == 'K' ? 90 - angles[2][row] : angles[2][row] - 90;
  }
  return SF_OK;
}

typedef struct {
  char *rest;
  sf_place place; /* of the line at `rest` */
} cursor;

static sf_status read_rows(cursor *at, long count, sf_table *table, sf_error *error) {
  for (; *at->rest && table->row_count < count; at->place.line++) {
    char *line = take_line(&at->rest);
    if (!line[strspn(line, BLANKS)]) continue;
    double values[COLUMNS];
    int further = 0;
    SF_TRY(read_row(line, at->place, values, &further, error));
    for (int *k = &table->unused_count; *k < further && *k < SF_MAX_FIELDS; ++*k)
      table->unused[*k] = (sf_unused_column){COLUMNS + 1 + *k, ""};
    for (int k = 0; k < 3; k++) table->columns[SF_TEXTURE_ORIENTATION + k][table->row_count] = values[k];
    table->columns[SF_TEXTURE_WEIGHT][table->row_count] = values[3];
    table->lines[table->row_count++] = at->place.line;
  }
  return SF_OK;
}

/* Counts the textures from the one at the cursor, and moves that to the header of the `wanted` one. */
static int find_block(cursor *at, int wanted) {
  int count = 0;
  for (cursor line = *at; *line.rest; line.rest += line_length(line.rest), line.place.line++)
    if (is_header(line.rest) && ++count == wanted) *at = line;
  return count;
}

static sf_status notice_rest(const sf_orientation_table *file, cursor at, int blocks, const sf_node *block) {
  if (blocks > 1 && !block)
    SF_TRY(sf_table_notice(
        file, HEADER_LINE,
        sf_format(file->scratch,
                  "the file has %d textures, and the first is read, as VPSC does; 'block: %d' "
                  "beside 'file' takes the last",
                  blocks, blocks)));
  for (; *at.rest && strchr("\r\n", at.rest[strspn(at.rest, BLANKS)]); at.place.line++)
    at.rest += line_length(at.rest);
  if (!*at.rest || (blocks > 1 && count_numbers(at.rest, BLANKS) < COLUMNS)) return SF_OK;
  return sf_table_notice(
      file, at.place.line,
      sf_format(file->scratch,
                "the count on line %d is %d, so the lines from here on are not read, as in VPSC",
                file->table.header_line, file->table.row_count));
}

static sf_status make_table(sf_orientation_table *file, cursor at) {
  sf_table *table = &file->table;
  size_t most_rows = 1;
  for (const char *line = at.rest; *line; line += line_length(line)) most_rows++;
  *table = (sf_table){.header_line = at.place.line};
  SF_NEW(file->scratch, table->lines, most_rows, file->reader->error);
  SF_NEW(file->scratch, table->unused, SF_MAX_FIELDS, file->reader->error);
  for (int k = 0; k < SF_TEXTURE_ORIENTATION + 3; k++)
    if (k != SF_TEXTURE_TIME) SF_NEW(file->scratch, table->columns[k], most_rows, file->reader->error);
  return SF_OK;
}

sf_status sf_read_vpsc_texture(sf_orientation_table *file, const sf_node *block) {
  sf_error *error = file->reader->error;
  if (file->columns)
    SF_REFUSE(file->reader, file->columns, "a VPSC texture has three angles and a weight; remove 'columns'");
  cursor at = {file->decoded.text + header_offset(file->decoded.text), {file->path, HEADER_LINE}};
  at.rest[strcspn(at.rest, "\x1A")] = '\0'; /* DOS ends a file with Ctrl-Z */
  const int blocks = find_block(&at, block ? (int)block->number : 1);
  if (block && block->number > blocks)
    SF_REFUSE(file->reader, block, "'block' is %g; the file's textures end with %d", block->number, blocks);
  SF_TRY(make_table(file, at));
  const sf_place place = at.place;
  const char *header = take_line(&at.rest);
  header += strspn(header, BLANKS);
  at.place.line++;
  const int convention = toupper((unsigned char)*header);
  if (!strchr("BKR", convention))
    SF_RAISE(error, SF_BAD_INPUT, place, "the convention is '%c'; it must be B (Bunge), K (Kocks) or R (Roe)",
             *header);
  const long count = strtol(header + 1 + strspn(header + 1, BLANKS), NULL, 10);
  SF_TRY(read_rows(&at, count, &file->table, error));
  if (count < 1)
    SF_RAISE(error, SF_BAD_INPUT, place, "the count is %ld; give the number of orientations", count);
  SF_TRY(convert_to_bunge(file, convention));
  if (count == file->table.row_count) return notice_rest(file, at, blocks, block);
  SF_RAISE(error, SF_BAD_INPUT, place, "the count is %ld, but %d orientations follow; make the two agree",
           count, file->table.row_count);
}
