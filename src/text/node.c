#include "text/node.h"

#include <string.h>

sf_node *sf_node_find(const sf_node *mapping, const char *key) {
  if (!mapping || mapping->kind != SF_NODE_MAPPING) return NULL;
  for (int i = 0; i < mapping->count; i++)
    if (strcmp(mapping->children[i]->key, key) == 0) return mapping->children[i];
  return NULL;
}

sf_status sf_node_index(sf_arena *arena, const sf_node *mapping, sf_index *index, sf_error *error) {
  SF_TRY(sf_index_create(arena, (size_t)mapping->count, index, error));
  for (int i = 0; i < mapping->count; i++) sf_index_add(index, sf_index_hash(mapping->children[i]->key), i);
  return SF_OK;
}

/* The index has the first of the keys with one hash. */
int sf_node_search(const sf_node *mapping, const sf_index *index, const char *key) {
  for (int i = sf_index_find(index, sf_index_hash(key)); i >= 0 && i < mapping->count; i++)
    if (strcmp(mapping->children[i]->key, key) == 0) return i;
  return -1;
}

sf_status sf_node_append(sf_arena *arena, sf_node *parent, sf_node *child, sf_error *error) {
  if (parent->count == parent->capacity) {
    parent->capacity = 2 * parent->capacity + 4;
    parent->children = sf_arena_resize(arena, parent->children, (size_t)parent->capacity, sizeof(sf_node *));
    if (!parent->children) SF_OUT_OF_MEMORY(error);
  }
  parent->children[parent->count++] = child;
  return SF_OK;
}

sf_status sf_node_add(sf_arena *arena, sf_node *mapping, const char *key, const char *text, sf_error *error) {
  sf_node *child = NULL;
  SF_NEW(arena, child, 1, error);
  *child = (sf_node){.kind = text ? SF_NODE_SCALAR : SF_NODE_EMPTY, .place = mapping->place, .key = key};
  if (text && !(child->text = sf_arena_copy_text(arena, text))) SF_OUT_OF_MEMORY(error);
  return sf_node_append(arena, mapping, child, error);
}

void sf_node_remove(sf_node *parent, int index) {
  parent->count--;
  for (int i = index; i < parent->count; i++) parent->children[i] = parent->children[i + 1];
}

double sf_node_number(const sf_node *mapping, const char *key, double otherwise) {
  const sf_node *node = sf_node_find(mapping, key);
  return node ? node->number : otherwise;
}

void sf_node_numbers(const sf_node *list, double values[]) {
  for (int i = 0; i < list->count; i++) values[i] = list->children[i]->number;
}
