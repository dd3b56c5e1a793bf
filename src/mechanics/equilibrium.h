/* The equations of equilibrium during one step: their residual, and the linear solve for a correction.
 * Vectors hold this rank's rows, and numbers are the same on every rank. */
#ifndef SF_MECHANICS_EQUILIBRIUM_H
#define SF_MECHANICS_EQUILIBRIUM_H

#include "linear/linear.h"
#include "mechanics/assembly.h"
#include "mechanics/constraints.h"
#include "mechanics/pressure.h"

typedef struct {
  const sf_model *model; /* the local one */
  sf_layout rows, nodes; /* of the equations, and of the mesh */
  sf_statistics *statistics;
  sf_body body;
  sf_assembly assembly;
  sf_ties ties;
  sf_sparse *matrix; /* of the equations */
  sf_constraints constraints;
  sf_follower follower;
  sf_linear_solver linear;
  int size;
  double *u;           /* the present iterate */
  double *forces;      /* internal, at u */
  double *residual;    /* loads less internal forces; local, and zero where held */
  double *start_loads; /* what supports and dead loads carried as the step began; it fades over the step */
  double *end_loads;   /* the step's own, which grow over it */
  double *node_forces; /* internal, on the mesh's nodes; without ties, `forces` itself */
  double *node_u, *node_change;    /* scratch, with ties */
  double *right, *gap, *positions; /* scratch */
  double fraction;                 /* of the step, at the end of the increment */
  double residual_norm, reaction_norm;
  double largest_reaction;      /* norm, over the converged increments */
  double elastic_force, length; /* the size of nodal forces at unit strain, and of an element */
} sf_equilibrium;

sf_status sf_equilibrium_create(const sf_model *model, int threads, sf_statistics *statistics,
                                sf_arena *arena, sf_equilibrium *self, sf_error *error);
void sf_equilibrium_release(sf_equilibrium *self);

/* u and the forces must be those of the last converged increment. */
void sf_equilibrium_begin_step(sf_equilibrium *self, const sf_step *step);

/* The displacements of the mesh's nodes for some unknowns. Valid until the next call on `self`. */
const double *sf_equilibrium_displacement(const sf_equilibrium *self, const double *unknowns);

/* Moves u onto its supports. */
void sf_equilibrium_impose(sf_equilibrium *self);

/* Updates the body at u, and with it the forces, the residual and the norms. */
sf_point_failure sf_equilibrium_evaluate(sf_equilibrium *self, const sf_sweep *sweep);

/* The residual norm below which the last evaluation is in equilibrium. */
double sf_equilibrium_tolerance(const sf_equilibrium *self);

/* Makes the linear solver's matrix the tangent of the last evaluation. */
void sf_equilibrium_linearise(sf_equilibrium *self);

/* Newton's correction from the last evaluation, solved to the share `forcing` of its right-hand side. With
 * `close_gap` it also carries u to its supports. It fails as sf_linear_solve does. */
sf_status sf_equilibrium_correct(sf_equilibrium *self, bool close_gap, double forcing, double *correction,
                                 sf_error *error);

/* residual · direction */
double sf_equilibrium_work(sf_equilibrium *self, const double *direction);

/* An element at the node that is furthest out of balance. */
int sf_equilibrium_worst_element(const sf_equilibrium *self);

/* The strain that a displacement brings: see sf_body_strain. */
double sf_equilibrium_strain_of(sf_equilibrium *self, const double *displacement);

/* The motions of sf_system.mode. */
void sf_equilibrium_mode(const void *equilibrium, int index, double *vector);

#endif
