/* Materials against solutions on paper. The constants are the typical values of variants.c. */
#include <math.h>

#include "tests/materials/points.h"

static const char *const hencky_models[] = {"elastic", "corrector"};
static const char *const green_models[] = {"elastic", "corrector", "kba"};
static const char *const crystal_models[] = {"corrector", "kba"};

/* A crystal is made too strong to slip. */
static sf_material *elastic_material(const char *model, const char *energy, const char *moduli) {
  sf_variant variant = sf_variant_of_model(model);
  variant.names[SF_ENERGIES] = energy;
  variant.names[SF_MODULI] = moduli;
  if (variant.names[SF_HARDENING_LAWS]) variant.names[SF_HARDENING_LAWS] = "none";
  sf_material *material = sf_variant_material(variant, sf_isa_best());
  if (variant.names[SF_HARDENING_LAWS]) sf_choice_set(&material->choices[SF_HARDENING_LAWS], "initial", 1e6);
  return sf_test_prepare(material);
}

static sf_matrix transformed(sf_matrix by, sf_matrix a) {
  return sf_product(sf_product(by, a), sf_transpose(by));
}

static sf_matrix cubic_stress(double C11, double C12, double C44, sf_matrix strain) {
  sf_matrix stress = sf_scaled(2 * C44, strain);
  const double trace = strain.m[0][0] + strain.m[1][1] + strain.m[2][2];
  for (int i = 0; i < 3; i++) stress.m[i][i] = (C11 - C12) * strain.m[i][i] + C12 * trace;
  return stress;
}

static void check_elastic_stress(sf_material *material, sf_matrices R, sf_matrices F, sf_matrices expected) {
  sf_points *points = sf_points_create(material, R);
  sf_points_try(points, F, 1);
  sf_assert_lanes_agree(points, "S", sf_points_stress(points), expected, 1e-12);
  sf_material_release(material);
}

/* The Kirchhoff stress is λ tr(ln V) I + 2 μ ln V. */
START_TEST(isotropic_hencky_energy) {
  const double E = 120000, nu = 0.34, mu = E / (2 + 2 * nu), lambda = 2 * mu * nu / (1 - 2 * nu);
  sf_test_random random = {1};
  sf_matrices F, S;
  for (int lane = 0; lane < SF_LANES; lane++) {
    const sf_matrix a = sf_test_random_matrix(&random, 0.15), log_V = sf_sum(a, 1, sf_transpose(a));
    F.lane[lane] = sf_product(sf_exponential(log_V), sf_test_random_rotation(&random));
    S.lane[lane] = transformed(sf_inverse(F.lane[lane]), cubic_stress(lambda + 2 * mu, lambda, mu, log_V));
  }
  check_elastic_stress(elastic_material(hencky_models[_i], "hencky", "isotropic"),
                       sf_random_rotations(&random), F, S);
}
END_TEST

/* For stretches along the cube's axes, the Kirchhoff stress is the moduli times their logarithms. */
START_TEST(cubic_hencky_energy) {
  sf_test_random random = {2};
  const sf_matrices R = sf_random_rotations(&random);
  sf_matrices F, S;
  for (int lane = 0; lane < SF_LANES; lane++) {
    sf_matrix strain = {{{0}}};
    for (int i = 0; i < 3; i++) strain.m[i][i] = sf_test_uniform(&random, -0.3, 0.3);
    F.lane[lane] = transformed(R.lane[lane], sf_exponential(strain));
    S.lane[lane] = transformed(sf_product(sf_inverse(F.lane[lane]), R.lane[lane]),
                               cubic_stress(170000, 124000, 75000, strain));
  }
  check_elastic_stress(elastic_material(hencky_models[_i], "hencky", "cubic"), R, F, S);
}
END_TEST

START_TEST(cubic_green_energy) {
  sf_test_random random = {3};
  const sf_matrices R = sf_random_rotations(&random);
  sf_matrices F, S;
  for (int lane = 0; lane < SF_LANES; lane++) {
    F.lane[lane] = sf_sum(sf_identity(), 1, sf_test_random_matrix(&random, 0.1));
    const sf_matrix Fe = sf_product(F.lane[lane], R.lane[lane]);
    const sf_matrix strain = sf_scaled(0.5, sf_sum(sf_product(sf_transpose(Fe), Fe), -1, sf_identity()));
    S.lane[lane] = transformed(R.lane[lane], cubic_stress(170000, 124000, 75000, strain));
  }
  check_elastic_stress(elastic_material(green_models[_i], "green", "cubic"), R, F, S);
}
END_TEST

