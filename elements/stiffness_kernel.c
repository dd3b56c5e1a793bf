/* The exact derivative of the internal forces, K[a][b] = Σ_points dN_a/dξ · moduli · dN_b/dξ. The moduli are
 * taken to natural coordinates first, so that the shape gradients are the same constants in every lane. */
#include "elements/point_kernel.h"

/* m[i][j] is the tensor of derivatives of P_ij. */
typedef struct {
  sf_tensor m[3][3];
} moduli;

/* factor · dP/dF, with the second index of both turned by G = dξ/dX. With S = second Piola stress and
 * C = dS/dA, dP = dF S + F (C : sym(Fᵀ dF)). */
static void natural_moduli(const sf_element_group *group, const sf_point_block *point, int lane,
                           sf_real factor, moduli *A) {
  const sf_tensor F = sf_push_forward(group, point, lane), G = sf_load_tensor(point->natural_by_X, lane);
  sf_map C;
  sf_load(SF_ROWS(point->tangent), lane, 36, C.flat);
  sf_mandel strain[9]; /* sym(Fᵀ dF) for each unit natural gradient */
  SF_EACH (i, 3)
    SF_EACH (j, 3) {
      sf_tensor outer;
      SF_EACH (k, 3)
        SF_EACH (l, 3) outer.m[k][l] = F.m[i][k] * G.m[j][l];
      strain[3 * i + j] = sf_pack(outer);
    }
  for (int row = 0; row < 9; row++) {
    const sf_mandel stress = sf_mandel_plus((sf_mandel){0}, factor, sf_map_apply_left(strain[row], &C));
    SF_EACH (column, 9) A->m[row / 3][row % 3].flat[column] = sf_mandel_dot(stress, strain[column]);
  }
  if (group->small_strain) return;
  const sf_tensor S = sf_times(G, sf_times(sf_second_piola(point, lane), sf_transposed(G)));
  SF_EACH (i, 3)
    SF_EACH (j, 3)
      SF_EACH (l, 3) A->m[i][j].m[i][l] += factor * S.m[j][l];
}

/* Mean dilatation couples the points through δj̄ = mean · δu:
 *   K += column ⊗ mean + mean ⊗ (row + corner · mean). */
typedef struct {
  sf_real mean[3 * SF_MAX_NODES], column[3 * SF_MAX_NODES], row[3 * SF_MAX_NODES];
  sf_real corner;
} coupling;

/* With δα = (δj̄ − H : δF)/3, s = P̄ : F̄ and t = tr(F⁻¹ δF F⁻¹ ΔF), the second variation at a point is
 *   δF : θ²A : ΔF + δα (left : ΔF) + (δF : right) Δα + both δα Δα + s Δδα,
 *   3 Δδα = Σ share (δj Δj − t) − δj̄ Δj̄ + t.
 * Small strain keeps only the terms in the material's tangent. */
static void add_dilatation(const sf_element_group *group, int q, int lane, const sf_dilatation *dilatation,
                           moduli *A, coupling *coupled) {
  const sf_point_block *point = &group->points[q];
  const sf_real volume = sf_load_real(point->volume, lane), theta = sf_load_real(point->scale, lane);
  const double finite = group->small_strain ? 0 : 1;
  const sf_tensor F = sf_push_forward(group, point, lane), H = sf_volume_gradient(group, point, lane);
  const sf_tensor P = sf_multiple(finite * volume, sf_times(F, sf_second_piola(point, lane)));
  const sf_mandel C = sf_pack(sf_times(sf_transposed(F), F));
  sf_map tangent;
  sf_load(SF_ROWS(point->tangent), lane, 36, tangent.flat);
  const sf_mandel by_stretch = sf_map_apply(&tangent, C);
  const sf_tensor twice_P = sf_multiple(2 * theta, P);
  const sf_tensor right = sf_plus(twice_P, theta * volume, sf_times(F, sf_unpack(by_stretch)));
  const sf_tensor left =
      sf_plus(twice_P, theta * volume, sf_times(F, sf_unpack(sf_map_apply_left(C, &tangent))));
  const sf_real s = sf_contract(P, F), both = (volume * sf_mandel_dot(C, by_stretch) + 2 * s) * (1.0 / 9);
  const sf_real mean_work = finite * dilatation->share[q] * dilatation->work * (1.0 / 3);

  const sf_tensor mean = sf_multiple(dilatation->share[q], H), third = sf_multiple(-both, H);
  const sf_tensor column = sf_plus(third, sf_all(1.0 / 3), right),
                  row = sf_plus(third, sf_all(1.0 / 3), left);
  sf_add_divergence(group, q, lane, &mean, coupled->mean);
  sf_add_divergence(group, q, lane, &column, coupled->column);
  sf_add_divergence(group, q, lane, &row, coupled->row);
  coupled->corner += both - mean_work;

  const sf_tensor turn = sf_transposed(sf_load_tensor(point->natural_by_X, lane));
  const sf_tensor h = sf_times(H, turn), r = sf_times(sf_plus(column, both - mean_work, H), turn),
                  l = sf_times(row, turn);
  const sf_tensor crossed = sf_multiple(s * (1.0 / 3) - mean_work, h);
  SF_EACH (i, 3)
    SF_EACH (j, 3)
      SF_EACH (k, 3)
        SF_EACH (n, 3)
          A->m[i][j].m[k][n] += crossed.m[i][n] * h.m[k][j] - r.m[i][j] * h.m[k][n] - h.m[i][j] * l.m[k][n];
}

