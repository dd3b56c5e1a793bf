#include "tests/support/support.h"

/* Knuth's 64-bit linear congruential generator; its upper 53 bits make the fraction. */
double sf_test_uniform(sf_test_random *random, double low, double high) {
  random->state = random->state * 6364136223846793005U + 1442695040888963407U;
  return low + (high - low) * (double)(random->state >> 11) * 0x1p-53;
}

sf_matrix sf_test_random_matrix(sf_test_random *random, double size) {
  sf_matrix a;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) a.m[i][j] = sf_test_uniform(random, -size, size);
  return a;
}

/* A point of the unit ball has a uniform direction, and so is a uniform quaternion. */
sf_matrix sf_test_random_rotation(sf_test_random *random) {
  for (;;) {
    double q[4], square = 0;
    for (int i = 0; i < 4; i++) {
      q[i] = sf_test_uniform(random, -1, 1);
      square += q[i] * q[i];
    }
    if (square > 0.01 && square < 1) return sf_rotation_from_quaternion(q);
  }
}

double sf_test_distance(sf_matrix a, sf_matrix b) {
  return sf_norm(sf_sum(a, -1, b));
}
