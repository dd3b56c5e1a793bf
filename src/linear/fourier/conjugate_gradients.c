/* Flexible conjugate gradients with one kept direction (Notay, SIAM J. Sci. Comput. 22 (2000) 1444), on the
 * raster. Only the solution is summed in double precision: its round-off would be a rough field, and the
 * operator magnifies those. Each pass does all that it can to a plane while that is in the cache. */
#include <string.h>

#include "linear/fourier/fourier.h"

/* Where the last column and row of a cell repeat the first. */
static void repeat_edges(const sf_raster *raster, float *plane) {
  for (float *values = plane; values < plane + 3 * raster->component; values += raster->component) {
    for (int y = 0; y < raster->counts[1]; y++)
      values[y * raster->row + raster->counts[0]] = values[y * raster->row];
    memcpy(values + raster->counts[1] * raster->row, values, (size_t)raster->row * sizeof *values);
  }
}

/* The transpose of that, for forces. */
static void fold_edges(const sf_raster *raster, float *plane) {
  for (float *values = plane; values < plane + 3 * raster->component; values += raster->component) {
    for (ptrdiff_t x = 0; x < raster->row; x++) values[x] += values[raster->counts[1] * raster->row + x];
    for (int y = 0; y < raster->counts[1]; y++)
      values[y * raster->row] += values[y * raster->row + raster->counts[0]];
  }
}

/* The rank with the planes below this one's, or above; -1 if there is none. */
static int neighbour(const sf_fourier *self, int side) {
  const sf_comm *comm = self->K->nodes.comm;
  const int count = comm ? (self->sizes[2] - 1) / sf_comm_block(comm, self->sizes[2]) + 1 : 1,
            rank = comm ? comm->rank : 0;
  if (rank >= count) return -1;
  if (sf_is_cell(self)) return (rank + side + count) % count;
  return rank + side < count ? rank + side : -1;
}

/* q = K p, but for fold_edges; returns p · q. z is free meanwhile. */
static double multiply_raster(sf_fourier *self) {
  sf_comm *comm = self->K->nodes.comm;
  const ptrdiff_t size = sf_raster_plane(&self->raster, 1), above = size * self->raster.planes.count;
  sf_comm_shift(comm, self->p.nodes, neighbour(self, -1), self->p.nodes + above, neighbour(self, 1),
                (size_t)size);
  memset(self->q.nodes + above, 0, (size_t)size * sizeof(float));
  const double curvature = self->K->voxels.multiply(self->K->context, &self->p, &self->q);
  sf_comm_shift(comm, self->q.nodes + above, neighbour(self, 1), self->z.nodes + above, neighbour(self, -1),
                (size_t)size);
  if (neighbour(self, -1) >= 0)
    for (ptrdiff_t k = 0; k < size; k++) self->q.nodes[k] += self->z.nodes[above + k];
  return curvature;
}

/* The same for any operator, by way of its own unknowns. */
static double multiply_unknowns(sf_fourier *self, double *p) {
  const sf_operator *K = self->K;
  sf_fourier_store(self, &(sf_raster_motion){1, self->p.nodes, NULL, self->p.cell}, p);
  K->apply(K->context, p, self->product);
  sf_fourier_load(self, 1, self->product, &self->q);
  return sf_layout_dot(&K->nodes, p, self->product);
}

/* Gives the moments of r along the raster's axes, and r · r. About the centre, those are free of the uniform
 * force that round-off leaves in a cell. */
static void step_plane(sf_fourier *self, int plane, float length, double sums[10]) {
  const sf_raster *raster = &self->raster;
  const ptrdiff_t start = sf_raster_plane(raster, plane);
  if (sf_is_cell(self)) fold_edges(raster, self->q.nodes + start);
  for (int i = 0; i < 3; i++) {
    const ptrdiff_t k = start + i * raster->component;
    double own[4];
    self->passes->step(&(sf_raster_step){raster->component, self->indices, self->indices + raster->component,
                                         self->weights + k, self->p.nodes + k, self->q.nodes + k,
                                         self->r.nodes + k, self->x + k},
                       length, own);
    const double moments[3] = {own[0], own[1], (raster->planes.first + plane) * own[2]};
    for (int axis = 0; axis < 3; axis++)
      sums[3 * axis + i] = moments[axis] - (raster->counts[axis] - 1) / 2.0 * own[2];
    sums[9] += own[3];
  }
}

/* Goes so far along p, and begins to precondition the new residual. Returns the norm that this has on the
 * operator's own unknowns. */
