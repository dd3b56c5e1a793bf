/* The linear solver of a communicator: a Krylov method of PETSc's on the true tangent, with a preconditioner
 * that is kept for as long as that pays. */
#include "linear/linear.h"

#include "base/clock.h"
#include "linear/upkeep.h"
#include "mpi/matrix.h"
#include "mpi/methods.h"
#include "mpi/world.h"

/* In unknowns. Above the first, multigrid is faster. Above the second, MUMPS would take too much memory to
 * stand in when multigrid fails. */
enum { LARGEST_FOR_MUMPS = 20000, LARGEST_FALL_BACK = 200000 };

typedef struct {
  KSP ksp;
  bool is_current; /* its preconditioner may be used again */
  sf_upkeep upkeep;
} method;

typedef struct {
  sf_linear_solver *linear;
  bool iterative, fallen_back; /* to MUMPS, for the rest of the step */
  Mat tangent;                 /* multiplies by the ranks' own matrices, so it is always the latest */
  Mat matrix;                  /* as it was when a preconditioner was last made from it */
  Vec b, x;
  method multigrid, direct;
  method *latest; /* NULL, or the one that converged last since it was set up */
  double *scratch, *product;
} petsc_solver;

static PetscErrorCode multiply(Mat tangent, Vec x, Vec y) {
  petsc_solver *solver;
  PetscCall(MatShellGetContext(tangent, &solver));
  const sf_system *system = &solver->linear->system;
  PetscCall(sf_petsc_vector_get(system, x, solver->scratch));
  sf_sparse_multiply(system->matrix, solver->scratch, solver->product, system->threads);
  sf_layout_sum(&system->rows, 3, solver->product);
  return sf_petsc_vector_put(system, solver->product, y);
}

static PetscErrorCode create_objects(const sf_system *system, petsc_solver *solver) {
  const PetscInt owned = 3 * system->rows.owned_count, total = 3 * system->rows.total;
  PetscCall(MatCreateShell(PETSC_COMM_WORLD, owned, owned, total, total, solver, &solver->tangent));
  PetscCall(MatShellSetOperation(solver->tangent, MATOP_MULT, (void (*)(void))multiply));
  PetscCall(sf_petsc_matrix_create(system, &solver->matrix));
  return MatCreateVecs(solver->matrix, &solver->x, &solver->b);
}

static sf_status create(sf_linear_solver *linear, sf_arena *arena, sf_error *error) {
  const sf_system *system = &linear->system;
  petsc_solver *solver;
  SF_NEW(arena, solver, 1, error);
  SF_NEW(arena, solver->scratch, 3 * system->rows.count, error);
  SF_NEW(arena, solver->product, 3 * system->rows.count, error);
  SF_TRY(sf_comm_agree(system->rows.comm, __func__, SF_OK, error));
  solver->linear = linear;
  solver->iterative = linear->method == SF_LINEAR_ITERATIVE ||
                      (linear->method == SF_LINEAR_AUTO && 3L * system->rows.total > LARGEST_FOR_MUMPS);
  linear->self = solver;
  sf_world_check(create_objects(system, solver));
  return SF_OK;
}

/* The coarse levels depend on the supports. */
static void renew(sf_linear_solver *linear) {
  petsc_solver *solver = linear->self;
  if (!sf_world_is_sound(linear->system.rows.comm)) return;
  sf_world_check(KSPDestroy(&solver->multigrid.ksp));
  solver->fallen_back = false;
  solver->latest = NULL;
  solver->multigrid.is_current = solver->direct.is_current = false;
}

static void release(sf_linear_solver *linear) {
  petsc_solver *solver = linear->self;
  sf_world_check(KSPDestroy(&solver->multigrid.ksp));
  sf_world_check(KSPDestroy(&solver->direct.ksp));
  sf_world_check(VecDestroy(&solver->b));
  sf_world_check(VecDestroy(&solver->x));
  sf_world_check(MatDestroy(&solver->matrix));
  sf_world_check(MatDestroy(&solver->tangent));
}

static PetscErrorCode set_up(petsc_solver *solver, method *way) {
  const double start = sf_seconds();
  PetscCall(sf_petsc_matrix_fill(&solver->linear->system, solver->matrix));
  solver->multigrid.is_current = solver->direct.is_current = false;

  if (!way->ksp && way == &solver->direct)
    PetscCall(sf_petsc_direct_create(solver->matrix, solver->iterative ? "fallback_" : "", &way->ksp));
  if (!way->ksp)
    PetscCall(sf_petsc_multigrid_create(&solver->linear->system, solver->matrix, solver->scratch, &way->ksp));
  PetscCall(KSPSetReusePreconditioner(way->ksp, PETSC_FALSE));
  PetscCall(KSPSetOperators(way->ksp, solver->tangent, solver->matrix));
  PetscCall(KSPSetUp(way->ksp));
  PetscCall(KSPSetReusePreconditioner(way->ksp, PETSC_TRUE));
  way->upkeep = (sf_upkeep){0};
  solver->linear->statistics->factorisations++;
  solver->linear->statistics->seconds[SF_PHASE_FACTORISATION] += sf_seconds() - start;
  return 0;
}

