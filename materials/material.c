/* Choosing and preparing a material. Unlike most of this folder, it is compiled only once. */
#include <stdlib.h>

#include "materials/laws.h"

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

static void fill_moduli(const sf_material *material, double moduli[6][6]) {
  const sf_choice *choice = &material->choices[SF_MODULI];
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
  fill_moduli(material, filled);
  const double(*moduli)[6] = (const double(*)[6])filled;
  const double energy = sf_probe_energy(moduli, sf_identity());
  for (int k = lattice->symmetries(rotations); k-- > 0;)
    if (fabs(sf_probe_energy(moduli, rotations[k]) - energy) > rounding * energy) return false;
  return true;
}

/* Gauss-Jordan in place. A symmetric matrix is positive definite if and only if all its pivots are positive.
 */
static bool invert_positive_definite(double a[6][6]) {
  for (int k = 0; k < 6; k++) {
    const double pivot = a[k][k];
    if (!(pivot > 0)) return false;
    a[k][k] = 1;
    for (int j = 0; j < 6; j++) a[k][j] /= pivot;
    for (int i = 0; i < 6; i++) {
      if (i == k) continue;
      const double factor = a[i][k];
      a[i][k] = 0;
      for (int j = 0; j < 6; j++) a[i][j] -= factor * a[k][j];
    }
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

static sf_status prepare_moduli(sf_material *material, sf_error *error) {
  fill_moduli(material, material->moduli);
  if (!find_compliance(material))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "the elastic moduli are not positive definite, so the material would be unstable; a cubic "
             "crystal needs C11 > |C12|, C11 + 2 C12 > 0 and C44 > 0, and a hexagonal one C11 > |C12|, "
             "(C11 + C12) C33 > 2 C13^2 and C44 > 0");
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

sf_status sf_material_prepare(sf_material *material, sf_kind *culprit, sf_error *error) {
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
  return SF_OK;
}

void sf_material_release(sf_material *material) {
  free(material->crystal);
  material->crystal = NULL;
}
