/* A mesh with any arrays, as a VTK unstructured grid in compressed binary. */
#ifndef SF_OUTPUT_VTU_H
#define SF_OUTPUT_VTU_H

#include "output/array.h"
#include "slipfem/mesh.h"

/* How each of these files starts, by which they are told from a user's own. */
#define SF_VTU_SIGNATURE "<?xml version=\"1.0\"?>\n<!-- Written by slipfem -->\n"

enum { SF_GRID_ARRAYS = 4 };

/* Points, connectivity, offsets and cell types, compressed once for every file that uses them. */
typedef struct {
  sf_packed_array arrays[SF_GRID_ARRAYS];
} sf_grid;

sf_status sf_grid_build(sf_grid *grid, sf_arena *arena, const sf_mesh *mesh, int threads, sf_error *error);

typedef struct {
  double time;
  int array_count;
  const sf_array *arrays;
} sf_frame;

/* Writes nothing if a value is not finite. */
sf_status sf_vtu_write(const sf_grid *grid, const sf_frame *frame, const char *folder, const char *name,
                       int threads, sf_error *error);

#endif
