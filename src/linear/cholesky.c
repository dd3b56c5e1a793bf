/* The Cholesky factor of the symmetric part of the matrix, over the unknowns that are not held. CHOLMOD finds
 * its structure, and its numbers too where single precision will not do. */
#include <cholmod.h>
#include <math.h>
#include <omp.h>
#include <stdint.h>
#include <stdlib.h>

#include "linear/preconditioner.h"
#include "linear/supernodal.h"

/* Shifts of the diagonal, as fractions of it. Past the largest, the factor would be of no use. */
static const double least_shift = 1e-6, largest_shift = 2e-3;

typedef struct {
  sf_arena arena;
  cholmod_common common;
  cholmod_sparse *lower;
  cholmod_factor *factor;
  sf_triangular *triangular;
  sf_supernodal *single;
  int resting; /* factorisations for which that is still passed over */
  int size, count;
  int *position; /* of each unknown in the elimination order; -1 if it is held */
  int *mirror;   /* of each block: its transposed one */
  double *ordered, shift, cost;
} cholesky;

static void destroy(void *data) {
  cholesky *self = data;
  cholmod_l_free_sparse(&self->lower, &self->common);
  cholmod_l_free_factor(&self->factor, &self->common);
  cholmod_l_finish(&self->common);
  sf_arena_free(&self->arena);
  free(self);
}

/* Writes the column of one unknown from its diagonal down, in no order but with the diagonal first. Without
 * `rows` it only counts. */
static long write_column(const cholesky *self, const sf_sparse *matrix, int unknown, SuiteSparse_long *rows,
                         double *values) {
  const int node = unknown / 3, i = unknown % 3, column = self->position[unknown];
  long count = 1;
  for (int k = matrix->first[node]; k < matrix->first[node + 1]; k++)
    for (int j = 0; j < 3; j++) {
      const int row = self->position[3 * matrix->columns[k] + j];
      if (row < column) continue;
      const long at = row == column ? 0 : count++;
      if (!rows) continue;
      rows[at] = row;
      values[at] = 0.5 * (matrix->blocks[k].m[i][j] + matrix->blocks[self->mirror[k]].m[j][i]);
    }
  if (rows) values[0] += self->shift * fabs(values[0]);
  return count;
}

static void write_columns(cholesky *self, const sf_operator *K) {
  const SuiteSparse_long *first = self->lower->p;
#pragma omp parallel for num_threads(K->threads) if (self->size > 1000)
  for (int unknown = 0; unknown < self->size; unknown++) {
    if (self->position[unknown] < 0) continue;
    const long at = first[self->position[unknown]];
    write_column(self, K->matrix, unknown, (SuiteSparse_long *)self->lower->i + at,
                 (double *)self->lower->x + at);
  }
}

static sf_status build_lower(cholesky *self, const sf_operator *K, sf_error *error) {
  const size_t count = (size_t)self->count,
               entries = (9 * (size_t)K->matrix->first[K->matrix->size] + count) / 2;
  if (!self->lower)
    self->lower =
        cholmod_l_allocate_sparse(count, count, entries, false, true, -1, CHOLMOD_REAL, &self->common);
  if (!self->lower) SF_OUT_OF_MEMORY(error);
  SuiteSparse_long *first = self->lower->p;
  for (int unknown = 0; unknown < self->size; unknown++)
    if (self->position[unknown] >= 0)
      first[self->position[unknown] + 1] = write_column(self, K->matrix, unknown, NULL, NULL);
  for (int column = 0; column < self->count; column++) first[column + 1] += first[column];
  write_columns(self, K);
  return SF_OK;
}

/* METIS seeds the C library's rand() and draws from it. A state of its own spares the host's sequence, and
 * taking turns keeps the order the same when several analyses run at once. */
static void analyse_with_own_random_state(cholesky *self) {
  int32_t state[32]; /* the size of the default one, and so the same numbers */
#pragma omp critical(sf_random_state)
  {
    char *hosts = initstate(1, (char *)state, sizeof state);
    self->factor = cholmod_l_analyze(self->lower, &self->common);
    (void)setstate(hosts);
  }
}

/* The matrix is stored in elimination order, which saves CHOLMOD two transposes at every factorisation. */
static sf_status order_unknowns(cholesky *self, const sf_operator *K, sf_error *error) {
  int *rank;
  SF_NEW(&self->arena, rank, self->count, error);
  SF_TRY(build_lower(self, K, error));
  self->common.nmethods = 2;
  self->common.method[0].ordering = CHOLMOD_AMD;
  self->common.method[1].ordering = CHOLMOD_NESDIS;
  analyse_with_own_random_state(self);
  if (!self->factor) SF_OUT_OF_MEMORY(error);
  for (int k = 0; k < self->count; k++) rank[((const SuiteSparse_long *)self->factor->Perm)[k]] = k;
  for (int unknown = 0; unknown < self->size; unknown++)
    if (self->position[unknown] >= 0) self->position[unknown] = rank[self->position[unknown]];
  cholmod_l_free_factor(&self->factor, &self->common);
  return build_lower(self, K, error);
}

