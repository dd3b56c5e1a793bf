/* With the resistances frozen, R is the gradient of a convex function of T. Newton's method on it needs
 * only to be kept off the steep wall of the flow law: no step may ask of a system much more slip than the
 * strain at hand can feed. A line search takes over in the rare case that this is not enough. */
#include "materials/slip/globalisation.h"

enum { FREE_STEPS = 12, MOST_STEPS = 200 };

static void resolve_linearly(sf_problem *problem, const sf_mandel *T, sf_real tau[]) {
  for (int g = 0; g < problem->count; g++)
    tau[g] = sf_mandel_dot(sf_mandel_all(problem->crystal->symmetric[g]), *T);
}

static void resolve(sf_problem *problem) {
  for (int g = 0; g < problem->count; g++) problem->reciprocal[g] = 1 / problem->x.resistance[g];
  if (problem->kinematics->resolve)
    problem->kinematics->resolve(problem->material, &problem->x.T, problem->tau, problem->gradient);
  else
    resolve_linearly(problem, &problem->x.T, problem->tau);
}

void sf_evaluate_flow(sf_problem *problem) {
  resolve(problem);
  sf_flow_at_tau(problem);
}

/* The resolved stress, beyond any back stress, at which each system slips by `slip`. */
static void stress_limits(const sf_problem *problem, sf_real slip, sf_real limit[]) {
  const sf_slip_system *systems = problem->material->slip.systems;
  sf_real ratio = sf_all(0);
  for (int g = 0; g < problem->count; g++) {
    if (g == 0 || systems[g].family != systems[g - 1].family) ratio = sf_ratio_for_slip(problem, g, slip);
    limit[g] = ratio * problem->x.resistance[g];
  }
}

/* The back stress of a system that has slipped by `slip` towards `side`, positive that way. */
static sf_real back_stress_towards(const sf_problem *problem, int g, sf_real slip, sf_real side) {
  sf_real slope;
  return sf_times_sign(sf_back_stress_after(problem, g, sf_times_sign(slip, side), &slope), side);
}

/* With back stresses, zero stress may itself be far outside the yield surface. So the deviator is drawn
 * towards the old one instead. */
static bool cap_against_back_stress(sf_problem *problem, sf_mask lanes, sf_real slip, const sf_real limit[]) {
  const sf_mandel way = sf_deviator(sf_mandel_minus(problem->x.T, problem->old_T));
  sf_real change[SF_MAX_SYSTEMS], retreat = sf_all(0);
  resolve_linearly(problem, &way, change);
  for (int g = 0; g < problem->count; g++) {
    const sf_real over = sf_times_sign(problem->tau[g], change[g]) - limit[g] -
                         back_stress_towards(problem, g, slip, change[g]);
    retreat = sf_max(retreat, sf_min(over / (sf_abs(change[g]) + 1e-300), sf_all(1)));
  }
  retreat = sf_select(lanes, retreat, sf_all(0));
  problem->x.T = sf_mandel_plus(problem->x.T, -retreat, way);
  for (int g = 0; g < problem->count; g++) problem->tau[g] -= retreat * change[g];
  return sf_any(retreat * sf_mandel_norm(way) > 0);
}

/* Scales the deviator down until no system slips by more than `slip`. Tells whether it had to. */
static bool cap_stress(sf_problem *problem, sf_mask lanes, sf_real slip) {
  sf_real limit[SF_MAX_SYSTEMS], excess = sf_all(1);
  sf_mask over = SF_NO_LANES;
  stress_limits(problem, slip, limit);
  if (problem->back_stress) return cap_against_back_stress(problem, lanes, slip, limit);
  for (int g = 0; g < problem->count; g++) over |= sf_abs(problem->tau[g]) > limit[g];
  if (!sf_any(over & lanes)) return false;
  for (int g = 0; g < problem->count; g++) excess = sf_max(excess, sf_abs(problem->tau[g]) / limit[g]);
  const sf_real scale = sf_select(lanes, 1 / excess, sf_all(1));
  problem->x.T = sf_mandel_plus(problem->x.T, scale - 1, sf_deviator(problem->x.T));
  for (int g = 0; g < problem->count; g++) problem->tau[g] *= scale;
  return true;
}

static sf_mandel frozen_residual(const sf_problem *problem, const sf_mandel *target) {
  sf_mandel R = sf_mandel_minus(sf_constant_apply(problem->material->compliance, problem->x.T), *target);
  R = sf_mandel_plus(R, sf_all(1), sf_carried_strain(problem, problem->x.T));
  return sf_mandel_plus(R, sf_all(1), sf_additive_strain(problem->crystal, problem->slip));
}

