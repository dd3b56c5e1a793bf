/* From physical groups to sets and grains. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "input/mesh/gmsh/file.h"
#include "text/phrase.h"

static const long *nodes_of(const sf_msh_file *file, const sf_msh_solid *solid) {
  return file->solid_nodes.items + solid->first_node;
}

static bool are_same(const sf_msh_file *file, const sf_msh_solid *a, const sf_msh_solid *b) {
  return a->type == b->type &&
         memcmp(nodes_of(file, a), nodes_of(file, b), (size_t)a->type->node_count * sizeof(long)) == 0;
}

/* Format 2.2 writes an element again, under a new number, for each further group that it is in. */
static sf_status find_repeats(sf_msh_file *file) {
  sf_msh_solid *solids = file->solids.items;
  sf_index index;
  SF_TRY(sf_index_create(file->arena, (size_t)file->solids.count, &index, file->in.error));
  for (int s = 0; s < file->solids.count; s++) {
    uint64_t key = 0;
    for (int a = 0; a < solids[s].type->node_count; a++)
      key = (key ^ key >> 29 ^ (uint64_t)nodes_of(file, &solids[s])[a]) * 0x9E3779B97F4A7C15U;
    int earlier = sf_index_add(&index, key, s);
    while (earlier >= 0 && !are_same(file, &solids[s], &solids[earlier]))
      earlier = sf_index_add(&index, ++key, s);
    if (earlier >= 0) solids[s].original = earlier;
  }
  return SF_OK;
}

static bool is_grain_name(const char *name) {
  const size_t stem = strncasecmp(name, "poly", 4) == 0 ? 4 : strncasecmp(name, "grain", 5) == 0 ? 5 : 0;
  const char *number = name + stem + strspn(name + stem, "_- ");
  return stem && *number >= '0' && *number <= '9';
}

/* The number in a name such as Grain_3, set-poly03, Volume 3 or just 3; -1 if it has none of that kind. */
static long number_in_name(const char *name) {
  static const char *const stems[] = {"grain", "poly", "crystal", "cell", "volume", "vol", "material", NULL};
  if (*name && !name[strspn(name, "0123456789")]) return strtol(name, NULL, 10);
  for (; *name; name++)
    for (const char *const *stem = stems; *stem; stem++) {
      if (strncasecmp(name, *stem, strlen(*stem)) != 0) continue;
      const char *number = name + strlen(*stem) + strspn(name + strlen(*stem), "_-#. ");
      if (*number >= '0' && *number <= '9') return strtol(number, NULL, 10);
    }
  return -1;
}

/* Only of the volumes that give some solid its grain. */
static sf_status mention_misleading_names(sf_msh_file *file, const bool gives_grain[]) {
  enum { MOST_LISTED = 4 };
  sf_phrase text = {""};
  int count = 0, line = 0;
  for (int g = 0; g < file->groups.count; g++) {
    const sf_msh_group *group = &file->groups.items[g];
    const long named = gives_grain[g] ? number_in_name(group->name) : -1;
    if (named < 0 || named == group->tag || count++ >= MOST_LISTED) continue;
    if (count == 1) line = group->name_line;
    sf_phrase_add(&text, "%s'%.60s' has the tag %d", count > 1 ? ", " : "the volume ", group->name,
                  group->tag);
  }
  if (count == 0) return SF_OK;
  if (count > MOST_LISTED)
    sf_phrase_add(&text, ", and %d more names disagree with their tags", count - MOST_LISTED);
  sf_phrase_add(&text, "; a volume's grain number is its tag, not the number in its name, so list the "
                       "orientations by tag or make the two agree");
  return sf_builder_notice(file->builder, sf_msh_line(file, line), text.text, file->in.error);
}

static sf_set_kind kind_of(const sf_msh_file *file, const sf_msh_group *group) {
  return group->dimension == file->dimension ? SF_ELEMENT_SET : SF_NODE_SET;
}

