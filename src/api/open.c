/* Making and freeing the handles. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "api/handles.h"
#include "base/memory_cap.h"
#include "input/case/lone_material.h"
#include "input/case/solver.h"
#include "input/spec.h"
#include "text/suggestion.h"

static int length_of(const char *const *list) {
  int length = 0;
  while (list && list[length]) length++;
  return length;
}

static sf_status prepare_reading(const char *const *plugins, sf_plugins **loaded, sf_case_options *options,
                                 sf_error *error) {
  SF_TRY(sf_reserve_blas_buffer(error));
  if (length_of(plugins) > 0) SF_TRY(sf_plugins_load(length_of(plugins), plugins, loaded, error));
  *options = (sf_case_options){.isa = sf_isa_best(), .plugins = *loaded};
  return SF_OK;
}

static sf_status read_case(const char *path, const char *const *overrides, sf_case_options options,
                           sf_case **input, sf_error *error) {
  SF_REQUIRE(path, error);
  options.overrides = overrides;
  options.override_count = length_of(overrides);
  return sf_case_read(path, &options, input, error);
}

static sf_status open_case(const char *path, const char *const *overrides, const char *const *plugins,
                           slipfem_case **result, sf_error *error) {
  SF_REQUIRE(result, error);
  slipfem_case *self = *result = calloc(1, sizeof *self);
  if (!self) SF_OUT_OF_MEMORY(error);
  sf_case_options options;
  SF_TRY(prepare_reading(plugins, &self->plugins, &options, error));
  SF_TRY(read_case(path, overrides, options, &self->input, error));
  SF_TRY(sf_require_direct_solver(self->input, error));
  return sf_model_build(self->input, &self->model, error);
}

int slipfem_case_open(const char *path, const char *const *overrides, const char *const *plugins,
                      slipfem_case **result, slipfem_message *message) {
  sf_error error;
  const sf_status status = open_case(path, overrides, plugins, result, &error);
  sf_api_report(status, &error, message);
  if (status == SF_OK) {
    sf_api_add_notices((*result)->model->notice_count, (*result)->model->notices, message);
  } else if (result) {
    slipfem_case_close(*result);
    *result = NULL;
  }
  return (int)status;
}

void slipfem_case_close(slipfem_case *input) {
  if (!input) return;
  sf_model_destroy(input->model);
  sf_case_destroy(input->input);
  sf_plugins_destroy(input->plugins);
  free(input);
}

int slipfem_case_is_point(const slipfem_case *input) {
  return input && input->model->is_point;
}

void slipfem_case_omit(slipfem_case *input, int parts) {
  if (!input) return;
  sf_output_settings *output = &input->model->output;
  if (parts & SLIPFEM_OMIT_REPORT) input->without_report = true;
  if (parts & SLIPFEM_OMIT_TEXTURES) output->without_textures = true;
  if (parts & SLIPFEM_OMIT_INNER_FRAMES) {
    output->frame_increments = NULL;
    output->fields_every = INT_MAX;
  }
}

static sf_status find_material(const sf_case *input, const char *name, int *index, sf_error *error) {
  sf_suggestion suggestion = {.given = name ? name : ""};
  for (*index = 0; *index < input->material_count; ++*index) {
    if (name ? strcmp(name, input->materials[*index].name) == 0 : input->material_count == 1) return SF_OK;
    sf_suggest(&suggestion, input->materials[*index].name);
  }
  const sf_place place = sf_node_find(input->root, "materials")->place;
  if (!name)
    SF_RAISE(error, SF_BAD_INPUT, place, "there are several materials; name one of %s", suggestion.list.text);
  SF_RAISE(error, SF_BAD_INPUT, place, "unknown material '%.200s'; %s", name,
           sf_suggestion_text(&suggestion).text);
}

static sf_status prepare_material(slipfem_material *self, const char *name, sf_error *error) {
  int index;
  sf_kind culprit;
  SF_TRY(find_material(self->input, name, &index, error));
  self->prepared = self->input->materials[index].material;
  if (self->prepared.choices[SF_GND].descriptor)
    SF_RAISE(error, SF_BAD_INPUT, sf_node_find(self->input->root, "materials")->children[index]->place,
             "'gnd' needs the gradient of Fp in a mesh, which lone points lack; remove it");
  SF_TRY(sf_material_prepare(&self->prepared, &culprit, error));
  for (int v = 0; v < self->input->variable_count; v++)
    sf_material_request(&self->prepared, self->input->variables[v]);
  return SF_OK;
}

static sf_status new_material(const char *const *plugins, slipfem_material **result, sf_case_options *options,
                              sf_error *error) {
  SF_REQUIRE(result, error);
  if (!(*result = calloc(1, sizeof **result))) SF_OUT_OF_MEMORY(error);
  return prepare_reading(plugins, &(*result)->plugins, options, error);
}

/* Hands over the material with its notices, or frees it. */
static int deliver_material(sf_status status, const sf_error *error, slipfem_material **result,
                            slipfem_message *message) {
  sf_api_report(status, error, message);
  if (status == SF_OK) {
    sf_api_add_notices((*result)->input->notice_count, (*result)->input->notices, message);
  } else if (result) {
    slipfem_material_close(*result);
    *result = NULL;
  }
  return (int)status;
}

int slipfem_material_open(const char *path, const char *const *overrides, const char *const *plugins,
                          const char *name, slipfem_material **result, slipfem_message *message) {
  sf_error error;
  sf_case_options options;
  sf_status status = new_material(plugins, result, &options, &error);
  if (status == SF_OK) status = read_case(path, overrides, options, &(*result)->input, &error);
  if (status == SF_OK) status = prepare_material(*result, name, &error);
  return deliver_material(status, &error, result, message);
}

static sf_status read_text(const char *text, bool small_strain, double temperature,
                           const sf_case_options *options, sf_case **input, sf_error *error) {
  SF_REQUIRE(text, error);
  if (!isfinite(temperature) || temperature < 0)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "'temperature' is %g; give kelvin, above 0", temperature);
  return sf_lone_material_read(text, small_strain, temperature, options, input, error);
}

int slipfem_material_parse(const char *text, int small_strain, const char *const *plugins,
                           slipfem_material **result, slipfem_message *message) {
  return slipfem_material_parse_at(text, small_strain, 0, plugins, result, message);
}

int slipfem_material_parse_at(const char *text, int small_strain, double temperature,
                              const char *const *plugins, slipfem_material **result,
                              slipfem_message *message) {
  sf_error error;
  sf_case_options options;
  sf_status status = new_material(plugins, result, &options, &error);
  if (status == SF_OK)
    status = read_text(text, small_strain != 0, temperature, &options, &(*result)->input, &error);
  if (status == SF_OK) status = prepare_material(*result, NULL, &error);
  return deliver_material(status, &error, result, message);
}

void slipfem_material_close(slipfem_material *material) {
  if (!material) return;
  sf_material_release(&material->prepared);
  sf_case_destroy(material->input);
  sf_plugins_destroy(material->plugins);
  free(material);
}
