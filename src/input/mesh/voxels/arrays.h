/* The arrays of an image, whatever its format: which ones matter, and the way of their values to the voxels.
 */
#ifndef SF_INPUT_MESH_VOXELS_ARRAYS_H
#define SF_INPUT_MESH_VOXELS_ARRAYS_H

#include <stdint.h>

#include "input/mesh/voxel.h"
#include "text/span.h"

/* numbers.c */
typedef struct {
  const char *name;
  size_t width;
  enum { SF_SIGNED, SF_UNSIGNED, SF_REAL } kind;
} sf_number_type;

/* Takes the values of an array one by one. A decoder of text keeps the line of `place` up to date. */
typedef struct sf_sink {
  sf_status (*put)(struct sf_sink *sink, double value);
  void *target;
  const char *name;
  sf_place place;
  sf_error *error;
  size_t done;
  int first[3], count[3]; /* the voxels that the values fill */
} sf_sink;

static inline sf_status sf_sink_put(sf_sink *sink, double value) {
  const sf_status status = sink->put(sink, value);
  sink->done++;
  return status;
}

/* Stores the values in its target, which is an array of doubles, or drops them if that is NULL. */
sf_status sf_put_double(sf_sink *sink, double value);
/* Takes a word off `rest`, and counts the lines before it. */
sf_span sf_next_word(sf_span *rest, int *line);
uint64_t sf_word_at(const unsigned char *bytes, size_t width, bool is_big_endian);
sf_status sf_sink_binary(const void *bytes, const sf_number_type *type, bool is_big_endian, size_t count,
                         sf_sink *sink);
/* Takes `count` numbers off `rest`. */
sf_status sf_sink_text(sf_span *rest, size_t count, sf_sink *sink);

/* arrays.c */
typedef struct sf_cell_array {
  struct sf_cell_array *next;
  sf_place place;
  const char *name, *type;
  double components;
  bool is_integer;
} sf_cell_array;

typedef sf_status sf_array_decoder(const void *file, const sf_cell_array *array, sf_sink *sink);

/* Finds the grains, phases and Euler angles by their names. Arrays of one name are pieces of one. */
sf_status sf_voxels_read_arrays(sf_voxels *voxels, const sf_cell_array *arrays, sf_array_decoder *decode,
                                const void *file);
/* 2 for grains and 1 for Euler angles, added up. */
int sf_worth_of_arrays(const sf_cell_array *arrays);
/* For all the voxels, whose grains must be allocated. */
sf_sink sf_grain_sink(sf_voxels *voxels, const char *name);
sf_status sf_voxels_orient(sf_voxels *voxels, size_t voxel, sf_bunge angles);
bool sf_is_grain_number(double value);

#endif
