#include "model/temperature.h"

#include <math.h>
#include <string.h>

const char *sf_tabled_key(const sf_material *material, const sf_parameter_table *table) {
  return material->choices[table->kind].descriptor->parameters[table->parameter].key;
}

const sf_parameter_table *sf_table_short_of(const sf_material *material, double temperature) {
  const double round_off = 1e-12 * temperature;
  for (int t = 0; t < material->table_count; t++) {
    const sf_polyline *line = &material->tables[t].values;
    if (temperature < line->x[0] - round_off || temperature > line->x[line->count - 1] + round_off)
      return &material->tables[t];
  }
  return NULL;
}

double sf_own_temperature(const sf_choice *flow) {
  for (int p = 0; flow->descriptor && p < flow->descriptor->parameter_count; p++)
    if (strcmp(flow->descriptor->name, "thermal") == 0 &&
        strcmp(flow->descriptor->parameters[p].key, "temperature") == 0)
      return flow->values[p][0];
  return 0;
}

static bool is_plugged_in(const sf_model *model, sf_kind kind, const sf_descriptor *descriptor) {
  return descriptor && sf_catalog_find(model->isa, kind, descriptor->name) != descriptor;
}

bool sf_reads_temperature(const sf_model *model, const sf_material *material) {
  const sf_choice *choices = material->choices;
  return isinf(sf_own_temperature(&choices[SF_FLOW_LAWS])) ||
         isinf(sf_own_temperature(&choices[SF_TWIN_FLOW_LAWS])) ||
         is_plugged_in(model, SF_MODELS, choices[SF_MODELS].descriptor) ||
         is_plugged_in(model, SF_FLOW_LAWS, choices[SF_FLOW_LAWS].descriptor) ||
         is_plugged_in(model, SF_HARDENING_LAWS, choices[SF_HARDENING_LAWS].descriptor);
}

static double value_at(const sf_material *material, const sf_parameter_table *table, double temperature) {
  const int family = table->family == SF_EVERY_FAMILY ? 0 : table->family;
  return sf_choice_at(material, table->kind, temperature).values[table->parameter][family];
}

/* A value that nears zero counts against a share of the table's largest. A rate counts only as far as the
 * stress is sensitive to it. */
static double relative_change(const sf_material *material, const sf_parameter_table *table, double from,
                              double to) {
  const double before = value_at(material, table, from), after = value_at(material, table, to);
  if (before == after) return 0;
  double scale = fmax(fabs(before), fabs(after));
  for (int k = 0; k < table->values.count; k++) scale = fmax(scale, 0.1 * fabs(table->values.y[k]));
  const char *rate = strstr(sf_tabled_key(material, table), "rate");
  const bool is_rate = rate && strcmp(rate, "rate") == 0 && sf_material_model_of(material)->is_crystal;
  return (is_rate ? material->rate_sensitivity : 1) * fabs(after - before) / scale;
}

double sf_thermal_softening(const sf_model *model, const sf_material *material, double from, double to) {
  double change = sf_reads_temperature(model, material) ? fabs(to - from) / from : 0;
  for (int t = 0; t < material->table_count; t++)
    if (material->tables[t].kind != SF_EXPANSION)
      change = fmax(change, relative_change(material, &material->tables[t], from, to));
  return change;
}

double sf_largest_expansion(const sf_model *model, double from, double to) {
  double largest = 0;
  for (int m = 0; m < model->material_count && from != to; m++) {
    const sf_material *material = &model->materials[m];
    if (!material->choices[SF_EXPANSION].descriptor) continue;
    const double middle = fmin(fmax((from + to) / 2, material->coldest), material->hottest);
    const sf_choice expansion = sf_choice_at(material, SF_EXPANSION, middle);
    for (int i = 0; i < 3; i++) largest = fmax(largest, fabs(expansion.values[0][i] * (to - from)));
  }
  return largest;
}
