#include <math.h>

#include "tests/support/support.h"

static sf_matrix about(int axis, double degrees) {
  sf_matrix spin = {{{0}}};
  spin.m[(axis + 2) % 3][(axis + 1) % 3] = degrees * SF_PI / 180;
  return sf_exponential(sf_sum(spin, -1, sf_transpose(spin)));
}

START_TEST(bunge_angles_turn_about_z_x_z) {
  const sf_matrix expected = sf_product(about(2, 30), sf_product(about(0, 40), about(2, 200)));
  ck_assert_double_lt(sf_test_distance(sf_rotation_from_bunge((const double[]){30, 40, 200}), expected),
                      1e-13);
}
END_TEST

START_TEST(quaternions_and_rodrigues_vectors_turn_the_same_way) {
  const double half = 15 * SF_PI / 180;
  double q[4] = {3 * cos(half)}, r[3] = {0};
  q[1 + _i] = 3 * sin(half);
  r[_i] = tan(half);
  ck_assert_double_lt(sf_test_distance(sf_rotation_from_quaternion(q), about(_i, 30)), 1e-14);
  ck_assert_double_lt(sf_test_distance(sf_rotation_from_rodrigues(r), about(_i, 30)), 1e-14);
}
END_TEST

static void assert_round_trips(sf_matrix R) {
  double angles[3], q[4];
  sf_rotation_to_bunge(R, angles);
  ck_assert(angles[0] >= 0 && angles[0] < 360 && angles[2] >= 0 && angles[2] < 360);
  ck_assert(angles[1] >= 0 && angles[1] <= 180);
  ck_assert_double_lt(sf_test_distance(sf_rotation_from_bunge(angles), R), 1e-12);
  sf_rotation_to_quaternion(R, q);
  ck_assert_double_ge(q[0], 0);
  ck_assert_double_eq_tol(q[0] * q[0] + sf_dot(q + 1, q + 1), 1, 1e-14);
  ck_assert_double_lt(sf_test_distance(sf_rotation_from_quaternion(q), R), 1e-14);
}

START_TEST(random_rotations_round_trip) {
  sf_test_random random = {1};
  for (int trial = 0; trial < 500; trial++) assert_round_trips(sf_test_random_rotation(&random));
}
END_TEST

/* Half turns and Φ = 0 or 180 are where the usual formulas divide by zero. */
START_TEST(multiples_of_45_degrees_round_trip) {
  for (int first = 0; first <= 360; first += 45)
    for (int second = 0; second <= 180; second += 45)
      for (int third = 0; third <= 360; third += 45)
        assert_round_trips(sf_rotation_from_bunge((const double[]){first, second, third}));
}
END_TEST

START_TEST(a_turn_about_z_is_all_in_the_first_angle) {
  double angles[3];
  sf_rotation_to_bunge(sf_rotation_from_bunge((const double[]){20, 0, 50}), angles);
  ck_assert_double_eq_tol(angles[0], 70, 1e-12);
  ck_assert(angles[1] == 0 && angles[2] == 0);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("rotations");
  TCase *tests = tcase_create("conversions");
  tcase_add_test(tests, bunge_angles_turn_about_z_x_z);
  tcase_add_loop_test(tests, quaternions_and_rodrigues_vectors_turn_the_same_way, 0, 3);
  tcase_add_test(tests, random_rotations_round_trip);
  tcase_add_test(tests, multiples_of_45_degrees_round_trip);
  tcase_add_test(tests, a_turn_about_z_is_all_in_the_first_angle);
  suite_add_tcase(suite, tests);
  return suite;
}
