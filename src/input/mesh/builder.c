/* Collects what a reader finds. */
#include "input/mesh/builder.h"

#include <math.h>
#include <strings.h>

#include "input/limits.h"
#include "text/phrase.h"

enum { MOST_ITEMS = 500000000, MOST_SCOPES = 1 << 19 };

/* Room for `count` more items at the end of a pile; NULL, with the error set, if there is none. */
static void *extend(sf_arena *arena, sf_pile *pile, size_t count, size_t size, sf_error *error) {
  if (pile->count + count > pile->room) {
    const size_t room = 4 * pile->room + count + 16; /* room that is never touched costs nothing */
    void *items = pile->count > MOST_ITEMS ? NULL : sf_arena_resize(arena, pile->items, room, size);
    if (!items) {
      sf_error_set(error, SF_SYSTEM, SF_NOWHERE, "out of memory; close other programs or use a smaller mesh");
      return NULL;
    }
    pile->items = items;
    pile->room = room;
  }
  pile->count += count;
  return (char *)pile->items + (pile->count - count) * size;
}

#define APPEND(arena, pile, type, ...)                                                                       \
  do {                                                                                                       \
    void *end = extend(arena, pile, 1, sizeof(type), error);                                                 \
    if (!end) return SF_SYSTEM;                                                                              \
    *(type *)end = (type){__VA_ARGS__};                                                                      \
  } while (0)

typedef const char *text_pointer;

static sf_status append_text(sf_arena *arena, sf_pile *pile, const char *text, sf_error *error) {
  if (!text) SF_OUT_OF_MEMORY(error);
  APPEND(arena, pile, text_pointer, text);
  return SF_OK;
}

static sf_status make_key(int scope, long number, sf_place place, uint64_t *key, sf_error *error) {
  if (number < 0 || number >= 1L << SF_NUMBER_BITS)
    SF_RAISE(error, SF_BAD_INPUT, place, "%ld cannot number a node or an element; use 0 to 1e13", number);
  *key = (uint64_t)scope << SF_NUMBER_BITS | (uint64_t)number;
  return SF_OK;
}

static sf_status check_size(const sf_mesh_builder *builder, sf_place place, sf_error *error) {
  return sf_check_mesh_size((double)builder->nodes.count, (double)builder->elements.count, place, error);
}

sf_status sf_builder_add_scope(sf_mesh_builder *builder, const char *name, int *scope, sf_error *error) {
  *scope = (int)builder->scopes.count;
  if (*scope == MOST_SCOPES)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "a mesh may have at most %d instances", MOST_SCOPES);
  return append_text(builder->kept, &builder->scopes, sf_arena_copy_text(builder->kept, name), error);
}

sf_status sf_builder_add_node(sf_mesh_builder *builder, int scope, long number, const double x[3],
                              sf_place place, sf_error *error) {
  uint64_t key;
  SF_TRY(make_key(scope, number, place, &key, error));
  if (!(fabs(x[0]) + fabs(x[1]) + fabs(x[2]) < 1e30))
    SF_RAISE(error, SF_BAD_INPUT, place,
             "node %ld has a coordinate that is not a number below 1e30; correct it", number);
  APPEND(builder->scratch, &builder->nodes, sf_file_node, {key, place}, {x[0], x[1], x[2]});
  return check_size(builder, place, error);
}

sf_status sf_builder_add_element(sf_mesh_builder *builder, int scope, long number,
                                 const sf_element_type *type, const long nodes[], int grain, sf_place place,
                                 sf_error *error) {
  uint64_t key, *keys = extend(builder->scratch, &builder->element_nodes, (size_t)type->node_count,
                               sizeof *keys, error);
  if (!keys) return SF_SYSTEM;
  for (int a = 0; a < type->node_count; a++) SF_TRY(make_key(scope, nodes[a], place, &keys[a], error));
  SF_TRY(make_key(scope, number, place, &key, error));
  APPEND(builder->scratch, &builder->elements, sf_file_element, {key, place}, type, grain);
  return check_size(builder, place, error);
}

/* The key under which a name stands or would stand: its hash, or the next that no other name has. */
static uint64_t key_of_name(const sf_index *index, const text_pointer names[], const char *name) {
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
  sf_pile *pile = &builder->set_names[kind];
  sf_index *index = &builder->sets[kind];
  const bool full = pile->count == pile->room;
  *set = (int)pile->count;
  SF_TRY(append_text(builder->scratch, pile, sf_arena_copy_text(builder->kept, name), error));
  if (full) SF_TRY(sf_index_create(builder->scratch, pile->room, index, error));
  const text_pointer *names = pile->items;
  for (int k = full ? 0 : *set; k <= *set; k++) sf_index_add(index, key_of_name(index, names, names[k]), k);
  return SF_OK;
}

sf_status sf_builder_add_member(sf_mesh_builder *builder, sf_set_kind kind, int set, int scope, long number,
                                sf_place place, sf_error *error) {
  uint64_t key;
  SF_TRY(make_key(scope, number, place, &key, error));
  APPEND(builder->scratch, &builder->members[kind], sf_file_member, {key, place}, set);
  return SF_OK;
}

sf_status sf_builder_orient_grain(sf_mesh_builder *builder, int grain, sf_matrix orientation,
                                  sf_error *error) {
  APPEND(builder->kept, &builder->grains, sf_grain, .number = grain, .orientation = orientation);
  return SF_OK;
}

sf_status sf_builder_add_phase(sf_mesh_builder *builder, const sf_file_phase *phase, sf_error *error) {
  sf_file_phase *kept = extend(builder->kept, &builder->phases, 1, sizeof *kept, error);
  if (!kept) return SF_SYSTEM;
  *kept = *phase;
  return SF_OK;
}

sf_status sf_builder_notice(sf_mesh_builder *builder, sf_place place, const char *text, sf_error *error) {
  return append_text(builder->kept, &builder->notices,
                     sf_format(builder->kept, "%s: %s", sf_place_text(place).text, text), error);
}
