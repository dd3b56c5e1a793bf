#include "input/mesh/abaqus/text.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "text/phrase.h"
#include "text/reading.h"
#include "text/scan.h"

enum {
  MAX_INCLUDED_FILES = 10000,
  MAX_INCLUDED_MIB = 1024,
  MAX_REPEATED_MIB = 128,
  MAX_SHOWN = 40,
  MAX_REAL_LENGTH = 63
};

static bool is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\r';
}

static sf_inp_span trimmed(const char *begin, const char *end) {
  while (begin < end && is_blank(*begin)) begin++;
  while (begin < end && is_blank(end[-1])) end--;
  return (sf_inp_span){begin, end};
}

static int shown_length(sf_inp_span span) {
  return span.end - span.begin < MAX_SHOWN ? (int)(span.end - span.begin) : MAX_SHOWN;
}

bool sf_inp_field(sf_inp_span *line, sf_inp_span *field) {
  if (line->begin == line->end) return false;
  const char *at = line->begin;
  for (bool is_quoted = false; at < line->end && (*at != ',' || is_quoted); at++) is_quoted ^= *at == '"';
  *field = trimmed(line->begin, at);
  line->begin = at + (at < line->end);
  return true;
}

char *sf_inp_name(sf_arena *arena, sf_inp_span field) {
  char *name = sf_arena_allocate(arena, (size_t)(field.end - field.begin) + 1, 1), *to = name;
  for (const char *at = field.begin; name && at < field.end; at++)
    if (*at != '"') *to++ = *at;
  return name;
}

bool sf_inp_is_label(sf_inp_span field, int *label) {
  long value = 0;
  for (const char *at = field.begin; at < field.end; at++) {
    value = 10 * value + (*at - '0');
    if (*at < '0' || *at > '9' || value > SF_INP_MAX_NUMBER) return false;
  }
  *label = (int)value;
  return field.begin < field.end;
}

sf_status sf_inp_label(const sf_inp_text *text, sf_inp_span field, int *label, sf_error *error) {
  if (sf_inp_is_label(field, label)) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, text->place,
           "'%.*s' is not the number of a node or an element; write a whole number up to %d",
           shown_length(field), field.begin, SF_INP_MAX_NUMBER);
}

/* Fortran writes 1.5D-3, and drops the letter before an exponent of three digits: 1.5-103. */
static bool is_real(sf_inp_span field, double *value) {
  const char *end = field.begin;
  if (sf_scan_real(&end, value) && end == field.end) return true;
  if (field.end - field.begin > MAX_REAL_LENGTH) return false;
  char plain[2 * MAX_REAL_LENGTH + 1], *to = plain;
  for (const char *at = field.begin; at < field.end; at++) {
    if ((*at == '+' || *at == '-') && to > plain && to[-1] != 'e' && field.end - at == 4) *to++ = 'e';
    *to++ = *at == 'd' || *at == 'D' || *at == 'E' ? 'e' : *at;
  }
  *to = 0;
  return sf_parse_number(plain, value);
}

sf_status sf_inp_reals(sf_inp_text *text, int most, double values[], sf_error *error) {
  memset(values, 0, (size_t)most * sizeof *values);
  sf_inp_span field;
  for (int i = 0; sf_inp_field(&text->line, &field); i++) {
    if (field.begin == field.end) continue;
    if (i >= most)
      SF_RAISE(error, SF_BAD_INPUT, text->place, "this line has too many values; give at most %d", most);
    if (!is_real(field, &values[i]))
      SF_RAISE(error, SF_BAD_INPUT, text->place,
               "'%.*s' is not a number; write numbers such as -1.5e-3, with commas between them",
               shown_length(field), field.begin);
  }
  return SF_OK;
}

/* The next line of one file that is neither blank nor a comment. */
static bool next_line(sf_inp_file *file, sf_inp_span *line) {
  while (file->at < file->end) {
    const char *end = memchr(file->at, '\n', (size_t)(file->end - file->at));
    *line = trimmed(file->at, end ? end : file->end);
    file->at = end ? end + 1 : file->end;
    file->place.line++;
    if (line->begin < line->end && (line->begin[0] != '*' || line->begin[1] != '*')) return true;
  }
  return false;
}

