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

void sf_harden_by_total_slip(const sf_crystal *crystal, const sf_hardening_step *step, sf_mean_modulus *mean,
                             sf_hardening_result *result) {
  const int count = crystal->count;
  sf_real increment = sf_all(0);
  for (int j = 0; j < count; j++) increment += step->slip[j];
  sf_sloped modulus = {0};
  for (int g = 0; g < count; g++) {
    if (g == 0 || crystal->family[g] != crystal->family[g - 1])
      modulus = mean(crystal, g, step->old_total_slip, increment);
    sf_real slip = sf_all(0);
    for (int j = 0; j < count; j++) slip += crystal->interaction[g][j] * step->slip[j];
    result->resistance[g] = step->old_resistance[g] + modulus.value * slip;
    for (int j = 0; j < count; j++) {
      result->by_slip[g * count + j] = crystal->interaction[g][j] * modulus.value + modulus.derivative * slip;
      result->by_resistance[g * count + j] = sf_all(0);
    }
  }
}
