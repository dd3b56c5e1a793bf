/* What Voce's law of slip shares with that of twins. */
#ifndef SF_MATERIALS_HARDENING_VOCE_H
#define SF_MATERIALS_HARDENING_VOCE_H

#include "materials/hardening/total_slip.h"

enum { INITIAL = SF_INITIAL_RESISTANCE, SATURATION, MODULUS, FINAL_MODULUS };

// clang-format off
#define SF_VOCE_PARAMETERS \
  [INITIAL] = {"initial", "resistance before any slip", SF_PER_FAMILY, SF_POSITIVE}, \
  [SATURATION] = {"saturation", "the final slope's intercept at zero slip, tau0 + tau1", SF_PER_FAMILY, \
                  SF_POSITIVE}, \
  [MODULUS] = {"modulus", "initial slope theta0", SF_PER_FAMILY, SF_NOT_NEGATIVE}, \
  [FINAL_MODULUS] = {"final_modulus", "final slope theta1", SF_PER_FAMILY, SF_NOT_NEGATIVE, .optional = true}
// clang-format on

sf_law_check sf_check_voce;
sf_mean_modulus sf_voce_modulus;

#endif
