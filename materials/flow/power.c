/* Hutchinson's power law, γ̇ = γ̇0 (|τ|/τc)^(1/m) sign τ. */
#include "materials/laws.h"

enum { REFERENCE_RATE, RATE_SENSITIVITY };

static const sf_parameter parameters[] = {
    [REFERENCE_RATE] = {"reference_rate", "slip rate at which the resolved stress equals the resistance",
                        SF_PER_FAMILY, SF_POSITIVE},
    [RATE_SENSITIVITY] = {"rate_sensitivity", "m, one over the stress exponent", SF_PER_FAMILY, .low = 1e-4,
                          .high = 1},
};

static double exponent(const sf_crystal *crystal, int g) {
  return 1 / crystal->flow[RATE_SENSITIVITY][g];
}

static void slip_at(const sf_crystal *crystal, double dt, const sf_real ratio[], sf_real slip[],
                    sf_real derivative[]) {
  const int count = crystal->count;
  double lowered[SF_MAX_SYSTEMS];
  for (int g = 0; g < count; g++) lowered[g] = exponent(crystal, g) - 1;
  sf_powers(count, ratio, lowered, derivative);
  for (int g = 0; g < count; g++) {
    const sf_real secant = dt * crystal->flow[REFERENCE_RATE][g] * derivative[g];
    slip[g] = secant * ratio[g];
    derivative[g] = secant * (lowered[g] + 1);
  }
}

static sf_real ratio_at(const sf_crystal *crystal, int g, double dt, sf_real slip) {
  return sf_power(slip * (1 / (dt * crystal->flow[REFERENCE_RATE][g])), crystal->flow[RATE_SENSITIVITY][g]);
}

const sf_flow_law sf_power_law = {
    .descriptor = {"power", "slip rate = reference_rate (stress/resistance)^(1/rate_sensitivity)",
                   SF_PARAMETERS(parameters)},
    .slip = slip_at,
    .ratio = ratio_at,
    .sharpness = exponent,
};
