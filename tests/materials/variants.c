#include "tests/materials/variants.h"

#include "materials/laws.h"
#include "tests/support/support.h"

/* Copper in MPa and seconds, from the table of Zhang et al. (arXiv 2007.10324); E and nu are round figures.
 */
static const struct {
  const char *key;
  double value;
} typical_values[] = {
    {"E", 120000},
    {"nu", 0.34},
    {"C11", 170000},
    {"C12", 124000},
    {"C44", 75000},
    /* The same cubic moduli for the classes with less symmetry, so that the lattice's symmetry holds. */
    {"C22", 170000},
    {"C33", 170000},
    {"C13", 124000},
    {"C23", 124000},
    {"C55", 75000},
    {"C66", 75000},
    {"c_over_a", 1.587},
    {"bct.c_over_a", 0.5456},
    {"yield_factor", 1},
    {"reference_rate", 0.001},
    {"rate_sensitivity", 0.012},
    {"attempt_rate", 1e7},
    {"activation_energy", 1.5},
    {"temperature", 300},
    {"p", 0.7},
    {"q", 1.3},
    {"athermal_share", 0.3},
    {"drag", 20},
    {"overstress.exponent", 5},
    {"rate", 1e-4},
    {"slope", 0.5},
    {"recovery", 20},
    /* And for the options. */
    {"by_slip", 100},
    {"slip_exponent", 0.5},
    {"by_twins", 200},
    {"twin_exponent", 2},
    {"slip_by_twins", 50},
    {"slip_saturation", 30},
    {"slip_boost", 2},
    {"slip_boost_exponent", 1.5},
    {"voce.by_slip", 1.1},
    {"voce.slip_by_twins", 1},
    {"static_recovery.rate", 0.01},
    {"back_stress_rate", 0.02},
    {"back_stress_exponent", 2},
    {"smoothing", 0.15},
    {"share", 0.9},
    {"capacity", 0.35},
    {"expansion", 1.7e-5},
    {"non_schmid", 0},
    {"initial", 16},
    {"saturation", 190},
    {"modulus", 250},
    {"exponent", 2.5},
    {"coplanar", 1},
    {"latent", 1.4},
    /* Round figures for the other hardening laws, with lengths in metres. */
    {"final_modulus", 20},
    {"friction", 4},
    {"density", 1e12},
    {"alpha", 0.3},
    {"shear_modulus", 45000},
    {"burgers", 2.56e-10},
    {"storage", 1.5e8},
    {"kocks-mecking.recovery", 10},
    {"kocks-mecking.latent",
     1}, /* its default; at 1.4, symmetric orientations bifurcate in a long increment */
};

static const sf_descriptor *find(sf_kind kind, const char *name) {
  return sf_catalog_find(SF_ISA_SCALAR, kind, name);
}

sf_variant sf_variant_of_model(const char *name) {
  const sf_material_model *model = (const sf_material_model *)find(SF_MODELS, name);
  sf_variant variant = {.names = {name, model->default_energy, "cubic"}};
  if (model->takes_yield) variant.names[SF_MODULI] = "isotropic";
  if (model->is_crystal) {
    variant.names[SF_LATTICES] = "fcc";
    variant.names[SF_FLOW_LAWS] = "power";
    variant.names[SF_HARDENING_LAWS] = "saturation";
  }
  return variant;
}

/* Counts the variants, and keeps the wanted one. */
typedef struct {
  int count, wanted;
  sf_variant found;
} census;

/* Steps to the next combination of a descriptor's words, like an odometer; false after the last. */
static bool next_words(const sf_descriptor *descriptor, int words[]) {
  for (int p = 0; p < descriptor->parameter_count; p++) {
    if (descriptor->parameters[p].kind != SF_WORD) continue;
    if (descriptor->parameters[p].words[++words[p]]) return true;
    words[p] = 0;
  }
  return false;
}

static void visit(census *all, sf_variant variant) {
  if (all->count++ == all->wanted) all->found = variant;
}

