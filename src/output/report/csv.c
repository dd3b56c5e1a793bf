#include "output/report/csv.h"

#include <string.h>
#include <unistd.h>

#include "output/file.h"
#include "output/report/facts.h"
#include "output/text.h"
#include "text/reading.h"
#include "text/scan.h"

enum { LINE_SIZE = 4096 }; /* in a scan */

typedef struct {
  char *next;
  sf_place place;
  char ending; /* what followed the latest field: a comma, a newline or the end */
} cursor;

static int count_of(const char *text, char wanted) {
  int count = 0;
  for (; (text = strchr(text, wanted)); text++) count++;
  return count;
}

/* Moves a quoted text to the start of its field, and returns its end. */
static char *unquote(cursor *at) {
  char *end = at->next;
  for (at->next++; *at->next; *end++ = *at->next++) {
    if (*at->next == '"' && *++at->next != '"') break;
    at->place.line += *at->next == '\n';
  }
  return end;
}

/* Cuts the next field out in place. */
static char *next_field(cursor *at) {
  char *field = at->next, *end = *field == '"' ? unquote(at) : NULL;
  while (*at->next && *at->next != ',' && *at->next != '\n') at->next++;
  if (!end) end = at->next - (at->next > field && at->next[-1] == '\r');
  at->ending = *at->next;
  at->next += at->ending != '\0';
  *end = '\0';
  if (strchr(field, '\'')) sf_csv_unguard(field);
  return field;
}

static sf_status read_row(cursor *at, int count, const char **fields, sf_error *error) {
  int found = 0;
  at->place.line++;
  do {
    const char *field = next_field(at);
    if (found < count) fields[found] = field;
    found++;
  } while (at->ending == ',');
  if (found != count)
    SF_RAISE(error, SF_BAD_INPUT, at->place, "this row has %d values, but the header has %d" SF_DAMAGED,
             found, count);
  return SF_OK;
}

static sf_status read_names(sf_arena *arena, cursor *at, sf_csv *table, sf_error *error) {
  if (!*at->next) SF_RAISE(error, SF_BAD_INPUT, at->place, "the header is missing" SF_DAMAGED);
  int capacity = 0;
  do {
    if (table->column_count == capacity)
      table->names = sf_arena_resize(arena, table->names, capacity = 2 * capacity + 32, sizeof *table->names);
    if (!table->names) SF_OUT_OF_MEMORY(error);
    table->names[table->column_count++] = next_field(at);
  } while (at->ending == ',');
  SF_TRY(sf_index_create(arena, (size_t)table->column_count, &table->index, error));
  for (int c = 0; c < table->column_count; c++)
    sf_index_add(&table->index, sf_index_hash(table->names[c]), c);
  return SF_OK;
}

static sf_status read_header(sf_arena *arena, const char *path, cursor *at, sf_csv *table, sf_error *error) {
  *table = (sf_csv){.path = sf_arena_copy_text(arena, path)};
  if (!table->path) SF_OUT_OF_MEMORY(error);
  *at = (cursor){.place = {table->path, 1}};
  if (access(path, F_OK) != 0)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 0}), "this file is missing; run the case again");
  SF_TRY(sf_read_file(arena, path, SF_NOWHERE, &at->next, error));
  return read_names(arena, at, table, error);
}

static bool parse_number(const char *text, double *value) {
  return sf_scan_real(&text, value) && !*text;
}

static sf_status read_numbers(cursor *at, const sf_csv *table, int row, const char **fields,
                              sf_error *error) {
  SF_TRY(read_row(at, table->column_count, fields, error));
  for (int c = 0; c < table->column_count; c++)
    if (!parse_number(fields[c], &table->columns[c][row]))
      SF_RAISE(error, SF_BAD_INPUT, at->place, "'%.40s' in column %s is not a number" SF_DAMAGED, fields[c],
               table->names[c]);
  if (at->ending != '\n') SF_RAISE(error, SF_BAD_INPUT, at->place, "the last row is cut short" SF_DAMAGED);
  return SF_OK;
}

/* A run that goes on, or was killed, may be in the middle of a row. In any other that is damage. */
static bool is_running(sf_arena *arena, const char *folder) {
  sf_run_facts facts;
  sf_error ignored;
  return sf_run_facts_read(arena, folder, &facts, &ignored) == SF_OK && strcmp(facts.status, "running") == 0;
}

static void drop_unfinished_row(sf_arena *arena, const char *folder, char *rows) {
  char *last_break = strrchr(rows, '\n'), *rest = last_break ? last_break + 1 : rows;
  if (*rest && is_running(arena, folder)) *rest = '\0';
}

static sf_status allocate_columns(sf_arena *arena, sf_csv *table, int rows, sf_error *error) {
  SF_NEW(arena, table->columns, table->column_count, error);
  for (int c = 0; c < table->column_count; c++) SF_NEW(arena, table->columns[c], rows, error);
  return SF_OK;
}

