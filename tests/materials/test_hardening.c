/* The hardening laws against their differential equations. The constants are those of variants.c. */
#include <math.h>

#include "materials/hardening/hardening.h"
#include "tests/materials/points.h"

enum { G = 12 };
enum { PAPER, DAMASK, VOCE, SECH, KOCKS_MECKING, LAW_COUNT };

static const char *const laws[LAW_COUNT] = {"saturation", "saturation-damask", "voce",
                                            "peirce-asaro-needleman", "kocks-mecking"};
static const char *const models[] = {"corrector", "kba"};
static const double strength = 0.3 * 45000 * 2.56e-10; /* α μ b */

static sf_material *material_of(const char *model, const char *flow, int law, sf_isa isa) {
  sf_variant variant = sf_variant_of_model(model);
  variant.names[SF_FLOW_LAWS] = flow;
  variant.names[SF_HARDENING_LAWS] = laws[law];
  return sf_variant_material(variant, isa);
}

/* A second family, with a larger modulus or storage, and an unsymmetric matrix show any swapped index. */
static double weight_of(int g) {
  return g < G / 2 ? 1 : 1.25;
}

static sf_material *made_uneven(sf_material *material) {
  sf_choice *choice = &material->choices[SF_HARDENING_LAWS];
  for (int p = 0; p < choice->descriptor->parameter_count; p++) {
    const char *key = choice->descriptor->parameters[p].key;
    if (strcmp(key, "modulus") == 0 || strcmp(key, "storage") == 0) choice->values[p][1] *= weight_of(G - 1);
  }
  material->slip.family_count = 2;
  for (int g = G / 2; g < G; g++) material->slip.systems[g].family = 1;
  sf_test_random random = {1};
  double *matrix = sf_test_allocate((size_t)G * G, sizeof *matrix);
  for (int k = 0; k < G * G; k++) matrix[k] = sf_test_uniform(&random, 0.7, 1.3);
  material->slip.interaction = matrix;
  return sf_test_prepare(material);
}

static double row_times(const double h[], int g, const double x[]) {
  double sum = 0;
  for (int j = 0; j < G; j++) sum += h[g * G + j] * x[j];
  return sum;
}

static double modulus_of(int law, int g, double resistance, double total) {
  const double first = 250 * weight_of(g), x = first * total / (190 - 16);
  if (law == VOCE) return 20 + (first - 20 + 20 * x) * exp(-x);
  if (law == SECH) return first / (cosh(x) * cosh(x));
  return first * pow(1 - resistance / 190, 2.5);
}

/* y holds the densities for Kocks-Mecking, and otherwise the resistances. */
static double rate_of(int law, const double h[], int g, const double y[], const double slip[], double total) {
  if (law == KOCKS_MECKING) return (1.5e8 * weight_of(g) * sqrt(row_times(h, g, y)) - 10 * y[g]) * slip[g];
  if (law != PAPER) return modulus_of(law, g, y[g], total) * row_times(h, g, slip);
  double hardening[G];
  for (int j = 0; j < G; j++) hardening[j] = modulus_of(law, j, y[j], total) * slip[j];
  return row_times(h, g, hardening);
}

/* One classical Runge-Kutta step over the slips between two outputs. */
static void integrate(int law, const double h[], const sf_point_outputs *from, const sf_point_outputs *to,
                      double y[]) {
  const double nodes[] = {0, 0.5, 0.5, 1}, weights[] = {1, 2, 2, 1};
  double slip[G], stage[G], rate[G] = {0}, change[G] = {0};
  for (int g = 0; g < G; g++) slip[g] = to->system_slip[g] - from->system_slip[g];
  for (int k = 0; k < 4; k++) {
    for (int g = 0; g < G; g++) stage[g] = y[g] + nodes[k] * rate[g];
    for (int g = 0; g < G; g++) {
      rate[g] = rate_of(law, h, g, stage, slip, from->slip + nodes[k] * (to->slip - from->slip));
      change[g] += weights[k] / 6 * rate[g];
    }
  }
  for (int g = 0; g < G; g++) y[g] += change[g];
}

/* The largest relative error of a resistance after a strain of 0.2. */
static double integration_error(const sf_material *material, int law, int increments) {
  sf_test_random random = {2};
  sf_points *points = sf_points_create(material, sf_all_lanes(sf_test_random_rotation(&random)));
  const sf_matrices L = sf_all_lanes(sf_random_flows(&random).lane[0]);
  const double *h = material->slip.interaction, strain = 0.2 / increments;
  double y[G], error = 0;
  for (int g = 0; g < G; g++) y[g] = law == KOCKS_MECKING ? 1e12 : 16;
  sf_point_outputs now = sf_points_outputs(points, 0);
  for (int k = 1; k <= increments; k++) {
    const sf_point_outputs before = now;
    sf_points_advance(points, sf_flowed(L, k * strain), strain / SF_TEST_RATE);
    now = sf_points_outputs(points, 0);
    integrate(law, h, &before, &now, y);
  }
  for (int g = 0; g < G; g++) {
    const double expected = law == KOCKS_MECKING ? 4 + strength * sqrt(row_times(h, g, y)) : y[g];
    error = fmax(error, fabs(now.system_resistance[g] / expected - 1));
  }
  return error;
}

