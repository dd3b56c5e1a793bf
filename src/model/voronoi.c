/* Random grains from integer arithmetic and correctly rounded operations only, so that platforms agree. */
#include <math.h>
#include <stdint.h>

#include "model/builder.h"

#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#endif

/* Uniform in [0, 1), by the SplitMix64 generator. */
static double uniform(uint64_t *state) {
  uint64_t z = *state += 0x9E3779B97F4A7C15U;
  z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
  z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
  return (double)((z ^ (z >> 31)) >> 11) * 0x1p-53;
}

/* A uniform unit vector: a point of the cube that falls within the ball, and not too near its centre. */
static void random_direction(uint64_t *state, int dimension, double v[]) {
  double square = 0;
  while (square > 1 || square < 1e-4) {
    square = 0;
    for (int i = 0; i < dimension; i++) {
      v[i] = 2 * uniform(state) - 1;
      square += v[i] * v[i];
    }
  }
  for (int i = 0; i < dimension; i++) v[i] /= sqrt(square);
}

static void random_point(const sf_mesh_spec *shape, uint64_t *state, double x[3]) {
  if (shape->shape == SF_BOX) {
    for (int i = 0; i < 3; i++) x[i] = shape->high[i] * uniform(state);
    return;
  }
  const double inner = shape->low[0] * shape->low[0], outer = shape->high[0] * shape->high[0];
  const double radius = sqrt(inner + (outer - inner) * uniform(state));
  random_direction(state, 2, x);
  x[0] *= radius;
  x[1] *= radius;
  x[2] = shape->high[2] * uniform(state);
}

void sf_random_seeds(const sf_mesh_spec *shape, unsigned long long random_seed, int count, sf_seed seeds[]) {
  uint64_t state = random_seed;
  for (int g = 0; g < count; g++) {
    double quaternion[4] = {0};
    random_point(shape, &state, seeds[g].x);
    random_direction(&state, 4, quaternion);
    seeds[g].grain = (sf_grain){g + 1, sf_rotation_from_quaternion(quaternion)};
  }
}
