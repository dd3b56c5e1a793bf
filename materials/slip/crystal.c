#include <stdlib.h>

#include "materials/slip/problem.h"
#include "slipfem/arena.h"

static void lay_out_system(const sf_material *material, int g, sf_crystal *crystal) {
  const sf_slip_system *system = &material->slip.systems[g];
  crystal->family[g] = system->family;
  sf_matrix schmid;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      crystal->schmid[g][i][j] = schmid.m[i][j] = system->direction[i] * system->normal[j];
  sf_to_mandel(schmid, crystal->symmetric[g]);
  for (int p = 0; p < SF_MAX_PARAMETERS; p++) {
    crystal->back_stress[p][g] = material->choices[SF_BACK_STRESSES].values[p][system->family];
    crystal->flow[p][g] = material->choices[SF_FLOW_LAWS].values[p][system->family];
    crystal->hardening[p][g] = material->choices[SF_HARDENING_LAWS].values[p][system->family];
  }
}

sf_status sf_crystal_prepare(sf_material *material, sf_kind *culprit, sf_error *error) {
  sf_material_release(material);
  sf_crystal *crystal = material->crystal = calloc(1, sizeof *crystal);
  if (!crystal) SF_OUT_OF_MEMORY(error);
  crystal->count = material->slip.count;
  crystal->flow_law = material->choices[SF_FLOW_LAWS].descriptor;
  crystal->hardening_law = material->choices[SF_HARDENING_LAWS].descriptor;
  crystal->shear_modulus = material->moduli[3][3] / 2;
  for (int g = 0; g < crystal->count; g++) lay_out_system(material, g, crystal);
  const sf_hardening_law *hardening = sf_hardening_law_of(material);
  if (hardening->start) crystal->variable_count = crystal->count;
  material->state_size = sf_state_plastic_gradient(crystal) + (material->small_strain ? 9 : 0);
  if (sf_back_stress_of(material)) material->state_size += crystal->count;
  material->rate_independent = sf_flow_law_of(material)->inviscid;
  material->memo_size = sf_guess_size(crystal->count);

  *culprit = SF_FLOW_LAWS;
  if (sf_flow_law_of(material)->prepare) SF_TRY(sf_flow_law_of(material)->prepare(crystal, error));
  material->rate_sensitivity = 0;
  for (int g = 0; g < crystal->count; g++)
    material->rate_sensitivity =
        fmax(material->rate_sensitivity, 1 / sf_flow_law_of(material)->sharpness(crystal, g));
  *culprit = SF_HARDENING_LAWS;
  return hardening->prepare ? hardening->prepare(&material->slip, crystal, error) : SF_OK;
}

void sf_crystal_init(const sf_material *material, sf_matrix orientation, double (*state)[SF_LANES],
                     int lane) {
  const sf_crystal *crystal = material->crystal;
  for (int row = 0; row < material->state_size; row++) state[row][lane] = 0;
  sf_set_lane_matrix(state + SF_STATE_INVERSE_FP, lane, orientation);
  for (int g = 0; g < crystal->count; g++)
    state[SF_STATE_RESISTANCE + g][lane] = crystal->hardening[SF_INITIAL_RESISTANCE][g];
  const sf_hardening_law *hardening = sf_hardening_law_of(material);
  if (hardening->start)
    hardening->start(crystal, state + SF_STATE_RESISTANCE, state + sf_state_variables(crystal), lane);
}

static sf_matrix elastic_part(const sf_material *material, const double (*state)[SF_LANES], int lane,
                              sf_matrix F) {
  const sf_matrix inverse_Fp = sf_lane_matrix(state + SF_STATE_INVERSE_FP, lane);
  if (!material->small_strain) return sf_product(F, inverse_Fp);
  const sf_matrix R = inverse_Fp,
                  plastic = sf_lane_matrix(state + sf_state_plastic_gradient(material->crystal), lane);
  const sf_matrix total = sf_sum(F, -1, sf_identity());
  return sf_small_strain_Fe(sf_sum(total, -1, sf_product(R, sf_product(plastic, sf_transpose(R)))), R);
}

