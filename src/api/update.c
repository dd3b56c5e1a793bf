/* Updates the host's points, eight at a time. */
#include <math.h>

#include "api/points.h"

_Static_assert((int)SF_POINT_OK == SLIPFEM_POINT_OK && (int)SF_POINT_INVERTED == SLIPFEM_POINT_INVERTED &&
                   (int)SF_POINT_UNCONVERGED == SLIPFEM_POINT_UNCONVERGED &&
                   (int)SF_POINT_BEYOND_TABLE == SLIPFEM_POINT_BEYOND_TABLE,
               "statuses are passed on as they are");

typedef struct {
  size_t count;
  const double *F, *temperatures, *states;
  double *new_states, *cauchy, *piola, *tangents;
  int *statuses;
} host_arrays;

typedef struct {
  _Alignas(64) double F[9][SF_LANES], stress[6][SF_LANES], tangent[36][SF_LANES], temperature[SF_LANES];
  double (*state)[SF_LANES], (*trial)[SF_LANES];
  sf_batch batch;
} block;

/* The Mandel component of each ij, by rows. */
static const int mandel_index[9] = {0, 3, 4, 3, 1, 5, 4, 5, 2};

static double mandel_weight(int ij) {
  return ij % 4 == 0 ? 1 : 1 / SF_SQRT2;
}

/* C_ijkl = ∂S_ij/∂A_kl */
static void expand_tangent(const block *points, int lane, double C[81]) {
  for (int ij = 0; ij < 9; ij++)
    for (int kl = 0; kl < 9; kl++)
      C[9 * ij + kl] = points->tangent[6 * mandel_index[ij] + mandel_index[kl]][lane] * mandel_weight(ij) *
                       mandel_weight(kl);
}

/* In place, from C to ∂P_ij/∂F_kl = F_im F_kn C_mjnl + δ_ik S_jl. */
static void push_tangent(const sf_matrix *F, const sf_matrix *S, double tangent[81]) {
  double half[3][3][3][3];
  for (int i = 0; i < 3; i++)
    for (int jnl = 0; jnl < 27; jnl++)
      half[i][jnl / 9][jnl / 3 % 3][jnl % 3] =
          F->m[i][0] * tangent[jnl] + F->m[i][1] * tangent[27 + jnl] + F->m[i][2] * tangent[54 + jnl];
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      for (int k = 0; k < 3; k++)
        for (int l = 0; l < 3; l++)
          tangent[27 * i + 9 * j + 3 * k + l] = F->m[k][0] * half[i][j][0][l] +
                                                F->m[k][1] * half[i][j][1][l] +
                                                F->m[k][2] * half[i][j][2][l] + (i == k ? S->m[j][l] : 0);
}

static void store_answer(const sf_material *material, const block *points, int lane, const host_arrays *host,
                         size_t point) {
  const sf_matrix S = sf_lane_symmetric(points->stress, lane), F = sf_matrix_at(host->F, point);
  const sf_matrix P = material->small_strain ? S : sf_product(F, S);
  const sf_matrix cauchy =
      material->small_strain ? S : sf_scaled(1 / sf_determinant(F), sf_product(P, sf_transpose(F)));
  if (host->piola) memcpy(host->piola + 9 * point, &P, sizeof P);
  if (host->cauchy) memcpy(host->cauchy + 9 * point, &cauchy, sizeof cauchy);
  if (!host->tangents) return;
  expand_tangent(points, lane, host->tangents + 81 * point);
  if (!material->small_strain) push_tangent(&F, &S, host->tangents + 81 * point);
}

static void store_zeros(const host_arrays *host, size_t point) {
  if (host->piola) memset(host->piola + 9 * point, 0, 9 * sizeof(double));
  if (host->cauchy) memset(host->cauchy + 9 * point, 0, 9 * sizeof(double));
  if (host->tangents) memset(host->tangents + 81 * point, 0, 81 * sizeof(double));
}

static void store_point(const sf_material *material, const block *points, int lane, const host_arrays *host,
                        size_t point) {
  const bool converged = points->batch.status[lane] == SF_POINT_OK;
  if (host->statuses) host->statuses[point] = (int)points->batch.status[lane];
  if (host->new_states)
    sf_from_lane(material->state_size, SF_ROWS(converged ? points->trial : points->state), lane,
                 host->new_states + point * material->state_size);
  if (converged)
    store_answer(material, points, lane, host, point);
  else
    store_zeros(host, point);
}

