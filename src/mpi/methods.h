/* The two Krylov methods, with their defaults. PETSc's options override those. */
#ifndef SF_MPI_METHODS_H
#define SF_MPI_METHODS_H

#include <petscksp.h>

#include "linear/operator.h"

/* Preconditioned by MUMPS. `prefix` is that of its options. */
PetscErrorCode sf_petsc_direct_create(Mat matrix, const char *prefix, KSP *method);

/* Preconditioned by algebraic multigrid. `scratch` has room for the system's unknowns on this rank. */
PetscErrorCode sf_petsc_multigrid_create(const sf_operator *K, Mat matrix, double *scratch, KSP *method);

#endif
