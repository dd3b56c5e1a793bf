/* With the resistances frozen, R is the gradient of a convex function of T; nearly so with twins.
 * Newton's method on it needs only the limits of limits.c. A line search takes over in
 * the rare case that these are not enough. */
#include "materials/slip/globalisation.h"

/* Twins level off as they use up the crystal, and Newton's method can swing across that bend. */
enum { FREE_STEPS = 12, FREE_STEPS_WITH_TWINS = 4, MOST_STEPS = 200 };

static void find_strengths(sf_problem *problem) {
  for (int g = 0; g < problem->count; g++) problem->strength[g] = problem->x.resistance[g];
  for (int g = 0; g < problem->slip_count && problem->has_gnd; g++)
    problem->strength[g] = sf_sqrt(problem->strength[g] * problem->strength[g] + problem->gnd_hardening);
  for (int g = 0; g < problem->count; g++) problem->reciprocal[g] = 1 / problem->strength[g];
}

void sf_evaluate_flow(sf_problem *problem) {
  find_strengths(problem);
  sf_resolve(problem);
  sf_flow_at_tau(problem);
}

static sf_mandel frozen_residual(const sf_problem *problem, const sf_mandel *target) {
  sf_mandel R = sf_mandel_minus(sf_map_apply(&problem->constants->compliance, problem->x.T), *target);
  R = sf_mandel_plus(R, sf_all(1), sf_carried_strain(problem, problem->x.T));
  return sf_mandel_plus(R, sf_all(1), sf_additive_strain(problem->crystal, problem->slip));
}

static void add_outer(sf_real factor, const sf_mandel *a, const sf_mandel *b, sf_map *map) {
  for (int i = 0; i < 6; i++) {
    const sf_real row = factor * a->v[i];
    SF_EACH (j, 6) map->m[i][j] += row * b->v[j];
  }
}

/* What one twin gains in fraction, all of them lose in proportion. */
static void share_among_twins(const sf_problem *problem, sf_map *hessian) {
  sf_mandel loss = {0}, gain = {0};
  SF_EACH_TWIN_FAMILY (family, problem->crystal)
    SF_EACH_MEMBER (g, family) {
      const sf_mandel N = sf_mandel_all(problem->crystal->symmetric[g]);
      loss = sf_mandel_plus(loss, problem->share[g], N);
      gain = sf_mandel_plus(gain, problem->slope[g] * (1 / family->shear), N);
    }
  add_outer(sf_all(-1), &loss, &gain, hessian);
}

