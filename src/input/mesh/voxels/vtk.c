/* VTK's legacy format, for structured points and for rectilinear grids of even steps. Binary values are
 * big-endian, and start on the line after their heading. */
#include <math.h>

#include "input/mesh/voxels/arrays.h"

enum { MOST_ARRAYS = 10000 };

static const sf_number_type types[] = {{"char", 1, SF_SIGNED},
                                       {"signed_char", 1, SF_SIGNED},
                                       {"unsigned_char", 1, SF_UNSIGNED},
                                       {"short", 2, SF_SIGNED},
                                       {"unsigned_short", 2, SF_UNSIGNED},
                                       {"int", 4, SF_SIGNED},
                                       {"vtkIdType", 4, SF_SIGNED},
                                       {"unsigned_int", 4, SF_UNSIGNED},
                                       {"long", 8, SF_SIGNED},
                                       {"long_long", 8, SF_SIGNED},
                                       {"vtktypeint64", 8, SF_SIGNED},
                                       {"unsigned_long", 8, SF_UNSIGNED},
                                       {"vtktypeuint64", 8, SF_UNSIGNED},
                                       {"float", 4, SF_REAL},
                                       {"double", 8, SF_REAL},
                                       {0}};
static const sf_number_type colour = {"colour", 1, SF_UNSIGNED};

typedef struct {
  sf_cell_array head;
  const sf_number_type *type;
  size_t count;
  sf_span data;
} array;

typedef struct {
  sf_voxels *voxels;
  sf_span rest;
  sf_place place;
  bool is_binary;
  double points[3], spacing[3], tuples; /* the last of the present section */
  int array_count;
  sf_cell_array *of_cells, *of_points, **last; /* NULL before the first section */
} parser;

#define REFUSE(p, ...) SF_RAISE((p)->voxels->error, SF_BAD_INPUT, (p)->place, __VA_ARGS__)

static sf_span next_word(parser *p) {
  return sf_next_word(&p->rest, &p->place.line);
}

static bool comes_next(const parser *p, const char *word) {
  sf_span rest = p->rest;
  return sf_span_is(sf_span_word(&rest), word);
}

static sf_span rest_of_line(parser *p) {
  p->place.line += sf_span_length(p->rest) > 0;
  return sf_span_until(&p->rest, '\n');
}

static sf_status read_numbers(parser *p, int count, double values[]) {
  for (int i = 0; i < count; i++) {
    const sf_span word = next_word(p);
    if (!sf_span_number(word, false, &values[i]))
      REFUSE(p, "found '%.*s' where a number must be, so the file is cut short or damaged",
             SF_SPAN_SHOWN(word));
  }
  return SF_OK;
}

static sf_status read_type(parser *p, array *found) {
  const sf_span word = next_word(p);
  for (found->type = types; found->type->name; found->type++)
    if (sf_span_is(word, found->type->name)) return SF_OK;
  REFUSE(p, "the type '%.*s' is not supported; write the file with arrays of numbers only",
         SF_SPAN_SHOWN(word));
}

/* Passes over the values, and over the METADATA that runs from them to an empty line. */
static sf_status locate_values(parser *p, double count, array *found) {
  if (p->is_binary) rest_of_line(p);
  const double least = count * (p->is_binary ? (double)found->type->width : 1);
  if (!(count >= 0 && count == floor(count) && least <= (double)sf_span_length(p->rest)))
    REFUSE(p, "the file has no room for %g values of '%.80s', so it is cut short or damaged", count,
           found->head.name);
  found->count = (size_t)count;
  found->data = p->rest;
  found->head.place = p->place;
  for (const char *end = p->rest.start + (size_t)least; p->is_binary && p->rest.start < end;)
    p->place.line += *p->rest.start++ == '\n';
  for (size_t i = 0; i < found->count && !p->is_binary; i++)
    if (sf_span_length(next_word(p)) == 0)
      REFUSE(p, "'%.80s' has %zu of its %zu values, so the file is cut short", found->head.name, i,
             found->count);
  if (!comes_next(p, "METADATA")) return SF_OK;
  next_word(p);
  rest_of_line(p);
  for (sf_span line = rest_of_line(p); sf_span_length(sf_span_word(&line)) > 0;) line = rest_of_line(p);
  return SF_OK;
}

static sf_status decode(const void *file, const sf_cell_array *head, sf_sink *sink) {
  const array *found = (const array *)head;
  sf_span data = found->data;
  return ((const parser *)file)->is_binary ? sf_sink_binary(data.start, found->type, true, found->count, sink)
                                           : sf_sink_text(&data, found->count, sink);
}

