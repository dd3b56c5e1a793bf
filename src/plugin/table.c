#include "plugin/table.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* One entry under examination. */
typedef struct {
  const char *path;
  sf_kind kind;
  const slipfem_plugin_about *about;
  sf_error *error;
} entry;

#define REFUSE(self, format, ...)                                                                            \
  SF_RAISE((self)->error, SF_BAD_INPUT, ((sf_place){(self)->path, 0}), "the %s '%s' " format,                \
           sf_plugin_noun((self)->kind), (self)->about->name, __VA_ARGS__)

const char *sf_plugin_noun(sf_kind kind) {
  static const char *const nouns[SF_KIND_COUNT] = {
      [SF_MODELS] = "material", [SF_FLOW_LAWS] = "flow law", [SF_HARDENING_LAWS] = "hardening law"};
  return nouns[kind];
}

int sf_plugin_entry_count(const slipfem_plugin_table *table, sf_kind kind) {
  if (kind == SF_MODELS) return table->material_count;
  if (kind == SF_FLOW_LAWS) return table->flow_law_count;
  return kind == SF_HARDENING_LAWS ? table->hardening_law_count : 0;
}

static const void *list_of(const slipfem_plugin_table *table, sf_kind kind) {
  if (kind == SF_MODELS) return table->materials;
  return kind == SF_FLOW_LAWS ? (const void *)table->flow_laws : table->hardening_laws;
}

const slipfem_plugin_about *sf_plugin_entry(const slipfem_plugin_table *table, sf_kind kind, int index) {
  if (kind == SF_MODELS) return &table->materials[index].about;
  return kind == SF_FLOW_LAWS ? &table->flow_laws[index].about : &table->hardening_laws[index].about;
}

sf_parameter sf_plugin_parameter(const slipfem_plugin_parameter *given, sf_kind kind) {
  const bool any = given->low == 0 && given->high == 0 && !given->above_low && !given->below_high;
  return (sf_parameter){.key = given->key,
                        .help = given->help,
                        .kind = kind == SF_MODELS ? SF_NUMBER : SF_PER_FAMILY,
                        .low = any ? -INFINITY : given->low,
                        .high = any ? INFINITY : given->high,
                        .above_low = given->above_low,
                        .below_high = given->below_high,
                        .optional = given->optional,
                        .fallback = given->fallback};
}

bool sf_is_plugin_name(const char *text, const char *punctuation) {
  if (!text || !isalpha((unsigned char)*text) || strlen(text) > SF_LONGEST_PLUGIN_NAME) return false;
  while (*text && (isalnum((unsigned char)*text) || strchr(punctuation, *text))) text++;
  return !*text;
}

static bool is_interaction_key(const char *key) {
  return strcmp(key, "coplanar") == 0 || strcmp(key, "latent") == 0;
}

/* The keys that a case reads for itself in a material or a law. */
static bool is_reserved(sf_kind kind, const char *key) {
  static const char *const words[] = {"model",   "preset",      "elasticity",  "lattice", "slip",
                                      "flow",    "hardening",   "back_stress", "law",     "plugin",
                                      "plugins", "interaction", "coplanar",    "latent",  NULL};
  if (kind == SF_HARDENING_LAWS && is_interaction_key(key)) return false;
  for (const char *const *word = words; *word; word++)
    if (strcasecmp(*word, key) == 0) return true;
  return false;
}

static sf_status check_key(const entry *self, int p) {
  const slipfem_plugin_parameter *parameters = self->about->parameters;
  const char *key = parameters[p].key;
  if (!sf_is_plugin_name(key, "_"))
    REFUSE(self,
           "has no valid key for parameter %d; give a letter, then letters, digits or underscores, up to %d",
           p + 1, SF_LONGEST_PLUGIN_NAME);
  if (is_reserved(self->kind, key))
    REFUSE(self, "has the key '%s', which a case uses itself; rename it", key);
  for (int other = 0; other < p; other++)
    if (strcasecmp(parameters[other].key, key) == 0)
      REFUSE(self, "has the key '%s' twice, whatever the letter case; rename one", key);
  if (!parameters[p].help) REFUSE(self, "has no help for '%s'; give a line of text", key);
  return SF_OK;
}

static sf_status check_range(const entry *self, const sf_parameter *p) {
  if (!(p->low < p->high))
    REFUSE(self, "gives '%s' the range from %g to %g; 'low' must be below 'high', which may be INFINITY",
           p->key, p->low, p->high);
  const bool within = (p->above_low ? p->fallback > p->low : p->fallback >= p->low) &&
                      (p->below_high ? p->fallback < p->high : p->fallback <= p->high);
  if (p->optional && !(within && isfinite(p->fallback)))
    REFUSE(self, "gives '%s' the default %g; it must be finite and within the range", p->key, p->fallback);
  if (!p->optional && p->fallback != 0)
    REFUSE(self, "gives '%s' a default that would not be used; mark it 'optional'", p->key);
  return SF_OK;
}

