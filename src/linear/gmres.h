/* Flexible GMRES over the unknowns that are not held, preconditioned from the right. */
#ifndef SF_LINEAR_GMRES_H
#define SF_LINEAR_GMRES_H

#include "linear/factorisation.h"

enum { SF_KRYLOV_SIZE = 60 };

typedef struct {
  int size;
  double *basis, *directions; /* SF_KRYLOV_SIZE + 1 vectors each */
} sf_gmres;

typedef struct {
  const sf_factorisation_type *type;
  void *self;
} sf_factorisation;

typedef struct {
  double target; /* for the norm of the residual */
  int limit;     /* at most SF_KRYLOV_SIZE */
  int iterations;
  double initial, residual;
} sf_gmres_run;

sf_status sf_gmres_create(int size, sf_arena *arena, sf_gmres *gmres, sf_error *error);

/* Improves x, which is taken as zero if `from_zero`. Stops at the target, at the limit, or once it is plain
 * that the limit will come first. */
sf_status sf_gmres_solve(const sf_gmres *gmres, const sf_system *system,
                         const sf_factorisation *preconditioner, const double *b, double *x, bool from_zero,
                         sf_gmres_run *run, sf_error *error);

#endif
