#include "base/layout.h"

#include <math.h>
#include <string.h>

#include "base/vector.h"
#include "slipfem/tensor.h"

sf_status sf_layout_sort(sf_layout *layout, sf_arena *arena, sf_error *error) {
  SF_NEW(arena, layout->sorted_ids, layout->count, error);
  SF_NEW(arena, layout->sorted_nodes, layout->count, error);
  memcpy(layout->sorted_ids, layout->ids, (size_t)layout->count * sizeof *layout->ids);
  sf_sort_indices(layout->sorted_ids, layout->count);
  for (int node = 0; node < layout->count; node++)
    layout->sorted_nodes[sf_find_index(layout->sorted_ids, layout->count, layout->ids[node])] = node;
  return SF_OK;
}

static sf_status number_nodes(sf_layout *layout, int (*owner)(void *context, int id), void *context,
                              sf_arena *scratch, sf_error *error) {
  int *next;
  SF_NEW(scratch, next, layout->comm->size + 1, error);
  for (int id = 0; id < layout->total; id++) next[owner(context, id) + 1]++;
  layout->owned_count = next[layout->comm->rank + 1];
  for (int rank = 0; rank < layout->comm->size; rank++) next[rank + 1] += next[rank];
  layout->first_owned = next[layout->comm->rank];
  for (int id = 0, place = 0; place < layout->count; id++) {
    const int number = next[owner(context, id)]++;
    if (id == layout->sorted_ids[place]) layout->numbers[layout->sorted_nodes[place++]] = number;
  }
  return SF_OK;
}

sf_status sf_layout_open(sf_layout *layout, int (*owner)(void *context, int id), void *context,
                         sf_arena *arena, sf_error *error) {
  SF_NEW(arena, layout->numbers, layout->count, error);
  sf_arena scratch = {0};
  const sf_status status = number_nodes(layout, owner, context, &scratch, error);
  sf_arena_free(&scratch);
  SF_TRY(status);
  SF_NEW(arena, layout->ghosts, layout->count - layout->owned_count, error);
  for (int node = 0; node < layout->count; node++)
    if (!sf_layout_owns(layout, node)) layout->ghosts[layout->ghost_count++] = node;
  layout->comm->open(layout->comm, layout);
  return SF_OK;
}

void sf_layout_close(sf_layout *layout) {
  if (layout->exchange) layout->comm->close(layout->comm, layout);
  layout->exchange = NULL;
}

void sf_layout_sum(const sf_layout *layout, int width, double *values) {
  if (layout->comm) layout->comm->sum_shared(layout->comm, layout, width, values);
}

/* In runs of owned nodes. */
double sf_layout_dot(const sf_layout *layout, const double *x, const double *y) {
  double sum = 0;
  for (int k = 0, start = 0; k <= layout->ghost_count; k++) {
    const int end = k < layout->ghost_count ? layout->ghosts[k] : layout->count;
    if (end > start) sum += sf_vector_dot(3 * (end - start), x + 3L * start, y + 3L * start);
    start = end + 1;
  }
  return sf_comm_sum(layout->comm, sum);
}

double sf_layout_norm(const sf_layout *layout, const double *x) {
  return sqrt(sf_layout_dot(layout, x, x));
}

void sf_layout_gather(const sf_layout *layout, const double *values, int first, int count, double *window) {
  for (long k = 0; k < count; k++) {
    const long node = sf_layout_find_owned(layout, first + (int)k);
    for (int i = 0; i < 3; i++) window[3 * k + i] = node < 0 ? 0 : values[3 * node + i];
  }
  sf_comm_reduce(layout->comm, SF_SUM, window, 3 * (size_t)count);
}

void sf_layout_pick(const sf_layout *layout, const double *window, int first, int count, double *values) {
  for (long k = 0; k < count; k++) {
    const long node = sf_layout_find(layout, first + (int)k);
    for (int i = 0; i < 3 && node >= 0; i++) values[3 * node + i] = window[3 * k + i];
  }
}
