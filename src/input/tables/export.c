/* Instron's Bluehill, Zwick's testXpert and Shimadzu's Trapezium put a row of units under the names. Bluehill
 * repeats the header for each specimen, and MTS 793 for each buffer of one test. Trapezium sets specimens
 * side by side, with empty cells under the shorter ones. */
#include "input/tables/export.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "input/tables/fields.h"
#include "text/reading.h"

/* Blanks go before commas, which may be decimal. */
static const char SEPARATORS[] = "\t; ,|";
enum { TITLE_LINES = 1000, MOST_UNDER_HEADER = 3 };

/* One that is neither empty nor a comment, unless that may be a header. */
typedef struct {
  const char *text;
  int number;
  bool is_comment;
} line;

typedef struct {
  char separator;
  int positions[2];
  int header, first_row; /* among the lines; without a header, -1 */
  int least, most;       /* fields in a row */
  bool starts_with_number;
} layout;

typedef struct {
  const sf_export_request *request;
  int count;
  line *lines;
  sf_error *error;
} source;

static sf_status list_lines(sf_arena *arena, const char *text, source *s) {
  size_t most = 1;
  for (const char *at = text; *at; at++) most += *at == '\n';
  SF_NEW(arena, s->lines, most, s->error);
  for (int number = 1; *text; number++) {
    const char *comment = sf_comment_of(text);
    if (!sf_line_is_empty(text))
      s->lines[s->count++] = (line){comment ? comment : text, number, comment != NULL};
    text += strcspn(text, "\n");
    text += *text != '\0';
  }
  return SF_OK;
}

static sf_place place_of(const source *s, int index) {
  return (sf_place){s->request->path, s->lines[index].number};
}

static sf_field cell(const sf_fields *row, int position) {
  static const char nothing[] = "";
  return position < row->count ? row->fields[position] : (sf_field){nothing, nothing};
}

static sf_phrase text_of(sf_field field) {
  sf_phrase phrase = {""};
  sf_phrase_add(&phrase, "%.*s", (int)fmin(100, (double)(field.end - field.begin)), field.begin);
  return phrase;
}

/* With both marks, as in 1,234.5, the first can only group thousands. `room` then holds the rest. */
static sf_field ungrouped(sf_field field, sf_phrase *room) {
  if (!sf_field_has(field, ',') || !sf_field_has(field, '.') || field.end - field.begin > 100) return field;
  const char mark = field.begin[strcspn(field.begin, ",.")];
  char *to = room->text;
  for (const char *at = field.begin; at < field.end; at++) {
    if (*at != mark) *to++ = *at;
    if (*at == mark && (strspn(at + 1, "0123456789") != 3 || at + 4 >= field.end)) return field;
  }
  *to = '\0';
  return (sf_field){room->text, to};
}

static bool is_number(sf_field field) {
  sf_phrase room;
  return sf_field_number(ungrouped(field, &room), &(double){0});
}

static bool is_missing(sf_field field) {
  static const char *const signs[] = {"", "-", "--", "---", "NaN", "NA", "N/A", "#N/A", NULL};
  for (int i = 0; signs[i]; i++)
    if (sf_field_is(field, signs[i])) return true;
  return false;
}

static bool is_word(sf_field field) {
  return !is_missing(field) && !is_number(field) && !strchr("+-.0123456789", *field.begin);
}

/* How many of the two cells hold a number. Beside a word, 1 is the unit of a strain. */
static int numbers_in(const source *s, const layout *l, int index, sf_fields *row) {
  sf_split_fields(s->lines[index].text, l->separator, row);
  if (s->lines[index].is_comment) return 0;
  const sf_field x = cell(row, l->positions[0]), y = cell(row, l->positions[1]);
  if ((sf_field_is(x, "1") && is_word(y)) || (sf_field_is(y, "1") && is_word(x))) return 0;
  return is_number(x) + is_number(y);
}

/* From 0; negative if the text is no column's number. */
static int position_of(const char *column) {
  const size_t digits = strspn(column, "0123456789");
  return digits && digits < 4 && !column[digits] ? (int)strtol(column, NULL, 10) - 1 : -1;
}

