/* The processes that solve one model together. The library knows them only by this table, which src/mpi fills
 * in. A NULL communicator is a process on its own, for which every call here does nothing.
 *
 * All ranks must make the same calls in the same order, with one exception: a rank that fails may return
 * through its callers, up to one that calls sf_comm_agree. That breaks the communicator. The others' calls
 * then return at once, with meaningless data, until their own sf_comm_agree gives them the error. So agree
 * before anything is written that came from other ranks. */
#ifndef SF_BASE_COMM_H
#define SF_BASE_COMM_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "slipfem/error.h"

typedef enum { SF_SUM, SF_MAX } sf_reduction;

struct sf_layout;

/* A mesh as a partitioner sees it. Element e has the nodes from connectivity[first[e]] on, and work[e] to do.
 */
typedef struct {
  int element_count, node_count;
  int *first, *connectivity;
  const double *work;
} sf_mesh_graph;

typedef struct sf_comm sf_comm;
struct sf_comm {
  int rank, size;
  int size_here; /* the ranks on this computer */
  sf_status (*agree)(sf_comm *comm, const char *caller, sf_status status, sf_error *error);
  void (*reduce)(sf_comm *comm, sf_reduction reduction, double *values, size_t count);
  /* Gives each element a rank, the same on all of them. */
  sf_status (*partition)(sf_comm *comm, const sf_mesh_graph *graph, int ranks[], sf_error *error);
  /* In place, from blocks of the first index of values[first][second][length] to blocks of the second index
   * of values[second][first][length], or back. Only forgetting the plan need not be done by all. */
  void *(*plan_transposition)(int first, int second, size_t length, float *values);
  void (*transpose)(sf_comm *comm, void *plan, bool forward);
  void (*forget_transposition)(void *plan);
  /* Sends to one rank and receives from another; -1 stands for none. */
  void (*shift)(sf_comm *comm, const float *sent, int to, float *received, int from, size_t count);
  /* Behind base/layout.h. Only `close` need not be called by all. */
  void (*open)(sf_comm *comm, struct sf_layout *layout);
  void (*sum_shared)(sf_comm *comm, const struct sf_layout *layout, int width, double *values);
  void (*close)(sf_comm *comm, struct sf_layout *layout);
};

/* The size of those blocks. The last ranks may get less, or nothing. */
static inline int sf_comm_block(const sf_comm *comm, int total) {
  return (total + comm->size - 1) / comm->size;
}

typedef struct {
  int first, count;
} sf_share;

/* This rank's block. */
static inline sf_share sf_comm_share(const sf_comm *comm, int total) {
  if (!comm) return (sf_share){0, total};
  const long block = sf_comm_block(comm, total),
             first = comm->rank * block < total ? comm->rank * block : total;
  return (sf_share){(int)first, (int)(first + block < total ? block : total - first)};
}

static inline void sf_comm_shift(sf_comm *comm, const float *sent, int to, float *received, int from,
                                 size_t count) {
  if (comm)
    comm->shift(comm, sent, to, received, from, count);
  else if (to == 0)
    memcpy(received, sent, count * sizeof *sent);
}

/* The rank that writes the tables and speaks to the user. */
static inline bool sf_comm_is_root(const sf_comm *comm) {
  return !comm || comm->rank == 0;
}

/* SF_OK if every rank brings SF_OK; otherwise the status and error of the first that does not. `caller`
 * names the place of the call: pass __func__. */
static inline sf_status sf_comm_agree(sf_comm *comm, const char *caller, sf_status status, sf_error *error) {
  return comm ? comm->agree(comm, caller, status, error) : status;
}

/* Every rank gets the result, with the same bits. */
static inline void sf_comm_reduce(sf_comm *comm, sf_reduction reduction, double *values, size_t count) {
  if (comm) comm->reduce(comm, reduction, values, count);
}

static inline double sf_comm_sum(sf_comm *comm, double value) {
  sf_comm_reduce(comm, SF_SUM, &value, 1);
  return value;
}

static inline double sf_comm_max(sf_comm *comm, double value) {
  sf_comm_reduce(comm, SF_MAX, &value, 1);
  return value;
}

#endif
