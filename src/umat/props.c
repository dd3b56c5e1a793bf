#include "umat/props.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/c_locale.h"

/* In the order of their parameters. The model's own come last, because they may be left out. */
static const struct {
  sf_kind kind;
  int place;
  const char *what;
} groups[] = {{SF_LATTICES, SF_PROPS_LATTICE, "lattice"},
              {SF_MODULI, SF_PROPS_MODULI, "class of moduli"},
              {SF_FLOW_LAWS, SF_PROPS_FLOW, "flow law"},
              {SF_HARDENING_LAWS, SF_PROPS_HARDENING, "hardening law"},
              {SF_BACK_STRESSES, SF_PROPS_BACK_STRESS, "back stress"},
              {SF_MODELS, SF_PROPS_MODEL, "model"}};
enum { GROUP_COUNT = sizeof groups / sizeof *groups };

typedef struct {
  char text[640];
} phrase;

__attribute__((format(printf, 2, 3))) static void add(phrase *to, const char *format, ...) {
  const size_t used = strlen(to->text);
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(to->text + used, sizeof to->text - used, format, arguments);
  va_end(arguments);
}

static bool is_offered(sf_kind kind, const sf_descriptor *descriptor) {
  return kind != SF_MODELS || ((const sf_material_model *)descriptor)->is_crystal;
}

static sf_status choose(const double props[], int group, sf_material *material, sf_error *error) {
  const sf_kind kind = groups[group].kind;
  const double number = props[groups[group].place];
  if (kind == SF_BACK_STRESSES && number == 0) return SF_OK;
  phrase offer = {""};
  if (kind == SF_BACK_STRESSES) add(&offer, "0 for none");
  const sf_descriptor *const *all = sf_catalog(SF_ISA_SCALAR, kind);
  for (int k = 0; all[k]; k++) {
    if (!is_offered(kind, all[k])) continue;
    if (number == k + 1) {
      material->choices[kind] = sf_choose(all[k]);
      return SF_OK;
    }
    add(&offer, "%s%d for %s", *offer.text ? ", " : "", k + 1, all[k]->name);
  }
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "PROPS(%d), the %s, is %.15g; give %s", groups[group].place + 1,
           groups[group].what, number, offer.text);
}

/* Each decimal digit of `code` names one of the lattice's families, and 0 stands for its default ones. */
static bool add_families(const sf_choice *lattice, double code, sf_slip *slip) {
  if (!(code >= 0 && code < 1e8 && code == floor(code))) return false;
  if (code == 0) {
    sf_default_slip(lattice, slip);
    return true;
  }
  const sf_slip_family *families = ((const sf_lattice *)lattice->descriptor)->families;
  int known = 0;
  while (families[known].name) known++;
  char digits[16];
  (void)snprintf(digits, sizeof digits, "%d", (int)code);
  for (const char *digit = digits; *digit; digit++) {
    if (*digit < '1' || *digit > '0' + known || strchr(digit + 1, *digit)) return false;
    sf_add_slip_family(lattice, &families[*digit - '1'], slip);
  }
  return true;
}

static sf_status read_slip(const double props[], sf_material *material, sf_error *error) {
  if (add_families(&material->choices[SF_LATTICES], props[SF_PROPS_FAMILIES], &material->slip)) return SF_OK;
  const sf_slip_family *families = sf_material_lattice(material)->families;
  phrase offer = {""};
  for (int k = 0; families[k].name; k++) add(&offer, "%s%d for %s", k ? ", " : "", k + 1, families[k].name);
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
           "PROPS(%d), the slip families, is %.15g; give 0 for the default ones, or one digit for each: %s",
           SF_PROPS_FAMILIES + 1, props[SF_PROPS_FAMILIES], offer.text);
}

static int width_of(const sf_parameter *parameter, const sf_material *material) {
  return parameter->kind == SF_PER_FAMILY ? material->slip.family_count : 1;
}

