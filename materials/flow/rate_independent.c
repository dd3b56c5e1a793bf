/* Schmid's law |τ| <= τc, as the limit of the power law. Time plays no part: |Δγ| = 10⁻³ (|τ|/τc)^n with
 * n = 10⁶, so a system that slips by anything from 10⁻⁷ to 10 in an increment has |τ| = τc within 10⁻⁵. Where
 * more than five systems are critical, this limit is what makes the slips unique. */
#include "materials/laws.h"

static const double exponent = 1e6, reference_slip = 1e-3;

static void slip_at(const sf_flow *flow, int count, const sf_real ratio[], sf_real slip[],
                    sf_real derivative[]) {
  (void)flow;
  sf_powers(count, ratio, sf_all(exponent - 1), derivative);
  for (int g = 0; g < count; g++) {
    const sf_real secant = reference_slip * derivative[g];
    slip[g] = secant * ratio[g];
    derivative[g] = secant * exponent;
  }
}

static sf_real ratio_at(const sf_flow *flow, sf_real slip) {
  (void)flow;
  return sf_power(slip * (1 / reference_slip), 1 / exponent);
}

static sf_real sharpness(const sf_flow *flow) {
  (void)flow;
  return sf_all(exponent);
}

const sf_flow_law sf_rate_independent = {
    .descriptor = {"rate-independent", "slip only where the resolved stress equals the resistance", NULL, 0},
    .inviscid = true,
    .slip = slip_at,
    .inverse = ratio_at,
    .sharpness = sharpness,
};
