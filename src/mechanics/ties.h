/* Ties (see sf_model.image): u = T U, from the unknowns U of the master nodes to the mesh's nodes. The
 * masters are the nodes that are their own image, then the three cell nodes. Without ties they are the mesh's
 * nodes, and only their layout, numbers and displacements may be asked for. */
#ifndef SF_MECHANICS_TIES_H
#define SF_MECHANICS_TIES_H

#include "linear/sparse.h"
#include "model/part.h"

/* The displacement of a mesh node is the sum over its terms of weight · the unknowns of a master. */
typedef struct {
  int node, master;
  double weight;
} sf_tie_term;

typedef struct {
  int node;
  double offset[3]; /* from its image, over the size of the cell */
} sf_tied_node;

typedef struct {
  const sf_model *model; /* the local one */
  int node_count, master_count;
  sf_layout masters;
  int *master_of; /* for each mesh node and cell node; NULL without ties */
  int *node_of;   /* the reverse, for each master */
  int tied_count;
  sf_tied_node *tied;
  /* Only with a matrix. */
  int *first_term; /* of each mesh node */
  sf_tie_term *terms;
  sf_lists master_terms;
  sf_sparse matrix; /* of the equations */
  long *first_slot; /* of each master */
  int *slots;       /* the block that each contribution goes to, in the order of summation */
} sf_ties;

int sf_ties_count_masters(const sf_model *model);

sf_status sf_ties_create(const sf_model *model, sf_arena *arena, sf_ties *ties, sf_error *error);

/* Makes room for TᵀKT, where K has the pattern of `stiffness`. */
sf_status sf_ties_create_matrix(sf_ties *ties, const sf_sparse *stiffness, sf_arena *arena, sf_error *error);

void sf_ties_release(sf_ties *ties);

static inline int sf_ties_master(const sf_ties *ties, int local_node) {
  return ties->master_of ? ties->master_of[local_node] : local_node;
}

static inline int sf_ties_node(const sf_ties *ties, int master) {
  return ties->node_of ? ties->node_of[master] : master;
}

/* For a node as the steps number it; -1 if it is not on this rank. */
static inline int sf_ties_find_master(const sf_ties *ties, int node) {
  const int local = sf_local_node(ties->model, node);
  return local < 0 ? -1 : sf_ties_master(ties, local);
}

/* The displacements of the mesh's nodes: `displacement`, filled in, or without ties the unknowns themselves.
 */
const double *sf_ties_expand(const sf_ties *ties, const double *unknowns, double *displacement);

/* The transpose of that map: the forces that do the same work on the unknowns. */
void sf_ties_reduce_forces(const sf_ties *ties, const double *nodal, double *forces);

/* Fills ties->matrix, in an order that does not depend on the number of threads. */
void sf_ties_reduce_matrix(sf_ties *ties, const sf_sparse *stiffness, int threads);

#endif
