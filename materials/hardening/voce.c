/* The extended Voce law of Tomé et al., Acta Metall. 32 (1984) 1637. The modulus is the slope of
 *   τ0 + (τ1 + θ1 Γ) (1 − exp(−Γ θ0/τ1)),   with τ1 = saturation − initial. */
#include "materials/hardening/total_slip.h"

enum { INITIAL = SF_INITIAL_RESISTANCE, SATURATION, MODULUS, FINAL_MODULUS, COPLANAR, LATENT };

static const sf_parameter parameters[] = {
    [INITIAL] = {"initial", "slip resistance before any slip", SF_PER_FAMILY, SF_POSITIVE},
    [SATURATION] = {"saturation", "the final slope's intercept at zero slip, tau0 + tau1", SF_PER_FAMILY,
                    SF_POSITIVE},
    [MODULUS] = {"modulus", "initial slope theta0", SF_PER_FAMILY, SF_NOT_NEGATIVE},
    [FINAL_MODULUS] = {"final_modulus", "final slope theta1", SF_PER_FAMILY, SF_NOT_NEGATIVE,
                       .optional = true},
    [COPLANAR] = SF_COPLANAR_PARAMETER,
    [LATENT] = SF_LATENT_PARAMETER(1),
};

static sf_status check_slopes(const sf_crystal *crystal, int g, sf_error *error) {
  const double first = crystal->hardening[MODULUS][g], last = crystal->hardening[FINAL_MODULUS][g];
  if (last > first)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "'final_modulus' (%g) is above 'modulus' (%g); the slope must not end above where it starts",
             last, first);
  const bool straight = crystal->hardening[SATURATION][g] == crystal->hardening[INITIAL][g];
  if (straight && last != first)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "'saturation' equals 'initial', which makes the hardening linear; raise 'saturation', or make "
             "'final_modulus' equal to 'modulus'");
  return SF_OK;
}

static sf_status prepare(const sf_slip *slip, sf_crystal *crystal, sf_error *error) {
  SF_TRY(sf_check_saturation(crystal, crystal->hardening[SATURATION], error));
  for (int g = 0; g < crystal->count; g++) SF_TRY(check_slopes(crystal, g, error));
  sf_latent_interaction(slip, crystal->hardening[COPLANAR], crystal->hardening[LATENT], crystal);
  return SF_OK;
}

static sf_sloped mean_modulus(const sf_crystal *crystal, int g, sf_real total, sf_real increment) {
  const double span = crystal->hardening[SATURATION][g] - crystal->hardening[INITIAL][g];
  const double last = crystal->hardening[FINAL_MODULUS][g];
  if (span == 0) return (sf_sloped){sf_all(last), sf_all(0)};
  const double rate = crystal->hardening[MODULUS][g] / span;
  const sf_real before = sf_decay(rate * total), after = sf_decay(rate * (total + increment));
  const sf_real transient = rate * (span + last * total) * before;
  const sf_sloped mean = sf_mean_decay(rate * increment);
  return (sf_sloped){last * (1 - after) + transient * mean.value,
                     rate * (last * after + transient * mean.derivative)};
}

static void harden(const sf_crystal *crystal, const sf_hardening_step *step, sf_hardening_result *result) {
  sf_harden_by_total_slip(crystal, step, mean_modulus, result);
}

const sf_hardening_law sf_voce = {
    .descriptor = {"voce", "the extended Voce law, on the slip accumulated on all systems",
                   SF_PARAMETERS(parameters)},
    .prepare = prepare,
    .harden = harden,
};
