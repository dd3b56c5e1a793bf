#include "input/case/material_keys.h"

#include <string.h>

#include "input/case/parameters.h"
#include "input/case/preset.h"
#include "input/case/sections.h"
#include "plugin/table.h"
#include "slipfem/plugin_loader.h"
#include "text/suggestion.h"

enum { MAX_KEYS = 64 };

/* A key table under construction. */
typedef struct {
  int count;
  sf_key keys[MAX_KEYS + 1];
} table;

static const sf_kind_layout *const layout = sf_material_layout;

const sf_key sf_preset_key = {"preset", &sf_preset_form, SF_OPTIONAL, NULL,
                              "a ready-made material to start from"};
const sf_key sf_slip_key = {"slip", &sf_slip_form, SF_OPTIONAL, NULL, "the slip families"};
const sf_key sf_twin_systems_key = {"systems", &sf_twin_systems_form, SF_REQUIRED, NULL,
                                    "the families of twins"};

/* Before the keys beside the name, which are unknown too if it belongs to a plug-in that is not loaded. */
static sf_status refuse_unknown_name(const sf_reader *reader, const sf_node *material, sf_kind kind) {
  const sf_node *name = sf_node_find(sf_section_of(material, kind), layout[kind].selector);
  if (!name || name->kind != SF_NODE_SCALAR) return SF_OK;
  sf_suggestion suggestion = {.given = name->text};
  for (const sf_descriptor *const *d = sf_plugins_catalog(reader->plugins, reader->isa, kind); *d; d++)
    sf_suggest(&suggestion, (*d)->name);
  SF_REFUSE(reader, name,
            "unknown %s '%.200s'; %s. One from a plug-in needs --plugin FILE, since a case never loads code",
            name->key, name->text, sf_suggestion_text(&suggestion).text);
}

/* The first key of a name stands. */
static sf_status add_key(const sf_reader *reader, table *t, sf_key key, sf_form form) {
  for (int i = 0; i < t->count; i++)
    if (strcmp(t->keys[i].name, key.name) == 0) return SF_OK;
  if (t->count == MAX_KEYS) SF_RAISE(reader->error, SF_SYSTEM, SF_NOWHERE, "the catalog has too many keys");
  sf_form *kept = NULL;
  SF_NEW(reader->arena, kept, 1, reader->error);
  *kept = form;
  key.form = kept;
  t->keys[t->count++] = key;
  return SF_OK;
}

static sf_status add_parameter(const sf_reader *reader, table *t, const sf_parameter *p, bool is_chosen) {
  sf_key key = {.name = p->key, .help = p->help};
  if (p->kind == SF_WORD) {
    key.fallback = is_chosen ? p->words[0] : NULL;
    return add_key(reader, t, key, (sf_form){.type = SF_KEY_WORD, .words = p->words});
  }
  if (is_chosen && !p->optional) key.presence = SF_REQUIRED;
  if (is_chosen && p->optional && isfinite(p->fallback) &&
      !(key.fallback = sf_arena_copy_text(reader->arena, sf_number_text(p->fallback).text)))
    SF_OUT_OF_MEMORY(reader->error);
  SF_TRY(sf_parameter_form(reader, p, is_chosen, &key.form));
  return add_key(reader, t, key, *key.form);
}

static sf_status add_selector(const sf_reader *reader, table *t, sf_kind kind, const char *fallback) {
  const sf_descriptor *const *all = sf_plugins_catalog(reader->plugins, reader->isa, kind);
  int count = 0;
  while (all[count]) count++;
  const char **words = NULL;
  SF_NEW(reader->arena, words, count + 1, reader->error);
  for (int i = 0; i < count; i++) words[i] = all[i]->name;
  const sf_key key = {layout[kind].selector, NULL, fallback ? SF_OPTIONAL : SF_REQUIRED, fallback,
                      layout[kind].help};
  return add_key(reader, t, key, (sf_form){.type = SF_KEY_WORD, .words = words});
}

/* Without a valid choice the keys of every descriptor pass, so that the message is about the choice itself.
 * Plug-ins may have any number of them, so those get only half of the table. */
