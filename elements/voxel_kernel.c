/* The tangent of brick_kernel.c on equal voxels: the inner loop of a grid's Krylov iteration. It works in
 * single precision throughout, on twice as many lanes, and needs no lists of nodes. */
#include "base/per_isa.h"
#include "elements/point_kernel.h"

static const float root_half = 0.70710678F;

/* Also asks for that row of a later block: the memory is the limit, and is best kept evenly busy. */
SF_INLINE sf_floats row_of(const float *tangent, int k) {
  __builtin_prefetch(tangent + (ptrdiff_t)(k + SF_BLOCKS_AHEAD * SF_COMPACT_ROWS) * SF_VOXEL_BLOCK);
  return sf_load_floats(tangent + (ptrdiff_t)k * SF_VOXEL_BLOCK);
}

/* f[i][2^j] = (J dS + dJ S)_ij, where dJ_ij is u[i][2^j]. */
SF_INLINE void vary_stress(const float *tangent, bool small_strain, sf_floats J[3][3], sf_floats u[3][8],
                           sf_floats f[3][8]) {
  sf_floats product[3][3], strain[6], dS[6], S[6];
  SF_EACH (k, 9) {
    const int i = k / 3, j = 1 << k % 3;
    product[i][k % 3] = J[0][i] * u[0][j] + J[1][i] * u[1][j] + J[2][i] * u[2][j];
  }
  SF_EACH (k, 6) {
    const int i = sf_mandel_row[k], j = sf_mandel_column[k];
    strain[k] = k < 3 ? product[i][i] : (product[i][j] + product[j][i]) * root_half;
  }
  SF_EACH (k, 6) {
    dS[k] = row_of(tangent, SF_COMPACT_C + 6 * k) * strain[0];
    SF_EACH (l, 5) dS[k] += row_of(tangent, SF_COMPACT_C + 6 * k + l + 1) * strain[l + 1];
    if (k >= 3) dS[k] *= root_half;
    S[k] = row_of(tangent, SF_COMPACT_S + k) * (small_strain ? 0 : k < 3 ? 1 : root_half);
  }
  SF_EACH (k, 9) {
    const int i = k / 3, *pair = sf_mandel_index[k % 3];
    sf_floats sum = J[i][0] * dS[pair[0]] + J[i][1] * dS[pair[1]] + J[i][2] * dS[pair[2]];
    SF_EACH (l, 3) sum += u[i][1 << l] * S[pair[l]];
    f[i][1 << k % 3] = sum;
  }
}

SF_INLINE void vary_hourglass(const float *tangent, sf_floats J[3][3], sf_floats u[3][8], sf_floats f[3][8]) {
  sf_floats w[3];
  SF_EACH (i, 3) w[i] = row_of(tangent, SF_COMPACT_W + i);
  SF_EACH (a, 4) {
    const int mode = sf_hourglass_bits[a];
    sf_floats p[3], dr[3], dQ[3];
    SF_EACH (j, 3) p[j] = row_of(tangent, SF_COMPACT_P + 3 * a + j);
    SF_EACH (i, 3) dr[i] = u[i][mode] - u[i][1] * p[0] - u[i][2] * p[1] - u[i][4] * p[2];
    SF_EACH (i, 3)
      dQ[i] = SF_HOURGLASS_STIFFNESS(row_of(tangent, SF_COMPACT_STIFFNESS), w, a, i) *
              (J[0][i] * dr[0] + J[1][i] * dr[1] + J[2][i] * dr[2]);
    SF_EACH (i, 3) {
      f[i][mode] = J[i][0] * dQ[0] + J[i][1] * dQ[1] + J[i][2] * dQ[2];
      SF_EACH (j, 3) f[i][1 << j] -= f[i][mode] * p[j];
    }
  }
}

/* Inlined, its 48 addresses would each be carried through the loop. */
static __attribute__((noinline)) void multiply_slice(const sf_voxel_product *product,
                                                     const ptrdiff_t corners[8], const float *tangent,
                                                     const float *x, float *y,
                                                     sf_floats sums[SF_VOXEL_SUMS]) {
  sf_floats u[3][8], f[3][8], J[3][3], work = {0};
  SF_EACH (i, 3) {
    SF_EACH (c, 8) u[i][c] = sf_load_floats(x + i * product->component + corners[c]);
    SF_BUTTERFLIES(u[i], false);
    SF_EACH (j, 3) {
      u[i][1 << j] += product->mean[3 * j + i];
      J[i][j] = row_of(tangent, SF_COMPACT_J + 3 * i + j);
    }
  }
  vary_stress(tangent, product->small_strain, J, u, f);
  vary_hourglass(tangent, J, u, f);
  SF_EACH (i, 3) {
    SF_EACH (j, 3) sums[3 * j + i] += f[i][1 << j];
    SF_EACH (mode, 7) work += f[i][mode + 1] * u[i][mode + 1];
    f[i][0] = (sf_floats){0};
    SF_BUTTERFLIES(f[i], true);
  }
  sums[9] += work;
  /* Neighbours come far apart, since a load must wait for a store that it overlaps. */
  static const int order[8] = {0, 3, 5, 6, 1, 2, 4, 7};
  SF_EACH (k, 8)
    SF_EACH (i, 3) {
      float *to = y + i * product->component + corners[order[k]];
      sf_store_floats(to, sf_load_floats(to) + f[i][order[k]]);
    }
}

void sf_multiply_voxels(const sf_voxel_product *shared, const sf_voxel_block *blocks, int count,
                        const float *x, float *y, double sums[SF_VOXEL_SUMS]) {
  const sf_voxel_product product = *shared;
  ptrdiff_t corners[8] = {0};
  sf_floats lanes[SF_VOXEL_SUMS] = {{0}};
  SF_EACH (c, 8)
    SF_EACH (axis, 3) corners[c] += (c >> axis & 1) * product.steps[axis];
  for (ptrdiff_t b = 0; b < count; b++) {
    for (ptrdiff_t lane = 0, k = b * SF_VOXEL_BLOCK; lane < SF_VOXEL_BLOCK; lane += SF_FLOATS)
      multiply_slice(&product, corners, blocks[b][0] + lane, x + k + lane, y + k + lane, lanes);
  }
  for (int k = 0; k < SF_VOXEL_SUMS; k++)
    for (int lane = 0; lane < SF_FLOATS; lane++) sums[k] += lanes[k][lane];
}