static char *folded(sf_arena *arena, sf_inp_span span) {
  char *name = sf_inp_name(arena, span), *to = name;
  if (!name) return NULL;
  for (const char *at = name; *at; at++)
    if (!is_blank(*at)) *to++ = (char)tolower((unsigned char)*at);
  *to = 0;
  return name;
}

static sf_status add_parameters(sf_inp_text *text, sf_inp_span line, sf_error *error) {
  sf_inp_keyword *keyword = &text->keyword;
  for (sf_inp_span field; sf_inp_field(&line, &field);) {
    if (field.begin == field.end) continue;
    if (keyword->count == SF_INP_MAX_PARAMETERS)
      SF_RAISE(error, SF_BAD_INPUT, text->place, "*%s has too many parameters; put its data on the next line",
               keyword->spelling);
    const char *equals = memchr(field.begin, '=', (size_t)(field.end - field.begin));
    const char *name = folded(text->arena, trimmed(field.begin, equals ? equals : field.end));
    const char *value = equals ? sf_inp_name(text->arena, trimmed(equals + 1, field.end)) : "";
    if (!name || !value) SF_OUT_OF_MEMORY(error);
    keyword->parameters[keyword->count].name = name;
    keyword->parameters[keyword->count++].value = value;
  }
  return SF_OK;
}

/* Some programs end a keyword line with a comma although data follow. */
static bool holds_parameters(sf_inp_span line) {
  static const char *const flags[] = {"generate", "internal", "unsorted"};
  if (*line.begin == '*') return false;
  if (memchr(line.begin, '=', (size_t)(line.end - line.begin))) return true;
  sf_inp_span first = line;
  sf_inp_field(&line, &first);
  for (size_t i = 0; i < sizeof flags / sizeof *flags; i++)
    if ((size_t)(first.end - first.begin) == strlen(flags[i]) &&
        strncasecmp(first.begin, flags[i], strlen(flags[i])) == 0)
      return true;
  return false;
}

static sf_status parse_keyword(sf_inp_text *text, sf_error *error) {
  sf_inp_span line = {text->line.begin + 1, text->line.end}, name = line;
  sf_inp_field(&line, &name);
  text->keyword = (sf_inp_keyword){
      .name = folded(text->arena, name), .spelling = sf_inp_name(text->arena, name), .place = text->place};
  if (!text->keyword.name || !text->keyword.spelling) SF_OUT_OF_MEMORY(error);
  for (;;) {
    SF_TRY(add_parameters(text, line, error));
    sf_inp_file ahead = text->files[text->depth];
    if (line.end[-1] != ',' || !next_line(&ahead, &line) || !holds_parameters(line)) return SF_OK;
    text->files[text->depth] = ahead;
  }
}

const char *sf_inp_parameter(const sf_inp_keyword *keyword, const char *name) {
  for (int i = 0; i < keyword->count; i++)
    if (strcmp(keyword->parameters[i].name, name) == 0) return keyword->parameters[i].value;
  return NULL;
}

sf_status sf_inp_require(const sf_inp_keyword *keyword, const char *name, const char **value,
                         sf_error *error) {
  *value = sf_inp_parameter(keyword, name);
  if (*value && **value) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, keyword->place, "*%s lacks a parameter; add %s=...", keyword->spelling, name);
}

char *sf_inp_beside(sf_arena *arena, const char *neighbour, const char *name) {
  const char *slash = strrchr(neighbour, '/');
  const int folder_length = slash && *name != '/' ? (int)(slash + 1 - neighbour) : 0;
  char *path = sf_format(arena, "%.*s%s", folder_length, neighbour, name);
  for (char *at = path ? path + folder_length : NULL; at && *at; at++)
    if (*at == '\\') *at = '/';
  return path;
}

static bool is_ascii(const char *text) {
  while (*text && (unsigned char)*text < 0x80) text++;
  return !*text;
}

