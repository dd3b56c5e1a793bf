/* Without viscosity, latent hardening gives an implicit step several solutions, however short it is, and the
 * stress jumps between them. So within an increment the yield surface keeps its shape and only grows, by the
 * factor that does the same plastic work as the hardening law. The law's own resistances are stored at the
 * end. For single slip, and for systems that slip alike, this is backward Euler itself. */
#include "materials/hardening/hardening.h"
#include "materials/slip/problem.h"

/* Adds the derivatives of Σ_g |Δγ_g| h_g through the resistances h. */
static void add_weighted_derivatives(const sf_hardening_step *step, const sf_hardening_result *result,
                                     sf_coupling *work) {
  const sf_material *material = step->constants->material;
  const sf_crystal *crystal = step->crystal;
  const int count = crystal->slip_count;
  sf_real weights[SF_MAX_SYSTEMS] = {0}, forests[SF_MAX_SYSTEMS], totals[SF_MAX_TOTALS] = {0};
  for (int g = 0; g < count; g++) weights[g] = step->slip[g] * result->by_forest[g];
  sf_transposed_forest(step, weights, forests);
  for (int k = 0; k < sf_total_count(material); k++)
    for (int g = 0; g < crystal->count; g++) totals[k] += step->slip[g] * result->by_total[k][g];
  for (int j = 0; j < crystal->count; j++) {
    const int total =
        j < count ? SF_SLIP_TOTAL : SF_TWIN_TOTALS + crystal->families[crystal->family[j]].index;
    work->by_slip[j] += totals[total] + step->slip[j] * result->by_slip[j];
    work->by_resistance[j] += step->slip[j] * result->by_resistance[j];
  }
  for (int j = 0; j < count; j++) {
    work->by_slip[j] += forests[j] * result->activity_by_slip[j];
    work->by_resistance[j] += forests[j] * result->activity_by_resistance[j];
    for (int g = 0; g < count && sf_hardening_law_of(material)->is_dense; g++) {
      work->by_slip[j] += step->slip[g] * result->dense.by_slip[g * count + j];
      work->by_resistance[j] += step->slip[g] * result->dense.by_resistance[g * count + j];
    }
  }
}

void sf_harden_in_proportion(const sf_hardening_step *step, sf_hardening_result *result,
                             sf_coupling *growth) {
  const int count = step->crystal->count;
  sf_real work = sf_all(0), old_work = sf_all(1e-300);
  for (int g = 0; g < count; g++) {
    work += step->slip[g] * (result->resistance[g] - step->old_resistance[g]);
    old_work += step->slip[g] * step->old_resistance[g];
  }
  const sf_real scale = 1 / old_work, factor = 1 + work * scale;
  add_weighted_derivatives(step, result, growth);
  for (int g = 0; g < count; g++) {
    growth->by_slip[g] +=
        result->resistance[g] - step->old_resistance[g] - work * scale * step->old_resistance[g];
    growth->on[g] = step->old_resistance[g] * scale;
    result->resistance[g] = factor * step->old_resistance[g];
  }
}
