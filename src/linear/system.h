/* A linear system, as the solvers see it. */
#ifndef SF_LINEAR_SYSTEM_H
#define SF_LINEAR_SYSTEM_H

#include "base/layout.h"
#include "linear/sparse.h"
#include "slipfem/isa.h"

enum { SF_RIGID_MODES = 6 };

/* The `held` unknowns are uncoupled, or so stiff that their coupling is round-off. On several ranks the
 * matrix is the sum of theirs. */
typedef struct {
  const sf_sparse *matrix;
  const bool *held;
  int threads;
  sf_isa isa;
  sf_layout rows;
  /* The rigid motions, from which multigrid builds its coarse levels. */
  void (*mode)(const void *context, int index, double *vector);
  const void *context;
} sf_system;

#endif
