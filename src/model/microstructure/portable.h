/* Generated grains must be the same on every computer, so whatever decides between two of them is computed
 * from rounded inputs by + - * / and sqrt alone, which IEEE 754 fixes to the bit. The C library's other
 * functions differ in their last place, and so does a fused multiply-add: this header turns those off in the
 * file that includes it, as -std=c11 does in gcc. */
#ifndef SF_MODEL_MICROSTRUCTURE_PORTABLE_H
#define SF_MODEL_MICROSTRUCTURE_PORTABLE_H

#include <math.h>

#include "base/random.h"

#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#endif

/* To about 1e-13, for |x| up to 30. */
static inline double sf_portable_exp(double x) {
  double power = 1;
  for (int k = 12; k > 0; k--) power = 1 + power * x / (256 * k);
  for (int k = 0; k < 8; k++) power *= power;
  return power;
}

/* cos x with `odd` 0, and sin x / x with `odd` 1, from the square of an x of up to 2π. */
static inline double sf_portable_wave(double square, int odd) {
  double sum = 1;
  for (int k = 40 + odd; k > 1; k -= 2) sum = 1 - sum * square / (k * (k - 1));
  return sum;
}

/* Nearly normal, with a mean of 0 and a variance of exactly 1. */
static inline double sf_portable_normal(uint64_t *state) {
  double sum = -6;
  for (int k = 0; k < 12; k++) sum += sf_uniform(state);
  return sum;
}

/* A uniform unit vector: a point of the cube that falls within the ball, and not too near its centre. */
static inline void sf_random_direction(uint64_t *state, int dimension, double v[]) {
  double square = 0;
  while (square > 1 || square < 1e-4) {
    square = 0;
    for (int i = 0; i < dimension; i++) {
      v[i] = 2 * sf_uniform(state) - 1;
      square += v[i] * v[i];
    }
  }
  for (int i = 0; i < dimension; i++) v[i] /= sqrt(square);
}

/* The state of one of several independent sequences from the same seed. */
static inline uint64_t sf_random_stream(uint64_t seed, int stream) {
  uint64_t state = seed + ((uint64_t)stream << 52);
  return (uint64_t)(sf_uniform(&state) * 0x1p53);
}

#endif
