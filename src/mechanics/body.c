#include "mechanics/body.h"

#include <math.h>
#include <string.h>

#include "base/lane_rows.h"
#include "mechanics/aggregate.h"
#include "mechanics/state/after_commit.h"
#include "mechanics/state/dislocations.h"

static void update_point(const sf_body *body, const sf_sweep *sweep, sf_group *group, int q,
                         double (*guess)[SF_LANES]) {
  sf_point_block *point = &group->elements.points[q];
  sf_batch batch = sf_group_batch(body, group, q);
  if (guess) batch.memo = guess;
  batch.F = SF_ROWS(point->F);
  batch.stress = point->stress;
  batch.tangent = point->tangent;
  if (!group->texture) sf_material_model_of(group->material)->update(group->material, sweep, &batch);
  for (int lane = 0; lane < group->count && group->status == SF_POINT_OK; lane++) {
    group->status = group->texture ? sf_aggregate_update(body, sweep, group, lane, q) : batch.status[lane];
    group->failed_lane = lane;
  }
}

static void update_compact_point(const sf_body *body, const sf_sweep *sweep, sf_group *group) {
  _Alignas(64) double tangent[36][SF_LANES], guess[SF_LARGEST_SINGLE_GUESS][SF_LANES];
  const int count = group->single_guess ? SF_LANES * group->material->memo_size : 0;
  if (group->texture) memset(tangent, 0, sizeof tangent); /* which fills only the lanes in use */
  group->elements.points->tangent = tangent;
  group->kernels->widen(count, (const float *)group->single_guess, (double *)guess);
  update_point(body, sweep, group, 0, group->single_guess ? guess : NULL);
  group->kernels->narrow(count, (const double *)guess, (float *)group->single_guess);
  group->kernels->compact(&group->elements);
  group->elements.points->tangent = NULL;
}

static void deform_group(const double *u, sf_group *group) {
  _Alignas(64) double nodal[3 * SF_MAX_NODES][SF_LANES];
  group->kernels->gather(&group->elements, u, nodal);
  group->kernels->deform(&group->elements, SF_ROWS(nodal));
}

void sf_body_deform(sf_body *body, const double *u) {
  for (int g = 0; g < body->group_count; g++) deform_group(u, &body->groups[g]);
}

static void update_group(const sf_body *body, const sf_sweep *sweep, const double *u, sf_group *group) {
  deform_group(u, group);
  group->status = SF_POINT_OK;
  if (sf_is_compact(&group->elements))
    update_compact_point(body, sweep, group);
  else
    for (int q = 0; q < group->elements.shapes->type->point_count && group->status == SF_POINT_OK; q++)
      update_point(body, sweep, group, q, NULL);
}

static void add_forces(const sf_body *body, int g, void *forces) {
  _Alignas(64) double nodal[3 * SF_MAX_NODES][SF_LANES];
  const sf_group *group = &body->groups[g];
  group->kernels->forces(&group->elements, nodal);
  group->kernels->scatter(&group->elements, group->count, SF_ROWS(nodal), forces);
}

/* Each rank offers its first failed element, coded with its status, and all take the highest. */
static sf_point_failure find_failure(const sf_body *body) {
  enum { STATUSES = SF_POINT_BEYOND_TABLE + 1 };
  double code = SF_POINT_OK;
  for (int g = 0; g < body->group_count && code == SF_POINT_OK; g++) {
    const sf_group *group = &body->groups[g];
    if (group->status != SF_POINT_OK)
      code =
          STATUSES * sf_whole_element(body->model, group->members[group->failed_lane]) + (int)group->status;
  }
  const int worst = (int)sf_comm_max(sf_comm_of(body->model), code);
  return (sf_point_failure){(sf_point_status)(worst % STATUSES),
                            worst == SF_POINT_OK ? -1 : worst / STATUSES};
}

sf_point_failure sf_body_update(sf_body *body, const sf_sweep *sweep, const double *u, double *forces) {
  /* Inside a parallel region, even of one thread, a lone aggregate would start new threads every time. */
  if (body->group_count == 1) {
    update_group(body, sweep, u, body->groups);
  } else {
#pragma omp parallel for schedule(guided) num_threads(body->threads)
    for (int g = 0; g < body->group_count; g++) update_group(body, sweep, u, &body->groups[g]);
  }

  const sf_point_failure failure = find_failure(body);
  if (failure.status == SF_POINT_OK) sf_visit_by_colour(body, add_forces, forces);
  return failure;
}

