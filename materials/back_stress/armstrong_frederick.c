/* Armstrong and Frederick's rule on each system, χ̇ = c γ̇ − d χ |γ̇|, which saturates at c/d. */
#include "materials/options/static_recovery.h"

enum { MODULUS, RECOVERY };

static const sf_parameter parameters[] = {
    [MODULUS] = {"modulus", "c, the first slope of back stress against slip", SF_PER_FAMILY, SF_POSITIVE},
    [RECOVERY] = {"recovery", "d; the back stress saturates at modulus/recovery", SF_PER_FAMILY,
                  SF_NOT_NEGATIVE},
};

static const sf_variable variables[] = {
    {"back_stress", "the back stress, signed as the resolved stress is", .count = SF_PER_SYSTEM}, {0}};

static sf_sloped evolve(const sf_constants *constants, int family, double dt, sf_real old, sf_real slip) {
  const sf_real *values = constants->values[SF_BACK_STRESSES][family], c = values[MODULUS],
                d = values[RECOVERY];
  const sf_real fading = 1 / (1 + d * sf_abs(slip)), unrecovered = (old + c * slip) * fading;
  if (!sf_has(constants->material, SF_STATIC_RECOVERY))
    return (sf_sloped){unrecovered, sf_max(c - d * sf_times_sign(old, slip), 1e-14 * c) * fading * fading};
  const sf_sloped left =
      sf_recovered(sf_recovery_rule(constants, family, SF_BACK_STRESS_RECOVERY), dt * fading,
                   sf_all(constants->material->crystal->families[family].virgin), unrecovered);
  return (sf_sloped){left.value,
                     sf_max(c - d * sf_times_sign(left.value, slip), 1e-14 * c) * fading * left.derivative};
}

static sf_real energy(const sf_real values[], sf_real back_stress) {
  return back_stress * back_stress / (2 * values[MODULUS]);
}

const sf_back_stress_law sf_armstrong_frederick = {
    .descriptor = {"armstrong-frederick", "grows with slip and fades with its size",
                   SF_PARAMETERS(parameters)},
    .evolve = evolve,
    .energy = energy,
    .variables = variables,
};
