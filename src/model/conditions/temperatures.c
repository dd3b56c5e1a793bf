/* Checks the temperatures that the steps prescribe against the materials in use. */
#include <math.h>

#include "model/builder.h"
#include "model/history.h"
#include "model/temperature.h"

typedef struct {
  double low, high;
} range;

static range including(range r, double value) {
  return (range){fmin(r.low, value), fmax(r.high, value)};
}

static range factors_of(const sf_history *history) {
  range factors = including((range){0, 0}, sf_history_factor(history, 1));
  if (history->cycles >= 0.25) factors.high = 1;
  if (history->cycles >= 0.75) factors.low = -1;
  for (int r = 0; r < history->count; r++) factors = including(factors, history->factors[r]);
  return factors;
}

/* From any start within one range, with any factor within the other. */
static range reached(range start, double target, range factors) {
  range all = {INFINITY, -INFINITY};
  for (int k = 0; k < 4; k++) {
    const double from = k % 2 ? start.high : start.low;
    all = including(all, from + (target - from) * (k / 2 ? factors.high : factors.low));
  }
  return all;
}

static sf_status check_reach(const sf_builder *builder, const bool used[], sf_place place,
                             double temperature) {
  const sf_model *model = builder->model;
  if (temperature <= 0)
    SF_RAISE(builder->error, SF_BAD_INPUT, place,
             "this step's history takes the temperature to %g K; it must stay above 0 K", temperature);
  for (int m = 0; m < model->material_count; m++) {
    const sf_parameter_table *table = used[m] ? sf_table_short_of(&model->materials[m], temperature) : NULL;
    if (table)
      SF_RAISE(builder->error, SF_BAD_INPUT, place,
               "this step takes the temperature to %.9g K, but the table of '%s' in the material '%s' (%s) "
               "runs from %g to %g K; extend the table",
               temperature, sf_tabled_key(&model->materials[m], table), model->material_names[m],
               sf_place_text(table->place).text, table->values.x[0],
               table->values.x[table->values.count - 1]);
  }
  return SF_OK;
}

static sf_status notice_own_temperature(sf_builder *builder, int m, bool changes) {
  const sf_material *material = &builder->model->materials[m];
  const sf_kind kinds[] = {SF_FLOW_LAWS, SF_TWIN_FLOW_LAWS};
  changes |= material->choices[SF_HEATING].descriptor != NULL;
  for (int k = 0; k < 2; k++) {
    const double own = sf_own_temperature(&material->choices[kinds[k]]);
    if (own == 0 || isinf(own) || (own == material->temperature && !changes)) continue;
    return sf_notice(builder, sf_node_find(builder->input->root, "materials")->children[m]->place,
                     "the flow law 'thermal' of '%s' keeps its own temperature of %g K, whatever that of the "
                     "body; remove the law's 'temperature' to make it follow",
                     builder->model->material_names[m], own);
  }
  return SF_OK;
}

/* `change` is the first step that changes the temperature, or NULL. */
static sf_status give_notices(sf_builder *builder, const bool used[], const sf_step_spec *change) {
  const sf_model *model = builder->model;
  bool matters = false;
  for (int m = 0; m < model->material_count; m++) {
    const sf_material *material = &model->materials[m];
    if (!used[m]) continue;
    matters |= material->table_count > 0 || material->choices[SF_EXPANSION].descriptor ||
               sf_reads_temperature(model, material);
    SF_TRY(notice_own_temperature(builder, m, change != NULL));
  }
  if (!change || matters) return SF_OK;
  return sf_notice(builder, change->place,
                   "the temperature changes, but no material depends on it; give one an 'expansion', or a "
                   "table in place of a number");
}

sf_status sf_check_temperatures(sf_builder *builder) {
  const sf_case *input = builder->input;
  const sf_model *model = builder->model;
  if (model->temperature == 0) return SF_OK;
  bool *used = NULL;
  SF_NEW(&builder->scratch, used, model->material_count, builder->error);
  for (int e = 0; e < model->mesh.element_count; e++) used[sf_material_index(model, e)] = true;
  const sf_step_spec *change = NULL;
  range start = {model->temperature, model->temperature};
  for (int s = 0; s < input->sequence_length; s++) {
    const sf_step_spec *step = &input->steps[input->sequence[s]];
    if (step->temperature == 0) continue;
    const range all = reached(start, step->temperature, factors_of(&step->history));
    SF_TRY(check_reach(builder, used, step->place, all.low));
    SF_TRY(check_reach(builder, used, step->place, all.high));
    if (!change && all.low < all.high) change = step;
    const double last = sf_history_factor(&step->history, 1);
    start = step->until ? all : reached(start, step->temperature, (range){last, last});
  }
  return give_notices(builder, used, change);
}
