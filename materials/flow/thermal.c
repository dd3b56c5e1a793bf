/* Thermally activated glide after Kocks, Argon and Ashby:
 *   γ̇ = γ̇0 [exp(−Q (1 − y^p)^q) − exp(−Q)],   Q = ΔF/kT,   y = (|τ|/τc − a)/(1 − a), at least 0.
 * The second term makes the rate vanish with y. Past y = 1 the power keeps its sign, so the rate keeps
 * rising. */
#include "materials/laws.h"

enum { ATTEMPT_RATE, ACTIVATION_ENERGY, TEMPERATURE, P, Q, ATHERMAL_SHARE };

static const sf_parameter parameters[] = {
    [ATTEMPT_RATE] = {"attempt_rate", "slip rate once the stress alone overcomes the obstacles",
                      SF_PER_FAMILY, SF_POSITIVE},
    [ACTIVATION_ENERGY] = {"activation_energy", "of an obstacle at no stress, in eV", SF_PER_FAMILY,
                           .low = 0.01, .high = 100},
    [TEMPERATURE] = {"temperature", "in kelvin; by default that of the point", SF_NUMBER, .low = 1,
                     .high = 5000, .optional = true, .fallback = INFINITY, .is_fixed = true},
    [P] = {"p", "inner exponent of the obstacle's profile", SF_PER_FAMILY, .low = 0.1, .high = 1,
           .optional = true, .fallback = 1},
    [Q] = {"q", "outer exponent of the obstacle's profile", SF_PER_FAMILY, .low = 1, .high = 2,
           .optional = true, .fallback = 1},
    [ATHERMAL_SHARE] = {"athermal_share", "the share of the resistance that heat does not help to overcome",
                        SF_PER_FAMILY, .low = 0, .high = 0.999, .optional = true},
};

static sf_status check(const sf_material *material, const sf_choice *choice, int family, sf_error *error) {
  if (isinf(choice->values[TEMPERATURE][family]) && material->temperature == 0)
    SF_RAISE(
        error, SF_BAD_INPUT, SF_NOWHERE,
        "the flow law 'thermal' needs a temperature in kelvin; add 'temperature' to the law, or to the top "
        "of the case");
  return SF_OK;
}

static sf_real barrier(const sf_flow *flow) {
  const double boltzmann = 8.617333262e-5; /* eV/K */
  const sf_real own = flow->values[TEMPERATURE];
  return flow->values[ACTIVATION_ENERGY] / (boltzmann * sf_select(sf_finite(own), own, flow->temperature));
}

static void slip_at(const sf_flow *flow, int count, const sf_real ratio[], sf_real slip[],
                    sf_real derivative[]) {
  const sf_real a = flow->values[ATHERMAL_SHARE], p = flow->values[P], q = flow->values[Q];
  const sf_real height = barrier(flow), scale = flow->dt * flow->values[ATTEMPT_RATE], per_rest = 1 / (1 - a);
  const sf_real at_rest = sf_exp(-sf_min(sf_all(600), height));
  for (int g = 0; g < count; g++) {
    const sf_real y = (ratio[g] - a) * per_rest, inner = sf_raised(sf_max(y, sf_all(1e-12)), p - 1);
    const sf_real left = 1 - inner * sf_max(y, sf_all(0)), outer = sf_raised(sf_abs(left), q - 1);
    const sf_real chance = sf_exp(sf_clamp(-height * outer * left, -200, 200));
    const sf_mask active = y > 0;
    slip[g] = sf_select(active, scale * sf_max(chance - at_rest, sf_all(0)), sf_all(0));
    derivative[g] = sf_select(active, scale * height * p * q * per_rest * chance * outer * inner, sf_all(0));
  }
}

static sf_real ratio_at(const sf_flow *flow, sf_real slip) {
  const sf_real a = flow->values[ATHERMAL_SHARE], height = barrier(flow);
  const sf_real chance =
      slip / (flow->dt * flow->values[ATTEMPT_RATE]) + sf_exp(-sf_min(sf_all(600), height));
  const sf_real share = sf_log(chance) / -height;
  const sf_real left = sf_times_sign(sf_raised(sf_abs(share), 1 / flow->values[Q]), share);
  return a + (1 - a) * sf_raised(1 - left, 1 / flow->values[P]);
}

static sf_real sharpness(const sf_flow *flow) {
  return barrier(flow) * flow->values[Q] / (1 - flow->values[ATHERMAL_SHARE]);
}

const sf_flow_law sf_thermal_activation = {
    .descriptor = {"thermal", "thermally activated glide", SF_PARAMETERS(parameters)},
    .slip = slip_at,
    .inverse = ratio_at,
    .sharpness = sharpness,
    .check = check,
};
