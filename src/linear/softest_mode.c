/* The generalised Davidson method (Morgan and Scott, SIAM J. Sci. Stat. Comput. 7 (1986) 817). With the
 * leftmost eigenpair (θ, y) of VᵀKV and φ = V y, the basis V grows by M⁻¹ (Kφ − θφ), where M is the linear
 * solver's own preconditioner. It starts from M⁻¹ times random forces, which favours the soft modes and
 * shares no symmetry with the body. */
#include "linear/softest_mode.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/random.h"

/* A grid has no room for a long basis, and starts again from φ. */
enum { LARGEST_BASIS = 30, LARGEST_GRID_BASIS = 4 };

/* A search that runs out of room still counts if it has come this close. */
static const double rough_tolerance = 0.1;

typedef struct {
  const sf_operator *K;
  sf_softest_mode *mode;
  double *basis, *images; /* V and K V, in the Krylov method's room */
  int size, count;
  double projected[LARGEST_BASIS][LARGEST_BASIS]; /* VᵀKV, by columns */
} search;

sf_status sf_softest_mode_create(int size, sf_arena *arena, sf_softest_mode *mode, sf_error *error) {
  SF_NEW(arena, mode->shape, size, error);
  SF_NEW(arena, mode->residual, size, error);
  return SF_OK;
}

static double *column(const search *self, double *vectors, int k) {
  return vectors + (ptrdiff_t)k * self->size;
}

/* By the nodes' numbers in the whole model, so that ranks agree on those that they share. */
static void draw_forces(const search *self, int seed, double *forces) {
  for (int i = 0; i < self->size; i++) {
    uint64_t state =
        ((uint64_t)seed << 32) + 3 * (uint64_t)sf_layout_id(&self->K->nodes, i / 3) + (uint64_t)(i % 3);
    forces[i] = sf_uniform(&state) - 0.5;
  }
  sf_clear_held(self->K, forces);
}

/* Takes in the vector that follows the basis. False if that holds nothing new. */
static bool extend(search *self) {
  const int k = self->count;
  double *next = column(self, self->basis, k), *image = column(self, self->images, k);
  const double before = sf_layout_norm(&self->K->nodes, next);
  for (int j = 0; j < 2 * k; j++) { /* Gram-Schmidt, twice */
    const double *earlier = column(self, self->basis, j % k);
    sf_vector_add(self->size, -sf_layout_dot(&self->K->nodes, next, earlier), earlier, next);
  }
  const double length = sf_layout_norm(&self->K->nodes, next);
  if (!(length > 1e-12 * before)) return false;
  sf_vector_combine(self->size, 1 / length, next, 0, next, next);
  self->K->apply(self->K->context, next, image);
  for (int j = 0; j <= k; j++) {
    self->projected[k][j] = sf_layout_dot(&self->K->nodes, column(self, self->basis, j), image);
    self->projected[j][k] = sf_layout_dot(&self->K->nodes, next, column(self, self->images, j));
  }
  self->count++;
  return true;
}

/* Sets the stiffness, shape and residual. Of a complex pair, LAPACK gives the real part first. */
static bool find_leftmost(const search *self) {
  enum { N = LARGEST_BASIS };
  double matrix[N][N], real[N], imaginary[N], vectors[N][N], work[8 * N];
  memcpy(matrix, self->projected, sizeof matrix);
  for (int j = 0; j < self->count; j++)
    if (!isfinite(sf_vector_norm(self->count, matrix[j]))) return false;
  if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'V', self->count, matrix[0], N, real, imaginary, NULL, 1,
                         vectors[0], N, work, 8 * N) != 0)
    return false;
  int leftmost = 0;
  for (int j = 1; j < self->count; j++)
    if (real[j] < real[leftmost]) leftmost = j;
  sf_softest_mode *mode = self->mode;
  const double *y = vectors[leftmost], length = sf_vector_norm(self->count, y);
  mode->stiffness = real[leftmost];
  sf_vector_clear(self->size, mode->shape);
  sf_vector_clear(self->size, mode->residual);
  for (int j = 0; j < self->count; j++) {
    sf_vector_add(self->size, y[j] / length, column(self, self->basis, j), mode->shape);
    sf_vector_add(self->size, y[j] / length, column(self, self->images, j), mode->residual);
  }
  sf_vector_add(self->size, -mode->stiffness, mode->shape, mode->residual);
  return true;
}

static void restart(search *self) {
  const sf_softest_mode *mode = self->mode;
  sf_vector_copy(self->size, mode->shape, self->basis);
  sf_vector_combine(self->size, mode->stiffness, mode->shape, 1, mode->residual, self->images);
  self->projected[0][0] = sf_layout_dot(&self->K->nodes, self->basis, self->images);
  self->count = 1;
}

sf_status sf_find_softest_mode(sf_linear_solver *solver, double tolerance, int seed, sf_softest_mode *mode,
                               sf_error *error) {
  search self = {.K = solver->K,
                 .mode = mode,
                 .basis = solver->krylov.basis,
                 .images = solver->krylov.directions,
                 .size = 3 * solver->K->nodes.count};
  double miss = INFINITY; /* rᵀM⁻¹r / θ */
  double softest_of_M = 0;
  draw_forces(&self, seed, mode->residual);
  for (int steps = 0; sf_layout_norm(&self.K->nodes, mode->residual) > 0; steps++) {
    if (self.K->voxels.grid && self.count == LARGEST_GRID_BASIS) restart(&self);
    double *next = column(&self, self.basis, self.count);
    const sf_status status = sf_linear_precondition(solver, mode->residual, next, error);
    if (status == SF_FAILED) {
      mode->stiffness = NAN;
      return SF_OK;
    }
    SF_TRY(status);
    const double work = fabs(sf_layout_dot(&self.K->nodes, mode->residual, next));
    if (self.count == 0)
      softest_of_M = work / sf_layout_dot(&self.K->nodes, next, next);
    else
      miss = work / fabs(mode->stiffness);
    /* Near a buckling load an older M is far stiffer than K, and would hide a second mode below this one. */
    const double caution = mode->stiffness > 0 ? fmax(1, softest_of_M / mode->stiffness) : 1;
    if ((caution * miss < tolerance && steps > 2) || steps == LARGEST_BASIS) break;
    if (!extend(&self)) {
      /* An exact M⁻¹ can lead back into the basis, but the residual is orthogonal to that. */
      sf_vector_copy(self.size, mode->residual, next);
      if (miss < tolerance || !extend(&self)) break;
    }
    miss = find_leftmost(&self) ? 0 : INFINITY;
    if (miss > 0) break;
  }
  if (!(miss < rough_tolerance)) mode->stiffness = NAN;
  return SF_OK;
}
