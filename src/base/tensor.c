#include "slipfem/tensor.h"

#include <math.h>

sf_matrix sf_identity(void) {
  return (sf_matrix){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

sf_matrix sf_transpose(sf_matrix a) {
  sf_matrix t;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) t.m[i][j] = a.m[j][i];
  return t;
}

sf_matrix sf_product(sf_matrix a, sf_matrix b) {
  sf_matrix c;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      c.m[i][j] = a.m[i][0] * b.m[0][j] + a.m[i][1] * b.m[1][j] + a.m[i][2] * b.m[2][j];
  return c;
}

sf_matrix sf_scaled(double factor, sf_matrix a) {
  return sf_sum((sf_matrix){{{0}}}, factor, a);
}

sf_matrix sf_sum(sf_matrix a, double factor, sf_matrix b) {
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) a.m[i][j] += factor * b.m[i][j];
  return a;
}

double sf_determinant(sf_matrix a) {
  double normal[3];
  sf_cross(a.m[1], a.m[2], normal);
  return sf_dot(a.m[0], normal);
}

sf_matrix sf_inverse(sf_matrix a) {
  sf_matrix cofactors;
  for (int i = 0; i < 3; i++) sf_cross(a.m[(i + 1) % 3], a.m[(i + 2) % 3], cofactors.m[i]);
  return sf_scaled(1 / sf_dot(a.m[0], cofactors.m[0]), sf_transpose(cofactors));
}

/* Scaling and squaring: twelve Taylor terms reach round-off once the norm is below 1/4. */
sf_matrix sf_exponential(sf_matrix a) {
  int squarings = 0;
  (void)frexp(4 * sf_norm(a), &squarings);
  if (squarings < 0) squarings = 0;
  a = sf_scaled(ldexp(1, -squarings), a);
  sf_matrix result = sf_identity();
  for (int k = 12; k > 0; k--) result = sf_sum(sf_identity(), 1.0 / k, sf_product(a, result));
  while (squarings-- > 0) result = sf_product(result, result);
  return result;
}

double sf_norm(sf_matrix a) {
  return sqrt(sf_dot(a.m[0], a.m[0]) + sf_dot(a.m[1], a.m[1]) + sf_dot(a.m[2], a.m[2]));
}

double sf_von_mises(sf_matrix stress) {
  const double mean = (stress.m[0][0] + stress.m[1][1] + stress.m[2][2]) / 3;
  return sqrt(1.5) * sf_norm(sf_sum(stress, -mean, sf_identity()));
}

void sf_apply(sf_matrix a, const double v[3], double result[3]) {
  const double copy[3] = {v[0], v[1], v[2]};
  for (int i = 0; i < 3; i++) result[i] = sf_dot(a.m[i], copy);
}

double sf_dot(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

void sf_cross(const double a[3], const double b[3], double result[3]) {
  result[0] = a[1] * b[2] - a[2] * b[1];
  result[1] = a[2] * b[0] - a[0] * b[2];
  result[2] = a[0] * b[1] - a[1] * b[0];
}

double sf_normalise(double v[3]) {
  const double length = sqrt(sf_dot(v, v));
  for (int i = 0; i < 3 && length > 0; i++) v[i] /= length;
  return length;
}

/* One Jacobi rotation, which zeroes a[p][q]. */
static void annihilate(sf_matrix *a, sf_matrix *vectors, int p, int q) {
  const int r = 3 - p - q;
  const double off = a->m[p][q], gap = a->m[q][q] - a->m[p][p];
  if (off == 0) return;
  const double t = 2 * off / (gap + copysign(sqrt(gap * gap + 4 * off * off) + 1e-300, gap));
  const double c = 1 / sqrt(1 + t * t), s = t * c, rp = a->m[r][p], rq = a->m[r][q];
  a->m[p][p] -= t * off;
  a->m[q][q] += t * off;
  a->m[p][q] = a->m[q][p] = 0;
  a->m[r][p] = a->m[p][r] = c * rp - s * rq;
  a->m[r][q] = a->m[q][r] = s * rp + c * rq;
  for (int i = 0; i < 3; i++) {
    const double vp = vectors->m[i][p], vq = vectors->m[i][q];
    vectors->m[i][p] = c * vp - s * vq;
    vectors->m[i][q] = s * vp + c * vq;
  }
}

void sf_eigen(sf_matrix a, double values[3], sf_matrix *vectors) {
  const double negligible = 1e-17 * sf_norm(a);
  *vectors = sf_identity();
  for (int sweep = 0; sweep < 20 && fabs(a.m[0][1]) + fabs(a.m[0][2]) + fabs(a.m[1][2]) > negligible;
       sweep++) {
    annihilate(&a, vectors, 0, 1);
    annihilate(&a, vectors, 0, 2);
    annihilate(&a, vectors, 1, 2);
  }
  for (int i = 0; i < 3; i++) values[i] = a.m[i][i];
}

/* Newton's iteration R ← (R + R⁻ᵀ)/2. It converges quadratically, so a change of 1e-8 is the last. */
sf_matrix sf_polar_rotation(sf_matrix F) {
  for (int iteration = 0; iteration < 60; iteration++) {
    const sf_matrix change = sf_sum(sf_transpose(sf_inverse(F)), -1, F);
    F = sf_sum(F, 0.5, change);
    if (sf_norm(change) < 1e-8) break;
  }
  return F;
}

sf_matrix sf_logarithmic_strain(sf_matrix F) {
  double squares[3];
  sf_matrix axes, principal = {{{0}}};
  sf_eigen(sf_product(F, sf_transpose(F)), squares, &axes);
  for (int i = 0; i < 3; i++) principal.m[i][i] = 0.5 * log(squares[i]);
  return sf_product(axes, sf_product(principal, sf_transpose(axes)));
}

void sf_to_mandel(sf_matrix a, double mandel[6]) {
  for (int i = 0; i < 3; i++) mandel[i] = a.m[i][i];
  mandel[3] = (a.m[0][1] + a.m[1][0]) / SF_SQRT2;
  mandel[4] = (a.m[0][2] + a.m[2][0]) / SF_SQRT2;
  mandel[5] = (a.m[1][2] + a.m[2][1]) / SF_SQRT2;
}

sf_matrix sf_from_mandel(const double mandel[6]) {
  const double xy = mandel[3] / SF_SQRT2, xz = mandel[4] / SF_SQRT2, yz = mandel[5] / SF_SQRT2;
  return (sf_matrix){{{mandel[0], xy, xz}, {xy, mandel[1], yz}, {xz, yz, mandel[2]}}};
}
