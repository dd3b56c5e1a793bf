#include "materials/hardening/total_slip.h"

sf_sloped sf_mean_decay(sf_real x) {
  const double series_limit = 0.1;
  const sf_real small = sf_min(sf_all(series_limit), x), large = sf_max(sf_all(series_limit), x);
  sf_sloped series = {sf_all(1), sf_all(0)};
  for (int n = 11; n >= 2; n--) {
    series.derivative = -(series.value + small * series.derivative) * (1.0 / n);
    series.value = 1 - small * series.value * (1.0 / n);
  }
  const sf_real decay = sf_decay(large), mean = (1 - decay) / large;
  return (sf_sloped){sf_select(x < series_limit, series.value, mean),
                     sf_select(x < series_limit, series.derivative, (decay - mean) / large)};
}

void sf_harden_by_total_slip(const sf_hardening_step *step, sf_mean_modulus *mean,
                             sf_hardening_result *result) {
  sf_real increment = step->added_slip, forest[SF_MAX_SYSTEMS];
  for (int j = 0; j < step->crystal->slip_count; j++) increment += step->slip[j];
  sf_forest(step, step->slip, forest);
  SF_EACH_SLIP_FAMILY (family, step->crystal) {
    const sf_sloped modulus = mean(step->values[family->index], step->old_total_slip, increment);
    SF_EACH_MEMBER (g, family) {
      if (step->added_forest) forest[g] += step->added_forest[family->index];
      result->resistance[g] = step->old_resistance[g] + modulus.value * forest[g];
      result->by_forest[g] = modulus.value;
      result->activity_by_slip[g] = sf_all(1);
      result->by_total[SF_SLIP_TOTAL][g] = modulus.derivative * forest[g];
    }
  }
}
