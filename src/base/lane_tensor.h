/* 3x3 and Mandel algebra with one tensor per vector lane. The Mandel order is that of slipfem/tensor.h. */
#ifndef SF_BASE_LANE_TENSOR_H
#define SF_BASE_LANE_TENSOR_H

#include "base/lanes.h"
#include "slipfem/tensor.h"

typedef union {
  sf_real m[3][3];
  sf_real flat[9];
} sf_tensor;

/* A symmetric tensor. */
typedef struct {
  sf_real v[6];
} sf_mandel;

/* A linear map between symmetric tensors. */
typedef union {
  sf_real m[6][6];
  sf_real flat[36];
} sf_map;

#define SF_UNROLL _Pragma("GCC unroll 9")
// NOLINTNEXTLINE(bugprone-macro-parentheses): the first argument is a name to declare
#define SF_EACH(i, count) SF_UNROLL for (int i = 0; i < (count); i++)

static const int sf_mandel_row[6] = {0, 1, 2, 0, 0, 1}, sf_mandel_column[6] = {0, 1, 2, 1, 2, 2};
static const int sf_mandel_index[3][3] = {{0, 3, 4}, {3, 1, 5}, {4, 5, 2}};

/* The factor from a tensor's component to its Mandel component k. */
SF_INLINE double sf_mandel_weight(int k) {
  return k < 3 ? 1 : SF_SQRT2;
}

SF_INLINE sf_tensor sf_spherical(sf_real x) {
  sf_tensor a;
  SF_EACH (i, 9) a.flat[i] = i % 4 == 0 ? x : sf_all(0);
  return a;
}

SF_INLINE sf_tensor sf_transposed(sf_tensor a) {
  sf_tensor t;
  SF_EACH (i, 3)
    SF_EACH (j, 3) t.m[i][j] = a.m[j][i];
  return t;
}

SF_INLINE sf_tensor sf_times(sf_tensor a, sf_tensor b) {
  sf_tensor c;
  SF_EACH (i, 3)
    SF_EACH (j, 3) c.m[i][j] = a.m[i][0] * b.m[0][j] + a.m[i][1] * b.m[1][j] + a.m[i][2] * b.m[2][j];
  return c;
}

/* a + factor b */
SF_INLINE sf_tensor sf_plus(sf_tensor a, sf_real factor, sf_tensor b) {
  SF_EACH (i, 9) a.flat[i] += factor * b.flat[i];
  return a;
}

SF_INLINE sf_tensor sf_multiple(sf_real factor, sf_tensor a) {
  SF_EACH (i, 9) a.flat[i] *= factor;
  return a;
}

/* a:b */
SF_INLINE sf_real sf_contract(sf_tensor a, sf_tensor b) {
  sf_real sum = a.flat[0] * b.flat[0];
  SF_EACH (i, 8) sum += a.flat[i + 1] * b.flat[i + 1];
  return sum;
}

