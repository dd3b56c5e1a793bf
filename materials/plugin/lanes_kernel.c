/* The adapters' side that faces the kernels: one call of the plug-in for each lane. */
#include "materials/plugin/adapters.h"
#include "materials/slice.h"

extern const sf_material_model sf_elastic;

static void outputs(const sf_material *material, const double (*state)[SF_LANES], int lane, sf_matrix F,
                    sf_point_outputs *result) {
  sf_elastic.outputs(material, state, lane, F, result);
}

/* In sample axes: Fθ⁻¹, or in small strain the thermal strain. */
static sf_tensor thermal_tensor(const sf_slice *slice) {
  sf_tensor R, scaled;
  sf_load_variable(slice, SF_PLUGIN_ORIENTATION, 9, R.flat);
  for (int j = 0; j < 3; j++) {
    const sf_real strain = slice->thermal.thermal_strain[j];
    const sf_real value = slice->material->small_strain ? strain : sf_exp(-strain);
    for (int i = 0; i < 3; i++) scaled.m[i][j] = R.m[i][j] * value;
  }
  return sf_times(scaled, sf_transposed(R));
}

static void update_lane(sf_slice *slice, const sf_tensor *F, int k) {
  const sf_material *material = slice->material;
  sf_plugin_update point = {.dt = slice->sweep->dt};
  for (int p = 0; p < material->choices[SF_MODELS].descriptor->parameter_count; p++)
    point.parameters[p] = slice->constants->values[SF_MODELS][0][p][k];
  point.parameters[SLIPFEM_PLUGIN_TEMPERATURE] = slice->constants->temperature[k];
  point.old_temperature = sf_law_temperature(material, slice->batch->state, slice->lane + k);
  for (int i = 0; i < 9; i++) point.F.m[i / 3][i % 3] = F->flat[i][k];
  if (!sf_plugin_model_update(material, &point, slice->batch, slice->lane + k))
    point.stress[0] = NAN; /* which fails the lane */
  for (int i = 0; i < 6; i++) slice->stress.v[i][k] = point.stress[i];
  for (int i = 0; i < 36; i++) slice->tangent.flat[i][k] = point.tangent[i / 6][i % 6];
}

/* Nothing is known of the plug-in's own parts of F, so the expansion comes before them all: F = Fm Fθ. */
static void update_slice(sf_slice *slice) {
  const bool expands = sf_has(slice->material, SF_EXPANSION), small = slice->material->small_strain;
  const sf_tensor thermal = expands ? thermal_tensor(slice) : slice->F;
  const sf_tensor F = !expands ? slice->F
                      : small  ? sf_plus(slice->F, sf_all(-1), thermal)
                               : sf_times(slice->F, thermal);
  for (int k = 0; k < SF_WIDTH; k++) update_lane(slice, &F, k);
  if (expands && !small) sf_pull_back(&thermal, slice);
}

static void update(const sf_material *material, const sf_sweep *sweep, sf_batch *batch) {
  sf_update_slices(material, sweep, batch, update_slice);
}

static void init(const sf_material *material, sf_matrix orientation, double (*state)[SF_LANES], int lane) {
  sf_plugin_model_init(material, orientation, state, lane);
  sf_init_temperature(material, state, lane);
}

const sf_material_model sf_plugin_model = {
    .has_history = true,
    .prepare = sf_plugin_model_prepare,
    .init = init,
    .update = update,
    .outputs = outputs,
};

static sf_system_flow flow_of_lane(const sf_flow *flow, int k) {
  const sf_descriptor *law = &flow->law->descriptor;
  sf_system_flow own = {.law = sf_adapter_of(law)->flow, .sharpness = flow->sharpness};
  for (int p = 0; p < law->parameter_count; p++) own.parameters[p] = flow->values[p][k];
  own.parameters[SLIPFEM_PLUGIN_TEMPERATURE] = flow->temperature[k];
  return own;
}

static void slip_at(const sf_flow *flow, int count, const sf_real ratio[], sf_real slip[],
                    sf_real derivative[]) {
  for (int k = 0; k < SF_WIDTH; k++) {
    const sf_system_flow own = flow_of_lane(flow, k);
    for (int g = 0; g < count; g++) {
      slip[g][k] = flow->dt * sf_flow_rate(&own, ratio[g][k]);
      derivative[g][k] = flow->dt * sf_flow_slope(&own, ratio[g][k]);
    }
  }
}

static sf_real ratio_at(const sf_flow *flow, sf_real slip) {
  sf_real ratio = sf_all(0);
  for (int k = 0; k < SF_WIDTH; k++) {
    const sf_system_flow own = flow_of_lane(flow, k);
    const bool as_before =
        k > 0 && slip[k] == slip[k - 1] && flow->temperature[k] == flow->temperature[k - 1];
    ratio[k] = as_before ? ratio[k - 1] : sf_flow_ratio(&own, slip[k] / flow->dt);
  }
  return ratio;
}

static sf_real sharpness(const sf_flow *flow) {
  const sf_system_flow own = flow_of_lane(flow, 0);
  return sf_all(sf_flow_sharpness(&own));
}

const sf_flow_law sf_plugin_flow_law = {
    .slip = slip_at,
    .inverse = ratio_at,
    .sharpness = sharpness,
    .check = sf_plugin_flow_check,
};

/* `crystal` is that of the lane before. */
static void take_lane(const sf_hardening_step *step, int k, sf_point_crystal *crystal, sf_point_step *point) {
  const sf_real temperature = step->constants->temperature;
  if (k == 0 || temperature[k] != temperature[k - 1])
    sf_point_crystal_at(step->constants->material, temperature[k], crystal);
  point->dt = step->dt;
  point->old_total_slip = step->old_total_slip[k];
  for (int g = 0; g < crystal->count; g++) {
    point->old_resistance[g] = step->old_resistance[g][k];
    point->resistance[g] = step->resistance[g][k];
    point->slip[g] = step->slip[g][k];
  }
  for (int g = 0; g < step->crystal->variable_count; g++) point->old_variables[g] = step->old_variables[g][k];
}

static void harden(const sf_hardening_step *step, sf_hardening_result *result) {
  const int count = step->crystal->slip_count;
  sf_point_crystal crystal;
  sf_point_step point;
  sf_hardening_slopes slopes;
  double resistance[SF_MAX_SYSTEMS];
  for (int k = 0; k < SF_WIDTH; k++) {
    take_lane(step, k, &crystal, &point);
    sf_point_harden(&crystal, &point, resistance);
    sf_hardening_slopes_of(&crystal, &point, resistance, &slopes);
    for (int g = 0; g < count; g++) {
      result->resistance[g][k] = resistance[g];
      for (int j = 0; j < count; j++) {
        result->dense.by_resistance[g * count + j][k] = slopes.by_resistance[g][j];
        result->dense.by_slip[g * count + j][k] = slopes.by_slip[g][j];
      }
    }
  }
}

static void advance(const sf_hardening_step *step, sf_real variables[]) {
  sf_point_crystal crystal;
  sf_point_step point;
  double own[SF_MAX_SYSTEMS];
  for (int k = 0; k < SF_WIDTH; k++) {
    take_lane(step, k, &crystal, &point);
    sf_point_advance(&crystal, &point, own);
    for (int g = 0; g < crystal.count; g++) variables[g][k] = own[g];
  }
}

const sf_hardening_law sf_plugin_hardening_law = {
    .is_dense = true,
    .check = sf_plugin_hardening_check,
    .harden = harden,
    .start = sf_plugin_hardening_start,
    .advance = advance,
};