void sf_crystal_outputs(const sf_material *material, const double (*state)[SF_LANES], int lane, sf_matrix F,
                        sf_point_outputs *outputs) {
  const int count = material->crystal->count;
  *outputs = (sf_point_outputs){
      .Fe = elastic_part(material, state, lane, F),
      .slip = state[SF_STATE_SLIP][lane],
      .dissipation = state[SF_STATE_DISSIPATION][lane],
  };
  for (int g = 0; g < count; g++) {
    outputs->system_resistance[g] = state[SF_STATE_RESISTANCE + g][lane];
    outputs->system_slip[g] = state[SF_STATE_RESISTANCE + count + g][lane];
    outputs->resistance += outputs->system_resistance[g];
  }
  outputs->resistance /= count;
  for (int g = 0; g < count && sf_back_stress_of(material); g++)
    outputs->stored_energy += sf_back_stress_of(material)->energy(
        material->crystal, g, state[sf_state_back_stress(material) + g][lane]);
  outputs->dissipation -= outputs->stored_energy;
}

sf_tensor sf_sum_of_slips(const sf_crystal *crystal, const sf_real slip[]) {
  sf_tensor sum = {0};
  for (int g = 0; g < crystal->count; g++)
    SF_EACH (i, 3)
      SF_EACH (j, 3) sum.m[i][j] += crystal->schmid[g][i][j] * slip[g];
  return sum;
}

static void store_back_stresses(const sf_slice *slice, const sf_real slip[]) {
  const sf_material *material = slice->material;
  sf_real values[SF_MAX_SYSTEMS], slope;
  sf_load(slice->batch->state + sf_state_back_stress(material), slice->lane, material->crystal->count,
          values);
  for (int g = 0; g < material->crystal->count; g++) {
    const sf_back_stress_law *law = sf_back_stress_of(material);
    const sf_real old = values[g];
    values[g] = law->evolve(material->crystal, g, old, slip[g], &slope);
    if (!slice->sweep->second_order) continue;
    const sf_real middle = law->evolve(material->crystal, g, old, 0.5 * slip[g], &slope);
    values[g] = sf_extrapolated(values[g], law->evolve(material->crystal, g, middle, 0.5 * slip[g], &slope));
  }
  sf_store(slice->batch->trial + sf_state_back_stress(material), slice->lane, material->crystal->count,
           values);
}

void sf_store_crystal_state(const sf_slice *slice, const sf_tensor *inverse_Fp,
                            const sf_slip_solution *solution) {
  const int count = slice->material->crystal->count, lane = slice->lane;
  const sf_batch *batch = slice->batch;
  sf_real total, dissipation, accumulated[SF_MAX_SYSTEMS];
  sf_load(batch->state + SF_STATE_SLIP, lane, 1, &total);
  sf_load(batch->state + SF_STATE_DISSIPATION, lane, 1, &dissipation);
  sf_load(batch->state + SF_STATE_RESISTANCE + count, lane, count, accumulated);
  for (int g = 0; g < count; g++) {
    total += sf_abs(solution->slip[g]);
    dissipation += solution->tau[g] * solution->slip[g];
    accumulated[g] += sf_abs(solution->slip[g]);
  }
  if (sf_back_stress_of(slice->material)) store_back_stresses(slice, solution->slip);
  sf_store(batch->trial + SF_STATE_SLIP, lane, 1, &total);
  sf_store(batch->trial + SF_STATE_DISSIPATION, lane, 1, &dissipation);
  sf_store(batch->trial + SF_STATE_INVERSE_FP, lane, 9, inverse_Fp->flat);
  sf_store(batch->trial + SF_STATE_STRESS, lane, 6, solution->T.v);
  sf_store(batch->trial + SF_STATE_RESISTANCE, lane, count, solution->resistance);
  sf_store(batch->trial + SF_STATE_RESISTANCE + count, lane, count, accumulated);
}
