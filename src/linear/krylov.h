/* Krylov methods. They know the operator and the preconditioner only by their action. */
#ifndef SF_LINEAR_KRYLOV_H
#define SF_LINEAR_KRYLOV_H

#include "linear/preconditioner.h"

enum { SF_KRYLOV_SIZE = 60 };

/* Only the vectors that are used take up memory. */
typedef struct {
  const sf_operator *K;
  int size;
  double *basis, *directions; /* SF_KRYLOV_SIZE + 1 vectors each */
} sf_krylov;

sf_status sf_krylov_create(const sf_operator *K, sf_arena *arena, sf_krylov *krylov, sf_error *error);

/* Flexible GMRES, preconditioned from the right (Saad, SIAM J. Sci. Comput. 14 (1993) 461). */
sf_status sf_gmres(const sf_krylov *krylov, const sf_preconditioner *M, sf_krylov_run *run, sf_error *error);

/* Goes on with a run that another method has left short of its target, if any. */
sf_status sf_restarted_gmres(const sf_krylov *krylov, const sf_preconditioner *M, sf_krylov_run *run,
                             sf_error *error);

#endif
