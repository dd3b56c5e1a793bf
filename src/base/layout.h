/* Which nodes of a model's vector a rank holds. A node on the border between ranks is held by each of them,
 * with the same values, and owned by one. Without a communicator a process holds every node, and only `count`
 * and `total` are set. */
#ifndef SF_BASE_LAYOUT_H
#define SF_BASE_LAYOUT_H

#include "base/comm.h"
#include "base/integers.h"
#include "slipfem/arena.h"

typedef struct sf_layout {
  sf_comm *comm;
  int count, total;               /* here, and in the whole model */
  const int *ids;                 /* of each node here, in the whole model */
  int *numbers;                   /* of each node here, when the whole model's are counted owner by owner */
  int first_owned, owned_count;   /* of those numbers */
  int *ghosts, ghost_count;       /* the nodes here that other ranks own, ascending */
  int *sorted_ids, *sorted_nodes; /* the nodes here, in the whole model's order */
  void *exchange;                 /* the communicator's */
} sf_layout;

static inline sf_layout sf_layout_alone(int count) {
  return (sf_layout){.count = count, .total = count};
}

/* Sorts a layout that has its communicator, count, total and ids. */
sf_status sf_layout_sort(sf_layout *layout, sf_arena *arena, sf_error *error);
/* Completes a sorted one. `owner` gives the rank of each node of the whole model; it is asked for all in
 * their order, twice over. Collective. */
sf_status sf_layout_open(sf_layout *layout, int (*owner)(void *context, int id), void *context,
                         sf_arena *arena, sf_error *error);
void sf_layout_close(sf_layout *layout);

static inline int sf_layout_id(const sf_layout *layout, int node) {
  return layout->comm ? layout->ids[node] : node;
}

/* The reverse: -1 if it is not here. */
static inline int sf_layout_find(const sf_layout *layout, int id) {
  if (!layout->comm) return id;
  const int place = sf_find_index(layout->sorted_ids, layout->count, id);
  return place < 0 ? -1 : layout->sorted_nodes[place];
}

static inline bool sf_layout_owns(const sf_layout *layout, int node) {
  return !layout->comm ||
         (unsigned)(layout->numbers[node] - layout->first_owned) < (unsigned)layout->owned_count;
}

/* -1 unless this rank owns it. */
static inline int sf_layout_find_owned(const sf_layout *layout, int id) {
  const int node = sf_layout_find(layout, id);
  return node >= 0 && sf_layout_owns(layout, node) ? node : -1;
}

/* Those below are collective, but for sf_layout_pick. A node has `width` values, or else three. */

/* Turns each rank's own contribution to a node into the sum of them all. */
void sf_layout_sum(const sf_layout *layout, int width, double *values);

double sf_layout_dot(const sf_layout *layout, const double *x, const double *y);
double sf_layout_norm(const sf_layout *layout, const double *x);

/* Gives every rank `count` nodes of the whole model, from `first` on; and takes a rank's nodes out of those
 * again. */
void sf_layout_gather(const sf_layout *layout, const double *values, int first, int count, double *window);
void sf_layout_pick(const sf_layout *layout, const double *window, int first, int count, double *values);

#endif