static void visit_energies(census *all, const sf_material_model *model, sf_variant variant) {
  for (const sf_descriptor *const *energy = sf_catalog(SF_ISA_SCALAR, SF_ENERGIES); *energy; energy++) {
    if (model->default_energy_only && strcmp((*energy)->name, model->default_energy) != 0) continue;
    variant.names[SF_ENERGIES] = (*energy)->name;
    variant.names[SF_MODULI] =
        ((const sf_energy *)*energy)->isotropic_only || model->takes_yield ? "isotropic" : "cubic";
    do visit(all, variant);
    while (next_words(&model->descriptor, variant.words[SF_MODELS]) ||
           next_words(*energy, variant.words[SF_ENERGIES]));
  }
}

static void visit_alternatives(census *all, sf_kind kind, sf_variant usual) {
  for (const sf_descriptor *const *other = sf_catalog(SF_ISA_SCALAR, kind); *other; other++) {
    sf_variant variant = usual;
    variant.names[kind] = (*other)->name;
    if (kind == SF_LATTICES) variant.names[SF_MODULI] = "isotropic"; /* suits every lattice */
    if (!usual.names[kind] || strcmp((*other)->name, usual.names[kind]) != 0) visit(all, variant);
    while (next_words(*other, variant.words[kind])) visit(all, variant);
  }
}

/* Every option of a crystal, in company that makes it hard. A name that is left out is the usual one. */
static const sf_variant with_options[] = {
    {.names = {[SF_MODULI] = "isotropic",
               [SF_LATTICES] = "hcp",
               [SF_HARDENING_LAWS] = "saturation-damask",
               [SF_TWINNING] = "twinning",
               "power",
               "damask"}},
    {.names = {[SF_HARDENING_LAWS] = "voce", [SF_TWINNING] = "twinning", "power", "voce"}},
    {.names =
         {[SF_LATTICES] = "bcc", "rate-independent", [SF_TWINNING] = "twinning", "rate-independent", "voce"}},
    {.names = {[SF_BACK_STRESSES] = "armstrong-frederick", "twinning", "sinh", "none"}},
    {.names = {[SF_LATTICES] = "bcc", [SF_NON_SCHMID] = "non_schmid"}},
    {.names = {[SF_LATTICES] = "bcc",
               "overstress",
               [SF_BACK_STRESSES] = "armstrong-frederick",
               [SF_NON_SCHMID] = "non_schmid",
               "static_recovery"}},
    {.names = {[SF_HARDENING_LAWS] = "kocks-mecking",
               "armstrong-frederick",
               [SF_STATIC_RECOVERY] = "static_recovery"}},
    {.names = {[SF_GND] = "gnd", [SF_EXPANSION] = "expansion", "heating"}},
};

static void visit_options(census *all, sf_variant usual) {
  for (int k = 0; k < SF_COUNT(with_options); k++) {
    sf_variant variant = usual;
    for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++)
      if (with_options[k].names[kind]) variant.names[kind] = with_options[k].names[kind];
    visit(all, variant);
  }
}

static census take_census(int wanted) {
  census all = {.wanted = wanted};
  for (const sf_descriptor *const *model = sf_catalog(SF_ISA_SCALAR, SF_MODELS); *model; model++) {
    const sf_variant usual = sf_variant_of_model((*model)->name);
    visit_energies(&all, (const sf_material_model *)*model, usual);
    if (((const sf_material_model *)*model)->takes_yield) continue; /* it has no other moduli */
    for (sf_kind kind = SF_MODULI; kind < SF_TWINNING; kind++)
      if (usual.names[kind] || usual.names[SF_LATTICES]) visit_alternatives(&all, kind, usual);
    if (usual.names[SF_LATTICES]) visit_options(&all, usual);
  }
  return all;
}

int sf_variant_count(void) {
  return take_census(-1).count;
}

sf_variant sf_variant_at(int index) {
  return take_census(index).found;
}

