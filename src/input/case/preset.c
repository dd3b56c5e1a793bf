/* Merges a preset with the user's keys. The tree is not validated yet: whatever is wrong stays for that. */
#include "input/case/preset.h"

#include <string.h>
#include <strings.h>

#include "input/override.h"
#include "slipfem/material.h"

static const char *preset_name(int index) {
  return sf_presets[index].name;
}

const sf_form sf_preset_form = {.type = SF_KEY_WORD, .word = preset_name};

static void move_to(sf_node *node, sf_place place) {
  node->place = place;
  for (int i = 0; i < node->count; i++) move_to(node->children[i], place);
}

sf_status sf_preset_load(const sf_reader *reader, const sf_node *material, sf_place place, sf_node **preset) {
  *preset = NULL;
  sf_node *name = sf_node_find(material, "preset");
  if (!name) return SF_OK;
  SF_TRY(sf_validate(reader, name, &sf_preset_form, "preset"));
  SF_TRY(sf_yaml_parse(reader->arena, sf_presets[(int)name->number].text, place, preset, reader->error));
  move_to(*preset, place);
  return SF_OK;
}

static void remove_key(sf_node *mapping, const char *key) {
  for (int i = 0; i < mapping->count; i++)
    if (strcmp(mapping->children[i]->key, key) == 0) sf_node_remove(mapping, i--);
}

static bool same_word(const sf_node *a, const sf_node *b) {
  return a->kind == SF_NODE_SCALAR && b->kind == SF_NODE_SCALAR && strcasecmp(a->text, b->text) == 0;
}

static bool names_another(const sf_node *given, const sf_node *preset, const char *key) {
  const sf_node *own = sf_node_find(given, key), *supplied = sf_node_find(preset, key);
  return own && supplied && !same_word(own, supplied);
}

/* The cubic moduli are also hexagonal ones, so only another lattice makes them a class of their own. */
static bool is_another_class(const sf_node *given, const sf_node *preset, bool another_lattice) {
  if (!given || given->kind != SF_NODE_MAPPING) return false;
  for (int i = 0; i < given->count; i++) {
    const char *key = given->children[i]->key;
    if (strcmp(key, "energy") != 0 && !sf_node_find(preset, key)) return true;
  }
  return another_lattice && sf_node_find(given, "C11") && sf_node_find(given, "C12") &&
         sf_node_find(given, "C44");
}

static bool is_no_crystal(const sf_reader *reader, const sf_node *material) {
  const sf_node *name = sf_node_find(material, "model");
  if (!name || name->kind != SF_NODE_SCALAR) return false;
  const sf_material_model *model =
      (const sf_material_model *)sf_catalog_find(reader->isa, SF_MODELS, name->text);
  return model && !model->is_crystal;
}

/* Takes out of the preset whatever the user's choices replace. */
static void drop_replaced(const sf_reader *reader, const sf_node *material, sf_node *preset) {
  const bool no_crystal = is_no_crystal(reader, material);
  const bool another_lattice = names_another(material, preset, "lattice");
  if (is_another_class(sf_node_find(material, "elasticity"), sf_node_find(preset, "elasticity"),
                       another_lattice))
    remove_key(preset, "elasticity");
  for (const char *const *key = (const char *const[]){"lattice", "c_over_a", "slip", NULL}; *key; key++)
    if (no_crystal || another_lattice) remove_key(preset, *key);
  for (const char *const *key = (const char *const[]){"flow", "hardening", NULL}; *key; key++)
    if (no_crystal || names_another(sf_node_find(material, *key), sf_node_find(preset, *key), "law"))
      remove_key(preset, *key);
  sf_node *hardening = sf_node_find(preset, "hardening");
  if (hardening && sf_node_find(sf_node_find(material, "hardening"), "interaction")) {
    remove_key(hardening, "coplanar");
    remove_key(hardening, "latent");
  }
}

/* The position of a family in the preset's list, or -1. */
static int family_index(const sf_node *families, const sf_node *family) {
  for (int i = 0; families && i < families->count; i++)
    if (same_word(families->children[i], family)) return i;
  return -1;
}

/* Puts a list of the preset's, with one value for each of its `families`, in the order of the user's. */
static sf_status follow_families(const sf_reader *reader, const sf_node *chosen, const sf_node *families,
                                 const char *section, sf_node *values) {
  const sf_node supplied = *values;
  *values = (sf_node){.kind = SF_NODE_LIST, .place = supplied.place, .key = supplied.key};
  const bool is_list = chosen->kind == SF_NODE_LIST;
  for (int f = 0; f < (is_list ? chosen->count : 1); f++) {
    const int index = family_index(families, is_list ? chosen->children[f] : chosen);
    if (index < 0)
      SF_REFUSE(reader, chosen, "the preset has '%s' only for its own slip families; give your own in '%s'",
                values->key, section);
    SF_TRY(sf_node_append(reader->arena, values, supplied.children[index], reader->error));
  }
  return SF_OK;
}

