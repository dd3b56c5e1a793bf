/* What the two saturating laws share. */
#ifndef SF_MATERIALS_HARDENING_SATURATION_H
#define SF_MATERIALS_HARDENING_SATURATION_H

#include "materials/laws.h"

enum { INITIAL = SF_INITIAL_RESISTANCE, SATURATION, MODULUS, EXPONENT, COPLANAR, LATENT, PARAMETER_COUNT };

extern const sf_parameter sf_saturation_parameters[PARAMETER_COUNT];

sf_status sf_saturation_prepare(const sf_slip *slip, sf_crystal *crystal, sf_error *error);

/* Each system's H (1 − τc/τs)^α, and its derivative by τc. Latent hardening can push τc past τs, where the
 * power is taken as sign(x) |x|^α. */
SF_INLINE void sf_saturating_moduli(const sf_crystal *crystal, const sf_real resistance[], sf_real modulus[],
                                    sf_real derivative[]) {
  const int count = crystal->count;
  sf_real gap[SF_MAX_SYSTEMS], size[SF_MAX_SYSTEMS];
  double lowered[SF_MAX_SYSTEMS];
  for (int j = 0; j < count; j++) {
    gap[j] = 1 - resistance[j] * (1 / crystal->hardening[SATURATION][j]);
    size[j] = sf_abs(gap[j]);
    lowered[j] = crystal->hardening[EXPONENT][j] - 1;
  }
  sf_powers(count, size, lowered, modulus);
  for (int j = 0; j < count; j++) {
    const sf_real secant = crystal->hardening[MODULUS][j] * modulus[j];
    modulus[j] = secant * gap[j];
    derivative[j] = -crystal->hardening[EXPONENT][j] / crystal->hardening[SATURATION][j] * secant;
  }
}

#endif
