#include "plugin/variables.h"

#include <strings.h>

#include "base/arrays.h"
#include "materials/plugin/adapters.h"

#define REFUSE(path, error, ...) SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 0}), __VA_ARGS__)

/* The numbers that an entry keeps: for each point of a material, and for each system of a law. */
static int state_size(sf_kind kind, const slipfem_plugin_about *entry) {
  if (kind == SF_MODELS) return ((const slipfem_plugin_material *)entry)->state_size;
  return kind == SF_HARDENING_LAWS && ((const slipfem_plugin_hardening_law *)entry)->start;
}

static bool belongs_to(const slipfem_plugin_variable *variable, sf_kind kind,
                       const slipfem_plugin_about *entry) {
  return variable->owner && strcmp(variable->owner, entry->name) == 0 && state_size(kind, entry) > 0;
}

static bool is_among(const char *const *names, const char *name) {
  while (*names && strcasecmp(*names, name) != 0) names++;
  return *names != NULL;
}

/* The arrays of every frame; and the further columns of grains.csv and outputs of every point. */
static bool is_standard_output(const char *name) {
  static const char *const further[] = {"system_slip", "time",  "volume",   "current_volume",
                                        "s11",         "s22",   "s33",      "s12",
                                        "s13",         "s23",   "mises",    "e11",
                                        "e22",         "e33",   "e12",      "e13",
                                        "e23",         "phi1",  "Phi",      "phi2",
                                        "spread",      "bunge", "rotation", "Fe",
                                        NULL};
  return is_among(sf_array_names, name) || is_among(further, name);
}

/* A hardening law shares its crystal with a model and a back stress. */
static bool is_taken_in_crystal(const char *name) {
  const sf_kind kinds[] = {SF_MODELS, SF_BACK_STRESSES};
  for (int k = 0; k < 2; k++)
    for (const sf_descriptor *const *entry = sf_catalog(SF_ISA_SCALAR, kinds[k]); *entry; entry++)
      for (const sf_variable *variable = sf_variables_of(kinds[k], *entry); variable->name; variable++)
        if (!variable->internal &&
            (kinds[k] != SF_MODELS || ((const sf_material_model *)*entry)->is_crystal) &&
            strcasecmp(variable->name, name) == 0)
          return true;
  return false;
}

/* As the columns of a variable's components do. */
static bool ends_with_number(const char *name) {
  const char *last = strrchr(name, '_');
  return last && last[1] && !last[1 + strspn(last + 1, "0123456789")];
}

static int owner_count(const slipfem_plugin_table *table, const slipfem_plugin_variable *variable,
                       sf_kind kind) {
  int count = 0;
  for (int k = 0; k < sf_plugin_entry_count(table, kind); k++)
    count += belongs_to(variable, kind, sf_plugin_entry(table, kind, k));
  return count;
}

static sf_status check_variable(const slipfem_plugin_table *table, const slipfem_plugin_variable list[],
                                int index, const char *path, sf_error *error) {
  const slipfem_plugin_variable *variable = &list[index];
  const char *name = variable->name;
  if (!sf_is_plugin_name(name, "_") || ends_with_number(name))
    REFUSE(path, error,
           "variable %d has no valid name; give a letter, then letters, digits or underscores, up to %d, "
           "and no ending like _1, which numbers the components",
           index + 1, SF_LONGEST_PLUGIN_NAME);
  const int laws = owner_count(table, variable, SF_HARDENING_LAWS);
  if (laws + owner_count(table, variable, SF_MODELS) != 1)
    REFUSE(
        path, error,
        "the variable '%s' needs one 'owner'; name a material with a state, or a hardening law with 'start'",
        name);
  if (is_standard_output(name) || (laws && is_taken_in_crystal(name)))
    REFUSE(path, error, "the name of the variable '%s' is taken by an output that is built in; rename it",
           name);
  if (!variable->help) REFUSE(path, error, "the variable '%s' has no 'help'; give a line of text", name);
  if (variable->count < 1 || variable->count > SLIPFEM_PLUGIN_MAX_STATE)
    REFUSE(path, error, "the variable '%s' has a 'count' of %d; it must be from 1 to %d", name,
           variable->count, SLIPFEM_PLUGIN_MAX_STATE);
  for (const slipfem_plugin_variable *other = list; other < variable; other++)
    if (strcmp(other->owner, variable->owner) == 0 && strcasecmp(other->name, name) == 0)
      REFUSE(path, error, "'%s' has the variable '%s' twice, whatever the letter case; rename one",
             variable->owner, name);
  return SF_OK;
}

static sf_status check_total(const slipfem_plugin_variable_table *names, sf_kind kind,
                             const slipfem_plugin_about *entry, const char *path, sf_error *error) {
  int count = 0, size = 0;
  for (int v = 0; v < names->variable_count; v++) {
    if (!belongs_to(&names->variables[v], kind, entry)) continue;
    if (++count > SLIPFEM_PLUGIN_MAX_VARIABLES)
      REFUSE(path, error, "the %s '%s' has more than %d variables; join some", sf_plugin_noun(kind),
             entry->name, SLIPFEM_PLUGIN_MAX_VARIABLES);
    size += names->variables[v].count;
  }
  if (count > 0 && size != state_size(kind, entry))
    REFUSE(path, error,
           "the variables of the %s '%s' have %d components in all; they must have the %d of its state",
           sf_plugin_noun(kind), entry->name, size, state_size(kind, entry));
  return SF_OK;
}

sf_status sf_check_plugin_variables(const slipfem_plugin_table *table,
                                    const slipfem_plugin_variable_table *names, const char *path,
                                    sf_error *error) {
  if (names->variable_count < 0 || !names->variables != !names->variable_count)
    REFUSE(path, error, "the list of variables does not match its count of %d; set both with SLIPFEM_LIST",
           names->variable_count);
  for (int v = 0; v < names->variable_count; v++)
    SF_TRY(check_variable(table, names->variables, v, path, error));
  for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++)
    for (int k = 0; k < sf_plugin_entry_count(table, kind); k++)
      SF_TRY(check_total(names, kind, sf_plugin_entry(table, kind, k), path, error));
  return SF_OK;
}

void sf_list_plugin_variables(const slipfem_plugin_variable_table *names, sf_kind kind,
                              const slipfem_plugin_about *entry, sf_variable list[SF_MAX_VARIABLES]) {
  const bool is_material = kind == SF_MODELS;
  sf_variable *own = list + (is_material ? SF_PLUGIN_OWN_VARIABLES : 0), *next = own;
  if (is_material) memcpy(list, sf_plugin_model_variables, sizeof sf_plugin_model_variables);
  for (int v = 0; v < names->variable_count; v++) {
    const slipfem_plugin_variable *given = &names->variables[v];
    if (belongs_to(given, kind, entry))
      *next++ = (sf_variable){given->name, given->help, .count = is_material ? given->count : SF_PER_SYSTEM};
  }
  if (next > own || state_size(kind, entry) == 0) return;
  *own = is_material ? (sf_variable){"state", "the plug-in's state", .count = state_size(kind, entry)}
                     : (sf_variable){"hardening_state", "the plug-in's variable", .count = SF_PER_SYSTEM};
}
