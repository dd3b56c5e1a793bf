/* What the Fourier preconditioner is told about a body of voxels. */
#ifndef SF_MECHANICS_VOXELS_H
#define SF_MECHANICS_VOXELS_H

#include "mechanics/body.h"
#include "mechanics/ties.h"

/* The mean stiffness of an inelastic element, or of any if there are none, at the last update. Bit i of a
 * corner is its side along axis i. Collective. */
void sf_mean_voxel(const sf_body *body, double element[24][24]);

/* sf_grid_operator.scale, for the master nodes. Collective. */
sf_status sf_scale_voxels(const sf_body *body, const sf_ties *ties, sf_arena *arena, const float **scale,
                          sf_error *error);

#endif
