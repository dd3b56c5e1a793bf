/* The extended Voce law of Tomé et al., Acta Metall. 32 (1984) 1637. The modulus is the slope of
 *   τ0 + (τ1 + θ1 Γ) (1 − exp(−Γ θ0/τ1)),   with τ1 = saturation − initial. */
#include "materials/hardening/voce.h"

enum { COPLANAR = FINAL_MODULUS + 1, LATENT };

static const sf_parameter parameters[] = {
    SF_VOCE_PARAMETERS,
    [COPLANAR] = SF_COPLANAR_PARAMETER,
    [LATENT] = SF_LATENT_PARAMETER(1),
};

sf_status sf_check_voce(const sf_material *material, const sf_choice *choice, int family, sf_error *error) {
  SF_TRY(sf_check_saturation(material, choice, family, error));
  const double first = choice->values[MODULUS][family], last = choice->values[FINAL_MODULUS][family];
  if (last > first)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "'final_modulus' (%g) is above 'modulus' (%g); the slope must not end above where it starts",
             last, first);
  const bool straight = choice->values[SATURATION][family] == choice->values[INITIAL][family];
  if (straight && last != first)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "'saturation' equals 'initial', which makes the hardening linear; raise 'saturation', or make "
             "'final_modulus' equal to 'modulus'");
  return SF_OK;
}

/* A span of 0 leaves the final slope alone. */
sf_sloped sf_voce_modulus(const sf_real values[], sf_real total, sf_real increment) {
  const sf_real span = values[SATURATION] - values[INITIAL], last = values[FINAL_MODULUS];
  const sf_real rate = sf_select(span > 0, values[MODULUS] / (span + 1e-300), sf_all(0));
  const sf_real before = sf_decay(rate * total), after = sf_decay(rate * (total + increment));
  const sf_real transient = rate * (span + last * total) * before;
  const sf_sloped mean = sf_mean_decay(rate * increment);
  return (sf_sloped){last * sf_select(span > 0, 1 - after, sf_all(1)) + transient * mean.value,
                     rate * (last * after + transient * mean.derivative)};
}

static void harden(const sf_hardening_step *step, sf_hardening_result *result) {
  sf_harden_by_total_slip(step, sf_voce_modulus, result);
}

const sf_hardening_law sf_voce = {
    .descriptor = {"voce", "the extended Voce law, on the slip accumulated on all systems",
                   SF_PARAMETERS(parameters)},
    .by_total_slip = true,
    .check = sf_check_voce,
    .harden = harden,
    .follow = sf_follow_saturation,
};
