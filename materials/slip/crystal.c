#include <stdlib.h>

#include "materials/slip/problem.h"
#include "slipfem/arena.h"

static double mean_resistance(const sf_material *material, const double (*state)[SF_LANES], int lane,
                              int component) {
  (void)component;
  double sum = 0;
  for (int g = 0; g < material->slip.count; g++)
    sum += state[sf_row(material, SF_SYSTEM_RESISTANCE) + g][lane];
  return sum / material->slip.count;
}

static double stored_energy(const sf_material *material, const double (*state)[SF_LANES], int lane,
                            int component) {
  (void)component;
  const sf_crystal *crystal = material->crystal;
  const sf_back_stress_law *law = sf_back_stress_of(material);
  double sum = 0;
  for (int g = 0; law && g < crystal->count; g++)
    sum += law->energy(crystal, g, state[crystal->back_stress_row + g][lane]);
  return sum;
}

static double dissipation(const sf_material *material, const double (*state)[SF_LANES], int lane,
                          int component) {
  return state[sf_row(material, SF_PLASTIC_WORK)][lane] - stored_energy(material, state, lane, component);
}

const sf_variable sf_crystal_variables[] = {
    [SF_SLIP] = {"slip", "accumulated slip, summed over the systems", .count = 1},
    [SF_PLASTIC_WORK] = {"plastic_work", "work of the resolved stresses, per reference volume", .count = 1},
    [SF_INVERSE_FP] = {"inverse_Fp", "includes the initial orientation", 9, .internal = true},
    [SF_STRESS] = {"T", "the moduli times the elastic strain, Mandel", 6, .internal = true},
    [SF_SYSTEM_RESISTANCE] = {"system_resistance", "slip resistance", .count = SF_PER_SYSTEM},
    [SF_SYSTEM_SLIP] = {"system_slip", "accumulated magnitude of slip", SF_PER_SYSTEM, .column = "slip"},
    [SF_PLASTIC_GRADIENT] = {"plastic_gradient", "of the displacement, in small strain", 9, .internal = true,
                             .optional = true},
    [SF_SIGNED_SLIP] = {"signed_slip", "net slip, positive along the system's direction", SF_PER_SYSTEM,
                        .optional = true},
    [SF_MEAN_RESISTANCE] = {"resistance", "slip resistance, mean over the systems", 1,
                            .derive = mean_resistance},
    [SF_STORED_ENERGY] = {"stored_energy", "energy of the back stresses, per reference volume", 1,
                          .derive = stored_energy},
    [SF_DISSIPATION] = {"dissipation", "plastic work less stored energy", 1, .derive = dissipation},
    {0}};

/* After the variables that every crystal stores. */
static void lay_out_state(sf_material *material) {
  sf_crystal *crystal = material->crystal;
  crystal->hardening_row = sf_declare_variables(material, SF_HARDENING_LAWS);
  crystal->variable_count = material->state_size - crystal->hardening_row;
  if (material->small_strain) sf_store_variable(material, SF_PLASTIC_GRADIENT);
  crystal->back_stress_row = sf_declare_variables(material, SF_BACK_STRESSES);
}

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

static double latent_excess(const sf_crystal *crystal, const sf_hardening_law *law) {
  _Alignas(64) double rows[2][SF_MAX_SYSTEMS][SF_LANES] = {{{0}}};
  sf_real resistance[SF_MAX_SYSTEMS], variables[SF_MAX_SYSTEMS], slip[SF_MAX_SYSTEMS] = {0};
  const int count = crystal->count;
  for (int g = 0; g < count; g++) rows[0][g][0] = crystal->hardening[SF_INITIAL_RESISTANCE][g];
  if (law->start) law->start(crystal, rows[0], rows[1], 0);
  for (int g = 0; g < count; g++) {
    resistance[g] = sf_all(rows[0][g][0]);
    variables[g] = sf_all(rows[1][g][0]);
  }
  sf_hardening_result result;
  law->harden(crystal, &(sf_hardening_step){resistance, resistance, slip, sf_all(0), variables}, &result);
  const sf_real *h = result.by_slip;
  double excess = 0;
  for (int a = 0; a < count; a++)
    for (int b = 0; b < a; b++)
      excess =
          fmax(excess, (h[a * count + b] + h[b * count + a] - h[a * count + a] - h[b * count + b])[0] / 2);
  return excess;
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
  lay_out_state(material);
  material->rate_independent = sf_flow_law_of(material)->inviscid;
  material->memo_size = sf_guess_size(crystal->count);

  *culprit = SF_FLOW_LAWS;
  if (sf_flow_law_of(material)->prepare) SF_TRY(sf_flow_law_of(material)->prepare(crystal, error));
  material->rate_sensitivity = 0;
  for (int g = 0; g < crystal->count; g++)
    material->rate_sensitivity =
        fmax(material->rate_sensitivity, 1 / sf_flow_law_of(material)->sharpness(crystal, g));
  *culprit = SF_HARDENING_LAWS;
  if (hardening->prepare) SF_TRY(hardening->prepare(&material->slip, crystal, error));
  material->latent_excess = latent_excess(crystal, hardening);
  return SF_OK;
}

