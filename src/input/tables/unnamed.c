/* What the columns of a table without a header are likely to be. Where two readings are about as likely, or a
 * header has other names, there is no guess. */
#include <string.h>
#include <strings.h>

#include "input/tables/orientations.h"

enum { MOST_COLUMNS = 8 };
static const double FULL_TURN = 6.3;

static bool is_whole(const sf_table *table, int column) {
  for (int row = 0; row < table->row_count; row++)
    if (table->columns[column][row] != floor(table->columns[column][row])) return false;
  return true;
}

static bool are_quaternions(const sf_table *table, int first) {
  double *const *q = table->columns + first;
  for (int row = 0; q[3] && row < table->row_count; row++)
    if (fabs(hypot(hypot(q[0][row], q[1][row]), hypot(q[2][row], q[3][row])) - 1) > 1e-3) return false;
  return q[3] != NULL;
}

static bool are_angles(const sf_table *table, int first, bool *in_radians) {
  double *const *angles = table->columns + first;
  int large = 0, beyond_one = 0;
  bool fits_radians = true;
  for (int row = 0; row < table->row_count; row++) {
    const double phi1 = angles[0][row], Phi = angles[1][row], phi2 = angles[2][row];
    const double largest = fmax(Phi, fmax(fabs(phi1), fabs(phi2)));
    if (Phi < 0 || Phi > 180 || largest > 360) return false;
    large += largest > FULL_TURN;
    beyond_one += largest > 1;
    fits_radians &= phi1 >= 0 && phi2 >= 0 && Phi < FULL_TURN / 2;
  }
  *in_radians = !large;
  return 2 * (large ? large : fits_radians * beyond_one) >= table->row_count;
}

/* Unlike Phi, the second component has either sign; and most vectors are shorter than angles in degrees. */
static bool are_rodrigues(const sf_table *table, int first) {
  double *const *r = table->columns + first;
  int negative = 0, large = 0;
  for (int row = 0; row < table->row_count; row++) {
    negative += r[1][row] < 0;
    large += hypot(hypot(r[0][row], r[1][row]), r[2][row]) > 2 * FULL_TURN;
  }
  return negative > 0 && 2 * large < table->row_count;
}

/* PRISMS-Plasticity's first line is like "**Grain ID, Rodrigues vector r_x, r_y, r_z". */
static bool names_rodrigues(const char *text) {
  for (; *text && *text != '\n'; text++)
    if (strncasecmp(text, "rodrigues", strlen("rodrigues")) == 0) return true;
  return false;
}

/* Whether words other than comments stand above a line. */
static bool has_words_above(const char *text, int line) {
  for (; line > 1; line--, text += strcspn(text, "\n") + 1)
    if (!strchr("#\n", text[strspn(text, " \t0123456789")])) return true;
  return false;
}

static bool guess_spelling(sf_orientation_table *file, int first, int width) {
  const sf_table *table = &file->table;
  const bool is_named = names_rodrigues(file->decoded.text);
  if (!is_named && !file->angles && are_quaternions(table, first))
    file->spelling = (sf_spelling){SF_QUATERNION, .names = {"q0", "q1", "q2", "q3"}};
  else if (is_named || (!file->angles && are_rodrigues(table, first)))
    file->spelling = (sf_spelling){SF_RODRIGUES_VECTOR, .names = {"r1", "r2", "r3"}};
  else if (!file->angles && !are_angles(table, first, &file->spelling.in_radians))
    return false;
  return width - first - (file->spelling.notation == SF_QUATERNION) <= 4;
}

static sf_status say_guess(sf_orientation_table *file) {
  sf_phrase list = {""};
  for (int k = 0; k < file->headings.count; k++)
    sf_phrase_add(&list, "%s%s", k ? ", " : "", file->headings.names[k]);
  const char *unit = file->spelling.notation != SF_BUNGE_ANGLES || file->angles ? ""
                     : file->spelling.in_radians                                ? ", angles: radians"
                                                                                : ", angles: degrees";
  file->spelling.guess =
      sf_format(file->scratch,
                "no header names the columns, so 'columns: [%s]%s' is assumed; put that, or "
                "what is right, beside 'file'",
                list.text, unit);
  if (!file->spelling.guess) SF_OUT_OF_MEMORY(file->reader->error);
  return SF_OK;
}

sf_status sf_guess_orientation_columns(sf_orientation_table *file, bool is_numbered) {
  const char *text = file->decoded.text;
  const bool is_prisms = names_rodrigues(text) || strncmp(text, "**", 2) == 0;
  const char *places[MOST_COLUMNS + 1] = {"1", "2", "3", "4", "5", "6", "7", "8"};
  sf_headings headings = {.names = places};
  headings.first_row = sf_table_first_row(text, &headings.count);
  const int width = headings.count;
  if (!headings.first_row || width < 3 || width > MOST_COLUMNS ||
      (!is_prisms && has_words_above(text, headings.first_row)))
    return SF_OK;
  places[width] = NULL;
  SF_TRY(sf_table_parse_under(file->scratch, file->path, file->decoded, &headings, places, &file->table,
                              file->reader->error));
  int k = (is_numbered || is_prisms) && width > 3 && is_whole(&file->table, 0);
  if (!guess_spelling(file, k, width)) return SF_OK;
  SF_NEW(file->scratch, headings.names, width, file->reader->error);
  headings.names[0] = "grain";
  for (const char *const *name = file->spelling.names; *name; name++) headings.names[k++] = *name;
  if (k < width && (is_numbered || is_prisms) && !is_whole(&file->table, k)) return SF_OK;
  if (k < width) headings.names[k] = is_numbered || is_prisms ? "phase" : "weight";
  file->headings = headings;
  return say_guess(file);
}
