#include "input/json_schema/material.h"

#include <string.h>

#include "input/case/material_keys.h"
#include "input/case/preset.h"
#include "input/case/sections.h"
#include "input/json_schema/conditions.h"
#include "slipfem/plugin_loader.h"

static const sf_descriptor *const *catalog(const sf_schema_writer *w, sf_kind kind) {
  return sf_plugins_catalog(w->reader->plugins, w->reader->isa, kind);
}

/* ---- What every material has ---- */

static void write_selector(const sf_schema_writer *w, sf_kind kind) {
  sf_json *json = w->json;
  const int depth = sf_json_object(json, sf_material_layout[kind].selector);
  sf_json_string(json, "description", sf_material_layout[kind].help);
  const int list = sf_json_array(json, "enum");
  for (const sf_descriptor *const *d = catalog(w, kind); *d; d++) sf_json_string(json, NULL, (*d)->name);
  sf_json_close(json, list);
  sf_json_array(json, "enumDescriptions"); /* editors show these beside the choices */
  for (const sf_descriptor *const *d = catalog(w, kind); *d; d++) sf_json_string(json, NULL, (*d)->help);
  sf_json_close(json, depth);
}

static void write_section(const sf_schema_writer *w, sf_kind kind) {
  const int depth = sf_json_object(w->json, sf_material_layout[kind].section);
  sf_json_string(w->json, "description", sf_material_layout[kind].help);
  sf_json_literal(w->json, "type", "\"object\"");
  sf_json_object(w->json, "properties");
  write_selector(w, kind == SF_MODULI ? SF_ENERGIES : kind);
  sf_json_close(w->json, depth);
}

/* The parameters of models and of lattices share one mapping, and a plug-in's may have any name. */
static bool is_first_with(const sf_schema_writer *w, sf_kind kind, const sf_descriptor *descriptor,
                          const char *key) {
  for (const sf_descriptor *const *d = catalog(w, kind); *d != descriptor; d++)
    if (sf_has_parameter(*d, key)) return false;
  return kind == SF_MODELS || is_first_with(w, SF_MODELS, NULL, key);
}

/* Gives `verdict` to each key of a kind's parameters, except those of `spared`, which may be NULL. */
static void judge_parameters(const sf_schema_writer *w, sf_kind kind, const sf_descriptor *spared,
                             const char *verdict) {
  for (const sf_descriptor *const *d = catalog(w, kind); *d; d++)
    for (int p = 0; p < (*d)->parameter_count; p++) {
      const char *key = (*d)->parameters[p].key;
      const bool is_yield = kind == SF_MODELS && spared && ((const sf_material_model *)spared)->takes_yield &&
                            strcmp(key, sf_yield_key.name) == 0;
      if (is_first_with(w, kind, *d, key) && !is_yield && !(spared && sf_has_parameter(spared, key)))
        sf_json_literal(w->json, key, verdict);
    }
}

/* As judge_parameters, for a key of the material that a plug-in's model may also have as a parameter. */
static void judge_key(const sf_schema_writer *w, const char *key, const char *verdict) {
  if (is_first_with(w, SF_MODELS, NULL, key)) sf_json_literal(w->json, key, verdict);
}

/* Its laws and its reorientation have rules of their own. */
static void write_twinning(const sf_schema_writer *w) {
  const int depth = sf_json_object(w->json, sf_key_of_kind(SF_TWINNING));
  sf_json_string(w->json, "description", sf_material_layout[SF_TWINNING].help);
  sf_json_literal(w->json, "additionalProperties", "false");
  sf_json_object(w->json, "properties");
  sf_schema_properties(w->json, (const sf_key[]){sf_twin_systems_key, {0}}, SF_KEYS_ALONE);
  write_section(w, SF_TWIN_FLOW_LAWS);
  write_section(w, SF_TWIN_HARDENING_LAWS);
  sf_json_literal(w->json, sf_key_of_kind(SF_REORIENTATION), "true");
  sf_json_close(w->json, depth);
}

