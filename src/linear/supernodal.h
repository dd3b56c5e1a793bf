/* The numbers of a supernodal Cholesky factor in single precision, on the structure that CHOLMOD has found.
 * It is left-looking (Ng and Peyton, SIAM J. Sci. Comput. 14 (1993) 1034). Two threads take a side of the
 * tree each, and then half the rows of each supernode of the trunk. */
#ifndef SF_LINEAR_SUPERNODAL_H
#define SF_LINEAR_SUPERNODAL_H

#include "linear/triangular.h"

/* The lower triangle by columns, each with its diagonal first. */
typedef struct {
  const long *first, *rows;
  const double *values;
} sf_lower_matrix;

typedef enum {
  SF_FACTORISED,
  SF_NOT_POSITIVE,
  SF_NEEDS_DOUBLE /* a pivot has lost nearly all its digits */
} sf_factor_outcome;

typedef struct sf_supernodal sf_supernodal;

/* `parts` gives each supernode its side, or SF_TRUNK. The arrays must outlive the result. */
sf_status sf_supernodal_create(const sf_supernodes *structure, const int *parts, sf_arena *arena,
                               sf_supernodal **result, sf_error *error);

/* Factorises the matrix over its first entry. */
sf_factor_outcome sf_supernodal_factorise(sf_supernodal *self, const sf_lower_matrix *matrix, bool threaded);

/* In the structure's layout. */
const float *sf_supernodal_values(const sf_supernodal *self);

#endif
