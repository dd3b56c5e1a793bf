/* A twin β shears one way only, and only what is not yet twinned (Kalidindi, J. Mech. Phys. Solids 46 (1998)
 * 267): Δγ_β = (1 − f) φ(τ_β), with φ the flow law, and Δf_β = Δγ_β/s_β. */
#ifndef SF_MATERIALS_TWINNING_TWINNING_H
#define SF_MATERIALS_TWINNING_TWINNING_H

#include "materials/hardening/hardening.h"

/* Indices into the variables of SF_TWINNING. */
enum { SF_TWIN_FRACTION, SF_VARIANT_FRACTION, SF_TWIN_RESISTANCE, SF_TWIN_SHEAR };

/* The sums of a hardening step's |Δγ|, and f at its end. */
typedef struct {
  sf_real slip, shear, fraction;
} sf_twin_totals;

sf_twin_totals sf_twin_totals_of(const sf_hardening_step *step);

/* Adds to mechanism g's derivatives those by the twins' whole shear, and by f. */
SF_INLINE void sf_add_by_twins(const sf_crystal *crystal, int g, sf_real by_shear, sf_real by_fraction,
                               sf_hardening_result *result) {
  SF_EACH_TWIN_FAMILY (twins, crystal)
    result->by_total[SF_TWIN_TOTALS + twins->index][g] += by_shear + by_fraction * (1 / twins->shear);
}

/* Refuses a parameter that is not at its default, for `why`. */
sf_status sf_refuse_given(const sf_material *material, const sf_choice *choice, int parameter,
                          const char *why, sf_error *error);

#endif
