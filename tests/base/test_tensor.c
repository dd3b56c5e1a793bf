#include <math.h>

#include "tests/support/support.h"

#define assert_close(a, b, tolerance) ck_assert_double_lt(sf_test_distance(a, b), tolerance)

static sf_matrix with_eigenvalues(sf_matrix Q, double a, double b, double c) {
  return sf_product(sf_product(Q, (sf_matrix){{{a, 0, 0}, {0, b, 0}, {0, 0, c}}}), sf_transpose(Q));
}

START_TEST(algebra_of_a_known_matrix) {
  const sf_matrix a = {{{1, 2, 3}, {0, 1, 4}, {5, 6, 0}}},
                  inverse = {{{-24, 18, 5}, {20, -15, -4}, {-5, 4, 1}}};
  double image[3], normal[3];
  ck_assert_double_eq(sf_determinant(a), 1);
  ck_assert_double_eq_tol(sf_norm(a), sqrt(92), 1e-14);
  assert_close(sf_inverse(sf_scaled(2, a)), sf_scaled(0.5, inverse), 1e-13);
  assert_close(sf_product(a, inverse), sf_identity(), 1e-13);
  sf_apply(a, (const double[]){1, 0, -1}, image);
  ck_assert(image[0] == -2 && image[1] == -4 && image[2] == 5);
  sf_cross(a.m[0], a.m[1], normal);
  ck_assert(normal[0] == 5 && normal[1] == -4 && normal[2] == 1);
}
END_TEST

START_TEST(normalising_returns_the_length_and_leaves_zero_alone) {
  double v[] = {3, 0, 4}, zero[] = {0, 0, 0};
  ck_assert_double_eq(sf_normalise(v), 5);
  ck_assert_double_eq_tol(v[2], 0.8, 1e-15);
  ck_assert_double_eq(sf_normalise(zero), 0);
  ck_assert_double_eq(zero[0], 0);
}
END_TEST

START_TEST(von_mises_of_tension_shear_and_pressure) {
  const sf_matrix Q = sf_test_random_rotation(&(sf_test_random){1});
  ck_assert_double_eq_tol(sf_von_mises(with_eigenvalues(Q, 7, 0, 0)), 7, 1e-13);
  ck_assert_double_eq_tol(sf_von_mises(with_eigenvalues(Q, 1, -1, 0)), sqrt(3), 1e-13);
  ck_assert_double_eq_tol(sf_von_mises(with_eigenvalues(Q, 5, 5, 5)), 0, 1e-13);
}
END_TEST

START_TEST(exponential_of_shear_spin_and_stretch) {
  const sf_matrix shear = {{{0, 3, 0}}}, spin = {{{0, -5, 0}, {5, 0, 0}}};
  const sf_matrix turn = {{{cos(5), -sin(5), 0}, {sin(5), cos(5), 0}, {0, 0, 1}}};
  const sf_matrix Q = sf_test_random_rotation(&(sf_test_random){2});
  assert_close(sf_exponential(shear), sf_sum(sf_identity(), 1, shear), 1e-14);
  assert_close(sf_exponential(spin), turn, 1e-13);
  assert_close(sf_exponential(with_eigenvalues(Q, 2, -1, 0)), with_eigenvalues(Q, exp(2), exp(-1), 1), 1e-12);
}
END_TEST

static const double spectra[][3] = {
    {3, 2, 0.5}, {2, 2, 0.5}, {1, 1, 1}, {1, 1 + 1e-9, 1 - 1e-13}, {20, 1, 0.05}};

START_TEST(eigenvectors_are_orthonormal_and_rebuild_the_matrix) {
  sf_test_random random = {3};
  const double *given = spectra[_i], scales[] = {1, -1e-20, 1e20};
  for (int trial = 0; trial < 60; trial++) {
    const sf_matrix a = sf_scaled(
        scales[trial % 3], with_eigenvalues(sf_test_random_rotation(&random), given[0], given[1], given[2]));
    double values[3];
    sf_matrix vectors;
    sf_eigen(a, values, &vectors);
    assert_close(sf_product(sf_transpose(vectors), vectors), sf_identity(), 1e-14);
    assert_close(with_eigenvalues(vectors, values[0], values[1], values[2]), a, 1e-14 * sf_norm(a));
  }
}
END_TEST

START_TEST(polar_decomposition_recovers_its_factors) {
  sf_test_random random = {4};
  const double *stretch = spectra[_i];
  for (int trial = 0; trial < 50; trial++) {
    const sf_matrix Q = sf_test_random_rotation(&random), R = sf_test_random_rotation(&random);
    const sf_matrix F = sf_product(with_eigenvalues(Q, stretch[0], stretch[1], stretch[2]), R);
    const double tolerance = 1e-14 * pow(stretch[0] / stretch[2], 2); /* the condition of F Fᵀ */
    assert_close(sf_polar_rotation(F), R, tolerance);
    assert_close(sf_logarithmic_strain(F),
                 with_eigenvalues(Q, log(stretch[0]), log(stretch[1]), log(stretch[2])), tolerance);
  }
}
END_TEST

START_TEST(mandel_vectors_have_the_documented_order) {
  const sf_matrix a = {{{1, 4, 5}, {4, 2, 6}, {5, 6, 3}}};
  double mandel[6];
  sf_to_mandel(a, mandel);
  for (int i = 0; i < 6; i++) ck_assert_double_eq_tol(mandel[i], (i + 1) * (i < 3 ? 1 : sqrt(2)), 1e-14);
  assert_close(sf_from_mandel(mandel), a, 1e-14);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("tensors");
  TCase *tests = tcase_create("3x3");
  tcase_add_test(tests, algebra_of_a_known_matrix);
  tcase_add_test(tests, normalising_returns_the_length_and_leaves_zero_alone);
  tcase_add_test(tests, von_mises_of_tension_shear_and_pressure);
  tcase_add_test(tests, exponential_of_shear_spin_and_stretch);
  tcase_add_loop_test(tests, eigenvectors_are_orthonormal_and_rebuild_the_matrix, 0, SF_COUNT(spectra));
  tcase_add_loop_test(tests, polar_decomposition_recovers_its_factors, 0, SF_COUNT(spectra));
  tcase_add_test(tests, mandel_vectors_have_the_documented_order);
  suite_add_tcase(suite, tests);
  return suite;
}
