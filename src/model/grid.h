/* A mesh whose elements are equal voxels, with their edges along the axes. */
#ifndef SF_MODEL_GRID_H
#define SF_MODEL_GRID_H

#include <math.h>

#include "slipfem/model.h"

typedef struct sf_grid {
  int counts[3]; /* of voxels; some may be missing */
  double origin[3], spacing[3];
  bool is_full, is_periodic;
  bool is_exact; /* to round-off, and not only to the digits of a file */
  /* The Fourier solver transforms planes across this axis, and ranks share those out. */
  int normal;
  /* Its length over its least width between two free faces. That solver follows bending badly. */
  double slenderness;
} sf_grid;

/* Gives the model its grid, if it has one. It must have its steps. Otherwise `why_not` says why not. */
sf_status sf_find_grid(sf_model *model, char why_not[256], sf_error *error);

static inline double sf_grid_voxel_count(const sf_grid *grid) {
  return (double)grid->counts[0] * grid->counts[1] * grid->counts[2];
}

/* Of the nearest corner of a voxel. */
static inline int sf_grid_index(const sf_grid *grid, const double x[3], int axis) {
  return (int)lround((x[axis] - grid->origin[axis]) / grid->spacing[axis]);
}

/* Bit i of held[axis][end] is set if the step holds the component i on all of that face: a preconditioner
 * that held more than the operator would be singular. `model` is the whole one. */
void sf_grid_supports(const sf_model *model, const sf_step *step, unsigned held[3][2]);

/* Whether the case's `linear` and the model's size make the Fourier preconditioner the first choice. */
bool sf_prefers_fourier(const sf_model *model);

#endif
