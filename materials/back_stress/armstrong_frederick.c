/* Armstrong and Frederick's rule on each system, χ̇ = c γ̇ − d χ |γ̇|, which saturates at c/d. */
#include "materials/laws.h"

enum { MODULUS, RECOVERY };

static const sf_parameter parameters[] = {
    [MODULUS] = {"modulus", "c, the first slope of back stress against slip", SF_PER_FAMILY, SF_POSITIVE},
    [RECOVERY] = {"recovery", "d; the back stress saturates at modulus/recovery", SF_PER_FAMILY,
                  SF_NOT_NEGATIVE},
};

static const sf_variable variables[] = {
    {"back_stress", "the back stress, signed as the resolved stress is", .count = SF_PER_SYSTEM}, {0}};

static sf_real evolve(const sf_crystal *crystal, int g, sf_real old, sf_real slip, sf_real *slope) {
  const double c = crystal->back_stress[MODULUS][g], d = crystal->back_stress[RECOVERY][g];
  const sf_real fading = 1 / (1 + d * sf_abs(slip));
  *slope = sf_max(c - d * sf_times_sign(old, slip), sf_all(1e-14 * c)) * fading * fading;
  return (old + c * slip) * fading;
}

static double energy(const sf_crystal *crystal, int g, double back_stress) {
  return back_stress * back_stress / (2 * crystal->back_stress[MODULUS][g]);
}

const sf_back_stress_law sf_armstrong_frederick = {
    .descriptor = {"armstrong-frederick", "grows with slip and fades with its size",
                   SF_PARAMETERS(parameters)},
    .evolve = evolve,
    .energy = energy,
    .variables = variables,
};
