/* The twins of DAMASK 3's phenopowerlaw, after Salem, Kalidindi and Semiatin, Acta Mater. 53 (2005) 3495.
 * With ΔΓ and ΔW the sums of slip and of twin shear: Δτc_β = by_slip Γ^slip_exponent ΔΓ + by_twins
 * f^twin_exponent ΔW. Slip hardens by slip_by_twins ΔW; its saturation grows by slip_saturation √f, and its
 * modulus by the factor 1 + slip_boost f^slip_boost_exponent. */
#include "materials/hardening/saturation.h"
#include "materials/twinning/twinning.h"

enum {
  BY_SLIP = SF_INITIAL_RESISTANCE + 1,
  SLIP_EXPONENT,
  BY_TWINS,
  TWIN_EXPONENT,
  SLIP_BY_TWINS,
  SLIP_SATURATION,
  SLIP_BOOST,
  SLIP_BOOST_EXPONENT
};

#define POWER .low = 0, .high = 100, .optional = true

static const sf_parameter parameters[] = {
    [SF_INITIAL_RESISTANCE] = {"initial", "resistance to twinning at first", SF_PER_FAMILY, SF_POSITIVE},
    [BY_SLIP] = {"by_slip", "modulus of its hardening by slip", SF_PER_FAMILY, SF_NOT_NEGATIVE,
                 .optional = true},
    [SLIP_EXPONENT] = {"slip_exponent", "power of the accumulated slip in that modulus", SF_PER_FAMILY,
                       POWER},
    [BY_TWINS] = {"by_twins", "modulus of its hardening by twins", SF_PER_FAMILY, SF_NOT_NEGATIVE,
                  .optional = true},
    [TWIN_EXPONENT] = {"twin_exponent", "power of the twin fraction in that modulus", SF_PER_FAMILY, POWER},
    [SLIP_BY_TWINS] = {"slip_by_twins", "modulus of the hardening of slip by twins", SF_PER_SLIP_FAMILY,
                       SF_NOT_NEGATIVE, .optional = true},
    [SLIP_SATURATION] = {"slip_saturation",
                         "times the root of the twin fraction, adds to the saturation of slip",
                         SF_PER_SLIP_FAMILY, SF_NOT_NEGATIVE, .optional = true},
    [SLIP_BOOST] = {"slip_boost",
                    "times a power of the twin fraction, adds to the modulus of slip, relatively",
                    SF_PER_SLIP_FAMILY, SF_NOT_NEGATIVE, .optional = true},
    [SLIP_BOOST_EXPONENT] = {"slip_boost_exponent", "that power", SF_PER_SLIP_FAMILY, POWER, .fallback = 1},
};

static bool changes_slip_law(const sf_material *material) {
  return sf_hardening_law_of(material) == &sf_saturation_damask;
}

static sf_status check(const sf_material *material, const sf_choice *choice, int family, sf_error *error) {
  (void)family;
  for (int p = SLIP_SATURATION; p <= SLIP_BOOST && !changes_slip_law(material); p++)
    SF_TRY(sf_refuse_given(material, choice, p, "changes the slip hardening law 'saturation-damask'", error));
  return SF_OK;
}

/* x^exponent, with 0⁰ = 1 and a finite slope at 0. */
static sf_sloped power_of(sf_real x, sf_real exponent) {
  x += 1e-40;
  const sf_real power = sf_raised(x, exponent);
  return (sf_sloped){power, exponent * power / x};
}

/* That law's Δτc is proportional to its modulus, and depends on the saturation through τc/τs alone. */
static void harden_changed_slip(const sf_hardening_step *step, sf_real fraction,
                                sf_hardening_result *result) {
  const sf_values *own = step->constants->values[SF_TWIN_HARDENING_LAWS];
  const sf_sloped root = power_of(fraction, sf_all(0.5));
  sf_values changed[SF_MAX_FAMILIES];
  sf_real modulus_slope[SF_MAX_FAMILIES]; /* d ln H/df */
  for (int f = 0; f < step->crystal->slip_family_count; f++) {
    const sf_sloped power = power_of(fraction, own[f][SLIP_BOOST_EXPONENT]);
    const sf_real boost = 1 + own[f][SLIP_BOOST] * power.value;
    memcpy(changed[f], step->values[f], PARAMETER_COUNT * sizeof(sf_real));
    changed[f][SATURATION] += own[f][SLIP_SATURATION] * root.value;
    changed[f][MODULUS] *= boost;
    modulus_slope[f] = own[f][SLIP_BOOST] * power.derivative / boost;
  }
  sf_hardening_step slip_step = *step;
  slip_step.values = (const sf_values *)changed;
  sf_harden_slip(&slip_step, result);
  SF_EACH_SLIP_FAMILY (family, step->crystal) {
    const int f = family->index;
    const sf_real saturation_slope = own[f][SLIP_SATURATION] * root.derivative / changed[f][SATURATION];
    SF_EACH_MEMBER (g, family) {
      const sf_real by_fraction = modulus_slope[f] * (result->resistance[g] - step->old_resistance[g]) -
                                  saturation_slope * result->by_resistance[g] * step->resistance[g];
      sf_add_by_twins(step->crystal, g, sf_all(0), by_fraction, result);
    }
  }
}

static void harden(const sf_hardening_step *step, sf_hardening_result *result) {
  const sf_values *own = step->constants->values[SF_TWIN_HARDENING_LAWS];
  const sf_twin_totals totals = sf_twin_totals_of(step);
  if (changes_slip_law(step->constants->material))
    harden_changed_slip(step, totals.fraction, result);
  else
    sf_harden_slip(step, result);
  SF_EACH_SLIP_FAMILY (family, step->crystal)
    SF_EACH_MEMBER (g, family) {
      result->resistance[g] += own[family->index][SLIP_BY_TWINS] * totals.shear;
      sf_add_by_twins(step->crystal, g, own[family->index][SLIP_BY_TWINS], sf_all(0), result);
    }
  SF_EACH_TWIN_FAMILY (family, step->crystal) {
    const sf_real *values = own[family->index];
    const sf_sloped slip = power_of(step->old_total_slip + totals.slip, values[SLIP_EXPONENT]),
                    twins = power_of(totals.fraction, values[TWIN_EXPONENT]);
    SF_EACH_MEMBER (g, family) {
      result->resistance[g] = step->old_resistance[g] + values[BY_SLIP] * slip.value * totals.slip +
                              values[BY_TWINS] * twins.value * totals.shear;
      result->by_total[SF_SLIP_TOTAL][g] = values[BY_SLIP] * (slip.value + slip.derivative * totals.slip);
      sf_add_by_twins(step->crystal, g, values[BY_TWINS] * twins.value,
                      values[BY_TWINS] * twins.derivative * totals.shear, result);
    }
  }
}

const sf_hardening_law sf_damask_twin_hardening = {
    .descriptor = {"damask", "that of DAMASK's phenopowerlaw, by slip and by twins",
                   SF_PARAMETERS(parameters)},
    .check = check,
    .harden = harden,
};
