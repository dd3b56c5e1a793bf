/* The Fourier preconditioner: M⁻¹ = S R⁻¹ S, where R is the stiffness of the grid's box filled with the mean
 * of the present tangent, and the diagonal S allows for phases of other moduli. It works in single precision,
 * and each plane and row is treated alike whatever the threads. */
#include "linear/fourier/fourier.h"

#include <stdlib.h>
#include <string.h>

#include "base/per_isa.h"

SF_DECLARE_PER_ISA(sf_raster_passes, sf_raster_passes);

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

static sf_status allocate(sf_fourier *self, sf_error *error) {
  const sf_comm *comm = self->K->nodes.comm;
  self->rows = sf_comm_share(comm, self->sizes[1]);
  const size_t rows = comm ? (size_t)comm->size * (size_t)sf_comm_block(comm, self->sizes[2]) *
                                 (size_t)sf_comm_block(comm, self->sizes[1])
                           : (size_t)self->sizes[2] * (size_t)self->sizes[1];
  self->work_bytes = (self->work_bytes + 63) / 64 * 64;
  SF_NEW(&self->arena, self->field, rows * sf_row_size(self), error);
  SF_NEW(&self->arena, self->sums, self->raster.planes.count, error);
  SF_NEW(&self->arena, self->work, self->work_bytes * (size_t)self->K->threads, error);
  const ptrdiff_t size = sf_raster_plane(&self->raster, self->raster.planes.count + 1);
  float **vectors[] = {&self->weights, &self->r.nodes, &self->z.nodes, &self->p.nodes, &self->q.nodes};
  for (size_t k = 0; k < sizeof vectors / sizeof vectors[0]; k++)
    SF_NEW(&self->arena, *vectors[k], size, error);
  SF_NEW(&self->arena, self->x, size, error);
  SF_NEW(&self->arena, self->turned, 3L * self->K->nodes.count, error);
  SF_NEW(&self->arena, self->product, 3L * self->K->nodes.count, error);
  return SF_OK;
}

static sf_status create(const sf_operator *K, void **data, sf_error *error) {
  const sf_grid *grid = K->voxels.grid;
  sf_comm *comm = K->nodes.comm;
  sf_fourier *self = *data = calloc(1, sizeof *self);
  if (!self) SF_OUT_OF_MEMORY(error);
  *self = (sf_fourier){.arena = {.huge_pages = true},
                       .K = K,
                       .passes = SF_FOR_ISA(sf_raster_passes, K->isa),
                       .kind = grid->is_periodic ? &sf_fourier_cell : &sf_fourier_box,
                       .raster = sf_raster_of(grid, comm)};
  self->kind->measure(self);
  SF_TRY(sf_fourier_list_nodes(self, error));
  SF_TRY(allocate(self, error));
  sf_fourier_weigh_nodes(self);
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
    index[p] = self->raster.axes[p % 3];
    for (int axis = 0; axis < 3; axis++) index[p] += 3 * ((p / 3 >> axis & 1) << self->raster.axes[axis]);
  }
  for (int p = 0; p < 24; p++)
    for (int q = 0; q < 24; q++)
      self->element[p][q] = (element[index[p]][index[q]] + element[index[q]][index[p]]) / 2;
}

static sf_status set_up(void *data, const sf_operator *K, sf_error *error) {
  sf_fourier *self = data;
  (void)error;
  if (self->is_turned != (K->voxels.turn != NULL)) sf_fourier_weigh_nodes(self);
  take_element(self);
  if (self->kind->set_up_once) self->kind->set_up_once(self);
#pragma omp parallel for num_threads(K->threads)
  for (int row = self->rows.first; row < self->rows.first + self->rows.count; row++)
    self->kind->set_up(self, row);
  return SF_OK;
}

static sf_status apply(void *data, const double *b, double *x, sf_error *error) {
  sf_fourier *self = data;
  (void)error;
  sf_fourier_load(self, 1, b, &self->r);
#pragma omp parallel for num_threads(self->K->threads)
  for (int plane = 0; plane < self->raster.planes.count; plane++) sf_fourier_forward(self, plane);
  sf_fourier_solve_lines(self);
#pragma omp parallel for num_threads(self->K->threads)
  for (int plane = 0; plane < self->raster.planes.count; plane++) sf_fourier_backward(self, plane);
  sf_fourier_store(self, &(sf_raster_motion){1, self->z.nodes, NULL, self->z.cell}, x);
  return SF_OK;
}

const sf_preconditioner_type sf_fourier_preconditioner = {.suits = suits,
                                                          .rest = 3,
                                                          .create = create,
                                                          .set_up = set_up,
                                                          .apply = apply,
                                                          .solve = sf_fourier_solve,
                                                          .destroy = destroy};