static double step(sf_fourier *self, float length, double cell[9]) {
#pragma omp parallel for num_threads(self->K->threads)
  for (int plane = 0; plane < self->raster.planes.count; plane++) {
    step_plane(self, plane, length, sf_fourier_plane_sums(self, plane));
    sf_fourier_forward(self, plane);
  }
  double sums[10];
  sf_fourier_total(self, 10, sums);
  for (int k = 0; k < 9 && sf_is_cell(self); k++) {
    const int j = self->raster.axes[k / 3], unknown = 3 * j + k % 3;
    cell[unknown] += length * self->p.cell[unknown];
    self->r.cell[unknown] -= length * self->q.cell[unknown];
    if (!self->K->held[3 * (self->K->nodes.count - SF_CELL_NODES) + unknown])
      sums[9] += pow(self->r.cell[unknown] - sf_fourier_lever(self, j) * sums[k], 2);
  }
  return sqrt(sums[9]);
}

/* Completes z = M⁻¹ r, and gives z · r and z · q. */
static void precondition(sf_fourier *self, double products[2]) {
  const ptrdiff_t size = sf_raster_plane(&self->raster, 1);
  sf_fourier_solve_lines(self);
#pragma omp parallel for num_threads(self->K->threads)
  for (int plane = 0; plane < self->raster.planes.count; plane++) {
    sf_fourier_backward(self, plane);
    self->passes->project(size, self->z.nodes + plane * size, self->r.nodes + plane * size,
                          self->q.nodes + plane * size, sf_fourier_plane_sums(self, plane));
  }
  sf_fourier_total(self, 2, products);
  products[0] += sf_vector_dot(9, self->z.cell, self->r.cell);
  products[1] += sf_vector_dot(9, self->z.cell, self->q.cell);
}

/* p = z − kept · p, and q = 0. */
static void turn_direction(sf_fourier *self, float kept) {
  const ptrdiff_t size = sf_raster_plane(&self->raster, 1);
#pragma omp parallel for num_threads(self->K->threads)
  for (int plane = 0; plane < self->raster.planes.count; plane++) {
    float *p = self->p.nodes + plane * size;
    self->passes->turn(size, self->z.nodes + plane * size, kept, p, self->q.nodes + plane * size);
    if (sf_is_cell(self)) repeat_edges(&self->raster, p);
  }
  sf_vector_combine(9, 1, self->z.cell, -kept, self->p.cell, self->p.cell);
}

static void begin(sf_fourier *self, const sf_krylov_run *run) {
  const size_t size = (size_t)sf_raster_plane(&self->raster, self->raster.planes.count);
  memset(self->x, 0, size * sizeof *self->x);
  self->p = (sf_raster_vector){memset(self->p.nodes, 0, size * sizeof(float)), {0}};
  self->q = (sf_raster_vector){memset(self->q.nodes, 0, size * sizeof(float)), {0}};
  sf_fourier_load(self, 1 / run->initial, run->b, &self->r);
}

typedef struct {
  double halved, least; /* the residual when it last halved; and its lowest since the run became slow */
  int end;
} progress;

/* A residual that climbs far above its lowest is chasing an eigenvalue near zero or below. The iterate then
 * leads downhill along that mode, and off the saddle: as good a step as any (Steihaug, SIAM J. Numer. Anal.
 * 20 (1983) 626). */
static bool goes_on(sf_krylov_run *run, progress *so_far) {
  enum { SLOW = 20, PATIENCE = 250, MOST_ITERATIONS = 3000 }; /* the second without halving the residual */
  const double climb = 3, diverged = 100;
  if (run->passable > 0 && run->iterations >= SLOW) {
    so_far->least = fmin(so_far->least, run->residual);
    run->target = fmax(run->target, run->residual > climb * so_far->least ? run->residual : run->passable);
  }
  if (run->residual < 0.5 * so_far->halved) {
    so_far->halved = run->residual;
    so_far->end = (int)fmin(run->iterations + PATIENCE, MOST_ITERATIONS);
  }
  return run->residual > run->target && run->residual < diverged * run->initial &&
         run->iterations < so_far->end;
}

sf_status sf_fourier_solve(void *data, sf_krylov_run *run, sf_error *error) {
  sf_fourier *self = data;
  (void)error;
  double cell[9] = {0}, curvature = 0, before = 0, products[2];
  run->initial = run->residual = sf_layout_norm(&self->K->nodes, run->b);
  run->iterations = 0;
  begin(self, run);
  step(self, 0, cell);
  for (progress so_far = {INFINITY, INFINITY, 0}; goes_on(run, &so_far);) {
    precondition(self, products);
    /* After a step that gained so much, what is left is its own round-off, along the same direction. */
    const bool afresh = run->iterations++ == 0 || run->residual < 1e-4 * before;
    before = run->residual;
    turn_direction(self, afresh ? 0 : (float)(products[1] / curvature));
    curvature = self->K->voxels.multiply ? multiply_raster(self) : multiply_unknowns(self, run->x);
    const float length = (float)(products[0] / curvature);
    if (!isfinite(length)) break;
    run->residual = run->initial * step(self, length, cell);
  }
  sf_fourier_store(self, &(sf_raster_motion){run->initial, NULL, self->x, cell}, run->x);
  return SF_OK;
}
