/* The Jacobian of the 6 + G equations, reduced to six by eliminating the resistances. */
#include "materials/slip/problem.h"

static void linearise_slips(const sf_problem *problem, sf_linearised *linear) {
  for (int g = 0; g < problem->count; g++) {
    const sf_real slope = problem->slope[g], offset = problem->offset[g];
    linear->slip[g].step = -slope * offset * linear->resistance[g].step;
    SF_EACH (k, 6)
      linear->slip[g].by_T.v[k] =
          slope * (problem->gradient[g].v[k] - offset * linear->resistance[g].by_T.v[k]);
  }
  sf_affine gain = {0};
  SF_EACH_TWIN_FAMILY (family, problem->crystal)
    SF_EACH_MEMBER (g, family) gain = sf_affine_plus(gain, sf_all(1 / family->shear), &linear->slip[g]);
  for (int g = problem->slip_count; g < problem->count; g++)
    linear->slip[g] = sf_affine_plus(linear->slip[g], -problem->share[g], &gain);
}

void sf_linearise(sf_problem *problem, sf_linearised *linear) {
  const sf_kinematics *kinematics = problem->kinematics;
  if (kinematics->relax)
    kinematics->relax(kinematics, problem->crystal, problem->slip, &problem->relaxed);
  else
    problem->relaxed.strain =
        sf_mandel_minus(kinematics->trial_strain, sf_additive_strain(problem->crystal, problem->slip));
  sf_eliminate_resistances(problem, linear);
  linearise_slips(problem, linear);

  const sf_map *compliance = &problem->constants->compliance;
  const sf_mandel R = sf_mandel_minus(sf_map_apply(compliance, problem->x.T), problem->relaxed.strain);
  for (int i = 0; i < 6; i++) {
    sf_affine row = {R.v[i], sf_map_row(compliance, i)};
    for (int g = 0; g < problem->count; g++)
      row = sf_affine_plus(row, problem->relaxed.direction[g].v[i], &linear->slip[g]);
    linear->residual.v[i] = row.step;
    SF_EACH (k, 6) linear->compliance.m[i][k] = row.by_T.v[k];
  }
}
