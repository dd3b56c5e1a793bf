/* The derivatives and the inverse that a plug-in's laws give, against what their plain functions imply. */
#include "conformance/conformance.h"
#include "materials/plugin/adapters.h"
#include "materials/slip/crystal.h"

enum { DECADES = 3, RATES_PER_DECADE = 3, RATIOS = 200 };

/* NULL for a law that is built in, or absent. A plug-in cannot take a built-in name. */
static const sf_adapter *plugin_law(const sf_material *material, sf_kind kind) {
  const sf_descriptor *law = material->choices[kind].descriptor;
  return law && !sf_catalog_find(SF_ISA_SCALAR, kind, law->name) ? sf_adapter_of(law) : NULL;
}

/* From no stress up to the ratio `top`. */
static void check_rise(const sf_system_flow *flow, double top, sf_conformance *result) {
  double before = 0;
  for (int k = 1; k <= RATIOS; k++) {
    const double rate = sf_flow_rate(flow, top * k / RATIOS);
    sf_record_error(result, SF_CHECK_FLOW_RISES, rate >= before ? 0 : 1 - rate / before);
    before = rate;
  }
}

/* Returns the ratio that gives the rate; or 0, since a law that levels off never reaches some rates. */
static double check_at_rate(const sf_system_flow *flow, double rate, sf_conformance *result) {
  const double x = sf_flow_ratio_by_search(flow, rate);
  if (!(fabs(sf_flow_rate(flow, x) / rate - 1) < 1e-6)) return 0;
  if (flow->law->derivative)
    sf_record_error(result, SF_CHECK_FLOW_DERIVATIVE,
                    fabs(sf_flow_slope(flow, x) / sf_flow_slope_by_differences(flow, x) - 1));
  if (flow->law->inverse)
    sf_record_error(result, SF_CHECK_FLOW_INVERSE, fabs(sf_flow_ratio(flow, rate) / x - 1));
  return x;
}

void sf_check_plugin_flow(const sf_material *material, double rate, sf_conformance *result) {
  const sf_crystal *crystal = material->crystal;
  if (!plugin_law(material, SF_FLOW_LAWS)) return;
  SF_EACH_SLIP_FAMILY (family, crystal) {
    const sf_system_flow flow = sf_system_flow_of(&material->choices[SF_FLOW_LAWS], family->index,
                                                  material->temperature, family->sharpness);
    double top = 1;
    for (int k = -DECADES * RATES_PER_DECADE; k <= DECADES * RATES_PER_DECADE; k++)
      top = fmax(top, check_at_rate(&flow, rate * pow(10, (k + 0.1) / RATES_PER_DECADE), result));
    check_rise(&flow, top, result);
  }
}

static sf_point_step step_of(const sf_material *material, const sf_batch *batch, int lane) {
  const sf_crystal *crystal = material->crystal;
  sf_point_step step = {.dt = 1, .old_total_slip = batch->state[SF_STATE_SLIP][lane]};
  for (int g = 0; g < crystal->slip_count; g++) {
    const int resistance = sf_row(material, SF_SYSTEM_RESISTANCE) + g,
              slip = sf_row(material, SF_SYSTEM_SLIP) + g;
    step.old_resistance[g] = batch->state[resistance][lane];
    step.resistance[g] = batch->trial[resistance][lane];
    step.slip[g] = batch->trial[slip][lane] - batch->state[slip][lane];
  }
  for (int g = 0; g < crystal->variable_count; g++)
    step.old_variables[g] = batch->state[crystal->hardening_row + g][lane];
  return step;
}

/* `floor` keeps the round-off of the differences from counting where the true slopes vanish. */
static double distance(int count, slipfem_plugin_row given[], slipfem_plugin_row expected[], double floor) {
  double error = 0, size = 0;
  for (int g = 0; g < count; g++)
    for (int j = 0; j < count; j++) {
      error = hypot(error, given[g][j] - expected[g][j]);
      size = hypot(size, expected[g][j]);
    }
  return error / (size + count * floor);
}

void sf_check_plugin_hardening(const sf_material *material, const sf_batch *batch, sf_conformance *result) {
  const sf_adapter *law = plugin_law(material, SF_HARDENING_LAWS);
  if (!law || !law->hardening->derivatives) return;
  sf_point_crystal constants, *crystal = &constants;
  sf_point_crystal_at(material, material->temperature, crystal);
  for (int lane = 0; lane < SF_LANES; lane++) {
    const sf_point_step step = step_of(material, batch, lane);
    double resistance[SF_MAX_SYSTEMS];
    sf_hardening_slopes given, expected;
    sf_point_harden(crystal, &step, resistance);
    sf_hardening_slopes_of(crystal, &step, resistance, &given);
    sf_hardening_slopes_by_differences(crystal, &step, resistance, &expected);
    sf_record_error(result, SF_CHECK_HARDENING_DERIVATIVES,
                    distance(crystal->count, given.by_resistance, expected.by_resistance, 1e-3));
    sf_record_error(result, SF_CHECK_HARDENING_DERIVATIVES,
                    distance(crystal->count, given.by_slip, expected.by_slip, 1e-2 * resistance[0]));
  }
}
