/* The miss of a linear extrapolation measures the second derivative, and with it the error of one increment.
 * That is bounded twice. By itself it must be well within the accuracy, which resolves yield, reversals and
 * the onset of relaxation. And errors of one sign add up, over the time that the material remembers: since
 * the step began, or over a strain in which it forgets. So their running mean may use up only the
 * increment's share of that time. Single grains that change their slip systems bring errors of either sign,
 * which that mean lets cancel.
 *
 * Hardening and back stresses are integrated to second order (sf_sweep.second_order), and backward Euler
 * follows inviscid yield closely. So a curved force means error mostly as far as the stress is viscous, and
 * the weights below grow with the rate sensitivity m. They are fitted to the cases of
 * tests/solve/test_automatic.c. */
#include "solve/step_control.h"

#include <math.h>

/* Of the accuracy, for one increment's own error. An increment is taken again if it is too long for that by
 * more than `rejected_ratio`. */
static const double single_share = 0.25, rejected_ratio = 1.5;

/* Of an error across the vector, which the totals that users plot hardly feel. */
static const double weight_across = 0.05;

/* Of the latest increment in the running mean. */
static const double weight_of_latest = 0.2;

/* Were a short increment allowed ever less, any kink in the response would shrink the increments for good. */
static const double least_share_per_accuracy = 5;

static const double remembered_strain = 0.8, elastic_strain = 0.002;

/* Lattice rotation brings an error in proportion to the strain increment even where the forces are steady:
 * about twice that increment in one crystal, and a third of it in the mean over many. These give the largest
 * strain of an increment over the accuracy: for each crystal, and in all. */
static const double strain_per_crystal = 0.3, strain_per_accuracy = 2.5;

/* The same for the first increment of a step, which has nothing to extrapolate from. */
static const double first_strain = 0.05;

/* An error in strain matters less than one in stress, since the flow stress changes slowly with it. */
static const double motion_allowance = 5;

/* A body that only the temperature loads has no forces to tell its error, so the thermal strain and the
 * softening of an increment that flows are bounded, at these multiples of the accuracy. */
static const double expansion_per_accuracy = 0.05, softening_per_accuracy = 5;

static const double most_growth = 3;

static double weight_of_force(const sf_trial_increment *trial) {
  const double m = trial->rate_sensitivity;
  return fmin(8, 0.3 + 6 * m + 150 * m * m);
}

static double size_of(sf_miss miss) {
  return fmax(fabs(miss.along), weight_across * miss.norm);
}

static double error_of(const sf_trial_increment *trial, double miss) {
  return miss * trial->size / (trial->size + trial->last_size);
}

/* The increment's size over the largest that its own error allows. After an elastic increment, all of the
 * curvature lies within this one. */
static double single_ratio(const sf_trial_increment *trial, bool yields, double accuracy) {
  const double force = weight_of_force(trial) * size_of(trial->force);
  if (!trial->has_past) return fmax(trial->strain / first_strain, force) / accuracy;
  const double miss = fmax(force, size_of(trial->motion) / motion_allowance);
  const double strain = accuracy * fmin(strain_per_accuracy, strain_per_crystal * trial->crystal_count);
  return fmax(sqrt((yields ? miss : error_of(trial, miss)) / (single_share * accuracy)),
              trial->strain / strain);
}

/* The same for the temperature. The lag of heating is an error as it stands. */
static double thermal_ratio(const sf_trial_increment *trial, double accuracy) {
  return fmax(trial->heating_lag,
              fmax(trial->expansion / expansion_per_accuracy, trial->softening / softening_per_accuracy)) /
         accuracy;
}

/* While the step's strain is of the order of the elastic one, the curvature is mostly that of yield, which
 * backward Euler follows far better than the estimate says. */
static double share_of_accuracy(const sf_trial_increment *trial, double accuracy) {
  const double of_elapsed = trial->size / trial->elapsed, step_strain = trial->strain / of_elapsed;
  const double yielding = 1 / (1 + pow(step_strain / elastic_strain, 2));
  return fmin(1, least_share_per_accuracy * accuracy +
                     fmax(trial->strain / remembered_strain, (0.3 + 10 * yielding) * of_elapsed));
}

/* The motion drifts by creep, which only a rate-independent law is without. */
static void follow_drift(const sf_trial_increment *trial, double accuracy, double drift[2]) {
  const double allowed = accuracy * share_of_accuracy(trial, accuracy), m = trial->rate_sensitivity;
  const double misses[2] = {fmin(3, 16 * m) * trial->force.along,
                            fmin(1, 1000 * m) * trial->motion.along / motion_allowance};
  for (int k = 0; k < 2; k++) {
    const double earlier = drift[k] * trial->size / trial->last_size;
    drift[k] = earlier + weight_of_latest * (error_of(trial, misses[k]) / allowed - earlier);
  }
}

/* A change of size itself makes the stress jump a little, which looks like error; so it is made gently. */
static double growth(double single, double drift) {
  const double by_single = fmax(0.05, 0.8 / fmax(single, 1e-9)), by_drift = pow(0.8 / fmax(drift, 1e-9), 0.4);
  return fmin(most_growth, fmin(by_single > 1 ? pow(by_single, 0.6) : by_single, by_drift));
}

/* Sizes come from a ladder, so that round-off seldom changes them: on other threads, or after a checkpoint.
 */
static double on_ladder(double size) {
  return exp2(round(4 * log2(size)) / 4);
}

bool sf_judge_increment(sf_step_control *control, const sf_trial_increment *trial, double accuracy) {
  const bool elastic = !trial->flows && !control->flowed; /* and so exact */
  const double single = fmax(
      trial->recovery / accuracy,
      elastic ? 0 : fmax(single_ratio(trial, !control->flowed, accuracy), thermal_ratio(trial, accuracy)));
  const bool accepted = single <= rejected_ratio;
  if (elastic) control->drift[0] = control->drift[1] = 0;
  if (accepted && trial->has_past && !elastic) follow_drift(trial, accuracy, control->drift);
  control->flowed = trial->flows;
  const double wanted = trial->size * growth(single, fmax(fabs(control->drift[0]), fabs(control->drift[1])));
  control->next_size = on_ladder(wanted);
  return accepted;
}

void sf_limit_lag(sf_step_control *control, double size, double lag, double accuracy) {
  if (lag > 0)
    control->next_size = fmin(control->next_size, on_ladder(size * fmax(0.25, 0.8 * accuracy / lag)));
}

double sf_fit_size(double wanted, double remaining) {
  return remaining / fmax(1, ceil(remaining / wanted - 0.1));
}