typedef struct {
  const double *x;
  double *y;
} product;

static void add_action(const sf_body *body, int g, void *context) {
  const product *vectors = context;
  _Alignas(64) double x[3 * SF_MAX_NODES][SF_LANES], y[3 * SF_MAX_NODES][SF_LANES];
  const sf_group *group = &body->groups[g];
  group->kernels->gather(&group->elements, vectors->x, x);
  group->kernels->action(&group->elements, SF_ROWS(x), y);
  group->kernels->scatter(&group->elements, group->count, SF_ROWS(y), vectors->y);
}

void sf_body_apply(const sf_body *body, const double *x, double *y) {
  sf_visit_by_colour(body, add_action, &(product){x, y});
}

/* D : D of each element, for `change` at the displacements u + along · change. */
static void find_stretching(const sf_body *body, const sf_group *group, const double *u, const double *change,
                            double along, double (*square)[SF_LANES]) {
  _Alignas(64) double x[3 * SF_MAX_NODES][SF_LANES], moved[3 * SF_MAX_NODES][SF_LANES],
      du[3 * SF_MAX_NODES][SF_LANES];
  const sf_element_group *elements = &group->elements;
  group->kernels->gather(elements, body->model->mesh.x[0], x);
  group->kernels->gather(elements, change, du);
  if (!body->model->small_strain) {
    group->kernels->gather(elements, u, moved);
    for (int k = 0; k < 3 * elements->shapes->type->node_count; k++)
      for (int lane = 0; lane < SF_LANES; lane++) x[k][lane] += moved[k][lane] + along * du[k][lane];
  }
  group->kernels->stretching(elements->shapes, SF_ROWS(x), SF_ROWS(du), square);
  for (int lane = 0; lane < SF_LANES; lane++)
    square[0][lane] = isfinite(square[0][lane]) ? square[0][lane] : 0;
}

static double sum_stretching(const sf_body *body, const sf_group *group, const double *u,
                             const double *change) {
  _Alignas(64) double square[1][SF_LANES];
  find_stretching(body, group, u, change, 0, square);
  double sum = 0;
  for (int lane = 0; lane < group->count; lane++) sum += square[0][lane];
  return sum;
}

static bool has_fading_hourglass(const sf_group *group) {
  return group->elements.hourglass && sf_material_is_inelastic(group->material);
}

/* In the middle of the increment, a rigid rotation has no stretching. */
void sf_body_predict(sf_body *body, const double *u, const double *change) {
#pragma omp parallel for num_threads(body->threads) if (body->group_count > 256)
  for (int g = 0; g < body->group_count; g++) {
    _Alignas(64) double square[1][SF_LANES];
    if (!has_fading_hourglass(&body->groups[g])) continue;
    find_stretching(body, &body->groups[g], u, change, 0.5, square);
    body->groups[g].kernels->predict(&body->groups[g].elements, SF_ROWS(square));
  }
}

double sf_body_strain(sf_body *body, const double *u, const double *change) {
#pragma omp parallel for num_threads(body->threads) if (body->group_count > 16)
  for (int g = 0; g < body->group_count; g++)
    if (sf_material_is_inelastic(body->groups[g].material))
      body->groups[g].stretching = sum_stretching(body, &body->groups[g], u, change);

  double sums[2] = {0, 0};
  for (int g = 0; g < body->group_count; g++) {
    sums[0] += body->groups[g].stretching;
    sums[1] += sf_material_is_inelastic(body->groups[g].material) ? body->groups[g].count : 0;
  }
  sf_comm_reduce(sf_comm_of(body->model), SF_SUM, sums, 2);
  return sums[1] > 0 ? sqrt(2 * sums[0] / (3 * sums[1])) : 0;
}

void sf_body_commit(sf_body *body) {
#pragma omp parallel for num_threads(body->threads) if (body->group_count > 256)
  for (int g = 0; g < body->group_count; g++) {
    _Alignas(64) double slips[1][SF_LANES];
    if (!has_fading_hourglass(&body->groups[g])) continue;
    sf_group_slips(body, &body->groups[g], slips[0]);
    body->groups[g].kernels->commit(&body->groups[g].elements, SF_ROWS(slips));
  }
  body->committed = !body->committed;
  sf_body_after_commit(body);
  sf_dislocations_update(body);
}
