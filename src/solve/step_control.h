/* Chooses the size of each increment of an automatic step, from an estimate of backward Euler's error. */
#ifndef SF_SOLVE_STEP_CONTROL_H
#define SF_SOLVE_STEP_CONTROL_H

#include <stdbool.h>

/* How far a vector lies from its linear extrapolation, relative to its size. */
typedef struct {
  double along; /* the vector itself; with its sign */
  double norm;
} sf_miss;

/* A converged increment, before it is accepted. Sizes and times are shares of the step. */
typedef struct {
  double size, elapsed; /* its own, and the step's at its end */
  double strain;
  double crystal_count;
  bool flows;              /* a material is inelastic at its end */
  double rate_sensitivity; /* of the most viscous material */
  bool has_past;           /* an earlier increment of this step gave a prediction */
  double last_size;        /* of that increment */
  sf_miss force;           /* without a past, from the forces before */
  sf_miss motion;
  /* The thermal strain, and the relative change of stress, that the prescribed temperature brings. */
  double expansion, softening;
  double heating_lag; /* the change of stress that its own heat will bring only in the next */
  double recovery;    /* the share of a strength that time alone has taken */
} sf_trial_increment;

typedef struct {
  double next_size;
  /* Of force and motion: the signed error over that allowed, as a mean over the last increments. */
  double drift[2];
  bool flowed; /* in the last increment, which may be of the step before */
} sf_step_control;

/* The size to try first in a step. */
#define SF_FIRST_INCREMENT 1e-3

/* Whether the increment is accurate enough. Sets the next size either way. */
bool sf_judge_increment(sf_step_control *control, const sf_trial_increment *trial, double accuracy);

/* A size near the wanted one that does not leave a sliver of what remains. */
double sf_fit_size(double wanted, double remaining);

/* For hardening that comes an increment late, so that the last one, of that size, had its stress too low by
 * the share `lag`. No extrapolation shows this error. */
void sf_limit_lag(sf_step_control *control, double size, double lag, double accuracy);

#endif
