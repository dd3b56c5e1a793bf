/* Misorientations within a material's lattice. */
#ifndef SF_ANALYSIS_MISORIENTATION_H
#define SF_ANALYSIS_MISORIENTATION_H

#include "base/misorientation.h"
#include "slipfem/material.h"

static inline sf_symmetry_group sf_symmetry_group_of(const sf_lattice *lattice) {
  sf_matrix rotations[SF_MAX_SYMMETRIES];
  sf_symmetry_group group = {.count = lattice->symmetries(rotations)};
  for (int s = 0; s < group.count; s++) sf_rotation_to_quaternion(rotations[s], group.quaternions[s]);
  return group;
}

#endif
