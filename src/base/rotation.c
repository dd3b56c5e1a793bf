#include <math.h>

#include "slipfem/tensor.h"

static const double degree = SF_PI / 180;

sf_matrix sf_rotation_from_bunge(const double angles[3]) {
  const double c1 = cos(angles[0] * degree), c = cos(angles[1] * degree), c2 = cos(angles[2] * degree);
  const double s1 = sin(angles[0] * degree), s = sin(angles[1] * degree), s2 = sin(angles[2] * degree);
  return (sf_matrix){{{c1 * c2 - s1 * s2 * c, -c1 * s2 - s1 * c2 * c, s1 * s},
                      {s1 * c2 + c1 * s2 * c, -s1 * s2 + c1 * c2 * c, -c1 * s},
                      {s2 * s, c2 * s, c}}};
}

sf_matrix sf_rotation_from_quaternion(const double q[4]) {
  const double w = q[0], x = q[1], y = q[2], z = q[3], k = 2 / (w * w + x * x + y * y + z * z);
  return (sf_matrix){{{1 - k * (y * y + z * z), k * (x * y - w * z), k * (x * z + w * y)},
                      {k * (x * y + w * z), 1 - k * (x * x + z * z), k * (y * z - w * x)},
                      {k * (x * z - w * y), k * (y * z + w * x), 1 - k * (x * x + y * y)}}};
}

sf_matrix sf_rotation_from_rodrigues(const double r[3]) {
  return sf_rotation_from_quaternion((const double[]){1, r[0], r[1], r[2]});
}

/* Degrees in [0, 360), where round-off just below a full turn counts as none. */
static double within_turn(double radians) {
  const double angle = radians / degree;
  if (fabs(angle) < 1e-9) return 0;
  return angle < 0 ? angle + 360 : angle;
}

void sf_rotation_to_bunge(sf_matrix R, double angles[3]) {
  const double sine = sqrt(R.m[0][2] * R.m[0][2] + R.m[1][2] * R.m[1][2]);
  const bool aligned = sine < 1e-8; /* only φ1 ± φ2 is then defined */
  angles[0] = within_turn(aligned ? atan2(R.m[1][0], R.m[0][0]) : atan2(R.m[0][2], -R.m[1][2]));
  angles[1] = atan2(aligned ? 0 : sine, R.m[2][2]) / degree;
  angles[2] = aligned ? 0 : within_turn(atan2(R.m[2][0], R.m[2][1]));
}

/* Each row of 4 q⊗q is a multiple of q; the one with the largest diagonal is the best conditioned. */
void sf_rotation_to_quaternion(sf_matrix R, double q[4]) {
  const double trace = R.m[0][0] + R.m[1][1] + R.m[2][2];
  double outer[4][4] = {{1 + trace}};
  for (int i = 0; i < 3; i++) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    outer[0][i + 1] = outer[i + 1][0] = R.m[k][j] - R.m[j][k];
    outer[i + 1][i + 1] = 1 + 2 * R.m[i][i] - trace;
    outer[j + 1][k + 1] = outer[k + 1][j + 1] = R.m[j][k] + R.m[k][j];
  }
  int best = 0;
  for (int i = 1; i < 4; i++)
    if (outer[i][i] > outer[best][best]) best = i;
  const double scale = (outer[best][0] < 0 ? -0.5 : 0.5) / sqrt(outer[best][best]);
  for (int i = 0; i < 4; i++) q[i] = scale * outer[best][i];
}
