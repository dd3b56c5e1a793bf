/* The proper rotations of each class of lattice, starting with the identity. */
#ifndef SF_MATERIALS_LATTICE_SYMMETRY_H
#define SF_MATERIALS_LATTICE_SYMMETRY_H

#include <stddef.h>

#include "slipfem/material.h"

int sf_cubic_symmetries(sf_matrix rotations[SF_MAX_SYMMETRIES]);
int sf_hexagonal_symmetries(sf_matrix rotations[SF_MAX_SYMMETRIES]);
int sf_tetragonal_symmetries(sf_matrix rotations[SF_MAX_SYMMETRIES]);

static inline double sf_cubic_twin_shear(double c_over_a) {
  (void)c_over_a;
  return 1 / SF_SQRT2;
}

#endif
