#include "umat/point.h"

#include "materials/temperature.h"

/* A Mandel component over Abaqus's stress; also Abaqus's engineering strain over the Mandel one. The two
 * share the order 11, 22, 33, 12, 13, 23. */
static double weight(int component) {
  return component < 3 ? 1 : SF_SQRT2;
}

static bool any_nonzero(const double values[], int count) {
  for (int i = 0; i < count; i++)
    if (values[i] != 0) return true;
  return false;
}

static sf_point_outputs outputs_of(const sf_umat_point *point, const double (*state)[SF_LANES], sf_matrix F) {
  sf_point_outputs outputs;
  sf_material_model_of(point->material)->outputs(point->material, state, 0, F, &outputs);
  return outputs;
}

/* (Fθ Fp)⁻¹, with the initial orientation. */
static sf_matrix committed_inverse_Fp(const sf_umat_point *point) {
  if (!sf_material_lattice(point->material))
    return outputs_of(point, SF_ROWS(point->state), sf_identity()).Fe;
  return sf_lane_matrix(SF_ROWS(point->state + sf_row(point->material, SF_INVERSE_FP)), 0);
}

/* det Fθ */
static double expanded_volume(const sf_material *material, const double (*state)[SF_LANES]) {
  const sf_matrix strain = sf_thermal_strain(material, state, 0);
  return exp(strain.m[0][0] + strain.m[1][1] + strain.m[2][2]);
}

static sf_status start(sf_umat_point *point, const double statev[], const double bunge[3], sf_error *error) {
  const double *own = statev + SF_STATEV_BUNGE, *angles = any_nonzero(own, 3) ? own : bunge;
  if (angles == own && any_nonzero(bunge, 3))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "both PROPS(2:4) and the initial STATEV(1:3) hold Bunge angles; set one of them to zero");
  if (!isfinite(angles[0] + angles[1] + angles[2]))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "the Bunge angles are not finite numbers");
  sf_material_model_of(point->material)
      ->init(point->material, sf_rotation_from_bunge(angles), point->state, 0);
  return SF_OK;
}

sf_status sf_umat_load(sf_umat_point *point, const double statev[], const double bunge[3], sf_error *error) {
  const int size = point->material->state_size;
  if (size > SF_UMAT_MAX_STATE) SF_RAISE(error, SF_SYSTEM, SF_NOWHERE, "the state is too large for the UMAT");
  if (!any_nonzero(statev + SF_STATEV_RESISTANCE, 1 + size)) return start(point, statev, bunge, error);
  for (int row = 0; row < size; row++) point->state[row][0] = statev[SF_STATEV_STATE + row];
  /* Slip keeps the volume, so any state that an update has left has det Fp = 1. */
  const double volume =
      sf_determinant(committed_inverse_Fp(point)) * expanded_volume(point->material, SF_ROWS(point->state));
  if (sf_umat_is_virgin(statev) || !(fabs(volume - 1) < 1e-3))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "STATEV holds no state of this UMAT; all but the Bunge angles, STATEV(1:3), must start as zero");
  return SF_OK;
}

/* FeᵀFe squares the condition number of the trial Fe. A diverging iterate can lose its least stretch to
 * round-off that way, and still converge here. */
static bool is_within_reach(const sf_umat_point *point) {
  const sf_matrix Fe = sf_product(point->F, committed_inverse_Fp(point));
  return sf_norm(Fe) * sf_norm(sf_inverse(Fe)) < 1e4;
}

sf_point_status sf_umat_update(sf_umat_point *point) {
  if (!is_within_reach(point)) return SF_POINT_UNCONVERGED;
  double F[9][SF_LANES];
  for (int lane = 0; lane < SF_WIDTH; lane++) {
    sf_set_lane_matrix(F, lane, point->F);
    for (int row = 0; row < point->material->state_size; row++)
      point->state[row][lane] = point->state[row][0];
  }
  sf_batch batch = {.F = SF_ROWS(F),
                    .state = SF_ROWS(point->state),
                    .trial = point->trial,
                    .stress = point->stress,
                    .tangent = point->tangent};
  const sf_sweep sweep = {.dt = point->dt, .temperature = point->temperature};
  sf_material_model_of(point->material)->update(point->material, &sweep, &batch);
  return batch.status[0];
}

double sf_umat_dissipation(const sf_umat_point *point) {
  return outputs_of(point, SF_ROWS(point->trial), point->F).dissipation -
         outputs_of(point, SF_ROWS(point->state), point->F).dissipation;
}

