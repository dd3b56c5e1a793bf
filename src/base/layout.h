/* Which nodes of a model's vector a rank holds. A node on the border between ranks is held by each of them,
 * with the same values, and owned by one. Without a communicator a process holds every node, and only `count`
 * and `total` are set. */
#ifndef SF_BASE_LAYOUT_H
#define SF_BASE_LAYOUT_H

#include "base/comm.h"
#include "slipfem/arena.h"

typedef struct sf_layout {
  sf_comm *comm;
  int count, total;             /* here, and in the whole model */
  const int *ids;               /* of each node here, in the whole model */
  int *numbers;                 /* of each node here, when the whole model's are counted owner by owner */
  int first_owned, owned_count; /* of those numbers */
  int *ghosts, ghost_count;     /* the nodes here that other ranks own, ascending */
  void *exchange;               /* the communicator's */
} sf_layout;

static inline sf_layout sf_layout_alone(int count) {
  return (sf_layout){.count = count, .total = count};
}

/* Completes a layout that has its communicator, count, total and ids, from the rank that owns each node of
 * the whole model. Collective. */
sf_status sf_layout_open(sf_layout *layout, const int owners[], sf_arena *arena, sf_error *error);
void sf_layout_close(sf_layout *layout);

static inline int sf_layout_id(const sf_layout *layout, int node) {
  return layout->comm ? layout->ids[node] : node;
}

static inline bool sf_layout_owns(const sf_layout *layout, int node) {
  return !layout->comm ||
         (unsigned)(layout->numbers[node] - layout->first_owned) < (unsigned)layout->owned_count;
}

/* Those below are collective, but for sf_layout_pick. A node has `width` values, or else three. */

/* Turns each rank's own contribution to a node into the sum of them all. */
void sf_layout_sum(const sf_layout *layout, int width, double *values);

double sf_layout_dot(const sf_layout *layout, const double *x, const double *y);
double sf_layout_norm(const sf_layout *layout, const double *x);

/* Gives every rank all nodes, in the whole model's order; and takes a rank's nodes out of those again. */
void sf_layout_gather(const sf_layout *layout, int width, const double *values, double *whole);
void sf_layout_pick(const sf_layout *layout, int width, const double *whole, double *values);

#endif
