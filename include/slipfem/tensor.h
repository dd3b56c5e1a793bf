/* 3x3 matrices and rotations, one at a time. Angles are in degrees. */
#ifndef SLIPFEM_TENSOR_H
#define SLIPFEM_TENSOR_H

#include <stdbool.h>

#define SF_PI 3.14159265358979323846
#define SF_SQRT2 1.41421356237309504880

typedef struct {
  double m[3][3];
} sf_matrix;

sf_matrix sf_identity(void);
sf_matrix sf_transpose(sf_matrix a);
sf_matrix sf_product(sf_matrix a, sf_matrix b);
sf_matrix sf_scaled(double factor, sf_matrix a);
/* a + factor b */
sf_matrix sf_sum(sf_matrix a, double factor, sf_matrix b);
sf_matrix sf_inverse(sf_matrix a);
sf_matrix sf_exponential(sf_matrix a);
double sf_determinant(sf_matrix a);
/* The Frobenius norm. */
double sf_norm(sf_matrix a);
double sf_von_mises(sf_matrix stress);
void sf_apply(sf_matrix a, const double v[3], double result[3]);

double sf_dot(const double a[3], const double b[3]);
void sf_cross(const double a[3], const double b[3], double result[3]);
/* Scales v to length 1, unless it is zero, and returns its former length. */
double sf_normalise(double v[3]);

/* a = vectors diag(values) vectors^T for a symmetric a; the eigenvectors are the columns. */
void sf_eigen(sf_matrix a, double values[3], sf_matrix *vectors);
/* R of F = R U, for det F > 0. */
sf_matrix sf_polar_rotation(sf_matrix F);
/* ln V of F = V R: the logarithmic strain in sample axes. */
sf_matrix sf_logarithmic_strain(sf_matrix F);

/* Mandel vectors are (11, 22, 33, √2·12, √2·13, √2·23), so that a:b is their dot product. */
void sf_to_mandel(sf_matrix a, double mandel[6]);
sf_matrix sf_from_mandel(const double mandel[6]);

/* An orientation is R with v_sample = R v_crystal; for Bunge angles, R = Rz(φ1) Rx(Φ) Rz(φ2). */
sf_matrix sf_rotation_from_bunge(const double angles[3]);
/* (w, x, y, z) of any length but zero. */
sf_matrix sf_rotation_from_quaternion(const double q[4]);
sf_matrix sf_rotation_from_rodrigues(const double r[3]);
/* φ1 and φ2 in [0, 360), Φ in [0, 180]; φ2 = 0 where Φ is 0 or 180. */
void sf_rotation_to_bunge(sf_matrix R, double angles[3]);
/* Of length 1, with w >= 0. */
void sf_rotation_to_quaternion(sf_matrix R, double q[4]);

#endif
