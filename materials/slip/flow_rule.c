/* The slips at given resolved stresses: the flow law and the back stress. */
#include "materials/slip/globalisation.h"

/* Sets the magnitudes, and leaves their derivatives by the ratios in the slopes. */
static void slip_at_ratios(sf_problem *problem) {
  if (problem->smoothing > 0)
    sf_smoothed_slip(problem);
  else
    sf_flow_law_of(problem->material)
        ->slip(problem->crystal, problem->dt, problem->ratio, problem->magnitude, problem->slope);
}

sf_real sf_ratio_for_slip(const sf_problem *problem, int g, sf_real slip) {
  if (problem->smoothing > 0) return sf_smoothed_ratio(problem, g, slip);
  return sf_flow_law_of(problem->material)->ratio(problem->crystal, g, problem->dt, slip);
}

/* One system's equation for its ratio x: τc x + (growth of the back stress with the slip at x) = |drive|. */
typedef struct {
  sf_real drive;     /* τ less the old back stress */
  sf_real low, high; /* bracket x */
  sf_real stiffness; /* dχ/dΔγ */
} balance;

/* Newton's step, taken in the slip where the back stress is the stiffer part and in the ratio elsewhere. It
 * falls back on bisection. Returns the lanes that were not yet balanced. */
static sf_mask improve_ratio(sf_problem *problem, int g, balance *self) {
  const sf_real x = problem->ratio[g], slip = problem->magnitude[g], resistance = problem->x.resistance[g];
  const sf_real back_stress =
      sf_back_stress_after(problem, g, sf_times_sign(slip, self->drive), &self->stiffness);
  const sf_real excess = resistance * x + sf_times_sign(back_stress - problem->tau[g], self->drive);
  const sf_real series = self->stiffness * problem->slope[g], step = -excess / (resistance + series);
  const sf_real noise =
      1e-15 * (1 + sf_abs(problem->tau[g] * resistance / (resistance + series)) * problem->reciprocal[g]);
  const sf_mask open = sf_abs(step) > 1e-10 / problem->sharpness + noise, by_slip = series > resistance;
  if (!sf_any(open)) return open;
  self->high = sf_select(excess > 0, x, self->high);
  self->low = sf_select(excess > 0, self->low, x);
  const sf_real aim = sf_select(by_slip, sf_max(slip + problem->slope[g] * step, 0.02 * slip),
                                slip + sf_abs(excess) / self->stiffness);
  const sf_real at_aim = sf_ratio_for_slip(problem, g, aim),
                next = sf_select(by_slip, at_aim, sf_min(x + step, at_aim));
  const sf_mask inside = (next >= self->low) & (next <= self->high) & (next != x);
  problem->ratio[g] = sf_select(open, sf_select(inside, next, 0.5 * (self->low + self->high)), x);
  return open;
}

/* The back stress acts as a spring in series with the flow law, so the problem stays convex. */
static void flow_against_back_stress(sf_problem *problem) {
  const int count = problem->count;
  balance balances[SF_MAX_SYSTEMS];
  for (int g = 0; g < count; g++) {
    balance *self = &balances[g];
    self->drive = problem->tau[g] - problem->old_back_stress[g];
    self->low = sf_all(0);
    self->high = sf_abs(self->drive) * problem->reciprocal[g];
    sf_back_stress_after(problem, g, sf_times_sign(sf_all(0), self->drive), &self->stiffness);
    problem->ratio[g] =
        sf_min(self->high, sf_ratio_for_slip(problem, g, sf_abs(self->drive) / self->stiffness));
  }
  sf_mask open = ~SF_NO_LANES;
  for (int iteration = 0; iteration < 100 && sf_any(open); iteration++) {
    slip_at_ratios(problem);
    open = SF_NO_LANES;
    for (int g = 0; g < count; g++) open |= improve_ratio(problem, g, &balances[g]);
  }
  for (int g = 0; g < count; g++) {
    problem->signed_ratio[g] = sf_times_sign(problem->ratio[g], balances[g].drive);
    problem->slip[g] = sf_select(open, sf_all(NAN), sf_times_sign(problem->magnitude[g], balances[g].drive));
    problem->slope[g] /= problem->x.resistance[g] + balances[g].stiffness * problem->slope[g];
  }
}

void sf_flow_at_tau(sf_problem *problem) {
  if (problem->back_stress) {
    flow_against_back_stress(problem);
    return;
  }
  const int count = problem->count;
  for (int g = 0; g < count; g++) {
    problem->signed_ratio[g] = problem->tau[g] * problem->reciprocal[g];
    problem->ratio[g] = sf_abs(problem->signed_ratio[g]);
  }
  slip_at_ratios(problem);
  for (int g = 0; g < count; g++) {
    problem->slip[g] = sf_times_sign(problem->magnitude[g], problem->tau[g]);
    problem->slope[g] *= problem->reciprocal[g];
  }
}