static sf_status add_kind(const sf_reader *reader, table *t, const sf_node *material, sf_kind kind,
                          const char *fallback) {
  if (layout[kind].selector) SF_TRY(add_selector(reader, t, kind, fallback));
  const sf_descriptor *choice = sf_chosen(reader, material, kind);
  if (!choice && sf_plugin_noun(kind)) SF_TRY(refuse_unknown_name(reader, material, kind));
  if (!choice && fallback) choice = sf_catalog_find(reader->isa, kind, fallback);
  for (const sf_descriptor *const *d = sf_plugins_catalog(reader->plugins, reader->isa, kind); *d; d++)
    for (int p = 0; (choice ? *d == choice : t->count < MAX_KEYS / 2) && p < (*d)->parameter_count; p++)
      SF_TRY(add_parameter(reader, t, &(*d)->parameters[p], choice != NULL));
  return SF_OK;
}

const char *sf_interaction_help(sf_kind kind) {
  return kind == SF_HARDENING_LAWS ? "instead of coplanar and latent: by FCC junction type, or a matrix"
                                   : "instead of latent and slip_by_twins: a row for each family of slip and "
                                     "of twins, and a column for each of twins";
}

/* `interaction` stands in for `latent` and one more key, which then get no defaults. */
static sf_status add_interaction(const sf_reader *reader, table *t, sf_kind kind, const sf_node *hardening) {
  if (kind != SF_HARDENING_LAWS && kind != SF_TWIN_HARDENING_LAWS) return SF_OK;
  const bool of_slip = kind == SF_HARDENING_LAWS;
  bool interacts = false;
  for (sf_key *key = t->keys; key < t->keys + t->count; key++) {
    const bool is_latent = strcmp(key->name, "latent") == 0;
    if (!is_latent && strcmp(key->name, of_slip ? "coplanar" : "slip_by_twins") != 0) continue;
    interacts |= is_latent || of_slip;
    if (sf_node_find(hardening, "interaction")) key->fallback = NULL;
  }
  const sf_key key = {.name = "interaction", .help = sf_interaction_help(kind)};
  return interacts ? add_key(reader, t, key, of_slip ? sf_interaction_form : sf_twin_interaction_form)
                   : SF_OK;
}

static sf_status add_section(const sf_reader *reader, table *t, const sf_node *material, sf_kind kind,
                             const char *energy);

static sf_status add_twin_keys(const sf_reader *reader, table *t, const sf_node *material) {
  SF_TRY(add_key(reader, t, sf_twin_systems_key, sf_twin_systems_form));
  for (sf_kind kind = SF_TWIN_FLOW_LAWS; kind <= SF_REORIENTATION; kind++)
    SF_TRY(add_section(reader, t, material, kind, NULL));
  return SF_OK;
}

static sf_status add_section(const sf_reader *reader, table *t, const sf_node *material, sf_kind kind,
                             const char *energy) {
  static const char *const none_words[] = {"none", NULL};
  static const sf_form none = {.type = SF_KEY_WORD, .words = none_words};
  sf_form form = {.type = SF_KEY_MAPPING, .otherwise = sf_is_option(kind) ? &none : NULL};
  /* The keys of an optional section that is absent are never asked for. */
  if (!layout[kind].is_optional || sf_section_of(material, kind)) {
    table *section = NULL;
    SF_NEW(reader->arena, section, 1, reader->error);
    form.keys = section->keys;
    if (kind == SF_MODULI) SF_TRY(add_kind(reader, section, material, SF_ENERGIES, energy));
    if (kind == SF_TWINNING) SF_TRY(add_twin_keys(reader, section, material));
    SF_TRY(add_kind(reader, section, material, kind, NULL));
    SF_TRY(add_interaction(reader, section, kind, sf_section_of(material, kind)));
  }
  const sf_key key = {layout[kind].section, NULL, layout[kind].is_optional ? SF_OPTIONAL : SF_REQUIRED, NULL,
                      layout[kind].help};
  return add_key(reader, t, key, form);
}

