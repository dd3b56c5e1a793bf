#include "input/case/parameters.h"

static const sf_form temperatures_form = {.type = SF_KEY_LIST, .item = &sf_positive_form, .not_empty = true};

typedef struct {
  sf_form one, list;           /* a number or a table; and a list of those */
  sf_form number, table;       /* as that list's entries */
  sf_form values, row, column; /* of a table: numbers, or a row of numbers for each temperature */
  sf_form plain;
  sf_key table_keys[3];
} forms;

sf_status sf_parameter_form(const sf_reader *reader, const sf_parameter *parameter, bool is_chosen,
                            const sf_form **form) {
  forms *f = NULL;
  SF_NEW(reader->arena, f, 1, reader->error);
  const bool is_list = parameter->kind != SF_NUMBER;
  f->plain.type = SF_KEY_NUMBER;
  if (is_chosen)
    f->plain.range = (sf_range){parameter->low, parameter->high, parameter->above_low, parameter->below_high};
  f->one = f->number = f->column = f->plain;
  f->row = (sf_form){.type = SF_KEY_LIST, .item = &f->plain, .not_empty = true};
  f->values = (sf_form){.type = SF_KEY_LIST, .item = &f->column, .not_empty = true};
  f->table_keys[0] = (sf_key){"temperature", &temperatures_form, SF_REQUIRED, NULL, "rising, in kelvin"};
  f->table_keys[1] = (sf_key){"values", &f->values, SF_REQUIRED, NULL, "one for each temperature"};
  f->table = (sf_form){.type = SF_KEY_MAPPING, .keys = f->table_keys};
  if (is_list) f->column.otherwise = &f->row;
  if (!parameter->is_fixed) f->number.otherwise = &f->table;
  f->list = (sf_form){.type = SF_KEY_LIST,
                      .item = &f->number,
                      .length = parameter->components,
                      .not_empty = true,
                      .otherwise = f->number.otherwise};
  f->one.otherwise = is_list ? &f->list : f->number.otherwise;
  *form = parameter->kind == SF_COMPONENTS && !parameter->may_be_uniform ? &f->list : &f->one;
  return SF_OK;
}

bool sf_takes_table(const sf_form *form) {
  while (form->otherwise) form = form->otherwise;
  return form->keys && form->keys[0].form == &temperatures_form;
}

typedef struct {
  const sf_reader *reader;
  const char *key;
  sf_kind kind;
  int index, count; /* of the parameter, and of its values */
  const sf_parameter *parameter;
  sf_material *material;
} target;

static sf_status check_length(const target *t, const sf_node *list) {
  if (list->count == t->count) return SF_OK;
  if (t->parameter->kind == SF_COMPONENTS)
    SF_REFUSE(t->reader, list, "'%s' has a list of %d here; give a list of %d", t->key, list->count,
              t->count);
  const bool of_twins =
      t->parameter->kind == SF_PER_FAMILY && t->kind > SF_TWINNING && t->kind < SF_REORIENTATION;
  SF_REFUSE(t->reader, list, "'%s' is a list of %d; give one number, or a list of %d with one per %s family",
            t->key, list->count, t->count, of_twins ? "twin" : "slip");
}

static sf_status check_table(const target *t, const sf_node *temperatures, const sf_node *values,
                             int family) {
  if (temperatures->count < 2 || values->count != temperatures->count)
    SF_REFUSE(t->reader, values,
              "the table of '%s' has %d temperatures and %d values; give as many of each, and at least two",
              t->key, temperatures->count, values->count);
  for (int k = 0; k < values->count; k++) {
    const sf_node *value = values->children[k], *temperature = temperatures->children[k];
    if (k > 0 && temperature->number <= temperatures->children[k - 1]->number)
      SF_REFUSE(t->reader, temperature, "in the table of '%s', %g K follows %g K; the temperatures must rise",
                t->key, temperature->number, temperatures->children[k - 1]->number);
    if (value->kind == SF_NODE_LIST && family != SF_EVERY_FAMILY)
      SF_REFUSE(t->reader, value, "this table is one entry of '%s', so its values must be numbers, not lists",
                t->key);
    if (value->kind == SF_NODE_LIST)
      SF_TRY(check_length(t, value));
    else if (family == SF_EVERY_FAMILY && t->parameter->kind == SF_COMPONENTS &&
             !t->parameter->may_be_uniform)
      SF_REFUSE(t->reader, value, "'%s' needs a list of %d at each temperature", t->key, t->count);
  }
  return SF_OK;
}

static sf_status add_table(const target *t, const sf_node *node, int family) {
  const sf_node *temperatures = sf_node_find(node, "temperature"), *values = sf_node_find(node, "values");
  sf_material *material = t->material;
  sf_parameter_table *tables = NULL;
  double *x = NULL, *y = NULL;
  SF_NEW(t->reader->arena, tables, material->table_count + 1, t->reader->error);
  SF_NEW(t->reader->arena, x, values->count, t->reader->error);
  SF_NEW(t->reader->arena, y, values->count, t->reader->error);
  sf_node_numbers(temperatures, x);
  for (int k = 0; k < values->count; k++)
    y[k] = (values->children[k]->count ? values->children[k]->children[family] : values->children[k])->number;
  for (int k = 0; k < material->table_count; k++) tables[k] = material->tables[k];
  tables[material->table_count++] =
      (sf_parameter_table){t->kind, t->index, family, {values->count, x, y}, node->place};
  material->tables = tables;
  return SF_OK;
}

/* A number or a table, for one family or for all. */
static sf_status read_entry(const target *t, const sf_node *node, int family) {
  double *row = t->material->choices[t->kind].values[t->index];
  for (int f = 0; f < SF_MAX_FAMILIES; f++)
    if (f == family || family == SF_EVERY_FAMILY || (family == 0 && f >= t->count)) row[f] = node->number;
  if (node->kind == SF_NODE_SCALAR) return SF_OK;
  const sf_node *values = sf_node_find(node, "values");
  SF_TRY(check_table(t, sf_node_find(node, "temperature"), values, family));
  bool has_rows = false;
  for (int k = 0; k < values->count; k++) has_rows |= values->children[k]->kind == SF_NODE_LIST;
  if (!has_rows) return add_table(t, node, family);
  for (int f = 0; f < t->count; f++) SF_TRY(add_table(t, node, f));
  return SF_OK;
}

sf_status sf_read_parameter(const sf_reader *reader, const sf_node *node, sf_kind kind, int parameter,
                            sf_material *material) {
  const sf_parameter *described = &material->choices[kind].descriptor->parameters[parameter];
  const target t = {reader,    node->key, kind, parameter, sf_value_count(material, kind, described),
                    described, material};
  if (node->kind != SF_NODE_LIST) return read_entry(&t, node, SF_EVERY_FAMILY);
  SF_TRY(check_length(&t, node));
  for (int f = 0; f < t.count; f++) SF_TRY(read_entry(&t, node->children[f], f));
  return SF_OK;
}
