#include "output/misorientation.h"

#include <math.h>

sf_symmetry_group sf_symmetry_group_of(const sf_lattice *lattice) {
  sf_matrix rotations[SF_MAX_SYMMETRIES];
  sf_symmetry_group group = {.count = lattice->symmetries(rotations)};
  for (int s = 0; s < group.count; s++) sf_rotation_to_quaternion(rotations[s], group.quaternions[s]);
  return group;
}

static double scalar_product(const double a[4], const double b[4]) {
  return a[0] * b[0] + sf_dot(a + 1, b + 1);
}

/* a⁻¹ b */
static void between(const double a[4], const double b[4], double result[4]) {
  sf_cross(b + 1, a + 1, result + 1);
  result[0] = scalar_product(a, b);
  for (int i = 1; i < 4; i++) result[i] += a[0] * b[i] - b[0] * a[i];
}

double sf_misorientation(const sf_symmetry_group *group, const double a[4], const double b[4]) {
  double turn[4], rest[4], best = -1;
  int nearest = 0;
  between(a, b, turn);
  for (int s = 0; s < group->count; s++) {
    const double closeness = fabs(scalar_product(group->quaternions[s], turn));
    if (closeness > best) nearest = s;
    best = fmax(best, closeness);
  }
  between(group->quaternions[nearest], turn, rest);
  /* The arc cosine of the scalar part would lose half the digits of a small angle. */
  return 360 / SF_PI * atan2(sqrt(sf_dot(rest + 1, rest + 1)), fabs(rest[0]));
}
