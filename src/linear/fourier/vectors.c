/* Between the operator's unknowns and the raster. The unknowns of a periodic cell are
 * u = w − w(anchor) + H (X − X(anchor)), with w periodic. The reference stiffness is block diagonal in w and
 * H, so the raster holds those, and the forces that do work on them. */
#include <string.h>

#include "linear/fourier/fourier.h"

enum { MOMENTS = 12 };

static int grid_node_count(const sf_fourier *self) {
  return self->K->nodes.count - (sf_is_cell(self) ? SF_CELL_NODES : 0);
}

void sf_fourier_total(const sf_fourier *self, int count, double *totals) {
  sf_vector_clear(count, totals);
  for (int plane = 0; plane < self->raster.planes.count; plane++)
    sf_vector_add(count, 1, self->sums[plane], totals);
  sf_comm_reduce(self->K->nodes.comm, SF_SUM, totals, (size_t)count);
}

/* A cell holds one node, against translation. */
static void find_anchor(sf_fourier *self) {
  const sf_operator *K = self->K;
  double found[3];
  int node = 0, index[3] = {0, 0, 0};
  while (node < grid_node_count(self) && !K->held[3L * node]) node++;
  if (node < grid_node_count(self)) K->voxels.locate(K->context, node, index);
  for (int i = 0; i < 3; i++) found[i] = index[i];
  sf_comm_reduce(K->nodes.comm, SF_MAX, found, 3);
  for (int i = 0; i < 3; i++) self->anchor[i] = (int)found[i];
}

sf_status sf_fourier_list_nodes(sf_fourier *self, sf_error *error) {
  const sf_raster *raster = &self->raster;
  const size_t count = (size_t)(raster->planes.count * raster->component);
  if (sf_is_cell(self)) find_anchor(self);
  SF_NEW(&self->arena, self->nodes, count, error);
  SF_NEW(&self->arena, self->indices, 2 * raster->component, error);
  for (ptrdiff_t k = 0; k < raster->component; k++) {
    const ptrdiff_t row = k / raster->row;
    self->indices[k] = (float)(k - row * raster->row);
    self->indices[raster->component + k] = (float)row;
  }
  memset(self->nodes, -1, count * sizeof *self->nodes);
  for (int node = 0; node < grid_node_count(self); node++) {
    int index[3];
    self->K->voxels.locate(self->K->context, node, index);
    const int plane = index[raster->axes[2]] - raster->planes.first;
    if (plane >= 0 && plane < raster->planes.count)
      self->nodes[plane * raster->component + sf_raster_place(raster, index)] = node;
  }
  return SF_OK;
}

void sf_fourier_weigh_nodes(sf_fourier *self) {
  const sf_raster *raster = &self->raster;
  const sf_operator *K = self->K;
  self->is_turned = K->voxels.turn != NULL;
  for (int plane = 0; plane < raster->planes.count; plane++)
    for (ptrdiff_t k = 0; k < raster->component; k++) {
      const long node = self->nodes[plane * raster->component + k];
      for (int i = 0; i < 3 && node >= 0; i++)
        self->weights[sf_raster_plane(raster, plane) + i * raster->component + k] =
            !sf_is_cell(self) && !self->is_turned && K->held[3 * node + i] ? 0
            : K->voxels.scale                                              ? K->voxels.scale[node]
                                                                           : 1;
    }
}

/* Of the anchor's first component in a vector; -1 if another rank has it. */
static ptrdiff_t anchor_place(const sf_fourier *self) {
  const sf_raster *raster = &self->raster;
  const int plane = self->anchor[raster->axes[2]] - raster->planes.first;
  if (plane < 0 || plane >= raster->planes.count) return -1;
  return sf_raster_plane(raster, plane) + sf_raster_place(raster, self->anchor);
}

/* `moments` gains Σ r, and Σ r times the node's index along each of the raster's axes. */
static void load_plane(const sf_fourier *self, int plane, double factor, const double *restrict r,
                       float *restrict values, double moments[MOMENTS]) {
  const sf_raster *raster = &self->raster;
  for (int y = 0; y <= raster->counts[1]; y++) {
    const int *nodes = self->nodes + plane * raster->component + y * raster->row;
    double sum[3] = {0, 0, 0}, moment[3] = {0, 0, 0};
    for (int x = raster->counts[0]; x >= 0; x--)
#pragma GCC unroll 3
      for (int i = 0; i < 3; i++) {
        const double force = nodes[x] < 0 ? 0 : factor * r[3L * nodes[x] + i];
        moment[i] += sum[i];
        sum[i] += force;
        values[i * raster->component + y * raster->row + x] = (float)force;
      }
    for (int i = 0; i < 3; i++) {
      moments[i] += sum[i];
      moments[3 + i] += moment[i];
      moments[6 + i] += y * sum[i];
      moments[9 + i] += (raster->planes.first + plane) * sum[i];
    }
  }
}

