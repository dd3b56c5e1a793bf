/* Turns each step's conditions, and those of the whole case, into supports and loads. */
#include <math.h>
#include <string.h>

#include "model/builder.h"
#include "model/conditions/grips.h"
#include "model/conditions/limits.h"
#include "model/conditions/platens.h"
#include "model/conditions/support.h"
#include "model/tools.h"

/* One equation of a condition. */
typedef struct {
  const sf_condition *condition;
  const char *key; /* ux, radial and so on */
  double value, direction[3];
} demand;

/* A step's supports while they are merged. */
typedef struct {
  const sf_builder *builder;
  sf_step *step;
  sf_set nodes;         /* of the supports */
  demand (*sources)[3]; /* behind each row of each support */
} merger;

static bool is_on_axis(const sf_builder *builder, int node) {
  const double *x = SF_POSITION(&builder->model->mesh, node);
  return hypot(x[0], x[1]) <= builder->extent.tolerance;
}

static sf_status notice_axis(sf_builder *builder, const sf_condition *condition, const sf_set *nodes) {
  if (condition->value[SF_RADIAL] == 0 && condition->value[SF_HOOP] == 0) return SF_OK;
  for (int k = 0; k < nodes->count; k++)
    if (is_on_axis(builder, nodes->members[k]))
      return sf_notice(builder, condition->place,
                       "'radial' and 'hoop' have no direction on the z axis; the nodes there stay on it");
  return SF_OK;
}

static sf_status resolve(sf_builder *builder, const sf_boundary_spec *spec, sf_resolved_boundary *boundary) {
  boundary->spec = spec;
  SF_NEW(&builder->scratch, boundary->nodes, spec->count, builder->error);
  for (int c = 0; c < spec->count; c++) {
    SF_TRY(sf_select_nodes(builder, &spec->conditions[c].nodes, &boundary->nodes[c]));
    SF_TRY(notice_axis(builder, &spec->conditions[c], &boundary->nodes[c]));
  }
  return SF_OK;
}

/* Names the earlier demands whose directions make up that of the new one. */
static sf_status refuse_conflict(const merger *m, demand wanted, int node) {
  const double *x = SF_POSITION(&m->builder->model->mesh, node);
  const int slot = sf_set_find(&m->nodes, node);
  const sf_support *support = &m->step->supports[slot];
  sf_phrase others = {""};
  for (int k = support->count - 1; k >= 0; k--) {
    const demand *other = &m->sources[slot][k];
    const double share =
        sf_dot(wanted.direction, support->basis.m[k]) / sf_dot(other->direction, support->basis.m[k]);
    for (int i = 0; i < 3; i++) wanted.direction[i] -= share * other->direction[i];
    if (fabs(share) > 1e-9)
      sf_phrase_add(&others, "%s%s = %.12g at %s", *others.text ? " and " : "", other->key, other->value,
                    sf_place_text(other->condition->place).text);
  }
  SF_RAISE(
      m->builder->error, SF_BAD_INPUT, wanted.condition->place,
      "this condition's %s = %.12g conflicts with %s, on the node at [%g, %g, %g]; make them agree there, or "
      "leave the node out of one",
      wanted.key, wanted.value, others.text, x[0], x[1], x[2]);
}

static sf_status hold(const merger *m, demand wanted, int node, const double direction[3]) {
  const int slot = sf_set_find(&m->nodes, node);
  sf_support *support = &m->step->supports[slot];
  const double *x = SF_POSITION(&m->builder->model->mesh, node);
  if (!isfinite(wanted.value) || fabs(wanted.value) > 1e100)
    SF_RAISE(m->builder->error, SF_BAD_INPUT, wanted.condition->place,
             "this displacement is absurdly large; check its value");
  for (int i = 0; i < 3; i++) wanted.direction[i] = direction[i];
  if (support->count < 3) m->sources[slot][support->count] = wanted;
  return sf_support_add(support, direction, wanted.value, 1e-12 * sqrt(sf_dot(x, x)))
             ? SF_OK
             : refuse_conflict(m, wanted, node);
}

/* On the axis every direction in the plane is radial and hoop alike, and only ux = uy = 0 treats them alike.
 */
static sf_status hold_polar(const merger *m, const sf_condition *condition, int node) {
  if (is_on_axis(m->builder, node)) {
    SF_TRY(hold(m, (demand){condition, "ux (from radial or hoop on the axis)", .value = 0}, node,
                (const double[]){1, 0, 0}));
    return hold(m, (demand){condition, "uy (from radial or hoop on the axis)", .value = 0}, node,
                (const double[]){0, 1, 0});
  }
  const double *x = SF_POSITION(&m->builder->model->mesh, node), radius = hypot(x[0], x[1]);
  const double directions[2][3] = {{x[0] / radius, x[1] / radius, 0}, {-x[1] / radius, x[0] / radius, 0}};
  for (int d = SF_RADIAL; d <= SF_HOOP; d++)
    if (condition->given[d])
      SF_TRY(hold(m, (demand){condition, d == SF_HOOP ? "hoop" : "radial", .value = condition->value[d]},
                  node, directions[d - SF_RADIAL]));
  return SF_OK;
}

