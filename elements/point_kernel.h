/* What the force and stiffness kernels share: one slice of one integration point. */
#ifndef SF_ELEMENTS_POINT_KERNEL_H
#define SF_ELEMENTS_POINT_KERNEL_H

#include "base/lane_tensor.h"
#include "elements/total_lagrangian.h"

SF_INLINE sf_real sf_load_real(const double (*row)[SF_LANES], int lane) {
  sf_real x;
  sf_load(row, lane, 1, &x);
  return x;
}

SF_INLINE sf_tensor sf_load_tensor(const double (*rows)[SF_LANES], int lane) {
  sf_tensor a;
  sf_load(rows, lane, 9, a.flat);
  return a;
}

/* Σ_a x_a ⊗ dN_a/dξ */
SF_INLINE sf_tensor sf_natural_gradient(const sf_shape_table *shapes, int q, const double (*x)[SF_LANES],
                                        int lane) {
  sf_tensor gradient = {0};
  for (int a = 0; a < shapes->type->node_count; a++)
    SF_EACH (i, 3) {
      const sf_real value = sf_load_real(&x[3 * a + i], lane);
      SF_EACH (j, 3) gradient.m[i][j] += value * shapes->dN[q][a][j];
    }
  return gradient;
}

SF_INLINE sf_tensor sf_second_piola(const sf_point_block *point, int lane) {
  sf_mandel S;
  sf_load(point->stress, lane, 6, S.v);
  return sf_unpack(S);
}

SF_INLINE bool sf_has_mean_dilatation(const sf_element_group *group) {
  return group->shapes->type->mean_dilatation;
}

/* The change of volume is δj = H : δF, with H = F⁻ᵀ of the motion itself (small strain: I). */
SF_INLINE sf_tensor sf_volume_gradient(const sf_element_group *group, const sf_point_block *point, int lane) {
  if (group->small_strain) return sf_spherical(sf_all(1));
  const sf_tensor F = sf_load_tensor(point->F, lane);
  return sf_multiple(sf_load_real(point->scale, lane) / sf_det(F), sf_cofactors(F));
}

/* Under mean dilatation: each point's share of the element's current volume, and the sum over the element of
 * volume · P : F, which works on its mean volume change. */
typedef struct {
  sf_real share[SF_MAX_POINTS];
  sf_real work;
} sf_dilatation;

/* The F that pushes stresses forward. */
SF_INLINE sf_tensor sf_push_forward(const sf_element_group *group, const sf_point_block *point, int lane) {
  return group->small_strain ? sf_spherical(sf_all(1)) : sf_load_tensor(point->F, lane);
}

void sf_measure_dilatation(const sf_element_group *group, int lane, sf_dilatation *dilatation);

/* nodal[3 a + i] += Σ_J A_iJ dN_a/dX_J at point q. */
SF_INLINE void sf_add_divergence(const sf_element_group *group, int q, int lane, const sf_tensor *A,
                                 sf_real nodal[]) {
  const sf_tensor natural =
      sf_times(*A, sf_transposed(sf_load_tensor(SF_ROWS(group->points[q].natural_by_X), lane)));
  for (int a = 0; a < group->shapes->type->node_count; a++) {
    const double *dN = group->shapes->dN[q][a];
    SF_EACH (i, 3)
      nodal[3 * a + i] += natural.m[i][0] * dN[0] + natural.m[i][1] * dN[1] + natural.m[i][2] * dN[2];
  }
}

/* The Walsh-Hadamard transform of v[8] from a brick's corners to its modes, each numbered by its bits of ξ, η
 * and ζ; or the transpose. In either precision. */
#define SF_BUTTERFLIES(v, transposed)                                                                        \
  do {                                                                                                       \
    SF_EACH (axis, 3)                                                                                        \
      SF_EACH (at, 8) {                                                                                      \
        if (at >> axis & 1) continue;                                                                        \
        const __typeof__(*(v)) low = (v)[at], high = (v)[at | 1 << axis];                                    \
        (v)[at] = (transposed) ? low - high : low + high;                                                    \
        (v)[at | 1 << axis] = (transposed) ? low + high : high - low;                                        \
      }                                                                                                      \
  } while (0)

/* Of ξ, η and ζ, in each hourglass mode of a brick. */
static const int sf_hourglass_bits[4] = {6, 5, 3, 7};

/* With half-lengths a_i and w_i = 1/(64 a_i²), a mode bends the fibres along its own two axes, and twists
 * about the third. The energies of those are ½ E V q²/(3 a_i²), and ½ G V q² (1/a_j² + 1/a_k²)/6. In either
 * precision, for k = E V/3. */
#define SF_HOURGLASS_STIFFNESS(k, w, mode, i)                                                                \
  ((k) * (w)[i] *                                                                                            \
   ((mode) == (i) ? 0.2f * ((w)[((i) + 1) % 3] + (w)[((i) + 2) % 3])                                         \
    : (mode) == 3 ? (1.0f / 3) * (w)[i]                                                                      \
                  : (w)[i]))

/* Members of sf_element_kernels. */
void sf_gather(const sf_element_group *group, const double *values, double (*nodal)[SF_LANES]);
void sf_scatter(const sf_element_group *group, int count, const double (*nodal)[SF_LANES], double *values);
void sf_integrate(const sf_element_group *group, sf_integrals *integrals);
void sf_stretching(const sf_shape_table *shapes, const double (*x)[SF_LANES],
                   const double (*change)[SF_LANES], double (*square)[SF_LANES]);
void sf_widen(int count, const float *from, double *to);
void sf_narrow(int count, const double *from, float *to);
void sf_multiply_voxels(const sf_voxel_product *shared, const sf_voxel_block *blocks, int count,
                        const float *x, float *y, double sums[SF_VOXEL_SUMS]);
void sf_group_action(const sf_element_group *group, const double (*du)[SF_LANES], double (*df)[SF_LANES]);
void sf_group_stiffness(const sf_element_group *group, sf_row_sink sink, void *context);

#endif
