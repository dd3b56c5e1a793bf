/* Named arrays of values on a mesh, and their compressed form in a VTK file. */
#ifndef SF_OUTPUT_VTK_ARRAY_H
#define SF_OUTPUT_VTK_ARRAY_H

#include <stdbool.h>
#include <stdio.h>

#include "slipfem/arena.h"

typedef enum { SF_UINT8, SF_INT32, SF_INT64, SF_FLOAT32, SF_FLOAT64 } sf_array_type;
typedef enum { SF_ON_NODES, SF_ON_CELLS } sf_array_place;

/* Names have only letters, digits and underscores, and go into XML as they are. */
typedef struct {
  const char *name;
  sf_array_place place;
  sf_array_type type;
  int components;
  const char *const *component_names; /* or NULL */
  size_t count;                       /* of tuples */
  const void *values;
  bool lumped;     /* on the nodes alone, as a force is, and zero between them */
  const int *rows; /* NULL, or where each tuple of the file is in `values`, if many share one */
} sf_array;

size_t sf_array_bytes(const sf_array *array);

/* Writes a DataArray element with its data inline, compressed and in base64. Appended data would be a quarter
 * smaller, but VTK up to at least 9.2 cannot read that with an Expat that defers reparsing, such as Debian
 * 12's. `order` is NULL, or lists the tuples. The stream must be able to seek. Blocks have a fixed size, so
 * the bytes do not depend on `threads`.
 */
sf_status sf_array_write(const sf_array *array, const int order[], int threads, FILE *stream,
                         sf_error *error);

/* Writes the PDataArray element that announces the array of a grid in pieces. */
void sf_array_declare(const sf_array *array, FILE *stream);

#endif
