/* Oliver and Pharr's analysis of curves that are known in closed form. */
#include <math.h>

#include "analysis/oliver_pharr.h"
#include "tests/support/support.h"

enum { POINTS = 11 };

static const double modulus = 1000, depth = 0.01, radius = 50, cone_slope = 0.25;

/* With ν = 1/2 the surface has no radial motion, as Hertz and Sneddon assume. */
static sf_indenter indenter_of(sf_tool_kind kind, int count, const sf_corner corners[]) {
  sf_tool *tool = sf_test_allocate(1, sizeof *tool);
  *tool = (sf_tool){.kind = kind, .shape.axes = sf_identity()};
  tool->shape.pieces = sf_test_allocate((size_t)sf_most_pieces(count), sizeof *tool->shape.pieces);
  ck_assert_int_eq(sf_trace_profile(count, corners, 1e-9, &tool->shape), -1);
  return (sf_indenter){.tool = tool, .axes = sf_identity(), .copies = 1, .poisson = 0.5};
}

static sf_indenter cone(void) {
  return indenter_of(SF_TOOL_CONE, 2, (const sf_corner[]){{{0, 0}, 0}, {{1, cone_slope}, 0}});
}

static sf_unloading_fit fit_law(const sf_indenter *indenter, double factor, double exponent, double dent) {
  double h[POINTS], P[POINTS];
  for (int k = 0; k < POINTS; k++) {
    h[k] = dent + depth * (POINTS - 1 - k) / (POINTS - 1);
    P[k] = factor * pow(h[k] - dent, exponent);
  }
  return sf_fit_unloading(indenter, &(sf_load_curve){POINTS, h, P}, (sf_unloading){0, POINTS - 1});
}

START_TEST(hertz_and_sneddon_give_the_modulus_back) {
  const double R = radius;
  const struct {
    sf_indenter indenter;
    double factor, exponent, epsilon, area;
  } laws[] = {{indenter_of(SF_TOOL_SPHERE, 3, (const sf_corner[]){{{0, 0}, 0}, {{R, 0}, R}, {{R, 2 * R}, 0}}),
               4 * sqrt(R) / 3, 1.5, 0.75, SF_PI * R * depth},
              {cone(), 2 / (SF_PI * cone_slope), 2, 2 - 4 / SF_PI, 4 / SF_PI * pow(depth / cone_slope, 2)},
              {indenter_of(SF_TOOL_PUNCH, 3, (const sf_corner[]){{{0, 0}, 0}, {{R, 0}, 0}, {{R, R}, 0}}),
               2 * R, 1, 1, SF_PI * R * R}};
  const sf_unloading_fit fit = fit_law(&laws[_i].indenter, modulus * laws[_i].factor, laws[_i].exponent, 0);
  ck_assert_double_eq_tol(fit.exponent, laws[_i].exponent, 1e-5);
  ck_assert_double_eq_tol(fit.epsilon, laws[_i].epsilon, 1e-5);
  ck_assert_double_eq_tol(fit.area / laws[_i].area, 1, 1e-4);
  ck_assert_double_eq_tol(sf_reduced_modulus(&fit, fit.area) / modulus, 1, 1e-4);
}
END_TEST

START_TEST(a_plastic_dent_has_its_depth_and_stiffness) {
  const sf_indenter indenter = cone();
  const sf_unloading_fit fit = fit_law(&indenter, 7, 1.3, 0.4);
  ck_assert_double_eq_tol(fit.final_depth, 0.4, 1e-7);
  ck_assert_double_eq_tol(fit.stiffness, 7 * 1.3 * pow(depth, 0.3), 1e-5);
}
END_TEST

START_TEST(round_off_does_not_choose_the_points) {
  const double h[] = {5, 4.9, 4.8, 4.6, 4.3, 3.5}, P[] = {5, 4, 3, 2, 1 + (_i ? 1e-6 : -1e-6), 0};
  const sf_indenter indenter = cone();
  ck_assert_int_eq(sf_fit_unloading(&indenter, &(sf_load_curve){6, h, P}, (sf_unloading){0, 5}).point_count,
                   5);
}
END_TEST

/* ISO 14577 has 24.5 h² for both tips, and 2.598 h² for a cube's corner. */
START_TEST(a_sharp_pyramid_has_its_standard_area) {
  const double tips[][3] = {{3, 65.27, 24.5}, {4, 68, 24.5}, {3, 35.2644, 2.598}};
  const sf_tool tool = {.shape = {.axes = sf_identity(),
                                  .sides = (int)tips[_i][0],
                                  .face_angle = tips[_i][1] * SF_PI / 180,
                                  .radius = 1e-9}};
  for (int copies = 1; copies <= 2; copies++) {
    const sf_indenter indenter = {.tool = &tool, .axes = sf_identity(), .copies = copies};
    ck_assert_double_eq_tol(sf_indenter_area(&indenter, 2) / (4 * tips[_i][2]), 1, 5e-4);
  }
}
END_TEST

/* Relaxation at a depth; an unloading; a hold near its bottom; creep at a load, and on under a falling one.
 */
START_TEST(holds_are_no_part_of_an_unloading) {
  const double h[] = {0, 5, 5, 4.9, 4.6, 4.6, 4.5, 8, 8.2, 8.21, 8.1, 7, 0};
  const double P[] = {0, 10, 9, 6, 1, 1, 0, 20, 20, 18, 12, 0, 0};
  const sf_load_curve curve = {SF_COUNT(h), h, P};
  const sf_indenter indenter = cone();
  sf_unloading found;
  ck_assert(sf_find_unloading(&curve, 0, &found) && found.first == 2 && found.last == 4);
  ck_assert(sf_find_unloading(&curve, found.last, &found) && found.first == 9 && found.last == 11);
  ck_assert_int_eq(sf_fit_unloading(&indenter, &curve, found).point_count, 2);
  ck_assert(!sf_find_unloading(&curve, found.last, &found));
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("oliver_pharr");
  TCase *tests = tcase_create("oliver_pharr");
  tcase_add_loop_test(tests, hertz_and_sneddon_give_the_modulus_back, 0, 3);
  tcase_add_test(tests, a_plastic_dent_has_its_depth_and_stiffness);
  tcase_add_loop_test(tests, a_sharp_pyramid_has_its_standard_area, 0, 3);
  tcase_add_loop_test(tests, round_off_does_not_choose_the_points, 0, 2);
  tcase_add_test(tests, holds_are_no_part_of_an_unloading);
  suite_add_tcase(suite, tests);
  return suite;
}
