/* A term of the residual: a source of forces f(u). Equilibrium is Σ external f − Σ internal f = 0. */
#ifndef SF_MECHANICS_TERM_H
#define SF_MECHANICS_TERM_H

#include "elements/surface.h"
#include "mechanics/assembly.h"
#include "mechanics/ties.h"
#include "mechanics/whole_archive.h"

/* Where the terms are evaluated. */
typedef struct {
  const double *u;       /* of the mesh's nodes */
  double fraction;       /* of the conditions' way: see sf_history */
  const sf_sweep *sweep; /* NULL for the converged state */
  double step_length;    /* the share of Newton's step that has been taken since the last linearisation */
} sf_trial_state;

typedef struct {
  double dt;
  bool predicted;        /* it starts from an extrapolation */
  bool is_hard;          /* nothing predicts it, or a longer one has failed */
  bool takes_full_steps; /* with no line search */
} sf_attempt_start;

typedef enum { SF_SETTLED, SF_UNSETTLED, SF_UNSETTLED_FOR_GOOD } sf_settling;

/* Each call adds this rank's share. Any but `forces` may be NULL. */
typedef struct {
  /* Internal forces are on the mesh's nodes, and make up the reactions. External ones are on the master
   * nodes. */
  bool is_internal;
  void (*begin_step)(void *self, const sf_step *step);
  void (*begin_attempt)(void *self, const sf_attempt_start *start); /* at an increment */
  /* The coming increment is expected to go from the displacements u to u + change, on the mesh's nodes. */
  void (*predict)(void *self, const double *u, const double *change);
  sf_point_failure (*forces)(void *self, const sf_trial_state *at, double *forces);
  /* The norm of what is out of balance in unknowns of its own, at the last state. */
  double (*own_imbalance)(const void *self);
  /* The last state, with this norm of the residual, is to be the one of the tangent. */
  void (*linearise)(void *self, double imbalance);
  /* The forces by which its linearisation differs from it there. Only without ties. */
  void (*add_closing)(const void *self, double *forces);
  /* The tangent ∂(internal − external)/∂u at the last state, on the mesh's nodes: its action, and its blocks.
   */
  void (*apply)(void *self, const sf_trial_state *at, const double *x, double *y);
  void (*assemble)(void *self, const sf_trial_state *at, sf_assembly *assembly);
  /* The action of what `assemble` leaves out. Only without ties. */
  void (*apply_rest)(void *self, const double *x, double *y);
  /* In equilibrium: unless it is settled, it has changed its forces, and the iteration goes on. */
  sf_settling (*settle)(void *self);
  void (*commit)(void *self);
  /* Writes or reads its part of a checkpoint, for which `at` is the converged state. */
  void (*archive)(void *self, const sf_trial_state *at, sf_whole_archive *archive);
} sf_term_type;

typedef struct {
  const sf_term_type *type;
  void *self;
} sf_term;

/* Of an sf_body. It must come first, since its blocks overwrite the matrix. */
extern const sf_term_type sf_body_term;

/* Forces of fixed direction. Those that supports and loads carried as the step began fade over it, while its
 * own grow. */
typedef struct {
  const sf_ties *ties;
  double *start, *end;
} sf_dead_loads;
extern const sf_term_type sf_dead_load_term;

typedef struct {
  sf_pressures pressures;
  double weight;
} sf_pressure_share;

/* Pressures that follow their faces. Those of the step before fade as its own grow, so one that is repeated
 * stays as it is. */
typedef struct {
  const sf_model *model; /* the local one */
  int count;
  sf_pressure_share
      *shares; /* `count` that act as the step begins, then its own; with room for every step's */
  sf_surfaces surfaces;
} sf_follower;
extern const sf_term_type sf_pressure_term;

/* Before a step begins: the one before it has ended at this factor of its way. */
void sf_follower_carry(sf_follower *follower, const sf_step *step, double factor);

#endif
