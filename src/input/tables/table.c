#include "input/tables/table.h"

#include <string.h>
#include <strings.h>

#include "input/limits.h"
#include "input/tables/fields.h"
#include "text/line_stream.h"
#include "text/reading.h"

/* How far down a header is looked for. */
enum { TITLE_LINES = 1000 };

typedef struct {
  const char *text;
  sf_place place;
} line;

typedef struct {
  line at;
  char separator;
  bool is_comment;
  int count, filled;             /* as in sf_fields */
  int matches;                   /* how many of the names it has */
  int positions[SF_MAX_COLUMNS]; /* the field of each name, or -1 */
  bool ends_with_match;
  const char *repeated;     /* a name that it has twice */
  const sf_headings *given; /* or NULL. With them, `at` is the first row */
} header;

static line next_line(line at) {
  const char *end = at.text + strcspn(at.text, "\n");
  return (line){end + (*end != '\0'), {at.place.file, at.place.line + 1}};
}

static void split_names(const header *h, sf_fields *row) {
  if (!h->given) {
    sf_split_fields(h->is_comment ? sf_comment_of(h->at.text) : h->at.text, h->separator, row);
    return;
  }
  row->count = row->filled = h->given->count;
  for (int f = 0; f < row->count; f++)
    row->fields[f] = (sf_field){h->given->names[f], strchr(h->given->names[f], '\0')};
}

static header with_positions(header h, const char *const names[]) {
  sf_fields row;
  split_names(&h, &row);
  h.count = row.count;
  h.filled = row.filled;
  for (int k = 0; names[k]; k++) {
    h.positions[k] = -1;
    for (int f = 0; f < row.filled; f++) {
      if (!sf_field_is(row.fields[f], names[k])) continue;
      if (h.positions[k] >= 0) h.repeated = names[k];
      h.positions[k] = f;
    }
    h.matches += h.positions[k] >= 0;
    h.ends_with_match |= h.positions[k] == row.filled - 1;
  }
  return h;
}

static header split_header(line at, char separator, const char *const names[]) {
  return with_positions((header){at, separator, .is_comment = sf_comment_of(at.text) != NULL}, names);
}

/* The separator is the one that brings out the most names. */
static header as_header(line at, const char *const names[]) {
  header best = split_header(at, '\t', names);
  for (const char *separator = ";,| "; *separator; separator++) {
    const header h = split_header(at, *separator, names);
    if (h.matches > best.matches || (h.matches == best.matches && best.filled < 2)) best = h;
  }
  return best;
}

/* Spare separators may end a row, unless they could be a last, empty cell that a decimal comma has moved. */
static bool fits(const header *h, const sf_fields *row) {
  return row->count >= h->filled && row->filled <= h->count && (row->count <= h->count || h->ends_with_match);
}

/* Tabs may also just line columns up, like spaces. */
static header with_blanks_if_aligned(header h, const char *const names[]) {
  if (h.separator != '\t') return h;
  const header blanks = split_header(h.at, ' ', names);
  if (blanks.matches < h.matches) return h;
  sf_fields by_blanks;
  for (line at = next_line(h.at); *at.text; at = next_line(at)) {
    if (sf_line_is_empty(at.text) || sf_comment_of(at.text)) continue;
    sf_split_fields(at.text, ' ', &by_blanks);
    if (by_blanks.count != blanks.count) return h;
  }
  return blanks;
}

static bool is_row_of(const header *h, line at, const char *const names[]) {
  sf_fields row;
  double value;
  sf_split_fields(at.text, h->separator, &row);
  if (h->separator == '\t' && !fits(h, &row)) sf_split_fields(at.text, ' ', &row);
  for (int k = 0; names[k]; k++)
    if (h->positions[k] >= row.count ||
        (h->positions[k] >= 0 && !sf_field_number(row.fields[h->positions[k]], &value)))
      return false;
  return true;
}

/* A title may hold names too, so a later line wins. A comment serves only for want of anything else. */
static bool replaces(const header *later, const header *earlier) {
  if (later->is_comment) return later->matches > 1 && (earlier->is_comment || !earlier->matches);
  if (!earlier->at.text) return true;
  return later->matches > 1 || (later->matches == 1 && (earlier->matches <= 1 || earlier->is_comment));
}

/* The last line with names above the first row of numbers, or else the first line. */
static header find_header(line at, const char *const names[]) {
  header best = {0};
  for (; *at.text && (!best.at.text || at.place.line <= TITLE_LINES); at = next_line(at)) {
    if (sf_line_is_empty(at.text)) continue;
    if (best.matches && !sf_comment_of(at.text) && is_row_of(&best, at, names)) break;
    const header h = as_header(at, names);
    if (replaces(&h, &best)) best = h;
  }
  return best.matches ? with_blanks_if_aligned(best, names) : best;
}

