/* Choosing and preparing a material. Unlike most of this folder, it is compiled only once. */
#include <stdlib.h>

#include "base/gauss_jordan.h"
#include "materials/laws.h"

extern const sf_option sf_temperature;

static void fill_row(double row[SF_MAX_FAMILIES], double value) {
  for (int family = 0; family < SF_MAX_FAMILIES; family++) row[family] = value;
}

sf_choice sf_choose(const sf_descriptor *descriptor) {
  sf_choice choice = {.descriptor = descriptor};
  for (int p = 0; p < descriptor->parameter_count; p++) {
    const sf_parameter *parameter = &descriptor->parameters[p];
    if (parameter->kind != SF_WORD)
      fill_row(choice.values[p], parameter->optional ? parameter->fallback : NAN);
  }
  return choice;
}

bool sf_choice_set(sf_choice *choice, const char *key, double value) {
  for (int p = 0; p < choice->descriptor->parameter_count; p++) {
    if (strcmp(choice->descriptor->parameters[p].key, key) != 0) continue;
    fill_row(choice->values[p], value);
    return true;
  }
  return false;
}

int sf_value_count(const sf_material *material, sf_kind kind, const sf_parameter *parameter) {
  if (parameter->kind == SF_COMPONENTS) return parameter->components;
  if (parameter->kind == SF_PER_FAMILY && (kind == SF_TWIN_FLOW_LAWS || kind == SF_TWIN_HARDENING_LAWS))
    return material->twins.variants.family_count;
  return parameter->kind == SF_PER_FAMILY || parameter->kind == SF_PER_SLIP_FAMILY
             ? material->slip.family_count
             : 1;
}

static double interpolate(const sf_polyline *line, double x) {
  int k = 0;
  while (k + 2 < line->count && x > line->x[k + 1]) k++;
  const double share = (x - line->x[k]) / (line->x[k + 1] - line->x[k]);
  return (1 - share) * line->y[k] + share * line->y[k + 1];
}

sf_choice sf_choice_at(const sf_material *material, sf_kind kind, double temperature) {
  sf_choice choice = material->choices[kind];
  for (int t = 0; t < material->table_count; t++) {
    const sf_parameter_table *table = &material->tables[t];
    if (table->kind != kind) continue;
    const double value = interpolate(&table->values, temperature);
    if (table->family == SF_EVERY_FAMILY)
      fill_row(choice.values[table->parameter], value);
    else
      choice.values[table->parameter][table->family] = value;
  }
  return choice;
}

static void fill_moduli(const sf_choice *choice, double moduli[6][6]) {
  double voigt[6][6] = {{0}};
  ((const sf_moduli_class *)choice->descriptor)->fill(choice, voigt);
  for (int i = 0; i < 6; i++)
    for (int j = i; j < 6; j++)
      moduli[i][j] = moduli[j][i] = voigt[i][j] * (i < 3 ? (j < 3 ? 1 : SF_SQRT2) : 2);
}

double sf_probe_energy(const double moduli[6][6], sf_matrix rotation) {
  const sf_matrix strain = {{{1.0, 0.71, -0.23}, {0.71, -0.37, 1.13}, {-0.23, 1.13, 0.19}}};
  double e[6], energy = 0;
  sf_to_mandel(sf_product(sf_product(rotation, strain), sf_transpose(rotation)), e);
  for (int i = 0; i < 6; i++)
    for (int j = 0; j < 6; j++) energy += e[i] * moduli[i][j] * e[j];
  return energy;
}

bool sf_moduli_suit_lattice(const sf_material *material) {
  const double rounding = 1e-3; /* of moduli typed to a few digits */
  const sf_lattice *lattice = sf_material_lattice(material);
  if (!lattice) return true;
  sf_matrix rotations[SF_MAX_SYMMETRIES];
  double filled[6][6];
  fill_moduli(&material->choices[SF_MODULI], filled);
  const double(*moduli)[6] = (const double(*)[6])filled;
  const double energy = sf_probe_energy(moduli, sf_identity());
  for (int k = lattice->symmetries(rotations); k-- > 0;)
    if (fabs(sf_probe_energy(moduli, rotations[k]) - energy) > rounding * energy) return false;
  return true;
}

/* In place. A symmetric matrix is positive definite if and only if all its pivots are positive. */
static bool invert_positive_definite(double a[6][6]) {
  for (int k = 0; k < 6; k++) {
    if (!(a[k][k] > 0)) return false;
    sf_gauss_jordan_step(a, k);
  }
  return true;
}

/* Leaves zeros if the moduli are not positive definite. */
static bool find_compliance(sf_material *material) {
  memcpy(material->compliance, material->moduli, sizeof material->compliance);
  if (invert_positive_definite(material->compliance)) return true;
  memset(material->compliance, 0, sizeof material->compliance);
  return false;
}

