/* The tangent's action without the matrix: the derivative of the forces of force_kernel.c along δu. */
#include "elements/point_kernel.h"

/* The change of volume · F S, with δS = C : sym(Fᵀ δF). */
SF_INLINE sf_tensor stress_change(const sf_element_group *group, const sf_point_block *point, int lane,
                                  sf_tensor F, sf_tensor dF) {
  sf_map C;
  sf_load(SF_ROWS(point->tangent), lane, 36, C.flat);
  sf_tensor dP = sf_times(F, sf_unpack(sf_map_apply(&C, sf_pack(sf_times(sf_transposed(F), dF)))));
  if (!group->small_strain) dP = sf_plus(dP, sf_all(1), sf_times(dF, sf_second_piola(point, lane)));
  return sf_multiple(sf_load_real(point->volume, lane), dP);
}

/* Under mean dilatation a point gives θ P + p H, with P = volume · F̄ S, s = P : F̄ and 3 p = share · Σ s − s.
 * With δj = H : δF and 3 δα = δj̄ − δj, the variations are δF̄ = θ δF + δα F̄, δθ = θ δα, δshare = −3 share δα
 * and δH = −H δFᵀ H. Small strain keeps only the terms in the material's tangent. `change` goes in as δF. */
static void vary_with_mean_dilatation(const sf_element_group *group, int lane, sf_tensor change[]) {
  const int count = group->shapes->type->point_count;
  const double finite = group->small_strain ? 0 : 1;
  sf_tensor H[SF_MAX_POINTS];
  sf_real mean_change = sf_all(0), work_change = sf_all(0);
  sf_dilatation dilatation;
  sf_measure_dilatation(group, lane, &dilatation);
  for (int q = 0; q < count; q++) {
    H[q] = sf_volume_gradient(group, &group->points[q], lane);
    mean_change += dilatation.share[q] * sf_contract(H[q], change[q]);
  }
  for (int q = 0; q < count; q++) {
    const sf_point_block *point = &group->points[q];
    const sf_real theta = sf_load_real(point->scale, lane),
                  alpha = (mean_change - sf_contract(H[q], change[q])) * (1.0 / 3);
    const sf_tensor F = sf_push_forward(group, point, lane),
                    dF = sf_plus(sf_multiple(theta, change[q]), alpha, F);
    const sf_tensor P =
        sf_multiple(finite * sf_load_real(point->volume, lane), sf_times(F, sf_second_piola(point, lane)));
    const sf_tensor dP = stress_change(group, point, lane, F, dF);
    const sf_real ds = sf_contract(dP, F) + sf_contract(P, dF),
                  work = finite * dilatation.share[q] * dilatation.work;
    const sf_tensor turned = sf_times(H[q], sf_times(sf_transposed(change[q]), H[q]));
    change[q] = sf_plus(sf_multiple(theta, sf_plus(dP, alpha, P)), -alpha * work - ds * (1.0 / 3), H[q]);
    change[q] = sf_plus(change[q], (sf_contract(P, F) - work) * (1.0 / 3), turned);
    work_change += ds;
  }
  for (int q = 0; q < count; q++)
    change[q] = sf_plus(change[q], dilatation.share[q] * work_change * (1.0 / 3), H[q]);
}

void sf_group_action(const sf_element_group *group, const double (*du)[SF_LANES], double (*df)[SF_LANES]) {
  const sf_element_type *type = group->shapes->type;
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    sf_tensor change[SF_MAX_POINTS];
    sf_real nodal[3 * SF_MAX_NODES];
    for (int i = 0; i < 3 * type->node_count; i++) nodal[i] = sf_all(0);
    for (int q = 0; q < type->point_count; q++) {
      const sf_point_block *point = &group->points[q];
      change[q] = sf_times(sf_natural_gradient(group->shapes, q, du, lane),
                           sf_load_tensor(point->natural_by_X, lane));
      if (!sf_has_mean_dilatation(group))
        change[q] = stress_change(group, point, lane, sf_push_forward(group, point, lane), change[q]);
    }
    if (sf_has_mean_dilatation(group)) vary_with_mean_dilatation(group, lane, change);
    for (int q = 0; q < type->point_count; q++) sf_add_divergence(group, q, lane, &change[q], nodal);
    sf_store(df, lane, 3 * type->node_count, nodal);
  }
}
