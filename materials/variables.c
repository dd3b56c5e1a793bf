/* Lays out a material's state from the variables that its model and laws declare. Compiled only once. */
#include "materials/temperature.h"
#include "slipfem/measurements.h"

const sf_variable sf_strain_variables[SF_STRAIN_PARTS] = {
    [SF_ELASTIC_STRAIN] = {"elastic_strain", "ln Ve, in sample axes", .count = 6},
    [SF_PLASTIC_STRAIN] = {"plastic_strain", "the strain less its elastic and thermal parts", .count = 6}};

static const sf_variable temperature_variables[] = {
    [SF_POINT_TEMPERATURE] = {"temperature", "in kelvin", .count = 1},
    [SF_LAW_TEMPERATURE] = {"law_temperature", "without the last increment's heating", 1, .internal = true},
    {0}};

/* Here and not among the kernels, since sf_material_prepare chooses it for any instruction set. */
const sf_option sf_temperature = {{"temperature", "of every material, in a case that has one", NULL, 0},
                                  .variables = temperature_variables};

const sf_variable *sf_variables_of(sf_kind kind, const sf_descriptor *descriptor) {
  static const sf_variable none[] = {{0}};
  const sf_variable *list = NULL;
  if (!descriptor) return none;
  if (kind == SF_MODELS) list = ((const sf_material_model *)descriptor)->variables;
  if (kind == SF_HARDENING_LAWS) list = ((const sf_hardening_law *)descriptor)->variables;
  if (kind == SF_BACK_STRESSES) list = ((const sf_back_stress_law *)descriptor)->variables;
  if (sf_is_option(kind)) list = ((const sf_option *)descriptor)->variables;
  return list ? list : none;
}

void sf_store_variable(sf_material *material, int index) {
  material->variables[index].row = material->state_size;
  material->state_size += material->variables[index].count;
}

static int component_count(const sf_material *material, const sf_variable *variable) {
  if (variable->count == SF_PER_TWIN) return material->twins.variants.count;
  return variable->count == SF_PER_SYSTEM ? material->slip.count : variable->count;
}

int sf_declare_variables(sf_material *material, sf_kind kind) {
  const int first_row = material->state_size;
  material->first_variable[kind] = material->variable_count;
  for (const sf_variable *variable = sf_variables_of(kind, material->choices[kind].descriptor);
       variable->name && material->variable_count < SF_MAX_VARIABLES; variable++) {
    const int index = material->variable_count++;
    material->variables[index] =
        (sf_state_variable){variable, component_count(material, variable), SF_NOT_STORED};
    if (!variable->derive && !variable->optional) sf_store_variable(material, index);
  }
  return first_row;
}

const sf_state_variable *sf_material_variable(const sf_material *material, const char *name) {
  for (int v = 0; v < material->variable_count; v++) {
    const sf_variable *declared = material->variables[v].declared;
    if (!declared->internal && strcmp(declared->name, name) == 0) return &material->variables[v];
  }
  return NULL;
}

void sf_material_request(sf_material *material, const char *name) {
  const sf_state_variable *variable = sf_material_variable(material, name);
  if (!variable || sf_variable_is_available(variable)) return;
  sf_store_variable(material, (int)(variable - material->variables));
  material->requested_size += variable->count;
}
