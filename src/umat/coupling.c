/* The derivatives are one-sided differences. They steer Abaqus's iteration, and do not change its answer. */
#include "umat/coupling.h"

/* Per current volume and time. */
static double heat_rate(const sf_umat_point *point, double share) {
  return point->dt > 0 ? share * sf_umat_dissipation(point) / (point->dt * sf_determinant(point->F)) : 0;
}

static bool differ_by_temperature(const sf_umat_point *point, double share, int count,
                                  const sf_umat_coupling *outputs) {
  const double step = point->temperature + 1e-3 > point->material->hottest ? -1e-3 : 1e-3;
  double before[6], after[6];
  sf_umat_point warmer = *point;
  warmer.temperature += step;
  if (sf_umat_update(&warmer) != SF_POINT_OK) return false;
  sf_umat_store_response(point, count, before, NULL);
  sf_umat_store_response(&warmer, count, after, NULL);
  for (int i = 0; i < count; i++) outputs->ddsddt[i] = (after[i] - before[i]) / step;
  *outputs->drpldt = (heat_rate(&warmer, share) - *outputs->rpl) / step;
  return true;
}

bool sf_umat_couple(const sf_umat_point *point, double share, int count, const sf_umat_coupling *outputs) {
  const double step = 1e-8;
  *outputs->rpl = heat_rate(point, share);
  if (!differ_by_temperature(point, share, count, outputs)) return false;
  sf_umat_point strained = *point;
  for (int j = 0; j < count && share > 0; j++) {
    double strain[6] = {0};
    strain[j] = j < 3 ? step : step / SF_SQRT2;
    strained.F = sf_product(sf_sum(sf_identity(), 1, sf_from_mandel(strain)), point->F);
    if (sf_umat_update(&strained) != SF_POINT_OK) return false;
    outputs->drplde[j] = (heat_rate(&strained, share) - *outputs->rpl) / step;
  }
  return true;
}
