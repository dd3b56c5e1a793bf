/* A system's matrix and vectors as PETSc holds them: each rank has the rows that it owns. Held unknowns are
 * uncoupled, whatever the method of constraint, since multigrid cannot coarsen a penalty spring. */
#ifndef SF_MPI_MATRIX_H
#define SF_MPI_MATRIX_H

#include <petscmat.h>

#include "linear/system.h"

PetscErrorCode sf_petsc_matrix_create(const sf_system *system, Mat *matrix);
PetscErrorCode sf_petsc_matrix_fill(const sf_system *system, Mat matrix);

/* Zero where held. */
PetscErrorCode sf_petsc_vector_put(const sf_system *system, const double *values, Vec vector);
PetscErrorCode sf_petsc_vector_get(const sf_system *system, Vec vector, double *values);

#endif