/* F a Fᵀ */
static sf_matrix congruence(sf_matrix F, sf_matrix a) {
  return sf_product(F, sf_product(a, sf_transpose(F)));
}

static sf_matrix kirchhoff_stress(const sf_umat_point *point) {
  return congruence(point->F, sf_lane_symmetric(SF_ROWS(point->stress), 0));
}

/* Each model's default energy is quadratic. A crystal's state holds the stress that goes with it; otherwise
 * the moduli are isotropic, and that is Kirchhoff's. */
static double elastic_energy(const sf_umat_point *point) {
  const sf_material *material = point->material;
  const double volume = expanded_volume(material, SF_ROWS(point->trial));
  double T[6], moduli[6][6], compliance[6][6], twice = 0;
  if (sf_material_lattice(material))
    sf_from_lane(6, SF_ROWS(point->trial + sf_row(material, SF_STRESS)), 0, T);
  else
    sf_to_mandel(sf_scaled(1 / volume, kirchhoff_stress(point)), T);
  memcpy(compliance, material->compliance, sizeof compliance);
  if (material->table_count)
    sf_moduli_at(material, sf_law_temperature(material, SF_ROWS(point->trial), 0), moduli, compliance);
  for (int i = 0; i < 6; i++)
    for (int j = 0; j < 6; j++) twice += T[i] * compliance[i][j] * T[j];
  return volume * twice / 2;
}

/* With A2 = 0, the threshold needs no means over the material. */
static void reorient(sf_umat_point *point) {
  for (int row = 0; row < point->material->state_size; row++)
    for (int lane = 1; lane < SF_LANES; lane++) point->trial[row][lane] = point->trial[row][0];
  sf_material_model_of(point->material)->after_commit(point->material, &(sf_commit_context){0}, point->trial);
}

void sf_umat_store_state(sf_umat_point *point, double statev[], double *sse, double *spd) {
  const sf_material *material = point->material;
  *sse = elastic_energy(point);
  if (sf_has(material, SF_REORIENTATION)) reorient(point);
  const sf_point_outputs outputs = outputs_of(point, SF_ROWS(point->trial), point->F);
  sf_rotation_to_bunge(sf_polar_rotation(outputs.Fe), statev + SF_STATEV_BUNGE);
  statev[SF_STATEV_RESISTANCE] = sf_material_lattice(material) ? outputs.resistance : 1;
  for (int row = 0; row < material->state_size; row++) statev[SF_STATEV_STATE + row] = point->trial[row][0];
  *sse += outputs.stored_energy;
  *spd = outputs.dissipation;
}

/* The Jaumann rate of the Kirchhoff stress τ = F S Fᵀ under the stretching D: F Ṡ Fᵀ + D τ + τ D, where Ṡ
 * answers the rate Fᵀ D F of Green's strain. */
static void jaumann_rate(const sf_umat_point *point, sf_matrix tau, sf_matrix D, double rate[6]) {
  double strain_rate[6], stress_rate[6] = {0};
  sf_to_mandel(congruence(sf_transpose(point->F), D), strain_rate);
  for (int i = 0; i < 6; i++)
    for (int j = 0; j < 6; j++) stress_rate[i] += point->tangent[6 * i + j][0] * strain_rate[j];
  /* sf_to_mandel takes the symmetric part. */
  sf_to_mandel(sf_sum(congruence(point->F, sf_from_mandel(stress_rate)), 2, sf_product(D, tau)), rate);
}

void sf_umat_store_response(const sf_umat_point *point, int count, double stress[], double ddsdde[]) {
  const double J = sf_determinant(point->F);
  double mandel[6];
  const sf_matrix tau = kirchhoff_stress(point);
  sf_to_mandel(tau, mandel);
  for (int i = 0; i < count; i++) stress[i] = mandel[i] / (J * weight(i));
  for (int j = 0; ddsdde && j < count; j++) {
    double unit_strain[6] = {0};
    unit_strain[j] = 1 / weight(j);
    jaumann_rate(point, tau, sf_from_mandel(unit_strain), mandel);
    for (int i = 0; i < count; i++) ddsdde[i + count * j] = mandel[i] / (J * weight(i));
  }
}

void sf_umat_store_moduli(const sf_material *material, int count, double ddsdde[]) {
  for (int j = 0; j < count; j++)
    for (int i = 0; i < count; i++) ddsdde[i + count * j] = material->moduli[i][j] / (weight(i) * weight(j));
}
