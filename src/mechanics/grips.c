#include "mechanics/grips.h"

#include <math.h>

#include "base/vector.h"
#include "model/part.h"

sf_status sf_grips_create(const sf_model *model, sf_arena *arena, sf_grips *grips, sf_error *error) {
  grips->model = model;
  SF_NEW(arena, grips->angles, model->grip_count, error);
  SF_NEW(arena, grips->starts, model->grip_count, error);
  return SF_OK;
}

void sf_grips_begin(sf_grips *grips) {
  for (int g = 0; g < grips->model->grip_count; g++) grips->starts[g] = grips->angles[g];
}

/* Across the axis: where a node was, and how it has moved. False if another rank owns it. */
static bool measure_node(const sf_model *model, const sf_grip *grip, int member, const double *before,
                         const double *after, double state[2][3]) {
  const sf_layout nodes = sf_node_layout(model);
  const long node = sf_layout_find_owned(&nodes, grip->nodes.members[member]);
  if (node < 0) return false;
  for (int i = 0; i < 3; i++) {
    state[0][i] = sf_local_model(model)->mesh.x[node][i] + (model->small_strain ? 0 : before[3 * node + i]);
    state[1][i] = after[3 * node + i] - before[3 * node + i];
  }
  for (int k = 0; k < 2; k++) sf_vector_add(3, -sf_dot(state[k], grip->axis), grip->axis, state[k]);
  return true;
}

/* The rotation about the axis that fits the nodes' motion about their centroid best, in least squares. Nodes
 * in one line along the axis have none. */
static double fitted_turn(const sf_model *model, const sf_grip *grip, const double *before,
                          const double *after) {
  double state[2][3], mean[2][3] = {{0}}, sums[3] = {0, 0, 0}, normal[3];
  for (int m = 0; m < grip->nodes.count; m++)
    if (measure_node(model, grip, m, before, after, state))
      sf_vector_add(6, 1.0 / grip->nodes.count, (double *)state, (double *)mean);
  sf_comm_reduce(sf_comm_of(model), SF_SUM, (double *)mean, 6);
  for (int m = 0; m < grip->nodes.count; m++) {
    if (!measure_node(model, grip, m, before, after, state)) continue;
    sf_vector_add(6, -1, (double *)mean, (double *)state);
    sf_cross(state[0], state[1], normal);
    sums[0] += sf_dot(state[0], state[0]);
    sums[1] += sf_dot(state[0], state[1]);
    sums[2] += sf_dot(normal, grip->axis);
  }
  sf_comm_reduce(sf_comm_of(model), SF_SUM, sums, 3);
  if (sums[0] <= 1e-12 * grip->nodes.count * pow(model->mesh.volume, 2.0 / 3)) return 0;
  return model->small_strain ? sums[2] / sums[0] : atan2(sums[2], sums[0] + sums[1]);
}

void sf_grips_commit(sf_grips *grips, const sf_step *step, double fraction, const double *before,
                     const double *after) {
  for (int g = 0; g < grips->model->grip_count; g++) {
    int m = 0;
    while (m < step->motion_count && step->motions[m].grip != g) m++;
    if (m < step->motion_count)
      grips->angles[g] = (1 - fraction) * grips->starts[g] + fraction * step->motions[m].angle;
    else
      grips->angles[g] += fitted_turn(grips->model, &grips->model->grips[g], before, after);
  }
}

void sf_grips_archive(sf_grips *grips, sf_archive *archive) {
  for (int g = 0; g < grips->model->grip_count; g++) {
    sf_archive_numbers(archive, &grips->angles[g], 1);
    sf_archive_numbers(archive, &grips->starts[g], 1);
    archive->failed |= !isfinite(grips->angles[g]) || !isfinite(grips->starts[g]);
  }
}
