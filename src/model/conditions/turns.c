/* Notices about steps that cut across the arc of a turn. */
/* Halfway along the chord of a turn by θ, lengths across the axis are cos(θ/2) of what they should be. */
#include "model/axes.h"
#include "model/builder.h"

#include <math.h>

#include "model/conditions/grips.h"
#include "model/conditions/support.h"

/* The θ at which 1 − cos(θ/2) is 1 % for conditions on nodes, and 0.1 % for a cell, which has no free side.
 */
static const double allowed_on_nodes = 16.2 * SF_PI / 180, allowed_in_cell = 5.1 * SF_PI / 180;
/* The largest growth of the radius under `hoop` that gets no notice. */
static const double allowed_swelling = 1.01;

typedef struct {
  double size;
  sf_place place;
} record;

static void keep_largest(record *largest, double size, sf_place place) {
  if (size > largest->size) *largest = (record){size, place};
}

/* The angle of the complex eigenvalues of end start⁻¹, or π for two negative ones. Unlike the polar rotation
 * it is 0 for a simple shear, whose path is straight. */
static double turn_between(sf_matrix start, sf_matrix end) {
  if (!(sf_determinant(start) > 0 && sf_determinant(end) > 0)) return 0;
  const sf_matrix G = sf_product(end, sf_inverse(start)), square = sf_product(G, G);
  const double first = G.m[0][0] + G.m[1][1] + G.m[2][2], third = sf_determinant(G);
  const double second = (first * first - square.m[0][0] - square.m[1][1] - square.m[2][2]) / 2;
  double low = 0, high = sf_norm(G); /* around a real eigenvalue */
  for (int k = 0; k < 60; k++) {
    const double x = (low + high) / 2;
    *(((x - first) * x + second) * x < third ? &low : &high) = x;
  }
  return acos(fmax(-1, fmin(1, (first - high) / (2 * sqrt(third / high)))));
}

/* In small strain the path does not matter, but the whole turn does. */
static double turn_of_step(const sf_model *model, sf_matrix start, sf_matrix end) {
  return turn_between(model->small_strain ? sf_identity() : start, end);
}

static sf_status notice_turn(sf_builder *builder, record turn, double allowed, const char *what,
                             const char *remedy) {
  if (turn.size <= allowed) return SF_OK;
  if (builder->model->small_strain)
    return sf_notice(builder, turn.place,
                     "this is a rotation of %s by %.3g degrees, which is too large for small strain; use "
                     "'analysis: finite-strain'",
                     what, turn.size * 180 / SF_PI);
  return sf_notice(builder, turn.place,
                   "this is a rotation of %s by %.3g degrees in one step, and a step is approached linearly, "
                   "not along the arc, so lengths across the axis "
                   "shrink to %.3g %% on the way; %s",
                   what, turn.size * 180 / SF_PI, round(1e3 * cos(turn.size / 2)) / 10, remedy);
}

/* Where some of F is left to the solution, only a plane whose four components are all given is sure to be
 * squeezed. */
static double average_turn(const sf_model *model, const sf_average_spec *average, sf_matrix start,
                           sf_matrix end) {
  double largest = 0;
  for (int axis = -1; axis < 3; axis++) {
    sf_matrix from = sf_identity(), to = sf_identity();
    bool is_given = true;
    for (int i = 0; i < 3; i++)
      for (int j = 0; j < 3; j++) {
        if (i == axis || j == axis) continue;
        is_given &= !average->is_stress[i][j];
        from.m[i][j] = start.m[i][j];
        to.m[i][j] = end.m[i][j];
      }
    if (is_given && axis < 0) return turn_of_step(model, from, to);
    if (is_given) largest = fmax(largest, turn_of_step(model, from, to));
  }
  return largest;
}

sf_status sf_notice_turning_averages(sf_builder *builder) {
  const sf_case *input = builder->input;
  record turn = {0};
  sf_matrix F = sf_identity(); /* a component that is left to the solution keeps its last value */
  for (int s = 0; s < input->sequence_length; s++) {
    const sf_step_spec *step = &input->steps[input->sequence[s]];
    const sf_average_spec *average = &step->average;
    F = sf_into_axes(average->axes, F);
    sf_matrix end = average->is_rate ? sf_moved_gradient(builder->model, F, average->motion, step->duration)
                                     : average->motion;
    for (int k = 0; k < 9; k++)
      if (average->is_stress[k / 3][k % 3]) end.m[k / 3][k % 3] = F.m[k / 3][k % 3];
    if (!average->is_rate) keep_largest(&turn, average_turn(builder->model, average, F, end), average->place);
    F = sf_out_of_axes(average->axes, end);
  }
  return notice_turn(builder, turn, allowed_in_cell, "the body",
                     "turn it with 'L', or in steps of at most 5 degrees");
}

typedef struct {
  const sf_model *model;
  sf_set nodes;              /* those that some condition can turn */
  const sf_condition **last; /* of each of those: what last placed it, if that can turn it */
  record turn, swelling;
} survey;

static bool can_turn(const sf_condition *condition) {
  return condition->has_gradient || condition->given[SF_HOOP] || condition->rotates;
}

static const sf_condition *last_at(const survey *self, int node) {
  return self->last[sf_set_find(&self->nodes, node)];
}

/* Of a condition that has one, or that rotates. */
static sf_matrix gradient_of(const sf_condition *condition) {
  return condition->rotates ? sf_exponential(sf_scaled(condition->angle, sf_spin_about(condition->axis)))
                            : condition->gradient;
}