/* Along [001], eight systems with the Schmid factor 1/√6 slip alike. */
static sf_points *pulled_along_cube_axis(const sf_material *material, double strain, int increments) {
  sf_points *points = sf_points_create(material, sf_all_lanes(sf_identity()));
  sf_points_flow(points, sf_all_lanes((sf_matrix){{{-0.5, 0, 0}, {0, -0.5, 0}, {0, 0, 1}}}), strain,
                 increments);
  return points;
}

/* Each system slips at √6/8 of the strain rate. The corrector model resolves the Kirchhoff stress here, and
 * the classical one the second Piola stress of the lattice. */
START_TEST(steady_flow_along_a_cube_axis) {
  sf_variant variant = sf_variant_of_model(crystal_models[_i]);
  variant.names[SF_HARDENING_LAWS] = "none";
  sf_material *material = sf_test_prepare(sf_variant_material(variant, sf_isa_best()));
  const sf_points *points = pulled_along_cube_axis(material, 0.1, 20);
  const sf_matrix Fe = sf_points_outputs(points, 0).Fe;
  sf_matrix stress = transformed(points->F.lane[0], sf_points_stress(points).lane[0]);
  if (strcmp(crystal_models[_i], "kba") == 0) stress = transformed(sf_inverse(Fe), stress);
  ck_assert_double_eq_tol(stress.m[2][2] - stress.m[0][0], sqrt(6) * 16 * pow(sqrt(6) / 8, 0.012), 1e-8);
  ck_assert_double_eq_tol(sf_points_outputs(points, 0).slip, sqrt(6) * (0.1 - log(Fe.m[2][2])), 1e-10);
  ck_assert_double_lt(sf_test_distance(sf_polar_rotation(Fe), sf_identity()), 1e-10);
  sf_material_release(material);
}
END_TEST

/* An active system is hardened by two of its own plane and six others: dτ/dγ = (2 + 6 q) h (1 − τ/τs)^α. */
START_TEST(saturation_hardening_along_a_cube_axis) {
  sf_material *material =
      sf_test_prepare(sf_variant_material(sf_variant_of_model(crystal_models[_i]), sf_isa_best()));
  const sf_point_outputs outputs = sf_points_outputs(pulled_along_cube_axis(material, 0.1, 1000), 0);
  const double gamma = outputs.slip / 8, slope = (2 + 6 * 1.4) * 250 / 190;
  const double expected = 190 * (1 - pow(pow(1 - 16.0 / 190, -1.5) + 1.5 * slope * gamma, -1 / 1.5));
  int active = 0;
  for (int g = 0; g < 12; g++) {
    if (outputs.system_slip[g] < gamma / 2) continue;
    ck_assert_double_eq_tol(outputs.system_resistance[g], expected,
                            5e-4 * expected); /* backward Euler's error */
    active++;
  }
  ck_assert_int_eq(active, 8);
  sf_material_release(material);
}
END_TEST

/* The Kirchhoff stress is μ (B − I) + λ ln J I. */
START_TEST(neo_hookean_energy) {
  const double E = 120000, nu = 0.34, mu = E / (2 + 2 * nu), lambda = 2 * mu * nu / (1 - 2 * nu);
  sf_test_random random = {4};
  sf_matrices F, S;
  for (int lane = 0; lane < SF_LANES; lane++) {
    const sf_matrix a = F.lane[lane] = sf_exponential(sf_test_random_matrix(&random, 0.2));
    const sf_matrix kirchhoff = sf_sum(sf_scaled(mu, transformed(a, sf_identity())),
                                       lambda * log(sf_determinant(a)) - mu, sf_identity());
    S.lane[lane] = transformed(sf_inverse(a), kirchhoff);
  }
  check_elastic_stress(elastic_material(hencky_models[_i], "neo-hooke", "isotropic"),
                       sf_random_rotations(&random), F, S);
}
END_TEST

