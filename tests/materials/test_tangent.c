/* The tangent of every material against central differences of its stress. */
#include <math.h>

#include "conformance/conformance.h"
#include "materials/laws.h"
#include "tests/materials/points.h"

static void check_tangent(sf_points *points, const char *state, sf_matrices F, double dt) {
  double errors[SF_LANES];
  sf_points_try(points, F, dt);
  sf_tangent_errors(points->material, dt, 5e-8, &points->batch, errors);
  for (int lane = 0; lane < SF_LANES; lane++)
    ck_assert_msg(errors[lane] < 1e-6, "%s, %s, dt = %g, lane %d: the tangent is off by %.3g", points->name,
                  state, dt, lane, errors[lane]);
}

/* Two lanes have symmetric orientations, where several systems slip alike. */
static sf_points *create(const sf_material *material, sf_test_random *random) {
  sf_matrices orientations = sf_random_rotations(random);
  orientations.lane[0] = sf_identity();
  orientations.lane[1] = sf_rotation_from_bunge((const double[]){0, 45, 0});
  return sf_points_create(material, orientations);
}

static sf_matrices stretch(double x, double y, double z) {
  return sf_all_lanes((sf_matrix){{{exp(x), 0, 0}, {0, exp(y), 0}, {0, 0, exp(z)}}});
}

START_TEST(at_equal_and_nearly_equal_stretches) {
  sf_material *material = sf_variant_material(sf_variant_at(_i), sf_isa_best());
  /* With latent hardening, the largest step takes the tilted hexagonal crystal to a bifurcation: the least
   * shear picks one of two mirrored sets of systems, and the stress has no derivative. */
  if (sf_axial_ratio(&material->choices[SF_LATTICES]) > 0)
    sf_choice_set(&material->choices[SF_HARDENING_LAWS], "latent", 1);
  sf_points *points = create(sf_test_prepare(material), &(sf_test_random){1});
  check_tangent(points, "undeformed", stretch(0, 0, 0), 1);
  const double strains[] = {1e-4, 2e-3, 0.05}; /* elastic, just plastic, far beyond */
  for (int k = 0; k < SF_COUNT(strains); k++) {
    const double e = strains[k], dt = e / SF_TEST_RATE;
    check_tangent(points, "dilatation", stretch(e, e, e), dt);
    check_tangent(points, "uniaxial strain", stretch(0, 0, e), dt);
    check_tangent(points, "uniaxial flow", stretch(e / 2, e / 2, -e), dt);
    for (int digits = 2; digits <= 12; digits++)
      check_tangent(points, "nearly uniaxial flow", stretch(e / 2 + pow(10, -digits), e / 2, -e), dt);
  }
  sf_material_release(material);
}
END_TEST

START_TEST(after_uniaxial_flow) {
  sf_material *material = sf_test_prepare(sf_variant_material(sf_variant_at(_i), sf_isa_best()));
  sf_points *points = create(material, &(sf_test_random){2});
  const sf_matrices L = sf_all_lanes((sf_matrix){{{-0.5, 0, 0}, {0, -0.5, 0}, {0, 0, 1}}});
  sf_points_flow(points, L, 0.1, 10);
  check_tangent(points, "loading", sf_flowed(L, 0.11), 10);
  check_tangent(points, "unloading", sf_flowed(L, 0.0999), 0.1);
  sf_material_release(material);
}
END_TEST

static void check_general_states(sf_material *material) {
  sf_test_random random = {3};
  sf_points *points = create(sf_test_prepare(material), &random);
  const sf_matrices L = sf_random_flows(&random);
  sf_points_flow(points, L, 0.3, 15);
  const sf_matrices F = points->F;
  /* Without viscosity, a strain that stands still lies on the corner between loading and unloading. */
  if (!material->rate_independent && !sf_material_model_of(material)->takes_yield)
    check_tangent(points, "relaxing", F, 1);
  check_tangent(points, "unloading", sf_flowed(L, 0.2999), 0.1);
  const double strains[] = {1e-3, 0.01, 0.1};
  for (int k = 0; k < SF_COUNT(strains); k++)
    check_tangent(points, "turning", sf_lane_products(sf_flowed(sf_random_flows(&random), strains[k]), F),
                  strains[k] / SF_TEST_RATE);
  sf_material_release(material);
}

START_TEST(in_general_states) {
  check_general_states(sf_variant_material(sf_variant_at(_i), sf_isa_best()));
}
END_TEST

/* Copper's elastic strains are too small to show a wrong geometric term. */
START_TEST(at_large_elastic_strains) {
  sf_material *material = sf_variant_material(sf_variant_at(_i), sf_isa_best());
  if (sf_material_model_of(material)->is_crystal) {
    sf_choice_set(&material->choices[SF_HARDENING_LAWS], "initial", 4000);
    sf_choice_set(&material->choices[SF_HARDENING_LAWS], "friction", 4000);
    sf_choice_set(&material->choices[SF_HARDENING_LAWS], "saturation", 8000);
    sf_choice_set(&material->choices[SF_HARDENING_LAWS], "modulus", 5000);
  }
  check_general_states(material);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("material tangents");
  TCase *tests = tcase_create("every material");
  tcase_add_loop_test(tests, at_equal_and_nearly_equal_stretches, 0, sf_variant_count());
  tcase_add_loop_test(tests, after_uniaxial_flow, 0, sf_variant_count());
  tcase_add_loop_test(tests, in_general_states, 0, sf_variant_count());
  tcase_add_loop_test(tests, at_large_elastic_strains, 0, sf_variant_count());
  suite_add_tcase(suite, tests);
  return suite;
}
