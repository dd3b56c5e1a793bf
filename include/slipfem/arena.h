/* An arena owns every allocation of one object, so that the object has one clean-up path. */
#ifndef SLIPFEM_ARENA_H
#define SLIPFEM_ARENA_H

#include <stdbool.h>
#include <stddef.h>

#include "slipfem/error.h"

/* A zeroed arena is empty and ready for use. It is not safe to share between threads. */
typedef struct {
  struct sf_allocation *newest;
  bool huge_pages; /* for large arrays that are filled at once, where page faults would take most of the time
                    */
} sf_arena;

/* Zeroed and aligned for any vector type; NULL only when memory runs out, even for a count of 0. */
void *sf_arena_allocate(sf_arena *arena, size_t count, size_t size);

/* Moves `memory` (from this arena, or NULL) to an allocation of another size. NULL leaves it as it was. */
void *sf_arena_resize(sf_arena *arena, void *memory, size_t count, size_t size);

char *sf_arena_copy_text(sf_arena *arena, const char *text);

void sf_arena_free(sf_arena *arena);

/* Points `pointer` at `count` zeroed items, or returns SF_SYSTEM from the calling function. */
#define SF_NEW(arena, pointer, count, error)                                                                 \
  do {                                                                                                       \
    if (!((pointer) = sf_arena_allocate(arena, (size_t)(count), sizeof(__typeof__(*(pointer))))))            \
      SF_OUT_OF_MEMORY(error);                                                                               \
  } while (0)

#define SF_OUT_OF_MEMORY(error)                                                                              \
  SF_RAISE(error, SF_SYSTEM, SF_NOWHERE, "out of memory; close other programs or use a smaller mesh")

#endif