/* An unnamed group gets the name that Gmsh gives it in an Abaqus file. */
static sf_status open_set(sf_msh_file *file, sf_msh_group *group) {
  static const char *const words[] = {"Point", "Line", "Surface", "Volume"};
  if (!group->name &&
      !(group->name = sf_format(file->arena, "Physical%s%d", words[group->dimension], group->tag)))
    SF_OUT_OF_MEMORY(file->in.error);
  group->is_grain_name = is_grain_name(group->name);
  return sf_builder_set(file->builder, kind_of(file, group), group->name, &group->set, file->in.error);
}

static bool is_better_grain(const sf_msh_group *a, const sf_msh_group *b) {
  if (a->is_grain_name != b->is_grain_name) return a->is_grain_name;
  return a->size != b->size ? a->size < b->size : a->tag < b->tag;
}

/* Without any physical volume, each solid keeps the number of its entity. */
static sf_status assign_grains(sf_msh_file *file) {
  const sf_msh_group **best;
  bool has_volumes = false, *gives_grain;
  SF_NEW(file->arena, gives_grain, file->groups.count, file->in.error);
  SF_NEW(file->arena, best, file->solids.count, file->in.error);
  for (int m = 0; m < file->members.count; m++) {
    const sf_msh_group *group = &file->groups.items[file->members.items[m].group];
    if (group->dimension != file->dimension) continue;
    const int s = file->solids.items[file->members.items[m].item].original;
    if (!best[s] || is_better_grain(group, best[s])) best[s] = group;
    has_volumes = true;
  }
  for (int s = 0; has_volumes && s < file->solids.count; s++) {
    file->solids.items[s].grain = best[s] ? best[s]->tag : SF_NO_GRAIN;
    if (best[s]) gives_grain[best[s] - file->groups.items] = true;
  }
  return mention_misleading_names(file, gives_grain);
}

static sf_status add_member(sf_msh_file *file, const sf_msh_member *member) {
  const sf_msh_group *group = &file->groups.items[member->group];
  const sf_msh_solid *solids = file->solids.items;
  const sf_set_kind kind = kind_of(file, group);
  const long number = kind == SF_NODE_SET ? member->item : solids[solids[member->item].original].number;
  const sf_place place = sf_msh_line(file, member->line);
  if (group->phase_set >= 0)
    SF_TRY(sf_builder_add_member(file->builder, kind, group->phase_set, 0, number, place, file->in.error));
  return sf_builder_add_member(file->builder, kind, group->set, 0, number, place, file->in.error);
}

static sf_status mention_lost_groups(sf_msh_file *file) {
  if (file->version != 2 || file->groups.count == 0 || file->members.count > 0) return SF_OK;
  return sf_builder_notice(
      file->builder, sf_msh_line(file, 0),
      "the physical groups are empty, as Mesh.SaveAll leaves them in format 2.2; save without it, or as 4.1",
      file->in.error);
}

sf_status sf_msh_build(sf_msh_file *file) {
  int volume_count = 0;
  SF_TRY(mention_lost_groups(file));
  for (int g = 0; g < file->groups.count; g++) {
    SF_TRY(open_set(file, &file->groups.items[g]));
    volume_count += file->groups.items[g].dimension == file->dimension;
  }
  if (file->version == 2 && volume_count > 1) SF_TRY(find_repeats(file));
  SF_TRY(assign_grains(file));
  SF_TRY(sf_neper_orient(file));
  for (int s = 0; s < file->solids.count; s++) {
    const sf_msh_solid *solid = &file->solids.items[s];
    if (solid->original != s) continue;
    SF_TRY(sf_builder_add_element(file->builder, 0, solid->number, solid->type, nodes_of(file, solid),
                                  solid->grain, sf_msh_line(file, solid->line), file->in.error));
  }
  for (int m = 0; m < file->members.count; m++) SF_TRY(add_member(file, &file->members.items[m]));
  return SF_OK;
}
