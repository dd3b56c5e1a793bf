#include <math.h>
#include <stdio.h>

#include "output/plot/svg.h"

static double round_step(double rough) {
  const double power = pow(10, floor(log10(rough))), ratio = rough / power;
  return power * (ratio < 1.42 ? 1 : ratio < 3.17 ? 2 : ratio < 7.08 ? 5 : 10);
}

sf_ticks sf_round_ticks(double low, double high, int wanted) {
  const double size = fmax(fabs(low), fabs(high));
  if (!(size > 1e-290 && size < 1e290)) return (sf_ticks){.first = 0, .step = 1, .count = 1};
  if (high - low <= 1e-13 * size) {
    const double step = pow(10, floor(log10(size)) - 3);
    return (sf_ticks){.first = round(low / step), .step = step, .count = 1};
  }
  const double step = round_step((high - low) / wanted), first = ceil(low / step - 1e-9);
  return (sf_ticks){.first = first, .step = step, .count = (int)(floor(high / step + 1e-9) - first) + 1};
}

double sf_tick_value(sf_ticks ticks, int index) {
  return (ticks.first + index) * ticks.step;
}

sf_tick_text sf_tick_label(sf_ticks ticks, int index) {
  const double value = sf_tick_value(ticks, index);
  const double largest = fmax(fabs(sf_tick_value(ticks, 0)), fabs(sf_tick_value(ticks, ticks.count - 1)));
  const int last_digit = (int)floor(log10(ticks.step) + 1e-9);
  const char *sign = value < 0 ? "−" : "";
  sf_tick_text label = {"0"};
  if (value == 0) return label;
  if (largest >= 1e-3 && largest < 1e6) {
    (void)snprintf(label.text, sizeof label.text, "%s%.*f", sign, last_digit < 0 ? -last_digit : 0,
                   fabs(value));
    return label;
  }
  const int exponent = (int)floor(log10(largest) + 1e-9);
  (void)snprintf(label.text, sizeof label.text, "%s%.*fe%d", sign, exponent - last_digit,
                 fabs(value) / pow(10, exponent), exponent);
  return label;
}
