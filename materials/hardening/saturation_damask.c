/* The form of DAMASK 3's phenopowerlaw: Δτc_g = H_g (1 − τc_g/τs_g)^α_g Σ_j h_gj |Δγ_j|. */
#include "materials/hardening/saturation.h"

static void harden(const sf_crystal *crystal, const sf_hardening_step *step, sf_hardening_result *result) {
  const int count = crystal->count;
  sf_real modulus[SF_MAX_SYSTEMS], derivative[SF_MAX_SYSTEMS];
  sf_saturating_moduli(crystal, step->resistance, modulus, derivative);
  for (int g = 0; g < count; g++) {
    sf_real slip = sf_all(0);
    for (int j = 0; j < count; j++) {
      result->by_slip[g * count + j] = crystal->interaction[g][j] * modulus[g];
      result->by_resistance[g * count + j] = sf_all(0);
      slip += crystal->interaction[g][j] * step->slip[j];
    }
    result->by_resistance[g * count + g] = derivative[g] * slip;
    result->resistance[g] = step->old_resistance[g] + modulus[g] * slip;
  }
}

const sf_hardening_law sf_saturation_damask = {
    .descriptor = {"saturation-damask", "DAMASK's law, which saturates with the hardened system's resistance",
                   SF_PARAMETERS(sf_saturation_parameters)},
    .prepare = sf_saturation_prepare,
    .harden = harden,
};