static bool stands_in_material(sf_kind kind) {
  return sf_key_of_kind(kind) && !sf_material_layout[kind].parent;
}

static void write_common_keys(const sf_schema_writer *w) {
  const int depth = sf_json_object(w->json, "properties");
  sf_schema_properties(w->json, (const sf_key[]){sf_preset_key, {0}}, SF_KEYS_ALONE);
  for (sf_kind kind = 0; kind < SF_TWINNING; kind++) {
    if (sf_material_layout[kind].section) {
      if (kind != SF_ENERGIES) write_section(w, kind);
      continue;
    }
    write_selector(w, kind);
    judge_parameters(w, kind, NULL, "true");
  }
  sf_json_literal(w->json, sf_slip_key.name, "true");
  judge_key(w, sf_yield_key.name, "true");
  write_twinning(w);
  for (sf_kind kind = SF_NON_SCHMID; kind < SF_KIND_COUNT; kind++)
    if (stands_in_material(kind)) judge_key(w, sf_key_of_kind(kind), "true");
  sf_json_close(w->json, depth);
  sf_json_literal(w->json, "additionalProperties", "false");
}

/* ---- What a choice brings ---- */

static void write_energy(sf_json *json, const sf_material_model *model) {
  const int depth = sf_json_object(json, sf_key_of_kind(SF_ENERGIES));
  sf_json_object(json, "properties");
  sf_json_object(json, sf_material_layout[SF_ENERGIES].selector);
  sf_json_string(json, "default", model->default_energy);
  if (model->default_energy_only) sf_json_string(json, "const", model->default_energy);
  sf_json_close(json, depth);
}

/* Within `properties`. */
static void write_model_keys(const sf_schema_writer *w, const sf_material_model *model) {
  sf_json *json = w->json;
  if (model->default_energy)
    write_energy(json, model);
  else
    sf_json_literal(json, sf_key_of_kind(SF_MODULI), "false");
  if (!model->takes_yield) judge_key(w, sf_yield_key.name, "false");
  if (model->is_crystal) return;
  for (sf_kind kind = SF_LATTICES; kind < SF_TEMPERATURE; kind++)
    if (stands_in_material(kind)) judge_key(w, sf_key_of_kind(kind), "false");
  if (!model->dissipates) judge_key(w, sf_key_of_kind(SF_HEATING), "false");
  judge_parameters(w, SF_LATTICES, NULL, "false");
  sf_json_literal(json, sf_slip_key.name, "false");
}

/* Within `properties`: `slip`, with the lattice's own families for its names. */
static sf_status write_slip(const sf_schema_writer *w, const sf_lattice *lattice, sf_key_use use) {
  int count = 0;
  while (lattice->families[count].name) count++;
  const char **names = NULL;
  SF_NEW(w->reader->arena, names, count + 1, w->reader->error);
  for (int f = 0; f < count; f++) names[f] = lattice->families[f].name;
  const sf_form entry = {.type = SF_KEY_WORD, .words = names, .otherwise = sf_slip_form.item->otherwise};
  sf_form list = sf_slip_form;
  list.item = list.otherwise = &entry;
  sf_key keys[] = {sf_slip_key, {0}};
  keys[0].form = &list;
  sf_schema_properties(w->json, keys, use);
  return SF_OK;
}

/* Within `properties`: the lattice's own families for `twinning.systems`. */
static sf_status write_twin_names(const sf_schema_writer *w, const sf_lattice *lattice) {
  if (!lattice->twins) {
    sf_json_literal(w->json, sf_key_of_kind(SF_TWINNING), "{\"not\": {\"type\": \"object\"}}");
    return SF_OK;
  }
  const char **names = NULL;
  SF_NEW(w->reader->arena, names, SF_MAX_TWIN_FAMILIES + 1, w->reader->error);
  for (int f = 0; lattice->twins[f].family.name; f++) names[f] = lattice->twins[f].family.name;
  const sf_form name = {.type = SF_KEY_WORD, .words = names};
  const sf_form list = {.type = SF_KEY_LIST, .item = &name, .not_empty = true, .otherwise = &name};
  const int depth = sf_json_object(w->json, sf_key_of_kind(SF_TWINNING));
  sf_json_object(w->json, "properties");
  sf_schema_properties(w->json, (const sf_key[]){{.name = sf_twin_systems_key.name, .form = &list}, {0}},
                       SF_KEYS_ALONE);
  sf_json_close(w->json, depth);
  return SF_OK;
}