static sf_status check_count(int count, const sf_material *material, sf_error *error) {
  phrase keys = {""};
  int needed = SF_PROPS_PARAMETERS;
  for (int group = 0; groups[group].kind != SF_MODELS; group++) {
    const sf_descriptor *descriptor = material->choices[groups[group].kind].descriptor;
    for (int p = 0; descriptor && p < descriptor->parameter_count; p++) {
      const int width = width_of(&descriptor->parameters[p], material);
      add(&keys, ", %s", descriptor->parameters[p].key);
      if (width > 1) add(&keys, " (%d values)", width);
      needed += width;
    }
  }
  if (count == needed || count == needed + material->choices[SF_MODELS].descriptor->parameter_count)
    return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "CONSTANTS is %d, but these choices take %d: the first %d%s",
           count, needed, SF_PROPS_PARAMETERS, keys.text);
}

static bool is_allowed(const sf_parameter *parameter, double value) {
  if (parameter->kind == SF_WORD) {
    for (int k = 0; parameter->words[k]; k++)
      if (value == k + 1) return true;
    return false;
  }
  return isfinite(value) && (parameter->above_low ? value > parameter->low : value >= parameter->low) &&
         (parameter->below_high ? value < parameter->high : value <= parameter->high);
}

static phrase allowed_values(const sf_parameter *parameter) {
  phrase values = {""};
  if (parameter->kind == SF_WORD) {
    for (int k = 0; parameter->words[k]; k++)
      add(&values, "%s%d for %s", k ? ", " : "", k + 1, parameter->words[k]);
    return values;
  }
  add(&values, "a finite number");
  if (isfinite(parameter->low)) add(&values, ", %s %g", parameter->above_low ? ">" : ">=", parameter->low);
  if (isfinite(parameter->high)) add(&values, ", %s %g", parameter->below_high ? "<" : "<=", parameter->high);
  return values;
}

/* Reads from props[*next] on, and stops at `count`. */
static sf_status read_parameters(const double props[], int count, int *next, sf_kind kind,
                                 sf_material *material, sf_error *error) {
  sf_choice *choice = &material->choices[kind];
  for (int p = 0; choice->descriptor && p < choice->descriptor->parameter_count; p++) {
    const sf_parameter *parameter = &choice->descriptor->parameters[p];
    for (int family = 0; family < width_of(parameter, material) && *next < count; family++) {
      const double value = props[(*next)++];
      if (!is_allowed(parameter, value))
        SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "PROPS(%d), '%s' of '%s', is %.15g; give %s", *next,
                 parameter->key, choice->descriptor->name, value, allowed_values(parameter).text);
      for (int rest = family; rest < SF_MAX_FAMILIES; rest++)
        choice->values[p][rest] = parameter->kind == SF_WORD ? value - 1 : value;
    }
  }
  return SF_OK;
}

sf_status sf_material_from_props(const double props[], int count, sf_material *material, sf_error *error) {
  SF_USE_C_LOCALE;
  *material = (sf_material){0};
  if (count < SF_PROPS_PARAMETERS)
    SF_RAISE(
        error, SF_BAD_INPUT, SF_NOWHERE,
        "CONSTANTS is %d; give the model, three Bunge angles, the lattice, slip families, class of moduli, "
        "flow law, hardening law and back stress, and then their parameters",
        count);
  for (int group = 0; group < GROUP_COUNT; group++) SF_TRY(choose(props, group, material, error));
  material->choices[SF_ENERGIES] =
      sf_choose(sf_catalog_find(SF_ISA_SCALAR, SF_ENERGIES, sf_material_model_of(material)->default_energy));

  /* The slip systems need the lattice's parameters, and all the others need the number of families. */
  int next = SF_PROPS_PARAMETERS;
  if (count < next + material->choices[SF_LATTICES].descriptor->parameter_count)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "CONSTANTS is %d; the parameters of the choices are missing",
             count);
  SF_TRY(read_parameters(props, count, &next, SF_LATTICES, material, error));
  SF_TRY(read_slip(props, material, error));
  SF_TRY(check_count(count, material, error));
  for (int group = 1; group < GROUP_COUNT; group++)
    SF_TRY(read_parameters(props, count, &next, groups[group].kind, material, error));
  sf_kind culprit = SF_MODELS;
  return sf_material_prepare(material, &culprit, error);
}
