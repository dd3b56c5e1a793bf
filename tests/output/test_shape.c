#include <math.h>

#include "output/plot/shape.h"
#include "tests/support/support.h"

/* Pressed by a strain of 1e-6 between frictionless plates: the stress is 1, and radii grow by 3e-7. */
static void press(const char *folder, const char *mesh) {
  sf_test_write(
      folder, "round.yaml",
      sf_test_format("mesh: {%s}\n"
                     "materials: {steel: {model: elastic, elasticity: {E: 1000000, nu: 0.3}}}\n"
                     "regions: [{material: steel}]\n"
                     "boundary:\n"
                     "  - {nodes: zmin, uz: 0}\n"
                     "  - {nodes: {x: 0}, ux: 0}\n"
                     "  - {nodes: {y: 0}, uy: 0}\n"
                     "steps: [{duration: 1, increments: 1, boundary: [{nodes: zmax, uz: -0.000001}]}]\n",
                     mesh));
  const sf_test_result run = sf_test_run(folder, "run", "round.yaml", "--output", "out", "--threads", "1");
  ck_assert_msg(run.status == 0, "%s", run.err);
}

static void check_outline(const char *path, int rows) {
  ck_assert_int_eq(sf_test_csv_rows(path), rows);
  for (int row = 0; row < rows; row++) {
    const double before = hypot(sf_test_csv_value(path, "x0", row), sf_test_csv_value(path, "y0", row));
    ck_assert_double_eq_tol(before, 2, 0.002);
    ck_assert_double_eq_tol(sf_test_csv_value(path, "radius", row) / before - 1, 3e-7, 1e-10);
    ck_assert_double_eq_tol(sf_test_csv_value(path, "angle", row), 360.0 * row / rows, 0.3);
  }
}

START_TEST(round_bodies_leave_their_surface_and_outline) {
  const char *folder = sf_test_scratch(), *surface = sf_test_path(folder, "out/surface.csv");
  press(folder, "cylinder: {radius: 2, height: 1, divisions: [1, 8, 3]}, element: hex20r");
  check_outline(sf_test_path(folder, "out/section.csv"), 8 * 8);
  ck_assert_int_eq(sf_test_csv_rows(surface), 8 * 8 * (2 + 3));

  press(folder,
        "annulus: {inner_radius: 1, outer_radius: 2, thickness: 1, divisions: [2, 8, 2]}, element: hex8");
  check_outline(sf_test_path(folder, "out/rim.csv"), 8);
  ck_assert(!sf_test_exists(sf_test_path(folder, "out/section.csv")));
  ck_assert_int_eq(sf_test_csv_rows(surface), 4 * 8 * (4 + 4));
  ck_assert_double_eq_tol(sf_test_csv_value(surface, "von_mises", -1), 1, 1e-4);
}
END_TEST

START_TEST(runs_share_a_view_that_suits_their_shape) {
  const double wide[2] = {0, 10}, thin[2] = {0, 1}, first[2] = {3, 5}, second[2] = {4, 9};
  const sf_surface plates[2] = {{2, NULL, {wide, wide, thin}, first}, {2, NULL, {wide, thin, thin}, second}};
  const sf_shape_view above = sf_shape_view_of(2, plates), oblique = sf_shape_view_of(1, &plates[1]);
  ck_assert_double_eq(sf_test_distance(above.axes, sf_identity()), 0);
  ck_assert(above.least == 3 && above.most == 9);
  for (int i = 0; i < 3; i++) ck_assert_double_gt(fabs(oblique.axes.m[2][i]), 0.3);
  ck_assert(oblique.axes.m[0][2] == 0 && oblique.axes.m[1][2] > 0);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("shape");
  TCase *tests = tcase_create("shape");
  tcase_add_test(tests, round_bodies_leave_their_surface_and_outline);
  tcase_add_test(tests, runs_share_a_view_that_suits_their_shape);
  suite_add_tcase(suite, tests);
  return suite;
}
