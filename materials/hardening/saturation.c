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

void sf_saturating_moduli(const sf_hardening_step *step, sf_real modulus[], sf_real derivative[]) {
  sf_real gap[SF_MAX_SYSTEMS];
  SF_EACH_SLIP_FAMILY (family, step->crystal) {
    const sf_real *values = step->values[family->index], per_saturation = 1 / values[SATURATION];
    const sf_real H = values[MODULUS], slope = -values[EXPONENT] * per_saturation;
    SF_EACH_MEMBER (j, family) {
      gap[j] = 1 - step->resistance[j] * per_saturation;
      modulus[j] = sf_abs(gap[j]);
    }
    sf_powers(family->end - family->first, modulus + family->first, values[EXPONENT] - 1,
              modulus + family->first);
    SF_EACH_MEMBER (j, family) {
      const sf_real secant = H * modulus[j];
      modulus[j] = secant * gap[j];
      derivative[j] = slope * secant;
    }
  }
}

static void harden(const sf_hardening_step *step, sf_hardening_result *result) {
  const int count = step->crystal->slip_count;
  sf_real *activity = result->resistance, forest[SF_MAX_SYSTEMS];
  sf_saturating_moduli(step, result->activity_by_slip, result->activity_by_resistance);
  for (int j = 0; j < count; j++) {
    activity[j] = result->activity_by_slip[j] * step->slip[j];
    result->activity_by_resistance[j] *= step->slip[j];
    result->by_forest[j] = sf_all(1);
  }
  sf_forest(step, activity, forest);
  for (int g = 0; g < count; g++) result->resistance[g] = step->old_resistance[g] + forest[g];
}

const sf_hardening_law sf_saturation = {
    .descriptor = {"saturation", "the paper's law, which saturates with the slipping system's resistance",
                   SF_PARAMETERS(sf_saturation_parameters)},
    .check = sf_check_saturation,
    .harden = harden,
    .follow = sf_follow_saturation,
};