void sf_fourier_load(sf_fourier *self, double factor, const double *forces, sf_raster_vector *to) {
  const sf_raster *raster = &self->raster;
  if (self->is_turned) {
    sf_vector_copy(3 * self->K->nodes.count, forces, self->turned);
    self->K->voxels.turn(self->K->context, false, self->turned);
    forces = self->turned;
  }
#pragma omp parallel for num_threads(self->K->threads)
  for (int plane = 0; plane < raster->planes.count; plane++)
    load_plane(self, plane, factor, forces, to->nodes + sf_raster_plane(raster, plane),
               sf_fourier_plane_sums(self, plane));
  if (!sf_is_cell(self)) return;
  double moments[MOMENTS];
  sf_fourier_total(self, MOMENTS, moments);
  for (int i = 0; i < 3 && anchor_place(self) >= 0; i++)
    to->nodes[anchor_place(self) + i * raster->component] -= (float)moments[i];
  for (int k = 0; k < 9; k++) {
    const int j = raster->axes[k / 3], i = k % 3;
    to->cell[3 * j + i] = factor * forces[3L * (grid_node_count(self) + j) + i] +
                          sf_fourier_lever(self, j) * (moments[3 + k] - self->anchor[j] * moments[i]);
  }
}

static inline double value_at(const sf_raster_motion *motion, ptrdiff_t place) {
  return motion->factor * (motion->single ? motion->single[place] : motion->full[place]);
}

/* Adds affine[0], and the node's index along each of the raster's axes times the next three. */
static void store_plane(const sf_fourier *self, int plane, const sf_raster_motion *motion,
                        const double affine[4][3], double *restrict result) {
  const sf_raster *raster = &self->raster;
  for (int y = 0; y <= raster->counts[1]; y++) {
    const int *nodes = self->nodes + plane * raster->component + y * raster->row;
    const ptrdiff_t first = sf_raster_plane(raster, plane) + y * raster->row;
    double start[3];
    for (int i = 0; i < 3; i++)
      start[i] = affine[0][i] + y * affine[2][i] + (raster->planes.first + plane) * affine[3][i];
    for (int x = 0; x <= raster->counts[0]; x++) {
      if (nodes[x] < 0) continue;
#pragma GCC unroll 3
      for (int i = 0; i < 3; i++)
        result[3L * nodes[x] + i] =
            value_at(motion, first + i * raster->component + x) + start[i] + x * affine[1][i];
    }
  }
}

static void find_affine(const sf_fourier *self, const sf_raster_motion *motion, double affine[4][3]) {
  for (int i = 0; i < 3 && anchor_place(self) >= 0; i++)
    affine[0][i] = -value_at(motion, anchor_place(self) + i * self->raster.component);
  sf_comm_reduce(self->K->nodes.comm, SF_SUM, affine[0], 3);
  for (int k = 0; k < 9; k++) {
    const int j = self->raster.axes[k / 3], i = k % 3;
    affine[1 + k / 3][i] = motion->factor * sf_fourier_lever(self, j) * motion->cell[3 * j + i];
    affine[0][i] -= self->anchor[j] * affine[1 + k / 3][i];
  }
}

void sf_fourier_store(const sf_fourier *self, const sf_raster_motion *motion, double *x) {
  const sf_operator *K = self->K;
  double affine[4][3] = {{0}};
  if (sf_is_cell(self)) find_affine(self, motion, affine);
  if (K->nodes.comm) sf_vector_clear(3 * K->nodes.count, x);
#pragma omp parallel for num_threads(K->threads)
  for (int plane = 0; plane < self->raster.planes.count; plane++)
    store_plane(self, plane, motion, (const double(*)[3])affine, x);
  sf_layout_sum(&K->nodes, 3, x);
  for (int k = 0; k < 9 && sf_is_cell(self); k++)
    x[3L * grid_node_count(self) + k] = motion->factor * motion->cell[k];
  if (self->is_turned)
    K->voxels.turn(K->context, true, x);
  else if (sf_is_cell(self))
    sf_clear_held(K, x);
}
