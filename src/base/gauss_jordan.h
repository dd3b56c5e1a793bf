#ifndef SF_BASE_GAUSS_JORDAN_H
#define SF_BASE_GAUSS_JORDAN_H

/* Pivots on a[k][k], in place. Once for each k, in any order, that leaves the inverse. */
static inline void sf_gauss_jordan_step(double a[6][6], int k) {
  const double pivot = a[k][k];
  a[k][k] = 1;
  for (int j = 0; j < 6; j++) a[k][j] /= pivot;
  for (int i = 0; i < 6; i++) {
    if (i == k) continue;
    const double factor = a[i][k];
    a[i][k] = 0;
    for (int j = 0; j < 6; j++) a[i][j] -= factor * a[k][j];
  }
}

#endif
