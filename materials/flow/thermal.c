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
    [TEMPERATURE] = {"temperature", "in kelvin", SF_NUMBER, .low = 1, .high = 5000},
    [P] = {"p", "inner exponent of the obstacle's profile", SF_PER_FAMILY, .low = 0.1, .high = 1,
           .optional = true, .fallback = 1},
    [Q] = {"q", "outer exponent of the obstacle's profile", SF_PER_FAMILY, .low = 1, .high = 2,
           .optional = true, .fallback = 1},
    [ATHERMAL_SHARE] = {"athermal_share", "the share of the resistance that heat does not help to overcome",
                        SF_PER_FAMILY, .low = 0, .high = 0.999, .optional = true},
};

static double barrier(const sf_crystal *crystal, int g) {
  const double boltzmann = 8.617333262e-5; /* eV/K */
  return crystal->flow[ACTIVATION_ENERGY][g] / (boltzmann * crystal->flow[TEMPERATURE][g]);
}

static void slip_at(const sf_crystal *crystal, double dt, const sf_real ratio[], sf_real slip[],
                    sf_real derivative[]) {
  for (int g = 0; g < crystal->count; g++) {
    const double a = crystal->flow[ATHERMAL_SHARE][g], p = crystal->flow[P][g], q = crystal->flow[Q][g];
    const double height = barrier(crystal, g), scale = dt * crystal->flow[ATTEMPT_RATE][g];
    const sf_real y = (ratio[g] - a) * (1 / (1 - a)), inner = sf_power(sf_max(y, sf_all(1e-12)), p - 1);
    const sf_real left = 1 - inner * sf_max(y, sf_all(0)), outer = sf_power(sf_abs(left), q - 1);
    const sf_real chance = sf_exp(sf_clamp(-height * outer * left, -200, 200));
    const sf_mask active = y > 0;
    slip[g] = sf_select(active, scale * sf_max(chance - exp(-height), sf_all(0)), sf_all(0));
    derivative[g] = sf_select(active, scale * height * p * q / (1 - a) * chance * outer * inner, sf_all(0));
  }
}

static sf_real ratio_at(const sf_crystal *crystal, int g, double dt, sf_real slip) {
  const double a = crystal->flow[ATHERMAL_SHARE][g], height = barrier(crystal, g);
  const sf_real chance = slip / (dt * crystal->flow[ATTEMPT_RATE][g]) + exp(-fmin(height, 600));
  const sf_real share = sf_log(chance) / -height;
  const sf_real left = sf_times_sign(sf_power(sf_abs(share), 1 / crystal->flow[Q][g]), share);
  return a + (1 - a) * sf_power(1 - left, 1 / crystal->flow[P][g]);
}

static double sharpness(const sf_crystal *crystal, int g) {
  return barrier(crystal, g) * crystal->flow[Q][g] / (1 - crystal->flow[ATHERMAL_SHARE][g]);
}

const sf_flow_law sf_thermal_activation = {
    .descriptor = {"thermal", "thermally activated glide at a given temperature", SF_PARAMETERS(parameters)},
    .slip = slip_at,
    .ratio = ratio_at,
    .sharpness = sharpness,
};
