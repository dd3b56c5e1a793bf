/* Peirce, Asaro and Needleman, Acta Metall. 30 (1982) 1087: the modulus is h0 sech²(h0 Γ/(τs − τ0)). */
#include "materials/hardening/total_slip.h"

enum { INITIAL = SF_INITIAL_RESISTANCE, SATURATION, MODULUS, COPLANAR, LATENT };

static const sf_parameter parameters[] = {
    [INITIAL] = {"initial", "slip resistance before any slip", SF_PER_FAMILY, SF_POSITIVE},
    [SATURATION] = {"saturation", "resistance that single slip tends to", SF_PER_FAMILY, SF_POSITIVE},
    [MODULUS] = {"modulus", "initial hardening modulus h0", SF_PER_FAMILY, SF_NOT_NEGATIVE},
    [COPLANAR] = SF_COPLANAR_PARAMETER,
    [LATENT] = SF_LATENT_PARAMETER(1.4),
};

/* tanh b − tanh a = 2 (e^−2a − e^−2b) / ((1 + e^−2a) (1 + e^−2b)) */
static sf_sloped mean_modulus(const sf_real values[], sf_real total, sf_real increment) {
  const sf_real span = values[SATURATION] - values[INITIAL];
  const sf_real modulus = sf_select(span > 0, values[MODULUS], sf_all(0)),
                rate = 2 * modulus / (span + 1e-300);
  const sf_real before = sf_decay(rate * total), after = sf_decay(rate * (total + increment));
  const sf_real scale = 4 * modulus * before / ((1 + before) * (1 + after));
  const sf_sloped mean = sf_mean_decay(rate * increment);
  return (sf_sloped){scale * mean.value, rate * scale * (mean.derivative + mean.value * after / (1 + after))};
}

static void harden(const sf_hardening_step *step, sf_hardening_result *result) {
  sf_harden_by_total_slip(step, mean_modulus, result);
}

const sf_hardening_law sf_peirce_asaro_needleman = {
    .descriptor = {"peirce-asaro-needleman",
                   "a modulus that falls as sech^2 of the slip accumulated on all systems",
                   SF_PARAMETERS(parameters)},
    .by_total_slip = true,
    .check = sf_check_saturation,
    .harden = harden,
    .follow = sf_follow_saturation,
};