/* The angle about z from a node's first place to where a condition leaves it. */
static double angle_after(const sf_condition *condition, const double x[3]) {
  if (!condition) return 0;
  if (!condition->has_gradient && !condition->rotates)
    return atan2(condition->value[SF_HOOP], hypot(x[0], x[1]) + condition->value[SF_RADIAL]);
  double y[3];
  sf_apply(gradient_of(condition), x, y);
  return atan2(x[0] * y[1] - x[1] * y[0], x[0] * y[0] + x[1] * y[1]);
}

/* Judged at the outermost node. One that is free to move along its radius need not leave the arc. */
static void survey_hoop(survey *self, const sf_step *step, const sf_condition *condition,
                        const sf_set *nodes) {
  const sf_mesh *mesh = &self->model->mesh;
  int node = nodes->members[0];
  double radius = 0;
  for (const int *n = nodes->members; n < nodes->members + nodes->count; n++) {
    const double *at = SF_POSITION(mesh, *n);
    if (hypot(at[0], at[1]) <= radius) continue;
    radius = hypot(at[0], at[1]);
    node = *n;
  }
  const double *x = SF_POSITION(mesh, node);
  const sf_support *support = sf_support_of(step, node);
  if (radius == 0 || !support || support->count < 2 ||
      (support->count == 2 && fabs(support->basis.m[2][2]) < 0.5))
    return;
  const double start = self->model->small_strain ? 0 : angle_after(last_at(self, node), x);
  if (condition->value[SF_RADIAL] == 0 && !self->model->small_strain)
    keep_largest(&self->swelling, hypot(1, condition->value[SF_HOOP] / radius), condition->place);
  else
    keep_largest(&self->turn, fabs(remainder(angle_after(condition, x) - start, 2 * SF_PI)),
                 condition->place);
}

static void survey_gradient(survey *self, const sf_condition *condition, const sf_set *nodes) {
  for (int k = 0; k < nodes->count && nodes->count > 1; k++) {
    const sf_condition *before = last_at(self, nodes->members[k]);
    if (k > 0 && before == last_at(self, nodes->members[k - 1])) continue;
    sf_matrix start = before ? gradient_of(before) : sf_identity();
    if (before && !before->has_gradient && !before->rotates)
      start = sf_rotation_from_bunge((const double[]){
          angle_after(before, SF_POSITION(&self->model->mesh, nodes->members[k])) * 180 / SF_PI, 0, 0});
    keep_largest(&self->turn, turn_of_step(self->model, start, condition->gradient), condition->place);
  }
}

static void survey_step(survey *self, const sf_step *step, const sf_resolved_boundary boundaries[2]) {
  for (const sf_resolved_boundary *b = boundaries; b < boundaries + 2; b++)
    for (int c = 0; c < b->spec->count; c++) {
      const sf_condition *condition = &b->spec->conditions[c];
      if (condition->has_gradient)
        survey_gradient(self, condition, &b->nodes[c]);
      else if (condition->given[SF_HOOP])
        survey_hoop(self, step, condition, &b->nodes[c]);
      if (!self->model->small_strain) continue; /* these two follow their arcs */
      const sf_matrix F =
          sf_moved_gradient(self->model, sf_identity(), condition->velocity_gradient, step->duration);
      if (condition->has_velocity_gradient)
        keep_largest(&self->turn, turn_between(sf_identity(), F), condition->place);
      if (condition->rotates) keep_largest(&self->turn, fabs(condition->angle), condition->place);
    }
}

static void note_places(const survey *self, const sf_resolved_boundary boundaries[2]) {
  for (const sf_resolved_boundary *b = boundaries; b < boundaries + 2; b++)
    for (int c = 0; c < b->spec->count; c++) {
      const sf_condition *condition = &b->spec->conditions[c];
      if (!can_turn(condition) && !(condition->given[SF_UX] && condition->given[SF_UY])) continue;
      for (int k = 0; k < b->nodes[c].count; k++) {
        const int place = sf_set_find(&self->nodes, b->nodes[c].members[k]);
        if (place >= 0) self->last[place] = can_turn(condition) ? condition : NULL;
      }
    }
}

sf_status sf_notice_turning_conditions(sf_builder *builder, const sf_resolved_boundary boundaries[][2]) {
  const sf_case *input = builder->input;
  survey self = {.model = builder->model};
  int *follows = NULL; /* of each written step: the one that it last came after, from 1 */
  SF_TRY(sf_nodes_under(builder, (const sf_resolved_boundary *)boundaries, 2 * input->step_count, can_turn,
                        &builder->scratch, &self.nodes));
  SF_NEW(&builder->scratch, self.last, self.nodes.count, builder->error);
  SF_NEW(&builder->scratch, follows, input->step_count, builder->error);
  for (int s = 0, noted = -1; s < input->sequence_length; s++) {
    const int now = input->sequence[s], before = s > 0 ? input->sequence[s - 1] : -1;
    if (s > 0 && follows[now] == before + 1) continue; /* a cycle goes round again */
    if (noted != s - 1) note_places(&self, boundaries[before]);
    follows[now] = before + 1;
    survey_step(&self, &builder->model->steps[s], boundaries[now]);
    note_places(&self, boundaries[now]);
    noted = s;
  }
  if (self.swelling.size > allowed_swelling)
    SF_TRY(sf_notice(builder, self.swelling.place,
                     "'hoop' follows the tangent, not the arc, so this is no rotation: the radius grows to "
                     "%.4g %%; for a turn, give 'rotate'",
                     round(1e3 * self.swelling.size) / 10));
  return notice_turn(builder, self.turn, allowed_on_nodes, "the nodes",
                     "use 'rotate' or 'velocity_gradient', or divide it into steps of at most 15 degrees");
}