static sf_status match_families(const sf_reader *reader, const sf_node *material, const sf_node *preset,
                                const char *key) {
  const sf_node *families = sf_node_find(preset, "slip"), *section = sf_node_find(preset, key);
  const sf_node *chosen = sf_node_find(material, families ? "slip" : "lattice");
  for (int i = 0; chosen && section && i < section->count; i++) {
    sf_node *values = section->children[i];
    if (values->kind == SF_NODE_LIST && !sf_node_find(sf_node_find(material, key), values->key))
      SF_TRY(follow_families(reader, chosen, families, key, values));
  }
  return SF_OK;
}

/* Keeps the preset's order. A key that the user leaves empty is removed. */
static sf_status merge(const sf_reader *reader, sf_node *given, const sf_node *preset) {
  sf_node merged = {.kind = SF_NODE_MAPPING, .place = given->place, .key = given->key};
  for (int i = 0; i < preset->count; i++) {
    sf_node *supplied = preset->children[i], *own = sf_node_find(given, supplied->key);
    if (own && own->kind == SF_NODE_EMPTY) continue;
    if (own && own->kind == SF_NODE_MAPPING && supplied->kind == SF_NODE_MAPPING)
      SF_TRY(merge(reader, own, supplied));
    SF_TRY(sf_node_append(reader->arena, &merged, own ? own : supplied, reader->error));
  }
  for (int i = 0; i < given->count; i++)
    if (!sf_node_find(preset, given->children[i]->key))
      SF_TRY(sf_node_append(reader->arena, &merged, given->children[i], reader->error));
  *given = merged;
  return SF_OK;
}

static sf_status expand(const sf_reader *reader, sf_node *material) {
  if (material->kind == SF_NODE_SCALAR && material->key)
    SF_REFUSE(reader, material,
              "the material '%s' is '%.200s'; give its keys, or a preset as in {preset: copper}",
              material->key, material->text);
  const sf_node *name = sf_node_find(material, "preset");
  if (!name) return SF_OK;
  sf_node *preset = NULL;
  SF_TRY(sf_preset_load(reader, material, name->place, &preset));
  if (!preset) return SF_OK;
  remove_key(material, "preset");
  drop_replaced(reader, material, preset);
  SF_TRY(match_families(reader, material, preset, "flow"));
  SF_TRY(match_families(reader, material, preset, "hardening"));
  return merge(reader, material, preset);
}

sf_status sf_expand_presets(const sf_reader *reader, const sf_node *root) {
  const sf_node *materials = sf_node_find(root, "materials");
  for (int m = 0; materials && m < materials->count; m++) SF_TRY(expand(reader, materials->children[m]));
  return SF_OK;
}

/* --set comes before presets are expanded, so that it chooses laws as the file would. It then cannot see a
 * preset's keys, which it needs only to remove one, or to change one entry of a list. */

/* Copies into `given` the mappings along the path, empty, and a list that the path enters. If the path ends
 * at a key of the preset, that is copied too, and is `target`. */
static sf_status open_path(const sf_reader *reader, sf_node *given, const sf_node *preset, char *path,
                           sf_node **target) {
  while (path && given->kind == SF_NODE_MAPPING) {
    sf_node *supplied = sf_node_find(preset, sf_path_next_word(preset, &path));
    if (!supplied) return SF_OK;
    if (!sf_node_find(given, supplied->key)) {
      sf_node *copy = NULL;
      SF_NEW(reader->arena, copy, 1, reader->error);
      *copy = *supplied;
      if (copy->kind == SF_NODE_MAPPING)
        *copy = (sf_node){.kind = SF_NODE_MAPPING, .place = copy->place, .key = copy->key};
      SF_TRY(sf_node_append(reader->arena, given, copy, reader->error));
    }
    given = sf_node_find(given, supplied->key);
    preset = supplied;
    if (!path) *target = given;
  }
  return SF_OK;
}

sf_status sf_preset_override(const sf_reader *reader, sf_node *root, const char *assignment) {
  const sf_place place = {sf_format(reader->arena, "--set %s", assignment), 0};
  char *path = sf_arena_copy_text(reader->arena, assignment);
  if (!path || !place.file) SF_OUT_OF_MEMORY(reader->error);
  char *equals = sf_path_end(root, path);
  sf_node *material = NULL, *preset = NULL, *target = NULL, *value = NULL;
  if (equals && equals[1]) {
    *equals = '\0';
    const sf_node *materials = sf_node_find(root, "materials");
    if (strcmp(sf_path_next_word(root, &path), "materials") == 0 && path)
      material = sf_node_find(materials, sf_path_next_word(materials, &path));
  }
  if (material && path && strcmp(path, "preset") != 0)
    SF_TRY(sf_preset_load(reader, material, place, &preset));
  if (preset) SF_TRY(open_path(reader, material, preset, path, &target));
  if (target) SF_TRY(sf_yaml_parse(reader->arena, equals + 1, place, &value, reader->error));
  if (!value || value->kind != SF_NODE_EMPTY)
    return sf_node_override(reader->arena, root, assignment, reader->error);
  *target = (sf_node){.kind = SF_NODE_EMPTY, .place = place, .key = target->key};
  return SF_OK;
}
