/* Crystal plasticity by additive elastic corrector rates in logarithmic strain: Zhang, Nguyen, Segurado and
 * Montáns, arXiv 2007.10324. The steps are those of its table of algorithms; it writes X for F. */
#include "materials/log_strain.h"
#include "materials/slip/crystal.h"
#include "materials/twinning/reorientation.h"

/* Steps 3 and 4 for an energy that is not quadratic in E: the stress dΨ/dE is resolved. */
static void general_stress(const sf_constants *constants, const sf_mandel *unknown, sf_driving_stress *M) {
  const sf_mandel Ee = sf_map_apply(&constants->compliance, *unknown);
  sf_mandel T;
  sf_map moduli;
  sf_log_response(constants, &Ee, &T, &moduli);
  M->value = sf_unpack(T);
  for (int k = 0; k < 6; k++)
    M->by_T[k] = sf_unpack(sf_map_apply(&moduli, sf_map_row(&constants->compliance, k)));
}

/* Rodrigues' formula for exp W, in terms of the half angle so that nothing cancels for small spins. */
static sf_tensor rotation_of(sf_tensor W) {
  const sf_real angle = sf_sqrt(0.5 * sf_contract(W, W)) + 1e-100;
  const sf_real full = sf_sin(angle) / angle, half = sf_sin(0.5 * angle) / angle;
  return sf_plus(sf_plus(sf_spherical(sf_all(1)), full, W), 2 * half * half, sf_times(W, W));
}

/* Step 6: Fe = Re_trial exp(Δt W) exp(Ee), with Δt W = −Σ Δγ_g N^w_g (the table misprints this sign).
 * Returns the corrector Fe_trial⁻¹ Fe = Ue_trial⁻¹ exp(Δt W) Ue, in which Re_trial cancels. */
static sf_tensor corrector_gradient(const sf_crystal *crystal, const sf_log_strain *trial,
                                    const sf_mandel *Ee, const sf_real slip[]) {
  const sf_tensor slips = sf_sum_of_slips(crystal, slip);
  const sf_tensor W = sf_multiple(sf_all(0.5), sf_plus(sf_transposed(slips), sf_all(-1), slips));
  sf_real contractions[3];
  SF_EACH (i, 3) contractions[i] = 1 / sf_sqrt(trial->C.values[i]) - 1;
  const sf_tensor inverse_U =
      sf_plus(sf_compose(&trial->C, contractions), sf_all(1), sf_spherical(sf_all(1)));
  return sf_times(inverse_U, sf_times(rotation_of(W), sf_stretch_of(Ee)));
}

/* Steps 7 and 8: T = dΨ/dEe and dT/dEe_trial. */
static void basic_response(sf_slice *slice, const sf_mandel *Ee, const sf_slip_solution *solution,
                           bool quadratic) {
  if (quadratic) {
    slice->stress = solution->T;
    slice->tangent = solution->T_by_trial;
    return;
  }
  sf_log_response(slice->constants, Ee, &slice->stress, &slice->tangent);
  sf_map_product(&slice->tangent, &slice->constants->compliance, &slice->tangent);
  sf_map_product(&slice->tangent, &solution->T_by_trial, &slice->tangent);
}

static void update_slice(sf_slice *slice) {
  const sf_material *material = slice->material;
  const bool quadratic = sf_energy_of(material)->quadratic && sf_energy_of(material)->logarithmic;

  /* Trial state (steps 1 and 2): Fe_trial = F Fp⁻¹ and Ee_trial = ½ ln(Fe_trialᵀ Fe_trial). */
  const sf_tensor inverse_Fp = sf_load_elastic_map(slice, SF_INVERSE_FP);
  const sf_tensor trial_Fe = sf_times(slice->F, inverse_Fp);
  sf_log_strain trial;
  const sf_kinematics additive = {.trial_strain = sf_log_strain_of(&trial_Fe, &trial),
                                  .drive = quadratic ? NULL : general_stress};

  /* Corrector (steps 3 to 5): Ee = Ee_trial − Σ Δγ_g N^s_g, by backward Euler with the resistances. */
  sf_slip_solution solution;
  sf_solve_slip(slice, &additive, &solution);
  const sf_mandel Ee = sf_map_apply(&slice->constants->compliance, solution.T);

  /* Rotation update (step 6), stored as the new Fp⁻¹ = F⁻¹ Fe. */
  if (sf_wants_state(slice)) {
    const sf_tensor new_inverse_Fp =
        sf_times(inverse_Fp, corrector_gradient(material->crystal, &trial, &Ee, solution.slip));
    sf_store_crystal_state(slice, &new_inverse_Fp, &solution);
  }

  /* Stress and tangent (steps 7 to 9): mapped with dE/dA at the trial state, pulled back with the old Fp. */
  basic_response(slice, &Ee, &solution, quadratic);
  sf_map_to_second_piola(&trial, &inverse_Fp, slice);
}

static void update(const sf_material *material, const sf_sweep *sweep, sf_batch *batch) {
  sf_update_slices(material, sweep, batch, material->small_strain ? sf_small_strain_slip : update_slice);
}

const sf_material_model sf_corrector = {
    .descriptor = {"corrector",
                   "crystal plasticity by additive elastic corrector rates in logarithmic strain", NULL, 0},
    .is_crystal = true,
    .default_energy = "hencky",
    .prepare = sf_crystal_prepare,
    .init = sf_crystal_init,
    .update = update,
    .outputs = sf_crystal_outputs,
    .variables = sf_crystal_variables,
    .after_commit = sf_reorient,
};
