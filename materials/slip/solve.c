/* Newton's method on the coupled equations, with the frozen solve bringing T back onto the flow law after
 * any long step. Where latent hardening outweighs the viscosity (large increments at a small rate
 * sensitivity) the problem is not convex and Newton may wander; rescue.c then finishes it. */
#include "materials/slip/newton_step.h"

enum { NEWTON_STEPS = 10 };

/* A step below this size stays within the range where the flow law's linearisation is of use. */
static const double short_step = 0.5;

static void complete_step(const sf_problem *problem, const sf_linearised *linear, sf_newton_step *step) {
  sf_real ratio_change = sf_all(0), resistance_change = sf_all(0), check = sf_all(0);
  for (int g = 0; g < problem->count; g++) {
    step->resistance[g] = linear->resistance_step[g] + sf_mandel_dot(linear->resistance_by_T[g], step->T);
    step->tau[g] = sf_mandel_dot(problem->gradient[g], step->T);
    const sf_real relative = step->resistance[g] * problem->reciprocal[g];
    const sf_real driving = step->tau[g] - problem->signed_ratio[g] * step->resistance[g];
    step->slip[g] = problem->slope[g] * driving;
    ratio_change = sf_max(ratio_change, sf_abs(driving) * problem->reciprocal[g]);
    resistance_change = sf_max(resistance_change, sf_abs(relative));
    check += driving;
  }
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
  complete_step(problem, linear, step);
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
    const sf_real relative = step->resistance[g] * problem->reciprocal[g];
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

/* Returns the lanes that have not converged. The others stay at their last linearisation. */
static sf_mask iterate_newton(sf_problem *problem, sf_linearised *linear, sf_newton_step *step) {
  sf_solve_frozen(problem, ~SF_NO_LANES, short_step);
  for (int iteration = 1;; iteration++) {
    sf_find_step(problem, linear, step);
    const sf_mask open = step->size > problem->tolerance, usable = open & sf_finite(step->size);
    if (!sf_any(usable) || iteration == NEWTON_STEPS) return open;
    sf_take_step(problem, usable, sf_all(1), step);
    const sf_mask far = usable & (step->size > short_step);
    if (sf_any(far))
      sf_solve_frozen(problem, far, short_step);
    else
      sf_evaluate_flow(problem);
  }
}

static void smooth_flow_law(const sf_sweep *sweep, sf_problem *problem) {
  problem->smoothing =
      sweep->carried_strain > 0 && sweep->smoothing * problem->sharpness > 1 ? sweep->smoothing : 0;
  const bool rounded = sweep->rounded_strain > 0 && problem->material->rate_independent;
  if (rounded) problem->smoothing = fmax(problem->smoothing, SF_ROUNDED_SENSITIVITY);
  if (problem->smoothing == 0) return;
  problem->sharpness = 1 / problem->smoothing;
  problem->typical_slip = 0.5 * (rounded ? sweep->rounded_strain : sweep->carried_strain);
  for (int g = 0; g < problem->count; g++)
    problem->typical_ratio[g] =
        sf_flow_law_of(problem->material)
            ->ratio(problem->crystal, g, problem->dt, sf_all(problem->typical_slip))[0];
}

static void set_up(const sf_slice *slice, const sf_kinematics *kinematics, sf_problem *problem) {
  const sf_crystal *crystal = slice->material->crystal;
  problem->material = slice->material;
  problem->crystal = crystal;
  problem->kinematics = kinematics;
  problem->count = crystal->count;
  problem->dt = slice->sweep->dt;
  problem->tolerance = fmax(slice->sweep->tolerance, 1e-8);
  problem->sharpness = 1;
  sf_load(slice->batch->state + SF_STATE_STRESS, slice->lane, 6, problem->old_T.v);
  sf_load(slice->batch->state + SF_STATE_RESISTANCE, slice->lane, crystal->count, problem->old_resistance);
  problem->back_stress = sf_back_stress_of(slice->material);
  if (problem->back_stress)
    sf_load(slice->batch->state + sf_state_back_stress(slice->material), slice->lane, crystal->count,
            problem->old_back_stress);
  sf_load(slice->batch->state + SF_STATE_SLIP, slice->lane, 1, &problem->old_total_slip);
  sf_load(slice->batch->state + sf_state_variables(crystal), slice->lane, crystal->variable_count,
          problem->old_variables);
  sf_recall(slice, problem);
  sf_real resistance = sf_all(0);
  for (int g = 0; g < crystal->count; g++) {
    if (g == 0 || slice->material->slip.systems[g].family != slice->material->slip.systems[g - 1].family)
      problem->sharpness = fmax(problem->sharpness, sf_flow_law_of(slice->material)->sharpness(crystal, g));
    problem->gradient[g] = problem->relaxed.direction[g] = sf_mandel_all(crystal->symmetric[g]);
    resistance += problem->old_resistance[g];
  }
  /* A compliance near the secant one of the increment; ten times more or less makes the iteration cycle. */
  problem->c = 0.3 * slice->sweep->carried_strain * crystal->count / resistance;
  problem->carried = problem->x.T;
  smooth_flow_law(slice->sweep, problem);
}

/* One more Newton step, on the true equations: it squares the error, and takes the carried strain back out.
 * The same inverse is the consistent tangent. */
static void conclude(sf_problem *problem, const sf_linearised *linear, sf_newton_step *step,
                     sf_slip_solution *solution) {
  solution->T_by_trial = linear->compliance;
  sf_map_invert(&solution->T_by_trial);
  step->T = sf_mandel_minus((sf_mandel){0}, sf_map_apply(&solution->T_by_trial, linear->residual));
  complete_step(problem, linear, step);
  solution->T = sf_mandel_plus(problem->x.T, sf_all(1), step->T);
  for (int g = 0; g < problem->count; g++) {
    solution->slip[g] = problem->slip[g] + step->slip[g];
    solution->tau[g] = problem->tau[g] + step->tau[g];
    solution->resistance[g] = problem->x.resistance[g] + step->resistance[g];
  }
  if (!problem->kinematics->relax) return;

  problem->x.excess = sf_excess_after(problem, sf_all(1), step);
  sf_map_product(&solution->T_by_trial, &problem->relaxed.by_trial, &solution->T_by_trial);
  for (int g = 0; g < problem->count; g++) {
    const sf_mandel driving =
        sf_mandel_plus(problem->gradient[g], -problem->signed_ratio[g], linear->resistance_by_T[g]);
    solution->slip_by_trial[g] =
        sf_map_apply_left(sf_mandel_plus((sf_mandel){0}, problem->slope[g], driving), &solution->T_by_trial);
  }
}

/* A first elastic guess brings a false pressure, whose geometric stiffness would outweigh the shear stiffness
 * of flow. So the damping grows with the change of pressure too. A point that does not slip gets none: it
 * would swamp the small stiffness of a slender body. */
static void damp(const sf_problem *problem, const sf_sweep *sweep, sf_slip_solution *solution) {
  sf_real slip = sf_all(0);
  for (int g = 0; g < problem->count; g++) slip += problem->magnitude[g];
  const sf_real damping = sweep->damping * slip / (slip + 1e-3 * sweep->carried_strain);
  const sf_mandel change = sf_mandel_minus(solution->T, problem->old_T);
  const sf_real pressure = sf_abs(change.v[0] + change.v[1] + change.v[2]) * (1.0 / 3);
  sf_add_deviatoric(damping * (1 / problem->c + 30 * pressure), &solution->T_by_trial);
}

/* 1/slope is the viscosity over Δt, in series with the stiffness of the back stress. */
static void lengthen_horizon(sf_problem *problem, double horizon, sf_linearised *linear) {
  for (int g = 0; g < problem->count; g++) {
    sf_real stiffness = sf_all(0);
    if (problem->back_stress) sf_back_stress_after(problem, g, problem->slip[g], &stiffness);
    problem->slope[g] *= horizon / (1 + (horizon - 1) * stiffness * problem->slope[g]);
  }
  sf_linearise(problem, linear);
}

void sf_solve_slip(sf_slice *slice, const sf_kinematics *kinematics, sf_slip_solution *solution) {
  sf_problem problem;
  sf_linearised linear;
  sf_newton_step step;
  set_up(slice, kinematics, &problem);
  const sf_mask open = iterate_newton(&problem, &linear, &step);
  if (sf_any(open)) slice->unconverged |= sf_rescue(&problem, open, &linear, &step);
  if (slice->sweep->horizon > 1) lengthen_horizon(&problem, slice->sweep->horizon, &linear);
  conclude(&problem, &linear, &step, solution);
  if (slice->batch->memo) sf_remember_resistances(slice, &problem, &linear, solution);
  if (slice->sweep->carried_strain > 0) damp(&problem, slice->sweep, solution);
  if (slice->batch->memo) sf_remember_stress(slice, &problem, solution);
  if (sf_wants_state(slice)) sf_conclude_hardening(slice, &problem, solution);
}
