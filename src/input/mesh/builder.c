/* Collects what a reader finds. */
#include "input/mesh/builder.h"

#include <math.h>
#include <strings.h>

#include "input/limits.h"
#include "text/phrase.h"

enum { MOST_SCOPES = 1 << 19 };

static sf_status make_key(int scope, long number, sf_place place, uint64_t *key, sf_error *error) {
  if (number < 0 || number >= 1L << SF_NUMBER_BITS)
    SF_RAISE(error, SF_BAD_INPUT, place, "%ld cannot number a node or an element; use 0 to 1e13", number);
  *key = (uint64_t)scope << SF_NUMBER_BITS | (uint64_t)number;
  return SF_OK;
}

static sf_status check_size(const sf_mesh_builder *builder, sf_place place, sf_error *error) {
  return sf_check_mesh_size(builder->nodes.count, builder->elements.count, place, error);
}

sf_status sf_builder_add_scope(sf_mesh_builder *builder, const char *name, int *scope, sf_error *error) {
  *scope = builder->scopes.count;
  if (*scope == MOST_SCOPES)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "a mesh may have at most %d instances", MOST_SCOPES);
  if (!(name = sf_arena_copy_text(builder->kept, name))) SF_OUT_OF_MEMORY(error);
  SF_APPEND(builder->kept, builder->scopes, name, error);
  return SF_OK;
}

sf_status sf_builder_add_node(sf_mesh_builder *builder, int scope, long number, const double x[3],
                              sf_place place, sf_error *error) {
  uint64_t key;
  SF_TRY(make_key(scope, number, place, &key, error));
  if (!(fabs(x[0]) + fabs(x[1]) + fabs(x[2]) < 1e30))
    SF_RAISE(error, SF_BAD_INPUT, place,
             "node %ld has a coordinate that is not a number below 1e30; correct it", number);
  SF_APPEND(builder->scratch, builder->nodes, ((sf_file_node){{key, place}, {x[0], x[1], x[2]}}), error);
  return check_size(builder, place, error);
}

sf_status sf_builder_add_element(sf_mesh_builder *builder, int scope, long number,
                                 const sf_element_type *type, const long nodes[], int grain, sf_place place,
                                 sf_error *error) {
  uint64_t key;
  for (int a = 0; a < type->node_count; a++) {
    SF_TRY(make_key(scope, nodes[a], place, &key, error));
    SF_APPEND(builder->scratch, builder->element_nodes, key, error);
  }
  SF_TRY(make_key(scope, number, place, &key, error));
  SF_APPEND(builder->scratch, builder->elements, ((sf_file_element){{key, place}, type, grain}), error);
  return check_size(builder, place, error);
}

/* The key under which a name stands or would stand: its hash, or the next that no other name has. */
static uint64_t key_of_name(const sf_index *index, const char *const names[], const char *name) {
  uint64_t key = sf_index_hash(name);
  for (int found; (found = sf_index_find(index, key)) >= 0 && strcasecmp(names[found], name) != 0;) key++;
  return key;
}

/* The position of a set, or -1. */
static int find_set(const sf_mesh_builder *builder, sf_set_kind kind, const char *name) {
  const sf_index *index = &builder->sets[kind];
  return index->entries ? sf_index_find(index, key_of_name(index, builder->set_names[kind].items, name)) : -1;
}

sf_status sf_builder_set(sf_mesh_builder *builder, sf_set_kind kind, const char *name, int *set,
                         sf_error *error) {
  if ((*set = find_set(builder, kind, name)) >= 0) return SF_OK;
  sf_index *index = &builder->sets[kind];
  *set = builder->set_names[kind].count;
  const bool full = *set == builder->set_names[kind].capacity;
  if (!(name = sf_arena_copy_text(builder->kept, name))) SF_OUT_OF_MEMORY(error);
  SF_APPEND(builder->scratch, builder->set_names[kind], name, error);
  if (full)
    SF_TRY(sf_index_create(builder->scratch, (size_t)builder->set_names[kind].capacity, index, error));
  const char *const *names = builder->set_names[kind].items;
  for (int k = full ? 0 : *set; k <= *set; k++) sf_index_add(index, key_of_name(index, names, names[k]), k);
  return SF_OK;
}

sf_status sf_builder_add_member(sf_mesh_builder *builder, sf_set_kind kind, int set, int scope, long number,
                                sf_place place, sf_error *error) {
  uint64_t key;
  SF_TRY(make_key(scope, number, place, &key, error));
  SF_APPEND(builder->scratch, builder->members[kind], ((sf_file_member){{key, place}, set}), error);
  return SF_OK;
}

sf_status sf_builder_orient_grain(sf_mesh_builder *builder, int grain, sf_matrix orientation,
                                  sf_error *error) {
  SF_APPEND(builder->kept, builder->grains, ((sf_grain){.number = grain, .orientation = orientation}), error);
  return SF_OK;
}

sf_status sf_builder_add_phase(sf_mesh_builder *builder, const sf_file_phase *phase, sf_error *error) {
  SF_APPEND(builder->kept, builder->phases, *phase, error);
  return SF_OK;
}

sf_status sf_builder_notice(sf_mesh_builder *builder, sf_place place, const char *text, sf_error *error) {
  const char *notice = sf_format(builder->kept, "%s: %s", sf_place_text(place).text, text);
  if (!notice) SF_OUT_OF_MEMORY(error);
  SF_APPEND(builder->kept, builder->notices, notice, error);
  return SF_OK;
}
