#include "model/conditions/grips.h"

#include <math.h>
#include <string.h>

#include "model/conditions/support.h"

/* Of a cosine, or of a velocity over the largest. */
static const double negligible = 1e-9;

static bool are_equal(const double a[3], const double b[3]) {
  return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

static sf_status find_grip(const sf_builder *builder, const sf_set *nodes, const double axis[3], int *index) {
  sf_model *model = builder->model;
  for (*index = 0; *index < model->grip_count; ++*index) {
    const sf_grip *grip = &model->grips[*index];
    if (are_equal(grip->axis, axis) && grip->nodes.count == nodes->count &&
        memcmp(grip->nodes.members, nodes->members, (size_t)nodes->count * sizeof(int)) == 0)
      return SF_OK;
  }
  model->grips = sf_arena_resize(&model->arena, model->grips, (size_t)*index + 1, sizeof *model->grips);
  if (!model->grips) SF_OUT_OF_MEMORY(builder->error);
  model->grips[model->grip_count++] = (sf_grip){*nodes, {axis[0], axis[1], axis[2]}};
  return SF_OK;
}

static bool move_alike(const sf_condition *a, const sf_condition *b) {
  return are_equal(a->axis, b->axis) && are_equal(a->through, b->through) && a->angle == b->angle &&
         a->is_axially_free == b->is_axially_free &&
         sf_norm(sf_sum(a->velocity_gradient, -1, b->velocity_gradient)) == 0;
}

/* By Cayley and Hamilton, three derivatives of the path decide that. */
static bool never_moves_along(const sf_builder *builder, const sf_nodal_motion *motion, int node,
                              const double direction[3]) {
  const double rate = sf_norm(motion->gradient);
  double v[3];
  for (int i = 0; i < 3; i++) v[i] = SF_POSITION(&builder->model->mesh, node)[i] - motion->centre[i];
  const double slack = fmax(builder->extent.tolerance, negligible * sqrt(sf_dot(v, v)));
  for (int order = 0; order < 3 && rate > 0; order++) {
    sf_apply(sf_scaled(1 / rate, motion->gradient), v, v);
    if (fabs(sf_dot(v, direction)) > slack) return false;
  }
  return true;
}

static bool is_along(const double a[3], const double b[3]) {
  double normal[3];
  sf_cross(a, b, normal);
  return sqrt(sf_dot(normal, normal)) <= negligible;
}

/* Other conditions may hold a node at 0 where the motion leaves it there, and move it along a free axis. */
static sf_status check_overlap(const sf_builder *builder, const sf_condition *condition,
                               const sf_nodal_motion *motion, const sf_support *support) {
  for (int k = 0; k < support->count; k++) {
    const double *direction = support->basis.m[k], *x = SF_POSITION(&builder->model->mesh, support->node);
    const bool is_axial = condition->rotates && is_along(direction, condition->axis);
    const bool rests = support->value[k] == 0 && !sf_platen_of_row(support, k);
    if ((is_axial && condition->is_axially_free) ||
        (rests && never_moves_along(builder, motion, support->node, direction)))
      continue;
    SF_RAISE(builder->error, SF_BAD_INPUT, condition->place,
             "this '%s' conflicts with a displacement or 'planar' along [%.3g, %.3g, %.3g], on the node at "
             "[%g, %g, %g]; %s",
             condition->rotates ? "rotate" : "velocity_gradient", direction[0] + 0.0, direction[1] + 0.0,
             direction[2] + 0.0, x[0], x[1], x[2],
             is_axial ? "give it 'axial: free'" : "leave the node out of one");
  }
  return SF_OK;
}

/* The rows are the sample's axes, or what lies across a free axis of the two that are furthest from it. */
static void add_rows(const sf_condition *condition, int motion, sf_support *support) {
  const double *axis = condition->axis;
  const int before = support->count;
  int nearest = 0;
  for (int i = 1; i < 3; i++)
    if (fabs(axis[i]) > fabs(axis[nearest])) nearest = i;
  for (int i = 0; i < 3; i++) {
    if (condition->is_axially_free && i == nearest) continue;
    double row[3];
    for (int j = 0; j < 3; j++) row[j] = (i == j) - (condition->is_axially_free ? axis[i] * axis[j] : 0);
    (void)sf_normalise(row);
    (void)sf_support_add(support, row, 0, INFINITY);
  }
  support->moved = support->count - before;
  support->motion = motion;
  sf_support_complete(support);
}

/* `sources` has the condition that moves each support so far. */
static sf_status add_motion(const sf_builder *builder, const sf_condition *condition, const sf_set *nodes,
                            const sf_condition *sources[], sf_step *step) {
  sf_nodal_motion *motion = &step->motions[step->motion_count++];
  *motion = (sf_nodal_motion){.gradient = condition->rotates ? sf_spin_about(condition->axis)
                                                             : condition->velocity_gradient,
                              .grip = -1,
                              .angle = condition->angle};
  memcpy(motion->centre, condition->through, sizeof motion->centre);
  if (condition->rotates) SF_TRY(find_grip(builder, nodes, condition->axis, &motion->grip));
  const double growth = sf_norm(condition->velocity_gradient) * step->duration;
  const sf_matrix F = growth < 1e6 ? sf_moved_gradient(builder->model, sf_identity(),
                                                       condition->velocity_gradient, step->duration)
                                   : (sf_matrix){{{0}}};
  if (!(sf_norm(F) < 1e9 && sf_determinant(F) > 1e-9))
    SF_RAISE(builder->error, SF_BAD_INPUT, condition->place,
             "this 'velocity_gradient' crushes the body or stretches it absurdly within the step; it is a "
             "rate, so check it against the 'duration'");
  for (int k = 0; k < nodes->count; k++) {
    sf_support *support = sf_support_of(step, nodes->members[k]);
    const sf_condition **source = &sources[support - step->supports];
    const double *x = SF_POSITION(&builder->model->mesh, support->node);
    if (*source && move_alike(*source, condition)) continue;
    if (*source)
      SF_RAISE(builder->error, SF_BAD_INPUT, condition->place,
               "this condition and that at %s move the node at [%g, %g, %g] in different ways; leave it out "
               "of one",
               sf_place_text((*source)->place).text, x[0], x[1], x[2]);
    *source = condition;
    SF_TRY(check_overlap(builder, condition, motion, support));
    add_rows(condition, step->motion_count - 1, support);
  }
  return SF_OK;
}

sf_status sf_add_motions(const sf_builder *builder, const sf_resolved_boundary boundaries[2],
                         sf_arena *scratch, sf_step *step) {
  int count = 0;
  for (const sf_resolved_boundary *b = boundaries; b < boundaries + 2; b++)
    for (int c = 0; c < b->spec->count; c++) count += sf_is_motion(&b->spec->conditions[c]);
  if (count == 0) return SF_OK;
  const sf_condition **sources = NULL;
  SF_NEW(scratch, sources, step->support_count, builder->error);
  SF_NEW(&builder->model->arena, step->motions, count, builder->error);
  for (const sf_resolved_boundary *b = boundaries; b < boundaries + 2; b++)
    for (int c = 0; c < b->spec->count; c++)
      if (sf_is_motion(&b->spec->conditions[c]))
        SF_TRY(add_motion(builder, &b->spec->conditions[c], &b->nodes[c], sources, step));
  return SF_OK;
}
