/* GMRES on an old factorisation, for as long as that pays. */
#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory_cap.h"
#include "base/openblas.h"
#include "linear/gmres.h"
#include "linear/linear.h"
#include "linear/upkeep.h"

/* After Cholesky has failed, this many factorisations go straight to LU. */
enum { LU_TURNS = 3 };
enum { WORTH_BLAS_THREADS = 30000 }; /* unknowns */

typedef struct {
  sf_linear_method method;
  sf_system system;
  sf_statistics *statistics;
  sf_gmres gmres;
  bool *analysed_held; /* the held unknowns that the factorisations were analysed for */
  sf_factorisation cholesky, lu;
  const sf_factorisation *current; /* NULL when the next solve must factorise */
  const sf_factorisation *latest;  /* NULL, or one that is whole, however worn */
  int lu_turns;                    /* factorisations for which LU still stands in for Cholesky */
  sf_upkeep upkeep;
} direct;

static sf_status create(sf_linear_solver *linear, sf_arena *arena, sf_error *error) {
  const int size = 3 * linear->system.matrix->size;
  direct *solver;
  SF_NEW(arena, solver, 1, error);
  *solver = (direct){.method = linear->method,
                     .system = linear->system,
                     .statistics = linear->statistics,
                     .cholesky = {.type = &sf_cholesky},
                     .lu = {.type = &sf_lu}};
  linear->self = solver;
  SF_NEW(arena, solver->analysed_held, size, error);
  return sf_gmres_create(size, arena, &solver->gmres, error);
}

static void discard(sf_factorisation *factorisation) {
  if (factorisation->self) factorisation->type->destroy(factorisation->self);
  factorisation->self = NULL;
}

static void release(sf_linear_solver *linear) {
  direct *solver = linear->self;
  discard(&solver->cholesky);
  discard(&solver->lu);
}

static void renew(sf_linear_solver *linear) {
  direct *solver = linear->self;
  const size_t bytes = (size_t)solver->gmres.size * sizeof(bool);
  if (memcmp(solver->analysed_held, solver->system.held, bytes) != 0) discard(&solver->cholesky);
  memcpy(solver->analysed_held, solver->system.held, bytes);
  solver->current = solver->latest = NULL;
}

static sf_status factorise(direct *solver, sf_factorisation *factorisation, sf_error *error) {
  const double start = sf_seconds();
  /* OpenBLAS's idle threads spin against ours, which only a large factorisation makes up for. */
  const bool shared = solver->gmres.size > WORTH_BLAS_THREADS && isinf(sf_memory_cap());
  openblas_set_num_threads(shared ? solver->system.threads : 1);
  sf_status status = factorisation->self
                         ? SF_OK
                         : factorisation->type->analyse(&solver->system, &factorisation->self, error);
  if (status == SF_OK) status = factorisation->type->factorise(factorisation->self, &solver->system, error);
  solver->current = solver->latest = status == SF_OK ? factorisation : NULL;
  solver->upkeep = (sf_upkeep){0};
  solver->statistics->factorisations++;
  solver->statistics->seconds[SF_PHASE_FACTORISATION] += sf_seconds() - start;
  return status;
}

typedef struct {
  const double *b;
  double *x, target;
  bool started;
} task;

static sf_status iterate(direct *solver, task *job, int limit, sf_error *error) {
  const double start = sf_seconds();
  sf_gmres_run run = {.target = job->target, .limit = limit};
  SF_TRY(sf_gmres_solve(&solver->gmres, &solver->system, solver->current, job->b, job->x, !job->started, &run,
                        error));
  job->started = true;
  if (sf_is_worn(&solver->upkeep, solver->current->type->cost(solver->current->self), run.iterations,
                 run.initial / fmax(run.residual, run.target)))
    solver->current = NULL;
  solver->statistics->krylov_iterations += run.iterations;
  solver->statistics->seconds[SF_PHASE_LINEAR_SOLVE] += sf_seconds() - start;
  return run.residual <= run.target ? SF_OK : SF_FAILED;
}

static sf_status solve_afresh(direct *solver, sf_factorisation *factorisation, task *job, sf_error *error) {
  SF_TRY(factorise(solver, factorisation, error));
  return iterate(solver, job, SF_KRYLOV_SIZE, error);
}

static sf_status solve(sf_linear_solver *linear, const double *b, double target, double *x, sf_error *error) {
  direct *solver = linear->self;
  task *job = &(task){.b = b, .x = x, .target = target};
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

static sf_status precondition(sf_linear_solver *linear, const double *b, double *x, sf_error *error) {
  direct *solver = linear->self;
  sf_status status = solver->latest ? SF_OK : SF_FAILED;
  if (status == SF_FAILED && solver->method != SF_LINEAR_UMFPACK)
    status = factorise(solver, &solver->cholesky, error);
  if (status == SF_FAILED) status = factorise(solver, &solver->lu, error);
  return status == SF_OK ? solver->latest->type->apply(solver->latest->self, b, x, error) : status;
}

const sf_linear_type sf_direct_linear = {create, renew, solve, precondition, release};
