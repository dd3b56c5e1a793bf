#include "base/vector.h"

#include <math.h>
#include <string.h>

/* A long vector is worked on in so many parts, by OpenMP's default number of threads. */
enum { PARTS = 64, LONG_VECTOR = 40000 };

static int part_start(int size, int part) {
  return (int)((long)size * part / PARTS);
}

static double short_dot(int size, const double *x, const double *y) {
  enum { CHAINS = 8 }; /* independent sums, which the compiler may vectorise without reordering */
  double sums[CHAINS] = {0}, sum = 0;
  int i = 0;
  for (; i + CHAINS <= size; i += CHAINS) {
#pragma GCC unroll 8
    for (int k = 0; k < CHAINS; k++) sums[k] += x[i + k] * y[i + k];
  }
  for (; i < size; i++) sum += x[i] * y[i];
  for (int k = 0; k < CHAINS; k++) sum += sums[k];
  return sum;
}

double sf_vector_dot(int size, const double *x, const double *y) {
  if (size < LONG_VECTOR) return short_dot(size, x, y);
  double sums[PARTS], sum = 0;
#pragma omp parallel for
  for (int part = 0; part < PARTS; part++) {
    const int start = part_start(size, part);
    sums[part] = short_dot(part_start(size, part + 1) - start, x + start, y + start);
  }
  for (int part = 0; part < PARTS; part++) sum += sums[part];
  return sum;
}

double sf_vector_norm(int size, const double *x) {
  return sqrt(sf_vector_dot(size, x, x));
}

void sf_vector_combine(int size, double a, const double *x, double b, const double *y, double *sum) {
  if (size < LONG_VECTOR) {
#pragma omp simd
    for (int i = 0; i < size; i++) sum[i] = a * x[i] + b * y[i];
    return;
  }
#pragma omp parallel for simd
  for (int i = 0; i < size; i++) sum[i] = a * x[i] + b * y[i];
}

void sf_vector_add(int size, double factor, const double *x, double *y) {
  sf_vector_combine(size, factor, x, 1, y, y);
}

/* With x NULL, clears. */
static void fill(int size, const double *x, double *y) {
  if (x)
    memcpy(y, x, (size_t)size * sizeof *y);
  else
    memset(y, 0, (size_t)size * sizeof *y);
}

void sf_vector_copy(int size, const double *x, double *y) {
  if (size < LONG_VECTOR) {
    fill(size, x, y);
    return;
  }
#pragma omp parallel for
  for (int part = 0; part < PARTS; part++) {
    const int start = part_start(size, part);
    fill(part_start(size, part + 1) - start, x ? x + start : NULL, y + start);
  }
}

void sf_vector_clear(int size, double *y) {
  sf_vector_copy(size, NULL, y);
}
