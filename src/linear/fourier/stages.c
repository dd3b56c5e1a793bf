/* z = M⁻¹ r, in three stages: into the field and its planes' transforms, along its lines, and back. */
#include <omp.h>

#include "linear/fourier/fourier.h"

static void *work_of_thread(const sf_fourier *self) {
  return self->work + (size_t)omp_get_thread_num() * self->work_bytes;
}

void sf_fourier_solve_lines(sf_fourier *self) {
  const size_t size = sf_row_size(self);
  sf_comm *comm = self->K->nodes.comm;
  if (comm) comm->transpose(comm, self->transposition, true);
#pragma omp parallel for num_threads(self->K->threads)
  for (int row = 0; row < self->rows.count; row++)
    self->kind->solve(self, self->rows.first + row,
                      self->field + (size_t)row * size * (comm ? (size_t)self->sizes[2] : 1),
                      comm ? size : sf_plane_size(self), work_of_thread(self));
  if (comm) comm->transpose(comm, self->transposition, false);
  for (int k = 0; k < 9; k++) self->z.cell[k] = sf_vector_dot(9, self->mean_compliance[k], self->r.cell);
}

static float *plane_of(const sf_fourier *self, int plane) {
  return self->field + (size_t)plane * sf_plane_size(self);
}

/* Between the raster and the field, with the weights. */
static void pass_plane(const sf_fourier *self, int plane, bool forward) {
  const sf_raster *raster = &self->raster;
  const int columns = raster->counts[0] + !sf_is_cell(self), rows = raster->counts[1] + !sf_is_cell(self);
  for (int y = 0; y < rows; y++)
    for (int i = 0; i < 3; i++) {
      const ptrdiff_t place =
          sf_raster_plane(raster, plane) + raster->axes[i] * raster->component + y * raster->row;
      float *field =
          plane_of(self, plane) + (3L * (y + self->offsets[1]) + i) * self->width + self->offsets[0];
      self->passes->weigh(columns, self->weights + place, forward ? self->r.nodes + place : field,
                          forward ? field : self->z.nodes + place);
    }
}

void sf_fourier_forward(const sf_fourier *self, int plane) {
  if (!sf_is_cell(self)) memset(plane_of(self, plane), 0, sf_plane_size(self) * sizeof *self->field);
  pass_plane(self, plane, true);
  self->kind->transform(self, plane_of(self, plane), true, work_of_thread(self));
}

void sf_fourier_backward(const sf_fourier *self, int plane) {
  self->kind->transform(self, plane_of(self, plane), false, work_of_thread(self));
  pass_plane(self, plane, false);
}