static void require_sections(sf_json *json, const sf_material_model *model) {
  const int depth = json->depth;
  sf_schema_enter_without_preset(json);
  sf_json_array(json, "required");
  for (sf_kind kind = SF_MODULI; kind < (model->is_crystal ? SF_TWINNING : SF_LATTICES); kind++)
    if (!sf_material_layout[kind].is_optional) sf_json_string(json, NULL, sf_key_of_kind(kind));
  sf_json_close(json, depth);
}

/* A model's and a lattice's keys stand in the material itself. */
static sf_status write_own_keys(const sf_schema_writer *w, sf_kind kind, const sf_descriptor *choice,
                                const sf_key *keys, sf_key_use use) {
  const sf_material_model *model = kind == SF_MODELS ? (const sf_material_model *)choice : NULL;
  const int depth = sf_json_object(w->json, "properties");
  sf_schema_properties(w->json, keys, use);
  judge_parameters(w, kind, choice, "false");
  if (model) write_model_keys(w, model);
  if (kind == SF_LATTICES) SF_TRY(write_slip(w, (const sf_lattice *)choice, use));
  if (kind == SF_LATTICES) SF_TRY(write_twin_names(w, (const sf_lattice *)choice));
  sf_json_close(w->json, depth);
  sf_schema_presence(w->json, keys, use);
  if (model && model->default_energy && use == SF_KEYS_ALONE) require_sections(w->json, model);
  return SF_OK;
}

static sf_status write_choice_rule(const sf_schema_writer *w, sf_kind kind, const sf_descriptor *choice,
                                   sf_key_use use) {
  const sf_key *keys = NULL;
  SF_TRY(sf_keys_of_choice(w->reader, kind, choice, &keys));
  const int depth = sf_json_object(w->json, NULL);
  sf_schema_condition(w, kind, choice, use);
  sf_json_object(w->json, "then");
  sf_schema_enter_section(w->json, kind);
  if (sf_material_layout[kind].section)
    sf_schema_mapping(w->json, keys, use);
  else
    SF_TRY(write_own_keys(w, kind, choice, keys, use));
  sf_json_close(w->json, depth);
  return SF_OK;
}

/* A section names its law, unless the preset does. */
static void write_law_rule(const sf_schema_writer *w, sf_kind kind) {
  const int depth = sf_json_object(w->json, NULL);
  if (sf_schema_is_supplied(w, kind, NULL)) {
    sf_schema_supplied(w, "if", kind, NULL);
    sf_json_object(w->json, "else");
  }
  sf_schema_enter_section(w->json, kind);
  sf_schema_require(w->json, sf_material_layout[kind].selector);
  sf_json_close(w->json, depth);
}

static sf_status write_kind_rules(const sf_schema_writer *w, sf_kind kind) {
  if (sf_material_layout[kind].section) write_law_rule(w, kind);
  for (const sf_descriptor *const *d = catalog(w, kind); *d; d++) {
    SF_TRY(write_choice_rule(w, kind, *d, SF_KEYS_ALONE));
    if (sf_schema_is_supplied(w, kind, *d)) SF_TRY(write_choice_rule(w, kind, *d, SF_KEYS_OVER_PRESET));
  }
  return SF_OK;
}

