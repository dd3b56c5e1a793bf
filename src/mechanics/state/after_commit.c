#include "mechanics/state/after_commit.h"

#include "materials/twinning/reorientation.h"
#include "mechanics/aggregate.h"

bool sf_model_reorients(const sf_model *model) {
  for (int m = 0; m < model->material_count; m++)
    if (sf_reorients(&model->materials[m])) return true;
  return false;
}

static void add_group(const sf_body *body, const sf_group *group, sf_twin_sums *sums) {
  for (int m = 0; m < sf_group_member_count(group); m++) {
    const sf_member member = sf_group_member(body, group, m);
    sf_add_to_twin_sums(group->material, (const double *)member.batch.state + member.lane, SF_LANES,
                        member.volume, sums);
  }
}

static bool is_of(const sf_body *body, const sf_group *group, int material) {
  return group->material == &body->model->materials[material];
}

static sf_twin_sums sum_material(const sf_body *body, int material) {
  sf_twin_sums sums = {0};
  for (int g = 0; g < body->group_count; g++)
    if (is_of(body, &body->groups[g], material)) add_group(body, &body->groups[g], &sums);
  sf_comm_reduce(sf_comm_of(body->model), SF_SUM, (double *)&sums, sizeof sums / sizeof(double));
  return sums;
}

/* The guess holds the last increment's changes, in axes that the lattice has now left. */
static void clear_guess(const sf_group *group, int block, int lane) {
  const ptrdiff_t size = group->material->memo_size;
  for (ptrdiff_t row = block * size; row < (block + 1) * size; row++) {
    if (group->guess) group->guess[row][lane] = 0;
    if (group->single_guess) group->single_guess[row][lane] = 0;
  }
}

static void change_group(const sf_body *body, const sf_group *group, const sf_commit_context *context) {
  const sf_material *material = group->material;
  const int blocks = group->elements.shapes->type->point_count * sf_blocks_per_point(group);
  for (int block = 0; block < blocks; block++) {
    const unsigned changed = sf_material_model_of(material)->after_commit(
        material, context, group->states[body->committed] + (ptrdiff_t)block * material->state_size);
    for (int lane = 0; lane < SF_LANES; lane++)
      if (changed >> lane & 1) clear_guess(group, block, lane);
  }
}

/* Returns the reference volume that has turned. */
static double change_material(const sf_body *body, int material) {
  const sf_twin_sums before = sum_material(body, material);
  if (before.twinned <= 0) return 0;
  const sf_commit_context context = sf_twin_means(before);
#pragma omp parallel for num_threads(body->threads) if (body->group_count > 256)
  for (int g = 0; g < body->group_count; g++)
    if (is_of(body, &body->groups[g], material)) change_group(body, &body->groups[g], &context);
  return sum_material(body, material).reorientations - before.reorientations;
}

void sf_body_after_commit(sf_body *body) {
  body->turned[1] = body->turned[0];
  body->turned[0] = 0;
  for (int m = 0; m < body->model->material_count; m++)
    if (sf_reorients(&body->model->materials[m]))
      body->turned[0] += change_material(body, m) / sf_whole_model(body->model)->mesh.volume;
}

int sf_body_last_twin(const sf_body *body, int element, int point) {
  const sf_location location = body->locations[sf_local_element(body->model, element)];
  const sf_group *group = &body->groups[location.group];
  if (!sf_reorients(group->material)) return 0;
  const sf_location at = sf_member_location(group, location.lane, point, 0);
  const double twin = sf_group_batch(body, group, at.group)
                          .state[sf_row_of(group->material, SF_REORIENTATION, SF_LAST_TWIN)][at.lane];
  return twin >= 1 && twin <= SF_MAX_TWINS ? (int)twin : 0; /* a checkpoint may hold anything */
}

void sf_add_twin_volumes(const sf_body *body, int element, double volumes[SF_MAX_TWINS + 1]) {
  const sf_group *group = &body->groups[body->locations[sf_local_element(body->model, element)].group];
  for (int q = 0; q < group->elements.shapes->type->point_count; q++)
    volumes[sf_body_last_twin(body, element, q)] += sf_body_volume(body, element, q);
}

int sf_largest_twin(const double volumes[SF_MAX_TWINS + 1]) {
  int largest = 0;
  for (int twin = 1; twin <= SF_MAX_TWINS; twin++)
    if (volumes[twin] > (1 + 1e-9) * volumes[largest]) largest = twin;
  return largest;
}
