/* One rank's mesh in a VTK file: points and cells, or only the extent of an image. */
#ifndef SF_OUTPUT_VTK_PIECE_H
#define SF_OUTPUT_VTK_PIECE_H

#include "base/comm.h"
#include "model/grid.h"
#include "output/vtk/array.h"
#include "output/vtk/cells.h"

typedef struct {
  const sf_grid *image; /* NULL unless every rank's piece is a block of it */
  double (*extents)[6]; /* of an image, by rank: the first and last corner along each axis */
  int *orders[2];       /* by sf_array_place: the mesh's node or element at each place of the image */
  /* Otherwise the points are the nodes, then the centres. */
  size_t point_count, cell_count;
  int centre_count;
  sf_face_centre *centres;
  char *text; /* the Points and Cells elements, made once for every file */
  size_t text_length;
} sf_piece;

/* `grid` is NULL, or a full one, which is written as an image if the ranks hold blocks of it. Collective. */
sf_status sf_piece_build(sf_piece *piece, sf_comm *comm, sf_arena *arena, const sf_mesh *mesh,
                         const sf_grid *grid, int threads, sf_error *error);

/* Extends an array of real numbers on the nodes to all the points. One on the cells stays as it is. */
sf_status sf_piece_extend(const sf_piece *piece, sf_arena *arena, sf_array *array, sf_error *error);

/* Without its values. */
sf_array sf_points_array(void);

#endif
