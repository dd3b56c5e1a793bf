/* Counts the lines of nodes and elements of an Abaqus file, through its includes. */
#include <string.h>

#include "input/limits.h"
#include "input/mesh/abaqus/text.h"
#include "input/mesh/mesh_file.h"
#include "text/span.h"

/* Past these the reader takes over, so that files that include each other many times cost little here. */
enum { MOST_FILES = 10000, MOST_LINES = 150000000 };

typedef struct {
  sf_arena arena;
  const char *main_path;
  enum { NODES, ELEMENTS, OTHER } section;
  int counts[OTHER], files, lines;
  double included_bytes;
  sf_error *error;
} counter;

static sf_status count_lines(counter *c, sf_line_stream *in, int depth);

static bool is_named(sf_inp_span field, const char *word) {
  return sf_span_is((sf_span){field.begin, field.end}, word);
}

/* NULL if the keyword has no input=. */
static const char *input_name(sf_arena *arena, sf_inp_span parameters) {
  for (sf_inp_span field; sf_inp_field(&parameters, &field);) {
    sf_span value = {field.begin, field.end}, key = sf_span_until(&value, '=');
    if (!sf_span_is(sf_span_word(&key), "input")) continue;
    sf_inp_span rest = {value.start, value.end};
    return sf_inp_field(&rest, &field) ? sf_inp_name(arena, field) : NULL;
  }
  return NULL;
}

static sf_status count_included(counter *c, const char *name, sf_place place, int depth) {
  const char *neighbours[] = {c->main_path, place.file};
  for (int i = 0; i < 2 && depth <= SF_INP_MAX_DEPTH; i++) {
    const char *path = sf_inp_beside(&c->arena, neighbours[i], name);
    sf_line_stream in;
    if (!path || !sf_line_stream_open(&in, path)) continue;
    c->files++;
    sf_status status = sf_inp_check_included(c->included_bytes += in.bytes, 0, place, c->error);
    if (status == SF_OK) status = count_lines(c, &in, depth);
    sf_line_stream_close(&in);
    return status;
  }
  c->files = MOST_FILES;
  return SF_OK;
}

static sf_status read_keyword(counter *c, const sf_line_stream *in, int depth) {
  sf_inp_span line = {in->line + 1, in->line_end}, keyword = line;
  sf_inp_field(&line, &keyword);
  const bool includes = is_named(keyword, "include");
  if (!includes)
    c->section = is_named(keyword, "node") ? NODES : is_named(keyword, "element") ? ELEMENTS : OTHER;
  const char *name = includes || c->section != OTHER ? input_name(&c->arena, line) : NULL;
  return name ? count_included(c, name, in->place, depth + 1) : SF_OK;
}

/* An element's line that ends with a comma goes on in the next. */
static bool ends_item(const counter *c, const sf_line_stream *in) {
  if (c->section == OTHER || *in->line < '0' || *in->line > '9') return false;
  const char *end = in->line_end;
  while ((unsigned char)end[-1] <= ' ') end--;
  return c->section == NODES || end[-1] != ',';
}

static sf_status count_lines(counter *c, sf_line_stream *in, int depth) {
  while (c->files < MOST_FILES && ++c->lines < MOST_LINES && sf_line_stream_next(in)) {
    if (in->line[0] == '*' && in->line[1] != '*') SF_TRY(read_keyword(c, in, depth));
    if (!ends_item(c, in)) continue;
    if (++c->counts[c->section] > (c->section == NODES ? SF_MOST_MESH_NODES : SF_MOST_MESH_ELEMENTS))
      return sf_check_mesh_size(c->counts[NODES], c->counts[ELEMENTS], in->place, c->error);
  }
  return SF_OK;
}

sf_status sf_abaqus_check_size(sf_line_stream *in, sf_error *error) {
  counter c = {.main_path = in->place.file, .section = OTHER, .error = error};
  const sf_status status = count_lines(&c, in, 0);
  sf_arena_free(&c.arena);
  return status;
}
