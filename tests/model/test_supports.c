#include <math.h>

#include "model/builder.h"
#include "tests/support/cases.h"

#define CYLINDER "mesh={cylinder: {radius: 2, height: 1, divisions: [2, 12, 1]}}"

static void assert_admits(const sf_support *support, const double u[3]) {
  const sf_matrix gram = sf_product(support->basis, sf_transpose(support->basis));
  ck_assert_double_lt(sf_test_distance(gram, sf_identity()), 1e-14);
  for (int k = 0; k < support->count; k++)
    ck_assert_double_eq_tol(sf_dot(support->basis.m[k], u), support->value[k], 1e-14);
}

/* Every condition agrees with u = (0.1 x - 0.2 y, 0.2 x + 0.1 y, 0). */
START_TEST(redundant_conditions_merge) {
  sf_model *model = sf_test_model(
      sf_test_case_text,
      SF_SET(CYLINDER, "steps.0.boundary=[{nodes: outer, radial: 0.2}, {nodes: {x: 2}, uy: 0.4, ux: 0.2},"
                       "{nodes: axis, radial: 0}, {nodes: outer, uz: 0},"
                       "{nodes: zmin, deformation_gradient: [[1.1, -0.2, 0], [0.2, 1.1, 0], [0, 0, 1]]}]"));
  const sf_step *step = model->steps;
  ck_assert_int_eq(step->support_count, 25 + 13);
  for (const sf_support *s = step->supports; s < step->supports + step->support_count; s++) {
    const double *x = model->mesh.x[s->node];
    ck_assert(s == step->supports || s[-1].node < s->node);
    ck_assert_int_eq(s->count, x[2] == 0 || x[0] == 2 ? 3 : 2);
    assert_admits(s, (const double[]){0.1 * x[0] - 0.2 * x[1], 0.2 * x[0] + 0.1 * x[1], 0});
    if (s->count == 3) ck_assert_double_eq(sf_test_distance(s->basis, sf_identity()), 0);
  }
  sf_model_destroy(model);
}
END_TEST

START_TEST(hoop_turns_anticlockwise_and_the_axis_stays) {
  sf_model *model = sf_test_model(sf_test_case_text,
                                  SF_SET(CYLINDER, "steps.0.boundary.1={nodes: zmax, radial: 0, hoop: 0.5}"));
  for (int k = 25; k < 50; k++) {
    const sf_support *s = &model->steps[0].supports[k];
    const double *x = model->mesh.x[s->node], radius = fmax(hypot(x[0], x[1]), 1);
    ck_assert_int_eq(s->count, 2);
    assert_admits(s, (const double[]){-0.5 * x[1] / radius, 0.5 * x[0] / radius, 7});
  }
  ck_assert_int_eq(model->notice_count, 2);
  sf_assert_contains(model->notices[0], "on the z axis");
  sf_assert_contains(model->notices[1], "the radius grows to 103.1 %");
  sf_model_destroy(model);
}
END_TEST

static const char *const conflicts[][3] = {
    {"{nodes: zmax, ux: 0, uy: 0, uz: 0.5}, {nodes: xmax, uy: 0.25}", "uy = 0.25 conflicts with uy = 0 at",
     "uz"},
    {"{nodes: {at: [2, 0, 1]}, uy: 0, ux: 0}, {nodes: zmax, radial: 1}",
     "radial = 1 conflicts with ux = 0 at", "uy"},
    {"{nodes: {at: [1.7320508, 1, 1]}, ux: 0, uy: 0, uz: 0, hoop: 1}", " and ux = 0 at", "uz"},
    {"{nodes: zmax, uz: 0, deformation_gradient: [[1, 0, 0], [0, 1, 0], [0, 0, 1.5]]}",
     "uz = 0 conflicts with uz (from deformation_gradient) = 0.5 at", "ux"}};

/* The last word is a component that has no part in it. */
START_TEST(a_conflict_names_its_components) {
  const char *message = sf_test_refusal(
      sf_test_case_text, SF_SET(CYLINDER, sf_test_format("steps.0.boundary=[%s]", conflicts[_i][0])));
  sf_assert_contains(message, conflicts[_i][1]);
  ck_assert_ptr_null(strstr(message, sf_test_format(" %s =", conflicts[_i][2])));
}
END_TEST

static const char *const loose[][2] = {
    {"{nodes: zmin, uz: 0}", "(translation along x, translation along y, rotation about z)"},
    {"{nodes: zmin, uz: 0}, {nodes: outer, radial: 0}", "(rotation about z)"},
    {"{nodes: outer, radial: 0, hoop: 0}", "(translation along z)"},
    {"{nodes: {at: [2, 0, 1]}, ux: 0, uy: 0, uz: 0}",
     "(rotation about x, rotation about y, rotation about z)"},
    {"{nodes: {at: [2, 0, 1]}, ux: 0, uy: 0, uz: 0}, {nodes: {at: [0, -2, 1]}, ux: 0, uy: 0, uz: 0}",
     "0.707, 0])"},
    {"", "translation along z, rotation about x"},
};

START_TEST(free_motions_are_named) {
  const char *message = sf_test_refusal(
      sf_test_case_text,
      SF_SET(CYLINDER, sf_test_format("steps.1={duration: 1, increments: 1, boundary: [%s]}", loose[_i][0])));
  sf_assert_contains(message, "rigid");
  sf_assert_contains(message, loose[_i][1]);
}
END_TEST

START_TEST(a_clamp_holds_at_any_scale) {
  static const char *const sizes[] = {"1e-9, 1e-9, 1e-9", "1e9, 1e9, 1e9", "1, 1, 1e5", "1, 1e-4, 1"};
  sf_model *model = sf_test_model(
      sf_test_case_text, SF_SET(sf_test_format("mesh.box.size=[%s]", sizes[_i]), "steps.0.boundary.1=null"));
  ck_assert_int_eq(model->steps[0].support_count, 9);
  sf_model_destroy(model);
}
END_TEST

/* Without its middle element, a column of three is two pieces. */
START_TEST(each_piece_must_be_held) {
  sf_model *model = sf_test_model(sf_test_case_text, SF_SET("mesh.box.divisions=[1, 1, 3]"));
  memcpy(model->mesh.connectivity + 8, model->mesh.connectivity, 8 * sizeof(int));
  sf_error error;
  sf_builder builder = {.model = model, .error = &error};
  ck_assert_int_eq(sf_mesh_pieces(&model->mesh, sf_test_arena(), &builder.pieces, &error), SF_OK);
  ck_assert_int_eq(builder.pieces.count, 2);
  ck_assert_int_eq(sf_check_rigid_motion(&builder, model->steps, SF_NOWHERE), SF_BAD_INPUT);
  sf_assert_contains(error.message, "the piece with element 3");
  sf_model_destroy(model);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("supports");
  TCase *tests = tcase_create("supports");
  tcase_add_test(tests, redundant_conditions_merge);
  tcase_add_test(tests, hoop_turns_anticlockwise_and_the_axis_stays);
  tcase_add_loop_test(tests, a_conflict_names_its_components, 0, SF_COUNT(conflicts));
  tcase_add_loop_test(tests, free_motions_are_named, 0, SF_COUNT(loose));
  tcase_add_loop_test(tests, a_clamp_holds_at_any_scale, 0, 4);
  tcase_add_test(tests, each_piece_must_be_held);
  suite_add_tcase(suite, tests);
  return suite;
}
