/* The Fourier preconditioner: M⁻¹ = S R⁻¹ S, where R is the stiffness of the grid's box filled with the mean
 * of the present tangent, and the diagonal S allows for phases of other moduli. It works in single precision,
 * and each plane and row is treated alike whatever the threads.
 *
 * The unknowns of a periodic cell are u = w − w(anchor) + H (X − X(anchor)), with w periodic. R is block
 * diagonal in w and H, so the forces are taken to those, and the result is brought back. */
#include "linear/fourier/fourier.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

static bool suits(const sf_operator *K) {
  return K->voxels.grid != NULL;
}

static void destroy(void *data) {
  sf_fourier *self = data;
#pragma omp critical(sf_fftw_planner)
  {
    for (int p = 0; p < SF_MOST_PLANS; p++)
      if (self->plans[p]) fftwf_destroy_plan(self->plans[p]);
    if (self->transposition) self->K->nodes.comm->forget_transposition(self->transposition);
  }
  sf_arena_free(&self->arena);
  free(self);
}

static bool is_cell(const sf_fourier *self) {
  return self->kind == &sf_fourier_cell;
}

static int grid_node_count(const sf_fourier *self) {
  return self->K->nodes.count - (is_cell(self) ? SF_CELL_NODES : 0);
}

/* Equal blocks, as FFTW deals them out. */
static sf_share share_of(const sf_comm *comm, int total) {
  const int block = comm ? sf_comm_block(comm, total) : total,
            first = comm ? (int)fmin(total, (double)comm->rank * block) : 0;
  return (sf_share){first, (int)fmin(block, total - first)};
}

static sf_status list_nodes(sf_fourier *self, sf_error *error) {
  const size_t count = (size_t)self->planes.count * (size_t)self->sizes[1] * (size_t)self->sizes[0];
  SF_NEW(&self->arena, self->nodes, count, error);
  memset(self->nodes, -1, count * sizeof *self->nodes);
  for (int node = 0; node < grid_node_count(self); node++) {
    int index[3];
    self->K->voxels.locate(self->K->context, node, index);
    const long plane = index[self->axes[2]] - self->planes.first;
    if (plane >= 0 && plane < self->planes.count)
      self->nodes[(plane * self->sizes[1] + index[self->axes[1]] + self->offsets[1]) * self->sizes[0] +
                  index[self->axes[0]] + self->offsets[0]] = node;
  }
  return SF_OK;
}

/* A cell holds one node, against translation. */
static void find_anchor(sf_fourier *self) {
  const sf_operator *K = self->K;
  double found[4] = {0, 0, 0, 0};
  int node = 0, index[3];
  while (node < grid_node_count(self) && !K->held[3L * node]) node++;
  if (node < grid_node_count(self)) {
    K->voxels.locate(K->context, node, index);
    for (int i = 0; i < 3; i++) found[i] = index[self->axes[i]];
    found[3] = K->voxels.scale ? K->voxels.scale[node] : 1;
  }
  sf_comm_reduce(K->nodes.comm, SF_MAX, found, 4);
  for (int i = 0; i < 3; i++) self->anchor[i] = (int)found[i];
  self->anchor_scale = found[3];
}

static sf_status allocate(sf_fourier *self, sf_error *error) {
  const sf_comm *comm = self->K->nodes.comm;
  self->planes = share_of(comm, self->sizes[2]);
  self->rows = share_of(comm, self->sizes[1]);
  const size_t rows = comm ? (size_t)comm->size * (size_t)sf_comm_block(comm, self->sizes[2]) *
                                 (size_t)sf_comm_block(comm, self->sizes[1])
                           : (size_t)self->sizes[2] * (size_t)self->sizes[1];
  self->work_bytes = (self->work_bytes + 63) / 64 * 64;
  SF_NEW(&self->arena, self->field, rows * sf_row_size(self), error);
  SF_NEW(&self->arena, self->moments, self->planes.count, error);
  SF_NEW(&self->arena, self->work, self->work_bytes * (size_t)self->K->threads, error);
  return list_nodes(self, error);
}

static sf_status create(const sf_operator *K, void **data, sf_error *error) {
  const sf_grid *grid = K->voxels.grid;
  sf_comm *comm = K->nodes.comm;
  sf_fourier *self = *data = calloc(1, sizeof *self);
  if (!self) SF_OUT_OF_MEMORY(error);
  *self = (sf_fourier){.arena = {.huge_pages = true},
                       .K = K,
                       .kind = grid->is_periodic ? &sf_fourier_cell : &sf_fourier_box,
                       .axes = {grid->normal == 0, grid->normal == 2 ? 1 : 2, grid->normal}};
  for (int i = 0; i < 3; i++) self->counts[i] = grid->counts[self->axes[i]];
  self->kind->measure(self);
  if (is_cell(self)) find_anchor(self);
  SF_TRY(allocate(self, error));
  sf_status status;
#pragma omp critical(sf_fftw_planner)
  status = self->kind->create(self, error);
  SF_TRY(status);
  SF_TRY(sf_comm_agree(comm, __func__, SF_OK, error));
  if (comm)
    self->transposition =
        comm->plan_transposition(self->sizes[2], self->sizes[1], sf_row_size(self), self->field);
  return SF_OK;
}

