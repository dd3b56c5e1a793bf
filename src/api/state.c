/* The states of the host's points: their start, and what they say. */
#include <math.h>

#include "api/points.h"
#include "base/c_locale.h"
#include "text/suggestion.h"

int slipfem_material_state_size(const slipfem_material *material) {
  return material ? material->prepared.state_size : 0;
}

static sf_status orientation_at(const double *bunge, size_t point, sf_matrix *orientation, sf_error *error) {
  const double *angles = bunge ? bunge + 3 * point : (const double[3]){0};
  if (!isfinite(angles[0] + angles[1] + angles[2]))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "the angles of point %zu, counting from 0, are not finite",
             point);
  *orientation = sf_rotation_from_bunge(angles);
  return SF_OK;
}

static sf_status init_points(const sf_material *material, size_t count, const double *bunge, double *states,
                             sf_arena *scratch, sf_error *error) {
  SF_REQUIRE(states, error);
  double(*state)[SF_LANES];
  SF_NEW(scratch, state, material->state_size, error);
  for (size_t point = 0; point < count; point++) {
    sf_matrix orientation;
    SF_TRY(orientation_at(bunge, point, &orientation, error));
    sf_material_model_of(material)->init(material, orientation, state, 0);
    sf_from_lane(material->state_size, SF_ROWS(state), 0, states + point * material->state_size);
  }
  return SF_OK;
}

int slipfem_material_init(const slipfem_material *material, int count, const double *bunge, double *states,
                          slipfem_message *message) {
  sf_arena scratch = {0};
  sf_error error;
  sf_status status = sf_check_points(material, count, &error);
  if (status == SF_OK && count > 0)
    status = init_points(&material->prepared, (size_t)count, bunge, states, &scratch, &error);
  sf_arena_free(&scratch);
  return sf_api_report(status, &error, message);
}

/* Outputs come from Fe, or else from a variable. */
enum { BUNGE, ROTATION, FE, VARIABLE };
static const char *const lattice_outputs[VARIABLE] = {"bunge", "rotation", "Fe"};

struct output {
  int source, size;
  const sf_state_variable *variable; /* NULL for zeros */
};

const char *slipfem_material_output_name(const slipfem_material *material, int index) {
  if (!material || index < 0) return NULL;
  if (index < VARIABLE) return lattice_outputs[index];
  for (int v = 0; v < material->prepared.variable_count; v++) {
    const sf_state_variable *variable = &material->prepared.variables[v];
    if (!variable->declared->internal && sf_variable_is_available(variable) && index-- == VARIABLE)
      return variable->declared->name;
  }
  return NULL;
}

static const sf_variable *crystal_variable(const char *name) {
  const sf_descriptor *crystal = sf_catalog_find(SF_ISA_SCALAR, SF_MODELS, "corrector");
  for (const sf_variable *variable = sf_variables_of(SF_MODELS, crystal); variable->name; variable++)
    if (!variable->internal && strcmp(variable->name, name) == 0) return variable;
  return NULL;
}

static sf_status find_output(const slipfem_material *material, const char *name, struct output *output,
                             sf_error *error) {
  SF_REQUIRE(material, error);
  SF_REQUIRE(name, error);
  int source = BUNGE;
  while (source < VARIABLE && strcmp(lattice_outputs[source], name) != 0) source++;
  const sf_state_variable *variable = sf_material_variable(&material->prepared, name);
  *output = (struct output){source, source == BUNGE ? 3 : 9, variable};
  if (source < VARIABLE) return SF_OK;
  if (variable && !sf_variable_is_available(variable))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "'%s' is kept only on request; call slipfem_material_request before making any state", name);
  const sf_variable *declared = variable ? variable->declared : crystal_variable(name);
  if (declared) {
    output->size = variable ? variable->count : declared->count == SF_PER_SYSTEM ? 0 : declared->count;
    return SF_OK;
  }
  SF_USE_C_LOCALE;
  sf_suggestion suggestion = {.given = name};
  for (int k = 0; slipfem_material_output_name(material, k); k++)
    sf_suggest(&suggestion, slipfem_material_output_name(material, k));
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "unknown output '%.200s'; %s", name,
           sf_suggestion_text(&suggestion).text);
}

int slipfem_material_request(slipfem_material *material, const char *name, slipfem_message *message) {
  struct output output;
  sf_error error;
  if (material && name) sf_material_request(&material->prepared, name);
  return sf_api_report(find_output(material, name, &output, &error), &error, message);
}

int slipfem_material_output_size(const slipfem_material *material, const char *name) {
  struct output output;
  sf_error unused;
  return find_output(material, name, &output, &unused) == SF_OK ? output.size : -1;
}

/* False if the state and F are not those of a point. */
static bool measure(const sf_material *material, const double (*state)[SF_LANES], sf_matrix F,
                    const struct output *output, double values[]) {
  sf_point_outputs point;
  sf_material_model_of(material)->outputs(material, state, 0, F, &point);
  const double volume = sf_determinant(point.Fe);
  if (!isfinite(volume) || volume <= 0) return false;
  if (output->source == VARIABLE) {
    for (int c = 0; c < output->size; c++)
      values[c] = output->variable ? sf_variable_value(material, output->variable, state, 0, c) : 0;
    return true;
  }
  const sf_matrix tensor = output->source == FE ? point.Fe : sf_polar_rotation(point.Fe);
  if (output->source == BUNGE)
    sf_rotation_to_bunge(tensor, values);
  else
    memcpy(values, &tensor, sizeof tensor);
  return true;
}

static sf_status output_points(const sf_material *material, const struct output *output, size_t count,
                               const double *F, const double *states, double *values, sf_arena *scratch,
                               sf_error *error) {
  const size_t size = (size_t)output->size;
  if (count == 0 || size == 0) return SF_OK;
  SF_REQUIRE(F, error);
  SF_REQUIRE(states, error);
  SF_REQUIRE(values, error);
  double(*state)[SF_LANES];
  SF_NEW(scratch, state, material->state_size, error);
  for (size_t point = 0; point < count; point++) {
    sf_to_lane(material->state_size, states + point * material->state_size, state, 0);
    if (!measure(material, SF_ROWS(state), sf_matrix_at(F, point), output, values + point * size))
      SF_RAISE(
          error, SF_BAD_INPUT, SF_NOWHERE,
          "point %zu, counting from 0, is inverted or not finite; give a state with the F that led to it",
          point);
  }
  return SF_OK;
}

int slipfem_material_output(const slipfem_material *material, const char *name, int count, const double *F,
                            const double *states, double *values, slipfem_message *message) {
  struct output output;
  sf_arena scratch = {0};
  sf_error error;
  sf_status status = sf_check_points(material, count, &error);
  if (status == SF_OK) status = find_output(material, name, &output, &error);
  if (status == SF_OK)
    status = output_points(&material->prepared, &output, (size_t)count, F, states, values, &scratch, &error);
  sf_arena_free(&scratch);
  return sf_api_report(status, &error, message);
}
