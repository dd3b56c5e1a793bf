/* Steps that drive a tied mesh by its averages: supports and loads on the cell nodes. */
#include <math.h>
#include <string.h>

#include "model/axes.h"
#include "model/builder.h"
#include "model/conditions/support.h"
#include "model/history.h"

sf_matrix sf_moved_gradient(const sf_model *model, sf_matrix F, sf_matrix L, double time) {
  return model->small_strain ? sf_sum(F, time, L) : sf_product(sf_exponential(sf_scaled(time, L)), F);
}

sf_status sf_tie_point(sf_builder *builder) {
  sf_model *model = builder->model;
  SF_NEW(&model->arena, model->image, model->mesh.node_count, builder->error); /* all to node 0 */
  model->cell_size = model->cell_volume = 1;
  model->is_point = true;
  return SF_OK;
}

static void drive_column(const sf_builder *builder, const sf_average_spec *average, int j, sf_step *step) {
  const sf_model *model = builder->model;
  const sf_matrix axes = sf_identity();
  sf_support support = {.node = model->mesh.node_count + j};
  sf_nodal_load load = {.node = support.node};
  for (int i = 0; i < 3; i++) {
    const double gradient = average->is_rate ? 0 : average->motion.m[i][j] - axes.m[i][j];
    if (!average->is_stress[i][j]) sf_support_add(&support, axes.m[i], model->cell_size * gradient, 0);
    load.force[i] = average->stress.m[i][j] * model->cell_volume / model->cell_size;
  }
  sf_support_finish(&support);
  if (support.count > 0) step->supports[step->support_count++] = support;
  if (support.count < 3) step->loads[step->load_count++] = load;
}

static bool is_complete(const sf_average_spec *average) {
  for (int k = 0; k < 9; k++)
    if (average->is_stress[k / 3][k % 3]) return false;
  return true;
}

/* Dead loads on the cell nodes can give only P, in the sample's axes. */
static bool needs_control(const sf_model *model, const sf_average_spec *average) {
  return !is_complete(average) &&
         (average->is_turned || average->driver >= 0 || (average->is_cauchy && !model->small_strain));
}

static sf_status control_stress(sf_builder *builder, const sf_average_spec *average, sf_step *step) {
  sf_stress_control *control;
  SF_NEW(&builder->model->arena, control, 1, builder->error);
  *control = (sf_stress_control){.axes = average->axes,
                                 .is_cauchy = average->is_cauchy,
                                 .driver = average->driver,
                                 .stress = average->stress};
  memcpy(control->is_stress, average->is_stress, sizeof control->is_stress);
  step->stress_control = control;
  return SF_OK;
}

sf_status sf_build_average_step(sf_builder *builder, const sf_average_spec *average, sf_step *step) {
  sf_model *model = builder->model;
  SF_NEW(&model->arena, step->supports, 1 + SF_CELL_NODES, builder->error);
  SF_NEW(&model->arena, step->loads, SF_CELL_NODES, builder->error);
  step->supports[step->support_count++] =
      (sf_support){.node = sf_image_of(model, 0), .count = 3, .basis = sf_identity()};
  sf_average_spec plain = *average;
  if (average->is_turned) plain.motion = sf_out_of_axes(average->axes, average->motion);
  if (needs_control(model, average)) {
    SF_TRY(control_stress(builder, average, step));
    memset(plain.is_stress, 0, sizeof plain.is_stress);
  }
  for (int j = 0; j < SF_CELL_NODES; j++) drive_column(builder, &plain, j, step);
  step->has_velocity_gradient = average->is_rate;
  if (average->is_rate) step->velocity_gradient = plain.motion;
  return SF_OK;
}

/* The determinant along a straight path is a cubic, so its minimum is at an end or at a root of its
 * derivative. */
static double least_determinant(sf_matrix start, sf_matrix end) {
  const sf_matrix change = sf_sum(end, -1, start);
  const double first = sf_determinant(start), last = sf_determinant(end), cubic = sf_determinant(change);
  const double quadratic = (last + sf_determinant(sf_sum(start, -1, change))) / 2 - first;
  const double linear = last - first - quadratic - cubic;
  const double discriminant = quadratic * quadratic - 3 * cubic * linear;
  if (discriminant < 0) return fmin(first, last);
  const double q = -(quadratic + copysign(sqrt(discriminant), quadratic));
  const double level[] = {cubic != 0 ? q / (3 * cubic) : 0, q != 0 ? linear / q : 0};
  double least = fmin(first, last);
  for (int k = 0; k < 2; k++)
    if (level[k] > 0 && level[k] < 1) least = fmin(least, sf_determinant(sf_sum(start, level[k], change)));
  return least;
}

static sf_status check_gradient(const sf_builder *builder, const sf_average_spec *average, sf_matrix start) {
  const double last = sf_determinant(average->motion);
  if (last <= 0)
    SF_RAISE(builder->error, SF_BAD_INPUT, average->place,
             "'F' has the determinant %g; it must be positive, and the identity is no deformation", last);
  if (least_determinant(start, average->motion) <= 1e-12 * fmin(last, sf_determinant(start)))
    SF_RAISE(
        builder->error, SF_BAD_INPUT, average->place,
        "the volume vanishes on the straight path to this 'F'; divide the step, or turn the body with 'L'");
  return SF_OK;
}

static sf_status check_rate(const sf_builder *builder, const sf_step_spec *step) {
  const double largest_travel = 1e3, travel = sf_norm(step->average.motion) * step->duration;
  if (travel <= largest_travel) return SF_OK;
  SF_RAISE(builder->error, SF_BAD_INPUT, step->average.place,
           "'L' times the 'duration' is a strain of %.3g; it must be at most %g, so check their units",
           travel, largest_travel);
}

sf_status sf_check_average_path(const sf_builder *builder) {
  const sf_case *input = builder->input;
  sf_matrix F = sf_identity();
  bool known = true; /* F at the start of the step, without solving */
  for (int s = 0; s < input->sequence_length; s++) {
    const sf_step_spec *step = &input->steps[input->sequence[s]];
    const sf_average_spec *average = &step->average;
    F = sf_into_axes(average->axes, F);
    if (average->is_rate)
      SF_TRY(check_rate(builder, step));
    else if (is_complete(average))
      SF_TRY(check_gradient(builder, average, known ? F : average->motion));
    known =
        is_complete(average) && !step->until && sf_is_ramp(&step->history) && (known || !average->is_rate);
    F = average->is_rate ? sf_moved_gradient(builder->model, F, average->motion, step->duration)
                         : average->motion;
    F = sf_out_of_axes(average->axes, F);
  }
  return SF_OK;
}
