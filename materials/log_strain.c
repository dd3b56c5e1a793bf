/* In the eigenbasis of C, with f[·,·] and f[·,·,·] the divided differences of ln at its eigenvalues:
 *   dE_ij = f[i,j] dA_ij,   S_ij = f[i,j] T_ij,
 *   dS_ij = f[i,j] dT_ij + 2 Σ_k f[i,k,j] (T_ik dA_kj + dA_ik T_kj). */
#include "materials/log_strain.h"

typedef struct {
  sf_real first[6];       /* f[i,j] by Mandel index */
  sf_real repeated[3][3]; /* f[i,i,j] */
  sf_real distinct;       /* f[0,1,2] */
} differences;

/* Close eigenvalues are the usual case. There ln(a/b) = 2 atanh z is summed as a series. */
SF_INLINE sf_real first_difference(sf_real a, sf_real b, sf_real log_ratio) {
  const sf_real scale = 1 / (a + b), z = (a - b) * scale, w = z * z;
  const sf_real series = 2 * scale * (1 + w * (1.0 / 3 + w * (1.0 / 5 + w * (1.0 / 7 + w * (1.0 / 9)))));
  const sf_mask apart = w > 4e-4;
  return sf_any(apart) ? sf_select(apart, log_ratio / sf_select(apart, a - b, a), series) : series;
}

/* A series about the mean of a, b and c; or, if they lie apart, the quotient across their widest gap. */
SF_INLINE sf_real second_difference(sf_real a, sf_real b, sf_real c, sf_real fab, sf_real fbc, sf_real fac) {
  const sf_real scale = 3 / (a + b + c), x = a * scale - 1, y = b * scale - 1, z = c * scale - 1;
  const sf_real p = 0.5 * (x * x + y * y + z * z), q = x * y * z;
  const sf_real series = scale * scale * (-0.5 + q * (0.2 + p * (2.0 / 7)) - p * (0.25 + p * (1.0 / 6)));
  const sf_mask apart = p > 1e-4;
  if (!sf_any(apart)) return series;
  const sf_mask ab_wider = sf_abs(a - b) > sf_abs(a - c);
  sf_real gap = sf_select(ab_wider, a - b, a - c), rise = sf_select(ab_wider, fac, fab) - fbc;
  const sf_mask bc_wider = sf_abs(b - c) > sf_abs(gap);
  gap = sf_select(bc_wider, b - c, gap);
  rise = sf_select(bc_wider, fab - fac, rise);
  return sf_select(apart, rise / sf_select(apart, gap, a), series);
}

static void divide_differences(const sf_log_strain *strain, differences *f) {
  const sf_real *c = strain->C.values;
  SF_EACH (k, 6) {
    const int i = sf_mandel_row[k], j = sf_mandel_column[k];
    f->first[k] = i == j ? 1 / c[i] : first_difference(c[i], c[j], strain->logs[i] - strain->logs[j]);
  }
  SF_EACH (i, 3)
    SF_EACH (j, 3) {
      const sf_real fij = f->first[sf_mandel_index[i][j]];
      f->repeated[i][j] =
          i == j ? -0.5 * fij * fij : second_difference(c[i], c[i], c[j], f->first[i], fij, fij);
    }
  f->distinct = second_difference(c[0], c[1], c[2], f->first[3], f->first[5], f->first[4]);
}

SF_INLINE sf_real second_of(const differences *f, int i, int k, int j) {
  return i == k ? f->repeated[i][j] : i == j ? f->repeated[i][k] : k == j ? f->repeated[k][i] : f->distinct;
}

/* tangent += factor · (the part of dS/dA that comes from the mapping's own change). */
static void add_geometric_term(const differences *f, const sf_mandel *principal_T, double factor,
                               sf_map *tangent) {
  const sf_tensor T = sf_unpack(*principal_T);
  SF_EACH (p, 6)
    SF_EACH (k, 3) {
      const int i = sf_mandel_row[p], j = sf_mandel_column[p], kj = sf_mandel_index[k][j],
                ik = sf_mandel_index[i][k];
      const sf_real weight = 2 * factor * sf_mandel_weight(p) * second_of(f, i, k, j);
      tangent->m[p][kj] += weight * T.m[i][k] * (1 / sf_mandel_weight(kj));
      tangent->m[p][ik] += weight * T.m[k][j] * (1 / sf_mandel_weight(ik));
    }
}

