/* What the hardening laws share. */
#ifndef SF_MATERIALS_HARDENING_HARDENING_H
#define SF_MATERIALS_HARDENING_HARDENING_H

#include "materials/laws.h"

/* The whole step: the law of slip, that of twins, and static recovery. */
void sf_harden(const sf_hardening_step *step, sf_hardening_result *result);

SF_INLINE void sf_harden_slip(const sf_hardening_step *step, sf_hardening_result *result) {
  sf_hardening_law_of(step->constants->material)->harden(step, result);
}

/* The totals on which resistances depend. */
SF_INLINE int sf_total_count(const sf_material *material) {
  const int twins = material->twins.variants.family_count;
  return twins > 0 || sf_hardening_law_of(material)->by_total_slip ? SF_TWIN_TOTALS + twins : 0;
}

/* Unless the material has a matrix, h_gj is 1 for g = j, coplanar_j within j's plane, and latent_j
 * elsewhere. */
typedef struct {
  sf_real coplanar, latent;
} sf_latency;

SF_INLINE sf_latency sf_latency_of(const sf_crystal *crystal, const sf_real values[]) {
  return (sf_latency){crystal->coplanar == SF_NO_PARAMETER ? sf_all(1) : values[crystal->coplanar],
                      crystal->latent == SF_NO_PARAMETER ? sf_all(1) : values[crystal->latent]};
}

/* Fills in crystal->interaction and what goes with it. */
void sf_prepare_interaction(const sf_material *material, sf_crystal *crystal);
/* forest_g = Σ_j h_gj activity_j; and with h transposed. */
void sf_forest(const sf_hardening_step *step, const sf_real activity[], sf_real forest[]);
void sf_transposed_forest(const sf_hardening_step *step, const sf_real weight[], sf_real sums[]);

/* For laws whose second parameter is a saturation: refuses one below the initial resistance; and keeps a
 * resistance's share of the way there. */
sf_law_check sf_check_saturation;
sf_real sf_follow_saturation(const sf_real before[], const sf_real after[], sf_real resistance);

#endif
