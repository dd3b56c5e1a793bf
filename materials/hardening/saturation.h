/* What the two saturating laws share. */
#ifndef SF_MATERIALS_HARDENING_SATURATION_H
#define SF_MATERIALS_HARDENING_SATURATION_H

#include "materials/hardening/hardening.h"

enum { INITIAL = SF_INITIAL_RESISTANCE, SATURATION, MODULUS, EXPONENT, COPLANAR, LATENT, PARAMETER_COUNT };

extern const sf_parameter sf_saturation_parameters[PARAMETER_COUNT];
extern const sf_hardening_law sf_saturation_damask;

/* Each system's H (1 − τc/τs)^α, and its derivative by τc. Latent hardening can push τc past τs, where the
 * power is taken as sign(x) |x|^α. */
void sf_saturating_moduli(const sf_hardening_step *step, sf_real modulus[], sf_real derivative[]);

#endif