/* The laws of total slip are exact. Backward Euler's error halves with the increment, so that its limit is 0.
 */
START_TEST(follows_its_differential_equation) {
  const int law = _i / 8;
  sf_material *material =
      material_of(models[_i % 2], _i & 2 ? "rate-independent" : "power", law, sf_isa_best());
  material->small_strain = _i & 4;
  const double coarse = integration_error(made_uneven(material), law, 100);
  if (law == VOCE || law == SECH) {
    ck_assert_double_lt(coarse, 1e-9);
  } else {
    ck_assert_double_lt(coarse, 0.01);
    ck_assert_double_eq_tol(integration_error(material, law, 200) / coarse, 0.5, 0.02);
  }
  sf_material_release(material);
}
END_TEST

/* With equal self and latent hardening the resistance is a function of Γ, however long the increments. */
static sf_point_outputs after_long_increments(sf_material *material, double saturation,
                                              double final_modulus) {
  sf_choice *choice = &material->choices[SF_HARDENING_LAWS];
  sf_choice_set(choice, "latent", 1);
  sf_choice_set(choice, "saturation", saturation);
  sf_choice_set(choice, "final_modulus", final_modulus);
  sf_test_random random = {3};
  sf_points *points = sf_points_create(sf_test_prepare(material), sf_random_rotations(&random));
  sf_points_flow(points, sf_random_flows(&random), 0.3, 4);
  const sf_point_outputs outputs = sf_points_outputs(points, 0);
  ck_assert_double_gt(outputs.slip, 0.5);
  sf_material_release(material);
  return outputs;
}

START_TEST(the_laws_of_total_slip_are_exact) {
  sf_material *voce = material_of(models[_i], "power", VOCE, sf_isa_best());
  sf_material *sech = material_of(models[_i], "power", SECH, sf_isa_best());
  sf_point_outputs end = after_long_increments(voce, 116, 20);
  ck_assert_double_eq_tol(end.resistance, 16 + (100 + 20 * end.slip) * (1 - exp(-2.5 * end.slip)), 1e-9);
  end = after_long_increments(voce, 16, 250);
  ck_assert_double_eq_tol(end.resistance, 16 + 250 * end.slip, 1e-9);
  end = after_long_increments(sech, 116, 0);
  ck_assert_double_eq_tol(end.resistance, 16 + 100 * tanh(2.5 * end.slip), 1e-9);
  ck_assert_double_eq_tol(after_long_increments(sech, 16, 0).resistance, 16, 1e-9);
}
END_TEST

static double hardened(const sf_hardening_step *step, int g) {
  sf_hardening_result result;
  sf_harden(step, &result);
  return result.resistance[g][0];
}

/* `argument` is one of the step's arrays, and the others are the derivatives by it. */
static void check_derivatives(const sf_hardening_step *step, const sf_hardening_result *result,
                              sf_real argument[], const sf_real own[], const sf_real activity[], double h) {
  const bool by_total = argument == step->slip && sf_total_count(step->constants->material) > 0;
  for (int k = 0; k < G * G; k++) {
    const int g = k / G, j = k % G;
    argument[j] += h;
    const double above = hardened(step, g);
    argument[j] -= 2 * h;
    const double below = hardened(step, g);
    argument[j] += h;
    const double derivative = (g == j) * own[g][0] + (by_total ? result->by_total[SF_SLIP_TOTAL][g][0] : 0) +
                              result->by_forest[g][0] * step->crystal->interaction[g][j] * activity[j][0];
    ck_assert_double_eq_tol(derivative, (above - below) / (2 * h), 1e-12 / h);
  }
}

START_TEST(has_exact_derivatives) {
  sf_material *material = made_uneven(material_of("corrector", "power", _i, SF_ISA_SCALAR));
  sf_test_random random = {4};
  sf_real old[G], resistance[G], slip[G], densities[G];
  sf_constants constants;
  sf_constants_at(material, sf_all(0), &constants);
  const sf_hardening_step step = {
      &constants, material->crystal, constants.values[SF_HARDENING_LAWS], 1, old, resistance,
      slip,       densities,         .old_total_slip = sf_all(0.3)};
  for (int digits = 0; digits <= 6; digits++) {
    for (int g = 0; g < G; g++) {
      old[g] = sf_all(sf_test_uniform(&random, 20, 100));
      resistance[g] = sf_all(sf_test_uniform(&random, 20, 230));
      slip[g] = sf_all(sf_test_uniform(&random, 0.1, 0.5) * pow(10, -digits));
      densities[g] = sf_all(sf_test_uniform(&random, 1e13, 1e14));
    }
    sf_hardening_result result;
    sf_harden(&step, &result);
    check_derivatives(&step, &result, slip, result.by_slip, result.activity_by_slip, 1e-7);
    check_derivatives(&step, &result, resistance, result.by_resistance, result.activity_by_resistance, 1e-4);
  }
  sf_material_release(material);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("hardening laws");
  TCase *tests = tcase_create("every law");
  tcase_add_loop_test(tests, follows_its_differential_equation, 0, 8 * LAW_COUNT);
  tcase_add_loop_test(tests, the_laws_of_total_slip_are_exact, 0, SF_COUNT(models));
  tcase_add_loop_test(tests, has_exact_derivatives, 0, LAW_COUNT);
  suite_add_tcase(suite, tests);
  return suite;
}
