/* --set comes before presets are expanded, so that it chooses laws as the file would. It then cannot see a
 * preset's keys, which it needs only to remove one, or to change one entry of a list. */
#include <string.h>

#include "input/case/preset.h"
#include "input/override.h"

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
