/* The paper's law: Δτc_g = Σ_j h_gj H_j |Δγ_j| (1 − τc_j/τs_j)^α. Latent hardening can push τc past τs,
 * where the power is taken as sign(x) |x|^α. */
#include "materials/laws.h"

enum { INITIAL = SF_INITIAL_RESISTANCE, SATURATION, MODULUS, EXPONENT, COPLANAR, LATENT };

static const sf_parameter parameters[] = {
    [INITIAL] = {"initial", "slip resistance before any slip", SF_PER_FAMILY, SF_POSITIVE},
    [SATURATION] = {"saturation", "resistance at which a system stops hardening the others", SF_PER_FAMILY,
                    SF_POSITIVE},
    [MODULUS] = {"modulus", "hardening modulus H", SF_PER_FAMILY, SF_NOT_NEGATIVE},
    [EXPONENT] = {"exponent", "power of (1 - resistance/saturation)", SF_PER_FAMILY, .low = 1, .high = 100},
    [COPLANAR] = {"coplanar", "hardening of the other systems of a plane, over self hardening", SF_PER_FAMILY,
                  SF_NOT_NEGATIVE, .optional = true, .fallback = 1},
    [LATENT] = {"latent", "hardening of all other systems, over self hardening", SF_PER_FAMILY,
                SF_NOT_NEGATIVE, .optional = true, .fallback = 1.4},
};

static sf_status prepare(const sf_slip *slip, sf_crystal *crystal, sf_error *error) {
  (void)error;
  sf_latent_interaction(slip, crystal->hardening[COPLANAR], crystal->hardening[LATENT], crystal);
  return SF_OK;
}

static void harden(const sf_crystal *crystal, const sf_hardening_step *step, sf_hardening_result *result) {
  const int count = crystal->count;
  sf_real gap[SF_MAX_SYSTEMS], size[SF_MAX_SYSTEMS], modulus[SF_MAX_SYSTEMS], softening[SF_MAX_SYSTEMS];
  double lowered[SF_MAX_SYSTEMS];
  for (int j = 0; j < count; j++) {
    gap[j] = 1 - step->resistance[j] * (1 / crystal->hardening[SATURATION][j]);
    size[j] = sf_abs(gap[j]);
    lowered[j] = crystal->hardening[EXPONENT][j] - 1;
  }
  sf_powers(count, size, lowered, modulus);
  for (int j = 0; j < count; j++) {
    const sf_real secant = crystal->hardening[MODULUS][j] * modulus[j];
    modulus[j] = secant * gap[j];
    softening[j] =
        -crystal->hardening[EXPONENT][j] / crystal->hardening[SATURATION][j] * secant * step->slip[j];
  }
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
                   SF_PARAMETERS(parameters)},
    .prepare = prepare,
    .harden = harden,
};
