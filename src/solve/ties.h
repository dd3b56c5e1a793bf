/* The layer between the body, which works on mesh nodes, and the equations. With ties (see sf_model.image),
 * the equations have a row of three unknowns for each node that is its own image, then one for each of the
 * three cell nodes. Without ties their rows are the mesh's nodes, and only sf_ties_row may be called. */
#ifndef SF_SOLVE_TIES_H
#define SF_SOLVE_TIES_H

#include "slipfem/model.h"
#include "solve/sparse.h"

/* The displacement of a mesh node is the sum over its terms of weight · the unknowns of a row. */
typedef struct {
  int node, row;
  double weight;
} sf_tie_term;

typedef struct {
  int node_count, row_count;
  int *row_of;     /* for each mesh node and cell node; NULL without ties */
  int *first_term; /* of each mesh node */
  sf_tie_term *terms;
  sf_lists row_terms;
  sf_sparse matrix; /* of the equations */
  long *first_slot; /* of each row */
  int *slots;       /* the block that each contribution goes to, in the order of summation */
} sf_ties;

int sf_ties_count_rows(const sf_model *model);

/* `stiffness` gives the pattern of the body's matrix. */
sf_status sf_ties_create(const sf_model *model, const sf_sparse *stiffness, sf_arena *arena, sf_ties *ties,
                         sf_error *error);

static inline int sf_ties_row(const sf_ties *ties, int node) {
  return ties->row_of ? ties->row_of[node] : node;
}

/* The displacements of the mesh's nodes. */
void sf_ties_expand(const sf_ties *ties, const double *unknowns, double *displacement);

/* The transpose of that map: the forces that do the same work on the unknowns. */
void sf_ties_reduce_forces(const sf_ties *ties, const double *nodal, double *forces);

/* Fills ties->matrix, in an order that does not depend on the number of threads. */
void sf_ties_reduce_matrix(sf_ties *ties, const sf_sparse *stiffness, int threads);

#endif
