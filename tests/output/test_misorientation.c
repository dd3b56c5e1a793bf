/* Misorientation angles against closed forms for cubic and hexagonal symmetry. */
#include <math.h>

#include "analysis/misorientation.h"
#include "tests/support/support.h"

/* The last is Mackenzie's largest angle, about (1, 1, √2 − 1): cos θ = (2√2 − 1)/4. */
static const struct {
  double axis[3], angle, expected;
} turns[] = {{{0, 0, 1}, 30, 30},     {{0, 0, 1}, 60, 30},
             {{0, 1, 0}, 90, 0},      {{1, 1, 1}, 120, 0},
             {{1, 1, 1}, 180, 60},    {{1, 1, 0}, 180, 0},
             {{1, 2, 3}, 1e-7, 1e-7}, {{1, 1, SF_SQRT2 - 1}, 62.7994296198381, 62.7994296198381}};

START_TEST(a_turn_in_crystal_axes_is_reduced_by_symmetry) {
  const sf_symmetry_group group =
      sf_symmetry_group_of((const sf_lattice *)sf_catalog_find(sf_isa_best(), SF_LATTICES, "fcc"));
  const double half = turns[_i].angle * SF_PI / 360;
  double turn[4] = {cos(half), turns[_i].axis[0], turns[_i].axis[1], turns[_i].axis[2]}, a[4], b[4];
  sf_normalise(turn + 1);
  for (int i = 1; i < 4; i++) turn[i] *= sin(half);
  const sf_matrix R = sf_rotation_from_bunge((double[]){17, 48, 211});
  sf_rotation_to_quaternion(R, a);
  sf_rotation_to_quaternion(sf_product(R, sf_rotation_from_quaternion(turn)), b);
  ck_assert_double_eq_tol(sf_misorientation(&group, a, b), turns[_i].expected, 1e-11);
  ck_assert_double_eq_tol(sf_misorientation(&group, b, a), turns[_i].expected, 1e-11);
}
END_TEST

/* Pairs of opposite turns by 2°, 4° and 6° about the three axes, the last pair with twice the weight. */
START_TEST(the_mean_does_not_depend_on_equivalents_or_signs) {
  const sf_lattice *lattice = (const sf_lattice *)sf_catalog_find(sf_isa_best(), SF_LATTICES, "fcc");
  const sf_symmetry_group group = sf_symmetry_group_of(lattice);
  const sf_matrix R = sf_rotation_from_bunge((double[]){359, 60.0 * (_i % 4), 45});
  sf_weighted_orientation points[6];
  for (int p = 0; p < 6; p++) {
    const int axis = p / 2;
    double turn[4] = {1};
    turn[1 + axis] = (p % 2 ? 1 : -1) * tan((1 + axis) * SF_PI / 180);
    const sf_matrix symmetry = sf_rotation_from_quaternion(group.quaternions[(_i + 7 * p) % group.count]);
    sf_rotation_to_quaternion(sf_product(R, sf_product(sf_rotation_from_quaternion(turn), symmetry)),
                              points[p].quaternion);
    for (int i = 0; i < 4 && p % 3 == 0; i++) points[p].quaternion[i] *= -1;
    points[p].weight = axis == 2 ? 2 : 1;
  }
  sf_orientation_cloud cloud = {.group = &group, .count = 6, .points = points, .has_first = true};
  double sums[1][4], centre[4];
  sf_rotation_to_quaternion(R, centre);
  sf_mean_orientations(NULL, 1, 1, &cloud, sums);
  ck_assert_double_eq_tol(cloud.spread, (2 + 4 + 2 * 6) / 4.0, 1e-11);
  ck_assert_double_lt(sf_misorientation(&group, cloud.mean, centre), 1e-11);
}
END_TEST

/* Turns about c repeat every 60°, and those about a1 every 180°. */
START_TEST(a_hexagonal_lattice_has_its_own_symmetry) {
  static const double angles[][4] = {{50, 0, 0, 10}, {90, 0, 0, 30}, {0, 90, 0, 90}, {0, 170, 60, 10}};
  const sf_symmetry_group group =
      sf_symmetry_group_of((const sf_lattice *)sf_catalog_find(sf_isa_best(), SF_LATTICES, "hcp"));
  double turn[4];
  sf_rotation_to_quaternion(sf_rotation_from_bunge(angles[_i]), turn);
  ck_assert_double_eq_tol(sf_misorientation(&group, (double[]){1, 0, 0, 0}, turn), angles[_i][3], 1e-11);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("misorientation");
  TCase *tests = tcase_create("misorientation");
  tcase_add_loop_test(tests, a_turn_in_crystal_axes_is_reduced_by_symmetry, 0, SF_COUNT(turns));
  tcase_add_loop_test(tests, the_mean_does_not_depend_on_equivalents_or_signs, 0, 24);
  tcase_add_loop_test(tests, a_hexagonal_lattice_has_its_own_symmetry, 0, 4);
  suite_add_tcase(suite, tests);
  return suite;
}
