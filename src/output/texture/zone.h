/* The equivalents of an orientation, as unit quaternions. */
#ifndef SF_OUTPUT_TEXTURE_ZONE_H
#define SF_OUTPUT_TEXTURE_ZONE_H

#include <math.h>

#include "base/misorientation.h"

/* The cosine of half the angle between two orientations. */
static inline double sf_closeness(const double a[4], const double b[4]) {
  return fabs(a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]);
}

static inline void sf_quaternion_product(const double a[4], const double b[4], double result[4]) {
  result[0] = a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3];
  result[1] = a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2];
  result[2] = a[0] * b[2] + a[2] * b[0] + a[3] * b[1] - a[1] * b[3];
  result[3] = a[0] * b[3] + a[3] * b[0] + a[1] * b[2] - a[2] * b[1];
}

/* The image of q under a symmetry of a sheet: none for 0, or a half turn about x, y or z for 1, 2 or 3. */
static inline void sf_sheet_variant(const double q[4], int variant, double result[4]) {
  double turn[4] = {0};
  turn[variant] = 1;
  sf_quaternion_product(turn, q, result);
}

/* The equivalent of q that is nearest to the identity, with a positive scalar part. */
static inline void sf_into_zone(const sf_symmetry_group *group, const double q[4], double result[4]) {
  double best = -1;
  const double *nearest = group->quaternions[0];
  for (int s = 0; s < group->count; s++) {
    const double closeness = sf_closeness(q, group->quaternions[s]);
    nearest = closeness > best ? group->quaternions[s] : nearest;
    best = closeness > best ? closeness : best;
  }
  sf_quaternion_product(q, (double[]){nearest[0], -nearest[1], -nearest[2], -nearest[3]}, result);
  for (int i = 3; i >= 0; i--) result[i] *= copysign(1, result[0]);
}

#endif
