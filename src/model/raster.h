/* A vector on a grid's nodes as an array, values[plane][component][row][column], in which a voxel finds its
 * corners by fixed steps. Its axes 0, 1 and 2 are the model's, turned so that the last is the grid's normal;
 * the components are the model's. A rank has some planes, the layer of voxels above each, and room for the
 * plane above those. In a periodic cell the last row, column and plane repeat the first. */
#ifndef SF_MODEL_RASTER_H
#define SF_MODEL_RASTER_H

#include "base/comm.h"
#include "base/lane_rows.h"
#include "model/grid.h"

/* Voxels are taken in blocks of so many consecutive places, regardless of where a row ends. */
enum { SF_RASTER_BLOCK = 2 * SF_LANES };

typedef struct {
  int axes[3], counts[3]; /* the model's axis, and the voxels along it */
  sf_share planes;
  int layers, blocks;       /* of voxels on this rank; and in one layer */
  ptrdiff_t row, component; /* the steps to the next of each */
} sf_raster;

/* In a periodic cell: the periodic part of a motion, and the unknowns of the cell nodes; or the forces that
 * do work on those. */
typedef struct {
  float *nodes;
  double cell[9];
} sf_raster_vector;

static inline sf_raster sf_raster_of(const sf_grid *grid, const sf_comm *comm) {
  sf_raster self = {.axes = {grid->normal == 0, grid->normal == 2 ? 1 : 2, grid->normal}};
  for (int i = 0; i < 3; i++) self.counts[i] = grid->counts[self.axes[i]];
  self.planes = sf_comm_share(comm, self.counts[2] + !grid->is_periodic);
  self.layers = (int)fmax(0, fmin(self.planes.count, self.counts[2] - self.planes.first));
  self.row = self.counts[0] + 1;
  self.blocks = (int)((self.counts[1] * self.row - 1) / SF_RASTER_BLOCK) + 1;
  self.component = (self.blocks + self.row / SF_RASTER_BLOCK + 1) * SF_RASTER_BLOCK;
  return self;
}

/* Where one of this rank's planes starts; with their count plus one, the size of a vector. */
static inline ptrdiff_t sf_raster_plane(const sf_raster *self, int plane) {
  return 3 * self->component * plane;
}

/* Of a node within its plane, for its indices along the model's axes. */
static inline ptrdiff_t sf_raster_place(const sf_raster *self, const int index[3]) {
  return index[self->axes[1]] * self->row + index[self->axes[0]];
}

#endif
