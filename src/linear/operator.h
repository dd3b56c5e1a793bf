/* A linear operator K, as Krylov methods and preconditioners see it. */
#ifndef SF_LINEAR_OPERATOR_H
#define SF_LINEAR_OPERATOR_H

#include "base/layout.h"
#include "linear/sparse.h"
#include "slipfem/model.h"

enum { SF_RIGID_MODES = 6 };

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
} sf_operator;

static inline void sf_clear_held(const sf_operator *K, double *vector) {
  for (int i = 0; i < 3 * K->nodes.count; i++) vector[i] = K->held[i] ? 0 : vector[i];
}

#endif
