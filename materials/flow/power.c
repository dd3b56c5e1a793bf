/* Hutchinson's power law, γ̇ = γ̇0 (|τ|/τc)^(1/m) sign τ. */
#include "materials/laws.h"

enum { REFERENCE_RATE, RATE_SENSITIVITY };

static const sf_parameter parameters[] = {
    [REFERENCE_RATE] = {"reference_rate", "slip rate at which the resolved stress equals the resistance",
                        SF_PER_FAMILY, SF_POSITIVE},
    [RATE_SENSITIVITY] = {"rate_sensitivity", "m, one over the stress exponent", SF_PER_FAMILY, .low = 1e-4,
                          .high = 1},
};

static sf_real exponent(const sf_flow *flow) {
  return 1 / flow->values[RATE_SENSITIVITY];
}

static void slip_at(const sf_flow *flow, int count, const sf_real ratio[], sf_real slip[],
                    sf_real derivative[]) {
  const sf_real n = exponent(flow), scale = flow->dt * flow->values[REFERENCE_RATE];
  sf_powers(count, ratio, n - 1, derivative);
  for (int g = 0; g < count; g++) {
    const sf_real secant = scale * derivative[g];
    slip[g] = secant * ratio[g];
    derivative[g] = secant * n;
  }
}

static sf_real ratio_at(const sf_flow *flow, sf_real slip) {
  return sf_raised(slip / (flow->dt * flow->values[REFERENCE_RATE]), flow->values[RATE_SENSITIVITY]);
}

const sf_flow_law sf_power_law = {
    .descriptor = {"power", "slip rate = reference_rate (stress/resistance)^(1/rate_sensitivity)",
                   SF_PARAMETERS(parameters)},
    .slip = slip_at,
    .inverse = ratio_at,
    .sharpness = exponent,
};
