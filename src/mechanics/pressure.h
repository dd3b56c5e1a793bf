/* The follower pressures of one step. Those of the step before fade as its own grow, and both follow the
 * faces, so one that is repeated stays as it is. */
#ifndef SF_MECHANICS_PRESSURE_H
#define SF_MECHANICS_PRESSURE_H

#include "elements/surface.h"
#include "linear/sparse.h"
#include "model/part.h"

/* Zeroed, it has no pressures. */
typedef struct {
  const sf_model *model; /* the local one */
  sf_pressures ends[2];  /* at the start of the step, and at its end */
  sf_surfaces surfaces;
} sf_follower;

void sf_follower_begin(sf_follower *follower, const sf_model *model, const sf_step *step);

/* On all ranks. */
static inline int sf_follower_face_count(const sf_follower *follower) {
  return follower->ends[0].count + follower->ends[1].count;
}

/* Adds `factor` times the forces of this rank's faces, at a fraction of the step and the displacements u. */
void sf_follower_add_forces(sf_follower *follower, double fraction, const double *u, double factor,
                            double *forces);

/* Subtracts the derivative of those forces from the body's stiffness. */
void sf_follower_add_stiffness(sf_follower *follower, double fraction, const double *u, sf_sparse *stiffness);

#endif