/* The options of those kinds that stand in the material itself. */
static sf_status add_options(const sf_reader *reader, table *t, const sf_node *material, sf_kind first,
                             sf_kind end) {
  for (sf_kind kind = first; kind < end; kind++) {
    if (layout[kind].parent || !sf_key_of_kind(kind)) continue;
    SF_TRY(layout[kind].section ? add_section(reader, t, material, kind, NULL)
                                : add_kind(reader, t, material, kind, NULL));
  }
  return SF_OK;
}

static sf_status refuse_crystal_keys(const sf_reader *reader, const sf_node *material,
                                     const sf_descriptor *model) {
  for (sf_kind kind = SF_LATTICES; kind < SF_TEMPERATURE; kind++) {
    const sf_node *key = sf_node_of_kind(material, kind);
    if (key && !sf_has_parameter(model, key->key))
      SF_REFUSE(reader, key,
                "the model '%s' is no crystal and takes no '%s'; remove it, or choose a crystal model",
                model->name, key->key);
  }
  return SF_OK;
}

static sf_status material_keys(const sf_reader *reader, const sf_node *material, const sf_key **keys) {
  const sf_material_model *model = (const sf_material_model *)sf_chosen(reader, material, SF_MODELS);
  const char *energy = model ? model->default_energy : sf_catalog(reader->isa, SF_ENERGIES)[0]->name;
  table *t = NULL;
  SF_NEW(reader->arena, t, 1, reader->error);
  *keys = t->keys;
  /* A preset has been expanded, unless its key is misspelt. */
  SF_TRY(add_key(reader, t, sf_preset_key, sf_preset_form));
  SF_TRY(add_kind(reader, t, material, SF_MODELS, NULL));
  if (energy) SF_TRY(add_section(reader, t, material, SF_MODULI, energy));
  if (!model || model->takes_yield) {
    sf_key key = sf_yield_key;
    if (!model) key.presence = SF_OPTIONAL;
    SF_TRY(add_key(reader, t, key, *key.form));
  }
  if (model && !model->is_crystal) {
    SF_TRY(refuse_crystal_keys(reader, material, &model->descriptor));
    return add_options(reader, t, material, SF_TEMPERATURE, SF_KIND_COUNT);
  }
  SF_TRY(add_kind(reader, t, material, SF_LATTICES, NULL));
  SF_TRY(add_key(reader, t, sf_slip_key, sf_slip_form));
  SF_TRY(add_section(reader, t, material, SF_FLOW_LAWS, NULL));
  SF_TRY(add_section(reader, t, material, SF_BACK_STRESSES, NULL));
  SF_TRY(add_section(reader, t, material, SF_HARDENING_LAWS, NULL));
  return add_options(reader, t, material, SF_TWINNING, SF_KIND_COUNT);
}

sf_status sf_keys_of_choice(const sf_reader *reader, sf_kind kind, const sf_descriptor *choice,
                            const sf_key **keys) {
  table *t = NULL;
  SF_NEW(reader->arena, t, 1, reader->error);
  *keys = t->keys;
  if (kind == SF_MODULI) {
    SF_TRY(add_kind(reader, t, NULL, SF_ENERGIES, NULL));
    t->keys[0].presence = SF_OPTIONAL; /* the model has the default */
  } else if (layout[kind].section && layout[kind].selector) {
    SF_TRY(add_selector(reader, t, kind, NULL));
  }
  for (int p = 0; p < choice->parameter_count; p++)
    SF_TRY(add_parameter(reader, t, &choice->parameters[p], true));
  if (kind == SF_MODELS && ((const sf_material_model *)choice)->takes_yield)
    SF_TRY(add_key(reader, t, sf_yield_key, *sf_yield_key.form));
  return add_interaction(reader, t, kind, NULL);
}

static const sf_form material_form = {.type = SF_KEY_MAPPING, .keys_for = material_keys};
const sf_form sf_materials_form = {.type = SF_KEY_NAMED, .item = &material_form, .not_empty = true};