static void node_row(const sf_shape_table *shapes, int a, const moduli A[], const coupling *coupled, int lane,
                     double (*blocks)[SF_LANES]) {
  const int points = shapes->type->point_count;
  sf_tensor reduced[SF_MAX_POINTS][3];
  for (int q = 0; q < points; q++) {
    const double *dN = shapes->dN[q][a];
    SF_EACH (i, 3)
      SF_EACH (k, 9)
        reduced[q][i].flat[k] =
            dN[0] * A[q].m[i][0].flat[k] + dN[1] * A[q].m[i][1].flat[k] + dN[2] * A[q].m[i][2].flat[k];
  }
  /* Two nodes at once halve the loads per product. Every type has an even number of nodes or is padded. */
  for (int b = 0; b < shapes->type->node_count; b += 2) {
    sf_tensor K[2] = {0};
    for (int q = 0; q < points; q++)
      SF_EACH (l, 3) {
        const double first = shapes->dN[q][b][l], second = shapes->dN[q][b + 1][l];
        SF_EACH (i, 3)
          SF_EACH (k, 3) {
            K[0].m[i][k] += reduced[q][i].m[k][l] * first;
            K[1].m[i][k] += reduced[q][i].m[k][l] * second;
          }
      }
    if (coupled)
      SF_EACH (n, 2)
        SF_EACH (i, 3)
          SF_EACH (k, 3) {
            const int p = 3 * a + i, r = 3 * (b + n) + k;
            K[n].m[i][k] += coupled->column[p] * coupled->mean[r] +
                            coupled->mean[p] * (coupled->row[r] + coupled->corner * coupled->mean[r]);
          }
    SF_EACH (n, 2) sf_store(blocks + 9 * (b + n), lane, 9, K[n].flat);
  }
}

void sf_group_stiffness(const sf_element_group *group, sf_row_sink sink, void *context) {
  const sf_element_type *type = group->shapes->type;
  _Alignas(64) double blocks[9 * SF_MAX_NODES][SF_LANES];
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    moduli A[SF_MAX_POINTS];
    sf_dilatation dilatation;
    coupling coupled;
    if (sf_has_mean_dilatation(group)) {
      sf_measure_dilatation(group, lane, &dilatation);
      coupled = (coupling){0};
    }
    for (int q = 0; q < type->point_count; q++) {
      const sf_point_block *point = &group->points[q];
      const sf_real theta = sf_load_real(point->scale, lane);
      natural_moduli(group, point, lane, sf_load_real(point->volume, lane) * theta * theta, &A[q]);
      if (sf_has_mean_dilatation(group)) add_dilatation(group, q, lane, &dilatation, &A[q], &coupled);
    }
    for (int a = 0; a < type->node_count; a++) {
      node_row(group->shapes, a, A, sf_has_mean_dilatation(group) ? &coupled : NULL, lane, blocks);
      sink(context, a, SF_ROWS(blocks), lane, SF_WIDTH);
    }
  }
}
