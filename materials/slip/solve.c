/* Newton's method on the coupled equations, with the frozen solve bringing T back onto the flow law after
 * any long step. Where latent hardening outweighs the viscosity (large increments at a small rate
 * sensitivity) the problem is not convex and Newton may wander; rescue.c then finishes it. */
#include "materials/slip/globalisation.h"
#include "materials/slip/newton_step.h"

enum { NEWTON_STEPS = 10 };

/* A step below this size stays within the range where the flow law's linearisation is of use. */
static const double short_step = 0.5;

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

/* One more Newton step, on the true equations: it squares the error, and takes the carried strain back out.
 * The same inverse is the consistent tangent. */
static void conclude(sf_problem *problem, const sf_linearised *linear, sf_newton_step *step,
                     sf_slip_solution *solution) {
  solution->T_by_trial = linear->compliance;
  sf_map_invert(&solution->T_by_trial);
  step->T = sf_mandel_minus((sf_mandel){0}, sf_map_apply(&solution->T_by_trial, linear->residual));
  sf_complete_step(problem, linear, step);
  solution->T = sf_mandel_plus(problem->x.T, sf_all(1), step->T);
  for (int g = 0; g < problem->count; g++) {
    solution->slip[g] = problem->slip[g] + step->slip[g];
    solution->tau[g] = problem->resolved.tau[g] + step->tau[g];
    solution->resistance[g] = problem->x.resistance[g] + step->resistance[g];
  }
  for (int g = problem->slip_count; g < problem->count; g++)
    solution->slip[g] = sf_max(sf_all(0), solution->slip[g]);
  if (problem->is_biased) sf_resolve_by_schmid(problem, &solution->T, solution->tau);
  if (!problem->kinematics->relax) return;

  problem->x.excess = sf_excess_after(problem, sf_all(1), step);
  sf_map_product(&solution->T_by_trial, &problem->relaxed.by_trial, &solution->T_by_trial);
  for (int g = 0; g < problem->count; g++)
    solution->slip_by_trial[g] = sf_map_apply_left(linear->slip[g].by_T, &solution->T_by_trial);
}

void sf_solve_slip(sf_slice *slice, const sf_kinematics *kinematics, sf_slip_solution *solution) {
  sf_problem problem;
  sf_linearised linear;
  sf_newton_step step;
  sf_pose_problem(slice, kinematics, &problem);
  sf_load_guess(slice, &problem);
  sf_set_up_globalisation(slice->sweep, &problem);
  const sf_mask open = iterate_newton(&problem, &linear, &step);
  if (sf_any(open)) slice->unconverged |= sf_rescue(&problem, open, &linear, &step);
  if (slice->sweep->horizon > 1) sf_lengthen_horizon(&problem, slice->sweep->horizon, &linear);
  conclude(&problem, &linear, &step, solution);
  if (slice->sweep->carried_strain > 0) sf_damp_tangent(&problem, slice->sweep, solution);
  if (slice->batch->memo) sf_store_guess(slice, &problem, solution);
  if (sf_wants_state(slice)) sf_conclude_hardening(slice, &problem, solution);
}
