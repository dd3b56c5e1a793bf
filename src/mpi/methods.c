#include "mpi/methods.h"

#include "mpi/matrix.h"

typedef struct {
  const char *name, *value;
} option;

static const option direct_defaults[] = {
    {"ksp_type", "fgmres"},
    {"ksp_max_it", "30"},
    {"pc_type", "lu"},
    {"pc_factor_mat_solver_type", "mumps"},
    {"mat_mumps_icntl_14", "100"}, /* per cent of spare room, for pivoting */
    {0}};

/* Tuned on copper polycrystals in plastic flow. Two Chebyshev-Jacobi sweeps cost less than one or three.
 * SOR is slightly faster, but its result depends on the partition; hypre with its own defaults is slower. */
static const option multigrid_defaults[] = {
    {"ksp_type", "gmres"},
    {"ksp_pc_side", "right"}, /* so that the tolerance is on the true residual */
    {"ksp_gmres_restart", "100"},
    {"ksp_max_it", "400"},
    {"pc_type", "gamg"},
    /* A smoother on the latest tangent diverges with the bounds and coarse levels of an older one. */
    {"pc_use_amat", "false"},
    {"pc_gamg_use_sa_esteig", "false"},
    {"mg_levels_ksp_chebyshev_esteig", "0,0.05,0,1.1"},
    /* Smaller levels have aggregates of one node, and cost more in messages than they save. */
    {"pc_gamg_coarse_eq_limit", "600"},
    {0}};

static PetscErrorCode set_default(const char *prefix, option setting) {
  char name[128];
  PetscBool given;
  PetscCall(PetscSNPrintf(name, sizeof name, "-%s%s", prefix, setting.name));
  PetscCall(PetscOptionsHasName(NULL, NULL, name, &given));
  if (!given) PetscCall(PetscOptionsSetValue(NULL, name, setting.value));
  /* Asking marks it as used, so that only the user's own can be reported as left over. */
  return PetscOptionsHasName(NULL, NULL, name, &given);
}

static PetscErrorCode create(Mat matrix, const char *prefix, const option defaults[], KSP *method) {
  for (const option *setting = defaults; setting->name; setting++) PetscCall(set_default(prefix, *setting));
  PetscCall(KSPCreate(PETSC_COMM_WORLD, method));
  if (*prefix) PetscCall(KSPSetOptionsPrefix(*method, prefix));
  PetscCall(KSPSetOperators(*method, matrix, matrix));
  return KSPSetFromOptions(*method);
}

PetscErrorCode sf_petsc_direct_create(Mat matrix, const char *prefix, KSP *method) {
  return create(matrix, prefix, direct_defaults, method);
}

/* Orthonormal, as PETSc wants them. Modes that the supports leave nothing of drop out. */
static PetscErrorCode attach_rigid_modes(const sf_operator *K, Mat matrix, double *scratch) {
  Vec modes[SF_RIGID_MODES];
  int count = 0;
  for (int m = 0; m < SF_RIGID_MODES; m++) {
    double before, after, shares[SF_RIGID_MODES];
    K->rigid_mode(K->context, m, scratch);
    PetscCall(MatCreateVecs(matrix, &modes[count], NULL));
    PetscCall(sf_petsc_vector_put(K, scratch, modes[count]));
    PetscCall(VecNormalize(modes[count], &before));
    PetscCall(VecMDot(modes[count], count, modes, shares));
    for (int k = 0; k < count; k++) PetscCall(VecAXPY(modes[count], -shares[k], modes[k]));
    PetscCall(VecNormalize(modes[count], &after));
    if (after > 1e-6)
      count++;
    else
      PetscCall(VecDestroy(&modes[count]));
  }
  MatNullSpace space;
  PetscCall(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_FALSE, count, modes, &space));
  PetscCall(MatSetNearNullSpace(matrix, space));
  for (int m = 0; m < count; m++) PetscCall(VecDestroy(&modes[m]));
  return MatNullSpaceDestroy(&space);
}

PetscErrorCode sf_petsc_multigrid_create(const sf_operator *K, Mat matrix, double *scratch, KSP *method) {
  PetscCall(attach_rigid_modes(K, matrix, scratch));
  return create(matrix, "", multigrid_defaults, method);
}
