#include "materials/lattice/symmetry.h"

#include <math.h>

/* The signed permutations of the axes that keep the handedness, starting with the identity. */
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

static bool parallel(const double a[3], const double b[3]) {
  return fabs(sf_dot(a, b)) > 1 - 1e-9;
}

static bool is_listed(const sf_slip *slip, const sf_slip_system *system) {
  for (int g = 0; g < slip->count; g++)
    if (parallel(slip->systems[g].normal, system->normal) &&
        parallel(slip->systems[g].direction, system->direction))
      return true;
  return false;
}

bool sf_add_slip_family(const sf_lattice *lattice, sf_slip_system first, sf_slip *slip) {
  sf_matrix rotations[SF_MAX_SYMMETRIES];
  sf_slip_system images[SF_MAX_SYMMETRIES];
  const int count = lattice->symmetries(rotations);
  sf_normalise(first.normal);
  sf_normalise(first.direction);
  for (int k = 0; k < count; k++) {
    sf_apply(rotations[k], first.normal, images[k].normal);
    sf_apply(rotations[k], first.direction, images[k].direction);
    images[k].family = slip->family_count;
  }
  for (int plane = 0; plane < count; plane++)
    for (int k = 0; k < count; k++) {
      if (!parallel(images[k].normal, images[plane].normal) || is_listed(slip, &images[k])) continue;
      if (slip->count == SF_MAX_SYSTEMS) return false;
      slip->systems[slip->count++] = images[k];
    }
  slip->family_count++;
  return true;
}
