#include "materials/hardening/hardening.h"

#include "materials/options/static_recovery.h"

static void clear_derivatives(const sf_hardening_step *step, sf_hardening_result *result) {
  const int count = step->crystal->count, totals = sf_total_count(step->constants->material);
  for (int g = 0; g < count; g++) result->by_resistance[g] = result->by_slip[g] = sf_all(0);
  for (int g = 0; g < step->crystal->slip_count; g++)
    result->by_forest[g] = result->activity_by_slip[g] = result->activity_by_resistance[g] = sf_all(0);
  for (int k = 0; k < totals; k++)
    for (int g = 0; g < count; g++) result->by_total[k][g] = sf_all(0);
}

static void scale_derivatives(const sf_hardening_step *step, int g, sf_real factor,
                              sf_hardening_result *result) {
  const sf_material *material = step->constants->material;
  const int count = step->crystal->slip_count;
  result->by_resistance[g] *= factor;
  result->by_slip[g] *= factor;
  result->by_forest[g] *= factor;
  for (int k = 0; k < sf_total_count(material); k++) result->by_total[k][g] *= factor;
  for (int j = 0; j < count && sf_hardening_law_of(material)->is_dense; j++) {
    result->dense.by_resistance[g * count + j] *= factor;
    result->dense.by_slip[g * count + j] *= factor;
  }
}

static void recover(const sf_hardening_step *step, sf_hardening_result *result) {
  const bool starts_itself = sf_hardening_law_of(step->constants->material)->start;
  SF_EACH_SLIP_FAMILY (family, step->crystal) {
    const sf_real virgin =
        starts_itself ? sf_all(family->virgin) : step->values[family->index][SF_INITIAL_RESISTANCE];
    const sf_real *rule = sf_recovery_rule(step->constants, family->index, SF_RESISTANCE_RECOVERY);
    SF_EACH_MEMBER (g, family) {
      const sf_sloped left = sf_recovered(rule, sf_all(step->dt), virgin, result->resistance[g] - virgin);
      result->resistance[g] = virgin + left.value;
      scale_derivatives(step, g, left.derivative, result);
    }
  }
}

void sf_harden(const sf_hardening_step *step, sf_hardening_result *result) {
  const sf_material *material = step->constants->material;
  const sf_kind outer = sf_has(material, SF_TWINNING) ? SF_TWIN_HARDENING_LAWS : SF_HARDENING_LAWS;
  clear_derivatives(step, result);
  ((const sf_hardening_law *)material->choices[outer].descriptor)->harden(step, result);
  if (sf_has(material, SF_STATIC_RECOVERY) && !sf_hardening_law_of(material)->recovers) recover(step, result);
}

sf_status sf_check_saturation(const sf_material *material, const sf_choice *choice, int family,
                              sf_error *error) {
  (void)material;
  const double initial = choice->values[SF_INITIAL_RESISTANCE][family],
               saturation = choice->values[SF_SATURATED_RESISTANCE][family];
  if (saturation < initial)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "'saturation' (%g) is below 'initial' (%g); it must be at least as large", saturation, initial);
  return SF_OK;
}

/* What lies beyond the saturation stays as it is. */
sf_real sf_follow_saturation(const sf_real before[], const sf_real after[], sf_real resistance) {
  const sf_real span = before[SF_SATURATED_RESISTANCE] - before[SF_INITIAL_RESISTANCE];
  const sf_real share = sf_clamp((resistance - before[SF_INITIAL_RESISTANCE]) / (span + 1e-300), 0, 1);
  return resistance + (1 - share) * (after[SF_INITIAL_RESISTANCE] - before[SF_INITIAL_RESISTANCE]) +
         share * (after[SF_SATURATED_RESISTANCE] - before[SF_SATURATED_RESISTANCE]);
}