static sf_status hold_node(const merger *m, const sf_condition *condition, int node) {
  static const char *const keys[] = {"ux", "uy", "uz"};
  static const char *const derived[] = {"ux (from deformation_gradient)", "uy (from deformation_gradient)",
                                        "uz (from deformation_gradient)"};
  const sf_matrix axes = sf_identity(), H = sf_sum(condition->gradient, -1, axes);
  const double *x = SF_POSITION(&m->builder->model->mesh, node);
  for (int i = 0; i < 3; i++) {
    if (condition->has_gradient)
      SF_TRY(hold(m, (demand){condition, derived[i], .value = sf_dot(H.m[i], x)}, node, axes.m[i]));
    if (condition->given[i])
      SF_TRY(hold(m, (demand){condition, keys[i], .value = condition->value[i]}, node, axes.m[i]));
  }
  return condition->given[SF_RADIAL] || condition->given[SF_HOOP] ? hold_polar(m, condition, node) : SF_OK;
}

static bool is_support(const sf_condition *condition) {
  for (int d = 0; d < SF_DIRECTION_COUNT; d++)
    if (condition->given[d]) return true;
  return condition->has_gradient || sf_is_motion(condition) || sf_is_platen(condition);
}

static sf_status merge(merger *m, sf_arena *scratch, const sf_resolved_boundary boundaries[2]) {
  sf_model *model = m->builder->model;
  SF_TRY(sf_nodes_under(m->builder, boundaries, 2, is_support, scratch, &m->nodes));
  m->step->support_count = m->nodes.count;
  SF_NEW(&model->arena, m->step->supports, m->step->support_count, m->builder->error);
  SF_NEW(scratch, m->sources, m->step->support_count, m->builder->error);
  for (int s = 0; s < m->step->support_count; s++) m->step->supports[s].node = m->nodes.members[s];
  for (const sf_resolved_boundary *b = boundaries; b < boundaries + 2; b++)
    for (int c = 0; c < b->spec->count; c++)
      for (int k = 0; k < b->nodes[c].count; k++)
        SF_TRY(hold_node(m, &b->spec->conditions[c], b->nodes[c].members[k]));
  SF_TRY(sf_add_platens(m->builder, boundaries, scratch, m->step));
  for (int s = 0; s < m->step->support_count; s++) sf_support_finish(&m->step->supports[s]);
  return sf_add_motions(m->builder, boundaries, scratch, m->step);
}

static sf_status copy_history(sf_builder *builder, const sf_history *history, sf_history *copy) {
  *copy = *history;
  if (history->count == 0) return SF_OK;
  SF_NEW(&builder->model->arena, copy->fractions, history->count, builder->error);
  SF_NEW(&builder->model->arena, copy->factors, history->count, builder->error);
  memcpy(copy->fractions, history->fractions, (size_t)history->count * sizeof(double));
  memcpy(copy->factors, history->factors, (size_t)history->count * sizeof(double));
  return SF_OK;
}

static sf_status build_step(sf_builder *builder, sf_resolved_boundary boundaries[2], const sf_step_spec *spec,
                            sf_step *step) {
  SF_TRY(resolve(builder, &spec->boundary, &boundaries[1]));
  *step = (sf_step){.duration = spec->duration,
                    .increments = spec->increments,
                    .is_automatic = spec->is_automatic,
                    .temperature = spec->temperature};
  SF_TRY(copy_history(builder, &spec->history, &step->history));
  sf_tool_motion *tools = NULL;
  SF_NEW(&builder->model->arena, tools, builder->model->tool_count, builder->error);
  for (int t = 0; t < builder->model->tool_count; t++) tools[t] = spec->tools[t];
  step->tools = tools;
  if (spec->until) SF_TRY(sf_build_limits(builder, spec->until, step));
  if (sf_is_tied(builder->model)) {
    SF_TRY(sf_build_average_step(builder, &spec->average, step));
    return sf_check_mechanism(builder, step, spec->place);
  }
  sf_arena scratch = {0};
  const sf_status status = merge(&(merger){.builder = builder, .step = step}, &scratch, boundaries);
  sf_arena_free(&scratch);
  SF_TRY(status);
  SF_TRY(sf_check_rigid_motion(builder, step, spec->place));
  if (!step->is_held_by_contact) SF_TRY(sf_check_mechanism(builder, step, spec->place));
  return sf_build_loads(builder, boundaries, step);
}

sf_status sf_build_steps(sf_builder *builder) {
  const sf_case *input = builder->input;
  sf_model *model = builder->model;
  sf_resolved_boundary common, (*boundaries)[2] = NULL;
  sf_step *written = NULL;
  SF_TRY(resolve(builder, &input->boundary, &common));
  SF_NEW(&builder->scratch, written, input->step_count, builder->error);
  SF_NEW(&builder->scratch, boundaries, input->step_count, builder->error);
  for (int s = 0; s < input->step_count; s++) {
    boundaries[s][0] = common;
    SF_TRY(build_step(builder, boundaries[s], &input->steps[s], &written[s]));
  }
  model->step_count = input->sequence_length;
  SF_NEW(&model->arena, model->steps, model->step_count, builder->error);
  for (int s = 0; s < model->step_count; s++) model->steps[s] = written[input->sequence[s]];
  for (int s = 1; s < model->step_count; s++)
    model->steps[s].pressures_before = model->steps[s - 1].pressures;
  if (!sf_is_tied(model))
    return sf_notice_turning_conditions(builder, (const sf_resolved_boundary(*)[2])boundaries);
  SF_TRY(sf_check_average_path(builder));
  return sf_notice_turning_averages(builder);
}
