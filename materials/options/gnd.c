/* Taylor's relation with the density of Ashby, Phil. Mag. 21 (1970) 399: τc² = τc_slip² + (α μ b)² ρ. */
#include "materials/options/gnd.h"

static const sf_parameter parameters[] = {
    [SF_GND_BURGERS] = {"burgers", "length of the Burgers vector, in the unit of the mesh", SF_NUMBER,
                        SF_POSITIVE, .is_fixed = true},
    [SF_GND_ALPHA] = {"alpha", "coefficient of the Taylor relation; 0 gives the density without hardening",
                      SF_NUMBER, SF_NOT_NEGATIVE, .optional = true},
    [SF_GND_SHEAR_MODULUS] = {"shear_modulus",
                              "of the Taylor relation; by default Voigt's mean of the moduli", SF_NUMBER,
                              SF_POSITIVE, .optional = true, .fallback = INFINITY},
    [SF_GND_SMOOTHING] =
        {"smoothing",
         "the share of a grain's size over which gradients are taken; a material of one grain has none",
         SF_NUMBER, .low = 0, .high = 0.5, .optional = true, .fallback = 0.15, .is_fixed = true},
};

static const sf_variable variables[] = {
    {"gnd_density", "of geometrically necessary dislocations, per area of the mesh's unit", .count = 1},
    {"undo_turns", "takes reorientations out of the plastic distortion", 9, .internal = true,
     .optional = true},
    {0}};

static sf_real mean_shear_modulus(const sf_map *moduli) {
  sf_real bulk = sf_all(0), trace = sf_all(0);
  for (int k = 0; k < 9; k++) bulk += moduli->m[k / 3][k % 3] * (1.0 / 9);
  for (int k = 0; k < 6; k++) trace += moduli->m[k][k];
  return 0.1 * (trace - 3 * bulk);
}

sf_real sf_gnd_hardening(const sf_constants *constants, sf_real density) {
  const sf_real *values = constants->values[SF_GND][0], given = values[SF_GND_SHEAR_MODULUS];
  const sf_real strength = values[SF_GND_ALPHA] * values[SF_GND_BURGERS] *
                           sf_select(sf_finite(given), given, mean_shear_modulus(&constants->moduli));
  return strength * strength * density;
}

const sf_option sf_gnd = {
    {"gnd", "geometrically necessary dislocations, and hardening by them", SF_PARAMETERS(parameters)},
    .variables = variables};
