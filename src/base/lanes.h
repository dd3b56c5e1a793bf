/* sf_real holds one number per vector lane, so that a formula written once serves SF_WIDTH points. A block
 * of SF_LANES points is worked through in slices of SF_WIDTH. */
#ifndef SF_BASE_LANES_H
#define SF_BASE_LANES_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "base/lane_rows.h"

#ifndef SF_WIDTH
#define SF_WIDTH 1
#endif
#if SF_WIDTH == 2
#include <emmintrin.h> /* the whole of immintrin.h takes longer to compile than most kernels */
#elif SF_WIDTH > 2
#include <immintrin.h>
#endif

#define SF_INLINE static inline __attribute__((always_inline, unused))

typedef double sf_real __attribute__((vector_size(8 * SF_WIDTH)));
/* What a comparison gives: all bits set in the lanes where it holds. */
typedef int64_t sf_mask __attribute__((vector_size(8 * SF_WIDTH)));

#define SF_NO_LANES ((sf_mask){0})

SF_INLINE sf_real sf_all(double x) {
  return x - (sf_real){0};
}

SF_INLINE sf_real sf_select(sf_mask where, sf_real yes, sf_real no) {
  return (sf_real)((where & (sf_mask)yes) | (~where & (sf_mask)no));
}

#if SF_WIDTH == 1
#define SF_LIBM(name)                                                                                        \
  SF_INLINE sf_real sf_##name(sf_real x) {                                                                   \
    return (sf_real){name(x[0])};                                                                            \
  }
SF_LIBM(sqrt)
SF_INLINE bool sf_any(sf_mask mask) {
  return mask[0] != 0;
}
/* Both give b if either is NaN, as the vector instructions do. */
SF_INLINE sf_real sf_max(sf_real a, sf_real b) {
  return (sf_real){a[0] > b[0] ? a[0] : b[0]};
}
SF_INLINE sf_real sf_min(sf_real a, sf_real b) {
  return (sf_real){a[0] < b[0] ? a[0] : b[0]};
}
#else
#if SF_WIDTH == 8
#define SF_INTRINSIC(name) _mm512_##name##_pd
#define SF_LIBMVEC_PREFIX "_ZGVeN8v_"
#elif SF_WIDTH == 4
#define SF_INTRINSIC(name) _mm256_##name##_pd
#define SF_LIBMVEC_PREFIX "_ZGVdN4v_"
#else
#define SF_INTRINSIC(name) _mm_##name##_pd
#define SF_LIBMVEC_PREFIX "_ZGVbN2v_"
#endif
#define SF_LIBM(name) sf_real sf_##name(sf_real x) __asm__(SF_LIBMVEC_PREFIX #name) __attribute__((const));
SF_INLINE sf_real sf_sqrt(sf_real x) {
  return SF_INTRINSIC(sqrt)(x);
}
SF_INLINE bool sf_any(sf_mask mask) {
#if SF_WIDTH == 8
  return _mm512_movepi64_mask((__m512i)mask) != 0;
#else
  return SF_INTRINSIC(movemask)((sf_real)mask) != 0;
#endif
}
SF_INLINE sf_real sf_max(sf_real a, sf_real b) {
  return SF_INTRINSIC(max)(a, b);
}
SF_INLINE sf_real sf_min(sf_real a, sf_real b) {
  return SF_INTRINSIC(min)(a, b);
}
#endif

SF_LIBM(exp)
SF_LIBM(log)
SF_LIBM(sin)

SF_INLINE sf_real sf_abs(sf_real x) {
  return (sf_real)((sf_mask)x & ~(sf_mask)sf_all(-0.0));
}

/* x, negated where `sign` is negative. */
SF_INLINE sf_real sf_times_sign(sf_real x, sf_real sign) {
  return (sf_real)((sf_mask)x ^ ((sf_mask)sign & (sf_mask)sf_all(-0.0)));
}

SF_INLINE sf_real sf_clamp(sf_real x, double low, double high) {
  return sf_min(sf_all(high), sf_max(sf_all(low), x));
}

/* powers[i] = x[i]^exponent for x >= 0, held within e^±200: that keeps denormals, infinities and the
 * library's slow paths out. Two passes, so that the calls overlap in the processor. */
SF_INLINE void sf_powers(int count, const sf_real x[], sf_real exponent, sf_real powers[]) {
  for (int i = 0; i < count; i++) powers[i] = sf_log(sf_max(sf_all(1e-300), x[i]));
  for (int i = 0; i < count; i++) powers[i] = sf_exp(sf_clamp(exponent * powers[i], -200, 200));
}

SF_INLINE sf_real sf_raised(sf_real x, sf_real exponent) {
  sf_real power;
  sf_powers(1, &x, exponent, &power);
  return power;
}

SF_INLINE sf_real sf_power(sf_real x, double exponent) {
  return sf_raised(x, sf_all(exponent));
}

SF_INLINE double sf_largest_lane(sf_real x) {
  double largest = x[0];
  for (int k = 1; k < SF_WIDTH; k++) largest = x[k] > largest ? x[k] : largest;
  return largest;
}

SF_INLINE sf_mask sf_finite(sf_real x) {
  return sf_abs(x) < INFINITY;
}

/* Copies the slice that starts at `lane` out of `count` rows of a block, or into them. */
SF_INLINE void sf_load(const double (*rows)[SF_LANES], int lane, int count, sf_real values[]) {
  for (int i = 0; i < count; i++) memcpy(&values[i], &rows[i][lane], sizeof(sf_real));
}

SF_INLINE void sf_store(double (*rows)[SF_LANES], int lane, int count, const sf_real values[]) {
  for (int i = 0; i < count; i++) memcpy(&rows[i][lane], &values[i], sizeof(sf_real));
}

/* The same for rows in single precision. */
typedef float sf_single __attribute__((vector_size(4 * SF_WIDTH)));

SF_INLINE void sf_load_single(const float (*rows)[SF_LANES], int lane, int count, sf_real values[]) {
#pragma GCC unroll 72
  for (int i = 0; i < count; i++) {
    sf_single x;
    memcpy(&x, &rows[i][lane], sizeof x);
#if SF_WIDTH == 8
    values[i] = _mm512_cvtps_pd(x); /* GCC would convert the halves apart */
#else
    values[i] = __builtin_convertvector(x, sf_real);
#endif
  }
}

SF_INLINE void sf_store_single(float (*rows)[SF_LANES], int lane, int count, const sf_real values[]) {
  for (int i = 0; i < count; i++) {
    const sf_single x = __builtin_convertvector(values[i], sf_single);
    memcpy(&rows[i][lane], &x, sizeof x);
  }
}

/* A whole register of single precision. */
enum { SF_FLOATS = 2 * SF_WIDTH };
typedef float sf_floats __attribute__((vector_size(4 * SF_FLOATS)));

SF_INLINE sf_floats sf_load_floats(const float *from) {
  sf_floats x;
  memcpy(&x, from, sizeof x);
  return x;
}

SF_INLINE void sf_store_floats(float *to, sf_floats x) {
  memcpy(to, &x, sizeof x);
}

#endif
