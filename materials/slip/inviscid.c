/* Without viscosity, latent hardening gives an implicit step several solutions, however short it is, and the
 * stress jumps between them. So within an increment the yield surface keeps its shape and only grows, by the
 * factor that does the same plastic work as the hardening law. The law's own resistances are stored at the
 * end. For single slip, and for systems that slip alike, this is backward Euler itself. */
#include "materials/slip/problem.h"

void sf_harden_in_proportion(int count, const sf_hardening_step *step, sf_hardening_result *result) {
  sf_real work = sf_all(0), old_work = sf_all(1e-300), by_slip[SF_MAX_SYSTEMS], by_resistance[SF_MAX_SYSTEMS];
  for (int g = 0; g < count; g++) {
    work += step->slip[g] * (result->resistance[g] - step->old_resistance[g]);
    old_work += step->slip[g] * step->old_resistance[g];
  }
  const sf_real scale = 1 / old_work, factor = 1 + work * scale;
  for (int j = 0; j < count; j++) {
    by_slip[j] = result->resistance[j] - step->old_resistance[j] - work * scale * step->old_resistance[j];
    by_resistance[j] = sf_all(0);
    for (int g = 0; g < count; g++) {
      by_slip[j] += step->slip[g] * result->by_slip[g * count + j];
      by_resistance[j] += step->slip[g] * result->by_resistance[g * count + j];
    }
  }
  for (int g = 0; g < count; g++) {
    const sf_real weight = step->old_resistance[g] * scale;
    result->resistance[g] = factor * step->old_resistance[g];
    for (int j = 0; j < count; j++) {
      result->by_slip[g * count + j] = weight * by_slip[j];
      result->by_resistance[g * count + j] = weight * by_resistance[j];
    }
  }
}