sf_status sf_csv_read(sf_arena *arena, const char *folder, const char *name, sf_csv *table, sf_error *error) {
  char path[SF_PATH_SIZE];
  cursor at;
  const char **fields;
  SF_TRY(sf_path_join(path, folder, name, error));
  SF_TRY(read_header(arena, path, &at, table, error));
  drop_unfinished_row(arena, folder, at.next);
  SF_NEW(arena, fields, table->column_count, error);
  SF_TRY(allocate_columns(arena, table, count_of(at.next, '\n') + 1, error));
  while (*at.next) SF_TRY(read_numbers(&at, table, table->row_count++, fields, error));
  return SF_OK;
}

sf_status sf_csv_read_text(sf_arena *arena, const char *path, sf_csv *table, sf_error *error) {
  cursor at;
  SF_TRY(read_header(arena, path, &at, table, error));
  const size_t columns = (size_t)table->column_count;
  SF_NEW(arena, table->cells, columns * (count_of(at.next, '\n') + 2), error);
  memcpy(table->cells, table->names, columns * sizeof *table->names);
  while (*at.next)
    SF_TRY(read_row(&at, table->column_count, table->cells + columns * ++table->row_count, error));
  return SF_OK;
}

static bool is_ended(const sf_line_stream *lines) {
  return lines->line_end < lines->end;
}

/* Returns a cursor on a copy of the stream's line. One too long for `text` is left without its end, as
 * damage. */
static cursor copy_line(const sf_line_stream *lines, char text[LINE_SIZE]) {
  const size_t whole = (size_t)(lines->line_end - lines->line),
               length = whole < LINE_SIZE - 2 ? whole : LINE_SIZE - 2;
  memcpy(text, lines->line, length);
  text[length] = length == whole && is_ended(lines) ? '\n' : '\0';
  text[length + 1] = '\0';
  return (cursor){.next = text, .place = {lines->place.file, lines->place.line - 1}};
}

static sf_status unreadable(const sf_csv_scan *scan, sf_error *error) {
  SF_RAISE(error, SF_BAD_INPUT, ((sf_place){scan->table.path, 0}),
           "this table cannot be read; check that it is a file that you may read, or run the case again");
}

/* Leaves the stream on the header. */
static sf_status rewind_scan(sf_csv_scan *scan, sf_error *error) {
  sf_csv_scan_close(scan);
  sf_line_stream lines;
  if (!sf_line_stream_open_any_size(&lines, scan->table.path)) return unreadable(scan, error);
  scan->lines = lines;
  if (sf_line_stream_next(&scan->lines)) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, ((sf_place){scan->table.path, 1}), "the header is missing" SF_DAMAGED);
}

static sf_status find_last_row(sf_arena *arena, const char *folder, sf_csv_scan *scan, sf_error *error) {
  cursor last = {0};
  while (sf_line_stream_next(&scan->lines) && (is_ended(&scan->lines) || !is_running(arena, folder))) {
    last = copy_line(&scan->lines, scan->text);
    scan->table.row_count++;
  }
  if (ferror(scan->lines.file)) return unreadable(scan, error);
  return last.next ? read_numbers(&last, &scan->table, SF_LAST_ROW, scan->fields, error) : SF_OK;
}

sf_status sf_csv_scan_open(sf_arena *arena, const char *folder, const char *name, sf_csv_scan *scan,
                           sf_error *error) {
  char *header;
  *scan = (sf_csv_scan){.table.path = sf_format(arena, "%s/%s", folder, name)};
  if (!scan->table.path) SF_OUT_OF_MEMORY(error);
  SF_NEW(arena, header, LINE_SIZE, error);
  SF_NEW(arena, scan->text, LINE_SIZE, error);
  SF_TRY(rewind_scan(scan, error));
  cursor at = copy_line(&scan->lines, header);
  at.place.line = 1;
  SF_TRY(read_names(arena, &at, &scan->table, error));
  SF_NEW(arena, scan->fields, scan->table.column_count, error);
  SF_TRY(allocate_columns(arena, &scan->table, SF_SCANNED_ROWS, error));
  SF_TRY(find_last_row(arena, folder, scan, error));
  return rewind_scan(scan, error);
}

sf_status sf_csv_scan_next(sf_csv_scan *scan, sf_error *error) {
  if (!sf_line_stream_next(&scan->lines)) return unreadable(scan, error);
  cursor at = copy_line(&scan->lines, scan->text);
  return read_numbers(&at, &scan->table, SF_LATEST_ROW, scan->fields, error);
}

void sf_csv_scan_close(sf_csv_scan *scan) {
  if (scan->lines.file) sf_line_stream_close(&scan->lines);
  scan->lines.file = NULL;
}

const double *sf_csv_find(const sf_csv *table, const char *name) {
  for (int c = sf_index_find(&table->index, sf_index_hash(name)); c >= 0 && c < table->column_count; c++)
    if (strcmp(table->names[c], name) == 0) return table->columns[c];
  return NULL;
}

sf_status sf_csv_column(const sf_csv *table, const char *name, const double **column, sf_error *error) {
  *column = sf_csv_find(table, name);
  if (!*column)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){table->path, 1}), "there is no column %s" SF_DAMAGED, name);
  return SF_OK;
}
