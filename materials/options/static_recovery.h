/* Static recovery of a quantity x that hardening has built up, on the scale x0. */
#ifndef SF_MATERIALS_OPTIONS_STATIC_RECOVERY_H
#define SF_MATERIALS_OPTIONS_STATIC_RECOVERY_H

#include "materials/laws.h"

/* Where a rule's rate and exponent begin among the parameters. */
typedef enum { SF_RESISTANCE_RECOVERY = 0, SF_BACK_STRESS_RECOVERY = 2 } sf_recovering;

SF_INLINE const sf_real *sf_recovery_rule(const sf_constants *constants, int family, sf_recovering what) {
  return constants->values[SF_STATIC_RECOVERY][family] + what;
}

/* What backward Euler leaves of x after that time, with its derivative by x. */
sf_sloped sf_recovered(const sf_real rule[], sf_real time, sf_real scale, sf_real x);

#endif
