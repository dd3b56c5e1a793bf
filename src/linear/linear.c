#include "linear/linear.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"

/* In the order in which they are tried. */
static const sf_preconditioner_type *const preconditioners[] = {&sf_fourier_preconditioner, &sf_cholesky,
                                                                &sf_lu, &sf_multigrid, &sf_mumps};

/* Where no factorisation can stand in, a solve that falls short but leaves less than this is still a step for
 * Newton. */
static const double useful_share = 0.7;

sf_status sf_linear_create(const sf_operator *K, sf_statistics *statistics, sf_arena *arena,
                           sf_linear_solver *solver, sf_error *error) {
  *solver = (sf_linear_solver){.K = K, .statistics = statistics};
  for (size_t p = 0; p < sizeof preconditioners / sizeof preconditioners[0]; p++)
    if (preconditioners[p] && preconditioners[p]->suits(K) &&
        (!preconditioners[p]->needs_matrix || sf_may_assemble(K)))
      solver->candidates[solver->count++].type = preconditioners[p];
  if (solver->count == 0)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "'linear: iterative' needs slipfem-mpi, which `make mpi` builds; or choose 'auto'");
  SF_NEW(arena, solver->created_held, 3 * K->nodes.count, error);
  return sf_krylov_create(K, arena, &solver->krylov, error);
}

void sf_linear_release(sf_linear_solver *solver) {
  for (sf_preconditioner *M = solver->candidates; M < solver->candidates + solver->count; M++) {
    if (M->self) M->type->destroy(M->self);
    M->self = NULL;
  }
}

void sf_linear_renew(sf_linear_solver *solver) {
  const sf_operator *K = solver->K;
  const size_t bytes = 3 * (size_t)K->nodes.count * sizeof(bool);
  const bool changed = sf_comm_max(K->nodes.comm, memcmp(solver->created_held, K->held, bytes) != 0) > 0;
  if (changed && sf_comm_agree(K->nodes.comm, __func__, SF_OK, &(sf_error){0}) == SF_OK)
    sf_linear_release(solver);
  memcpy(solver->created_held, K->held, bytes);
  memset(solver->resting, 0, sizeof solver->resting);
  solver->current = NULL;
}

static sf_status set_up(sf_linear_solver *solver, sf_preconditioner *M, sf_error *error) {
  const sf_operator *K = solver->K;
  if (M->type->needs_matrix && !K->matrix) SF_TRY(K->assemble(K->context, error));
  SF_TRY(sf_comm_agree(K->nodes.comm, __func__, SF_OK, error));
  const double start = sf_seconds();
  sf_status status = M->self ? SF_OK : M->type->create(K, &M->self, error);
  if (status == SF_OK) status = M->type->set_up(M->self, K, error);
  solver->current = status == SF_OK ? M : NULL;
  solver->is_stale = false;
  solver->spent = solver->digits = solver->recent = 0;
  solver->statistics->factorisations++;
  solver->statistics->seconds[SF_PHASE_FACTORISATION] += sf_seconds() - start;
  return status;
}

/* Quick to set up, and slow to converge: it is set up for every solve, and GMRES restarts. */
static bool is_light(const sf_preconditioner *M) {
  return !M->type->cost;
}

/* A preconditioner is kept until a digit costs more iterations than it has on average, its set-up included.
 */
static void weigh_reuse(sf_linear_solver *solver, const sf_krylov_run *run) {
  const double remembered_digits = 4;
  solver->is_stale |= is_light(solver->current);
  if (run->iterations == 0 || is_light(solver->current)) return;
  const double digits = fmax(log10(run->initial / fmax(run->residual, run->target)), 0.1);
  const double weight = solver->digits > 0 ? digits / (digits + remembered_digits) : 1;
  solver->recent += weight * (run->iterations / digits - solver->recent);
  solver->spent += run->iterations;
  solver->digits += digits;
  solver->is_stale =
      solver->recent > (solver->current->type->cost(solver->current->self) + solver->spent) / solver->digits;
}

static sf_status iterate(sf_linear_solver *solver, sf_krylov_run *run, int limit, sf_error *error) {
  const double start = sf_seconds();
  const sf_preconditioner *M = solver->current;
  run->limit = limit;
  run->gives_up = limit < SF_KRYLOV_SIZE;
  SF_TRY(M->type->solve ? M->type->solve(M->self, run, error) : sf_gmres(&solver->krylov, M, run, error));
  if (is_light(M)) SF_TRY(sf_restarted_gmres(&solver->krylov, M, run, error));
  run->from_zero = false;
  weigh_reuse(solver, run);
  solver->statistics->krylov_iterations += run->iterations;
  solver->statistics->seconds[SF_PHASE_LINEAR_SOLVE] += sf_seconds() - start;
  return run->residual <= run->target ? SF_OK : SF_FAILED;
}

/* Without a run, the first set-up that succeeds will do. */
static sf_status try_candidates(sf_linear_solver *solver, sf_krylov_run *run, sf_error *error) {
  const int count = solver->first_only ? 1 : solver->count;
  for (int p = 0; p < count; p++) {
    if (p + 1 < count && solver->resting[p] > 0) {
      solver->resting[p]--;
      continue;
    }
    if (run && p > 0) run->from_zero = true;
    sf_status status = set_up(solver, &solver->candidates[p], error);
    if (status == SF_OK && run) status = iterate(solver, run, SF_KRYLOV_SIZE, error);
    if (status != SF_FAILED) return status;
    if (run && solver->current && p + 1 == solver->count && !sf_linear_is_exact(solver) &&
        run->residual < useful_share * run->initial)
      return SF_OK;
    solver->current = NULL;
    if (solver->K->method != SF_LINEAR_CHOLMOD && !solver->first_only)
      solver->resting[p] = solver->candidates[p].type->rest;
  }
  return SF_FAILED;
}

sf_status sf_linear_solve(sf_linear_solver *solver, const double *b, double target, double passable,
                          double *x, sf_error *error) {
  const sf_layout *nodes = &solver->K->nodes;
  if (sf_layout_norm(nodes, b) == 0) {
    sf_vector_clear(3 * nodes->count, x);
    return SF_OK;
  }
  sf_krylov_run run = {.b = b, .x = x, .from_zero = true, .target = target, .passable = passable};
  sf_status status = SF_FAILED;
  if (solver->current && !solver->is_stale && solver->K->method != SF_LINEAR_UMFPACK) {
    const double patience = 4 + solver->current->type->cost(solver->current->self);
    status = iterate(solver, &run, (int)fmin(patience, SF_KRYLOV_SIZE - 1), error);
  }
  return status == SF_FAILED ? try_candidates(solver, &run, error) : status;
}

sf_status sf_linear_precondition(sf_linear_solver *solver, const double *b, double *x, sf_error *error) {
  if (!solver->current) SF_TRY(try_candidates(solver, NULL, error));
  return solver->current->type->apply(solver->current->self, b, x, error);
}
