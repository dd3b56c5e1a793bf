/* A fit's `curves`, and the measured points in their files. */
#include <stdlib.h>
#include <string.h>

#include "input/fit/fit.h"
#include "input/tables/table.h"

/* A measured strain may step back by this share of its range, as noise, and still count as monotonic. */
static const double STRAIN_NOISE = 0.02;

static const char *const measure_words[] = {[SF_ENGINEERING] = "engineering", [SF_TRUE] = "true", NULL};
static const char *const component_words[] = {"xx", "yy", "zz", "xy", "xz", "yz", "yx", "zx", "zy", NULL};
static const sf_form measure_form = {.type = SF_KEY_WORD, .words = measure_words};
static const sf_form component_form = {.type = SF_KEY_WORD, .words = component_words};
static const sf_form overrides_form = {.type = SF_KEY_NAMED, .item = &sf_text_form};

static const sf_key quantity_keys[] = {
    {"measure", &measure_form, SF_REQUIRED, NULL, "what the column measures"},
    {"column", &sf_text_form, SF_REQUIRED, NULL, "the column's name in the file"},
    {"scale", &sf_number_form, SF_OPTIONAL, "1", "the factor to the units and sign of the case"},
    {0}};
static const sf_form quantity_form = {.type = SF_KEY_MAPPING, .keys = quantity_keys};
static const sf_form time_form = {.type = SF_KEY_MAPPING, .keys = quantity_keys + 1};

static const sf_key curve_keys[] = {
    {"case", &sf_path_form, SF_REQUIRED, NULL, "the case that simulates the test"},
    {"set", &overrides_form, SF_OPTIONAL, "", "changes to the case, by path"},
    {"file", &sf_path_form, SF_REQUIRED, NULL, "the measured curve, as CSV"},
    {"component", &component_form, SF_REQUIRED, NULL, "the component of stress and strain"},
    {"strain", &quantity_form, SF_ONE_OF, NULL, "the abscissa of a monotonic test"},
    {"time", &time_form, SF_ONE_OF, NULL, "the abscissa of any test"},
    {"stress", &quantity_form, SF_REQUIRED, NULL, "the measured stress"},
    {"min", &sf_number_form, SF_OPTIONAL, NULL, "leaves out the points with a lower abscissa"},
    {"max", &sf_number_form, SF_OPTIONAL, NULL, "leaves out the points with a higher abscissa"},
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

static sf_status read_columns(const sf_reader *reader, const sf_node *file,
                              const sf_node *const quantities[2], sf_table *table) {
  const char *names[3] = {NULL};
  for (int q = 0; q < 2; q++) names[q] = sf_node_find(quantities[q], "column")->text;
  SF_TRY(sf_table_read(reader->arena, file->text, file->place, names, table, reader->error));
  for (int q = 0; q < 2; q++) {
    if (!table->columns[q]) {
      sf_error_set(reader->error, SF_BAD_INPUT, quantities[q]->place,
                   "there is no column '%.200s'; use a name from the header, %s:%d", names[q], file->text,
                   table->header_line);
      (void)sf_blame_code_page(file->text, table->legacy_line, SF_BAD_INPUT, reader->error);
      return SF_BAD_INPUT;
    }
    const double scale = sf_node_number(quantities[q], "scale", 1);
    for (int row = 0; row < table->row_count; row++) table->columns[q][row] *= scale;
  }
  return SF_OK;
}

static sf_status read_points(const sf_reader *reader, const sf_node *node, sf_fit_curve *curve) {
  const sf_node *const quantities[2] = {sf_node_find(node, curve->against_time ? "time" : "strain"),
                                        sf_node_find(node, "stress")};
  sf_table table;
  SF_TRY(read_columns(reader, sf_node_find(node, "file"), quantities, &table));
  const double low = sf_node_number(node, "min", -INFINITY), high = sf_node_number(node, "max", INFINITY);
  curve->x = table.columns[0];
  curve->stress = table.columns[1];
  curve->lines = table.lines;
  double squares = 0;
  for (int row = 0; row < table.row_count; row++) {
    if (curve->x[row] < low || curve->x[row] > high) continue;
    squares += curve->stress[row] * curve->stress[row];
    curve->x[curve->count] = curve->x[row];
    curve->stress[curve->count] = curve->stress[row];
    curve->lines[curve->count++] = curve->lines[row];
  }
  if (!isnormal(squares))
    SF_REFUSE(
        reader, node,
        "the curve '%.200s' has no point with a usable stress; check its file, 'scale', 'min' and 'max'",
        curve->name);
  return SF_OK;
}

static sf_status refuse_reversal(const sf_reader *reader, const sf_fit_curve *curve) {
  double range = 0, furthest = 0;
  for (int i = 0; i < curve->count; i++) range = fmax(range, fabs(curve->x[i]));
  for (int i = 0; i < curve->count; i++) {
    if (copysign(1, furthest) * (furthest - curve->x[i]) > STRAIN_NOISE * range &&
        fabs(furthest) > STRAIN_NOISE * range)
      SF_RAISE(reader->error, SF_BAD_INPUT, ((sf_place){curve->file, curve->lines[i]}),
               "the strain turns back here, so it does not tell one point from another; give the curve "
               "'%.200s' a 'time' column in place of 'strain'",
               curve->name);
    if (fabs(curve->x[i]) > fabs(furthest)) furthest = curve->x[i];
  }
  return SF_OK;
}

static sf_status read_curve(const sf_reader *reader, const sf_node *node, sf_fit_curve *curve) {
  const char *component = sf_node_find(node, "component")->text;
  *curve = (sf_fit_curve){
      .place = node->place,
      .name = node->key,
      .case_path = sf_node_find(node, "case")->text,
      .component = component,
      .row = component[0] - 'x',
      .column = component[1] - 'x',
      .against_time = sf_node_find(node, "time") != NULL,
      .strain_measure = (sf_curve_measure)sf_node_number(sf_node_find(node, "strain"), "measure", 0),
      .stress_measure = (sf_curve_measure)sf_node_number(sf_node_find(node, "stress"), "measure", 0),
      .weight = sf_node_number(node, "weight", 1),
      .file = sf_node_find(node, "file")->text};
  SF_TRY(read_points(reader, node, curve));
  return curve->against_time ? SF_OK : refuse_reversal(reader, curve);
}

sf_status sf_read_fit_curves(const sf_reader *reader, const sf_node *node, const sf_case_options *options,
                             sf_fit *fit) {
  fit->curve_count = node->count;
  SF_NEW(reader->arena, fit->curves, node->count, reader->error);
  for (int c = 0; c < node->count; c++) {
    SF_TRY(read_curve(reader, node->children[c], &fit->curves[c]));
    SF_TRY(read_overrides(reader, sf_node_find(node->children[c], "set"), options, fit, &fit->curves[c]));
    fit->point_count += fit->curves[c].count;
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
  SF_RAISE(error, cause.status, curve->place, "in the case of the curve '%.200s': %s", curve->name,
           cause.message);
}