static sf_status analyse(const sf_operator *K, void **data, sf_error *error) {
  const sf_sparse *matrix = K->matrix;
  cholesky *self = *data = calloc(1, sizeof *self);
  if (!self) SF_OUT_OF_MEMORY(error);
  cholmod_l_start(&self->common);
  self->common.print = 0;
  self->common.supernodal = CHOLMOD_SUPERNODAL;
  self->common.quick_return_if_not_posdef = true;
  self->size = 3 * matrix->size;
  SF_NEW(&self->arena, self->position, self->size, error);
  SF_NEW(&self->arena, self->ordered, self->size, error);
  SF_NEW(&self->arena, self->mirror, matrix->first[matrix->size], error);
  for (int unknown = 0; unknown < self->size; unknown++)
    self->position[unknown] = K->held[unknown] ? -1 : self->count++;
  for (int row = 0; row < matrix->size; row++)
    for (int k = matrix->first[row]; k < matrix->first[row + 1]; k++)
      self->mirror[k] = sf_sparse_find(matrix, matrix->columns[k], row);
  SF_TRY(order_unknowns(self, K, error));

  self->common.nmethods = 1;
  self->common.method[0].ordering = CHOLMOD_NATURAL;
  self->common.postorder = false;
  self->factor = cholmod_l_analyze(self->lower, &self->common);
  if (!self->factor) SF_OUT_OF_MEMORY(error);
  self->cost =
      (self->common.fl / 24 + 15 * self->common.lnz) / (self->common.lnz + 9.0 * matrix->first[matrix->size]);
  const sf_supernodes structure = {(int)self->factor->nsuper, self->factor->super, self->factor->pi,
                                   self->factor->px, self->factor->s};
  SF_TRY(sf_triangular_create(&structure, K->isa, K->threads, &self->arena, &self->triangular, error));
  return sf_supernodal_create(&structure, sf_triangular_parts(self->triangular), &self->arena, &self->single,
                              error);
}

/* CHOLMOD would start four threads of its own for small copying loops, which only slows it down. */
static void factorise_alone(cholesky *self) {
  const int levels = omp_get_max_active_levels();
  omp_set_max_active_levels(0);
  cholmod_l_factorize(self->lower, self->factor, &self->common);
  omp_set_max_active_levels(levels);
}

/* OpenBLAS maps a large buffer for each caller, which a cap on memory may not allow. */
static sf_factor_outcome factorise_in_single(cholesky *self) {
  enum { REST = 8 };
  if (self->resting > 0) {
    self->resting--;
    return SF_NEEDS_DOUBLE;
  }
  const sf_lower_matrix lower = {self->lower->p, self->lower->i, self->lower->x};
  const bool threaded = sf_triangular_is_threaded(self->triangular) && openblas_get_num_threads() == 1 &&
                        isinf(sf_memory_cap());
  const sf_factor_outcome outcome = sf_supernodal_factorise(self->single, &lower, threaded);
  if (outcome == SF_NEEDS_DOUBLE) self->resting = REST;
  if (outcome == SF_FACTORISED)
    sf_triangular_load(self->triangular,
                       &(sf_factor_values){sqrt(lower.values[0]), sf_supernodal_values(self->single), NULL});
  return outcome;
}

/* SF_FAILED if the matrix is not positive definite. */
static sf_status factorise_as_shifted(cholesky *self, sf_error *error) {
  const sf_factor_outcome outcome = factorise_in_single(self);
  if (outcome != SF_NEEDS_DOUBLE) return outcome == SF_FACTORISED ? SF_OK : SF_FAILED;
  factorise_alone(self);
  if (self->common.status < CHOLMOD_OK) SF_OUT_OF_MEMORY(error);
  if (self->factor->minor < self->factor->n) return SF_FAILED;
  sf_triangular_load(self->triangular, &(sf_factor_values){1, NULL, self->factor->x});
  return SF_OK;
}

static sf_status factorise(void *data, const sf_operator *K, sf_error *error) {
  cholesky *self = data;
  sf_share_factorisation(K);
  /* A shift that was needed last time is likely to be again, so it is only eased. */
  self->shift = self->shift > least_shift ? 0.7 * self->shift : 0;
  for (;;) {
    write_columns(self, K);
    const sf_status status = factorise_as_shifted(self, error);
    if (status != SF_FAILED || self->shift >= largest_shift) return status;
    self->shift = fmin(fmax(4 * self->shift, 4 * least_shift), largest_shift);
  }
}

static sf_status apply(void *data, const double *b, double *x, sf_error *error) {
  cholesky *self = data;
  (void)error;
  for (int i = 0; i < self->size; i++)
    if (self->position[i] >= 0) self->ordered[self->position[i]] = b[i];
  sf_triangular_solve(self->triangular, self->ordered);
  for (int i = 0; i < self->size; i++) x[i] = self->position[i] >= 0 ? self->ordered[self->position[i]] : 0;
  return SF_OK;
}

static double cost(const void *data) {
  return ((const cholesky *)data)->cost;
}

static bool suits(const sf_operator *K) {
  return !K->nodes.comm && (K->method == SF_LINEAR_AUTO || K->method == SF_LINEAR_CHOLMOD);
}

const sf_preconditioner_type sf_cholesky = {.suits = suits,
                                            .needs_matrix = true,
                                            .rest = 3,
                                            .create = analyse,
                                            .set_up = factorise,
                                            .apply = apply,
                                            .cost = cost,
                                            .destroy = destroy};