static sf_status check_width(const header *h, const sf_fields *row, sf_place place, sf_error *error) {
  if (row->count > SF_MAX_FIELDS)
    SF_RAISE(error, SF_BAD_INPUT, place, "too many columns; a table may have %d", SF_MAX_FIELDS);
  if (fits(h, row)) return SF_OK;
  if (h->given)
    SF_RAISE(error, SF_BAD_INPUT, place, "this row has %d values; it must have %d, one for each of 'columns'",
             row->count, h->filled);
  SF_RAISE(error, SF_BAD_INPUT, place,
           "this row has %d values; it must have %d, as the header on line %d does%s", row->count, h->filled,
           h->at.place.line,
           h->separator == ',' && row->count > h->filled
               ? ". With decimal commas, separate the columns by semicolons or tabs"
               : "");
}

static sf_status refuse_field(sf_field field, const char *name, sf_place place, bool is_first_row,
                              sf_error *error) {
  const int length = field.end - field.begin < 200 ? (int)(field.end - field.begin) : 200;
  const bool has_digits = strcspn(field.begin, "0123456789") < (size_t)length;
  SF_RAISE(error, SF_BAD_INPUT, place, "'%s' is '%.*s'; it must be a finite number%s", name, length,
           field.begin,
           has_digits               ? ", without a unit or a thousands separator"
           : is_first_row && length ? ". If this is a line of units, start it with #"
                                    : "");
}

static bool is_asked_for(const header *h, const char *const names[], int field) {
  for (int k = 0; names[k]; k++)
    if (h->positions[k] == field) return true;
  return false;
}

/* How many cells of a column hold a number, and how many something else. */
typedef struct {
  int numbers, words;
} tally;

static void tally_others(const header *h, const char *const names[], const sf_fields *row, tally tallies[]) {
  double value;
  for (int f = 0; f < row->filled; f++)
    if (!is_asked_for(h, names, f) && row->fields[f].begin < row->fields[f].end)
      ++*(sf_field_number(row->fields[f], &value) ? &tallies[f].numbers : &tallies[f].words);
}

static sf_status list_unused(sf_arena *arena, const header *h, const tally tallies[], sf_table *table,
                             sf_error *error) {
  sf_fields row;
  split_names(h, &row);
  SF_NEW(arena, table->unused, row.count, error);
  for (int f = 0; f < row.count; f++) {
    if (tallies[f].numbers == 0 || tallies[f].numbers < tallies[f].words) continue;
    const char *name =
        sf_format(arena, "%.*s", (int)(row.fields[f].end - row.fields[f].begin), row.fields[f].begin);
    if (!name) SF_OUT_OF_MEMORY(error);
    table->unused[table->unused_count++] = (sf_unused_column){f + 1, name};
  }
  return SF_OK;
}

static sf_status read_rows(sf_arena *arena, const header *h, const char *const names[], sf_table *table,
                           sf_error *error) {
  sf_decimal_marks marks = {0};
  tally tallies[SF_MAX_FIELDS] = {{0}};
  sf_fields row;
  for (line at = h->given ? h->at : next_line(h->at); *at.text; at = next_line(at)) {
    if (sf_line_is_empty(at.text) || sf_comment_of(at.text)) continue;
    sf_split_fields(at.text, h->separator, &row);
    SF_TRY(check_width(h, &row, at.place, error));
    for (int k = 0; names[k]; k++) {
      if (!table->columns[k]) continue;
      const sf_field field = row.fields[h->positions[k]];
      if (!sf_field_number(field, &table->columns[k][table->row_count]))
        return refuse_field(field, names[k], at.place, table->row_count == 0, error);
      sf_note_marks(field, at.place.line, &marks);
    }
    tally_others(h, names, &row, tallies);
    table->lines[table->row_count++] = at.place.line;
  }
  SF_TRY(list_unused(arena, h, tallies, table, error));
  return sf_check_marks(marks, h->at.place.file, h->separator, error);
}

static sf_status check_header(const header *h, const char *const names[], sf_error *error) {
  if (h->count > SF_MAX_FIELDS)
    SF_RAISE(error, SF_BAD_INPUT, h->at.place, "too many columns; a table may have %d", SF_MAX_FIELDS);
  if (h->repeated)
    SF_RAISE(error, SF_BAD_INPUT, h->at.place, "the column '%s' is repeated; give it once", h->repeated);
  sf_fields row;
  split_names(h, &row);
  for (int k = 0; names[k]; k++)
    for (int f = 0; h->positions[k] < 0 && f < row.count; f++)
      if (sf_field_has_unit(row.fields[f], names[k]))
        SF_RAISE(error, SF_BAD_INPUT, h->at.place,
                 "the column '%s' has a unit in its name, and units are not converted; check the values and "
                 "remove the unit",
                 names[k]);
  return SF_OK;
}

/* The separator is the one that brings out the most numbers. Blanks go before commas, which may be decimal.
 */
static int count_numbers(line at, char *separator, sf_fields *row) {
  int most = -1;
  for (const char *tried = "; ,|\t"; *tried; tried++) {
    int count = 0;
    sf_split_fields(at.text, *tried, row);
    for (int f = 0; f < row->filled; f++) count += sf_field_number(row->fields[f], &(double){0});
    if (count <= most) continue;
    most = count;
    *separator = *tried;
  }
  sf_split_fields(at.text, *separator, row);
  return most;
}