/* In Krylov iterations. */
static double cost_of_setting_up(const petsc_solver *solver, const method *way) {
  return way == &solver->multigrid ? 12 : 0.1 * sqrt(3.0 * solver->linear->system.rows.total);
}

static PetscErrorCode iterate(petsc_solver *solver, method *way, double share, bool *converged) {
  const double start = sf_seconds();
  KSPConvergedReason reason;
  PetscInt iterations;
  PetscBool has_tolerance;
  PetscCall(PetscOptionsHasName(NULL, NULL, "-ksp_rtol", &has_tolerance));
  if (!has_tolerance)
    PetscCall(KSPSetTolerances(way->ksp, share, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(KSPSolve(way->ksp, solver->b, solver->x));
  PetscCall(KSPGetConvergedReason(way->ksp, &reason));
  PetscCall(KSPGetIterationNumber(way->ksp, &iterations));
  *converged = reason > 0;
  solver->latest = *converged ? way : NULL;
  way->is_current = *converged && solver->linear->method != SF_LINEAR_UMFPACK &&
                    !sf_is_worn(&way->upkeep, cost_of_setting_up(solver, way), iterations, 1 / share);
  solver->linear->statistics->krylov_iterations += iterations;
  solver->linear->statistics->seconds[SF_PHASE_LINEAR_SOLVE] += sf_seconds() - start;
  return 0;
}

static bool solve_by(petsc_solver *solver, method *way, double share) {
  bool converged = false;

  if (way->is_current) sf_world_check(iterate(solver, way, share, &converged));
  if (converged) return true;
  sf_world_check(set_up(solver, way));
  sf_world_check(iterate(solver, way, share, &converged));
  return converged;
}

static sf_status explain_direct_failure(const petsc_solver *solver, sf_error *error) {
  PC factor;
  PCFailedReason reason;
  sf_world_check(KSPGetPC(solver->direct.ksp, &factor));
  sf_world_check(PCGetFailedReason(factor, &reason));
  if (sf_comm_max(solver->linear->system.rows.comm, reason == PC_FACTOR_OUTMEMORY) == 0) return SF_FAILED;
  SF_RAISE(error, SF_SYSTEM, SF_NOWHERE, "MUMPS is out of memory; use more ranks, or 'linear: iterative'");
}

static sf_status solve(sf_linear_solver *linear, const double *b, double target, double *x, sf_error *error) {
  petsc_solver *solver = linear->self;
  const sf_system *system = &linear->system;
  double norm;
  SF_TRY(sf_comm_agree(system->rows.comm, __func__, SF_OK, error));

  sf_world_check(sf_petsc_vector_put(system, b, solver->b));
  sf_world_check(VecNorm(solver->b, NORM_2, &norm));

  const double share = fmin(target / norm, 0.5);
  if (!solver->iterative || solver->fallen_back || !solve_by(solver, &solver->multigrid, share)) {
    linear->multigrid_failed = solver->iterative && 3L * system->rows.total > LARGEST_FALL_BACK;
    if (linear->multigrid_failed) return SF_FAILED;
    if (!solve_by(solver, &solver->direct, share)) return explain_direct_failure(solver, error);
    solver->fallen_back = true;
  }
  sf_world_check(sf_petsc_vector_get(system, solver->x, x));
  return SF_OK;
}

static sf_status precondition(sf_linear_solver *linear, const double *b, double *x, sf_error *error) {
  petsc_solver *solver = linear->self;
  const sf_system *system = &linear->system;
  if (!solver->latest) return solve(linear, b, 0.1 * sf_layout_norm(&system->rows, b), x, error);
  SF_TRY(sf_comm_agree(system->rows.comm, __func__, SF_OK, error));
  PC preconditioner;
  sf_world_check(KSPGetPC(solver->latest->ksp, &preconditioner));
  sf_world_check(sf_petsc_vector_put(system, b, solver->b));
  sf_world_check(PCApply(preconditioner, solver->b, solver->x));
  sf_world_check(sf_petsc_vector_get(system, solver->x, x));
  return SF_OK;
}

const sf_linear_type sf_petsc_linear = {create, renew, solve, precondition, release};