/* A name has %20 for a space. */
static sf_status start_array(parser *p, array **found) {
  if (++p->array_count > MOST_ARRAYS) REFUSE(p, "the file has over %d arrays; keep fewer", MOST_ARRAYS);
  const sf_span word = next_word(p);
  char *name = NULL;
  SF_NEW(p->voxels->source->scratch, name, sf_span_length(word) + 1, p->voxels->error);
  SF_NEW(p->voxels->source->scratch, *found, 1, p->voxels->error);
  (*found)->head = (sf_cell_array){.name = name, .components = 1};
  for (const char *at = word.start; at < word.end; at++) {
    const bool is_space = strncmp(at, "%20", 3) == 0;
    *name++ = (char)(is_space ? ' ' : *at);
    at += is_space ? 2 : 0;
  }
  return SF_OK;
}

static sf_status finish_array(parser *p, double tuples, array *found) {
  SF_TRY(locate_values(p, tuples * found->head.components, found));
  if (!p->last || tuples != p->tuples || found->type == &colour) return SF_OK;
  found->head.type = found->type->name;
  found->head.is_integer = found->type->kind != SF_REAL;
  *p->last = &found->head;
  p->last = &found->head.next;
  return SF_OK;
}

static sf_status read_scalars(parser *p) {
  array *found = NULL;
  SF_TRY(start_array(p, &found));
  SF_TRY(read_type(p, found));
  sf_span rest = p->rest, line = sf_span_until(&rest, '\n');
  if (sf_span_length(sf_span_word(&line))) SF_TRY(read_numbers(p, 1, &found->head.components));
  if (comes_next(p, "LOOKUP_TABLE")) next_word(p), next_word(p);
  return finish_array(p, p->tuples, found);
}

/* As text, each has a line. As bytes, each follows its length, whose first two bits tell its width. */
static sf_status skip_strings(parser *p, double count) {
  rest_of_line(p);
  for (int k = 0; k < count; k++) {
    const unsigned char *at = (const unsigned char *)p->rest.start;
    const size_t room = sf_span_length(p->rest), width = p->is_binary ? 8U >> (*at >> 6) : 1;
    if (width > room) REFUSE(p, "the file is cut short within its strings");
    uint64_t length = *at & 0x3fU;
    for (size_t i = 1; i < width; i++) length = length << 8 | at[i];
    if (p->is_binary)
      p->rest.start += length < room - width ? width + length : room;
    else
      rest_of_line(p);
  }
  return SF_OK;
}

static sf_status read_field(parser *p) {
  double count = 0;
  next_word(p);
  SF_TRY(read_numbers(p, 1, &count));
  for (int k = 0; k < count; k++) {
    array *found = NULL;
    double tuples = 0;
    SF_TRY(start_array(p, &found));
    if (strcmp(found->head.name, "NULL_ARRAY") == 0) continue;
    SF_TRY(read_numbers(p, 1, &found->head.components));
    SF_TRY(read_numbers(p, 1, &tuples));
    if (comes_next(p, "string")) {
      SF_TRY(skip_strings(p, tuples * found->head.components));
      continue;
    }
    SF_TRY(read_type(p, found));
    SF_TRY(finish_array(p, tuples, found));
  }
  return SF_OK;
}

static sf_status read_attribute(parser *p, sf_span key) {
  static const struct {
    const char *key;
    int components; /* 0 if a number follows the name */
    bool is_colour;
  } kinds[] = {{"VECTORS", 3, false},
               {"NORMALS", 3, false},
               {"TENSORS", 9, false},
               {"TENSORS6", 6, false},
               {"GLOBAL_IDS", 1, false},
               {"PEDIGREE_IDS", 1, false},
               {"COLOR_SCALARS", 0, true},
               {"LOOKUP_TABLE", 0, true},
               {"TEXTURE_COORDINATES", 0, false},
               {0}};
  int k = 0;
  while (kinds[k].key && !sf_span_is(key, kinds[k].key)) k++;
  if (!kinds[k].key)
    REFUSE(p, "'%.*s' is no keyword of a VTK grid; check the count of the values before it",
           SF_SPAN_SHOWN(key));
  array *found = NULL;
  SF_TRY(start_array(p, &found));
  found->head.components = kinds[k].components;
  found->type = &colour;
  if (!kinds[k].components) SF_TRY(read_numbers(p, 1, &found->head.components));
  if (!kinds[k].is_colour) SF_TRY(read_type(p, found));
  return finish_array(p, sf_span_is(key, "LOOKUP_TABLE") ? 4 : p->tuples, found);
}

static sf_status read_coordinates(parser *p, int axis) {
  array found = {.head.name = "COORDINATES"};
  double count = 0, *levels = NULL;
  SF_TRY(read_numbers(p, 1, &count));
  if (count != p->points[axis] || count < 1)
    REFUSE(p, "there are %g coordinates; DIMENSIONS gives %g", count, p->points[axis]);
  SF_TRY(read_type(p, &found));
  SF_TRY(locate_values(p, count, &found));
  SF_NEW(p->voxels->source->scratch, levels, found.count, p->voxels->error);
  sf_sink sink = {.put = sf_put_double,
                  .target = levels,
                  .name = found.head.name,
                  .place = found.head.place,
                  .error = p->voxels->error};
  SF_TRY(decode(p, &found.head, &sink));
  const double step = count > 1 ? (levels[found.count - 1] - levels[0]) / (count - 1) : 1;
  for (size_t k = 0; k < found.count; k++)
    if (!(fabs(levels[k] - levels[0] - (double)k * step) <= 0.02 * fabs(step)))
      REFUSE(p, "the steps along %c are uneven at %g; resample the grid to an image", "xyz"[axis], levels[k]);
  p->voxels->corner[axis] = levels[0];
  p->spacing[axis] = step;
  return SF_OK;
}