/* A damaged first row must not pass for a title. A number on its own counts the rows. */
int sf_table_first_row(const char *text, int *width) {
  sf_fields row;
  char separator = ' ';
  for (line at = {text, {NULL, 1}}; *at.text; at = next_line(at)) {
    if (sf_line_is_empty(at.text) || sf_comment_of(at.text)) continue;
    const int numbers = count_numbers(at, &separator, &row);
    *width = row.filled;
    const bool starts_as_row = row.filled > 2 && sf_field_number(row.fields[0], &(double){0});
    if (starts_as_row || (numbers > 1 && 2 * numbers > row.filled)) return at.place.line;
  }
  return 0;
}

static header given_header(line at, const sf_headings *headings, const char *const names[]) {
  while (at.place.line < headings->first_row) at = next_line(at);
  header h = {at, .given = headings};
  sf_fields row;
  count_numbers(at, &h.separator, &row);
  return with_positions(h, names);
}

/* Far quicker than looking for a header. */
static bool is_near_top(const char *text, const char *name) {
  const size_t length = strlen(name);
  for (int lines = 0; *text && lines < TITLE_LINES; lines += *text++ == '\n')
    if ((*text | ' ') == (*name | ' ') && strncasecmp(text, name, length) == 0) return true;
  return false;
}

sf_status sf_table_headings(sf_arena *arena, const char *text, const char *const names[],
                            sf_headings *headings, sf_error *error) {
  *headings = (sf_headings){0};
  if (!is_near_top(text, names[0])) return SF_OK;
  const header h = find_header((line){text, {NULL, 1}}, names);
  if (!h.at.text || names[h.matches]) return SF_OK;
  sf_fields row;
  split_names(&h, &row);
  SF_NEW(arena, headings->names, row.filled, error);
  for (const sf_field *f = row.fields; f < row.fields + row.filled; f++)
    if (!(headings->names[headings->count++] = sf_format(arena, "%.*s", (int)(f->end - f->begin), f->begin)))
      SF_OUT_OF_MEMORY(error);
  return SF_OK;
}

static sf_status read_table(sf_arena *arena, const char *path, const char *text, const sf_headings *headings,
                            const char *const names[], sf_table *table, sf_error *error) {
  const line start = {text, {path, 1}};
  const header h = headings->first_row ? given_header(start, headings, names) : find_header(start, names);
  if (!h.at.text)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 0}),
             "the table is empty; start it with a line of column names");
  SF_TRY(check_header(&h, names, error));
  *table = (sf_table){.header_line = h.at.place.line};
  if (!h.matches) return SF_OK; /* the caller says which columns it misses */
  size_t most_rows = 1;
  for (line at = h.at; *at.text; at = next_line(at)) most_rows += !sf_line_is_empty(at.text);
  SF_NEW(arena, table->lines, most_rows, error);
  for (int k = 0; names[k]; k++)
    if (h.positions[k] >= 0) SF_NEW(arena, table->columns[k], most_rows, error);
  return read_rows(arena, &h, names, table, error);
}

static sf_status count_lines_on_disk(const char *path, sf_error *error) {
  sf_line_stream in;
  if (!sf_line_stream_open(&in, path)) return SF_OK;
  sf_status status = SF_OK;
  while (status == SF_OK && sf_line_stream_next(&in)) status = sf_check_table_lines(in.place, error);
  sf_line_stream_close(&in);
  return status;
}

sf_status sf_table_load(sf_arena *arena, const char *path, sf_place named_at, sf_decoded *decoded,
                        sf_error *error) {
  char *bytes = NULL;
  size_t size = 0;
  SF_TRY(count_lines_on_disk(path, error));
  SF_TRY(sf_read_bytes(arena, path, named_at, &bytes, &size, error));
  SF_TRY(sf_decode_text(arena, path, bytes, size, decoded, error));
  /* A pipe can be counted only now. */
  for (line at = {decoded->text, {path, 1}}; *at.text; at = next_line(at))
    SF_TRY(sf_check_table_lines(at.place, error));
  return SF_OK;
}

sf_status sf_table_parse_under(sf_arena *arena, const char *path, sf_decoded decoded,
                               const sf_headings *headings, const char *const names[], sf_table *table,
                               sf_error *error) {
  const sf_status status = read_table(arena, path, decoded.text, headings, names, table, error);
  table->legacy_line = decoded.legacy_line;
  return sf_blame_code_page(path, decoded.legacy_line, status, error);
}

sf_status sf_table_parse(sf_arena *arena, const char *path, sf_decoded decoded, const char *const names[],
                         sf_table *table, sf_error *error) {
  return sf_table_parse_under(arena, path, decoded, &(sf_headings){0}, names, table, error);
}

sf_status sf_table_read(sf_arena *arena, const char *path, sf_place named_at, const char *const names[],
                        sf_table *table, sf_error *error) {
  sf_decoded decoded;
  SF_TRY(sf_table_load(arena, path, named_at, &decoded, error));
  return sf_table_parse(arena, path, decoded, names, table, error);
}
