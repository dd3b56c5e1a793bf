#include "input/tables/fields.h"

#include <string.h>
#include <strings.h>

#include "text/phrase.h"

#define NO_BREAK_SPACE "\xC2\xA0"
#define MINUS_SIGN "\xE2\x88\x92"

enum { LONGEST_NUMBER = 400 };

static size_t length_of(sf_field field) {
  return (size_t)(field.end - field.begin);
}

static bool starts_with(sf_field field, const char *text) {
  return length_of(field) >= strlen(text) && strncasecmp(field.begin, text, strlen(text)) == 0;
}

static bool is_padding(char letter) {
  return letter == ' ' || letter == '\t' || letter == '"';
}

static sf_field trimmed(sf_field field) {
  while (field.begin < field.end && (is_padding(*field.begin) || starts_with(field, NO_BREAK_SPACE)))
    field.begin += is_padding(*field.begin) ? 1 : 2;
  while (field.begin < field.end &&
         (is_padding(field.end[-1]) || (length_of(field) > 1 && !strncmp(field.end - 2, NO_BREAK_SPACE, 2))))
    field.end -= is_padding(field.end[-1]) ? 1 : 2;
  return field;
}

static bool ends_line(char letter) {
  return !letter || letter == '\n';
}

/* A quote counts only in a field that starts with one; elsewhere it may mean inches. */
static const char *field_end(const char *at, char separator) {
  const bool has_quotes = at[strspn(at, " ")] == '"';
  for (bool quoted = false; !ends_line(*at); at++) {
    if (!quoted && (*at == separator || (separator == ' ' && *at == '\t'))) break;
    quoted ^= has_quotes && *at == '"';
  }
  return at;
}

void sf_split_fields(const char *line, char separator, sf_fields *row) {
  for (row->count = row->filled = 0; row->count <= SF_MAX_FIELDS;) {
    if (separator == ' ') line += strspn(line, " \t");
    if (separator == ' ' && ends_line(*line)) return;
    const char *end = field_end(line, separator);
    const sf_field field = trimmed((sf_field){line, end});
    row->fields[row->count++] = field;
    if (length_of(field) > 0) row->filled = row->count;
    if (ends_line(*end)) return;
    line = end + 1;
  }
}

bool sf_field_is(sf_field field, const char *name) {
  /* The last three are the degree signs of Mac Roman, GBK and Shift-JIS, read as Windows-1252. */
  static const char *const units[] = {"deg", "degrees", "°", "¡", "¡ã", "Ɓ‹", NULL};
  if (!starts_with(field, name)) return false;
  const sf_field rest = trimmed((sf_field){field.begin + strlen(name), field.end});
  if (length_of(rest) < 2) return length_of(rest) == 0;
  if (!(*rest.begin == '(' && rest.end[-1] == ')') && !(*rest.begin == '[' && rest.end[-1] == ']'))
    return false;
  const sf_field unit = {rest.begin + 1, rest.end - 1};
  for (int u = 0; units[u]; u++)
    if (length_of(unit) == strlen(units[u]) && starts_with(unit, units[u])) return true;
  return false;
}

bool sf_field_has_unit(sf_field field, const char *name) {
  if (!starts_with(field, name)) return false;
  const sf_field unit = trimmed((sf_field){field.begin + strlen(name), field.end});
  return starts_with(unit, "(") || starts_with(unit, "[");
}

bool sf_field_number(sf_field field, double *value) {
  char plain[LONGEST_NUMBER + 1], *to = plain;
  if (!length_of(field) || length_of(field) > LONGEST_NUMBER || field.end[-1] == ',') return false;
  if (starts_with(field, MINUS_SIGN)) {
    *to++ = '-';
    field.begin += strlen(MINUS_SIGN);
  }
  for (const char *at = field.begin; at < field.end; at++) *to++ = (char)(*at == ',' ? '.' : *at);
  *to = '\0';
  return sf_parse_number(plain, value);
}

/* Whether it is like 1,234, whose comma may as well group thousands. */
static bool may_be_grouped(sf_field field) {
  const char *first = field.begin + strcspn(field.begin, "0123456789,");
  const size_t digits = strspn(first, "0123456789");
  return *first != '0' && digits >= 1 && digits <= 3 && first[digits] == ',' &&
         field.end - (first + digits) == 4 && strspn(first + digits + 1, "0123456789") == 3;
}

bool sf_field_has(sf_field field, char letter) {
  return memchr(field.begin, letter, length_of(field)) != NULL;
}

bool sf_line_is_empty(const char *line) {
  const char first = line[strspn(line, " \t,;|\"")];
  return !first || first == '\n';
}

/* A spreadsheet's failed formula is no comment. */
const char *sf_comment_of(const char *line) {
  static const char *const failures[] = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", NULL};
  const char *first = line + strspn(line, " \t\"");
  if (*first != '#') return NULL;
  for (int i = 0; failures[i]; i++)
    if (strncmp(first, failures[i], strlen(failures[i])) == 0) return NULL;
  return first + 1;
}

void sf_note_marks(sf_field field, int line_number, sf_decimal_marks *marks) {
  if (!marks->point_line && sf_field_has(field, '.')) marks->point_line = line_number;
  if (!sf_field_has(field, ',')) return;
  if (!marks->comma_line) marks->comma_line = line_number;
  marks->comma_is_decimal |= !may_be_grouped(field);
}

/* Spreadsheets separate by semicolons just where the comma is the decimal mark. */
sf_status sf_check_marks(sf_decimal_marks marks, const char *file, char separator, sf_error *error) {
  const sf_place place = {file, marks.comma_line};
  if (marks.comma_line && marks.point_line)
    SF_RAISE(error, SF_BAD_INPUT, place,
             "a number has a comma here and one has a point on line %d, so either may group thousands; use "
             "one decimal mark and no thousands separator",
             marks.point_line);
  if (marks.comma_line && !marks.comma_is_decimal && separator != ';')
    SF_RAISE(error, SF_BAD_INPUT, place,
             "every comma in a number has three digits after it, so it may be a decimal comma or group "
             "thousands; use decimal points and no thousands separator");
  return SF_OK;
}
