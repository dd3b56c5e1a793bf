/* The paper's claims on the kinematics of flow. Each test prints its figure for docs/verification.md. */
#include <math.h>
#include <stdio.h>

#include "materials/slip/crystal.h"
#include "tests/materials/points.h"

static const char *const models[] = {"corrector", "kba"};

static sf_material *copper(int model) {
  return sf_test_prepare(sf_variant_material(sf_variant_of_model(models[model]), sf_isa_best()));
}

static double plastic_volume_change(const sf_points *points) {
  double largest = 0;
  for (int lane = 0; lane < SF_LANES; lane++) {
    const double ratio =
        sf_determinant(points->F.lane[lane]) / sf_determinant(sf_points_outputs(points, lane).Fe);
    largest = fmax(largest, fabs(ratio - 1));
  }
  return largest;
}

START_TEST(flow_keeps_the_volume_at_any_increment) {
  sf_material *material = copper(_i);
  sf_test_random random = {1};
  const sf_matrices R = sf_random_rotations(&random), L = sf_random_flows(&random);
  for (int increments = 10; increments <= 1000; increments *= 10) {
    sf_points *points = sf_points_create(material, R);
    sf_points_flow(points, L, 1, increments);
    const double change = plastic_volume_change(points);
    printf("isochoric flow, %s, strain 1 in %d increments: |det Fp - 1| = %.1e\n", models[_i], increments,
           change);
    ck_assert_double_gt(sf_points_outputs(points, 0).slip, 1);
    ck_assert_double_lt(change, 1e-11);
  }
  fflush(stdout);
  sf_material_release(material);
}
END_TEST

static sf_matrices inverses(sf_matrices a) {
  for (int lane = 0; lane < SF_LANES; lane++) a.lane[lane] = sf_inverse(a.lane[lane]);
  return a;
}

/* The same state, seen from a reference that G has deformed: F becomes F G⁻¹, and Fp becomes Fp G⁻¹. */
static sf_points *with_reference(const sf_points *points, sf_matrices G) {
  sf_points *moved = sf_points_create(points->material, sf_all_lanes(sf_identity()));
  memcpy(moved->state, points->state, (size_t)points->material->state_size * sizeof *points->state);
  double(*rows)[SF_LANES] = moved->state + sf_row(points->material, SF_INVERSE_FP);
  for (int lane = 0; lane < SF_LANES; lane++) {
    sf_matrix inverse_Fp;
    for (int k = 0; k < 9; k++) inverse_Fp.m[k / 3][k % 3] = rows[k][lane];
    inverse_Fp = sf_product(G.lane[lane], inverse_Fp);
    for (int k = 0; k < 9; k++) rows[k][lane] = inverse_Fp.m[k / 3][k % 3];
  }
  return moved;
}

static sf_matrices kirchhoff_stress(const sf_points *points) {
  return sf_lane_products(sf_lane_products(points->F, sf_points_stress(points)),
                          sf_lane_transposes(points->F));
}

static double stress_difference(const sf_points *a, const sf_points *b) {
  const sf_matrices first = kirchhoff_stress(a), second = kirchhoff_stress(b);
  double largest = 0;
  for (int lane = 0; lane < SF_LANES; lane++)
    largest =
        fmax(largest, sf_test_distance(first.lane[lane], second.lane[lane]) / sf_norm(first.lane[lane]));
  return largest;
}

/* After a first path, the reference is replaced by an unrelated one of equal volume, and a second path
 * follows. */
START_TEST(the_reference_configuration_does_not_matter) {
  sf_material *material = copper(_i);
  sf_test_random random = {2};
  sf_points *original = sf_points_create(material, sf_random_rotations(&random));
  sf_points_flow(original, sf_random_flows(&random), 0.3, 150);
  const sf_matrices start = original->F, G = sf_flowed(sf_random_flows(&random), 0.5);
  const sf_matrices L = sf_random_flows(&random);
  sf_points *moved = with_reference(original, G);
  double largest = 0;
  for (int n = 1; n <= 150; n++) {
    const sf_matrices F = sf_lane_products(sf_flowed(L, 0.002 * n), start);
    sf_points_advance(original, F, 0.002 / SF_TEST_RATE);
    sf_points_advance(moved, sf_lane_products(F, inverses(G)), 0.002 / SF_TEST_RATE);
    largest = fmax(largest, stress_difference(original, moved));
  }
  printf("change of reference, %s: the stress changes by %.1e at most\n", models[_i], largest);
  fflush(stdout);
  ck_assert_double_lt(largest, 1e-9);
  sf_material_release(material);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("claims on kinematics");
  TCase *tests = tcase_create("both models");
  tcase_add_loop_test(tests, flow_keeps_the_volume_at_any_increment, 0, SF_COUNT(models));
  tcase_add_loop_test(tests, the_reference_configuration_does_not_matter, 0, SF_COUNT(models));
  suite_add_tcase(suite, tests);
  return suite;
}
