/* The equations of equilibrium during one step: the sum of the terms, under ties and supports. Vectors are on
 * this rank's master nodes unless they say otherwise, and numbers are the same on every rank. */
#ifndef SF_MECHANICS_EQUILIBRIUM_H
#define SF_MECHANICS_EQUILIBRIUM_H

#include "mechanics/constraints.h"
#include "mechanics/contact.h"
#include "mechanics/mean_stress.h"
#include "mechanics/platens.h"
#include "mechanics/tangent.h"

enum { SF_MOST_TERMS = 5 };

typedef struct sf_equilibrium {
  const sf_model *model; /* the local one */
  sf_layout masters, nodes;
  sf_statistics *statistics;
  sf_ties ties;
  sf_constraints constraints;
  sf_body body;
  sf_dead_loads loads;
  sf_follower follower;
  sf_contact contact;
  sf_term terms[SF_MOST_TERMS]; /* ends with a NULL type */
  sf_mean_stress mean_stress;
  sf_tangent tangent;
  sf_linear_solver linear;
  sf_platens platens;
  int size;
  double *u;           /* the present iterate */
  double fraction;     /* of the conditions' way, at the end of the increment: see sf_history */
  double step_length;  /* see sf_trial_state */
  double *forces;      /* internal, at u */
  double *node_forces; /* the same on the mesh's nodes; without ties, `forces` itself */
  double *residual;    /* external less internal forces; in the supports' axes, by sf_drop_reactions */
  double *node_u;      /* with ties: u on the mesh's nodes */
  double *scratch;
  double residual_norm, reaction_norm;
  double largest_reaction;      /* norm, over the converged increments */
  double elastic_force, length; /* the size of nodal forces at unit strain, and of an element */
  double thermal_strain;        /* typical of the body, for the tolerance */
} sf_equilibrium;

/* `self` must stay where it is. */
sf_status sf_equilibrium_create(const sf_model *model, int threads, sf_statistics *statistics,
                                sf_arena *arena, sf_equilibrium *self, sf_error *error);
void sf_equilibrium_release(sf_equilibrium *self);

/* u and the forces must be those of the last converged increment, and the follower must have carried the
 * pressures of the step before. */
void sf_equilibrium_begin_step(sf_equilibrium *self, const sf_step *step);

void sf_equilibrium_begin_attempt(sf_equilibrium *self, const sf_attempt_start *start);

/* Moves u onto its supports. */
void sf_equilibrium_impose(sf_equilibrium *self);

/* Tells the terms that the increment from `converged` is expected to end at u. */
void sf_equilibrium_predict(sf_equilibrium *self, const double *converged);

/* Evaluates the terms at u, and with them the residual and the norms. */
sf_point_failure sf_equilibrium_evaluate(sf_equilibrium *self, const sf_sweep *sweep);

/* Of the terms, once the last evaluation is in balance. */
sf_settling sf_equilibrium_settle(sf_equilibrium *self);

/* Accepts the last evaluation. */
void sf_equilibrium_commit(sf_equilibrium *self);

/* Writes or reads the converged state, in a step that has begun. */
void sf_equilibrium_archive(sf_equilibrium *self, sf_whole_archive *whole);

/* The residual norm below which the last evaluation is in equilibrium. */
double sf_equilibrium_tolerance(const sf_equilibrium *self);

/* Makes the linear solver's operator the tangent of the last evaluation. */
void sf_equilibrium_linearise(sf_equilibrium *self);

/* The share of the residual that a linear solve should leave, and that it may leave if it is slow. */
typedef struct {
  double wanted, passable;
} sf_forcing;

/* Newton's correction from the last evaluation, solved as far as `forcing` says. With
 * `close_gap` it also carries u to its supports, and the residual takes the forces of that. It fails as
 * sf_linear_solve does. */
sf_status sf_equilibrium_correct(sf_equilibrium *self, bool close_gap, sf_forcing forcing, double *correction,
                                 sf_error *error);

/* residual · direction */
double sf_equilibrium_work(sf_equilibrium *self, const double *direction);

/* The displacements of the mesh's nodes for some unknowns. Valid until the next call on `self`. */
const double *sf_equilibrium_displacement(const sf_equilibrium *self, const double *unknowns);

/* The strain that a change of u brings: see sf_body_strain. */
double sf_equilibrium_strain_of(sf_equilibrium *self, const double *change);

/* An element at the node that is furthest out of balance. */
int sf_equilibrium_worst_element(const sf_equilibrium *self);

#endif
