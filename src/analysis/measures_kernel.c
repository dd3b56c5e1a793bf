#include "analysis/measures.h"

#include "base/lane_tensor.h"

SF_INLINE sf_tensor load_tensor(const double (*rows)[SF_LANES], int lane) {
  sf_tensor a;
  sf_load(rows, lane, 9, a.flat);
  return a;
}

SF_INLINE sf_real component(sf_tensor a, int k) {
  return a.m[k % 3][k < 3 ? k : (k + 1) % 3];
}

static void cauchy(const sf_point_block *point, bool small_strain, double (*stress)[SF_LANES]) {
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    const sf_tensor F = small_strain ? sf_spherical(sf_all(1)) : load_tensor(point->F, lane);
    sf_mandel S;
    sf_real rows[7];
    sf_load(point->stress, lane, 6, S.v);
    sf_load(point->volume, lane, 1, &rows[6]);
    const sf_real J = sf_det(F), reciprocal = 1 / J;
    const sf_tensor kirchhoff = sf_times(F, sf_times(sf_unpack(S), sf_transposed(F)));
    SF_EACH (k, 6) rows[k] = reciprocal * component(kirchhoff, k);
    rows[6] *= J;
    sf_store(stress, lane, 7, rows);
  }
}

static sf_tensor strain_of(sf_tensor F, bool small_strain) {
  if (small_strain)
    return sf_plus(sf_spherical(sf_all(-1)), sf_all(0.5), sf_plus(F, sf_all(1), sf_transposed(F)));
  const sf_tensor b = sf_times(F, sf_transposed(F));
  sf_spectrum spectrum;
  sf_real principal[3];
  sf_decompose(&b, &spectrum);
  SF_EACH (i, 3) principal[i] = 0.5 * sf_log(spectrum.values[i]);
  return sf_compose(&spectrum, principal);
}

static void add_strain(const sf_point_block *point, bool small_strain, double (*sums)[SF_LANES]) {
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    const sf_tensor strain = strain_of(load_tensor(point->F, lane), small_strain);
    sf_real volume, rows[6];
    sf_load(point->volume, lane, 1, &volume);
    sf_load(SF_ROWS(sums), lane, 6, rows);
    SF_EACH (k, 6) rows[k] += volume * component(strain, k);
    sf_store(sums, lane, 6, rows);
  }
}

/* As sf_polar_rotation. */
static void rotation(double (*F)[SF_LANES]) {
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    sf_tensor R = load_tensor(SF_ROWS(F), lane);
    for (int iteration = 0; iteration < 60; iteration++) {
      const sf_tensor change = sf_plus(sf_transposed(sf_inverted(R)), sf_all(-1), R);
      R = sf_plus(R, sf_all(0.5), change);
      if (!sf_any(sf_contract(change, change) > 1e-16)) break;
    }
    sf_store(F, lane, 9, R.flat);
  }
}

const sf_measures SF_PER_ISA(sf_measures) = {cauchy, add_strain, rotation};
