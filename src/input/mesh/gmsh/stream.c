#include "input/mesh/gmsh/stream.h"

#include <limits.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include "text/scan.h"

void sf_msh_complain(const sf_msh_stream *in, const char *format, ...) {
  char text[1024], byte[40] = "";
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  if (in->is_binary) (void)snprintf(byte, sizeof byte, "byte %td: ", in->at - in->begin);
  sf_error_set(in->error, SF_BAD_INPUT, sf_msh_place(in), "%s%s", byte, text);
}

static bool is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\r';
}

static bool is_visible(char c) {
  return (unsigned char)c > ' ';
}

bool sf_msh_at_line_end(sf_msh_stream *in) {
  while (is_blank(*in->at)) in->at++;
  return *in->at == '\n' || in->at == in->end;
}

int sf_msh_peek(sf_msh_stream *in) {
  for (; sf_msh_at_line_end(in); in->at++) {
    if (in->at == in->end) return EOF;
    if (in->line < INT_MAX && in->at + 1 < in->end) in->line++;
  }
  return (unsigned char)*in->at;
}

static sf_status cut_short(const sf_msh_stream *in) {
  SF_MSH_REFUSE(in, "the file ends inside $%s; it was cut short, so write or copy it again",
                in->section.text);
}

static sf_status unexpected(const sf_msh_stream *in, const char *wanted) {
  int length = 0;
  while (length < 40 && is_visible(in->at[length]) && (unsigned char)in->at[length] < 127) length++;
  if (in->at + length == in->end) return cut_short(in);
  if (length == 0) SF_MSH_REFUSE(in, "$%s has binary data here; expected %s", in->section.text, wanted);
  SF_MSH_REFUSE(in, "$%s has '%.*s' here; expected %s", in->section.text, length, in->at, wanted);
}

sf_status sf_msh_end_line(sf_msh_stream *in) {
  return in->is_raw || sf_msh_at_line_end(in) ? SF_OK : unexpected(in, "the end of the line");
}

sf_status sf_msh_begin_data(sf_msh_stream *in) {
  if (!in->is_binary) return SF_OK;
  SF_TRY(sf_msh_end_line(in));
  if (in->at == in->end) return cut_short(in);
  in->at++;
  in->is_raw = true;
  return SF_OK;
}

static sf_status keep(const sf_msh_stream *in, const char *begin, const char *end, sf_msh_word *word) {
  const size_t length = (size_t)(end - begin);
  if (length >= sizeof word->text)
    SF_MSH_REFUSE(in, "a name has %zu characters; use at most %zu", length, sizeof word->text - 1);
  memcpy(word->text, begin, length);
  word->text[length] = '\0';
  return SF_OK;
}

sf_status sf_msh_read_word(sf_msh_stream *in, sf_msh_word *word) {
  if (sf_msh_peek(in) <= ' ') return unexpected(in, "a word");
  const char *begin = in->at;
  while (is_visible(*in->at)) in->at++;
  return keep(in, begin, in->at, word);
}

sf_status sf_msh_read_name(sf_msh_stream *in, sf_msh_word *name) {
  while (is_blank(*in->at)) in->at++;
  const char *begin = in->at, *end = in->at += strcspn(in->at, "\n");
  while (end > begin && is_blank(end[-1])) end--;
  const int quoted = end - begin >= 2 && *begin == '"' && end[-1] == '"';
  return keep(in, begin + quoted, end - quoted, name);
}

static inline sf_status read_raw(sf_msh_stream *in, void *value, size_t size) {
  if ((size_t)(in->end - in->at) < size) return cut_short(in);
  memcpy(value, in->at, size);
  for (size_t k = 0; in->is_swapped && k < size; k++) ((char *)value)[k] = in->at[size - 1 - k];
  in->at += size;
  return SF_OK;
}

static inline sf_status read_whole(sf_msh_stream *in, int width, long *value) {
  if (in->is_raw) {
    int32_t narrow = 0;
    int64_t wide = 0;
    SF_TRY(width == 4 ? read_raw(in, &narrow, 4) : read_raw(in, &wide, 8));
    *value = width == 4 ? narrow : wide;
    return SF_OK;
  }
  sf_msh_peek(in);
  const char *at = in->at;
  if (!sf_scan_integer(&at, value) || is_visible(*at)) return unexpected(in, "a whole number");
  in->at = at;
  return SF_OK;
}

sf_status sf_msh_read_int(sf_msh_stream *in, int *value) {
  long whole = 0;
  SF_TRY(read_whole(in, 4, &whole));
  if (whole < -INT_MAX || whole > INT_MAX)
    SF_MSH_REFUSE(in, "%ld is too large for a tag; use at most %d", whole, INT_MAX);
  *value = (int)whole;
  return SF_OK;
}

sf_status sf_msh_read_size(sf_msh_stream *in, long *value) {
  SF_TRY(read_whole(in, in->size_width, value));
  if (*value < 0) SF_MSH_REFUSE(in, "$%s has %ld here; expected 0 or more", in->section.text, *value);
  return SF_OK;
}

static sf_status read_real(sf_msh_stream *in, double *value) {
  if (in->is_raw) return read_raw(in, value, sizeof *value);
  sf_msh_peek(in);
  const char *at = in->at;
  if (!sf_scan_real(&at, value) || is_visible(*at)) return unexpected(in, "a finite number");
  in->at = at;
  return SF_OK;
}

sf_status sf_msh_read_reals(sf_msh_stream *in, int count, double values[]) {
  for (int k = 0; k < count; k++) SF_TRY(read_real(in, &values[k]));
  return SF_OK;
}

/* Text is skipped as words: Gmsh rounds the bounds of an empty entity up to more than a double holds. */
sf_status sf_msh_skip_reals(sf_msh_stream *in, int count) {
  double value;
  sf_msh_word word;
  for (int k = 0; k < count; k++) SF_TRY(in->is_raw ? read_real(in, &value) : sf_msh_read_word(in, &word));
  return SF_OK;
}

sf_status sf_msh_skip_ints(sf_msh_stream *in, long count) {
  int value;
  for (long k = 0; k < count; k++) SF_TRY(sf_msh_read_int(in, &value));
  return SF_OK;
}

sf_status sf_msh_open_section(sf_msh_stream *in) {
  if (sf_msh_peek(in) != '$' || !is_visible(in->at[1]))
    SF_MSH_REFUSE(in, "no section starts after $End%s; expected a line such as $Nodes", in->section.text);
  in->at++;
  return sf_msh_read_word(in, &in->section);
}

/* The length of the end mark that stands here, or 0. Neper's manual shortens that of the orientations. */
static size_t end_mark(const sf_msh_stream *in) {
  if (strncmp(in->at, "$End", 4) != 0) return 0;
  const char *name = in->section.text, *given = in->at + 4;
  if (strncmp(given, "Orientations", 12) == 0 && strstr(name, "Orientations")) name = "Orientations";
  const size_t length = strlen(name);
  return strncmp(given, name, length) == 0 && !is_visible(given[length]) ? length + 4 : 0;
}

sf_status sf_msh_skip_section(sf_msh_stream *in) {
  for (; sf_msh_peek(in) != EOF; in->at++)
    if (*in->at == '$' && end_mark(in)) return SF_OK;
  return cut_short(in);
}

sf_status sf_msh_close_section(sf_msh_stream *in) {
  in->is_raw = false;
  sf_msh_peek(in);
  const size_t length = end_mark(in);
  in->at += length;
  return length ? SF_OK : unexpected(in, "its $End line, as its count is used up");
}
