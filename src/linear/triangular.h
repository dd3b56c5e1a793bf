/* Applies a supernodal Cholesky factor. The time goes into streaming the factor from memory, so it is kept
 * in single precision, which is ample for a preconditioner, and two threads take half of it each. */
#ifndef SF_LINEAR_TRIANGULAR_H
#define SF_LINEAR_TRIANGULAR_H

#include <stdbool.h>

#include "slipfem/arena.h"
#include "slipfem/isa.h"

/* CHOLMOD's layout. Supernode s is the columns first_column[s] to first_column[s + 1] - 1. It is a dense
 * block by columns at first_value[s], whose rows are listed from rows[first_row[s]] on, its own first. */
typedef struct {
  int count;
  const long *first_column, *first_row, *first_value, *rows;
} sf_supernodes;

typedef struct sf_triangular sf_triangular;

/* The structure's arrays must outlive the result. */
sf_status sf_triangular_create(const sf_supernodes *structure, sf_isa isa, int threads, sf_arena *arena,
                               sf_triangular **result, sf_error *error);
/* The factor is `size` times the values, which are in one precision or the other. */
typedef struct {
  double size;
  const float *single;
  const double *full;
} sf_factor_values;
void sf_triangular_load(sf_triangular *self, const sf_factor_values *values);

/* How it has cut the tree: for each supernode a side, or the trunk. And whether that is worth two threads. */
enum { SF_SIDES = 2, SF_TRUNK = SF_SIDES };
const int *sf_triangular_parts(const sf_triangular *self);
bool sf_triangular_is_threaded(const sf_triangular *self);

/* x ← (L Lᵀ)⁻¹ x, for an x of norm near 1. */
void sf_triangular_solve(sf_triangular *self, double *x);

/* One supernode, packed into panels of SF_PANEL columns. A panel runs from its own diagonal block down, in
 * tiles of SF_PANEL columns by SF_TILE rows. */
enum { SF_PANEL = 8, SF_TILE = 16 };

typedef struct {
  int columns, rows;
  const long *indices; /* of its rows */
  float *values;
} sf_panels;

/* `work` has room for the rows plus two tiles. */
typedef struct {
  void (*pack)(const sf_factor_values *values, long first_value, double scale, const sf_panels *panels);
  void (*forward)(const sf_panels *panels, float *x, float *work);
  void (*backward)(const sf_panels *panels, float *x, float *work);
} sf_triangular_kernels;

/* The number of values that a supernode takes when packed. */
static inline long sf_packed_size(int columns, int rows) {
  long size = 0;
  for (int first = 0; first < columns; first += SF_PANEL) {
    const int below = rows - (first + SF_PANEL < columns ? first + SF_PANEL : columns);
    size += SF_PANEL * (SF_PANEL + (below + SF_TILE - 1L) / SF_TILE * SF_TILE);
  }
  return size;
}

#endif
