/* A sparse factorisation, used as a preconditioner. */
#ifndef SF_LINEAR_FACTORISATION_H
#define SF_LINEAR_FACTORISATION_H

#include "linear/system.h"

typedef struct {
  /* The symbolic part, which holds while the pattern and the held unknowns stay. Sets *self first of all. */
  sf_status (*analyse)(const sf_system *system, void **self, sf_error *error);
  /* SF_FAILED, with no message, if the matrix is too far from what the method needs. */
  sf_status (*factorise)(void *self, const sf_system *system, sf_error *error);
  /* x = (approximate inverse) b */
  sf_status (*apply)(void *self, const double *b, double *x, sf_error *error);
  /* The time of one factorisation over that of one Krylov iteration, from operation counts alone, so that
   * no decision depends on the clock. */
  double (*cost)(const void *self);
  void (*destroy)(void *self);
} sf_factorisation_type;

/* CHOLMOD on the symmetric part, shifted if that is indefinite. */
extern const sf_factorisation_type sf_cholesky;
/* UMFPACK on the matrix itself. */
extern const sf_factorisation_type sf_lu;

#endif