sf_mandel sf_log_strain_of(const sf_tensor *F, sf_log_strain *strain) {
  const sf_tensor C = sf_times(sf_transposed(*F), *F);
  sf_real principal[3];
  sf_decompose(&C, &strain->C);
  for (int i = 0; i < 3; i++) {
    strain->logs[i] = sf_log(strain->C.values[i]);
    principal[i] = 0.5 * strain->logs[i];
  }
  return sf_pack(sf_compose(&strain->C, principal));
}

sf_tensor sf_stretch_of(const sf_mandel *E) {
  const sf_tensor strain = sf_unpack(*E);
  sf_spectrum spectrum;
  sf_real extensions[3];
  sf_decompose(&strain, &spectrum);
  /* Composing U − I keeps the eigenvectors' round-off out of det U, where it would add up over a run. */
  for (int i = 0; i < 3; i++) extensions[i] = sf_exp(spectrum.values[i]) - 1;
  sf_tensor U = sf_compose(&spectrum, extensions);
  SF_EACH (i, 3) U.m[i][i] += 1;
  return U;
}

/* C squares the ratio of the stretches. Beyond 10⁴, round-off takes half the digits of the least, and soon
 * all. */
static sf_mask is_lost_to_round_off(const sf_log_strain *strain) {
  const sf_real *c = strain->C.values, least = 1e-8 * (c[0] + c[1] + c[2]);
  return (c[0] < least) | (c[1] < least) | (c[2] < least);
}

void sf_map_to_second_piola(const sf_log_strain *strain, const sf_tensor *B, sf_slice *slice) {
  slice->unconverged |= is_lost_to_round_off(strain);
  differences f;
  sf_map to_principal;
  const sf_tensor inverse_vectors = sf_transposed(strain->C.vectors);
  divide_differences(strain, &f);
  sf_congruence(&inverse_vectors, &to_principal);
  const sf_mandel T = sf_map_apply(&to_principal, slice->stress);
  for (int p = 0; p < 6; p++) {
    slice->stress.v[p] = f.first[p] * T.v[p];
    SF_EACH (q, 6) to_principal.m[p][q] *= f.first[p];
  }
  sf_map_transform(&to_principal, &slice->tangent);
  add_geometric_term(&f, &T, 1, &slice->tangent);

  const sf_tensor from_principal = sf_times(*B, strain->C.vectors);
  sf_pull_back(&from_principal, slice);
}

/* The mapping above, run backwards from S and dS/dA. */
static void respond_through_green_strain(const sf_constants *constants, const sf_mandel *E, sf_mandel *T,
                                         sf_map *tangent) {
  const sf_tensor unpacked = sf_unpack(*E);
  sf_log_strain strain;
  sf_real green[3];
  sf_decompose(&unpacked, &strain.C);
  for (int i = 0; i < 3; i++) {
    strain.logs[i] = sf_clamp(2 * strain.C.values[i], -100, 100);
    strain.C.values[i] = sf_exp(strain.logs[i]);
    green[i] = 0.5 * (strain.C.values[i] - 1);
  }
  const sf_mandel A = sf_pack(sf_compose(&strain.C, green));
  sf_energy_of(constants->material)->respond(constants, &A, T, tangent);

  differences f;
  sf_map rotation;
  const sf_tensor inverse_vectors = sf_transposed(strain.C.vectors);
  divide_differences(&strain, &f);
  sf_congruence(&inverse_vectors, &rotation);
  sf_mandel principal_T = sf_map_apply(&rotation, *T);
  for (int p = 0; p < 6; p++) principal_T.v[p] /= f.first[p];
  sf_map_transform(&rotation, tangent);
  add_geometric_term(&f, &principal_T, -1, tangent);

  sf_congruence(&strain.C.vectors, &rotation);
  *T = sf_map_apply(&rotation, principal_T);
  for (int q = 0; q < 6; q++) {
    const sf_real reciprocal = 1 / f.first[q];
    SF_EACH (p, 6) rotation.m[p][q] *= reciprocal;
  }
  sf_map_transform(&rotation, tangent);
}

void sf_log_response(const sf_constants *constants, const sf_mandel *E, sf_mandel *T, sf_map *tangent) {
  if (sf_energy_of(constants->material)->logarithmic)
    sf_energy_of(constants->material)->respond(constants, E, T, tangent);
  else
    respond_through_green_strain(constants, E, T, tangent);
}
