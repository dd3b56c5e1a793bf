#include "mechanics/body.h"

#include <math.h>

#include "base/lane_rows.h"
#include "mechanics/aggregate.h"

/* The nodal values of a group's elements, relative to each element's first node: that keeps the digits of a
 * small element far from the origin. */
static void gather(const sf_body *body, const sf_group *group, const double *values,
                   double (*nodal)[SF_LANES]) {
  const int node_count = group->elements.shapes->type->node_count;
  for (int lane = 0; lane < SF_LANES; lane++) {
    const int *nodes = sf_element_nodes(&body->model->mesh, group->members[lane]);
    for (int a = 0; a < node_count; a++)
      for (int i = 0; i < 3; i++)
        nodal[3 * a + i][lane] = values[3L * nodes[a] + i] - values[3L * nodes[0] + i];
  }
}

static int type_count(void) {
  int count = 0;
  while (sf_all_element_types()[count]) count++;
  return count;
}

static int type_index(const sf_element_type *type) {
  int index = 0;
  while (sf_all_element_types()[index] != type) index++;
  return index;
}

static const sf_texture *texture_of(const sf_model *model, int element) {
  return model->grains[model->element_grain[element]].texture;
}

/* Elements keep their order, and each joins the group that is open for its type and material. */
sf_status sf_body_group_elements(sf_body *body, sf_arena *arena, sf_error *error) {
  const sf_model *model = body->model;
  const int types = type_count();
  struct {
    sf_location location;
    const sf_texture *texture;
  } * next, *open;
  SF_NEW(arena, next, (size_t)types * (size_t)model->material_count, error);
  SF_NEW(arena, body->locations, model->mesh.element_count, error);
  for (int e = 0; e < model->mesh.element_count; e++) {
    open = &next[model->element_material[e] * types + type_index(model->mesh.types[e])];
    sf_location *location = &open->location;
    if (location->lane == 0 || open->texture != texture_of(model, e))
      *location = (sf_location){body->group_count++, 0};
    open->texture = texture_of(model, e);
    body->locations[e] = *location;
    location->lane = (location->lane + 1) % SF_LANES;
  }
  SF_NEW(arena, body->groups, body->group_count, error);
  for (int e = 0; e < model->mesh.element_count; e++) {
    sf_group *group = &body->groups[body->locations[e].group];
    for (int lane = group->count; lane < (group->count == 0 ? SF_LANES : group->count + 1); lane++)
      group->members[lane] = e;
    group->count++;
    group->material = &model->materials[model->element_material[e]];
    group->texture = texture_of(model, e);
  }
  return SF_OK;
}

static void init_states(const sf_model *model, sf_group *group) {
  const sf_material *material = group->material;
  for (int q = 0; q < group->elements.shapes->type->point_count; q++)
    for (int lane = 0; lane < SF_LANES; lane++) {
      const sf_grain *grain = &model->grains[model->element_grain[group->members[lane]]];
      sf_material_model_of(material)->init(material, grain->orientation,
                                           group->states[0] + (ptrdiff_t)q * material->state_size, lane);
    }
}

static sf_status fill_group(sf_body *body, const sf_shape_table shapes[], sf_group *group, sf_arena *arena,
                            sf_error *error) {
  const sf_model *model = body->model;
  const sf_element_type *type = model->mesh.types[group->members[0]];
  group->elements =
      (sf_element_group){.shapes = &shapes[type_index(type)], .small_strain = model->small_strain};
  const size_t points = (size_t)type->point_count, blocks = points * (size_t)sf_blocks_per_point(group);
  SF_NEW(arena, group->elements.points, points, error);
  for (int k = 0; k < 2; k++)
    SF_NEW(arena, group->states[k], blocks * (size_t)group->material->state_size, error);
  SF_NEW(arena, group->guess, blocks * (size_t)group->material->memo_size, error);

  _Alignas(64) double nodal[3 * SF_MAX_NODES][SF_LANES] = {{0}};
  double at_rest[3 * SF_MAX_NODES][SF_LANES] = {{0}};
  gather(body, group, model->mesh.x[0], nodal);
  body->kernels->place(&group->elements, SF_ROWS(nodal));
  body->kernels->deform(&group->elements, SF_ROWS(at_rest));
  if (group->texture)
    sf_aggregate_init(group);
  else
    init_states(model, group);
  return SF_OK;
}

sf_status sf_body_create(const sf_model *model, int threads, sf_arena *arena, sf_body *body,
                         sf_error *error) {
  *body = (sf_body){.model = model, .kernels = sf_element_kernels_for(model->isa), .threads = threads};
  sf_shape_table *shapes;
  SF_NEW(arena, shapes, type_count(), error);
  for (int t = 0; t < type_count(); t++) sf_tabulate_shapes(sf_all_element_types()[t], &shapes[t]);
  SF_TRY(sf_body_group_elements(body, arena, error));
  for (int g = 0; g < body->group_count; g++)
    SF_TRY(fill_group(body, shapes, &body->groups[g], arena, error));
  SF_NEW(arena, body->group_sums, body->group_count, error);
  SF_NEW(arena, body->group_volumes, body->group_count, error);
  return sf_body_colour(body, arena, error);
}