/* An entry LAW.KEY comes before KEY, which another law may use for something else. */
static double typical_value(const sf_descriptor *descriptor, const char *key) {
  const char *own = sf_test_format("%s.%s", descriptor->name, key);
  for (int k = 0; k < SF_COUNT(typical_values); k++)
    if (strcmp(typical_values[k].key, own) == 0) return typical_values[k].value;
  for (int k = 0; k < SF_COUNT(typical_values); k++)
    if (strcmp(typical_values[k].key, key) == 0) return typical_values[k].value;
  ck_abort_msg("the parameter %s has no typical value; add one to the table in this file", key);
  return 0;
}

/* Non-Schmid coefficients with which the two senses of a system do not tie, since the hardening has a corner
 * there; and moduli and a flow law that follow the temperature. */
static void complete_options(sf_material *material) {
  static const double non_schmid[] = {0.24, 0.05, 0.25, 0.06, 0.04, -0.1}, temperatures[] = {200, 400, 1e5};
  static const double stiffness[] = {175000, 165000, 160000}, rates[] = {0.0005, 0.0015, 0.002};
  static const sf_parameter_table tables[] = {
      {SF_MODULI, 0, SF_EVERY_FAMILY, {3, temperatures, stiffness}, {0}},
      {SF_FLOW_LAWS, 0, SF_EVERY_FAMILY, {3, temperatures, rates}, {0}}};
  memcpy(material->choices[SF_NON_SCHMID].values[0], non_schmid, sizeof non_schmid);
  if (material->choices[SF_HEATING].descriptor) {
    material->temperature = 300;
    material->tables = tables;
    material->table_count = SF_COUNT(tables);
  }
  if (!material->choices[SF_TWINNING].descriptor) return;
  sf_choice_set(&material->choices[SF_TWIN_HARDENING_LAWS], "initial", 30);
  const sf_twin_family *twins = sf_material_lattice(material)->twins;
  for (int f = 0; f < 2 && twins[f].family.name; f++)
    sf_add_twin_family(&material->choices[SF_LATTICES], &twins[f], &material->twins);
}

sf_material *sf_variant_material(sf_variant variant, sf_isa isa) {
  sf_material *material = sf_test_allocate(1, sizeof *material);
  for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++) {
    if (!variant.names[kind]) continue;
    const sf_descriptor *descriptor = sf_catalog_find(isa, kind, variant.names[kind]);
    ck_assert_msg(descriptor, "%s is not in the catalogue", variant.names[kind]);
    material->choices[kind] = sf_choose(descriptor);
    for (int p = 0; p < descriptor->parameter_count; p++) {
      const sf_parameter *parameter = &descriptor->parameters[p];
      sf_choice_set(&material->choices[kind], parameter->key,
                    parameter->kind == SF_WORD ? variant.words[kind][p]
                                               : typical_value(descriptor, parameter->key));
    }
  }
  static const double strains[] = {0, 0.01, 0.05}, stresses[] = {40, 60, 80};
  if (sf_material_model_of(material)->takes_yield) material->yield = (sf_polyline){3, strains, stresses};
  const sf_lattice *lattice = sf_material_lattice(material);
  if (lattice) sf_default_slip(&material->choices[SF_LATTICES], &material->slip);
  complete_options(material);
  return material;
}

sf_material *sf_test_prepare(sf_material *material) {
  sf_kind culprit;
  sf_error error = {0};
  ck_assert_msg(sf_material_prepare(material, &culprit, &error) == SF_OK, "%s: %s",
                sf_test_material_name(material), error.message);
  return material;
}

const char *sf_test_material_name(const sf_material *material) {
  const char *name = "";
  for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++) {
    const sf_choice *choice = &material->choices[kind];
    if (!choice->descriptor) continue;
    name = sf_test_format("%s %s", name, choice->descriptor->name);
    for (int p = 0; p < choice->descriptor->parameter_count; p++) {
      const sf_parameter *parameter = &choice->descriptor->parameters[p];
      if (parameter->kind == SF_WORD)
        name = sf_test_format("%s %s=%s", name, parameter->key, parameter->words[(int)choice->values[p][0]]);
    }
  }
  return *name ? name + 1 : name;
}