static void frozen_hessian(const sf_problem *problem, sf_map *hessian) {
  sf_map sum;
  sf_map_all(problem->material->compliance, &sum);
  for (int g = 0; g < problem->count; g++) {
    const double *N = problem->crystal->symmetric[g];
    SF_EACH (i, 6) {
      const sf_real row = problem->slope[g] * N[i];
      SF_EACH (j, 6)
        if (j <= i) sum.m[i][j] += row * N[j];
    }
  }
  SF_EACH (i, 6)
    SF_EACH (j, 6) hessian->m[i][j] = j <= i ? sum.m[i][j] : sum.m[j][i];
  sf_add_deviatoric(problem->c, hessian);
}

/* The share of a step that keeps every system within twice the slip that is there or asked for. */
static sf_real safe_length(const sf_problem *problem, const sf_mandel *R, const sf_real change[]) {
  sf_real most = sf_all(0), limit[SF_MAX_SYSTEMS], excess = sf_all(1);
  for (int g = 0; g < problem->count; g++) most = sf_max(most, problem->magnitude[g]);
  most = 2 * most + sf_mandel_norm(sf_deviator(*R));
  stress_limits(problem, most, limit);
  for (int g = 0; g < problem->count; g++) {
    if (problem->back_stress) limit[g] += back_stress_towards(problem, g, most, change[g]);
    const sf_real room = limit[g] - sf_times_sign(problem->tau[g], change[g]);
    excess = sf_max(sf_abs(change[g]) / sf_max(room, 1e-14 * problem->x.resistance[g]), excess);
  }
  return 1 / excess;
}

static void move(sf_problem *problem, sf_real length, const sf_mandel *step, const sf_real change[]) {
  problem->x.T = sf_mandel_plus(problem->x.T, length, *step);
  for (int g = 0; g < problem->count; g++) problem->tau[g] += length * change[g];
  sf_flow_at_tau(problem);
}

/* Newton's method along the step, back from beyond the minimum. `descent` is the slope at its start. */
static void search_line(sf_problem *problem, const sf_mandel *target, const sf_mandel *step,
                        const sf_real change[], sf_real length, sf_real descent) {
  const sf_real elastic = sf_mandel_dot(*step, sf_constant_apply(problem->material->compliance, *step));
  for (int trial = 0; trial < 30; trial++) {
    const sf_real slope = sf_mandel_dot(frozen_residual(problem, target), *step);
    const sf_mask beyond = (slope > -0.01 * descent) & (length > 0);
    if (!sf_any(beyond)) return;
    sf_real curvature = elastic + problem->c * sf_mandel_dot(*step, sf_deviator(*step));
    for (int g = 0; g < problem->count; g++) curvature += problem->slope[g] * change[g] * change[g];
    const sf_real back = sf_select(beyond, sf_min(slope / curvature, 0.5 * length), sf_all(0));
    move(problem, -back, step, change);
    length -= back;
  }
}

/* Holds τ_g − N_g : T fixed as well. Tells whether T moved. */
static bool minimise(sf_problem *problem, sf_mask lanes, double accuracy) {
  const sf_mandel target = sf_mandel_plus(problem->kinematics->trial_strain, sf_all(1), problem->x.excess);
  const sf_mandel feed = sf_deviator(sf_mandel_plus(target, problem->c, problem->carried));
  bool moved = cap_stress(problem, lanes,
                          2 * sf_mandel_norm(feed) +
                              1e-3 * problem->x.resistance[0] / problem->crystal->shear_modulus);
  sf_flow_at_tau(problem);
  for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
    const sf_mandel R = frozen_residual(problem, &target);
    sf_map hessian;
    frozen_hessian(problem, &hessian);
    sf_mandel step = sf_mandel_minus((sf_mandel){0}, sf_map_solve(&hessian, &R));
    sf_real change[SF_MAX_SYSTEMS], size = sf_all(0);
    resolve_linearly(problem, &step, change);
    for (int g = 0; g < problem->count; g++) size = sf_max(size, sf_abs(change[g]) * problem->reciprocal[g]);
    lanes &= (size > accuracy / problem->sharpness + 1e-13) & sf_finite(size);
    if (!sf_any(lanes)) break;

    const sf_real length = sf_select(lanes, safe_length(problem, &R, change), sf_all(0));
    move(problem, length, &step, change);
    if (iteration >= FREE_STEPS) search_line(problem, &target, &step, change, length, sf_mandel_dot(R, step));
    moved = true;
  }
  return moved;
}

void sf_solve_frozen(sf_problem *problem, sf_mask lanes, double accuracy) {
  resolve(problem);
  /* A resolved stress that is not linear in T departs from N : T by a share as small as the elastic strain,
   * so each pass gains that factor. */
  for (int pass = 0; minimise(problem, lanes, accuracy) && problem->kinematics->resolve; pass++) {
    if (pass == 30) {
      sf_evaluate_flow(problem);
      return;
    }
    resolve(problem);
  }
}