/* A name, else a name before its unit, else a number. Bluehill's first heading is the specimen's number. */
static int find_column(const sf_fields *names, const char *column, bool *repeated) {
  const int position = position_of(column);
  for (int pass = 0; pass < 2; pass++) {
    int found = -1;
    for (int f = position >= 0 && position < names->filled; f < names->filled; f++) {
      if (!(pass ? sf_field_has_unit : sf_field_is)(names->fields[f], column)) continue;
      *repeated |= found >= 0;
      found = f;
    }
    if (found >= 0) return found;
  }
  return position;
}

/* The rows from `first` on, until another table begins. Titles and damaged rows do not end it. */
static int count_rows(const source *s, const layout *l, int first, int *end) {
  sf_fields row;
  int rows = 0, words = 0, width = 0;
  for (*end = first; *end < s->count && words < 2; ++*end) {
    if (s->lines[*end].is_comment) continue;
    const int numbers = numbers_in(s, l, *end, &row);
    if (numbers == 2 && words && row.count != width) break;
    if (numbers == 2) width = row.count;
    rows += numbers == 2;
    words = numbers && row.count == width ? 0 : words + 1;
  }
  return rows;
}

static bool names_columns(const source *s, layout *l, bool *repeated) {
  sf_fields row;
  sf_split_fields(s->lines[l->header].text, l->separator, &row);
  for (int k = 0; k < 2; k++)
    if ((l->positions[k] = find_column(&row, s->request->columns[k], repeated)) < 0) return false;
  for (l->first_row = l->header + 1; l->first_row < s->count; l->first_row++)
    if (numbers_in(s, l, l->first_row, &row) || l->first_row > l->header + MOST_UNDER_HEADER) break;
  return l->first_row < s->count && l->first_row <= l->header + MOST_UNDER_HEADER;
}

/* A table of results may have the same names, so the header with most rows under it wins. */
static sf_status find_by_name(const source *s, layout *best) {
  int most = -1, end = 0;
  bool best_repeats = false;
  for (int header = 0; header < s->count && header < TITLE_LINES; header++)
    for (const char *separator = SEPARATORS; *separator; separator++) {
      layout l = {*separator, .header = header};
      bool repeated = false;
      if (!names_columns(s, &l, &repeated)) continue;
      const int rows = count_rows(s, &l, l.first_row, &end);
      if (rows < most || (rows == most && header == best->header)) continue;
      most = rows;
      *best = l;
      best_repeats = repeated;
    }
  if (best_repeats)
    SF_RAISE(s->error, SF_BAD_INPUT, place_of(s, best->header),
             "the name of a column is repeated here; give the columns by number, as in 'column: 2'");
  return SF_OK;
}

/* The longest table, and up to two lines of words above it that are as wide: names and units. */
static void find_by_number(const source *s, layout *best) {
  sf_fields row;
  int most = 0;
  for (const char *separator = SEPARATORS; *separator; separator++) {
    layout l = {
        *separator, {position_of(s->request->columns[0]), position_of(s->request->columns[1])}, -1, 0, 0, 0,
        false};
    for (int end = 0; l.first_row < s->count; l.first_row = end) {
      end = l.first_row + 1;
      const int rows = numbers_in(s, &l, l.first_row, &row) == 2 ? count_rows(s, &l, l.first_row, &end) : 0;
      if (rows > most) *best = l;
      if (rows > most) most = rows;
    }
  }
  if (!most) return;
  numbers_in(s, best, best->first_row, &row);
  const int filled = row.filled, count = row.count;
  while (best->first_row > 0 && numbers_in(s, best, best->first_row - 1, &row) == 1 && row.count == count &&
         (is_missing(cell(&row, best->positions[0])) || is_missing(cell(&row, best->positions[1]))))
    best->first_row--;
  for (int i = best->first_row - 1; i >= 0 && i >= best->first_row - 2; i--) {
    if (numbers_in(s, best, i, &row) == 2 || row.count < filled || row.filled > count) break;
    if (!is_missing(cell(&row, best->positions[0])) || !is_missing(cell(&row, best->positions[1])))
      best->header = i;
  }
}