/* The symmetric part of the mean element, in this preconditioner's axes. */
static void take_element(sf_fourier *self) {
  double element[24][24];
  int index[24];
  self->K->voxels.mean_element(self->K->context, element);
  for (int p = 0; p < 24; p++) {
    index[p] = self->axes[p % 3];
    for (int axis = 0; axis < 3; axis++) index[p] += 3 * ((p / 3 >> axis & 1) << self->axes[axis]);
  }
  for (int p = 0; p < 24; p++)
    for (int q = 0; q < 24; q++)
      self->element[p][q] = (element[index[p]][index[q]] + element[index[q]][index[p]]) / 2;
}

static sf_status set_up(void *data, const sf_operator *K, sf_error *error) {
  sf_fourier *self = data;
  (void)error;
  take_element(self);
  if (self->kind->set_up_once) self->kind->set_up_once(self);
#pragma omp parallel for num_threads(K->threads)
  for (int row = self->rows.first; row < self->rows.first + self->rows.count; row++)
    self->kind->set_up(self, row);
  return SF_OK;
}

/* `moments` gains Σ r and Σ r times the node's index along each axis, in the model's components. */
static void load_plane(const sf_fourier *self, int plane, const double *restrict r, double moments[4][3]) {
  const float *scale = self->K->voxels.scale;
  for (int y = 0; y < self->sizes[1]; y++) {
    const size_t row = (size_t)plane * (size_t)self->sizes[1] + (size_t)y;
    const int *nodes = self->nodes + row * (size_t)self->sizes[0];
    float *values = self->field + row * sf_row_size(self), *components[3];
    double sum[3] = {0, 0, 0}, moment[3] = {0, 0, 0};
    memset(values, 0, sf_row_size(self) * sizeof *values);
    for (int i = 0; i < 3; i++) components[self->axes[i]] = values + (ptrdiff_t)i * self->width;
    for (int x = self->sizes[0] - 1; x >= 0; x--) {
      const long node = nodes[x];
      const double factor = node >= 0 && scale ? scale[node] : 1;
#pragma GCC unroll 3
      for (int i = 0; i < 3; i++) {
        moment[i] += sum[i];
        if (node < 0) continue;
        sum[i] += r[3 * node + i];
        components[i][x] = (float)(factor * r[3 * node + i]);
      }
    }
    for (int i = 0; i < 3; i++) {
      moments[0][i] += sum[i];
      moments[1][i] += moment[i];
      moments[2][i] += y * sum[i];
      moments[3][i] += (self->planes.first + plane) * sum[i];
    }
  }
}

/* x = S w + affine[0] + Σ index · affine[1 + axis], in the model's components. */
static void store_plane(const sf_fourier *self, int plane, const double affine[4][3],
                        double *restrict result) {
  const float *scale = self->K->voxels.scale;
  const bool *held = self->K->held, aligned = !self->K->voxels.turn;
  for (int y = 0; y < self->sizes[1]; y++) {
    const size_t row = (size_t)plane * (size_t)self->sizes[1] + (size_t)y;
    const int *nodes = self->nodes + row * (size_t)self->sizes[0];
    const float *components[3];
    double start[3];
    for (int i = 0; i < 3; i++) {
      components[self->axes[i]] = self->field + row * sf_row_size(self) + (ptrdiff_t)i * self->width;
      start[i] = affine[0][i] + y * affine[2][i] + (self->planes.first + plane) * affine[3][i];
    }
    for (int x = 0; x < self->sizes[0]; x++) {
      const long node = nodes[x];
      if (node < 0) continue;
      const double factor = scale ? scale[node] : 1;
#pragma GCC unroll 3
      for (int i = 0; i < 3; i++)
        result[3 * node + i] =
            aligned && held[3 * node + i] ? 0 : factor * components[i][x] + start[i] + x * affine[1][i];
    }
  }
}

static void *work_of_thread(const sf_fourier *self) {
  return self->work + (size_t)omp_get_thread_num() * self->work_bytes;
}

static void solve_lines(sf_fourier *self) {
  const size_t size = sf_row_size(self);
  sf_comm *comm = self->K->nodes.comm;
  if (comm) comm->transpose(comm, self->transposition, true);
#pragma omp parallel for num_threads(self->K->threads)
  for (int row = 0; row < self->rows.count; row++)
    self->kind->solve(self, self->rows.first + row,
                      self->field + (size_t)row * size * (comm ? (size_t)self->sizes[2] : 1),
                      comm ? size : sf_plane_size(self), work_of_thread(self));
  if (comm) comm->transpose(comm, self->transposition, false);
}

