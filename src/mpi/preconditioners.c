/* PETSc's preconditioners, each inside a Krylov method of PETSc's, so that its options apply to both. */
#include <limits.h>
#include <stdlib.h>

#include "linear/preconditioner.h"
#include "mpi/matrix.h"
#include "mpi/methods.h"
#include "mpi/world.h"

/* In unknowns. Above the first, multigrid is faster. Above the second, MUMPS would take too much memory to
 * stand in when multigrid fails. */
enum { LARGEST_FOR_MUMPS = 20000, LARGEST_FALL_BACK = 200000 };

typedef struct {
  const sf_operator *K;
  Mat tangent; /* a shell around K, so it is always the latest */
  Mat matrix;  /* as it was at the set-up */
  KSP ksp;
  Vec b, x;
  double *scratch, *product;
} petsc_method;

static PetscErrorCode multiply(Mat tangent, Vec x, Vec y) {
  petsc_method *self;
  PetscCall(MatShellGetContext(tangent, &self));
  PetscCall(sf_petsc_vector_get(self->K, x, self->scratch));
  self->K->apply(self->K->context, self->scratch, self->product);
  return sf_petsc_vector_put(self->K, self->product, y);
}

static PetscErrorCode create_objects(const sf_operator *K, void **data) {
  const PetscInt owned = 3 * K->nodes.owned_count, total = 3 * K->nodes.total;
  petsc_method *self;
  PetscCall(PetscNew(&self));
  *data = self;
  self->K = K;
  PetscCall(
      PetscMalloc2(3 * (size_t)K->nodes.count, &self->scratch, 3 * (size_t)K->nodes.count, &self->product));
  PetscCall(MatCreateShell(PETSC_COMM_WORLD, owned, owned, total, total, self, &self->tangent));
  PetscCall(MatShellSetOperation(self->tangent, MATOP_MULT, (void (*)(void))multiply));
  PetscCall(sf_petsc_matrix_create(K, &self->matrix));
  return MatCreateVecs(self->matrix, &self->x, &self->b);
}

static sf_status create(const sf_operator *K, void **data, sf_error *error) {
  (void)error;
  sf_world_check(create_objects(K, data));
  return SF_OK;
}

static void destroy(void *data) {
  petsc_method *self = data;
  sf_world_check(KSPDestroy(&self->ksp));
  sf_world_check(VecDestroy(&self->b));
  sf_world_check(VecDestroy(&self->x));
  sf_world_check(MatDestroy(&self->matrix));
  sf_world_check(MatDestroy(&self->tangent));
  sf_world_check(PetscFree2(self->scratch, self->product));
  sf_world_check(PetscFree(self));
}

static PetscErrorCode set_up_method(petsc_method *self, bool multigrid) {
  PetscCall(sf_petsc_matrix_fill(self->K, self->matrix));
  if (!self->ksp && multigrid)
    PetscCall(sf_petsc_multigrid_create(self->K, self->matrix, self->scratch, &self->ksp));
  if (!self->ksp)
    PetscCall(
        sf_petsc_direct_create(self->matrix, sf_multigrid.suits(self->K) ? "fallback_" : "", &self->ksp));
  PetscCall(KSPSetReusePreconditioner(self->ksp, PETSC_FALSE));
  PetscCall(KSPSetOperators(self->ksp, self->tangent, self->matrix));
  PetscCall(KSPSetUp(self->ksp));
  return KSPSetReusePreconditioner(self->ksp, PETSC_TRUE);
}

static sf_status set_up_multigrid(void *self, const sf_operator *K, sf_error *error) {
  (void)K, (void)error;
  sf_world_check(set_up_method(self, true));
  return SF_OK;
}

static sf_status set_up_mumps(void *data, const sf_operator *K, sf_error *error) {
  petsc_method *self = data;
  PC factor;
  PCFailedReason reason;
  sf_world_check(set_up_method(self, false));
  sf_world_check(KSPGetPC(self->ksp, &factor));
  sf_world_check(PCGetFailedReason(factor, &reason));
  if (sf_comm_max(K->nodes.comm, reason == PC_FACTOR_OUTMEMORY) > 0)
    SF_RAISE(error, SF_SYSTEM, SF_NOWHERE, "MUMPS is out of memory; use more ranks, or 'linear: iterative'");
  return sf_comm_max(K->nodes.comm, reason != PC_NOERROR) > 0 ? SF_FAILED : SF_OK;
}

static sf_status apply(void *data, const double *b, double *x, sf_error *error) {
  petsc_method *self = data;
  PC preconditioner;
  SF_TRY(sf_comm_agree(self->K->nodes.comm, __func__, SF_OK, error));
  sf_world_check(KSPGetPC(self->ksp, &preconditioner));
  sf_world_check(sf_petsc_vector_put(self->K, b, self->b));
  sf_world_check(PCApply(preconditioner, self->b, self->x));
  sf_world_check(sf_petsc_vector_get(self->K, self->x, x));
  return SF_OK;
}

/* It starts from zero, and has its own limit. Whatever PETSc calls converged has met the target. */
static PetscErrorCode iterate(petsc_method *self, sf_krylov_run *run) {
  KSPConvergedReason reason;
  PetscBool has_tolerance;
  PetscCall(sf_petsc_vector_put(self->K, run->b, self->b));
  PetscCall(VecNorm(self->b, NORM_2, &run->initial));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-ksp_rtol", &has_tolerance));
  if (!has_tolerance)
    PetscCall(KSPSetTolerances(self->ksp, fmin(run->target / run->initial, 0.5), PETSC_DEFAULT, PETSC_DEFAULT,
                               PETSC_DEFAULT));
  PetscCall(KSPSolve(self->ksp, self->b, self->x));
  PetscCall(KSPGetConvergedReason(self->ksp, &reason));
  PetscCall(KSPGetIterationNumber(self->ksp, &run->iterations));
  run->residual = reason > 0 ? run->target : INFINITY;
  return sf_petsc_vector_get(self->K, self->x, run->x);
}

static sf_status solve(void *data, sf_krylov_run *run, sf_error *error) {
  petsc_method *self = data;
  SF_TRY(sf_comm_agree(self->K->nodes.comm, __func__, SF_OK, error));
  sf_world_check(iterate(self, run));
  return SF_OK;
}

static bool suits_multigrid(const sf_operator *K) {
  return K->nodes.comm && (K->method == SF_LINEAR_ITERATIVE ||
                           (K->method == SF_LINEAR_AUTO && 3L * K->nodes.total > LARGEST_FOR_MUMPS));
}

static bool suits_mumps(const sf_operator *K) {
  return K->nodes.comm && (!suits_multigrid(K) || 3L * K->nodes.total <= LARGEST_FALL_BACK);
}

static double cost_of_multigrid(const void *self) {
  (void)self;
  return 12;
}

static double cost_of_mumps(const void *self) {
  return 0.1 * sqrt(3.0 * ((const petsc_method *)self)->K->nodes.total);
}

const sf_preconditioner_type sf_multigrid = {.suits = suits_multigrid,
                                             .needs_matrix = true,
                                             .rest = INT_MAX,
                                             .create = create,
                                             .set_up = set_up_multigrid,
                                             .apply = apply,
                                             .solve = solve,
                                             .cost = cost_of_multigrid,
                                             .destroy = destroy};

const sf_preconditioner_type sf_mumps = {.suits = suits_mumps,
                                         .needs_matrix = true,
                                         .is_exact = true,
                                         .create = create,
                                         .set_up = set_up_mumps,
                                         .apply = apply,
                                         .solve = solve,
                                         .cost = cost_of_mumps,
                                         .destroy = destroy};
