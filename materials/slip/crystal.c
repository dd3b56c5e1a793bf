/* A crystal's variables, and what they say about its point. */
#include "materials/slip/crystal.h"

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
  if (!law) return 0;
  sf_values values[SF_MAX_FAMILIES];
  sf_values_at(material, SF_BACK_STRESSES, sf_all(sf_law_temperature(material, state, lane)), values);
  double sum = 0;
  for (int g = 0; g < crystal->slip_count; g++)
    sum += law->energy(values[crystal->family[g]], sf_all(state[crystal->back_stress_row + g][lane]))[0];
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

static sf_matrix elastic_part(const sf_material *material, const double (*state)[SF_LANES], int lane,
                              sf_matrix F) {
  const sf_matrix inverse_Fp = sf_lane_matrix(state + sf_row(material, SF_INVERSE_FP), lane);
  if (!material->small_strain) return sf_product(F, inverse_Fp);
  const sf_matrix plastic = sf_lane_matrix(state + sf_row(material, SF_PLASTIC_GRADIENT), lane);
  return sf_small_strain_Fe(F, sf_sum(plastic, 1, sf_thermal_strain(material, state, lane)), inverse_Fp);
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
