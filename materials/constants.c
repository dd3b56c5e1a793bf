#include "materials/constants.h"

static sf_real polyline_at(const sf_polyline *line, sf_real x) {
  sf_real y = sf_all(line->y[0]);
  for (int k = 0; k + 1 < line->count && sf_any(x > line->x[k]); k++) {
    const sf_real share = sf_min((x - line->x[k]) / (line->x[k + 1] - line->x[k]), sf_all(1));
    y = sf_select(share > 0, (1 - share) * line->y[k] + share * line->y[k + 1], y);
  }
  return y;
}

sf_real sf_polyline_integral(const sf_polyline *line, sf_real x) {
  sf_real sum = sf_all(0);
  for (int k = 0; k + 1 < line->count && sf_any(x > line->x[k]); k++) {
    const double width = line->x[k + 1] - line->x[k];
    const sf_real covered = sf_clamp(x - line->x[k], 0, width);
    sum += covered * (line->y[k] + covered * (0.5 * (line->y[k + 1] - line->y[k]) / width));
  }
  return sum;
}

/* At least as many as any parameter of that kind has values. */
static int row_count(const sf_material *material, sf_kind kind) {
  const sf_parameter *first = material->choices[kind].descriptor->parameters;
  if (first->kind == SF_COMPONENTS) return first->components;
  const int slip = material->slip.family_count, twins = material->twins.variants.family_count;
  return slip > twins ? slip : twins > 0 ? twins : 1;
}

void sf_values_at(const sf_material *material, sf_kind kind, sf_real temperature, sf_values values[]) {
  const sf_choice *choice = &material->choices[kind];
  if (!choice->descriptor || choice->descriptor->parameter_count == 0) return;
  const int rows = row_count(material, kind);
  for (int f = 0; f < rows; f++)
    for (int p = 0; p < choice->descriptor->parameter_count; p++) values[f][p] = sf_all(choice->values[p][f]);
  for (int t = 0; t < material->table_count; t++) {
    const sf_parameter_table *table = &material->tables[t];
    if (table->kind != kind) continue;
    const sf_real value = polyline_at(&table->values, temperature);
    for (int f = 0; f < rows; f++)
      if (table->family == f || table->family == SF_EVERY_FAMILY) values[f][table->parameter] = value;
  }
}

static void find_moduli(sf_constants *constants) {
  double moduli[6][6], compliance[6][6];
  const sf_real temperature = constants->temperature;
  for (int lane = 0; lane < SF_WIDTH; lane++) {
    if (lane > 0 && temperature[lane] == temperature[0]) continue;
    sf_moduli_at(constants->material, temperature[lane], moduli, compliance);
    const sf_mask lanes = lane == 0 ? ~SF_NO_LANES : temperature == temperature[lane];
    for (int k = 0; k < 36; k++) {
      sf_real *stiff = &constants->moduli.flat[k], *compliant = &constants->compliance.flat[k];
      *stiff = sf_select(lanes, sf_all(moduli[k / 6][k % 6]), *stiff);
      *compliant = sf_select(lanes, sf_all(compliance[k / 6][k % 6]), *compliant);
    }
  }
}

void sf_constants_at(const sf_material *material, sf_real temperature, sf_constants *constants) {
  constants->material = material;
  constants->temperature = temperature;
  sf_map_all(material->moduli, &constants->moduli);
  sf_map_all(material->compliance, &constants->compliance);
  if (sf_has_table(material, SF_MODULI)) find_moduli(constants);
  for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++)
    if (sf_has(material, kind) && kind != SF_MODULI && kind != SF_LATTICES)
      sf_values_at(material, kind, temperature, constants->values[kind]);
}
