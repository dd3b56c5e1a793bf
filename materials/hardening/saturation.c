/* The paper's law: Δτc_g = Σ_j h_gj H_j |Δγ_j| (1 − τc_j/τs_j)^α. */
#include "materials/hardening/saturation.h"

const sf_parameter sf_saturation_parameters[] = {
    [INITIAL] = {"initial", "slip resistance before any slip", SF_PER_FAMILY, SF_POSITIVE},
    [SATURATION] = {"saturation", "resistance at which hardening stops", SF_PER_FAMILY, SF_POSITIVE},
    [MODULUS] = {"modulus", "hardening modulus H", SF_PER_FAMILY, SF_NOT_NEGATIVE},
    [EXPONENT] = {"exponent", "power of (1 - resistance/saturation)", SF_PER_FAMILY, .low = 1, .high = 100},
    [COPLANAR] = SF_COPLANAR_PARAMETER,
    [LATENT] = SF_LATENT_PARAMETER(1.4),
};

sf_status sf_saturation_prepare(const sf_slip *slip, sf_crystal *crystal, sf_error *error) {
  sf_latent_interaction(slip, crystal->hardening[COPLANAR], crystal->hardening[LATENT], crystal);
  return sf_check_saturation(crystal, crystal->hardening[SATURATION], error);
}

static void harden(const sf_crystal *crystal, const sf_hardening_step *step, sf_hardening_result *result) {
  const int count = crystal->count;
  sf_real modulus[SF_MAX_SYSTEMS], softening[SF_MAX_SYSTEMS];
  sf_saturating_moduli(crystal, step->resistance, modulus, softening);
  for (int j = 0; j < count; j++) softening[j] *= step->slip[j];
  for (int g = 0; g < count; g++) {
    sf_real growth = sf_all(0);
    for (int j = 0; j < count; j++) {
      const sf_real by_slip = crystal->interaction[g][j] * modulus[j];
      result->by_slip[g * count + j] = by_slip;
      result->by_resistance[g * count + j] = crystal->interaction[g][j] * softening[j];
      growth += by_slip * step->slip[j];
    }
    result->resistance[g] = step->old_resistance[g] + growth;
  }
}

const sf_hardening_law sf_saturation = {
    .descriptor = {"saturation", "the paper's law, which saturates with the slipping system's resistance",
                   SF_PARAMETERS(sf_saturation_parameters)},
    .prepare = sf_saturation_prepare,
    .harden = harden,
};
