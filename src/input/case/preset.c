/* Merges a preset with the user's keys. The tree is not validated yet: whatever is wrong stays for that. */
#include "input/case/preset.h"

#include <string.h>
#include <strings.h>

#include "input/case/material_layout.h"
#include "input/override.h"

static const char *preset_name(int index) {
  return sf_presets[index].name;
}

const sf_form sf_preset_form = {.type = SF_KEY_WORD, .word = preset_name};

static void move_to(sf_node *node, sf_place place) {
  node->place = place;
  for (int i = 0; i < node->count; i++) move_to(node->children[i], place);
}

/* The preset that a material names, with every node at `place`; NULL if it names none. */
static sf_status load_preset(const sf_reader *reader, const sf_node *material, sf_place place,
                             sf_node **preset) {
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

/* NULL unless the material names a built-in one. */
static const sf_material_model *model_of(const sf_reader *reader, const sf_node *material) {
  const sf_node *name = sf_node_find(material, "model");
  if (!name || name->kind != SF_NODE_SCALAR) return NULL;
  return (const sf_material_model *)sf_catalog_find(reader->isa, SF_MODELS, name->text);
}

static void remove_kind(sf_node *preset, sf_kind kind) {
  const char *parent = sf_material_layout[kind].parent;
  if (sf_node_of_kind(preset, kind))
    remove_key(parent ? sf_node_find(preset, parent) : preset, sf_key_of_kind(kind));
}

/* `interaction` stands in for `latent` and one other key. */
static void drop_other_latency(const sf_node *given, sf_node *hardening, const char *other) {
  if (!hardening) return;
  if (sf_node_find(given, "latent") || sf_node_find(given, other)) remove_key(hardening, "interaction");
  const sf_node *interaction = sf_node_find(given, "interaction");
  if (!interaction || interaction->kind == SF_NODE_EMPTY) return;
  remove_key(hardening, other);
  remove_key(hardening, "latent");
}

/* Takes out of the preset whatever the user's choices replace. */
static void drop_replaced(const sf_reader *reader, const sf_node *material, sf_node *preset) {
  const sf_material_model *model = model_of(reader, material);
  const bool no_crystal = model && !model->is_crystal;
  const bool another_lattice = names_another(material, preset, "lattice");
  if (is_another_class(sf_node_find(material, "elasticity"), sf_node_find(preset, "elasticity"),
                       another_lattice))
    remove_key(preset, "elasticity");
  for (const char *const *key =
           (const char *const[]){"lattice", "c_over_a", "slip", "twinning", "non_schmid", NULL};
       *key; key++)
    if (no_crystal || another_lattice) remove_key(preset, *key);
  for (sf_kind kind = SF_FLOW_LAWS; kind < SF_TEMPERATURE; kind++)
    if (no_crystal || names_another(sf_node_of_kind(material, kind), sf_node_of_kind(preset, kind), "law"))
      remove_kind(preset, kind);
  if (no_crystal && !model->dissipates) remove_kind(preset, SF_HEATING);
  drop_other_latency(sf_node_find(material, "hardening"), sf_node_find(preset, "hardening"), "coplanar");
  drop_other_latency(sf_node_of_kind(material, SF_TWIN_HARDENING_LAWS),
                     sf_node_find(sf_node_find(preset, "twinning"), "hardening"), "slip_by_twins");
}

/* The families of slip, or of twins: the preset's, and the user's if any. */
typedef struct {
  const sf_node *supplied, *chosen;
  const char *noun;
} families;

/* Appends those of the preset's values, one for each of its families, that the user's families have. */
static sf_status pick_values(const sf_reader *reader, families own, const char *key, sf_node *const values[],
                             sf_node *picked) {
  const sf_node *chosen = own.chosen ? own.chosen : own.supplied;
  const bool is_list = chosen->kind == SF_NODE_LIST;
  for (int f = 0; f < (is_list ? chosen->count : 1); f++) {
    const int count = own.supplied ? own.supplied->count : 0;
    int index = 0;
    while (index < count && !same_word(own.supplied->children[index], is_list ? chosen->children[f] : chosen))
      index++;
    if (index == count)
      SF_REFUSE(reader, chosen, "the preset has '%s' only for its own %s families; give your own in '%s'",
                picked->key ? picked->key : "interaction", own.noun, key);
    SF_TRY(sf_node_append(reader->arena, picked, values[index], reader->error));
  }
  return SF_OK;
}

/* Returns what the list held. */
static sf_node *const *empty_list(sf_node *list) {
  sf_node *const *entries = list->children;
  *list = (sf_node){.kind = SF_NODE_LIST, .place = list->place, .key = list->key};
  return entries;
}

/* Its rows go by the families of slip and then of twins, and its columns by those of twins. */
static sf_status follow_interaction(const sf_reader *reader, families slip, families twins, sf_node *matrix) {
  const char *key = "twinning.hardening";
  const int slip_count = matrix->count - twins.supplied->count;
  sf_node *const *rows = empty_list(matrix);
  SF_TRY(pick_values(reader, slip, key, rows, matrix));
  SF_TRY(pick_values(reader, twins, key, rows + slip_count, matrix));
  for (int r = 0; r < matrix->count; r++) {
    sf_node *row = NULL;
    SF_NEW(reader->arena, row, 1, reader->error);
    *row = *matrix->children[r];
    matrix->children[r] = row;
    SF_TRY(pick_values(reader, twins, key, empty_list(row), row));
  }
  return SF_OK;
}

static sf_parameter_kind kind_of_key(const sf_descriptor *law, const char *key) {
  for (int p = 0; law && p < law->parameter_count; p++)
    if (strcmp(law->parameters[p].key, key) == 0) return law->parameters[p].kind;
  return SF_NUMBER;
}

/* Puts the preset's lists of one kind in the order of the user's families. */
static sf_status match_families(const sf_reader *reader, const sf_node *material, const sf_node *preset,
                                sf_kind kind) {
  const sf_node *section = sf_node_of_kind(preset, kind), *supplied = sf_node_find(preset, "slip");
  const sf_node *twinning = sf_node_find(material, "twinning"), *given = sf_node_of_kind(material, kind);
  const bool of_twins = sf_material_layout[kind].parent != NULL;
  if (!section || (of_twins && twinning && twinning->kind != SF_NODE_MAPPING)) return SF_OK;
  const families slip = {supplied, sf_node_find(material, supplied ? "slip" : "lattice"), "slip"};
  const families twins = {sf_node_find(sf_node_find(preset, "twinning"), "systems"),
                          sf_node_find(twinning, "systems"), "twin"};
  sf_phrase key = {""};
  sf_phrase_add(&key, "%s%s", of_twins ? "twinning." : "", section->key);
  for (int i = 0; i < section->count; i++) {
    sf_node *values = section->children[i];
    if (values->kind != SF_NODE_LIST || sf_node_find(given, values->key)) continue;
    const sf_parameter_kind goes_by = kind_of_key(sf_chosen(reader, preset, kind), values->key);
    const families own = of_twins && goes_by == SF_PER_FAMILY ? twins : slip;
    if (of_twins && strcmp(values->key, "interaction") == 0 && (slip.chosen || twins.chosen))
      SF_TRY(follow_interaction(reader, slip, twins, values));
    else if (own.chosen && (goes_by == SF_PER_FAMILY || goes_by == SF_PER_SLIP_FAMILY))
      SF_TRY(pick_values(reader, own, key.text, empty_list(values), values));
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
  SF_TRY(load_preset(reader, material, name->place, &preset));
  if (!preset) return SF_OK;
  remove_key(material, "preset");
  drop_replaced(reader, material, preset);
  for (sf_kind kind = SF_FLOW_LAWS; kind < SF_TEMPERATURE; kind++)
    SF_TRY(match_families(reader, material, preset, kind));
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
  if (material && path && strcmp(path, "preset") != 0) SF_TRY(load_preset(reader, material, place, &preset));
  if (preset) SF_TRY(open_path(reader, material, preset, path, &target));
  if (target) SF_TRY(sf_yaml_parse(reader->arena, equals + 1, place, &value, reader->error));
  if (!value || value->kind != SF_NODE_EMPTY)
    return sf_node_override(reader->arena, root, assignment, reader->error);
  *target = (sf_node){.kind = SF_NODE_EMPTY, .place = place, .key = target->key};
  return SF_OK;
}
