/* The linear solve, with platens. The operator holds them still, so every solver serves. A platen's shape is
 * its unit motion with the body in equilibrium, and the shapes W give the few equations that are left: WᵀKW a
 * = Wᵀ(b − K x). Vectors are in the supports' axes, and all calls are collective. */
#ifndef SF_MECHANICS_PLATENS_H
#define SF_MECHANICS_PLATENS_H

#include "linear/linear.h"
#include "mechanics/tangent.h"

typedef struct {
  sf_tangent *tangent;
  sf_linear_solver *linear;
  double *shapes, *images; /* W and K W. A shape is kept from solve to solve, and mended as far as need be */
  double *right, *left, *work; /* room for a vector each */
  double *stiffness, *moves;   /* WᵀKW by columns, and a */
  double *spare;               /* for LAPACK */
  int *pivots;
} sf_platens;

sf_status sf_platens_create(sf_tangent *tangent, sf_linear_solver *linear, sf_arena *arena, sf_platens *self,
                            sf_error *error);

/* After the constraints have begun a step. */
void sf_platens_begin(sf_platens *self);

/* As sf_linear_solve, for forces b as sf_drop_reactions leaves them. x includes the give of any springs. */
sf_status sf_platens_solve(sf_platens *self, const double *b, double target, double passable, double *x,
                           sf_error *error);

/* The least stiffness of the body against the platens' shapes, per unit norm. Infinite without platens. */
double sf_platens_stiffness(sf_platens *self);

#endif
