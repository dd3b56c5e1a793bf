#include "materials/lattice/symmetry.h"

#include <math.h>

/* The signed permutations of the axes that keep the handedness. */
int sf_cubic_symmetries(sf_matrix rotations[SF_MAX_SYMMETRIES]) {
  int count = 0;
  for (int order = 0; order < 6; order++)
    for (int signs = 0; signs < 8; signs++) {
      sf_matrix rotation = {{{0}}};
      for (int i = 0; i < 3; i++)
        rotation.m[i][(order + (order < 3 ? i : 2 * i)) % 3] = signs >> i & 1 ? -1 : 1;
      if (sf_determinant(rotation) > 0) rotations[count++] = rotation;
    }
  return count;
}

/* The six turns about c, and then each of them after a half turn about a1. */
int sf_hexagonal_symmetries(sf_matrix rotations[SF_MAX_SYMMETRIES]) {
  static const double cosines[6] = {1, 0.5, -0.5, -1, -0.5, 0.5}, sine_signs[6] = {0, 1, 1, 0, -1, -1};
  for (int k = 0; k < 12; k++) {
    const double c = cosines[k % 6], s = sine_signs[k % 6] * sqrt(3) / 2, flip = k < 6 ? 1 : -1;
    rotations[k] = (sf_matrix){{{c, -s * flip, 0}, {s, c * flip, 0}, {0, 0, flip}}};
  }
  return 12;
}

/* Likewise, with four turns about c. */
int sf_tetragonal_symmetries(sf_matrix rotations[SF_MAX_SYMMETRIES]) {
  static const double cosines[4] = {1, 0, -1, 0};
  for (int k = 0; k < 8; k++) {
    const double c = cosines[k % 4], s = cosines[(k + 3) % 4], flip = k < 4 ? 1 : -1;
    rotations[k] = (sf_matrix){{{c, -s * flip, 0}, {s, c * flip, 0}, {0, 0, flip}}};
  }
  return 8;
}
