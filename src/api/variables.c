/* The variables of a run, which are worked out only when the host's callback asks. */
#include <string.h>

#include "api/handles.h"
#include "base/c_locale.h"
#include "text/suggestion.h"

static bool is_first_with(const sf_model *model, int material, const char *name) {
  for (int m = 0; m < material; m++) {
    const sf_state_variable *variable = sf_material_variable(&model->materials[m], name);
    if (variable && sf_variable_is_available(variable)) return false;
  }
  return true;
}

static const char *variable_name(const sf_model *model, int index) {
  for (int m = 0; m < model->material_count; m++)
    for (int v = 0; v < model->materials[m].variable_count; v++) {
      const sf_state_variable *variable = &model->materials[m].variables[v];
      if (variable->declared->internal || !sf_variable_is_available(variable)) continue;
      if (is_first_with(model, m, variable->declared->name) && index-- == 0) return variable->declared->name;
    }
  return NULL;
}

const char *slipfem_case_variable_name(const slipfem_case *input, int index) {
  return input && index >= 0 ? variable_name(input->model, index) : NULL;
}

int slipfem_case_variable_size(const slipfem_case *input, const char *name) {
  const int count = input && name ? sf_model_variable(input->model, name).count : 0;
  return count > 0 ? count : -1;
}

static sf_status refuse_name(const sf_model *model, const char *name, sf_error *error) {
  for (int m = 0; m < model->material_count; m++)
    if (sf_material_variable(&model->materials[m], name))
      SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "'%s' is kept only on request; list it in output.variables",
               name);
  SF_USE_C_LOCALE;
  sf_suggestion suggestion = {.given = name};
  for (int k = 0; variable_name(model, k); k++) sf_suggest(&suggestion, variable_name(model, k));
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "unknown variable '%.200s'; %s", name,
           sf_suggestion_text(&suggestion).text);
}

static sf_status take_means(const slipfem_increment *increment, const char *name, double *body,
                            double *elements, sf_error *error) {
  SF_REQUIRE(increment, error);
  SF_REQUIRE(increment->internal, error);
  SF_REQUIRE(name, error);
  const sf_shown_body *shown = increment->internal;
  const size_t count = (size_t)sf_model_variable(shown->model, name).count;
  if (count == 0) return refuse_name(shown->model, name, error);
  double sums[SF_MAX_COMPONENTS], totals[SF_MAX_COMPONENTS] = {0}, total_volume = 0;
  for (int e = 0; e < shown->model->mesh.element_count; e++) {
    memset(sums, 0, count * sizeof *sums);
    const double volume = sf_body_integrate(shown->increment->body, e, name, sums);
    total_volume += volume;
    for (size_t c = 0; c < count; c++) {
      totals[c] += sums[c];
      if (elements) elements[(size_t)e * count + c] = sums[c] / volume;
    }
  }
  for (size_t c = 0; body && c < count; c++) body[c] = totals[c] / total_volume;
  return SF_OK;
}

int slipfem_increment_variable(const slipfem_increment *increment, const char *name, double *body,
                               double *elements, slipfem_message *message) {
  sf_error error;
  return sf_api_report(take_means(increment, name, body, elements, &error), &error, message);
}
