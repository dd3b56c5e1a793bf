/* The shapes of tools against closed forms, and the derivatives of shapes and tractions by differences. */
#include <math.h>

#include "base/vector.h"
#include "mechanics/contact_law.h"
#include "model/tools.h"
#include "tests/support/cases.h"

/* Each shape stands on (0, 0, LIFT), clear of the body. */
enum { LIFT = 5 };

static double plane(double x, double y, double z) {
  return (x + 2 * y - 2 * z) / 3;
}

static double sphere(double x, double y, double z) {
  return hypot(hypot(x, y), z) - 0.7;
}

static double cylinder(double x, double y, double z) {
  return hypot(0.8 * x - 0.6 * y, z) - 0.7;
}

static double cone(double x, double y, double z) {
  const double r = hypot(x, y), up = z - 0.3, c = cos(SF_PI / 3), s = sin(SF_PI / 3);
  return (r * s + up * c < 0 ? hypot(r, up) : r * c - up * s) - 0.3;
}

/* From a quadrant with a rounded corner, at a and b beyond its sides. */
static double quadrant(double a, double b, double radius) {
  return hypot(fmax(a + radius, 0), fmax(b + radius, 0)) + fmin(fmax(a, b) + radius, 0) - radius;
}

static double punch(double x, double y, double z) {
  return quadrant(hypot(x, y) - 0.8, -z, 0.2);
}

/* A quarter of the body's elements. */
static double sharp_punch(double x, double y, double z) {
  return quadrant(hypot(x, y) - 0.8, -z, 0.125);
}

static double die(double x, double y, double z) {
  return quadrant(0.6 - hypot(x, y), -z, 0.3);
}

static double socket(double x, double y, double z) {
  return -quadrant(hypot(x, y) - 0.8, z, 0.3);
}

/* The corner of a cube, along whose edges the coordinates are taken. */
static double cube_corner(double x, double y, double z) {
  double outside = 0, inside = -INFINITY;
  for (int k = 0; k < 3; k++) {
    const double beyond =
        sqrt(2.0 / 3) * (x * cos(2 * SF_PI * k / 3) + y * sin(2 * SF_PI * k / 3)) - (z - 0.2) / sqrt(3);
    outside = hypot(outside, fmax(beyond, 0));
    inside = fmax(inside, beyond);
  }
  return outside + fmin(inside, 0) - 0.2;
}

static const struct {
  const char *keys;
  double (*distance)(double x, double y, double z);
} shapes[] = {{"plane: {through: [0, 0, 5], normal: [1, 2, -2]}", plane},
              {"sphere: {centre: [0, 0, 5], radius: 0.7}", sphere},
              {"cylinder: {through: [0, 0, 5], axis: [3, 4, 0], radius: 0.7}", cylinder},
              {"cone: {tip: [0, 0, 5], half_angle: 60, tip_radius: 0.3}", cone},
              {"punch: {tip: [0, 0, 5], radius: 0.8, edge_radius: 0.2}", punch},
              {"punch: {tip: [0, 0, 5], radius: 0.8}", sharp_punch},
              {"revolution: {through: [0, 0, 5], profile: [[0.6, 1], [0.6, 0, 0.3], [1, 0]]}", die},
              {"revolution: {through: [0, 0, 5], profile: [[0, 0], [0.8, 0, 0.3], [0.8, -1]]}, touches: "
               "{box: [[0, 0, 1], [0.5, 0.5, 1]]}",
               socket},
              {"cube_corner: {tip: [0, 0, 5], tip_radius: 0.2}", cube_corner},
              {"berkovich: {tip: [0, 0, 5], tip_radius: 0.2, turn: 20, axis: [0.1, 0.2, 1]}", NULL},
              {"vickers: {tip: [0, 0, 5], tip_radius: 0.2}", NULL},
              {"revolution: {through: [0, 0, 5], profile: [[0, -0.5], [0.4, -0.3], [0.4, 0, 0.1], [0.9, 0.1, "
               "0.2], [0, 1]]}",
               NULL}};

static sf_model *model_with(const char *keys) {
  return sf_test_model(sf_test_case_text, SF_SET(sf_test_format("tools={t: {%s}}", keys)));
}

static void random_point(sf_test_random *random, double x[3]) {
  for (int i = 0; i < 3; i++) x[i] = sf_test_uniform(random, -1.2, 1.2) + (i == 2 ? LIFT : 0);
}

START_TEST(distances_and_their_derivatives) {
  sf_model *model = model_with(shapes[_i].keys);
  const sf_rigid_shape *shape = &model->tools->shape;
  sf_test_random random = {1};
  double worst[3] = {0, 0, 0};
  for (int k = 0; k < 2000; k++) {
    double x[3];
    random_point(&random, x);
    const sf_gap gap = sf_shape_gap(shape, x);
    if (shapes[_i].distance)
      worst[0] = fmax(worst[0], fabs(gap.distance - shapes[_i].distance(x[0], x[1], x[2] - LIFT)));
    for (int j = 0; j < 3; j++) {
      const double h = 1e-7;
      x[j] += h;
      const sf_gap ahead = sf_shape_gap(shape, x);
      x[j] -= h;
      worst[1] = fmax(worst[1], fabs((ahead.distance - gap.distance) / h - gap.normal[j]));
      for (int i = 0; i < 3; i++)
        worst[2] = fmax(worst[2], fabs((ahead.normal[i] - gap.normal[i]) / h - gap.curvature.m[i][j]) /
                                      (1 + sf_norm(gap.curvature)));
    }
  }
  ck_assert_double_lt(worst[0], 1e-11);
  ck_assert_double_lt(worst[1], 1e-5);
  ck_assert_double_lt(worst[2], 1e-4);
  sf_model_destroy(model);
}
END_TEST

