#include "output/text.h"

#include <stdbool.h>
#include <string.h>

/* A spreadsheet may split a line at semicolons or tabs, whatever the quotes say, and may trim spaces. */
static bool may_start_cell(char before) {
  return before == '\0' || strchr(";\t\r\n", before);
}

/* Apostrophes are passed over too, so that a name's own can be told from the guard. */
static bool looks_like_formula(const char *text) {
  text += strspn(text, "' \"");
  return *text && strchr("=+-@\t\r", *text);
}

void sf_csv_unguard(char *field) {
  char *end = field, before = '\0';
  for (; *field; before = *field++)
    if (*field != '\'' || !may_start_cell(before) || !looks_like_formula(field)) *end++ = *field;
  *end = '\0';
}

void sf_csv_text(FILE *stream, const char *text, const char *suffix) {
  const bool quoted = strpbrk(text, ",\"\r\n") != NULL;
  if (quoted) fputc('"', stream);
  for (char before = '\0'; *text; before = *text++) {
    if (may_start_cell(before) && looks_like_formula(text)) fputc('\'', stream);
    if (*text == '"') fputc('"', stream);
    fputc(*text, stream);
  }
  fputs(suffix, stream);
  if (quoted) fputc('"', stream);
}

int sf_character_length(const unsigned char *text) {
  static const unsigned smallest[] = {0, 0, 0x80, 0x800, 0x10000};
  if (text[0] < 0x80) return 1;
  if (text[0] < 0xC0 || text[0] > 0xF4) return 0;
  const int length = 2 + (text[0] >= 0xE0) + (text[0] >= 0xF0);
  unsigned code = text[0] & (0x7FU >> length);
  for (int i = 1; i < length; i++) {
    if ((text[i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3FU);
  }
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return code < smallest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

void sf_json_text(FILE *stream, const char *text) {
  fputc('"', stream);
  for (const unsigned char *next = (const unsigned char *)text; *next;) {
    const int length = sf_character_length(next);
    if (length == 0 || *next < ' ')
      fprintf(stream, "\\u%04x", length ? *next : 0xFFFDU);
    else if (*next == '"' || *next == '\\')
      fprintf(stream, "\\%c", *next);
    else
      fwrite(next, 1, (size_t)length, stream);
    next += length ? length : 1;
  }
  fputc('"', stream);
}

sf_status sf_not_finite(const char *what, double time, sf_error *error) {
  SF_RAISE(error, SF_FAILED, SF_NOWHERE,
           "at time %g, %s would hold a number that is not finite; check the case's magnitudes and units",
           time, what);
}
