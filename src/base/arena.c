#define _DEFAULT_SOURCE // NOLINT: the C library's own switch, for madvise
#include "slipfem/arena.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "base/list.h"

#ifdef SF_SANITIZED
#include <sanitizer/asan_interface.h>
#endif

enum { ALIGNMENT = 64, HUGE_PAGE = 2 << 20 };

/* Stands directly before the memory that it describes. */
struct sf_allocation {
  struct sf_allocation *older, *newer;
  void *block;
  size_t bytes;
};

/* Only advice: a system that declines it gives ordinary pages. */
static void ask_for_huge_pages(char *memory, size_t bytes) {
  const size_t before = (HUGE_PAGE - (uintptr_t)memory % HUGE_PAGE) % HUGE_PAGE;
  if (bytes < before + HUGE_PAGE) return;
#ifdef MADV_HUGEPAGE
  (void)madvise(memory + before, (bytes - before) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
}

void *sf_arena_allocate(sf_arena *arena, size_t count, size_t size) {
  if (size != 0 && count > (SIZE_MAX / 2) / size) return NULL;
  /* calloc rather than aligned_alloc and memset: untouched pages then cost nothing. */
  char *block = calloc(1, count * size + sizeof(struct sf_allocation) + ALIGNMENT);
  if (!block) return NULL;
  if (arena->huge_pages) ask_for_huge_pages(block, count * size);
  char *memory = block + sizeof(struct sf_allocation);
  memory += (ALIGNMENT - (uintptr_t)memory % ALIGNMENT) % ALIGNMENT;
  struct sf_allocation *header = (struct sf_allocation *)memory - 1;
#ifdef SF_SANITIZED
  /* What the alignment leaves over would hide a small overrun. */
  ASAN_POISON_MEMORY_REGION(memory + count * size, ALIGNMENT - (size_t)((char *)header - block));
#endif
  *header = (struct sf_allocation){.older = arena->newest, .block = block, .bytes = count * size};
  if (arena->newest) arena->newest->newer = header;
  arena->newest = header;
  return memory;
}

void *sf_arena_resize(sf_arena *arena, void *memory, size_t count, size_t size) {
  void *moved = sf_arena_allocate(arena, count, size);
  if (!moved || !memory) return moved;
  const struct sf_allocation *old = (struct sf_allocation *)memory - 1;
  memcpy(moved, memory, old->bytes < count * size ? old->bytes : count * size);
  old->newer->older = old->older;
  if (old->older) old->older->newer = old->newer;
  free(old->block);
  return moved;
}

void *sf_list_grow(sf_arena *arena, void *items, int count, int *capacity, size_t size) {
  if (count >= INT_MAX / 2) return NULL;
  const bool is_borrowed = *capacity == 0 && count > 0;
  *capacity = 2 * count + 1;
  void *grown = sf_arena_resize(arena, is_borrowed ? NULL : items, (size_t)*capacity, size);
  return grown && is_borrowed ? memcpy(grown, items, (size_t)count * size) : grown;
}

char *sf_arena_copy_text(sf_arena *arena, const char *text) {
  const size_t size = strlen(text) + 1;
  char *copy = sf_arena_allocate(arena, size, 1);
  return copy ? memcpy(copy, text, size) : NULL;
}

void sf_arena_free(sf_arena *arena) {
  /* The arena itself may live in one of its allocations. */
  struct sf_allocation *header = arena->newest;
  arena->newest = NULL;
  while (header) {
    struct sf_allocation *older = header->older;
    free(header->block);
    header = older;
  }
}
