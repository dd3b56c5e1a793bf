#include "base/c_locale.h"
#include "umat/constants.h"

/* In the order of their parameters. The model's own follow, but may be left out. */
static const struct {
  sf_kind kind;
  int place;
  const char *what;
} groups[] = {{SF_LATTICES, SF_PROPS_LATTICE, "lattice"},
              {SF_MODULI, SF_PROPS_MODULI, "class of moduli"},
              {SF_FLOW_LAWS, SF_PROPS_FLOW, "flow law"},
              {SF_HARDENING_LAWS, SF_PROPS_HARDENING, "hardening law"},
              {SF_BACK_STRESSES, SF_PROPS_BACK_STRESS, "back stress"}};
enum { GROUP_COUNT = sizeof groups / sizeof *groups, MOST_NAMES = 30 };

static sf_status choose_moduli_alone(sf_props_reader *reader) {
  for (int place = SF_PROPS_LATTICE; place < SF_PROPS_PARAMETERS; place++)
    if (place != SF_PROPS_MODULI && reader->props[place] != 0)
      SF_REFUSE_PROPS(reader, "PROPS(%d) is %.15g, but the model '%s' is no crystal; give 0", place + 1,
                      reader->props[place], reader->result->material.choices[SF_MODELS].descriptor->name);
  return sf_props_choose(reader, SF_PROPS_MODULI, SF_MODULI, "class of moduli");
}

static sf_status read_slip(const sf_props_reader *reader, sf_material *material) {
  const sf_slip_family *families = sf_material_lattice(material)->families;
  const char *names[MOST_NAMES + 1] = {0};
  int chosen[SF_MAX_FAMILIES + 1];
  for (int k = 0; k < MOST_NAMES && families[k].name; k++) names[k] = families[k].name;
  SF_TRY(sf_props_families(reader, SF_PROPS_FAMILIES, "slip", names, chosen));
  if (chosen[0] < 0) sf_default_slip(&material->choices[SF_LATTICES], &material->slip);
  for (const int *k = chosen; *k >= 0; k++)
    sf_add_slip_family(&material->choices[SF_LATTICES], &families[*k], &material->slip);
  return SF_OK;
}

/* The slip systems need the lattice's parameters, and all the others need the number of families. */
static sf_status choose_crystal(sf_props_reader *reader, sf_material *material) {
  for (int group = 0; group < GROUP_COUNT; group++)
    SF_TRY(sf_props_choose(reader, groups[group].place, groups[group].kind, groups[group].what));
  if (reader->count < reader->next + material->choices[SF_LATTICES].descriptor->parameter_count)
    SF_REFUSE_PROPS(reader, "CONSTANTS is %d; the parameters of the choices are missing", reader->count);
  SF_TRY(sf_props_parameters(reader, SF_LATTICES));
  return read_slip(reader, material);
}

static bool may_end_at(const sf_props_reader *reader, int place) {
  return place == reader->count || sf_props_at_block(reader, place);
}

static sf_status read_parameters(sf_props_reader *reader, const sf_material *material) {
  sf_umat_phrase keys = {""};
  int needed = SF_PROPS_PARAMETERS;
  for (int group = 0; group < GROUP_COUNT; group++)
    needed += sf_props_count(material, groups[group].kind, &keys);
  const bool has_options = !may_end_at(reader, needed);
  if (has_options && !may_end_at(reader, needed + material->choices[SF_MODELS].descriptor->parameter_count))
    SF_REFUSE_PROPS(reader,
                    "CONSTANTS is %d, but these choices take %d: the first %d%s; only blocks may follow",
                    reader->count, needed, SF_PROPS_PARAMETERS, keys.text);
  for (int group = 1; group < GROUP_COUNT; group++) SF_TRY(sf_props_parameters(reader, groups[group].kind));
  return has_options ? sf_props_parameters(reader, SF_MODELS) : SF_OK;
}

sf_status sf_material_from_props(const double props[], int count, sf_umat_material *result, sf_error *error) {
  SF_USE_C_LOCALE;
  *result = (sf_umat_material){.material.tables = result->tables};
  sf_material *material = &result->material;
  sf_props_reader reader = {props, count, SF_PROPS_PARAMETERS, result, .error = error};
  if (count < SF_PROPS_PARAMETERS)
    SF_REFUSE_PROPS(
        &reader,
        "CONSTANTS is %d; give the model, three Bunge angles, the lattice, slip families, class of moduli, "
        "flow law, hardening law and back stress, and then their parameters",
        count);
  SF_TRY(sf_props_choose(&reader, SF_PROPS_MODEL, SF_MODELS, "model"));
  const sf_material_model *model = sf_material_model_of(material);
  material->choices[SF_ENERGIES] =
      sf_choose(sf_catalog_find(SF_ISA_SCALAR, SF_ENERGIES, model->default_energy));
  SF_TRY(model->is_crystal ? choose_crystal(&reader, material) : choose_moduli_alone(&reader));
  SF_TRY(read_parameters(&reader, material));
  SF_TRY(sf_props_blocks(&reader));
  sf_kind culprit = SF_MODELS;
  return sf_material_prepare(material, &culprit, error);
}