/* In small strain, and with Voigt's numbering: 4 is y-z, 5 is x-z, 6 is x-y. */
START_TEST(orthotropic_moduli) {
  static const char *const keys[3][3] = {{"C11", "C12", "C13"}, {"C12", "C22", "C23"}, {"C13", "C23", "C33"}};
  static const char *const shear_keys[] = {"C44", "C55", "C66"};
  const double normal[3][3] = {{9e4, 3e4, 2e4}, {3e4, 7e4, 1e4}, {2e4, 1e4, 5e4}},
               shear[] = {1.1e4, 1.7e4, 2.3e4};
  sf_material *material = elastic_material(green_models[_i], "green", "orthotropic");
  material->small_strain = true;
  sf_test_random random = {5};
  const sf_matrix H = sf_test_random_matrix(&random, 0.1), R = sf_test_random_rotation(&random);
  sf_matrix stress = {{{0}}};
  for (int i = 0; i < 3; i++) {
    sf_choice_set(&material->choices[SF_MODULI], shear_keys[i], shear[i]);
    for (int j = 0; j < 3; j++) {
      sf_choice_set(&material->choices[SF_MODULI], keys[i][j], normal[i][j]);
      stress.m[i][i] += normal[i][j] * H.m[j][j];
      if (i != j) stress.m[i][j] = shear[3 - i - j] * (H.m[i][j] + H.m[j][i]);
    }
  }
  check_elastic_stress(sf_test_prepare(material), sf_all_lanes(R),
                       sf_all_lanes(sf_sum(sf_identity(), 1, transformed(R, H))),
                       sf_all_lanes(transformed(R, stress)));
}
END_TEST

static sf_material *perfect_crystal(const char *model, const char *flow, const char *back_stress) {
  sf_variant variant = sf_variant_of_model(model);
  variant.names[SF_FLOW_LAWS] = flow;
  variant.names[SF_HARDENING_LAWS] = "none";
  variant.names[SF_BACK_STRESSES] = back_stress;
  sf_material *material = sf_variant_material(variant, sf_isa_best());
  material->small_strain = true;
  return material;
}

/* In small strain the yield stress along a cube axis is √6 τc, whatever the time. Each of the eight systems
 * slips by an eighth of √6 times the plastic strain. */
START_TEST(rate_independent_flow_at_a_vertex) {
  sf_material *material = perfect_crystal(crystal_models[_i], "rate-independent", NULL);
  sf_points *points = sf_points_create(sf_test_prepare(material), sf_all_lanes(sf_identity()));
  for (int k = 1; k <= 4; k++) {
    const double e = 0.005 * k, stress = sqrt(6) * 16, plastic = e - stress / (1.5 * (170000 - 124000));
    sf_points_advance(points,
                      sf_all_lanes((sf_matrix){{{1 - e / 2, 0, 0}, {0, 1 - e / 2, 0}, {0, 0, 1 + e}}}),
                      pow(1e4, k - 2));
    ck_assert_double_eq_tol(sf_von_mises(sf_points_stress(points).lane[0]), stress, 1e-5 * stress);
    const sf_point_outputs outputs = sf_points_outputs(points, 0);
    for (int g = 0; g < 12; g++)
      if (outputs.system_slip[g] > 1e-9)
        ck_assert_double_eq_tol(outputs.system_slip[g], sqrt(6) * plastic / 8, 1e-8);
    ck_assert_double_eq_tol(outputs.slip, sqrt(6) * plastic, 1e-8);
  }
  sf_material_release(material);
}
END_TEST

/* Rounded off, the law is Δγ = (Δε/2) (τ/τc)^500 whatever the time. */
START_TEST(rounded_rate_independent_flow) {
  sf_material *material = perfect_crystal(crystal_models[_i], "rate-independent", NULL);
  sf_points *points = sf_points_create(sf_test_prepare(material), sf_all_lanes(sf_identity()));
  const sf_matrices F = sf_all_lanes((sf_matrix){{{0.995, 0, 0}, {0, 0.995, 0}, {0, 0, 1.01}}});
  sf_points_sweep(points, F, (sf_sweep){.dt = 123, .rounded_strain = 0.01});
  sf_points_commit(points);
  const double caller = pow(0.005 / 1e-3, 1e-6); /* the ratio at which the sharp law slips by Δε/2 */
  const double expected = sqrt(6) * 16 * caller * pow(sf_points_outputs(points, 0).slip / 8 / 0.005, 0.002);
  ck_assert_double_eq_tol(sf_von_mises(sf_points_stress(points).lane[0]), expected, 1e-9 * expected);
  sf_material_release(material);
}
END_TEST

/* The resolved stress and the slip of each of the eight systems, in small strain along a cube axis. */
typedef struct {
  double tau, slip;
} axial;

static axial pull(sf_points *points, double strain, double dt) {
  sf_points_advance(
      points, sf_all_lanes((sf_matrix){{{1 - strain / 2, 0, 0}, {0, 1 - strain / 2, 0}, {0, 0, 1 + strain}}}),
      dt);
  const sf_matrix stress = sf_points_stress(points).lane[0];
  const double difference = stress.m[2][2] - stress.m[0][0];
  return (axial){difference / sqrt(6), sqrt(6) * (strain - difference / (1.5 * (170000 - 124000))) / 8};
}