static void frozen_hessian(const sf_problem *problem, sf_map *hessian) {
  const int biased = problem->is_biased ? problem->slip_count : 0;
  sf_map sum = problem->constants->compliance;
  for (int g = biased; g < problem->count; g++) {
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
  for (int g = 0; g < biased; g++) {
    const sf_mandel N = sf_mandel_all(problem->crystal->symmetric[g]);
    add_outer(problem->slope[g], &N, &problem->gradient[g], hessian);
  }
  if (problem->count > problem->slip_count) share_among_twins(problem, hessian);
}

/* The share of a step that keeps every system within twice the slip that is there or asked for. */
static sf_real safe_length(const sf_problem *problem, const sf_mandel *R, const sf_resolved *change) {
  sf_real most = sf_all(0);
  for (int g = 0; g < problem->count; g++) most = sf_max(most, problem->magnitude[g]);
  return sf_safe_length(problem, 2 * most + sf_mandel_norm(sf_deviator(*R)), change);
}

static void move(sf_problem *problem, sf_real length, const sf_mandel *step, const sf_resolved *change) {
  sf_move_stress(problem, length, step, change);
  sf_flow_at_tau(problem);
}

/* Newton's method along the step, back from beyond the minimum. `descent` is the slope at its start. */
static void search_line(sf_problem *problem, const sf_mandel *target, const sf_mandel *step,
                        const sf_resolved *change, sf_real length, sf_real descent) {
  for (int trial = 0; trial < 30; trial++) {
    const sf_real slope = sf_mandel_dot(frozen_residual(problem, target), *step);
    const sf_mask beyond = (slope > -0.01 * descent) & (length > 0);
    if (!sf_any(beyond)) return;
    sf_map hessian;
    frozen_hessian(problem, &hessian);
    const sf_real curvature = sf_abs(sf_mandel_dot(*step, sf_map_apply(&hessian, *step)));
    const sf_real back = sf_select(beyond, sf_min(slope / curvature, 0.5 * length), sf_all(0));
    move(problem, -back, step, change);
    length -= back;
  }
}

/* Non-Schmid flow is not monotone at the corners of its yield surface, and Newton's method circles round the
 * folds. Pseudo-transient continuation (Kelley and Keyes, SIAM J. Numer. Anal. 35 (1998) 508) follows the
 * relaxation of the stress instead: the shift |R|/reach keeps the step near that length, and fades with R. */
typedef struct {
  sf_real reach;
  sf_mandel last_step;
} continuation;

static sf_mandel relaxing_step(const sf_map *hessian, const sf_mandel *R, sf_mask lanes, continuation *self) {
  sf_map shifted;
  for (int trial = 0; trial < 10 && sf_any(lanes); trial++) {
    shifted = *hessian;
    sf_add_deviatoric(sf_mandel_norm(sf_deviator(*R)) / self->reach, &shifted);
    lanes &= sf_map_invert(&shifted) < 0;
    self->reach = sf_select(lanes, 0.25 * self->reach, self->reach);
  }
  const sf_mandel step = sf_mandel_minus((sf_mandel){0}, sf_map_apply(&shifted, *R));
  self->reach *= sf_select(sf_mandel_dot(step, self->last_step) < 0, sf_all(0.5), sf_all(1.5));
  self->last_step = step;
  return step;
}

/* Holds the part of τ that is not linear in T fixed as well. Tells whether T moved. */
static bool minimise(sf_problem *problem, sf_mask lanes, double accuracy) {
  const int free_steps = problem->count > problem->slip_count ? FREE_STEPS_WITH_TWINS : FREE_STEPS;
  const sf_mandel target = sf_mandel_plus(problem->kinematics->trial_strain, sf_all(1), problem->x.excess);
  const sf_mandel feed = sf_deviator(sf_mandel_plus(target, problem->c, problem->carried));
  bool moved = sf_cap_stress(problem, lanes,
                             2 * sf_mandel_norm(feed) +
                                 1e-3 * problem->x.resistance[0] / problem->crystal->shear_modulus);
  sf_flow_at_tau(problem);
  continuation relaxing = {.reach = problem->strength[0] * (1 / problem->sharpness)};
  for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
    const sf_mandel R = frozen_residual(problem, &target);
    sf_map hessian;
    frozen_hessian(problem, &hessian);
    const bool is_slow = iteration >= free_steps;
    const sf_mandel step = is_slow && problem->is_biased
                               ? relaxing_step(&hessian, &R, lanes, &relaxing)
                               : sf_mandel_minus((sf_mandel){0}, sf_map_solve(&hessian, &R));
    const sf_real descent = sf_mandel_dot(R, step);
    sf_resolved change;
    sf_real size = sf_all(0);
    sf_resolve_linearly(problem, &step, &change);
    for (int g = 0; g < problem->count; g++)
      size = sf_max(size, sf_abs(change.tau[g]) * problem->reciprocal[g]);
    lanes &= (size > accuracy / problem->sharpness + 1e-13) & sf_finite(size + descent);
    if (!sf_any(lanes)) break;

    const sf_real length = sf_select(lanes, safe_length(problem, &R, &change), sf_all(0));
    move(problem, length, &step, &change);
    if (is_slow && !problem->is_biased) search_line(problem, &target, &step, &change, length, descent);
    moved = true;
    /* Lanes that are still far off fail at once, since every later solve would be as slow. */
    if (iteration == MOST_STEPS - 1)
      move(problem, sf_select(lanes & (size > 1e-4), sf_all(NAN), sf_all(0)), &step, &change);
  }
  return moved;
}

void sf_solve_frozen(sf_problem *problem, sf_mask lanes, double accuracy) {
  find_strengths(problem);
  sf_resolve(problem);
  /* A resolved stress that is not linear in T departs from N : T by a share as small as the elastic strain,
   * so each pass gains that factor. */
  for (int pass = 0; minimise(problem, lanes, accuracy) && problem->kinematics->drive; pass++) {
    if (pass == 30) {
      sf_evaluate_flow(problem);
      return;
    }
    sf_resolve(problem);
  }
}