static void describe_columns(const source *s, layout *l, sf_export *result) {
  sf_fields row;
  sf_split_fields(s->lines[l->first_row].text, l->separator, &row);
  l->starts_with_number = is_number(cell(&row, 0));
  l->least = row.filled;
  l->most = row.count;
  if (l->header < 0) return;
  sf_split_fields(s->lines[l->header].text, l->separator, &row);
  l->least = row.filled;
  l->most = row.count;
  for (int k = 0; k < 2; k++) result->headings[k] = text_of(cell(&row, l->positions[k]));
  if (l->header + 1 == l->first_row) return;
  sf_split_fields(s->lines[l->first_row - 1].text, l->separator, &row);
  for (int k = 0; k < 2; k++) result->units[k] = text_of(cell(&row, l->positions[k]));
}

typedef enum { ROW, GAP, HEADER, OTHER } line_kind;

static line_kind kind_of(const source *s, const layout *l, const sf_export *result, int index,
                         sf_fields *row) {
  const int numbers = numbers_in(s, l, index, row);
  const sf_field x = cell(row, l->positions[0]), y = cell(row, l->positions[1]), first = cell(row, 0);
  if (numbers < 2 && l->header >= 0 && strcmp(text_of(x).text, result->headings[0].text) == 0 &&
      strcmp(text_of(y).text, result->headings[1].text) == 0)
    return HEADER;
  if (row->count < l->least || row->filled > l->most) return OTHER;
  if (l->starts_with_number && !is_number(first) && !is_missing(first)) return OTHER; /* as "Mean" */
  return numbers == 2 ? ROW : numbers + is_missing(x) + is_missing(y) == 2 ? GAP : OTHER;
}

static sf_status refuse_line(const source *s, const layout *l, int index) {
  sf_fields row;
  numbers_in(s, l, index, &row);
  for (int k = 0; k < 2 && row.count >= l->least && row.filled <= l->most; k++)
    if (!is_number(cell(&row, l->positions[k])))
      SF_RAISE(s->error, SF_BAD_INPUT, place_of(s, index),
               "the column '%.200s' has '%s' here; it must be a finite number, or empty",
               s->request->columns[k], text_of(cell(&row, l->positions[k])).text);
  SF_RAISE(s->error, SF_BAD_INPUT, place_of(s, index),
           "this row of %d values is not like the table's, which have %d; mend it, or start it with #%s",
           row.count, l->least,
           l->separator == ',' && row.filled > l->most
               ? ". With decimal commas, separate the columns by semicolons or tabs"
               : "");
}

static sf_status add_row(const source *s, const layout *l, const sf_fields *row, int index, bool opens_block,
                         sf_decimal_marks *marks, sf_table *table) {
  const int at = table->row_count++;
  table->lines[at] = s->lines[index].number;
  for (int k = 0; k < 2; k++) {
    sf_phrase room;
    const sf_field field = ungrouped(row->fields[l->positions[k]], &room);
    sf_field_number(field, &table->columns[k][at]);
    sf_note_marks(field, table->lines[at], marks);
  }
  const double *x = table->columns[0];
  if (opens_block && at > 0 && fabs(x[at] - x[0]) < fabs(x[at - 1] - x[0]) / 2)
    SF_RAISE(s->error, SF_BAD_INPUT, place_of(s, index),
             "another test begins here; choose one, as in 'block: 1' for the first");
  return SF_OK;
}

/* Other lines may stand before a header, under one, and at the end. */
static sf_status read_rows(const source *s, const layout *l, sf_export *result) {
  sf_decimal_marks marks = {0};
  sf_fields row;
  int block = 0, stray = -1;
  bool under_header = l->header < 0;
  const int wanted = s->request->block;
  for (int i = 0; i < s->count; i++) {
    const line_kind kind = kind_of(s, l, result, i, &row);
    if (kind == HEADER) under_header = true;
    if (kind == HEADER) stray = -1;
    if (kind == HEADER || s->lines[i].is_comment || (l->header < 0 && i < l->first_row)) continue;
    const bool is_wanted = block > 0 && (!wanted || wanted == block);
    const bool counts =
        under_header ? numbers_in(s, l, i, &row) > 0 && (!wanted || wanted == block + 1) : is_wanted;
    if (kind == OTHER && counts && stray < 0) stray = i;
    if (kind == GAP && counts && !result->gap_count++) result->first_gap = s->lines[i].number;
    if (kind != ROW || (!block && !under_header)) continue;
    if (stray >= 0) break;
    block += under_header;
    if (!wanted || wanted == block) SF_TRY(add_row(s, l, &row, i, under_header, &marks, &result->table));
    under_header = false;
  }
  /* Nor is it a footer if more than a few rows of numbers follow. */
  int later = 0;
  for (int i = stray; i >= 0 && i < s->count; i++) later += numbers_in(s, l, i, &row) == 2;
  const bool is_broken = stray >= 0 && stray + 1 < s->count && kind_of(s, l, result, stray + 1, &row) == ROW;
  if (stray >= 0 && (later > 20 || is_broken || !result->table.row_count)) return refuse_line(s, l, stray);
  if (wanted > block)
    SF_RAISE(s->error, SF_BAD_INPUT, s->request->named_at, "there is no block %d; the file has %d", wanted,
             block);
  if (stray >= 0) result->footer = s->lines[stray].number;
  return sf_check_marks(marks, s->request->path, l->separator, s->error);
}