static sf_status check_about(const entry *self) {
  const slipfem_plugin_about *about = self->about;
  if (!about->help) REFUSE(self, "has no '%s'; give a line of text", "help");
  if (about->parameter_count < 0 || about->parameter_count > SLIPFEM_PLUGIN_MAX_PARAMETERS)
    REFUSE(self, "has %d parameters; it may have from 0 to %d", about->parameter_count,
           SLIPFEM_PLUGIN_MAX_PARAMETERS);
  if (!about->parameters != !about->parameter_count)
    REFUSE(self, "has a list of parameters that does not match its count of %d; set both with SLIPFEM_LIST",
           about->parameter_count);
  for (int p = 0; p < about->parameter_count; p++) {
    SF_TRY(check_key(self, p));
    const sf_parameter parameter = sf_plugin_parameter(&about->parameters[p], self->kind);
    SF_TRY(check_range(self, &parameter));
  }
  return SF_OK;
}

static sf_status require(const entry *self, bool present, const char *function) {
  if (!present) REFUSE(self, "has no function '%s'; give it one", function);
  return SF_OK;
}

static sf_status check_material(const entry *self, const slipfem_plugin_material *material) {
  if (material->state_size < 0 || material->state_size > SLIPFEM_PLUGIN_MAX_STATE)
    REFUSE(self, "has a 'state_size' of %d; it must be from 0 to %d", material->state_size,
           SLIPFEM_PLUGIN_MAX_STATE);
  if ((unsigned)material->kinematics > SLIPFEM_PLUGIN_EITHER_STRAIN)
    REFUSE(self, "has the 'kinematics' %d; give one of slipfem_plugin_kinematics", (int)material->kinematics);
  return require(self, material->update, "update");
}

static bool starts_with_resistance(const slipfem_plugin_about *about) {
  const slipfem_plugin_parameter *first = about->parameters;
  return first && (first->low > 0 || (first->low == 0 && first->above_low));
}

static sf_status check_hardening_law(const entry *self, const slipfem_plugin_hardening_law *law) {
  SF_TRY(require(self, law->harden, "harden"));
  if (law->start || law->advance) {
    SF_TRY(require(self, law->start, "start"));
    SF_TRY(require(self, law->advance, "advance"));
  } else if (!starts_with_resistance(&law->about)) {
    REFUSE(self, "has no '%s', so its first parameter must be the initial resistance, with a range above 0",
           "start");
  }
  int interaction_keys = 0;
  for (int p = 0; p < law->about.parameter_count; p++)
    interaction_keys += is_interaction_key(law->about.parameters[p].key);
  if (interaction_keys == 1)
    REFUSE(self, "has only one of %s; list both or neither", "'coplanar' and 'latent'");
  return SF_OK;
}

static sf_status check_entry(const entry *self, const slipfem_plugin_table *table, int index) {
  if (!sf_is_plugin_name(self->about->name, "-_"))
    SF_RAISE(self->error, SF_BAD_INPUT, ((sf_place){self->path, 0}),
             "%s %d has no valid name; give a letter, then letters, digits, hyphens or underscores, up to %d",
             sf_plugin_noun(self->kind), index + 1, SF_LONGEST_PLUGIN_NAME);
  SF_TRY(check_about(self));
  if (self->kind == SF_MODELS) return check_material(self, &table->materials[index]);
  if (self->kind == SF_FLOW_LAWS) return require(self, table->flow_laws[index].rate, "rate");
  return check_hardening_law(self, &table->hardening_laws[index]);
}

static sf_status check_kind(const slipfem_plugin_table *table, sf_kind kind, const char *path,
                            sf_error *error) {
  const int count = sf_plugin_entry_count(table, kind);
  if (count < 0 || !list_of(table, kind) != !count)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 0}),
             "the list of %ss does not match its count of %d; set both with SLIPFEM_LIST",
             sf_plugin_noun(kind), count);
  for (int index = 0; index < count; index++)
    SF_TRY(check_entry(&(entry){path, kind, sf_plugin_entry(table, kind, index), error}, table, index));
  return SF_OK;
}

sf_status sf_check_plugin_table(const slipfem_plugin_table *table, const char *path, sf_error *error) {
  const sf_place place = {path, 0};
  if (table->version != SLIPFEM_PLUGIN_VERSION)
    SF_RAISE(error, SF_BAD_INPUT, place,
             "the plug-in has interface version %d, and this slipfem has %d; set '.version = "
             "SLIPFEM_PLUGIN_VERSION', and compile it against this slipfem's plugin.h",
             table->version, SLIPFEM_PLUGIN_VERSION);
  for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++)
    if (sf_plugin_noun(kind)) SF_TRY(check_kind(table, kind, path, error));
  if (!table->materials && !table->flow_laws && !table->hardening_laws)
    SF_RAISE(error, SF_BAD_INPUT, place, "the plug-in is empty; list a material or a law in its table");
  return SF_OK;
}
