/* The `yield` of an isotropic material: a stress, or a table of it against plastic strain or temperature. */
#include "input/case/material_keys.h"
#include "input/case/parameters.h"

static const sf_form strain_form = {.type = SF_KEY_NUMBER, .range = {0, INFINITY, false, false}};
static const sf_form strains_form = {.type = SF_KEY_LIST, .item = &strain_form, .not_empty = true};
static const sf_form positives_form = {.type = SF_KEY_LIST, .item = &sf_positive_form, .not_empty = true};
static const sf_key table_keys[] = {
    {"strain", &strains_form, SF_ONE_OF, NULL, "equivalent plastic strains, rising from 0"},
    {"temperature", &positives_form, SF_ONE_OF, NULL, "instead, for perfect plasticity; rising, in kelvin"},
    {"values", &positives_form, SF_REQUIRED, NULL, "the yield stress at each"},
    {0}};
static const sf_form table_form = {.type = SF_KEY_MAPPING, .keys = table_keys};
static const sf_form yield_form = {
    .type = SF_KEY_NUMBER, .range = {0, INFINITY, true, false}, .otherwise = &table_form};
const sf_key sf_yield_key = {"yield", &yield_form, SF_REQUIRED, NULL,
                             "the yield stress, or a table of it by plastic strain, constant beyond its end"};

static sf_status check_strains(const sf_reader *reader, const sf_node *strains, const sf_node *values) {
  if (strains->count != values->count)
    SF_REFUSE(reader, values, "'yield' has %d strains and %d values; give as many of each", strains->count,
              values->count);
  if (strains->children[0]->number != 0)
    SF_REFUSE(reader, strains,
              "'yield' starts at the strain %g; give plastic strains, of which the first is 0",
              strains->children[0]->number);
  for (int k = 1; k < strains->count; k++)
    if (strains->children[k]->number <= strains->children[k - 1]->number)
      SF_REFUSE(reader, strains->children[k], "in 'yield', the strain %g follows %g; the strains must rise",
                strains->children[k]->number, strains->children[k - 1]->number);
  return SF_OK;
}

/* The stress and the model's factor, its first parameter, are only ever multiplied, so they change places. */
static sf_status read_by_temperature(const sf_reader *reader, const sf_node *node, sf_material *material,
                                     double *stress) {
  if (material->table_count > 0 && material->tables[0].kind == SF_MODELS)
    SF_REFUSE(reader, node, "both 'yield' and 'yield_factor' are tables of temperature; keep one");
  *stress = material->choices[SF_MODELS].values[0][0];
  return sf_read_parameter(reader, node, SF_MODELS, 0, material);
}

sf_status sf_read_yield(const sf_reader *reader, const sf_node *node, sf_material *material) {
  const sf_node *strains = sf_node_find(node, "strain"), *values = sf_node_find(node, "values");
  const int count = strains ? strains->count : 1;
  double *x = NULL, *y = NULL;
  SF_NEW(reader->arena, x, count, reader->error);
  SF_NEW(reader->arena, y, count, reader->error);
  material->yield = (sf_polyline){count, x, y};
  y[0] = node->number;
  if (!strains) return values ? read_by_temperature(reader, node, material, y) : SF_OK;
  SF_TRY(check_strains(reader, strains, values));
  sf_node_numbers(strains, x);
  sf_node_numbers(values, y);
  return SF_OK;
}
