#include "base/index.h"

sf_status sf_index_create(sf_arena *arena, size_t count, sf_index *index, sf_error *error) {
  size_t size = 128;
  while (size < 2 * count) size *= 2;
  index->mask = size - 1;
  SF_NEW(arena, index->entries, size, error);
  return SF_OK;
}

uint64_t sf_index_hash(const char *name) {
  uint64_t key = 0xCBF29CE484222325U;
  for (const char *c = name; *c; c++)
    key = (key ^ (uint64_t)(*c >= 'A' && *c <= 'Z' ? *c + 32 : *c)) * 0x100000001B3U;
  return key;
}
