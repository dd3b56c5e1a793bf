#include "base/index.h"

sf_status sf_index_create(sf_arena *arena, size_t count, sf_index *index, sf_error *error) {
  size_t size = 128;
  while (size < 2 * count) size *= 2;
  index->mask = size - 1;
  SF_NEW(arena, index->entries, size, error);
  return SF_OK;
}