/* The value of an option's key. That of `twinning` has its other keys among the common ones. */
static void write_option(const sf_schema_writer *w, sf_kind kind, const sf_key *keys, sf_key_use use) {
  sf_json *json = w->json;
  const int depth = json->depth;
  sf_schema_enter_section(json, kind);
  if (!sf_material_layout[kind].section) {
    sf_json_object(json, "properties");
    sf_schema_properties(json, keys, use);
    sf_json_close(json, depth);
    return;
  }
  sf_json_string(json, "description", sf_material_layout[kind].help);
  sf_json_array(json, "anyOf");
  sf_json_literal(json, NULL,
                  use == SF_KEYS_ALONE ? "{\"const\": \"none\"}" : "{\"enum\": [\"none\", null]}");
  sf_json_object(json, NULL);
  sf_json_literal(json, "type", "\"object\"");
  if (kind != SF_TWINNING)
    sf_schema_mapping(json, keys, use);
  else if (use == SF_KEYS_ALONE)
    sf_json_literal(json, "required", "[\"systems\", \"flow\", \"hardening\"]");
  sf_json_close(json, depth);
}

static sf_status write_option_rule(const sf_schema_writer *w, sf_kind kind) {
  if (!sf_key_of_kind(kind) || !is_first_with(w, SF_MODELS, NULL, sf_key_of_kind(kind))) return SF_OK;
  const sf_key *keys = NULL;
  SF_TRY(sf_keys_of_choice(w->reader, kind, catalog(w, kind)[0], &keys));
  const int depth = sf_json_object(w->json, NULL);
  if (sf_schema_is_supplied(w, kind, NULL)) {
    sf_schema_supplied(w, "if", kind, NULL);
    const int inside = sf_json_object(w->json, "then");
    write_option(w, kind, keys, SF_KEYS_OVER_PRESET);
    sf_json_close(w->json, inside);
    sf_json_object(w->json, "else");
  }
  write_option(w, kind, keys, SF_KEYS_ALONE);
  sf_json_close(w->json, depth);
  return SF_OK;
}

/* No word chooses the class of moduli: their keys do. */
static sf_status write_moduli(const sf_schema_writer *w, sf_key_use use) {
  const int depth = w->json->depth;
  sf_schema_enter_section(w->json, SF_MODULI);
  sf_json_array(w->json, "anyOf");
  for (const sf_descriptor *const *d = catalog(w, SF_MODULI); *d; d++) {
    const sf_key *keys = NULL;
    SF_TRY(sf_keys_of_choice(w->reader, SF_MODULI, *d, &keys));
    const int entry = sf_json_object(w->json, NULL);
    sf_schema_mapping(w->json, keys, use);
    sf_json_close(w->json, entry);
  }
  sf_json_close(w->json, depth);
  return SF_OK;
}

/* Without a preset, a material names its model and gives a whole class of moduli. */
static sf_status write_preset_rule(const sf_schema_writer *w) {
  sf_json *json = w->json;
  const int depth = sf_json_object(json, NULL), inside = json->depth;
  sf_schema_enter_without_preset(json);
  SF_TRY(write_moduli(w, SF_KEYS_ALONE));
  sf_schema_require(json, sf_key_of_kind(SF_MODELS));
  sf_json_close(json, inside);
  sf_json_object(json, "then");
  SF_TRY(write_moduli(w, SF_KEYS_OVER_PRESET));
  sf_json_close(json, depth);
  return SF_OK;
}

sf_status sf_schema_material(sf_json *json, const sf_reader *reader) {
  sf_schema_writer w = {json, reader, NULL};
  SF_TRY(sf_schema_load_presets(&w));
  sf_json_string(json, "type", "object");
  write_common_keys(&w);
  const int depth = sf_json_array(json, "allOf");
  SF_TRY(write_preset_rule(&w));
  for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++)
    if (kind != SF_ENERGIES && kind != SF_MODULI)
      SF_TRY(sf_is_option(kind) ? write_option_rule(&w, kind) : write_kind_rules(&w, kind));
  sf_json_close(json, depth);
  return SF_OK;
}
