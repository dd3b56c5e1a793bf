/* A linear operator K, as Krylov methods and preconditioners see it. */
#ifndef SF_LINEAR_OPERATOR_H
#define SF_LINEAR_OPERATOR_H

#include "base/layout.h"
#include "linear/sparse.h"
#include "model/raster.h"

enum { SF_RIGID_MODES = 6 };

/* What an operator on a grid tells the Fourier preconditioner. Its nodes are corners of voxels, but for the
 * last three of a periodic cell, which are the cell nodes. The calls take the operator's context. */
typedef struct {
  const sf_grid *grid; /* NULL unless that preconditioner is the first choice */
  double cell_size;
  unsigned held[3][2]; /* as sf_grid_supports gives it */
  const float *scale;  /* NULL, or for each node the root of the reference modulus over that of its voxels */
  void (*locate)(void *context, int node, int index[3]);
  /* The reference: a typical voxel's present stiffness. Bit i of a corner is its side along axis i. */
  void (*mean_element)(void *context, double element[24][24]);
  /* NULL without skew supports. Turns a vector to the model's axes, or back to the unknowns that are free. */
  void (*turn)(void *context, bool back, double *vector);
  /* NULL, or a quicker K: adds this rank's layers of K x to y's nodes, sets its cell, and returns x · K x. */
  double (*multiply)(void *context, const sf_raster_vector *x, sf_raster_vector *y);
} sf_grid_operator;

/* It acts on the unknowns that are not `held`, and vectors are zero on the others. The calls are collective.
 */
typedef struct {
  sf_layout nodes; /* with three unknowns each */
  const bool *held;
  sf_linear_method method; /* the case's choice */
  int threads;
  sf_isa isa;
  void *context;
  /* y = K x */
  void (*apply)(void *context, const double *x, double *y);
  /* Sets `matrix`, and from then on keeps it up to date. */
  sf_status (*assemble)(void *context, sf_error *error);
  /* NULL until a preconditioner asks for it. On several ranks K is the sum of theirs. The held unknowns are
   * uncoupled, or so stiff that their coupling is round-off. */
  const sf_sparse *matrix;
  /* The rigid motions, from which multigrid builds its coarse levels. */
  void (*rigid_mode)(void *context, int index, double *vector);
  sf_grid_operator voxels;
} sf_operator;

/* Whether a method that needs the matrix may serve: as the first choice, or in place of the Fourier
 * preconditioner where there is room for it. */
static inline bool sf_may_assemble(const sf_operator *K) {
  enum { LARGEST_FALL_BACK = 40000 }; /* nodes */
  return !K->voxels.grid || (K->method == SF_LINEAR_AUTO && K->nodes.total <= LARGEST_FALL_BACK);
}

static inline void sf_clear_held(const sf_operator *K, double *vector) {
  for (int i = 0; i < 3 * K->nodes.count; i++) vector[i] = K->held[i] ? 0 : vector[i];
}

#endif