/* Abaqus looks in the folder where it runs, which is usually that of the main file. */
static sf_status locate(const sf_inp_text *text, const char *name, const char **path, struct stat *found,
                        sf_error *error) {
  const char *neighbours[] = {text->files[0].place.file, text->place.file};
  for (int i = 0; i < 2; i++) {
    if (!(*path = sf_inp_beside(text->arena, neighbours[i], name))) SF_OUT_OF_MEMORY(error);
    if (stat(*path, found) == 0) return SF_OK;
  }
  SF_RAISE(error, SF_BAD_INPUT, text->place,
           "cannot read '%s': %s; check the path, which is relative to the mesh file%s", *path,
           strerror(errno), is_ascii(name) ? "" : ". If its letters look wrong, save this file as UTF-8");
}

static bool is_open(const sf_inp_text *text, const struct stat *file) {
  struct stat other;
  for (int i = 0; i <= text->depth; i++)
    if (stat(text->files[i].place.file, &other) == 0 && other.st_dev == file->st_dev &&
        other.st_ino == file->st_ino)
      return true;
  return false;
}

sf_status sf_inp_check_included(double bytes, double repeated_bytes, sf_place place, sf_error *error) {
  if (bytes <= MAX_INCLUDED_MIB * 0x1p20 && repeated_bytes <= MAX_REPEATED_MIB * 0x1p20) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, place,
           "the included files are too large; include up to %d MiB in all, and up to %d MiB a second time",
           MAX_INCLUDED_MIB, MAX_REPEATED_MIB);
}

/* Files that include each other many times over would multiply without bound. */
static sf_status count_bytes(sf_inp_text *text, const struct stat *file, sf_error *error) {
  if (!text->included.entries)
    SF_TRY(sf_index_create(text->arena, MAX_INCLUDED_FILES, &text->included, error));
  const uint64_t key = (uint64_t)file->st_ino ^ (uint64_t)file->st_dev << 40;
  text->included_bytes += (double)file->st_size;
  if (sf_index_find(&text->included, key) >= 0)
    text->repeated_bytes += (double)file->st_size;
  else
    sf_index_add(&text->included, key, 0);
  return sf_inp_check_included(text->included_bytes, text->repeated_bytes, text->place, error);
}

sf_status sf_inp_include(sf_inp_text *text, sf_error *error) {
  const char *name = NULL, *path = NULL;
  struct stat file;
  SF_TRY(sf_inp_require(&text->keyword, "input", &name, error));
  SF_TRY(locate(text, name, &path, &file, error));
  if (is_open(text, &file))
    SF_RAISE(error, SF_BAD_INPUT, text->place, "'%s' includes itself; remove this line", path);
  if (text->depth == SF_INP_MAX_DEPTH || ++text->included_count > MAX_INCLUDED_FILES)
    SF_RAISE(error, SF_BAD_INPUT, text->place, "too many included files; use up to %d, nested up to %d deep",
             MAX_INCLUDED_FILES, SF_INP_MAX_DEPTH);
  SF_TRY(count_bytes(text, &file, error));
  char *bytes = NULL;
  SF_TRY(sf_read_file(text->arena, path, text->place, &bytes, error));
  text->files[++text->depth] = (sf_inp_file){bytes, bytes + strlen(bytes), {path, 0}};
  return SF_OK;
}

sf_status sf_inp_advance(sf_inp_text *text, sf_error *error) {
  for (;;) {
    sf_inp_file *file = &text->files[text->depth];
    const bool has_line = next_line(file, &text->line);
    text->place = file->place;
    text->kind = !has_line ? SF_INP_END : *text->line.begin == '*' ? SF_INP_KEYWORD : SF_INP_DATA;
    if (text->kind == SF_INP_DATA) {
      if (file->at[-1] != '\n') text->unfinished = text->place;
      return SF_OK;
    }
    if (text->kind == SF_INP_END) {
      if (text->depth == 0) return SF_OK;
      text->depth--;
      continue;
    }
    SF_TRY(parse_keyword(text, error));
    if (strcmp(text->keyword.name, "include") != 0) return SF_OK;
    SF_TRY(sf_inp_include(text, error));
  }
}

sf_status sf_inp_open(sf_inp_text *text, const sf_mesh_source *source, sf_error *error) {
  *text = (sf_inp_text){.arena = source->scratch,
                        .files = {{source->bytes, source->bytes + source->size, {source->path, 0}}}};
  return sf_inp_advance(text, error);
}
