/* Runs a case in the library, and keeps what the solver's tests look at. */
#ifndef SF_TESTS_SOLVE_OUTCOME_H
#define SF_TESTS_SOLVE_OUTCOME_H

#include "slipfem/analysis.h"
#include "tests/support/cases.h"

enum { SF_KEPT_INCREMENTS = 400, SF_KEPT_ITERATIONS = 64 };

typedef struct {
  sf_statistics statistics;
  int size;
  double *displacement; /* at the end */
  double times[SF_KEPT_INCREMENTS];
  sf_average averages[SF_KEPT_INCREMENTS], last;
  int iterations[SF_KEPT_INCREMENTS]; /* of each increment's last attempt */
  double residuals[SF_KEPT_INCREMENTS][SF_KEPT_ITERATIONS];
} sf_outcome;

/* Fails the test unless the analysis completes. */
const sf_outcome *sf_test_solve(const char *text, const char *const overrides[], int threads);

#endif
