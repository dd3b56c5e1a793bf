/* Arrays that grow in an arena. A zeroed list is empty. */
#ifndef SF_BASE_LIST_H
#define SF_BASE_LIST_H

#include "slipfem/arena.h"

/* With a capacity of 0 any items are borrowed, and are copied before the list grows. */
#define SF_LIST(type)                                                                                        \
  struct {                                                                                                   \
    type *items;                                                                                             \
    int count, capacity;                                                                                     \
  }

/* NULL when memory runs out. */
void *sf_list_grow(sf_arena *arena, void *items, int count, int *capacity, size_t size);

/* Returns SF_SYSTEM from the calling function when memory runs out. */
#define SF_APPEND(arena, list, item, error)                                                                  \
  do {                                                                                                       \
    if ((list).count >= (list).capacity &&                                                                   \
        !((list).items = sf_list_grow(arena, (void *)(list).items, (list).count, &(list).capacity,           \
                                      sizeof(__typeof__(*(list).items)))))                                   \
      SF_OUT_OF_MEMORY(error);                                                                               \
    (list).items[(list).count++] = (item);                                                                   \
  } while (0)

#endif
