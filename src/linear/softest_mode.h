/* The leftmost eigenvalue of a linear solver's operator, over the unknowns that are not held. If it is
 * negative, a disturbance along its mode grows: the equilibrium is unstable. */
#ifndef SF_LINEAR_SOFTEST_MODE_H
#define SF_LINEAR_SOFTEST_MODE_H

#include "linear/linear.h"

typedef struct {
  double stiffness; /* the eigenvalue's real part; NaN if it was not found */
  double *shape;    /* of unit length */
  double *residual;
} sf_softest_mode;

sf_status sf_softest_mode_create(int size, sf_arena *arena, sf_softest_mode *mode, sf_error *error);

/* `tolerance` is about the square of the shape's error. `seed` picks the start. Collective. */
sf_status sf_find_softest_mode(sf_linear_solver *solver, double tolerance, int seed, sf_softest_mode *mode,
                               sf_error *error);

#endif
