#include "solve/linear.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory_cap.h"

/* After Cholesky has failed, this many factorisations go straight to LU. */
enum { LU_TURNS = 3 };
enum { WORTH_BLAS_THREADS = 30000 }; /* unknowns */

sf_status sf_linear_create(const sf_system *system, sf_linear_method method, sf_statistics *statistics,
                           sf_arena *arena, sf_linear_solver *solver, sf_error *error) {
  *solver = (sf_linear_solver){.method = method,
                               .system = *system,
                               .statistics = statistics,
                               .cholesky = {.type = &sf_cholesky},
                               .lu = {.type = &sf_lu}};
  SF_NEW(arena, solver->analysed_held, 3 * system->matrix->size, error);
  return sf_gmres_create(3 * system->matrix->size, arena, &solver->gmres, error);
}

static void discard(sf_factorisation *factorisation) {
  if (factorisation->self) factorisation->type->destroy(factorisation->self);
  factorisation->self = NULL;
}

void sf_linear_release(sf_linear_solver *solver) {
  discard(&solver->cholesky);
  discard(&solver->lu);
}

void sf_linear_renew(sf_linear_solver *solver) {
  const size_t bytes = (size_t)solver->gmres.size * sizeof(bool);
  if (memcmp(solver->analysed_held, solver->system.held, bytes) != 0) discard(&solver->cholesky);
  memcpy(solver->analysed_held, solver->system.held, bytes);
  solver->current = NULL;
}

static sf_status factorise(sf_linear_solver *solver, sf_factorisation *factorisation, sf_error *error) {
  const double start = sf_seconds();
  /* OpenBLAS's idle threads spin against ours, which only a large factorisation makes up for. */
  const bool shared = solver->gmres.size > WORTH_BLAS_THREADS && isinf(sf_memory_cap());
  openblas_set_num_threads(shared ? solver->system.threads : 1);
  sf_status status = factorisation->self
                         ? SF_OK
                         : factorisation->type->analyse(&solver->system, &factorisation->self, error);
  if (status == SF_OK) status = factorisation->type->factorise(factorisation->self, &solver->system, error);
  solver->current = status == SF_OK ? factorisation : NULL;
  solver->spent = solver->digits = solver->recent = 0;
  solver->statistics->factorisations++;
  solver->statistics->seconds[SF_PHASE_FACTORISATION] += sf_seconds() - start;
  return status;
}

/* A factorisation is renewed once a digit costs more than it has on average, the factorisation included. */
static void account(sf_linear_solver *solver, const sf_gmres_run *run) {
  if (run->iterations == 0) return;
  const double digits = fmax(log10(run->initial / fmax(run->residual, run->target)), 0.1);
  const double weight = solver->digits > 0 ? digits / (digits + 4) : 1;
  solver->recent += weight * (run->iterations / digits - solver->recent);
  solver->spent += run->iterations;
  solver->digits += digits;
  const double average =
      (solver->current->type->cost(solver->current->self) + solver->spent) / solver->digits;
  if (solver->recent > average) solver->current = NULL;
}

typedef struct {
  const double *b;
  double *x, target;
  bool started;
} task;

static sf_status iterate(sf_linear_solver *solver, task *job, int limit, sf_error *error) {
  const double start = sf_seconds();
  sf_gmres_run run = {.target = job->target, .limit = limit};
  SF_TRY(sf_gmres_solve(&solver->gmres, &solver->system, solver->current, job->b, job->x, !job->started, &run,
                        error));
  job->started = true;
  account(solver, &run);
  solver->statistics->krylov_iterations += run.iterations;
  solver->statistics->seconds[SF_PHASE_LINEAR_SOLVE] += sf_seconds() - start;
  return run.residual <= run.target ? SF_OK : SF_FAILED;
}

static sf_status solve_afresh(sf_linear_solver *solver, sf_factorisation *factorisation, task *job,
                              sf_error *error) {
  SF_TRY(factorise(solver, factorisation, error));
  return iterate(solver, job, SF_KRYLOV_SIZE, error);
}

static sf_status solve_free(sf_linear_solver *solver, task *job, sf_error *error) {
  sf_status status = SF_FAILED;
  if (solver->current && solver->method != SF_LINEAR_UMFPACK) {
    const double patience = 4 + solver->current->type->cost(solver->current->self);
    status = iterate(solver, job, (int)fmin(patience, SF_KRYLOV_SIZE - 1), error);
  }
  if (status != SF_FAILED) return status;
  if (solver->lu_turns > 0) {
    solver->lu_turns--;
  } else if (solver->method != SF_LINEAR_UMFPACK) {
    status = solve_afresh(solver, &solver->cholesky, job, error);
    if (status != SF_FAILED) return status;
    solver->lu_turns = solver->method == SF_LINEAR_AUTO ? LU_TURNS : 0;
  }
  job->started = false;
  return solve_afresh(solver, &solver->lu, job, error);
}

/* Each held unknown from its own row, in which the diagonal outweighs the other held ones entirely. */
static void solve_held(const sf_system *system, const double *b, double *x) {
  const sf_sparse *matrix = system->matrix;
  for (int unknown = 0; unknown < 3 * matrix->size; unknown++) {
    if (!system->held[unknown]) continue;
    const int node = unknown / 3, i = unknown % 3;
    double rest = b[unknown], diagonal = 1;
    for (int k = matrix->first[node]; k < matrix->first[node + 1]; k++) {
      const double *row = matrix->blocks[k].m[i], *v = x + 3L * matrix->columns[k];
      rest -= row[0] * v[0] + row[1] * v[1] + row[2] * v[2];
      if (matrix->columns[k] == node) diagonal = row[i];
    }
    x[unknown] += rest / diagonal;
  }
}

sf_status sf_linear_solve(sf_linear_solver *solver, const double *b, double target, double *x,
                          sf_error *error) {
  const int size = solver->gmres.size;
  double square = 0;
  for (int i = 0; i < size; i++) square += solver->system.held[i] ? 0 : b[i] * b[i];
  task job = {.b = b, .x = x, .target = target};
  if (square > 0)
    SF_TRY(solve_free(solver, &job, error));
  else
    memset(x, 0, (size_t)size * sizeof *x);
  solve_held(&solver->system, b, x);
  return SF_OK;
}
