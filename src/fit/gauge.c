#include "fit/gauge.h"

#include <string.h>

#include "model/tools.h"
#include "output/tables/history.h"
#include "text/suggestion.h"

static sf_status find_source(sf_gauge *gauge, sf_error *error) {
  const sf_output_settings *output = &gauge->model->output;
  const bool is_probe = gauge->quantity->kind != SF_LATTICE_STRAIN;
  const bool is_tool = gauge->quantity->is_tool;
  const int count = is_tool    ? gauge->model->tool_count
                    : is_probe ? output->probe_count
                               : output->measurements.reflection_count;
  sf_suggestion suggestion = {.given = gauge->quantity->source};
  for (gauge->source = 0; gauge->source < count; gauge->source++) {
    const char *name = is_tool    ? gauge->model->tools[gauge->source].name
                       : is_probe ? output->probes[gauge->source].name
                                  : output->measurements.reflections[gauge->source].name;
    if (strcmp(name, suggestion.given) == 0) return SF_OK;
    sf_suggest(&suggestion, name);
  }
  SF_RAISE(error, SF_BAD_INPUT, gauge->quantity->place, "the case has no '%.200s' in %s; %s",
           suggestion.given, sf_source_key(gauge->quantity),
           count ? sf_suggestion_text(&suggestion).text : "add it there");
}

sf_status sf_gauge_attach(sf_arena *arena, const sf_measured_curve *curve, const sf_quantity *quantity,
                          const sf_model *model, sf_gauge *gauge, sf_error *error) {
  *gauge = (sf_gauge){.quantity = quantity, .component = curve->component, .model = model};
  if (!quantity->source) return SF_OK;
  SF_TRY(find_source(gauge, error));
  if (quantity->kind == SF_LATTICE_STRAIN)
    SF_NEW(arena, gauge->strains, model->output.measurements.reflection_count, error);
  else
    gauge->axis_radius = sf_axis_radius(&model->mesh);
  return SF_OK;
}

bool sf_gauge_is_driven_by_force(const sf_gauge *gauge) {
  for (int s = 0; gauge->quantity->is_tool && s < gauge->model->step_count; s++)
    if (gauge->model->steps[s].tools[gauge->source].control[*gauge->component - 'x'] == SF_TOOL_PRESSES)
      return true;
  return false;
}

static double mean_of(const sf_gauge *gauge, const sf_average *mean) {
  const int i = gauge->component[0] - 'x', j = gauge->component[1] - 'x';
  const bool is_true = gauge->quantity->measure == SF_TRUE;
  if (gauge->quantity->kind == SF_STRESS) return (is_true ? mean->cauchy : mean->P).m[i][j];
  const bool is_logarithmic = is_true && !gauge->model->small_strain;
  /* A test measures the stretch along its axis. ln V has more than that once the crystal shears. */
  if (i == j) return is_logarithmic ? log(mean->F.m[i][i]) : mean->F.m[i][i] - 1;
  const sf_matrix strain = is_logarithmic ? sf_logarithmic_strain(mean->F) : mean->F;
  return strain.m[i][j] + strain.m[j][i];
}

/* A tool's columns begin as a probe's do. */
static double at_source(const sf_gauge *gauge, const sf_increment *increment) {
  double values[SF_PROBE_COLUMNS + SF_TOOL_COLUMNS];
  if (gauge->quantity->is_tool)
    sf_list_tool(increment, gauge->source, values);
  else
    sf_measure_probe(gauge->model, gauge->axis_radius, &gauge->model->output.probes[gauge->source], increment,
                     values);
  const int axis = *gauge->component == 'r' ? 3 : *gauge->component - 'x';
  return values[(gauge->quantity->kind == SF_FORCE ? 3 : 0) + axis];
}

static sf_status lattice_strain(const sf_gauge *gauge, const sf_increment *increment, double *value,
                                sf_error *error) {
  SF_TRY(sf_lattice_strains(increment->body, gauge->strains, error));
  if (gauge->strains[gauge->source].share == 0)
    SF_RAISE(error, SF_FAILED, SF_NOWHERE,
             "no crystal diffracts into '%.200s' at time %g; widen its 'within', or use more grains",
             gauge->quantity->source, increment->time);
  *value = gauge->strains[gauge->source].strain;
  return SF_OK;
}

sf_status sf_gauge_read(const sf_gauge *gauge, const sf_increment *increment, double *value,
                        sf_error *error) {
  const sf_quantity_kind kind = gauge->quantity->kind;
  if (kind == SF_LATTICE_STRAIN)
    SF_TRY(lattice_strain(gauge, increment, value, error));
  else if (kind == SF_TIME)
    *value = increment->time;
  else
    *value = gauge->quantity->source ? at_source(gauge, increment) : mean_of(gauge, &increment->average);
  if (!isfinite(*value))
    SF_RAISE(error, SF_FAILED, SF_NOWHERE, "the %s is not finite at time %g", sf_quantity_names[kind],
             increment->time);
  return SF_OK;
}
