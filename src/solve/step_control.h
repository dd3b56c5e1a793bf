/* Chooses the size of each increment of an automatic step, from an estimate of backward Euler's error. */
#ifndef SF_SOLVE_STEP_CONTROL_H
#define SF_SOLVE_STEP_CONTROL_H

#include <stdbool.h>

/* A converged increment, before it is accepted. Sizes and times are shares of the step. */
typedef struct {
  double size, elapsed; /* its own, and the step's at its end */
  double strain;
  bool has_past;      /* an earlier increment of this step gave a prediction */
  double last_size;   /* of that increment */
  double force_miss;  /* relative distance of the forces from their linear extrapolation; without a past,
                         from the forces before */
  double motion_miss; /* likewise for the displacements */
} sf_trial_increment;

/* The size to try first in a step. */
#define SF_FIRST_INCREMENT 1e-3

/* Single increments may exceed their allowance by this factor; it is the sum that counts. */
#define SF_REJECTED_RATIO 1.5

/* The estimated error over that which is allowed. */
double sf_error_ratio(const sf_trial_increment *trial, double accuracy);

/* The next size to try after an increment with that ratio, accepted or not. */
double sf_next_size(double size, double error_ratio);

/* A size near the wanted one that does not leave a sliver of what remains. */
double sf_fit_size(double wanted, double remaining);

#endif
