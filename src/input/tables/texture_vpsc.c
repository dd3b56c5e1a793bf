/* A VPSC texture: three free lines, the convention and the count, then three angles and a weight per line. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "input/tables/fields.h"
#include "input/tables/grains.h"

#define BLANKS " \t,;"

enum { HEADER_LINE = 4, COLUMNS = SF_TEXTURE_WEIGHT + 1 };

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
bool sf_is_vpsc_texture(const char *text) {
  const char *header = text + header_offset(text);
  const int numbers = isalpha((unsigned char)*header) ? count_numbers(header + 1, BLANKS) : 0;
  return numbers == 1 || numbers == 2;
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
               "'%.200s' is not a finite number; a row has three angles and a weight, and a file one texture",
               word);
  }
  *further = count_numbers(rest ? rest : "", separators);
  return SF_OK;
}

/* Kocks, Tomé and Wenk, Texture and Anisotropy (1998), chapter 2. */
void sf_convert_to_bunge(int convention, double angles[3]) {
  if (convention == 'B') return;
  angles[0] += 90;
  angles[2] = convention == 'K' ? 90 - angles[2] : angles[2] - 90;
}

static sf_status read_rows(char *rest, const char *path, sf_table *table, sf_error *error) {
  for (sf_place place = {path, HEADER_LINE + 1}; *rest; place.line++) {
    char *line = take_line(&rest);
    if (!line[strspn(line, BLANKS)]) continue;
    double values[COLUMNS];
    int further = 0;
    SF_TRY(read_row(line, place, values, &further, error));
    for (int *k = &table->unused_count; *k < further && *k < SF_MAX_FIELDS; ++*k)
      table->unused[*k] = (sf_unused_column){COLUMNS + 1 + *k, ""};
    for (int k = 0; k < COLUMNS; k++) table->columns[k][table->row_count] = values[k];
    table->lines[table->row_count++] = place.line;
  }
  return SF_OK;
}

sf_status sf_read_vpsc_texture(sf_arena *arena, const char *path, char *text, sf_table *table,
                               int *convention, sf_error *error) {
  const sf_place place = {path, HEADER_LINE};
  char *rest = text + header_offset(text);
  rest[strcspn(rest, "\x1A")] = '\0'; /* DOS ends a file with Ctrl-Z */
  const char *header = take_line(&rest);
  *convention = toupper((unsigned char)*header);
  if (!strchr("BKR", *convention))
    SF_RAISE(error, SF_BAD_INPUT, place, "the convention is '%c'; it must be B (Bunge), K (Kocks) or R (Roe)",
             *header);
  size_t most_rows = 1;
  for (const char *line = rest; *line; line += line_length(line)) most_rows++;
  *table = (sf_table){.header_line = HEADER_LINE};
  SF_NEW(arena, table->lines, most_rows, error);
  SF_NEW(arena, table->unused, SF_MAX_FIELDS, error);
  for (int k = 0; k < COLUMNS; k++) SF_NEW(arena, table->columns[k], most_rows, error);
  SF_TRY(read_rows(rest, path, table, error));
  const long count = strtol(header + 1 + strspn(header + 1, BLANKS), NULL, 10);
  if (count == table->row_count) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, place, "the count is %ld, but %d orientations follow; make the two agree",
           count, table->row_count);
}
