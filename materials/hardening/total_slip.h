/* Laws whose modulus depends on the slip Γ accumulated on all systems: dτc_g = θ_g(Γ) Σ_j h_gj |dγ_j|. With
 * the mean of θ over the increment, a step is exact as long as the systems slip in fixed proportions. */
#ifndef SF_MATERIALS_HARDENING_TOTAL_SLIP_H
#define SF_MATERIALS_HARDENING_TOTAL_SLIP_H

#include "materials/hardening/hardening.h"

/* The mean of θ_g from Γ to Γ + ΔΓ, and its derivative by ΔΓ. */
typedef sf_sloped sf_mean_modulus(const sf_real values[], sf_real total, sf_real increment);

void sf_harden_by_total_slip(const sf_hardening_step *step, sf_mean_modulus *mean,
                             sf_hardening_result *result);

/* e^−x for x >= 0, kept clear of denormals. */
SF_INLINE sf_real sf_decay(sf_real x) {
  return sf_exp(-sf_min(sf_all(200), x));
}

/* (1 − e^−x)/x for x >= 0, without cancellation near 0. */
sf_sloped sf_mean_decay(sf_real x);

#endif
