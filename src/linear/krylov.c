#include "linear/krylov.h"

#include <math.h>

/* The least-squares problem, kept triangular by Givens rotations. */
typedef struct {
  double columns[SF_KRYLOV_SIZE][SF_KRYLOV_SIZE + 1];
  double cosine[SF_KRYLOV_SIZE], sine[SF_KRYLOV_SIZE], right[SF_KRYLOV_SIZE + 1];
} hessenberg;

sf_status sf_krylov_create(const sf_operator *K, sf_arena *arena, sf_krylov *krylov, sf_error *error) {
  const int size = 3 * K->nodes.count;
  *krylov = (sf_krylov){.K = K, .size = size};
  SF_NEW(arena, krylov->basis, (SF_KRYLOV_SIZE + 1L) * size, error);
  SF_NEW(arena, krylov->directions, (SF_KRYLOV_SIZE + 1L) * size, error);
  return SF_OK;
}

static double *vector(const sf_krylov *krylov, double *vectors, int k) {
  return vectors + (ptrdiff_t)k * krylov->size;
}

static double normalise(const sf_krylov *krylov, double *x) {
  const int size = krylov->size;
  const double norm = sf_layout_norm(&krylov->K->nodes, x), scale = norm > 0 ? 1 / norm : 0;
  sf_vector_combine(size, scale, x, 0, x, x);
  return norm;
}

/* Adds basis vector k + 1, and fills column k. */
static void extend_basis(const sf_krylov *krylov, int k, double column[]) {
  double *next = vector(krylov, krylov->basis, k + 1);
  krylov->K->apply(krylov->K->context, vector(krylov, krylov->directions, k), next);
  for (int j = 0; j <= k; j++) {
    column[j] = sf_layout_dot(&krylov->K->nodes, next, vector(krylov, krylov->basis, j));
    sf_vector_add(krylov->size, -column[j], vector(krylov, krylov->basis, j), next);
  }
  column[k + 1] = normalise(krylov, next);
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

static void add_solution(const sf_krylov *krylov, hessenberg *H, int count, double *x) {
  for (int k = count - 1; k >= 0; k--) {
    const double weight = H->right[k] / H->columns[k][k];
    for (int j = 0; j < k; j++) H->right[j] -= weight * H->columns[k][j];
    sf_vector_add(krylov->size, weight, vector(krylov, krylov->directions, k), x);
  }
}

/* After a third of the limit, less than a sixth of the digits will not do even with GMRES speeding up. */
static bool is_hopeless(const sf_krylov_run *run) {
  return run->gives_up && 3 * run->iterations >= run->limit &&
         6 * log(run->initial / run->residual) < log(run->initial / run->target);
}

static void begin(const sf_krylov *krylov, const sf_krylov_run *run, double *residual) {
  if (run->from_zero) {
    sf_vector_clear(krylov->size, run->x);
    sf_vector_copy(krylov->size, run->b, residual);
    return;
  }
  krylov->K->apply(krylov->K->context, run->x, residual);
  sf_vector_combine(krylov->size, 1, run->b, -1, residual, residual);
}

sf_status sf_gmres(const sf_krylov *krylov, const sf_preconditioner *M, sf_krylov_run *run, sf_error *error) {
  double *residual = krylov->basis;
  begin(krylov, run, residual);
  hessenberg H;
  H.right[0] = run->initial = run->residual = normalise(krylov, residual);
  for (run->iterations = 0; run->iterations < run->limit && run->residual > run->target && !is_hopeless(run);
       run->iterations++) {
    const int k = run->iterations;
    SF_TRY(M->type->apply(M->self, vector(krylov, krylov->basis, k), vector(krylov, krylov->directions, k),
                          error));
    extend_basis(krylov, k, H.columns[k]);
    if (!rotate(&H, k)) break;
    run->residual = fabs(H.right[k + 1]);
  }
  add_solution(krylov, &H, run->iterations, run->x);
  return SF_OK;
}

/* Until a cycle gains less than a tenth. In a large model the cycles are short, or their vectors would take a
 * third more memory than all the rest. */
sf_status sf_restarted_gmres(const sf_krylov *krylov, const sf_preconditioner *M, sf_krylov_run *run,
                             sf_error *error) {
  enum { CYCLE = 20, SHORT_CYCLE = 6, LARGE = 200000, MOST_CYCLES = 50 };
  sf_krylov_run cycle = {.b = run->b,
                         .x = run->x,
                         .from_zero = run->residual >= run->initial,
                         .target = run->target,
                         .limit = krylov->K->nodes.total < LARGE ? CYCLE : SHORT_CYCLE};
  for (int k = 0; k < MOST_CYCLES && run->residual > run->target; k++, cycle.from_zero = false) {
    SF_TRY(sf_gmres(krylov, M, &cycle, error));
    run->iterations += cycle.iterations;
    run->residual = cycle.residual;
    if (!(cycle.residual < 0.9 * cycle.initial)) break;
  }
  return SF_OK;
}
