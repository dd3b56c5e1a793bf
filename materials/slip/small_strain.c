/* In small strain the two crystal models are one: the additive corrector on ε = sym(F − I), with no mapping.
 * Fp⁻¹ keeps the initial orientation, and the sum of Δγ s⊗m is stored instead. */
#include "materials/slip/crystal.h"

void sf_small_strain_slip(sf_slice *slice) {
  const sf_crystal *crystal = slice->material->crystal;
  sf_tensor R, plastic;
  sf_load_variable(slice, SF_INVERSE_FP, 9, R.flat);
  sf_load_variable(slice, SF_PLASTIC_GRADIENT, 9, plastic.flat);
  const sf_kinematics additive = {.trial_strain =
                                      sf_mandel_minus(sf_small_strain(slice, &R), sf_pack(plastic))};

  sf_slip_solution solution;
  sf_solve_slip(slice, &additive, &solution);

  plastic = sf_plus(plastic, sf_all(1), sf_sum_of_slips(crystal, solution.slip));
  sf_store_crystal_state(slice, &R, &solution);
  sf_set_variable(slice, SF_PLASTIC_GRADIENT, 9, plastic.flat);
  slice->stress = solution.T;
  slice->tangent = solution.T_by_trial;
  sf_pull_back(&R, slice);
}