/* In steady flow, τ/τc = a + (1 − a) [1 − (kT/ΔF ln(γ̇0/γ̇))^(1/q)]^(1/p). */
START_TEST(thermally_activated_flow_stress) {
  for (int kelvin = 77; kelvin < 500; kelvin *= 2) {
    sf_material *material = perfect_crystal(crystal_models[_i], "thermal", NULL);
    sf_choice_set(&material->choices[SF_FLOW_LAWS], "temperature", kelvin);
    sf_points *points = sf_points_create(sf_test_prepare(material), sf_all_lanes(sf_identity()));
    axial state = {0};
    for (int k = 1; k <= 10; k++) state = pull(points, 0.01 * k, 10);
    const double share = 8.617333262e-5 * kelvin / 1.5 * log(1e7 / (sqrt(6) * 0.001 / 8));
    ck_assert_double_eq_tol(state.tau, 16 * (0.3 + 0.7 * pow(1 - pow(share, 1 / 1.3), 1 / 0.7)), 1e-7);
    sf_material_release(material);
  }
}
END_TEST

/* Forwards χ = (c/d) (1 − exp(−d γ)); backwards it heads for −c/d from there, and |τ − χ| = τc. */
START_TEST(armstrong_frederick_back_stress_in_a_reversal) {
  sf_material *material =
      sf_test_prepare(perfect_crystal(crystal_models[_i], "rate-independent", "armstrong-frederick"));
  sf_points *points = sf_points_create(material, sf_all_lanes(sf_identity()));
  const double c = 250, d = 20;
  axial top = {0}, bottom = {0};
  for (int k = 1; k <= 1000; k++) top = pull(points, 1e-4 * k, 1);
  const double turned = c / d * (1 - exp(-d * top.slip));
  ck_assert_double_eq_tol(top.tau, 16 + turned, 3e-3);
  for (int k = 999; k >= -1000; k--) bottom = pull(points, 1e-4 * k, 1);
  ck_assert_double_eq_tol(bottom.tau, -16 - c / d + (turned + c / d) * exp(-d * (top.slip - bottom.slip)),
                          3e-3);
  sf_material_release(material);
}
END_TEST

START_TEST(latent_excess_is_that_of_the_initial_modulus) {
  sf_variant variant = sf_variant_of_model(crystal_models[_i]);
  variant.names[SF_HARDENING_LAWS] = "saturation";
  sf_material *material = sf_variant_material(variant, sf_isa_best());
  const char *const names[] = {"initial", "saturation", "modulus", "exponent", "coplanar", "latent"};
  const double values[] = {20, 100, 300, 2, 1, 1.5};
  for (int k = 0; k < SF_COUNT(names); k++)
    sf_choice_set(&material->choices[SF_HARDENING_LAWS], names[k], values[k]);
  ck_assert_double_eq_tol(sf_test_prepare(material)->latent_excess, 0.5 * 300 * 0.8 * 0.8, 1e-9);
  sf_material_release(material);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("closed forms");
  TCase *tests = tcase_create("materials");
  tcase_add_loop_test(tests, isotropic_hencky_energy, 0, SF_COUNT(hencky_models));
  tcase_add_loop_test(tests, cubic_hencky_energy, 0, SF_COUNT(hencky_models));
  tcase_add_loop_test(tests, cubic_green_energy, 0, SF_COUNT(green_models));
  tcase_add_loop_test(tests, steady_flow_along_a_cube_axis, 0, SF_COUNT(crystal_models));
  tcase_add_loop_test(tests, saturation_hardening_along_a_cube_axis, 0, SF_COUNT(crystal_models));
  tcase_add_loop_test(tests, neo_hookean_energy, 0, SF_COUNT(hencky_models));
  tcase_add_loop_test(tests, orthotropic_moduli, 0, SF_COUNT(green_models));
  tcase_add_loop_test(tests, rate_independent_flow_at_a_vertex, 0, SF_COUNT(crystal_models));
  tcase_add_loop_test(tests, rounded_rate_independent_flow, 0, SF_COUNT(crystal_models));
  tcase_add_loop_test(tests, thermally_activated_flow_stress, 0, SF_COUNT(crystal_models));
  tcase_add_loop_test(tests, armstrong_frederick_back_stress_in_a_reversal, 0, SF_COUNT(crystal_models));
  tcase_add_loop_test(tests, latent_excess_is_that_of_the_initial_modulus, 0, SF_COUNT(crystal_models));
  suite_add_tcase(suite, tests);
  return suite;
}
