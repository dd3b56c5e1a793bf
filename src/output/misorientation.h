/* The angle between two orientations of a lattice. */
#ifndef SF_OUTPUT_MISORIENTATION_H
#define SF_OUTPUT_MISORIENTATION_H

#include "slipfem/material.h"

typedef struct {
  int count;
  double quaternions[SF_MAX_SYMMETRIES][4];
} sf_symmetry_group;

sf_symmetry_group sf_symmetry_group_of(const sf_lattice *lattice);

/* The smallest rotation, in degrees, from `a` to an equivalent of `b`. Both are unit quaternions. */
double sf_misorientation(const sf_symmetry_group *group, const double a[4], const double b[4]);

#endif