/* Blames the column that no line names, and lists the line that names the other, or stands above the rows. */
static sf_status refuse_columns(const source *s, const char *text) {
  const sf_export_request *request = s->request;
  int width = 0, header = -1, missed = 0;
  const int first_row = sf_table_first_row(text, &width);
  sf_fields row;
  for (int i = 0; i < s->count && i < TITLE_LINES; i++)
    for (const char *separator = SEPARATORS; *separator; separator++) {
      sf_split_fields(s->lines[i].text, *separator, &row);
      for (int k = 0; k < 2; k++) {
        if (position_of(request->columns[k]) >= 0 || find_column(&row, request->columns[k], &(bool){0}) < 0)
          continue;
        header = i;
        missed = 1 - k;
      }
    }
  if (header < 0 && position_of(request->columns[0]) >= 0 && position_of(request->columns[0]) < width)
    missed = 1;
  sf_phrase hint = {""};
  if (header >= 0)
    sf_phrase_add(&hint, "; the header is on line %d", s->lines[header].number);
  else if (first_row)
    sf_phrase_add(&hint, "; the row on line %d has %d", first_row, width);
  SF_RAISE(s->error, SF_BAD_INPUT, request->asked_at[missed],
           "there is no column '%.200s' of numbers in %s; give a column's name, or its number from 1%s",
           request->columns[missed], request->path, hint.text);
}

static sf_status read_export(sf_arena *arena, source *s, const char *text, sf_export *result) {
  SF_TRY(list_lines(arena, text, s));
  if (!s->count) SF_RAISE(s->error, SF_BAD_INPUT, ((sf_place){s->request->path, 0}), "the table is empty");
  layout l = {.header = -1};
  if (position_of(s->request->columns[0]) >= 0 && position_of(s->request->columns[1]) >= 0)
    find_by_number(s, &l);
  else
    SF_TRY(find_by_name(s, &l));
  if (!l.separator) return refuse_columns(s, text);
  describe_columns(s, &l, result);
  SF_NEW(arena, result->table.lines, s->count, s->error);
  for (int k = 0; k < 2; k++) SF_NEW(arena, result->table.columns[k], s->count, s->error);
  SF_TRY(read_rows(s, &l, result));
  return result->table.row_count ? SF_OK : refuse_columns(s, text);
}

/* A plain table, whose headings may be numbers too, as long as no row stands above them. */
static bool is_plain(sf_arena *arena, const sf_export_request *request, sf_decoded decoded, sf_table *table) {
  const char *const names[] = {request->columns[0], request->columns[1], NULL};
  sf_error ignored;
  if (request->block || sf_table_parse(arena, request->path, decoded, names, table, &ignored) != SF_OK)
    return false;
  if (!table->columns[0] || !table->columns[1]) return false;
  return position_of(names[0]) < 0 || position_of(names[1]) < 0 ||
         table->header_line <= sf_table_first_row(decoded.text, &(int){0});
}

sf_status sf_export_read(sf_arena *arena, const sf_export_request *request, sf_export *result,
                         sf_error *error) {
  sf_decoded decoded;
  *result = (sf_export){0};
  SF_TRY(sf_table_load(arena, request->path, request->named_at, &decoded, error));
  if (is_plain(arena, request, decoded, &result->table)) return SF_OK;
  result->table = (sf_table){0};
  source s = {.request = request, .error = error};
  return sf_blame_code_page(request->path, decoded.legacy_line, read_export(arena, &s, decoded.text, result),
                            error);
}
