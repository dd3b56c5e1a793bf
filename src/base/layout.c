#include "base/layout.h"

#include <math.h>
#include <string.h>

#include "base/vector.h"
#include "slipfem/tensor.h"

static sf_status number_nodes(sf_layout *layout, const int owners[], sf_arena *scratch, sf_error *error) {
  int *next, *numbers;
  SF_NEW(scratch, next, layout->comm->size + 1, error);
  SF_NEW(scratch, numbers, layout->total, error);
  for (int id = 0; id < layout->total; id++) next[owners[id] + 1]++;
  layout->owned_count = next[layout->comm->rank + 1];
  for (int rank = 0; rank < layout->comm->size; rank++) next[rank + 1] += next[rank];
  layout->first_owned = next[layout->comm->rank];
  for (int id = 0; id < layout->total; id++) numbers[id] = next[owners[id]]++;
  for (int node = 0; node < layout->count; node++) layout->numbers[node] = numbers[layout->ids[node]];
  return SF_OK;
}

sf_status sf_layout_open(sf_layout *layout, const int owners[], sf_arena *arena, sf_error *error) {
  SF_NEW(arena, layout->numbers, layout->count, error);
  sf_arena scratch = {0};
  const sf_status status = number_nodes(layout, owners, &scratch, error);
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

void sf_layout_gather(const sf_layout *layout, int width, const double *values, double *whole) {
  const size_t size = (size_t)layout->total * (size_t)width;
  memset(whole, 0, size * sizeof *whole);
  for (int node = 0; node < layout->count; node++)
    if (sf_layout_owns(layout, node))
      sf_vector_copy(width, values + (ptrdiff_t)width * node,
                     whole + (ptrdiff_t)width * sf_layout_id(layout, node));
  sf_comm_reduce(layout->comm, SF_SUM, whole, size);
}

void sf_layout_pick(const sf_layout *layout, int width, const double *whole, double *values) {
  for (int node = 0; node < layout->count; node++)
    sf_vector_copy(width, whole + (ptrdiff_t)width * sf_layout_id(layout, node),
                   values + (ptrdiff_t)width * node);
}
