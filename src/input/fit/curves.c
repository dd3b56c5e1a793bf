/* A fit's `curves`, and the cases that simulate them. */
#include <stdlib.h>
#include <string.h>

#include "input/fit/fit.h"

static const sf_form overrides_form = {.type = SF_KEY_NAMED, .item = &sf_text_form};

static const sf_key curve_keys[] = {
    {"case", &sf_path_form, SF_REQUIRED, NULL, "the case that simulates the test"},
    {"set", &overrides_form, SF_OPTIONAL, "", "changes to the case, by path"},
    SF_MEASURED_KEYS,
    {"weight", &sf_positive_form, SF_OPTIONAL, "1", "how much the curve counts"},
    {0}};
static const sf_form curve_form = {.type = SF_KEY_MAPPING, .keys = curve_keys};
const sf_form sf_fit_curves_form = {.type = SF_KEY_NAMED, .item = &curve_form, .not_empty = true};

static sf_status flatten(const sf_reader *reader, sf_node *value) {
  char *text = NULL;
  size_t length = 0;
  FILE *stream = open_memstream(&text, &length);
  if (!stream) SF_OUT_OF_MEMORY(reader->error);
  const sf_status status = sf_yaml_write(value, stream, reader->error);
  const bool closed = fclose(stream) == 0;
  while (closed && length > 0 && text[length - 1] == '\n') text[--length] = '\0';
  *value = (sf_node){.kind = SF_NODE_SCALAR, .place = value->place, .key = value->key};
  if (closed) value->text = sf_arena_copy_text(reader->arena, text);
  free(text);
  if (!value->text) SF_OUT_OF_MEMORY(reader->error);
  return status;
}

sf_status sf_flatten_fit_overrides(const sf_reader *reader, const sf_node *curves) {
  for (int c = 0; curves && c < curves->count; c++) {
    const sf_node *set = sf_node_find(curves->children[c], "set");
    for (int i = 0; set && i < set->count; i++) SF_TRY(flatten(reader, set->children[i]));
  }
  return SF_OK;
}

static sf_status read_overrides(const sf_reader *reader, const sf_node *set, const sf_case_options *options,
                                const sf_fit *fit, sf_fit_curve *curve) {
  SF_NEW(reader->arena, curve->overrides, set->count + options->override_count + fit->parameter_count,
         reader->error);
  for (int i = 0; i < set->count; i++) {
    const char *text = sf_format(reader->arena, "%s=%s", set->children[i]->key, set->children[i]->text);
    if (!text) SF_OUT_OF_MEMORY(reader->error);
    curve->overrides[curve->override_count++] = text;
  }
  for (int i = 0; i < options->override_count; i++)
    curve->overrides[curve->override_count++] = options->overrides[i];
  return SF_OK;
}

static sf_status read_curve(const sf_reader *reader, const sf_node *node, sf_fit_curve *curve) {
  *curve = (sf_fit_curve){.place = node->place,
                          .case_path = sf_node_find(node, "case")->text,
                          .weight = sf_node_number(node, "weight", 1)};
  return sf_read_measured_curve(reader, node, &curve->data);
}

sf_status sf_read_fit_curves(const sf_reader *reader, const sf_node *node, const sf_case_options *options,
                             sf_fit *fit) {
  fit->curve_count = node->count;
  SF_NEW(reader->arena, fit->curves, node->count, reader->error);
  for (int c = 0; c < node->count; c++) {
    SF_TRY(read_curve(reader, node->children[c], &fit->curves[c]));
    SF_TRY(read_overrides(reader, sf_node_find(node->children[c], "set"), options, fit, &fit->curves[c]));
    fit->point_count += fit->curves[c].data.count;
  }
  return SF_OK;
}

static sf_status read_case(sf_arena *arena, const sf_fit *fit, const sf_fit_curve *curve,
                           const double values[], sf_case **result, sf_error *error) {
  const char **overrides = NULL;
  SF_NEW(arena, overrides, curve->override_count + fit->parameter_count, error);
  int count = 0;
  for (; count < curve->override_count; count++) overrides[count] = curve->overrides[count];
  for (int p = 0; values && p < fit->parameter_count; p++) {
    overrides[count] = sf_format(arena, "%s=%s", fit->parameters[p].path, sf_number_text(values[p]).text);
    if (!overrides[count++]) SF_OUT_OF_MEMORY(error);
  }
  const sf_case_options options = {
      .isa = fit->isa, .override_count = count, .overrides = overrides, .plugins = fit->plugins};
  return sf_case_read(curve->case_path, &options, result, error);
}

sf_status sf_fit_case(const sf_fit *fit, const sf_fit_curve *curve, const double values[], sf_case **result,
                      sf_error *error) {
  sf_arena arena = {0};
  *result = NULL;
  const sf_status status = read_case(&arena, fit, curve, values, result, error);
  sf_arena_free(&arena);
  if (status != SF_OK) (void)sf_fit_blame(curve, error);
  return status;
}

sf_status sf_fit_blame(const sf_fit_curve *curve, sf_error *error) {
  const sf_error cause = *error;
  SF_RAISE(error, cause.status, curve->place, "in the case of the curve '%.200s': %s", curve->data.name,
           cause.message);
}
