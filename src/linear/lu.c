/* UMFPACK takes a matrix by columns. It gets our rows instead, and solves with the transpose. */
#include <stdlib.h>
#include <umfpack.h>

#include "linear/preconditioner.h"

typedef struct {
  sf_arena arena;
  const sf_operator *K;
  SuiteSparse_long size, *first, *columns;
  double *values, control[UMFPACK_CONTROL], cost;
  void *symbolic, *numeric;
} lu;

static void destroy(void *data) {
  lu *self = data;
  umfpack_dl_free_numeric(&self->numeric);
  umfpack_dl_free_symbolic(&self->symbolic);
  sf_arena_free(&self->arena);
  free(self);
}

static void copy_rows(const sf_sparse *matrix, lu *self) {
  SuiteSparse_long count = 0;
  for (int row = 0; row < 3 * matrix->size; row++) {
    for (int k = matrix->first[row / 3]; k < matrix->first[row / 3 + 1]; k++)
      for (int j = 0; j < 3; j++, count++) {
        self->columns[count] = 3L * matrix->columns[k] + j;
        self->values[count] = matrix->blocks[k].m[row % 3][j];
      }
    self->first[row + 1] = count;
  }
}

static sf_status analyse(const sf_operator *K, void **data, sf_error *error) {
  const sf_sparse *matrix = K->matrix;
  lu *self = *data = calloc(1, sizeof *self);
  if (!self) SF_OUT_OF_MEMORY(error);
  self->K = K;
  self->size = 3L * matrix->size;
  SF_NEW(&self->arena, self->first, self->size + 1, error);
  SF_NEW(&self->arena, self->columns, 9L * matrix->first[matrix->size], error);
  SF_NEW(&self->arena, self->values, 9L * matrix->first[matrix->size], error);
  copy_rows(matrix, self);
  umfpack_dl_defaults(self->control);
  self->control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
  self->control[UMFPACK_ORDERING] = UMFPACK_ORDERING_CHOLMOD;
  self->control[UMFPACK_IRSTEP] = 0; /* the Krylov iteration refines */
  if (umfpack_dl_symbolic(self->size, self->size, self->first, self->columns, NULL, &self->symbolic,
                          self->control, NULL) != UMFPACK_OK)
    SF_OUT_OF_MEMORY(error);
  return SF_OK;
}

static sf_status factorise(void *data, const sf_operator *K, sf_error *error) {
  lu *self = data;
  double info[UMFPACK_INFO];
  sf_share_factorisation(K);
  copy_rows(K->matrix, self);
  umfpack_dl_free_numeric(&self->numeric);
  const SuiteSparse_long result = umfpack_dl_numeric(self->first, self->columns, self->values, self->symbolic,
                                                     &self->numeric, self->control, info);
  if (result == UMFPACK_ERROR_out_of_memory) SF_OUT_OF_MEMORY(error);
  if (result != UMFPACK_OK) return SF_FAILED;
  self->cost = 10 + info[UMFPACK_FLOPS] / (30 * (info[UMFPACK_LNZ] + info[UMFPACK_UNZ]));
  return SF_OK;
}

static sf_status apply(void *data, const double *b, double *x, sf_error *error) {
  lu *self = data;
  if (umfpack_dl_solve(UMFPACK_At, self->first, self->columns, self->values, x, b, self->numeric,
                       self->control, NULL) < 0)
    SF_OUT_OF_MEMORY(error);
  sf_clear_held(self->K, x);
  return SF_OK;
}

static double cost(const void *data) {
  return ((const lu *)data)->cost;
}

static bool suits(const sf_operator *K) {
  return !K->nodes.comm &&
         (K->method == SF_LINEAR_AUTO || K->method == SF_LINEAR_CHOLMOD || K->method == SF_LINEAR_UMFPACK);
}

const sf_preconditioner_type sf_lu = {.suits = suits,
                                      .needs_matrix = true,
                                      .is_exact = true,
                                      .create = analyse,
                                      .set_up = factorise,
                                      .apply = apply,
                                      .cost = cost,
                                      .destroy = destroy};