static float *plane_of(const sf_fourier *self, int plane) {
  return self->field + (size_t)plane * sf_plane_size(self);
}

/* The plane of a cell's anchor among this rank's; out of their range if it is not here, and in a box. */
static int anchor_plane(const sf_fourier *self) {
  return is_cell(self) ? self->anchor[2] - self->planes.first : -1;
}

/* Of the component i in the field; NULL if another rank has it. */
static float *anchor_value(const sf_fourier *self, int i) {
  if (anchor_plane(self) < 0 || anchor_plane(self) >= self->planes.count) return NULL;
  return plane_of(self, anchor_plane(self)) + (size_t)(3 * self->anchor[1] + i) * (size_t)self->width +
         self->anchor[0];
}

/* Balances the forces at the anchor, and solves for the cell nodes' unknowns and the slopes of the affine
 * field. */
static void solve_mean(const sf_fourier *self, const double *cell_forces, double *cell_motion,
                       double affine[4][3]) {
  const sf_grid_operator *voxels = &self->K->voxels;
  double moments[4][3] = {{0}}, forces[9], lever[3];
  for (int plane = 0; plane < self->planes.count; plane++)
    sf_vector_add(12, 1, (double *)self->moments[plane], (double *)moments);
  sf_comm_reduce(self->K->nodes.comm, SF_SUM, (double *)moments, 12);
  for (int i = 0; i < 3 && anchor_value(self, i); i++)
    *anchor_value(self, i) -= (float)(self->anchor_scale * moments[0][self->axes[i]]);
  if (anchor_value(self, 0))
    self->kind->transform(self, plane_of(self, anchor_plane(self)), true, (float *)self->work);
  for (int p = 0; p < 9; p++) {
    const int j = p / 3, i = self->axes[p % 3];
    lever[j] = voxels->grid->spacing[self->axes[j]] / voxels->cell_size;
    forces[p] =
        cell_forces[3 * self->axes[j] + i] + lever[j] * (moments[1 + j][i] - self->anchor[j] * moments[0][i]);
  }
  for (int p = 0; p < 9; p++) {
    const int j = p / 3, i = self->axes[p % 3];
    cell_motion[3 * self->axes[j] + i] = sf_vector_dot(9, self->mean_compliance[p], forces);
    affine[1 + j][i] = lever[j] * cell_motion[3 * self->axes[j] + i];
    affine[0][i] -= self->anchor[j] * affine[1 + j][i];
  }
}

static void shift_to_anchor(const sf_fourier *self, double shift[3]) {
  double motion[3] = {0, 0, 0};
  if (anchor_value(self, 0))
    self->kind->transform(self, plane_of(self, anchor_plane(self)), false, (float *)self->work);
  for (int i = 0; i < 3 && anchor_value(self, i); i++)
    motion[self->axes[i]] = self->anchor_scale * *anchor_value(self, i);
  sf_comm_reduce(self->K->nodes.comm, SF_SUM, motion, 3);
  sf_vector_add(3, -1, motion, shift);
}

static sf_status apply(void *data, const double *b, double *x, sf_error *error) {
  sf_fourier *self = data;
  const sf_layout *nodes = &self->K->nodes;
  const ptrdiff_t cell = 3L * grid_node_count(self);
  double affine[4][3] = {{0}}, cell_motion[9];
  (void)error;
  if (self->K->voxels.turn) {
    sf_vector_copy(3 * nodes->count, b, x);
    self->K->voxels.turn(self->K->context, false, x);
    b = x;
  }
#pragma omp parallel for num_threads(self->K->threads)
  for (int plane = 0; plane < self->planes.count; plane++) {
    load_plane(self, plane, b, memset(self->moments[plane], 0, sizeof self->moments[plane]));
    if (plane != anchor_plane(self))
      self->kind->transform(self, plane_of(self, plane), true, work_of_thread(self));
  }
  if (is_cell(self)) solve_mean(self, b + cell, cell_motion, affine);
  solve_lines(self);
  if (is_cell(self)) shift_to_anchor(self, affine[0]);
  if (nodes->comm) sf_vector_clear(3 * nodes->count, x);
#pragma omp parallel for num_threads(self->K->threads)
  for (int plane = 0; plane < self->planes.count; plane++) {
    if (plane != anchor_plane(self))
      self->kind->transform(self, plane_of(self, plane), false, work_of_thread(self));
    store_plane(self, plane, (const double(*)[3])affine, x);
  }
  sf_layout_sum(nodes, 3, x);
  if (is_cell(self)) sf_vector_copy(9, cell_motion, x + cell);
  if (self->K->voxels.turn) self->K->voxels.turn(self->K->context, true, x);
  return SF_OK;
}

const sf_preconditioner_type sf_fourier_preconditioner = {
    .suits = suits, .rest = 3, .create = create, .set_up = set_up, .apply = apply, .destroy = destroy};
