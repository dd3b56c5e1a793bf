/* Thermally activated jumps both ways, γ̇ = α sinh(β ⟨|τ − χ| − τc⟩): Dunne, Rugg and Walker, Int. J. Plast.
 * 23 (2007) 1061. */
#include "materials/laws.h"

enum { RATE, SLOPE };

static const sf_parameter parameters[] = {
    [RATE] = {"rate", "the slip rate that multiplies the sinh", SF_PER_FAMILY, SF_POSITIVE},
    [SLOPE] = {"slope", "the factor of the overstress, per unit of stress", SF_PER_FAMILY, SF_POSITIVE},
};

/* Below this, the series keep the digits that exp and log would lose. */
static const double small = 1e-3;

static void slip_at(const sf_flow *flow, int count, const sf_real overstress[], sf_real slip[],
                    sf_real derivative[]) {
  const sf_real scale = flow->dt * flow->values[RATE], slope = flow->values[SLOPE];
  for (int g = 0; g < count; g++) {
    const sf_real y = sf_clamp(slope * overstress[g], 0, 200), half = 0.5 * sf_exp(y), other = 0.25 / half;
    slip[g] = scale * sf_select(y < small, y * (1 + y * y * (1.0 / 6)), half - other);
    derivative[g] = sf_select(y > 0, scale * slope * (half + other), sf_all(0));
  }
}

static sf_real overstress_at(const sf_flow *flow, sf_real slip) {
  const sf_real z = sf_min(sf_all(1e100), slip / (flow->dt * flow->values[RATE]));
  return sf_select(z < small, z * (1 - z * z * (1.0 / 6)), sf_log(z + sf_sqrt(z * z + 1))) /
         flow->values[SLOPE];
}

/* The law is exponential at high rates, and at low ones has a corner at its threshold. */
static sf_real sharpness(const sf_flow *flow) {
  return sf_max(flow->values[SLOPE], 1 / overstress_at(flow, sf_all(1e-4)));
}

const sf_flow_law sf_sinh = {
    .descriptor = {"sinh", "slip rate = rate sinh(slope (stress - resistance)), above the resistance",
                   SF_PARAMETERS(parameters)},
    .of_overstress = true,
    .slip = slip_at,
    .inverse = overstress_at,
    .sharpness = sharpness,
};
