#include "input/table.h"

#include <string.h>
#include <strings.h>

enum { MAX_FIELDS = 256 };

typedef struct {
  char *rest;
  sf_place place;
  char separator; /* a space stands for any run of blanks */
  int field_count;
  char *fields[MAX_FIELDS];
} cursor;

/* The next line that is neither blank nor a comment; NULL at the end. */
static char *next_line(cursor *c) {
  while (*c->rest) {
    char *line = c->rest, *end = line + strcspn(line, "\r\n");
    c->rest = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
    *end = '\0';
    c->place.line++;
    const char first = line[strspn(line, " \t,;")];
    if (first && first != '#') return line;
  }
  return NULL;
}

static char *trimmed(char *text) {
  text += strspn(text, " \t\"");
  char *end = text + strlen(text);
  while (end > text && strchr(" \t\"", end[-1])) *--end = '\0';
  return text;
}

static bool separates(const cursor *c, char letter) {
  return letter == c->separator || (c->separator == ' ' && letter == '\t');
}

static sf_status split(cursor *c, char *line, sf_error *error) {
  for (c->field_count = 0; line;) {
    if (c->separator == ' ') line += strspn(line, " \t");
    if (c->separator == ' ' && !*line) break;
    if (c->field_count == MAX_FIELDS)
      SF_RAISE(error, SF_BAD_INPUT, c->place, "too many columns; a table may have %d", MAX_FIELDS);
    char *end = line;
    for (bool quoted = false; *end && (quoted || !separates(c, *end)); end++) quoted ^= *end == '"';
    char *next = *end ? end + 1 : NULL;
    *end = '\0';
    c->fields[c->field_count++] = trimmed(line);
    line = next;
  }
  return SF_OK;
}

/* positions[k] is the field of names[k], or -1. */
static sf_status read_header(cursor *c, const char *const names[], int positions[], sf_error *error) {
  char *line = next_line(c);
  if (!line)
    SF_RAISE(error, SF_BAD_INPUT, c->place, "the table is empty; start it with a line of column names");
  const char *separator = strpbrk(line, ",;");
  c->separator = *(separator ? separator : " ");
  SF_TRY(split(c, line, error));
  for (int k = 0; names[k]; k++) {
    positions[k] = -1;
    for (int f = 0; f < c->field_count; f++) {
      if (strcasecmp(c->fields[f], names[k]) != 0) continue;
      if (positions[k] >= 0)
        SF_RAISE(error, SF_BAD_INPUT, c->place, "the column '%s' is repeated; give it once", names[k]);
      positions[k] = f;
    }
  }
  return SF_OK;
}

static sf_status read_row(const cursor *c, const char *const names[], const int positions[], sf_table *table,
                          sf_error *error) {
  for (int k = 0; names[k]; k++)
    if (table->columns[k] && !sf_parse_number(c->fields[positions[k]], &table->columns[k][table->row_count]))
      SF_RAISE(error, SF_BAD_INPUT, c->place, "'%s' is '%.200s'; it must be a finite number", names[k],
               c->fields[positions[k]]);
  table->lines[table->row_count++] = c->place.line;
  return SF_OK;
}

sf_status sf_table_read(sf_arena *arena, const char *path, sf_place named_at, const char *const names[],
                        sf_table *table, sf_error *error) {
  cursor c = {.place = {path, 0}};
  int positions[SF_MAX_COLUMNS] = {0};
  SF_TRY(sf_read_file(arena, path, named_at, &c.rest, error));
  SF_TRY(read_header(&c, names, positions, error));
  *table = (sf_table){.header_line = c.place.line};
  size_t most_rows = 1;
  for (const char *letter = c.rest; *letter; letter++) most_rows += *letter == '\n' || *letter == '\r';
  SF_NEW(arena, table->lines, most_rows, error);
  for (int k = 0; names[k]; k++)
    if (positions[k] >= 0) SF_NEW(arena, table->columns[k], most_rows, error);
  const int width = c.field_count;
  for (char *line = next_line(&c); line; line = next_line(&c)) {
    SF_TRY(split(&c, line, error));
    if (c.field_count != width)
      SF_RAISE(error, SF_BAD_INPUT, c.place, "this row has %d values; it must have %d, as the header does",
               c.field_count, width);
    SF_TRY(read_row(&c, names, positions, table, error));
  }
  return SF_OK;
}
