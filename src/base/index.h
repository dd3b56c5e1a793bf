/* A hash table from keys to positions in somebody else's array. */
#ifndef SF_BASE_INDEX_H
#define SF_BASE_INDEX_H

#include <stdbool.h>
#include <stdint.h>

#include "slipfem/arena.h"

typedef struct {
  size_t mask;
  struct sf_index_entry {
    uint64_t key;
    int position;
    bool used;
  } * entries;
} sf_index;

/* For at most `count` keys. */
sf_status sf_index_create(sf_arena *arena, size_t count, sf_index *index, sf_error *error);

/* A key for a name, whatever its case (FNV-1a). Two names may share one. */
uint64_t sf_index_hash(const char *name);

/* Keys that differ only in their low bits stay neighbours, since files mostly count upwards. */
static inline struct sf_index_entry *sf_index_probe(const sf_index *index, uint64_t key) {
  size_t slot = (size_t)(key + (((key >> 6) * 0x9E3779B97F4A7C15U) >> 34 << 6)) & index->mask;
  while (index->entries[slot].used && index->entries[slot].key != key) slot = (slot + 65) & index->mask;
  return &index->entries[slot];
}

/* -1 if the key is not there. */
static inline int sf_index_find(const sf_index *index, uint64_t key) {
  const struct sf_index_entry *entry = sf_index_probe(index, key);
  return entry->used ? entry->position : -1;
}

/* Returns the key's earlier position; or -1, having given it this one. */
static inline int sf_index_add(sf_index *index, uint64_t key, int position) {
  struct sf_index_entry *entry = sf_index_probe(index, key);
  if (entry->used) return entry->position;
  *entry = (struct sf_index_entry){key, position, true};
  return -1;
}

#endif
