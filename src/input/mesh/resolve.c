/* Turns the file's numbers into positions. Nodes are numbered in the order that elements first use them. */
#include <stdlib.h>
#include <string.h>

#include "base/integers.h"
#include "input/mesh/builder.h"
#include "text/phrase.h"

typedef struct {
  sf_mesh_builder *builder;
  sf_mesh *mesh;
  sf_index index[2]; /* by sf_set_kind */
  int *node_of;      /* for each node of the file: its number in the mesh plus 1, or 0 if it is unused */
  sf_error *error;
} resolver;

static const char *const kind_names[] = {"node", "element"};

static long number_of(uint64_t key) {
  return (long)(key & ((1ULL << SF_NUMBER_BITS) - 1));
}

/* Every item starts with its sf_file_item. */
static sf_status index_items(resolver *self, sf_set_kind kind, const void *items, int count, size_t size) {
  SF_TRY(sf_index_create(self->builder->scratch, (size_t)count, &self->index[kind], self->error));
  for (int k = 0; k < count; k++) {
    const sf_file_item *item = (const sf_file_item *)((const char *)items + (size_t)k * size);
    const int earlier = sf_index_add(&self->index[kind], item->key, k);
    if (earlier < 0) continue;
    const sf_file_item *first = (const sf_file_item *)((const char *)items + (size_t)earlier * size);
    SF_RAISE(self->error, SF_BAD_INPUT, item->place,
             "%s %ld is defined again, after %s; give each its own number", kind_names[kind],
             number_of(item->key), sf_place_text(first->place).text);
  }
  return SF_OK;
}

static sf_status connect(resolver *self, int e) {
  sf_mesh *mesh = self->mesh;
  const sf_file_element *element = &self->builder->elements.items[e];
  const uint64_t *keys = self->builder->element_nodes.items;
  mesh->types[e] = element->type;
  mesh->numbers[e] = number_of(element->item.key);
  mesh->parts[e] = self->builder->scopes.items[element->item.key >> SF_NUMBER_BITS];
  mesh->first[e + 1] = mesh->first[e] + element->type->node_count;
  for (int k = mesh->first[e]; k < mesh->first[e + 1]; k++) {
    const int node = sf_index_find(&self->index[SF_NODE_SET], keys[k]);
    if (node < 0)
      SF_RAISE(self->error, SF_BAD_INPUT, element->item.place,
               "element %ld uses node %ld, which is not defined; check that the file is complete",
               mesh->numbers[e], number_of(keys[k]));
    if (!self->node_of[node]) {
      memcpy(mesh->x[mesh->node_count], self->builder->nodes.items[node].x, sizeof *mesh->x);
      self->node_of[node] = ++mesh->node_count;
    }
    mesh->connectivity[k] = self->node_of[node] - 1;
  }
  return SF_OK;
}

static void sort_members(sf_set *set) {
  int sorted = 1, kept = 0;
  while (sorted < set->count && set->members[sorted - 1] <= set->members[sorted]) sorted++;
  if (sorted < set->count) sf_sort_indices(set->members, set->count);
  for (int k = 0; k < set->count; k++)
    if (kept == 0 || set->members[kept - 1] != set->members[k]) set->members[kept++] = set->members[k];
  set->count = kept;
}

static sf_status fill_sets(resolver *self, sf_set_kind kind, sf_set sets[]) {
  const sf_file_member *members = self->builder->members[kind].items;
  const int member_count = self->builder->members[kind].count;
  int *room;
  SF_NEW(&self->mesh->arena, room, member_count, self->error);
  for (int k = 0; k < member_count; k++) sets[members[k].set].count++;
  for (int s = 0; s < self->builder->set_names[kind].count; s++) {
    const int count = sets[s].count;
    sets[s] = (sf_set){.name = self->builder->set_names[kind].items[s], .members = room};
    room += count;
  }
  for (int k = 0; k < member_count; k++) {
    sf_set *set = &sets[members[k].set];
    int found = sf_index_find(&self->index[kind], members[k].item.key);
    if (found < 0)
      SF_RAISE(self->error, SF_BAD_INPUT, members[k].item.place,
               "the set '%.200s' holds %s %ld, which is not defined; check that the file is complete",
               set->name, kind_names[kind], number_of(members[k].item.key));
    if (kind == SF_NODE_SET) found = self->node_of[found] - 1;
    if (found >= 0) set->members[set->count++] = found;
  }
  return SF_OK;
}

/* Drops the empty sets. */
static int tidy_sets(sf_set sets[], int count) {
  int kept = 0;
  for (int s = 0; s < count; s++) {
    sort_members(&sets[s]);
    if (sets[s].count > 0) sets[kept++] = sets[s];
  }
  return kept;
}

static sf_status make_sets(resolver *self, sf_set_kind kind, sf_set **sets, int *count) {
  SF_NEW(&self->mesh->arena, *sets, self->builder->set_names[kind].count, self->error);
  SF_TRY(fill_sets(self, kind, *sets));
  *count = tidy_sets(*sets, self->builder->set_names[kind].count);
  return SF_OK;
}

sf_status sf_builder_finish(sf_mesh_builder *builder, const char *path, sf_mesh *mesh, sf_error *error) {
  resolver self = {.builder = builder, .mesh = mesh, .error = error};
  const int count = builder->elements.count;
  if (count == 0)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 0}),
             "the file has no solid elements; mesh the volume, not only its surface");
  SF_TRY(index_items(&self, SF_NODE_SET, builder->nodes.items, builder->nodes.count, sizeof(sf_file_node)));
  SF_TRY(index_items(&self, SF_ELEMENT_SET, builder->elements.items, count, sizeof(sf_file_element)));
  SF_NEW(builder->scratch, self.node_of, builder->nodes.count, error);
  SF_NEW(&mesh->arena, mesh->x, builder->nodes.count, error);
  SF_NEW(&mesh->arena, mesh->types, count, error);
  SF_NEW(&mesh->arena, mesh->numbers, count, error);
  SF_NEW(&mesh->arena, mesh->parts, count, error);
  SF_NEW(&mesh->arena, mesh->first, count + 1, error);
  SF_NEW(&mesh->arena, mesh->connectivity, builder->element_nodes.count, error);
  mesh->element_count = count;
  for (int e = 0; e < mesh->element_count; e++) SF_TRY(connect(&self, e));
  SF_TRY(make_sets(&self, SF_NODE_SET, &mesh->node_sets, &mesh->node_set_count));
  return make_sets(&self, SF_ELEMENT_SET, &mesh->element_sets, &mesh->element_set_count);
}
