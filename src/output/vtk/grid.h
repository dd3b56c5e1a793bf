/* A mesh as the points and cells of a VTK file. */
#ifndef SF_OUTPUT_VTK_GRID_H
#define SF_OUTPUT_VTK_GRID_H

#include "output/vtk/array.h"
#include "output/vtk/cells.h"
#include "slipfem/mesh.h"

enum { SF_GRID_POINTS, SF_GRID_CONNECTIVITY, SF_GRID_OFFSETS, SF_GRID_TYPES, SF_GRID_ARRAYS };

/* The arrays are compressed once, for every file that uses them. The points are the nodes, then the centres.
 */
typedef struct {
  sf_packed_array arrays[SF_GRID_ARRAYS];
  int centre_count;
  sf_face_centre *centres;
} sf_grid;

sf_status sf_grid_build(sf_grid *grid, sf_arena *arena, const sf_mesh *mesh, int threads, sf_error *error);

/* Extends an array of real numbers on the nodes to all the points. One on the cells stays as it is. */
sf_status sf_grid_extend(const sf_grid *grid, sf_arena *arena, sf_array *array, sf_error *error);

#endif
