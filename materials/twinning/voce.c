/* Voce's law as in VPSC (Tomé, Maudlin, Lebensohn and Kaschner, Acta Mater. 49 (2001) 3085): a twin is one
 * more system, so Γ counts its shear, and Δτc_g = θ_g(Γ) Σ_j h_gj |Δγ_j| runs over slip and twins. */
#include "materials/hardening/voce.h"
#include "materials/twinning/twinning.h"

enum { LATENT = FINAL_MODULUS + 1, BY_SLIP, SLIP_BY_TWINS };

#define RATIO SF_NOT_NEGATIVE, .optional = true, .fallback = 1

static const sf_parameter parameters[] = {
    SF_VOCE_PARAMETERS,
    [LATENT] = {"latent", "hardening of the other twins, over self hardening", SF_PER_FAMILY, RATIO},
    [BY_SLIP] = {"by_slip", "hardening by slip, over self hardening", SF_PER_FAMILY, RATIO},
    [SLIP_BY_TWINS] = {"slip_by_twins", "hardening of slip by twins, over its self hardening",
                       SF_PER_SLIP_FAMILY, RATIO},
};

static sf_status check(const sf_material *material, const sf_choice *choice, int family, sf_error *error) {
  if (!sf_hardening_law_of(material)->by_total_slip) {
    if (material->twins.variants.interaction)
      SF_RAISE(
          error, SF_BAD_INPUT, SF_NOWHERE,
          "the twins' 'interaction' needs a slip hardening law of total slip, such as 'voce'; change that "
          "law, or use 'latent'");
    SF_TRY(sf_refuse_given(material, choice, SLIP_BY_TWINS,
                           "needs a slip hardening law of total slip, such as 'voce'", error));
  }
  return sf_check_voce(material, choice, family, error);
}

/* How much a twin of one family hardens the other mechanisms of a family. */
static sf_real latency(const sf_hardening_step *step, const sf_family *hardened, const sf_family *twins) {
  const sf_slip *variants = &step->constants->material->twins.variants;
  const sf_values *own = step->constants->values[SF_TWIN_HARDENING_LAWS];
  if (variants->interaction)
    return sf_all(
        variants->interaction[(hardened - step->crystal->families) * variants->family_count + twins->index]);
  return hardened->shear > 0 ? own[twins->index][LATENT] : own[hardened->index][SLIP_BY_TWINS];
}

static sf_real twin_forest(const sf_hardening_step *step, const sf_family *hardened) {
  sf_real sum = sf_all(0);
  SF_EACH_TWIN_FAMILY (twins, step->crystal)
    sum += latency(step, hardened, twins) * sf_family_sum(twins, step->slip);
  return sum;
}

static void harden_slip_with_twins(const sf_hardening_step *step, sf_real shear,
                                   sf_hardening_result *result) {
  sf_real forests[SF_MAX_FAMILIES];
  SF_EACH_SLIP_FAMILY (family, step->crystal) forests[family->index] = twin_forest(step, family);
  sf_hardening_step slip_step = *step;
  slip_step.old_total_slip += step->old_twin_shear;
  slip_step.added_slip = shear;
  slip_step.added_forest = forests;
  sf_harden_slip(&slip_step, result);
  SF_EACH_SLIP_FAMILY (family, step->crystal)
    SF_EACH_TWIN_FAMILY (twins, step->crystal) {
      const sf_real h = latency(step, family, twins);
      SF_EACH_MEMBER (g, family)
        result->by_total[SF_TWIN_TOTALS + twins->index][g] =
            result->by_total[SF_SLIP_TOTAL][g] + h * result->by_forest[g];
    }
}

static void harden(const sf_hardening_step *step, sf_hardening_result *result) {
  const sf_twin_totals totals = sf_twin_totals_of(step);
  if (sf_hardening_law_of(step->constants->material)->by_total_slip)
    harden_slip_with_twins(step, totals.shear, result);
  else
    sf_harden_slip(step, result);
  SF_EACH_TWIN_FAMILY (family, step->crystal) {
    const sf_real *values = step->constants->values[SF_TWIN_HARDENING_LAWS][family->index];
    const sf_sloped modulus =
        sf_voce_modulus(values, step->old_total_slip + step->old_twin_shear, totals.slip + totals.shear);
    const sf_real shared = values[BY_SLIP] * totals.slip + twin_forest(step, family),
                  self = 1 - latency(step, family, family);
    SF_EACH_MEMBER (g, family) {
      const sf_real forest = shared + self * step->slip[g], by_total = modulus.derivative * forest;
      result->resistance[g] = step->old_resistance[g] + modulus.value * forest;
      result->by_slip[g] = modulus.value * self;
      result->by_total[SF_SLIP_TOTAL][g] = by_total + modulus.value * values[BY_SLIP];
      SF_EACH_TWIN_FAMILY (twins, step->crystal)
        result->by_total[SF_TWIN_TOTALS + twins->index][g] =
            by_total + modulus.value * latency(step, family, twins);
    }
  }
}

const sf_hardening_law sf_voce_twin_hardening = {
    .descriptor = {"voce", "the extended Voce law, on the shear accumulated by slip and twins",
                   SF_PARAMETERS(parameters)},
    .check = check,
    .harden = harden,
    .follow = sf_follow_saturation,
};