void sf_crystal_init(const sf_material *material, sf_matrix orientation, double (*state)[SF_LANES],
                     int lane) {
  const sf_crystal *crystal = material->crystal;
  for (int row = 0; row < material->state_size; row++) state[row][lane] = 0;
  sf_set_lane_matrix(state + sf_row(material, SF_INVERSE_FP), lane, orientation);
  double(*resistance)[SF_LANES] = state + sf_row(material, SF_SYSTEM_RESISTANCE);
  for (int g = 0; g < crystal->count; g++) resistance[g][lane] = crystal->hardening[SF_INITIAL_RESISTANCE][g];
  const sf_hardening_law *hardening = sf_hardening_law_of(material);
  if (hardening->start) hardening->start(crystal, resistance, state + crystal->hardening_row, lane);
}

static sf_matrix elastic_part(const sf_material *material, const double (*state)[SF_LANES], int lane,
                              sf_matrix F) {
  const sf_matrix inverse_Fp = sf_lane_matrix(state + sf_row(material, SF_INVERSE_FP), lane);
  if (!material->small_strain) return sf_product(F, inverse_Fp);
  const sf_matrix R = inverse_Fp,
                  plastic = sf_lane_matrix(state + sf_row(material, SF_PLASTIC_GRADIENT), lane);
  const sf_matrix total = sf_sum(F, -1, sf_identity());
  return sf_small_strain_Fe(sf_sum(total, -1, sf_product(R, sf_product(plastic, sf_transpose(R)))), R);
}

void sf_crystal_outputs(const sf_material *material, const double (*state)[SF_LANES], int lane, sf_matrix F,
                        sf_point_outputs *outputs) {
  *outputs = (sf_point_outputs){.Fe = elastic_part(material, state, lane, F),
                                .slip = state[sf_row(material, SF_SLIP)][lane],
                                .resistance = mean_resistance(material, state, lane, 0),
                                .stored_energy = stored_energy(material, state, lane, 0),
                                .dissipation = dissipation(material, state, lane, 0)};
  for (int g = 0; g < material->slip.count; g++) {
    outputs->system_resistance[g] = state[sf_row(material, SF_SYSTEM_RESISTANCE) + g][lane];
    outputs->system_slip[g] = state[sf_row(material, SF_SYSTEM_SLIP) + g][lane];
  }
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
  sf_load(slice->batch->state + material->crystal->back_stress_row, slice->lane, material->crystal->count,
          values);
  for (int g = 0; g < material->crystal->count; g++) {
    const sf_back_stress_law *law = sf_back_stress_of(material);
    const sf_real old = values[g];
    values[g] = law->evolve(material->crystal, g, old, slip[g], &slope);
    if (!slice->sweep->second_order) continue;
    const sf_real middle = law->evolve(material->crystal, g, old, 0.5 * slip[g], &slope);
    values[g] = sf_extrapolated(values[g], law->evolve(material->crystal, g, middle, 0.5 * slip[g], &slope));
  }
  sf_store(slice->batch->trial + material->crystal->back_stress_row, slice->lane, material->crystal->count,
           values);
}

static void store_signed_slip(const sf_slice *slice, const sf_real slip[]) {
  const int count = slice->material->crystal->count;
  sf_real net[SF_MAX_SYSTEMS];
  sf_load_variable(slice, SF_SIGNED_SLIP, count, net);
  for (int g = 0; g < count; g++) net[g] += slip[g];
  sf_set_variable(slice, SF_SIGNED_SLIP, count, net);
}

void sf_store_crystal_state(const sf_slice *slice, const sf_tensor *inverse_Fp,
                            const sf_slip_solution *solution) {
  const int count = slice->material->crystal->count;
  sf_real total, work, accumulated[SF_MAX_SYSTEMS];
  sf_load_variable(slice, SF_SLIP, 1, &total);
  sf_load_variable(slice, SF_PLASTIC_WORK, 1, &work);
  sf_load_variable(slice, SF_SYSTEM_SLIP, count, accumulated);
  for (int g = 0; g < count; g++) {
    total += sf_abs(solution->slip[g]);
    work += solution->tau[g] * solution->slip[g];
    accumulated[g] += sf_abs(solution->slip[g]);
  }
  if (sf_back_stress_of(slice->material)) store_back_stresses(slice, solution->slip);
  if (sf_row(slice->material, SF_SIGNED_SLIP) != SF_NOT_STORED) store_signed_slip(slice, solution->slip);
  sf_set_variable(slice, SF_SLIP, 1, &total);
  sf_set_variable(slice, SF_PLASTIC_WORK, 1, &work);
  sf_set_variable(slice, SF_INVERSE_FP, 9, inverse_Fp->flat);
  sf_set_variable(slice, SF_STRESS, 6, solution->T.v);
  sf_set_variable(slice, SF_SYSTEM_RESISTANCE, count, solution->resistance);
  sf_set_variable(slice, SF_SYSTEM_SLIP, count, accumulated);
}
