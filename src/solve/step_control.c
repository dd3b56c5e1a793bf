/* The miss of a linear extrapolation measures the second derivative, and with it the error of one increment.
 * Errors add up only over the time that the material remembers: since the step began, or over a strain in
 * which hardening forgets. So an increment may use up its own share of that time. */
#include "solve/step_control.h"

#include <math.h>

static const double remembered_strain = 0.15;

/* Were a short increment allowed ever less, any kink in the response would shrink the increments for good. */
static const double least_share_per_accuracy = 5;

/* Lattice rotation brings an error in proportion to the strain increment even where the forces are steady.
 * In simple shear of an oblique crystal it is about a third of that increment. */
static const double strain_per_accuracy = 2.5;

/* An error in strain matters less than one in stress, since the flow stress changes slowly with it. */
static const double motion_allowance = 5;

double sf_error_ratio(const sf_trial_increment *trial, double accuracy) {
  /* With nothing to extrapolate from, the increment must be too short to matter. */
  if (!trial->has_past) return fmax(trial->strain / (0.05 * accuracy), trial->force_miss / accuracy);
  const double miss = fmax(trial->force_miss, trial->motion_miss / motion_allowance);
  const double error = miss * trial->size / (trial->size + trial->last_size);
  const double share =
      fmin(1, least_share_per_accuracy * accuracy +
                  0.3 * fmax(trial->strain / remembered_strain, trial->size / trial->elapsed));
  return fmax(error / (accuracy * share), trial->strain / (strain_per_accuracy * accuracy));
}

/* The ratio goes about as the size itself. */
double sf_next_size(double size, double error_ratio) {
  return size * fmin(2.5, fmax(0.05, 0.8 / fmax(error_ratio, 1e-9)));
}

double sf_fit_size(double wanted, double remaining) {
  return remaining / fmax(1, ceil(remaining / wanted - 0.1));
}
