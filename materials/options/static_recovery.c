/* Recovery with time, as in the Bailey-Orowan picture of creep and in Chaboche, Int. J. Plast. 24 (2008)
 * 1642: ẋ = −rate x0 (|x|/x0)^exponent sign x. x is the back stress, or the resistance less its initial
 * value, and x0 the initial resistance. */
#include "materials/options/static_recovery.h"

enum { RATE, EXPONENT };

static const sf_parameter parameters[] = {
    [SF_RESISTANCE_RECOVERY + RATE] = {"rate", "of the hardened part of the resistance, per unit of time",
                                       SF_PER_FAMILY, SF_NOT_NEGATIVE, .optional = true},
    [SF_RESISTANCE_RECOVERY + EXPONENT] = {"exponent", "power of that part over the initial resistance",
                                           SF_PER_FAMILY, .low = 1, .high = 20, .optional = true,
                                           .fallback = 1},
    [SF_BACK_STRESS_RECOVERY + RATE] = {"back_stress_rate", "of the back stress, per unit of time",
                                        SF_PER_FAMILY, SF_NOT_NEGATIVE, .optional = true},
    [SF_BACK_STRESS_RECOVERY +
        EXPONENT] = {"back_stress_exponent", "power of the back stress over the initial resistance",
                     SF_PER_FAMILY, .low = 1, .high = 20, .optional = true, .fallback = 1},
};

static sf_status check(const sf_material *material, const sf_choice *choice, int family, sf_error *error) {
  if (choice->values[SF_BACK_STRESS_RECOVERY + RATE][family] > 0 && !sf_has(material, SF_BACK_STRESSES))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "'back_stress_rate' has no back stress to recover; add 'back_stress', or remove it");
  return SF_OK;
}

/* Newton's method on y + k y^p = |x|/x0, which is convex, from above. */
sf_sloped sf_recovered(const sf_real rule[], sf_real time, sf_real scale, sf_real x) {
  const sf_real k = rule[RATE] * time, p = rule[EXPONENT];
  if (!sf_any((p != 1) & (k > 0))) return (sf_sloped){x / (1 + k), 1 / (1 + k)};
  const sf_real target = sf_abs(x) / scale;
  sf_real y = sf_min(sf_raised(target / (k + 1e-100), 1 / p), target), derivative = sf_all(1);
  sf_mask open = ~SF_NO_LANES;
  for (int iteration = 0; iteration < 50 && sf_any(open); iteration++) {
    const sf_real secant = k * sf_raised(y, p - 1);
    derivative = sf_select(open, 1 / (1 + p * secant), derivative);
    const sf_real step = sf_select(open, (y + secant * y - target) * derivative, sf_all(0));
    y -= step;
    open &= sf_abs(step) > 1e-9 * y;
  }
  return (sf_sloped){sf_times_sign(y * scale, x), derivative};
}

const sf_option sf_static_recovery = {
    {"static_recovery", "resistances and back stresses that fade with time", SF_PARAMETERS(parameters)},
    .check = check};
