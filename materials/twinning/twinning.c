#include "materials/twinning/twinning.h"

static const sf_variable variables[] = {
    [SF_TWIN_FRACTION] = {"twin_fraction", "the twinned share of the volume, as accumulated", .count = 1},
    [SF_VARIANT_FRACTION] = {"variant_fraction", "each twin's share, since the last reorientation",
                             .count = SF_PER_TWIN},
    [SF_TWIN_RESISTANCE] = {"twin_resistance", "resistance to twinning", .count = SF_PER_TWIN},
    [SF_TWIN_SHEAR] = {"twin_shear", "accumulated shear by twinning", .count = SF_PER_TWIN},
    {0}};

const sf_option sf_twinning = {{"twinning", "deformation twins", NULL, 0}, .variables = variables};

sf_twin_totals sf_twin_totals_of(const sf_hardening_step *step) {
  sf_twin_totals totals = {.fraction = step->old_twin_fraction};
  SF_EACH_SLIP_FAMILY (family, step->crystal) totals.slip += sf_family_sum(family, step->slip);
  SF_EACH_TWIN_FAMILY (family, step->crystal) {
    const sf_real shear = sf_family_sum(family, step->slip);
    totals.shear += shear;
    totals.fraction += shear * (1 / family->shear);
  }
  return totals;
}

sf_status sf_refuse_given(const sf_material *material, const sf_choice *choice, int parameter,
                          const char *why, sf_error *error) {
  const sf_parameter *described = &choice->descriptor->parameters[parameter];
  for (int f = 0; f < material->slip.family_count; f++)
    if (choice->values[parameter][f] != described->fallback)
      SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
               "'%s' %s, and this material's is '%s'; change that, or remove it", described->key, why,
               material->choices[SF_HARDENING_LAWS].descriptor->name);
  return SF_OK;
}
