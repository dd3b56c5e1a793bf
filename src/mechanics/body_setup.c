/* Sorts the elements into groups, and gives those their memory and their virgin state. */
#include <math.h>

#include "base/lane_rows.h"
#include "mechanics/aggregate.h"
#include "mechanics/raster_product.h"
#include "mechanics/state/dislocations.h"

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

/* Elements keep their order, and each joins the group that is open for its type and material. The
 * checkpoint has these groups: whole_archive.c finds them again. */
static sf_status group_elements(sf_body *body, sf_arena *arena, sf_error *error) {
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

static void find_nodes(const sf_mesh *mesh, sf_group *group) {
  sf_element_group *elements = &group->elements;
  for (int lane = 0; lane < SF_LANES; lane++)
    elements->nodes[lane] = sf_element_nodes(mesh, group->members[lane]);
  elements->is_row = elements->shapes->type->node_count == 8;
  for (int k = 0; k < 4 * SF_LANES && elements->is_row; k++) {
    const int edge = k % 4, lane = k / 4,
              first = elements->rows[edge] = elements->nodes[0][sf_low_node[edge]];
    elements->is_row = elements->nodes[lane][sf_low_node[edge]] == first + lane &&
                       elements->nodes[lane][sf_high_node[edge]] == first + lane + 1;
  }
}

/* The groups' arrays lie one after another by kind, so that a pass over one kind streams through memory. A
 * first round without blocks only counts their bytes. */
enum { POINTS, TANGENTS, STATES, OTHER_STATES, GUESSES, HOURGLASSES, KINDS };
typedef struct {
  char *blocks[KINDS];
  size_t used[KINDS];
} storage;

static void *take(storage *store, int kind, size_t bytes) {
  char *memory = store->blocks[kind] ? store->blocks[kind] + store->used[kind] : NULL;
  store->used[kind] += (bytes + 63) / 64 * 64;
  return memory;
}

/* A grid that is solved without a matrix keeps what does not decide the answer in single precision. */
static void lay_out_group(const sf_body *body, bool matrix_free, storage *store, sf_group *group) {
  const sf_model *model = body->model;
  sf_element_group *elements = &group->elements;
  const sf_element_type *type = elements->shapes->type;
  const size_t points = (size_t)type->point_count, blocks = points * (size_t)sf_blocks_per_point(group);
  const size_t row = sizeof(double[SF_LANES]), guess = blocks * (size_t)group->material->memo_size * row;
  const bool compact = matrix_free && type->has_hourglass_control;
  elements->points = take(store, POINTS, points * sizeof(sf_point_block));
  for (size_t q = 0; q < points && !compact; q++) {
    void *tangent = take(store, TANGENTS, 36 * row);
    if (elements->points) elements->points[q].tangent = tangent;
  }
  if (compact && !body->raster) elements->compact = take(store, TANGENTS, SF_COMPACT_ROWS * row / 2);
  for (int k = 0; k < 2; k++)
    group->states[k] = take(store, STATES + k, blocks * (size_t)group->material->state_size * row);
  if (compact && !group->texture && group->material->memo_size <= SF_LARGEST_SINGLE_GUESS)
    group->single_guess = take(store, GUESSES, guess / 2);
  else
    group->guess = take(store, GUESSES, guess);
  if (!type->has_hourglass_control) return;
  elements->hourglass = take(store, HOURGLASSES, sizeof(sf_hourglass_block));
  void *warp = model->grid && model->grid->is_exact ? NULL : take(store, HOURGLASSES, 9 * row);
  if (elements->hourglass) elements->hourglass->warp = warp;
}

/* Young's modulus from Voigt's means; and √3 τc, below which no crystal yields. A material that has a history
 * and no known strength is taken to yield at a strain of 1e-4. */
static void calibrate_hourglass(const sf_model *whole, const sf_group *group) {
  const sf_material *material = group->material;
  const sf_material_model *model = sf_material_model_of(material);
  sf_hourglass_block *block = group->elements.hourglass;
  const sf_mean_moduli mean = sf_voigt_moduli(material);
  block->modulus = 9 * mean.bulk * mean.shear / (3 * mean.bulk + mean.shear);
  block->yield_stress = model->is_crystal ? INFINITY : 1e-4 * block->modulus;
  if (model->takes_yield)
    block->yield_stress = material->yield.y[0] * material->choices[SF_MODELS].values[0][0];
  if (!model->is_crystal) return;
  /* In a long increment, latent hardening outweighs the viscosity and breaks slip into layers as thin as the
   * mesh allows; Newton's method then crawls. Hourglass stiffness resists a wave in proportion to the square
   * of the elements' size over its length. So this keeps the thinnest layers a fixed share of a mean grain.
   */
  const double across_grain = cbrt((double)whole->mesh.element_count / whole->grain_count);
  block->least_stiffness = material->latent_excess * pow(across_grain / 4, 2);
  sf_point_outputs virgin;
  model->outputs(material, SF_ROWS(group->states[0]), 0, sf_identity(), &virgin);
  for (int g = 0; g < material->slip.count; g++)
    block->yield_stress = fmin(block->yield_stress, sqrt(3) * virgin.system_resistance[g]);
  const sf_state_variable *twins = sf_material_variable(material, "twin_resistance");
  for (int v = 0; twins && v < twins->count; v++)
    block->yield_stress = fmin(block->yield_stress, sqrt(3) * group->states[0][twins->row + v][0]);
}

static void fill_group(const sf_body *body, sf_group *group) {
  const sf_model *model = body->model;
  _Alignas(64) double nodal[3 * SF_MAX_NODES][SF_LANES];
  _Alignas(64) static const double at_rest[3 * SF_MAX_NODES][SF_LANES];
  find_nodes(&model->mesh, group);
  if (body->raster) sf_raster_product_place(body, group);
  group->kernels->gather(&group->elements, model->mesh.x[0], nodal);
  group->kernels->place(&group->elements, SF_ROWS(nodal));
  group->kernels->deform(&group->elements, at_rest);
  if (group->texture)
    sf_aggregate_init(group);
  else
    init_states(model, group);
  if (group->elements.hourglass) calibrate_hourglass(sf_whole_model(model), group);
}

static sf_status lay_out_groups(sf_body *body, sf_arena *arena, sf_error *error) {
  storage store = {0};
  const bool matrix_free = sf_prefers_fourier(body->model);
  for (int g = 0; g < body->group_count; g++) lay_out_group(body, matrix_free, &store, &body->groups[g]);
  for (int kind = 0; kind < KINDS; kind++) {
    SF_NEW(arena, store.blocks[kind], store.used[kind], error);
    store.used[kind] = 0;
  }
  for (int g = 0; g < body->group_count; g++) lay_out_group(body, matrix_free, &store, &body->groups[g]);
  return SF_OK;
}

sf_status sf_body_create(const sf_model *model, int threads, sf_arena *arena, sf_body *body,
                         sf_error *error) {
  *body = (sf_body){.model = model, .threads = threads};
  SF_TRY(sf_raster_product_create(body, arena, error));
  sf_shape_table *shapes;
  SF_NEW(arena, shapes, type_count(), error);
  for (int t = 0; t < type_count(); t++) sf_tabulate_shapes(sf_all_element_types()[t], &shapes[t]);
  SF_TRY(group_elements(body, arena, error));
  for (sf_group *group = body->groups; group < body->groups + body->group_count; group++) {
    const sf_element_type *type = model->mesh.types[group->members[0]];
    group->elements =
        (sf_element_group){.shapes = &shapes[type_index(type)], .small_strain = model->small_strain};
    group->kernels = sf_element_kernels_for(type, model->isa);
  }
  SF_TRY(lay_out_groups(body, arena, error));
#pragma omp parallel for num_threads(threads) if (body->group_count > 16)
  for (int g = 0; g < body->group_count; g++) fill_group(body, &body->groups[g]);
  SF_NEW(arena, body->group_sums, body->group_count, error);
  SF_NEW(arena, body->group_volumes, body->group_count, error);
  SF_TRY(sf_dislocations_create(body, arena, error));
  return sf_body_colour(body, arena, error);
}
