#include "mechanics/aggregate.h"

#include "base/lane_rows.h"

/* The members are summed in this many parts whatever the threads, which fixes the order of the sum. */
enum { PARTS = 8, ROWS = 6 + 36 };

typedef struct {
  double sums[ROWS];
  sf_point_status status;
} part_sum;

void sf_aggregate_init(sf_group *group) {
  const sf_material *material = group->material;
  const int blocks = sf_blocks_per_point(group), per_element = blocks / group->count;
  for (int block = 0; block < group->elements.shapes->type->point_count * blocks; block++)
    for (int lane = 0; lane < SF_LANES; lane++) {
      const int member = block % per_element * SF_LANES + lane;
      const sf_matrix orientation =
          group->texture->orientations[member < group->texture->count ? member : member - lane];
      sf_material_model_of(material)->init(material, orientation,
                                           group->states[0] + (ptrdiff_t)block * material->state_size, lane);
    }
}

static part_sum update_part(const sf_body *body, const sf_sweep *sweep, const sf_group *group,
                            int first_block, const double (*F)[SF_LANES], int part) {
  const sf_texture *texture = group->texture;
  const long blocks = sf_blocks_per_point(group) / group->count;
  _Alignas(64) double answer[ROWS][SF_LANES];
  part_sum sum = {.status = SF_POINT_OK};
  for (int block = (int)(part * blocks / PARTS); block < (part + 1) * blocks / PARTS; block++) {
    sf_batch batch = sf_group_batch(body, group, first_block + block);
    batch.F = F;
    batch.stress = answer;
    batch.tangent = answer + 6;
    sf_material_model_of(group->material)->update(group->material, sweep, &batch);
    for (int lane = 0; lane < SF_LANES && block * SF_LANES + lane < texture->count; lane++) {
      if (batch.status[lane] != SF_POINT_OK) return (part_sum){.status = batch.status[lane]};
      const double weight = texture->weights[block * SF_LANES + lane];
      for (int row = 0; row < ROWS; row++) sum.sums[row] += weight * answer[row][lane];
    }
  }
  return sum;
}

sf_point_status sf_aggregate_update(const sf_body *body, const sf_sweep *sweep, const sf_group *group,
                                    int lane, int point) {
  sf_point_block *block = &group->elements.points[point];
  _Alignas(64) double F[9][SF_LANES];
  for (int i = 0; i < 9; i++)
    for (int member = 0; member < SF_LANES; member++) F[i][member] = block->F[i][lane];
  const int first_block = sf_member_location(group, lane, point, 0).group;
  part_sum parts[PARTS];
  /* With more groups, the threads are already shared out among those. */
#pragma omp parallel for num_threads(body->threads) if (body->group_count == 1 &&                            \
                                                        group->texture->count > 4 * SF_LANES)
  for (int part = 0; part < PARTS; part++)
    parts[part] = update_part(body, sweep, group, first_block, SF_ROWS(F), part);

  for (int part = 0; part < PARTS; part++)
    if (parts[part].status != SF_POINT_OK) return parts[part].status;
  for (int row = 0; row < ROWS; row++) {
    double mean = 0;
    for (int part = 0; part < PARTS; part++) mean += parts[part].sums[row];
    (row < 6 ? block->stress[row] : block->tangent[row - 6])[lane] = mean;
  }
  return SF_POINT_OK;
}
