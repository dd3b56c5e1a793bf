/* Misorientation angles against closed forms for cubic symmetry. */
#include <math.h>

#include "output/misorientation.h"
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

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("misorientation");
  TCase *tests = tcase_create("misorientation");
  tcase_add_loop_test(tests, a_turn_in_crystal_axes_is_reduced_by_symmetry, 0, SF_COUNT(turns));
  suite_add_tcase(suite, tests);
  return suite;
}