sf_batch sf_group_batch(const sf_body *body, const sf_group *group, int block) {
  const ptrdiff_t state = (ptrdiff_t)block * group->material->state_size;
  return (sf_batch){
      .state = SF_ROWS(group->states[body->committed] + state),
      .trial = group->states[!body->committed] + state,
      .memo = group->guess + (ptrdiff_t)block * group->material->memo_size,
  };
}

static void update_point(const sf_body *body, const sf_sweep *sweep, sf_group *group, int q) {
  sf_point_block *point = &group->elements.points[q];
  sf_batch batch = sf_group_batch(body, group, q);
  batch.F = SF_ROWS(point->F);
  batch.stress = point->stress;
  batch.tangent = point->tangent;
  if (!group->texture) sf_material_model_of(group->material)->update(group->material, sweep, &batch);
  for (int lane = 0; lane < group->count && group->status == SF_POINT_OK; lane++) {
    group->status = group->texture ? sf_aggregate_update(body, sweep, group, lane, q) : batch.status[lane];
    group->failed_lane = lane;
  }
}

static void deform_group(const sf_body *body, const double *u, sf_group *group) {
  _Alignas(64) double nodal[3 * SF_MAX_NODES][SF_LANES];
  gather(body, group, u, nodal);
  body->kernels->deform(&group->elements, SF_ROWS(nodal));
}

void sf_body_deform(sf_body *body, const double *u) {
  for (int g = 0; g < body->group_count; g++) deform_group(body, u, &body->groups[g]);
}

static void update_group(const sf_body *body, const sf_sweep *sweep, const double *u, sf_group *group) {
  deform_group(body, u, group);
  group->status = SF_POINT_OK;
  for (int q = 0; q < group->elements.shapes->type->point_count && group->status == SF_POINT_OK; q++)
    update_point(body, sweep, group, q);
}

static void scatter(const sf_body *body, const sf_group *group, const double (*nodal)[SF_LANES],
                    double *values) {
  const int node_count = group->elements.shapes->type->node_count;
  for (int lane = 0; lane < group->count; lane++) {
    const int *nodes = sf_element_nodes(&body->model->mesh, group->members[lane]);
    for (int a = 0; a < node_count; a++)
      for (int i = 0; i < 3; i++) values[3L * nodes[a] + i] += nodal[3 * a + i][lane];
  }
}

static void add_forces(const sf_body *body, int g, void *forces) {
  _Alignas(64) double nodal[3 * SF_MAX_NODES][SF_LANES];
  body->kernels->forces(&body->groups[g].elements, nodal);
  scatter(body, &body->groups[g], SF_ROWS(nodal), forces);
}

/* Each rank offers its first failed element, coded with its status, and all take the highest. */
static sf_point_failure find_failure(const sf_body *body) {
  enum { STATUSES = SF_POINT_UNCONVERGED + 1 };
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
#pragma omp parallel for schedule(guided) num_threads(body->threads) if (body->group_count > 1)
  for (int g = 0; g < body->group_count; g++) update_group(body, sweep, u, &body->groups[g]);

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
  gather(body, &body->groups[g], vectors->x, x);
  body->kernels->action(&body->groups[g].elements, SF_ROWS(x), y);
  scatter(body, &body->groups[g], SF_ROWS(y), vectors->y);
}

void sf_body_apply(const sf_body *body, const double *x, double *y) {
  sf_visit_by_colour(body, add_action, &(product){x, y});
}

static double sum_stretching(const sf_body *body, const sf_group *group, const double *u,
                             const double *change) {
  _Alignas(64) double nodal[2][3 * SF_MAX_NODES][SF_LANES], square[1][SF_LANES];
  gather(body, group, body->model->mesh.x[0], nodal[0]);
  if (!body->model->small_strain) {
    gather(body, group, u, nodal[1]);
    sf_vector_add(3 * group->elements.shapes->type->node_count * SF_LANES, 1, (double *)nodal[1],
                  (double *)nodal[0]);
  }
  gather(body, group, change, nodal[1]);
  body->kernels->stretching(group->elements.shapes, SF_ROWS(nodal[0]), SF_ROWS(nodal[1]), square);
  double sum = 0;
  for (int lane = 0; lane < group->count; lane++) sum += isfinite(square[0][lane]) ? square[0][lane] : 0;
  return sum;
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
  body->committed = !body->committed;
}
