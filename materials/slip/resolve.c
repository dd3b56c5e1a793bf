/* The stresses that drive each mechanism. */
#include "materials/options/non_schmid.h"
#include "materials/slip/problem.h"

static sf_real resolve_on(const sf_driving_stress *M, const sf_tensor *P, sf_mandel *gradient) {
  for (int k = 0; k < 6; k++) gradient->v[k] = sf_contract(*P, M->by_T[k]);
  return sf_contract(*P, M->value);
}

void sf_set_up_resolution(sf_problem *problem) {
  for (int g = 0; g < problem->count; g++)
    problem->gradient[g] = problem->relaxed.direction[g] = sf_mandel_all(problem->crystal->symmetric[g]);
  for (int g = 0; g < problem->slip_count && problem->is_biased; g++) {
    sf_tensor odd, even;
    sf_non_schmid_tensors(problem->constants, g, &odd, &even);
    problem->cancelled[g] = sf_all(0);
    problem->tau_gradient[g] = sf_pack(odd);
    problem->bias_gradient[g] = sf_pack(even);
  }
}

void sf_resolve_linearly(const sf_problem *problem, const sf_mandel *T, sf_resolved *resolved) {
  const int biased = problem->is_biased ? problem->slip_count : 0;
  for (int g = 0; g < biased; g++) {
    resolved->tau[g] = sf_mandel_dot(problem->tau_gradient[g], *T);
    resolved->bias[g] = sf_mandel_dot(problem->bias_gradient[g], *T);
  }
  for (int g = biased; g < problem->count; g++)
    resolved->tau[g] = sf_mandel_dot(sf_mandel_all(problem->crystal->symmetric[g]), *T);
}

void sf_resolve(sf_problem *problem) {
  if (!problem->kinematics->drive) {
    sf_resolve_linearly(problem, &problem->x.T, &problem->resolved);
    return;
  }
  sf_driving_stress M;
  problem->kinematics->drive(problem->constants, &problem->x.T, &M);
  const int biased = problem->is_biased ? problem->slip_count : 0;
  for (int g = 0; g < biased; g++) {
    sf_tensor odd, even;
    sf_non_schmid_tensors(problem->constants, g, &odd, &even);
    problem->resolved.tau[g] = resolve_on(&M, &odd, &problem->tau_gradient[g]);
    problem->resolved.bias[g] = resolve_on(&M, &even, &problem->bias_gradient[g]);
  }
  for (int g = biased; g < problem->count; g++) {
    const sf_tensor schmid = sf_schmid_tensor(problem->crystal, g);
    problem->resolved.tau[g] = resolve_on(&M, &schmid, &problem->gradient[g]);
  }
}

void sf_resolve_by_schmid(const sf_problem *problem, const sf_mandel *T, sf_real tau[]) {
  sf_driving_stress M = {.value = sf_unpack(*T)};
  if (problem->kinematics->drive) problem->kinematics->drive(problem->constants, T, &M);
  for (int g = 0; g < problem->count; g++)
    tau[g] = sf_contract(sf_schmid_tensor(problem->crystal, g), M.value);
}