/* No distance changes faster than the point moves, and near the surface no normal faster than the least
 * radius lets it. */
START_TEST(nothing_jumps_between_pieces_or_at_ridges) {
  sf_model *model = model_with(shapes[_i].keys);
  sf_test_random random = {2};
  double slope = 0, turn = 0;
  for (int line = 0; line < 200; line++) {
    const double h = 0.004;
    double x[3], way[3];
    random_point(&random, x);
    random_point(&random, way);
    sf_vector_add(3, -1, x, way);
    sf_normalise(way);
    sf_gap before = sf_shape_gap(&model->tools->shape, x);
    for (int k = 0; k < 400; k++) {
      sf_vector_add(3, h, way, x);
      const sf_gap gap = sf_shape_gap(&model->tools->shape, x);
      slope = fmax(slope, fabs(gap.distance - before.distance) / h);
      sf_vector_add(3, -1, gap.normal, before.normal);
      if (fabs(gap.distance) < 0.04) turn = fmax(turn, sqrt(sf_dot(before.normal, before.normal)) / h);
      before = gap;
    }
  }
  ck_assert_double_lt(slope, 1 + 1e-9);
  ck_assert_double_lt(turn, 1 / 0.05);
  sf_model_destroy(model);
}
END_TEST

/* The ideal area functions, 24.5 h² and 2.598 h², to their digits. */
START_TEST(sections_of_sharp_tips) {
  const struct {
    const char *keys;
    double area, tolerance;
  } tips[] = {{"berkovich: {", 24.5, 0.05},
              {"vickers: {", 24.5, 0.05},
              {"cube_corner: {", 2.598, 0.001},
              {"cone: {half_angle: 70.3, ", 24.5, 0.05}};
  sf_model *model = model_with(sf_test_format("%stip: [0, 0, 5], tip_radius: 1e-6}", tips[_i].keys));
  double area = 0;
  for (int k = 0; k < 720; k++) {
    double r = 0;
    for (int halving = 0; halving < 30; halving++) {
      const double far = r + ldexp(4, -halving), angle = (k + 0.5) * SF_PI / 360;
      const double x[3] = {far * cos(angle), far * sin(angle), LIFT + 1};
      if (sf_shape_gap(&model->tools->shape, x).distance < 0) r = far;
    }
    area += r * r * SF_PI / 720;
  }
  ck_assert_double_eq_tol(area, tips[_i].area, tips[_i].tolerance);
  sf_model_destroy(model);
}
END_TEST

static double tangent_error(const sf_rigid_shape *shape, double x[3], sf_contact_input input,
                            const sf_contact_response *response) {
  sf_matrix miss = response->stiffness;
  for (int k = 0; k < 6; k++) {
    const int j = k / 2;
    const double h = k % 2 ? 1e-7 : -1e-7;
    x[j] += h;
    input.slide[j] += h;
    const sf_gap gap = sf_shape_gap(shape, x);
    const sf_contact_response moved = sf_respond_to_gap(&gap, &input);
    x[j] -= h;
    input.slide[j] -= h;
    for (int i = 0; i < 3; i++)
      miss.m[i][j] += (moved.total[i] / h + response->drag[i] * response->normal[j]) / 2;
  }
  return sf_norm(miss) / input.penalty;
}

START_TEST(the_tangent_is_exact_in_stick_and_slip) {
  sf_model *model = model_with(shapes[_i].keys);
  const sf_rigid_shape *shape = &model->tools->shape;
  sf_test_random random = {3};
  int counts[3] = {0, 0, 0};
  for (int k = 0; k < 200; k++) {
    double x[3];
    random_point(&random, x);
    sf_gap gap = sf_shape_gap(shape, x);
    sf_vector_add(3, sf_test_uniform(&random, -0.03, 0.03) - gap.distance, gap.normal, x);
    gap = sf_shape_gap(shape, x);
    sf_contact_input input = {100, k % 4 * 0.3, .multiplier = {.pressure = 2}, .c = 100};
    for (int i = 0; i < 3; i++) {
      input.multiplier.shear[i] = sf_test_uniform(&random, -1, 1);
      input.slide[i] = sf_test_uniform(&random, -0.01, 0.01);
    }
    const sf_contact_response first = sf_respond_to_gap(&gap, &input);
    memcpy(input.expected, first.total, sizeof first.total);
    sf_contact_input iterating = input;
    iterating.c = 3;
    const sf_contact_response response = sf_respond_to_gap(&gap, &iterating);
    for (int i = 0; i < 3; i++) {
      ck_assert_double_eq_tol(response.total[i], first.total[i], 1e-12);
      ck_assert_double_eq_tol(response.closing[i], 0, 1e-10);
    }
    const double *shear = response.traction.shear;
    counts[response.status]++;
    ck_assert_double_le(sqrt(sf_dot(shear, shear)), input.friction * response.traction.pressure + 1e-12);
    ck_assert_double_lt(tangent_error(shape, x, input, &response), 1e-6);
  }
  for (int status = SF_APART; status <= SF_STICKS; status++) ck_assert_int_gt(counts[status], 10);
  sf_model_destroy(model);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("tools");
  TCase *tests = tcase_create("shapes");
  tcase_add_loop_test(tests, distances_and_their_derivatives, 0, SF_COUNT(shapes));
  tcase_add_loop_test(tests, nothing_jumps_between_pieces_or_at_ridges, 0, SF_COUNT(shapes));
  tcase_add_loop_test(tests, sections_of_sharp_tips, 0, 4);
  tcase_add_loop_test(tests, the_tangent_is_exact_in_stick_and_slip, 0, SF_COUNT(shapes));
  suite_add_tcase(suite, tests);
  return suite;
}
