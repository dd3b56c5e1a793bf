#include "materials/slip/newton_step.h"

#include "materials/slip/globalisation.h"

void sf_complete_step(const sf_problem *problem, const sf_linearised *linear, sf_newton_step *step) {
  sf_real ratio_change = sf_all(0), resistance_change = sf_all(0), check = sf_all(0);
  for (int g = 0; g < problem->count; g++) {
    step->resistance[g] = sf_affine_at(&linear->resistance[g], step->T);
    step->tau[g] = sf_mandel_dot(problem->gradient[g], step->T);
    const sf_real relative = step->resistance[g] * problem->reciprocal[g];
    const sf_real driving = step->tau[g] - problem->offset[g] * step->resistance[g];
    step->slip[g] = problem->slope[g] * driving;
    ratio_change = sf_max(ratio_change, sf_abs(driving) * problem->reciprocal[g]);
    resistance_change = sf_max(resistance_change, sf_abs(relative));
    check += driving;
  }
  for (int g = 0; g < problem->slip_count && problem->is_biased; g++)
    ratio_change = sf_max(ratio_change,
                          sf_abs(sf_mandel_dot(problem->bias_gradient[g], step->T)) * problem->reciprocal[g]);
  for (int g = problem->slip_count; g < problem->count; g++)
    step->slip[g] = sf_affine_at(&linear->slip[g], step->T);
  /* τ is a small difference of large numbers under a high pressure, and so is a strain taken from Fe. */
  const sf_real noise = 2e-14 * (1 + (sf_mandel_norm(problem->x.T) + 0.05 * problem->crystal->shear_modulus) *
                                         problem->reciprocal[0]);
  step->size = sf_max(problem->sharpness * (ratio_change - noise), resistance_change);
  step->size = sf_select(sf_finite(check), step->size, sf_all(INFINITY));
}

void sf_find_step(sf_problem *problem, sf_linearised *linear, sf_newton_step *step) {
  sf_linearise(problem, linear);
  sf_map compliance = linear->compliance;
  sf_add_deviatoric(problem->c, &compliance);
  const sf_mandel R = sf_mandel_plus(linear->residual, sf_all(1), sf_carried_strain(problem, problem->x.T));
  step->T = sf_mandel_minus((sf_mandel){0}, sf_map_solve(&compliance, &R));
  sf_complete_step(problem, linear, step);
}

sf_mandel sf_excess_after(const sf_problem *problem, sf_real length, const sf_newton_step *step) {
  sf_mandel excess = sf_mandel_minus(problem->relaxed.strain, problem->kinematics->trial_strain);
  for (int g = 0; g < problem->count; g++) {
    const sf_real change = sf_select(length != 0, length * step->slip[g], sf_all(0));
    excess = sf_mandel_plus(excess, problem->slip[g] + change, sf_mandel_all(problem->crystal->symmetric[g]));
    excess = sf_mandel_plus(excess, -change, problem->relaxed.direction[g]);
  }
  return excess;
}

/* No resistance is more than halved or quadrupled at once. Kinematics that are not additive are not
 * extrapolated over more slip than the trial strain. */
void sf_take_step(sf_problem *problem, sf_mask lanes, sf_real share, const sf_newton_step *step) {
  sf_unknowns *x = &problem->x;
  sf_real excess = sf_all(1);
  for (int g = 0; g < problem->count; g++) {
    const sf_real relative =
        step->resistance[g] * (problem->has_gnd ? 1 / x->resistance[g] : problem->reciprocal[g]);
    excess = sf_max(excess, sf_max(-2 * relative, relative * (1.0 / 3)));
  }
  if (problem->kinematics->relax) {
    const sf_real per_strain = 1 / (sf_mandel_norm(problem->kinematics->trial_strain) + 1e-3);
    for (int g = 0; g < problem->count; g++) excess = sf_max(excess, sf_abs(step->slip[g]) * per_strain);
  }
  const sf_real length = sf_times_sign(sf_min(sf_abs(share), 1 / excess), share);
  const sf_mandel T = sf_mandel_plus(x->T, length, step->T);
  sf_replace_lanes(lanes, &T, &x->T);
  for (int g = 0; g < problem->count; g++)
    x->resistance[g] = sf_select(lanes, x->resistance[g] + length * step->resistance[g], x->resistance[g]);
  if (!problem->kinematics->relax) return;
  const sf_mandel moved = sf_excess_after(problem, length, step);
  sf_replace_lanes(lanes, &moved, &x->excess);
}
