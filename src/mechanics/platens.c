#include "mechanics/platens.h"

#include <lapacke.h>
#include <math.h>

enum { MOST_PASSES = 4, SPARE_PER_PLATEN = 6 };

/* One solve is not asked to shrink the imbalance of a shape by more than this. */
static const double most_gain = 1e-7;

sf_status sf_platens_create(sf_tangent *tangent, sf_linear_solver *linear, sf_arena *arena, sf_platens *self,
                            sf_error *error) {
  *self = (sf_platens){.tangent = tangent, .linear = linear};
  const size_t count = (size_t)tangent->constraints->most_platens, size = (size_t)tangent->constraints->size;
  if (count == 0) return SF_OK;
  SF_NEW(arena, self->shapes, count * size, error);
  SF_NEW(arena, self->images, count * size, error);
  SF_NEW(arena, self->right, size, error);
  SF_NEW(arena, self->left, size, error);
  SF_NEW(arena, self->work, size, error);
  SF_NEW(arena, self->stiffness, count * count, error);
  SF_NEW(arena, self->moves, count, error);
  SF_NEW(arena, self->spare, SPARE_PER_PLATEN * count, error);
  SF_NEW(arena, self->pivots, count, error);
  return SF_OK;
}

static double *column(const sf_platens *self, double *vectors, int platen) {
  return vectors + (ptrdiff_t)platen * self->tangent->constraints->size;
}

void sf_platens_begin(sf_platens *self) {
  const sf_constraints *constraints = self->tangent->constraints;
  for (int p = 0; p < constraints->platen_count; p++) {
    double *shape = column(self, self->shapes, p);
    sf_vector_clear(constraints->size, shape);
    for (int k = 0; k < constraints->held_count; k++)
      shape[constraints->held_list[k]] = constraints->platen_of[k] == p;
  }
}

static void multiply(const sf_platens *self, const double *x, double *y) {
  sf_vector_copy(self->tangent->constraints->size, x, self->work);
  sf_to_global(self->tangent->constraints, self->work);
  sf_tangent_multiply(self->tangent, self->work, y);
}

static void find_images(const sf_platens *self) {
  for (int p = 0; p < self->tangent->constraints->platen_count; p++)
    multiply(self, column(self, self->shapes, p), column(self, self->images, p));
}

static void project_stiffness(const sf_platens *self) {
  const int count = self->tangent->constraints->platen_count;
  for (int q = 0; q < count; q++)
    for (int p = 0; p < count; p++)
      self->stiffness[q * count + p] = sf_layout_dot(&self->tangent->K.nodes, column(self, self->shapes, p),
                                                     column(self, self->images, q));
}

/* `left` has the forces that are left with the platens still. */
static sf_status find_moves(const sf_platens *self) {
  const int count = self->tangent->constraints->platen_count;
  project_stiffness(self);
  for (int p = 0; p < count; p++)
    self->moves[p] = sf_layout_dot(&self->tangent->K.nodes, column(self, self->shapes, p), self->left);
  const int singular = LAPACKE_dgesv_work(LAPACK_COL_MAJOR, count, 1, self->stiffness, count, self->pivots,
                                          self->moves, count);
  return singular || !isfinite(sf_vector_norm(count, self->moves)) ? SF_FAILED : SF_OK;
}

/* Solves for a shape again if its move would leave the body further out of balance than `target`. */
static sf_status mend_shape(const sf_platens *self, int platen, double target, bool *mended,
                            sf_error *error) {
  const sf_constraints *constraints = self->tangent->constraints;
  double *shape = column(self, self->shapes, platen), *image = column(self, self->images, platen);
  sf_vector_copy(constraints->size, image, self->right);
  sf_drop_held(constraints, self->right);
  const double imbalance = sf_layout_norm(&self->tangent->K.nodes, self->right),
               move = fabs(self->moves[platen]);
  if (!(move * imbalance > target)) return SF_OK;
  SF_TRY(sf_linear_solve(self->linear, self->right, fmax(0.3 * target / move, most_gain * imbalance), 0,
                         self->work, error));
  sf_drop_held(constraints, self->work);
  sf_vector_add(constraints->size, -1, self->work, shape);
  multiply(self, shape, image);
  *mended = true;
  return SF_OK;
}

static sf_status solve_held(const sf_platens *self, const double *b, double target, double passable,
                            double *x, sf_error *error) {
  SF_TRY(sf_linear_solve(self->linear, b, target, passable, x, error));
  sf_tangent_stretch_springs(self->tangent, x);
  return SF_OK;
}

sf_status sf_platens_solve(sf_platens *self, const double *b, double target, double passable, double *x,
                           sf_error *error) {
  const sf_constraints *constraints = self->tangent->constraints;
  const int count = constraints->platen_count, size = constraints->size;
  if (count == 0) return solve_held(self, b, target, passable, x, error);
  sf_vector_copy(size, b, self->right);
  sf_drop_held(constraints, self->right);
  SF_TRY(solve_held(self, self->right, target / 2, passable / 2, x, error));
  multiply(self, x, self->left);
  sf_vector_combine(size, 1, b, -1, self->left, self->left);
  find_images(self);
  SF_TRY(find_moves(self));
  bool mended = true;
  for (int pass = 0; mended && pass < MOST_PASSES; pass++) {
    mended = false;
    for (int p = 0; p < count; p++)
      SF_TRY(mend_shape(self, p, fmax(target, passable) / (2 * count), &mended, error));
    if (mended) SF_TRY(find_moves(self));
  }
  for (int p = 0; p < count; p++) sf_vector_add(size, self->moves[p], column(self, self->shapes, p), x);
  return SF_OK;
}

double sf_platens_stiffness(sf_platens *self) {
  const int count = self->tangent->constraints->platen_count;
  if (count == 0) return INFINITY;
  double *norms = self->moves, *real = self->spare, *imaginary = real + count, least = INFINITY;
  find_images(self);
  project_stiffness(self);
  for (int p = 0; p < count; p++)
    norms[p] = sf_layout_norm(&self->tangent->K.nodes, column(self, self->shapes, p));
  for (int k = 0; k < count * count; k++) self->stiffness[k] /= norms[k / count] * norms[k % count];
  if (!isfinite(sf_vector_norm(count * count, self->stiffness)) ||
      LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', count, self->stiffness, count, real, imaginary, NULL, 1,
                         NULL, 1, imaginary + count, (SPARE_PER_PLATEN - 2) * count) != 0)
    return least;
  for (int p = 0; p < count; p++) least = fmin(least, real[p]);
  return least;
}