static sf_status start_section(parser *p, bool of_cells) {
  double expected = 1;
  SF_TRY(read_numbers(p, 1, &p->tuples));
  for (int i = 0; i < 3; i++) expected *= of_cells ? fmax(1, p->points[i] - 1) : p->points[i];
  if (p->tuples != expected || !(p->points[0] >= 1))
    REFUSE(p, "this section has %.0f %s, but DIMENSIONS gives %.0f x %.0f x %.0f points", p->tuples,
           of_cells ? "cells" : "points", p->points[0], p->points[1], p->points[2]);
  for (p->last = of_cells ? &p->of_cells : &p->of_points; *p->last;) p->last = &(*p->last)->next;
  return SF_OK;
}

static sf_status read_keyword(parser *p, sf_span key) {
  static const char *const coordinates[] = {"X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"};
  if (sf_span_is(key, "DIMENSIONS")) {
    if (p->last) REFUSE(p, "DIMENSIONS comes after the data; keep one grid to a file");
    p->voxels->place = p->place;
    return read_numbers(p, 3, p->points);
  }
  if (sf_span_is(key, "ORIGIN")) return read_numbers(p, 3, p->voxels->corner);
  if (sf_span_is(key, "SPACING") || sf_span_is(key, "ASPECT_RATIO")) return read_numbers(p, 3, p->spacing);
  for (int axis = 0; axis < 3; axis++)
    if (sf_span_is(key, coordinates[axis])) return read_coordinates(p, axis);
  if (sf_span_is(key, "CELL_DATA")) return start_section(p, true);
  if (sf_span_is(key, "POINT_DATA")) return start_section(p, false);
  if (sf_span_is(key, "FIELD")) return read_field(p);
  return sf_span_is(key, "SCALARS") ? read_scalars(p) : read_attribute(p, key);
}

static sf_status read_head(parser *p) {
  const char *mark = strstr(p->rest.start, "DataFile");
  if (!mark || mark > sf_span_until(&p->rest, '\n').end)
    REFUSE(p, "the file does not start with '# vtk DataFile Version'; save it as a legacy VTK file");
  p->place.line++;
  rest_of_line(p);
  p->is_binary = comes_next(p, "BINARY");
  if ((!sf_span_is(next_word(p), "ASCII") && !p->is_binary) || !sf_span_is(next_word(p), "DATASET"))
    REFUSE(p, "the title must be followed by ASCII or BINARY, and then by DATASET");
  const sf_span kind = next_word(p);
  if (sf_span_is(kind, "STRUCTURED_POINTS") || sf_span_is(kind, "RECTILINEAR_GRID")) return SF_OK;
  REFUSE(p, "the data set is '%.*s'; voxels must be STRUCTURED_POINTS or a RECTILINEAR_GRID",
         SF_SPAN_SHOWN(kind));
}

static sf_status read_vtk(const sf_mesh_source *source, sf_mesh_builder *builder, sf_error *error) {
  sf_voxels voxels = {.source = source, .builder = builder, .error = error};
  parser p = {.voxels = &voxels,
              .rest = {source->bytes, source->bytes + source->size},
              .place = {source->path, 1},
              .spacing = {1, 1, 1}};
  SF_TRY(read_head(&p));
  for (sf_span key = next_word(&p); key.start < key.end; key = next_word(&p)) SF_TRY(read_keyword(&p, key));
  if (!p.of_cells && !p.of_points) REFUSE(&p, "the file ends before any CELL_DATA; write it with the grains");
  double count[3];
  bool is_flat[3];
  for (int i = 0; i < 3; i++) {
    is_flat[i] = p.points[i] == 1;
    count[i] = p.points[i] - (p.of_cells && !is_flat[i]);
    is_flat[i] |= count[i] == 1 && p.spacing[i] == 0;
    if (!p.of_cells && !is_flat[i]) voxels.corner[i] -= p.spacing[i] / 2;
  }
  SF_TRY(sf_voxels_set_counts(&voxels, count));
  sf_voxels_set_spacing(&voxels, p.spacing, is_flat);
  if (!p.of_cells)
    SF_TRY(sf_voxels_notice(&voxels, "there is no cell data, so each point is the centre of a voxel"));
  SF_TRY(sf_voxels_read_arrays(&voxels, p.of_cells ? p.of_cells : p.of_points, decode, &p));
  return sf_voxels_finish(&voxels);
}

const sf_mesh_reader sf_vtk_reader = {".vtk", "a legacy VTK file of voxels", SF_AS_EITHER, read_vtk, NULL,
                                      true};
