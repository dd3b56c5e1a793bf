#include "input/json_schema/conditions.h"

#include <string.h>

#include "input/case/material_keys.h"
#include "input/case/preset.h"

sf_status sf_schema_load_presets(sf_schema_writer *w) {
  const sf_reader *reader = w->reader;
  int count = 0;
  while (sf_presets[count].name) count++;
  SF_NEW(reader->arena, w->presets, count + 1, reader->error);
  for (int p = 0; p < count; p++)
    SF_TRY(sf_yaml_parse(reader->arena, sf_presets[p].text, SF_NOWHERE, &w->presets[p], reader->error));
  return SF_OK;
}

/* `choice` is NULL for any. */
static bool supplies(const sf_node *preset, sf_kind kind, const sf_descriptor *choice) {
  if (sf_is_option(kind)) return sf_node_of_kind(preset, kind) != NULL;
  const sf_node *name = sf_node_find(sf_section_of(preset, kind), sf_material_layout[kind].selector);
  return name && (!choice || strcmp(name->text, choice->name) == 0);
}

bool sf_schema_is_supplied(const sf_schema_writer *w, sf_kind kind, const sf_descriptor *choice) {
  for (int p = 0; w->presets[p]; p++)
    if (supplies(w->presets[p], kind, choice)) return true;
  return false;
}

void sf_schema_supplied(const sf_schema_writer *w, const char *key, sf_kind kind,
                        const sf_descriptor *choice) {
  if (!sf_schema_is_supplied(w, kind, choice)) {
    sf_json_literal(w->json, key, "false");
    return;
  }
  const int depth = sf_json_object(w->json, key);
  sf_schema_require(w->json, sf_preset_key.name);
  sf_json_object(w->json, "properties");
  sf_json_object(w->json, sf_preset_key.name);
  sf_json_array(w->json, "enum");
  for (int p = 0; w->presets[p]; p++)
    if (supplies(w->presets[p], kind, choice)) sf_json_string(w->json, NULL, sf_presets[p].name);
  sf_json_close(w->json, depth);
}

static void enter(sf_json *json, const char *key, bool is_required) {
  if (!key) return;
  if (is_required) sf_schema_require(json, key);
  sf_json_object(json, "properties");
  sf_json_object(json, key);
}

void sf_schema_enter_section(sf_json *json, sf_kind kind) {
  enter(json, sf_material_layout[kind].parent, false);
  enter(json, sf_material_layout[kind].section, false);
}

void sf_schema_condition(const sf_schema_writer *w, sf_kind kind, const sf_descriptor *choice,
                         sf_key_use use) {
  sf_json *json = w->json;
  const sf_kind_layout *layout = &sf_material_layout[kind];
  const int depth = sf_json_object(json, "if");
  if (use == SF_KEYS_OVER_PRESET) {
    const int list = sf_json_array(json, "allOf");
    sf_schema_supplied(w, NULL, kind, choice);
    sf_json_close(json, list);
  } else if (sf_schema_is_supplied(w, kind, choice)) {
    sf_schema_supplied(w, "not", kind, choice);
  }
  enter(json, layout->parent, use == SF_KEYS_ALONE);
  enter(json, layout->section, use == SF_KEYS_ALONE);
  enter(json, layout->selector, use == SF_KEYS_ALONE);
  sf_json_string(json, "const", choice->name);
  sf_json_close(json, depth);
}

void sf_schema_enter_without_preset(sf_json *json) {
  const int depth = sf_json_object(json, "if");
  sf_schema_require(json, sf_preset_key.name);
  sf_json_close(json, depth);
  sf_json_object(json, "else");
}