/* A short block is padded with copies of its first point. */
static void load_block(const sf_material *material, const host_arrays *host, size_t first, block *points) {
  for (int lane = 0; lane < SF_LANES; lane++) {
    const size_t point = first + lane < host->count ? first + lane : first;
    if (host->temperatures) points->temperature[lane] = host->temperatures[point];
    sf_to_lane(9, host->F + 9 * point, points->F, lane);
    sf_to_lane(material->state_size, host->states + point * material->state_size, points->state, lane);
  }
}

static sf_status explain(sf_point_status status, size_t point, const sf_material *material, sf_error *error) {
  if (status == SF_POINT_BEYOND_TABLE)
    SF_RAISE(
        error, SF_FAILED, SF_NOWHERE,
        "point %zu, counting from 0, has left the %g to %g K that the material's tables cover; extend them",
        point, material->coldest, material->hottest);
  SF_RAISE(error, SF_FAILED, SF_NOWHERE, "point %zu, counting from 0, %s", point,
           status == SF_POINT_INVERTED ? "has an F that is inverted or not finite"
                                       : "did not converge; try a shorter increment");
}

static sf_status update_blocks(const sf_material *material, double dt, const host_arrays *host,
                               sf_arena *scratch, sf_error *error) {
  block points;
  SF_NEW(scratch, points.state, 2 * material->state_size, error);
  points.trial = points.state + material->state_size;
  points.batch = (sf_batch){.F = SF_ROWS(points.F),
                            .state = SF_ROWS(points.state),
                            .trial = points.trial,
                            .stress = points.stress,
                            .tangent = points.tangent,
                            .temperature = host->temperatures ? points.temperature : NULL};
  sf_status status = SF_OK;
  for (size_t first = 0; first < host->count; first += SF_LANES) {
    load_block(material, host, first, &points);
    sf_material_model_of(material)->update(material, &(sf_sweep){.dt = dt}, &points.batch);
    for (int lane = 0; lane < SF_LANES && first + lane < host->count; lane++) {
      store_point(material, &points, lane, host, first + lane);
      if (status == SF_OK && points.batch.status[lane] != SF_POINT_OK)
        status = explain(points.batch.status[lane], first + lane, material, error);
    }
  }
  return status;
}

static sf_status check_arguments(int count, double dt, const double *F, const double *states,
                                 sf_error *error) {
  if (!isfinite(dt) || dt <= 0)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "'dt' is %g; give the increment's duration, which is above 0",
             dt);
  if (count == 0) return SF_OK;
  SF_REQUIRE(F, error);
  SF_REQUIRE(states, error);
  return SF_OK;
}

static sf_status check_temperatures(const sf_material *material, const host_arrays *host, sf_error *error) {
  if (!host->temperatures) return SF_OK;
  if (material->temperature == 0)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "the points are given temperatures, but the material has no initial one; make it with one");
  for (size_t point = 0; point < host->count; point++)
    if (!isfinite(host->temperatures[point]) || host->temperatures[point] <= 0)
      SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
               "the temperature of point %zu, counting from 0, is %g; give kelvin, above 0", point,
               host->temperatures[point]);
  return SF_OK;
}

int slipfem_material_update(const slipfem_material *material, int count, double dt, const double *F,
                            const double *states, double *new_states, double *cauchy, double *piola,
                            double *tangents, int *statuses, slipfem_message *message) {
  return slipfem_material_update_at(material, count, dt, F, NULL, states, new_states, cauchy, piola, tangents,
                                    statuses, message);
}

int slipfem_material_update_at(const slipfem_material *material, int count, double dt, const double *F,
                               const double *temperatures, const double *states, double *new_states,
                               double *cauchy, double *piola, double *tangents, int *statuses,
                               slipfem_message *message) {
  const host_arrays host = {(size_t)count, F,     temperatures, states,  new_states,
                            cauchy,        piola, tangents,     statuses};
  sf_arena scratch = {0};
  sf_error error;
  sf_status status = sf_check_points(material, count, &error);
  if (status == SF_OK) status = check_arguments(count, dt, F, states, &error);
  if (status == SF_OK) status = check_temperatures(&material->prepared, &host, &error);
  if (status == SF_OK) status = update_blocks(&material->prepared, dt, &host, &scratch, &error);
  sf_arena_free(&scratch);
  return sf_api_report(status, &error, message);
}
