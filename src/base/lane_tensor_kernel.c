#include "base/lane_tensor.h"

void sf_congruence(const sf_tensor *a, sf_map *map) {
  const sf_tensor t = *a;
  SF_EACH (p, 6)
    SF_EACH (q, 6) {
      const int i = sf_mandel_row[p], j = sf_mandel_column[p], k = sf_mandel_row[q], l = sf_mandel_column[q];
      if (p < 3 || q < 3)
        map->m[p][q] = sf_mandel_weight(p) * sf_mandel_weight(q) * t.m[i][k] * t.m[j][l];
      else
        map->m[p][q] = t.m[i][k] * t.m[j][l] + t.m[i][l] * t.m[j][k];
    }
}

void sf_map_product(const sf_map *a, const sf_map *b, sf_map *result) {
  for (int i = 0; i < 6; i++) {
    const sf_mandel row = sf_map_apply_left(sf_map_row(a, i), b);
    SF_EACH (j, 6) result->m[i][j] = row.v[j];
  }
}

void sf_map_transform(const sf_map *a, sf_map *map) {
  sf_map left;
  sf_map_product(a, map, &left);
  for (int i = 0; i < 6; i++) {
    const sf_mandel row = sf_map_apply(a, sf_map_row(&left, i));
    SF_EACH (j, 6) map->m[i][j] = row.v[j];
  }
}

sf_mandel sf_map_solve(const sf_map *map, const sf_mandel *x) {
  sf_map a = *map;
  sf_mandel y = *x;
  SF_EACH (k, 6) {
    a.m[k][k] = 1 / a.m[k][k];
    SF_EACH (i, 6) {
      if (i <= k) continue;
      const sf_real factor = a.m[i][k] * a.m[k][k];
      SF_EACH (j, 6)
        if (j > k) a.m[i][j] -= factor * a.m[k][j];
      y.v[i] -= factor * y.v[k];
    }
  }
  SF_EACH (n, 6) {
    const int k = 5 - n;
    y.v[k] *= a.m[k][k];
    SF_EACH (i, 6)
      if (i < k) y.v[i] -= a.m[i][k] * y.v[k];
  }
  return y;
}

/* Gauss-Jordan in place. */
sf_real sf_map_invert(sf_map *map) {
  sf_real determinant = sf_all(1);
  SF_EACH (k, 6) {
    determinant *= map->m[k][k];
    const sf_real reciprocal = 1 / map->m[k][k];
    map->m[k][k] = sf_all(1);
    SF_EACH (j, 6) map->m[k][j] *= reciprocal;
    SF_EACH (i, 6) {
      if (i == k) continue;
      const sf_real factor = map->m[i][k];
      map->m[i][k] = sf_all(0);
      SF_EACH (j, 6) map->m[i][j] -= factor * map->m[k][j];
    }
  }
  return determinant;
}

/* One Jacobi rotation in the plane (p, q). off[r] couples the two axes other than r. */
SF_INLINE void annihilate(sf_real diagonal[3], sf_real off[3], sf_tensor *vectors, int p, int q) {
  const int r = 3 - p - q;
  const sf_real gap = diagonal[q] - diagonal[p], twice = 2 * off[r];
  /* The floor makes 0/0 no rotation; the ratio side/twice is the cotangent of the angle. */
  const sf_real radius = sf_sqrt(gap * gap + twice * twice) + 1e-140, side = sf_abs(gap) + radius;
  const sf_real scale = 1 / sf_sqrt(side * side + twice * twice);
  const sf_real c = side * scale, s = sf_times_sign(twice, gap) * scale;
  const sf_real shift = 0.5 * sf_times_sign(radius - sf_abs(gap), gap), rp = off[q], rq = off[p];
  diagonal[p] -= shift;
  diagonal[q] += shift;
  off[r] = sf_all(0);
  off[q] = c * rp - s * rq;
  off[p] = s * rp + c * rq;
  SF_EACH (i, 3) {
    const sf_real vp = vectors->m[i][p], vq = vectors->m[i][q];
    vectors->m[i][p] = c * vp - s * vq;
    vectors->m[i][q] = s * vp + c * vq;
  }
}

/* Jacobi's method, which unlike the cubic formula stays accurate for equal eigenvalues. */
void sf_decompose(const sf_tensor *symmetric, sf_spectrum *spectrum) {
  sf_real diagonal[3] = {symmetric->m[0][0], symmetric->m[1][1], symmetric->m[2][2]};
  sf_real off[3] = {symmetric->m[1][2], symmetric->m[0][2], symmetric->m[0][1]};
  sf_tensor vectors = sf_spherical(sf_all(1));
  const sf_real negligible = 1e-34 * sf_contract(*symmetric, *symmetric);
  for (int sweep = 0; sweep < 12; sweep++) {
    if (!sf_any(off[0] * off[0] + off[1] * off[1] + off[2] * off[2] > negligible)) break;
    annihilate(diagonal, off, &vectors, 0, 1);
    annihilate(diagonal, off, &vectors, 0, 2);
    annihilate(diagonal, off, &vectors, 1, 2);
  }
  SF_EACH (i, 3) spectrum->values[i] = diagonal[i];
  spectrum->vectors = vectors;
}
