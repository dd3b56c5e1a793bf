/* A square sparse matrix of 3x3 blocks, stored by rows. Its pattern is symmetric and includes the diagonal.
 */
#ifndef SF_LINEAR_SPARSE_H
#define SF_LINEAR_SPARSE_H

#include "base/vector.h"
#include "slipfem/arena.h"
#include "slipfem/tensor.h"

typedef struct {
  int size;      /* in blocks */
  int *first;    /* row i has the blocks first[i] to first[i + 1] - 1 */
  int *columns;  /* ascending within a row */
  int *diagonal; /* of each row */
  sf_matrix *blocks;
} sf_sparse;

/* Lists of indices below `size`: list k is members[first[k]] to members[first[k + 1] - 1]. */
typedef struct {
  int count, size;
  const int *first, *members;
} sf_lists;

/* For each index, the lists that hold it, ascending; a list that repeats an index is repeated. */
sf_status sf_invert_lists(const sf_lists *lists, sf_arena *arena, sf_lists *inverse, sf_error *error);

/* A zero matrix with a block for every two indices that share a list. */
sf_status sf_sparse_create(const sf_lists *lists, sf_arena *arena, sf_sparse *matrix, sf_error *error);

/* The index of a block that is in the pattern. */
int sf_sparse_find(const sf_sparse *matrix, int row, int column);

void sf_sparse_clear(sf_sparse *matrix, int threads);

/* y = matrix x */
void sf_sparse_multiply(const sf_sparse *matrix, const double *x, double *y, int threads);

#endif
