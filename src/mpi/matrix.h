/* A system's matrix and vectors as PETSc holds them: each rank has the rows that it owns. Held unknowns are
 * uncoupled, whatever the method of constraint, since multigrid cannot coarsen a penalty spring. */
#ifndef SF_MPI_MATRIX_H
#define SF_MPI_MATRIX_H

#include <petscmat.h>

#include "linear/operator.h"

PetscErrorCode sf_petsc_matrix_create(const sf_operator *K, Mat *matrix);
PetscErrorCode sf_petsc_matrix_fill(const sf_operator *K, Mat matrix);

/* Zero where held. */
PetscErrorCode sf_petsc_vector_put(const sf_operator *K, const double *values, Vec vector);
PetscErrorCode sf_petsc_vector_get(const sf_operator *K, Vec vector, double *values);

#endif
