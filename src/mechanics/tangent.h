/* The tangent of the terms as a linear operator: K = Qᵀ Tᵀ (Σ K_term) T Q, for the ties T and the supports'
 * axes Q. It sums the terms' actions, until a preconditioner asks for the matrix. */
#ifndef SF_MECHANICS_TANGENT_H
#define SF_MECHANICS_TANGENT_H

#include "linear/linear.h"
#include "mechanics/constraints.h"
#include "mechanics/term.h"

typedef struct {
  sf_operator K;
  const sf_term *terms;
  const sf_body *body;
  sf_ties *ties;
  sf_constraints *constraints;
  sf_statistics *statistics;
  sf_arena *arena;
  double length; /* of an element */
  sf_trial_state at;
  sf_assembly assembly;
  double *turned, *node_x, *node_y; /* scratch; the last two on the mesh's nodes, with ties */
} sf_tangent;

/* `self` comes with its terms, body, ties, constraints, statistics, arena and length, and must stay where it
 * is. */
sf_status sf_tangent_create(sf_tangent *self, sf_error *error);
void sf_tangent_begin_step(sf_tangent *self, const sf_step *step, bool has_pressures);

/* Takes the terms' tangents at their last evaluation, which was at `at`. */
void sf_tangent_update(sf_tangent *self, const sf_trial_state *at);

/* The operator's action on any x in global axes, held unknowns included. */
void sf_tangent_multiply(sf_tangent *self, const double *x, double *y);

/* The same in global axes, with the reactions of the held unknowns. */
void sf_tangent_forces(sf_tangent *self, const double *x, double *y);

/* Under `constraints: penalty`, adds to a solution x what the springs give under it. */
void sf_tangent_stretch_springs(sf_tangent *self, double *x);

#endif
