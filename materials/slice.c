#include "materials/slice.h"

/* The UMAT is given one point at a time, so its build works on the first slice of a batch alone. */
#ifndef SF_LIVE_LANES
#define SF_LIVE_LANES SF_LANES
#endif

static sf_mask is_finite_answer(const sf_slice *slice) {
  sf_real sum = sf_all(0);
  for (int i = 0; i < 6; i++) sum += sf_mandel_dot(sf_map_row(&slice->tangent, i), slice->stress);
  return sf_finite(sum);
}

/* Moduli, resistances and heat capacity are measured on the expanded crystal, whose volume is det Fθ. */
static void count_expanded_volume(sf_slice *slice) {
  const sf_real *strain = slice->thermal.thermal_strain, volume = sf_exp(strain[0] + strain[1] + strain[2]);
  SF_EACH (i, 6) slice->stress.v[i] *= volume;
  for (int k = 0; k < 36; k++) slice->tangent.flat[k] *= volume;
}

void sf_update_slices(const sf_material *material, const sf_sweep *sweep, sf_batch *batch,
                      void (*update)(sf_slice *slice)) {
  const bool is_thermal = sf_has(material, SF_TEMPERATURE);
  sf_constants constants;
  if (!is_thermal) sf_constants_at(material, sf_all(0), &constants);
  sf_slice slice;
  slice.constants = &constants;
  slice.material = material;
  slice.sweep = sweep;
  slice.batch = batch;
  for (slice.lane = 0; slice.lane < SF_LIVE_LANES; slice.lane += SF_WIDTH) {
    sf_load(batch->F, slice.lane, 9, slice.F.flat);
    const sf_real J = sf_det(slice.F);
    const sf_mask valid = material->small_strain ? sf_finite(J) : sf_finite(J) & (J > 0);
    SF_EACH (i, 9) slice.F.flat[i] = sf_select(valid, slice.F.flat[i], sf_all(i % 4 == 0));
    slice.unconverged = slice.thermal.beyond_table = SF_NO_LANES;
    slice.dissipation = sf_all(0);
    if (is_thermal) {
      sf_begin_thermal_step(material, sweep, batch, slice.lane, &slice.thermal);
      sf_constants_at(material, slice.thermal.now, &constants);
    }

    update(&slice);

    if (sf_has(material, SF_EXPANSION) && !material->small_strain) count_expanded_volume(&slice);
    if (is_thermal) sf_end_thermal_step(&constants, &slice.thermal, slice.dissipation, batch, slice.lane);
    sf_store(batch->stress, slice.lane, 6, slice.stress.v);
    sf_store(batch->tangent, slice.lane, 36, slice.tangent.flat);
    const sf_mask failed = slice.unconverged | ~is_finite_answer(&slice);
    for (int k = 0; k < SF_WIDTH; k++)
      batch->status[slice.lane + k] = !valid[k]                       ? SF_POINT_INVERTED
                                      : slice.thermal.beyond_table[k] ? SF_POINT_BEYOND_TABLE
                                      : failed[k]                     ? SF_POINT_UNCONVERGED
                                                                      : SF_POINT_OK;
  }
}

sf_tensor sf_load_elastic_map(const sf_slice *slice, int index) {
  sf_tensor G;
  sf_load_variable(slice, index, 9, G.flat);
  if (!sf_has(slice->material, SF_EXPANSION) || slice->material->small_strain) return G;
  for (int j = 0; j < 3; j++) {
    const sf_real contraction = sf_exp(-slice->thermal.expansion[j]);
    SF_EACH (i, 3) G.m[i][j] *= contraction;
  }
  return G;
}

void sf_pull_back(const sf_tensor *B, sf_slice *slice) {
  sf_map map;
  sf_congruence(B, &map);
  slice->stress = sf_map_apply(&map, slice->stress);
  sf_map_transform(&map, &slice->tangent);
}

sf_mandel sf_small_strain(const sf_slice *slice, const sf_tensor *R) {
  const sf_tensor gradient = sf_plus(slice->F, sf_all(-1), sf_spherical(sf_all(1)));
  sf_mandel strain = sf_pack(sf_times(sf_transposed(*R), sf_times(gradient, *R)));
  for (int i = 0; i < 3 && sf_has(slice->material, SF_EXPANSION); i++)
    strain.v[i] -= slice->thermal.thermal_strain[i];
  return strain;
}

sf_matrix sf_small_strain_Fe(sf_matrix F, sf_matrix inelastic, sf_matrix R) {
  const sf_matrix elastic_gradient =
      sf_sum(sf_sum(F, -1, sf_identity()), -1, sf_product(R, sf_product(inelastic, sf_transpose(R))));
  const sf_matrix spin = sf_scaled(0.5, sf_sum(elastic_gradient, -1, sf_transpose(elastic_gradient)));
  const sf_matrix stretch = sf_exponential(sf_sum(elastic_gradient, -1, spin));
  return sf_product(sf_exponential(spin), sf_product(stretch, R));
}
