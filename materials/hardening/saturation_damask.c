/* The form of DAMASK 3's phenopowerlaw: Δτc_g = H_g (1 − τc_g/τs_g)^α_g Σ_j h_gj |Δγ_j|. */
#include "materials/hardening/saturation.h"

static void harden(const sf_hardening_step *step, sf_hardening_result *result) {
  sf_real forest[SF_MAX_SYSTEMS];
  sf_saturating_moduli(step, result->by_forest, result->by_resistance);
  sf_forest(step, step->slip, forest);
  for (int g = 0; g < step->crystal->slip_count; g++) {
    result->resistance[g] = step->old_resistance[g] + result->by_forest[g] * forest[g];
    result->by_resistance[g] *= forest[g];
    result->activity_by_slip[g] = sf_all(1);
  }
}

const sf_hardening_law sf_saturation_damask = {
    .descriptor = {"saturation-damask", "DAMASK's law, which saturates with the hardened system's resistance",
                   SF_PARAMETERS(sf_saturation_parameters)},
    .check = sf_check_saturation,
    .harden = harden,
    .follow = sf_follow_saturation,
};
