/* The angle between two orientations of a lattice, and the mean of many. */
#ifndef SF_OUTPUT_MISORIENTATION_H
#define SF_OUTPUT_MISORIENTATION_H

#include <stddef.h>

#include "slipfem/material.h"

typedef struct {
  int count;
  double quaternions[SF_MAX_SYMMETRIES][4];
} sf_symmetry_group;

sf_symmetry_group sf_symmetry_group_of(const sf_lattice *lattice);

/* The smallest rotation, in degrees, from `a` to an equivalent of `b`. Both are unit quaternions. */
double sf_misorientation(const sf_symmetry_group *group, const double a[4], const double b[4]);

typedef struct {
  double quaternion[4], weight;
} sf_weighted_orientation;

/* The unit quaternion with the least weighted sum of squared distances to the nearest equivalent of each
 * orientation, sought from the first of them. Returns their mean misorientation from it, in degrees. */
double sf_mean_orientation(const sf_symmetry_group *group, size_t count,
                           const sf_weighted_orientation points[], double mean[4]);

#endif
