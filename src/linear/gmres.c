#include "linear/gmres.h"

#include <math.h>
#include <string.h>

/* The least-squares problem, kept triangular by Givens rotations. */
typedef struct {
  double columns[SF_KRYLOV_SIZE][SF_KRYLOV_SIZE + 1];
  double cosine[SF_KRYLOV_SIZE], sine[SF_KRYLOV_SIZE], right[SF_KRYLOV_SIZE + 1];
} hessenberg;

sf_status sf_gmres_create(int size, sf_arena *arena, sf_gmres *gmres, sf_error *error) {
  gmres->size = size;
  SF_NEW(arena, gmres->basis, (SF_KRYLOV_SIZE + 1L) * size, error);
  SF_NEW(arena, gmres->directions, (SF_KRYLOV_SIZE + 1L) * size, error);
  return SF_OK;
}

static double *vector(const sf_gmres *gmres, double *vectors, int k) {
  return vectors + (ptrdiff_t)k * gmres->size;
}

static double normalise(int size, double *x) {
  const double norm = sf_vector_norm(size, x), scale = norm > 0 ? 1 / norm : 0;
#pragma omp simd
  for (int i = 0; i < size; i++) x[i] *= scale;
  return norm;
}

/* Adds basis vector k + 1, and fills column k. */
static void extend_basis(const sf_gmres *gmres, const sf_system *system, int k, double column[]) {
  double *next = vector(gmres, gmres->basis, k + 1);
  sf_sparse_multiply(system->matrix, vector(gmres, gmres->directions, k), next, system->threads);
  for (int i = 0; i < gmres->size; i++) next[i] = system->held[i] ? 0 : next[i];
  for (int j = 0; j <= k; j++) {
    column[j] = sf_vector_dot(gmres->size, next, vector(gmres, gmres->basis, j));
    sf_vector_add(gmres->size, -column[j], vector(gmres, gmres->basis, j), next);
  }
  column[k + 1] = normalise(gmres->size, next);
}

/* False if the column adds nothing, or is not finite. */
static bool rotate(hessenberg *H, int k) {
  double *column = H->columns[k];
  for (int j = 0; j < k; j++) {
    const double upper = H->cosine[j] * column[j] + H->sine[j] * column[j + 1];
    column[j + 1] = H->cosine[j] * column[j + 1] - H->sine[j] * column[j];
    column[j] = upper;
  }
  const double length = hypot(column[k], column[k + 1]);
  if (!(length > 0 && isfinite(length))) return false;
  H->cosine[k] = column[k] / length;
  H->sine[k] = column[k + 1] / length;
  column[k] = length;
  H->right[k + 1] = -H->sine[k] * H->right[k];
  H->right[k] *= H->cosine[k];
  return true;
}

static void add_solution(const sf_gmres *gmres, hessenberg *H, int count, double *x) {
  for (int k = count - 1; k >= 0; k--) {
    const double weight = H->right[k] / H->columns[k][k];
    for (int j = 0; j < k; j++) H->right[j] -= weight * H->columns[k][j];
    sf_vector_add(gmres->size, weight, vector(gmres, gmres->directions, k), x);
  }
}

/* After a third of the limit, less than a sixth of the digits will not do even with GMRES speeding up. */
static bool is_hopeless(const sf_gmres_run *run) {
  return run->limit < SF_KRYLOV_SIZE && 3 * run->iterations >= run->limit &&
         6 * log(run->initial / run->residual) < log(run->initial / run->target);
}

sf_status sf_gmres_solve(const sf_gmres *gmres, const sf_system *system,
                         const sf_factorisation *preconditioner, const double *b, double *x, bool from_zero,
                         sf_gmres_run *run, sf_error *error) {
  double *residual = gmres->basis;
  if (from_zero)
    memset(x, 0, (size_t)gmres->size * sizeof *x);
  else
    sf_sparse_multiply(system->matrix, x, residual, system->threads);
  for (int i = 0; i < gmres->size; i++)
    residual[i] = system->held[i] ? 0 : b[i] - (from_zero ? 0 : residual[i]);

  hessenberg H;
  H.right[0] = run->initial = run->residual = normalise(gmres->size, residual);
  for (run->iterations = 0; run->iterations < run->limit && run->residual > run->target && !is_hopeless(run);
       run->iterations++) {
    const int k = run->iterations;
    SF_TRY(preconditioner->type->apply(preconditioner->self, vector(gmres, gmres->basis, k),
                                       vector(gmres, gmres->directions, k), error));
    extend_basis(gmres, system, k, H.columns[k]);
    if (!rotate(&H, k)) break;
    run->residual = fabs(H.right[k + 1]);
  }
  add_solution(gmres, &H, run->iterations, x);
  return SF_OK;
}
