/* The Jacobian of the 6 + G equations, reduced to six by eliminating the resistances. */
#include "materials/slip/problem.h"

/* The right-hand sides of one hardening equation: one for its residual, six for δT. */
typedef struct {
  sf_real step;
  sf_mandel by_T;
} sides;

SF_INLINE sides subtract(sides a, sf_real factor, sf_real step, const sf_mandel *by_T) {
  return (sides){a.step - factor * step, sf_mandel_plus(a.by_T, -factor, *by_T)};
}

/* Fills row g of ∂r/∂τc, and returns −r_g and −∂r_g/∂T. Uses ∂|Δγ|/∂τc = −slope · ratio. */
SF_INLINE sides form_row(const sf_problem *problem, int g, sf_hardening_result *hardened,
                         const sf_real damping[], const sf_mandel slip_by_T[]) {
  const int count = problem->count;
  sf_real *row = &hardened->by_resistance[g * count];
  sides right = {.step = hardened->resistance[g] - problem->x.resistance[g]};
  for (int j = 0; j < count; j++) {
    const sf_real by_slip = hardened->by_slip[g * count + j];
    row[j] = by_slip * damping[j] - row[j];
    right.by_T = sf_mandel_plus(right.by_T, by_slip, slip_by_T[j]);
  }
  row[g] += 1;
  return right;
}

/* Gaussian elimination, a row at a time. Lanes cannot pivot apart, and need not: a small pivot only spoils
 * one Newton step, which the solve then rejects. */
static void eliminate_resistances(const sf_problem *problem, sf_linearised *linear) {
  const int count = problem->count;
  const sf_hardening_step step = sf_step_to(problem, problem->x.resistance, problem->magnitude);
  sf_hardening_result hardened;
  sf_hardening_law_of(problem->material)->harden(problem->crystal, &step, &hardened);
  if (sf_flow_law_of(problem->material)->inviscid) sf_harden_in_proportion(count, &step, &hardened);

  sf_real damping[SF_MAX_SYSTEMS], inverse_pivot[SF_MAX_SYSTEMS];
  sf_mandel slip_by_T[SF_MAX_SYSTEMS];
  for (int j = 0; j < count; j++) {
    damping[j] = problem->slope[j] * problem->ratio[j];
    const sf_real signed_slope = sf_times_sign(problem->slope[j], problem->signed_ratio[j]);
    SF_EACH (k, 6) slip_by_T[j].v[k] = signed_slope * problem->gradient[j].v[k];
  }
  for (int g = 0; g < count; g++) {
    sf_real *row = &hardened.by_resistance[g * count];
    sides right = form_row(problem, g, &hardened, damping, slip_by_T);
    linear->hardening_residual[g] = -right.step;
    for (int k = 0; k < g; k++) {
      const sf_real factor = row[k] * inverse_pivot[k], *above = &hardened.by_resistance[k * count];
      for (int j = k + 1; j < count; j++) row[j] -= factor * above[j];
      right = subtract(right, factor, linear->resistance_step[k], &linear->resistance_by_T[k]);
    }
    inverse_pivot[g] = 1 / row[g];
    linear->pivot_sign = sf_times_sign(g == 0 ? sf_all(1) : linear->pivot_sign, row[g]);
    linear->resistance_step[g] = right.step;
    linear->resistance_by_T[g] = right.by_T;
  }
  for (int g = count - 1; g >= 0; g--) {
    sides right = {linear->resistance_step[g], linear->resistance_by_T[g]};
    for (int j = count - 1; j > g; j--)
      right = subtract(right, hardened.by_resistance[g * count + j], linear->resistance_step[j],
                       &linear->resistance_by_T[j]);
    linear->resistance_step[g] = right.step * inverse_pivot[g];
    SF_EACH (k, 6) linear->resistance_by_T[g].v[k] = right.by_T.v[k] * inverse_pivot[g];
  }
}

void sf_linearise(sf_problem *problem, sf_linearised *linear) {
  const sf_kinematics *kinematics = problem->kinematics;
  if (kinematics->relax)
    kinematics->relax(kinematics, problem->crystal, problem->slip, &problem->relaxed);
  else
    problem->relaxed.strain =
        sf_mandel_minus(kinematics->trial_strain, sf_additive_strain(problem->crystal, problem->slip));
  eliminate_resistances(problem, linear);

  sides slip_change[SF_MAX_SYSTEMS];
  for (int g = 0; g < problem->count; g++) {
    const sf_real signed_ratio = problem->signed_ratio[g], slope = problem->slope[g];
    slip_change[g].step = -slope * signed_ratio * linear->resistance_step[g];
    SF_EACH (k, 6)
      slip_change[g].by_T.v[k] =
          slope * (problem->gradient[g].v[k] - signed_ratio * linear->resistance_by_T[g].v[k]);
  }
  const sf_mandel R = sf_mandel_minus(sf_constant_apply(problem->material->compliance, problem->x.T),
                                      problem->relaxed.strain);
  for (int i = 0; i < 6; i++) {
    sides row = {R.v[i], sf_mandel_all(problem->material->compliance[i])};
    for (int g = 0; g < problem->count; g++)
      row = subtract(row, -problem->relaxed.direction[g].v[i], slip_change[g].step, &slip_change[g].by_T);
    linear->residual.v[i] = row.step;
    SF_EACH (k, 6) linear->compliance.m[i][k] = row.by_T.v[k];
  }
}