/* det(a) a⁻ᵀ */
SF_INLINE sf_tensor sf_cofactors(sf_tensor a) {
  sf_tensor c;
  SF_EACH (i, 3)
    SF_EACH (j, 3) {
      const int i1 = (i + 1) % 3, i2 = (i + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;
      c.m[i][j] = a.m[i1][j1] * a.m[i2][j2] - a.m[i1][j2] * a.m[i2][j1];
    }
  return c;
}

SF_INLINE sf_real sf_det(sf_tensor a) {
  const sf_tensor c = sf_cofactors(a);
  return a.m[0][0] * c.m[0][0] + a.m[0][1] * c.m[0][1] + a.m[0][2] * c.m[0][2];
}

SF_INLINE sf_tensor sf_inverted(sf_tensor a) {
  return sf_multiple(1 / sf_det(a), sf_transposed(sf_cofactors(a)));
}

/* sym(a) */
SF_INLINE sf_mandel sf_pack(sf_tensor a) {
  sf_mandel x;
  SF_EACH (k, 6) {
    const int i = sf_mandel_row[k], j = sf_mandel_column[k];
    x.v[k] = k < 3 ? a.m[i][i] : (a.m[i][j] + a.m[j][i]) * (SF_SQRT2 / 2);
  }
  return x;
}

SF_INLINE sf_tensor sf_unpack(sf_mandel x) {
  sf_tensor a;
  SF_EACH (i, 3)
    SF_EACH (j, 3) a.m[i][j] = i == j ? x.v[i] : x.v[sf_mandel_index[i][j]] * (SF_SQRT2 / 2);
  return a;
}

/* (FᵀF − I)/2 */
SF_INLINE sf_mandel sf_green_strain(sf_tensor F) {
  sf_mandel A = sf_pack(sf_times(sf_transposed(F), F));
  SF_EACH (k, 6) A.v[k] = 0.5 * (k < 3 ? A.v[k] - 1 : A.v[k]);
  return A;
}

/* x + factor y */
SF_INLINE sf_mandel sf_mandel_plus(sf_mandel x, sf_real factor, sf_mandel y) {
  SF_EACH (k, 6) x.v[k] += factor * y.v[k];
  return x;
}

SF_INLINE sf_mandel sf_mandel_minus(sf_mandel x, sf_mandel y) {
  SF_EACH (k, 6) x.v[k] -= y.v[k];
  return x;
}

SF_INLINE sf_mandel sf_mandel_all(const double x[6]) {
  sf_mandel y;
  SF_EACH (k, 6) y.v[k] = sf_all(x[k]);
  return y;
}

SF_INLINE sf_real sf_mandel_dot(sf_mandel x, sf_mandel y) {
  return (x.v[0] * y.v[0] + x.v[1] * y.v[1] + x.v[2] * y.v[2]) +
         (x.v[3] * y.v[3] + x.v[4] * y.v[4] + x.v[5] * y.v[5]);
}

SF_INLINE sf_real sf_mandel_norm(sf_mandel x) {
  return sf_sqrt(sf_mandel_dot(x, x));
}

SF_INLINE sf_mandel sf_deviator(sf_mandel x) {
  const sf_real mean = (x.v[0] + x.v[1] + x.v[2]) * (1.0 / 3);
  SF_EACH (k, 3) x.v[k] -= mean;
  return x;
}

SF_INLINE sf_mandel sf_map_row(const sf_map *map, int i) {
  sf_mandel row;
  SF_EACH (k, 6) row.v[k] = map->m[i][k];
  return row;
}

SF_INLINE sf_mandel sf_map_apply(const sf_map *map, sf_mandel x) {
  sf_mandel y;
  SF_EACH (i, 6) y.v[i] = sf_mandel_dot(sf_map_row(map, i), x);
  return y;
}

/* xᵀ map */
SF_INLINE sf_mandel sf_map_apply_left(sf_mandel x, const sf_map *map) {
  sf_mandel y = {0};
  SF_EACH (i, 6) y = sf_mandel_plus(y, x.v[i], sf_map_row(map, i));
  return y;
}

SF_INLINE void sf_map_all(const double constant[6][6], sf_map *map) {
  for (int i = 0; i < 6; i++)
    SF_EACH (j, 6) map->m[i][j] = sf_all(constant[i][j]);
}

/* The map X ↦ a X aᵀ. Its transpose is the map of aᵀ. */
void sf_congruence(const sf_tensor *a, sf_map *map);
/* result = a b; result may be a. */
void sf_map_product(const sf_map *a, const sf_map *b, sf_map *result);
/* map ← a map aᵀ */
void sf_map_transform(const sf_map *a, sf_map *map);
/* map⁻¹ x, and map ← map⁻¹. Neither pivots: the maps here are positive definite or nearly so. */
sf_mandel sf_map_solve(const sf_map *map, const sf_mandel *x);
sf_real sf_map_invert(sf_map *map); /* returns the determinant */

/* A symmetric tensor as vectors diag(values) vectorsᵀ. */
typedef struct {
  sf_real values[3];
  sf_tensor vectors;
} sf_spectrum;

void sf_decompose(const sf_tensor *symmetric, sf_spectrum *spectrum);

/* The tensor with the same eigenvectors and other eigenvalues. */
SF_INLINE sf_tensor sf_compose(const sf_spectrum *spectrum, const sf_real values[3]) {
  sf_tensor scaled;
  SF_EACH (i, 3)
    SF_EACH (j, 3) scaled.m[i][j] = spectrum->vectors.m[i][j] * values[j];
  return sf_times(scaled, sf_transposed(spectrum->vectors));
}

#endif