void sf_moduli_at(const sf_material *material, double temperature, double moduli[6][6],
                  double compliance[6][6]) {
  const sf_choice choice = sf_choice_at(material, SF_MODULI, temperature);
  fill_moduli(&choice, moduli);
  memcpy(compliance, moduli, sizeof material->compliance);
  if (!invert_positive_definite(compliance)) compliance[0][0] = NAN;
}

static sf_status prepare_moduli(sf_material *material, sf_error *error) {
  fill_moduli(&material->choices[SF_MODULI], material->moduli);
  if (!find_compliance(material))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "the elastic moduli are not positive definite, so the material would be unstable; a cubic "
             "crystal needs C11 > |C12|, C11 + 2 C12 > 0 and C44 > 0, and a hexagonal one C11 > |C12|, "
             "(C11 + C12) C33 > 2 C13^2 and C44 > 0, to which a tetragonal one adds C66 > 0");
  return SF_OK;
}

static sf_status check_energy(const sf_material *material, sf_error *error) {
  const sf_material_model *model = sf_material_model_of(material);
  const sf_energy *energy = sf_energy_of(material);
  if (model->default_energy_only && strcmp(energy->descriptor.name, model->default_energy) != 0)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "the model '%s' cannot use the energy '%s'; use '%s', or leave 'energy' out",
             model->descriptor.name, energy->descriptor.name, model->default_energy);
  if (energy->isotropic_only && strcmp(material->choices[SF_MODULI].descriptor->name, "isotropic") != 0)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "the energy '%s' is isotropic; give it E and nu",
             energy->descriptor.name);
  return SF_OK;
}

static sf_status prepare_at(sf_material *material, double temperature, sf_kind *culprit, sf_error *error) {
  for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++)
    material->choices[kind] = sf_choice_at(material, kind, temperature);
  if (sf_material_model_of(material)->default_energy) {
    *culprit = SF_ENERGIES;
    SF_TRY(check_energy(material, error));
    *culprit = SF_MODULI;
    SF_TRY(prepare_moduli(material, error));
  }
  *culprit = SF_MODELS;
  material->state_size = material->variable_count = material->requested_size = 0;
  sf_declare_variables(material, SF_MODELS);
  const sf_material_model *model = sf_material_model_of(material);
  if (model->prepare) SF_TRY(model->prepare(material, culprit, error));
  if (!model->default_energy) (void)find_compliance(material); /* only results need it */
  for (sf_kind kind = SF_TEMPERATURE; kind < SF_KIND_COUNT; kind++) {
    const sf_option *option = (const sf_option *)material->choices[kind].descriptor;
    *culprit = kind;
    if (option && option->check) SF_TRY(option->check(material, &material->choices[kind], 0, error));
    sf_declare_variables(material, kind);
  }
  return SF_OK;
}

static sf_status find_range(sf_material *material, sf_kind *culprit, sf_error *error) {
  material->coldest = 0;
  material->hottest = INFINITY;
  for (int t = 0; t < material->table_count; t++) {
    const sf_parameter_table *table = &material->tables[t];
    const char *key = material->choices[table->kind].descriptor->parameters[table->parameter].key;
    const double low = table->values.x[0], high = table->values.x[table->values.count - 1];
    *culprit = table->kind;
    if (material->temperature == 0)
      SF_RAISE(
          error, SF_BAD_INPUT, table->place,
          "the table of '%s' needs the initial temperature; give it in kelvin at the top of the case, as in "
          "'temperature: %g'",
          key, low);
    if (material->temperature < low || material->temperature > high)
      SF_RAISE(
          error, SF_BAD_INPUT, table->place,
          "the table of '%s' runs from %g to %g K, but the initial temperature is %g K; extend the table",
          key, low, high, material->temperature);
    material->coldest = fmax(material->coldest, low);
    material->hottest = fmin(material->hottest, high);
  }
  return SF_OK;
}

/* The values must suit each other at every entry of the tables. */
static sf_status try_table(sf_material *material, const sf_polyline *table, sf_kind *culprit,
                           sf_error *error) {
  for (int k = 0; k < table->count; k++) {
    const double temperature = table->x[k];
    if (temperature < material->coldest || temperature > material->hottest) continue;
    const sf_status status = prepare_at(material, temperature, culprit, error);
    if (status == SF_BAD_INPUT) {
      const sf_error found = *error;
      SF_RAISE(error, status, SF_NOWHERE, "at %g K, %s", temperature, found.message);
    }
    SF_TRY(status);
  }
  return SF_OK;
}

sf_status sf_material_prepare(sf_material *material, sf_kind *culprit, sf_error *error) {
  material->choices[SF_TEMPERATURE].descriptor =
      material->temperature > 0 ? &sf_temperature.descriptor : NULL;
  SF_TRY(find_range(material, culprit, error));
  for (int t = 0; t < material->table_count; t++)
    SF_TRY(try_table(material, &material->tables[t].values, culprit, error));
  return prepare_at(material, material->temperature, culprit, error);
}

void sf_material_release(sf_material *material) {
  free(material->crystal);
  material->crystal = NULL;
}
