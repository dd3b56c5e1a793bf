/* How every material integrates in time: volume, energy, order of accuracy and robustness. */
#include <math.h>

#include "materials/temperature.h"
#include "tests/materials/points.h"

static sf_material *prepared(int index) {
  return sf_test_prepare(sf_variant_material(sf_variant_at(index), sf_isa_best()));
}

/* A closed loop through F = I, for t from 0 to 1, along which the direction of flow keeps turning. */
static sf_matrices loop(double radius, double t) {
  sf_test_random random = {1};
  const sf_matrices first = sf_random_flows(&random), second = sf_random_flows(&random);
  return sf_lane_products(sf_flowed(first, radius * sin(2 * SF_PI * t)),
                          sf_flowed(second, radius * (1 - cos(2 * SF_PI * t))));
}

START_TEST(plastic_flow_keeps_the_volume) {
  sf_material *material = prepared(_i);
  sf_points *points = sf_points_create(material, sf_random_rotations(&(sf_test_random){2}));
  for (int n = 1; n <= 1000; n++) {
    const sf_matrices swelling = sf_all_lanes(sf_scaled(1 + 1e-5 * n, sf_identity()));
    sf_points_advance(points, sf_lane_products(swelling, loop(0.3, 0.0008 * n)), 1);
  }
  for (int lane = 0; lane < SF_LANES; lane++) {
    const sf_point_outputs outputs = sf_points_outputs(points, lane);
    const sf_matrix thermal = sf_exponential(sf_thermal_strain(material, points->batch.state, lane));
    const double error =
        sf_determinant(points->F.lane[lane]) / sf_determinant(sf_product(outputs.Fe, thermal)) - 1;
    ck_assert_msg(fabs(error) < 1e-12, "%s: det Fp - 1 = %.3g in lane %d", points->name, error, lane);
    ck_assert(sf_material_model_of(material)->is_crystal ? outputs.slip > 1 : outputs.slip == 0);
  }
  sf_material_release(material);
}
END_TEST

/* The trapezoidal rule for S : dA. */
static double work_between(sf_matrix F0, sf_matrix S0, sf_matrix F1, sf_matrix S1) {
  double S[6], dC[6], work = 0;
  sf_to_mandel(sf_sum(S0, 1, S1), S);
  sf_to_mandel(sf_sum(sf_product(sf_transpose(F1), F1), -1, sf_product(sf_transpose(F0), F0)), dC);
  for (int i = 0; i < 6; i++) work += S[i] * dC[i] / 4;
  return work;
}

/* Half the product of stress and elastic strain, at F = I. */
static double stored_energy(const sf_points *points, int lane) {
  double stress[6], strain[6], energy = 0;
  sf_to_mandel(sf_points_stress(points).lane[lane], stress);
  sf_to_mandel(sf_logarithmic_strain(sf_points_outputs(points, lane).Fe), strain);
  for (int i = 0; i < 6; i++) energy += stress[i] * strain[i] / 2;
  return energy;
}

/* A crystal's tolerance is the gap between backward Euler and the trapezoidal rule, which is of first order.
 */
START_TEST(dissipation_never_falls_and_balances_the_work_of_a_cycle) {
  sf_material *material = prepared(_i);
  sf_points *points = sf_points_create(material, sf_random_rotations(&(sf_test_random){3}));
  double work[SF_LANES] = {0}, turnover[SF_LANES] = {0}, dissipation[SF_LANES] = {0};
  for (int n = 1; n <= 2000; n++) {
    const sf_matrices F = points->F, S = sf_points_stress(points);
    sf_points_advance(points, loop(0.05, n / 2000.0), 0.25);
    const sf_matrices new_S = sf_points_stress(points);
    for (int lane = 0; lane < SF_LANES; lane++) {
      const double step = work_between(F.lane[lane], S.lane[lane], points->F.lane[lane], new_S.lane[lane]);
      const double total = sf_points_outputs(points, lane).dissipation;
      if (!(total >= dissipation[lane]))
        ck_abort_msg("%s: dissipation falls in increment %d", points->name, n);
      work[lane] += step;
      turnover[lane] += fabs(step);
      dissipation[lane] = total;
    }
  }
  const double tolerance = sf_material_is_inelastic(material) ? 2e-3 : 1e-6;
  /* Expansion and falling moduli do work of their own. */
  for (int lane = 0; lane < SF_LANES && !sf_has(material, SF_HEATING); lane++)
    ck_assert_msg(fabs(work[lane] - stored_energy(points, lane) -
                       sf_points_outputs(points, lane).stored_energy - dissipation[lane]) <
                      tolerance * turnover[lane],
                  "%s: work %g, dissipation %g", points->name, work[lane], dissipation[lane]);
  sf_material_release(material);
}
END_TEST

static sf_matrices stress_after_arc(const sf_material *material, int increments) {
  sf_points *points = sf_points_create(material, sf_random_rotations(&(sf_test_random){4}));
  for (int n = 1; n <= increments; n++)
    sf_points_advance(points, loop(0.1, 0.25 * n / increments), 150.0 / increments);
  return sf_points_stress(points);
}

static double total_distance(sf_matrices a, sf_matrices b) {
  double total = 0;
  for (int lane = 0; lane < SF_LANES; lane++) total += sf_test_distance(a.lane[lane], b.lane[lane]);
  return total;
}

/* The order shows only once a step is smaller than the yield strain, about 3e-4. */
START_TEST(halving_the_step_halves_the_error) {
  sf_material *material = prepared(_i);
  const sf_matrices coarse = stress_after_arc(material, 800), medium = stress_after_arc(material, 1600),
                    fine = stress_after_arc(material, 3200);
  const double first = total_distance(coarse, medium), second = total_distance(medium, fine);
  if (sf_material_is_inelastic(material))
    ck_assert_msg(fabs(log2(first / second) - 1) < 0.15, "%s: order %.3g", sf_test_material_name(material),
                  log2(first / second));
  else
    ck_assert_double_eq(first + second, 0);
  sf_material_release(material);
}
END_TEST

/* A first increment that truly converged has done the work Σ τc (γ̇/γ̇0)^m Δγ, with γ̇0 the tests' rate, and
 * Σ c Δγ²/(1 + d Δγ) against any back stress. */
static void assert_power_law(const sf_points *points, double m, double dt) {
  for (int lane = 0; lane < SF_LANES; lane++) {
    const sf_point_outputs outputs = sf_points_outputs(points, lane);
    double expected = 0;
    for (int g = 0; g < points->material->slip.count; g++)
      expected += outputs.system_resistance[g] * pow(outputs.system_slip[g] / dt / SF_TEST_RATE, m) *
                  outputs.system_slip[g];
    for (int g = 0;
         g < points->material->slip.count && points->material->choices[SF_BACK_STRESSES].descriptor; g++)
      expected += 250 * pow(outputs.system_slip[g], 2) / (1 + 20 * outputs.system_slip[g]);
    const double error = (outputs.dissipation + outputs.stored_energy) / expected - 1;
    if (!(fabs(error) < 1e-8))
      ck_abort_msg("%s: the flow rule is off by %.3g at m = %g", points->name, error, m);
  }
}

/* Each block takes three increments in unrelated directions. */
static void check_cold_starts(const sf_material *material, double m, double strain, bool is_plain) {
  const sf_descriptor *flow = material->choices[SF_FLOW_LAWS].descriptor;
  const double dt = strain / SF_TEST_RATE;
  sf_test_random random = {5};
  for (int block = 0; block < (is_plain ? 25 : 5); block++) {
    sf_points *points = sf_points_create(material, sf_random_rotations(&random));
    points->name = sf_test_format("%s, m = %g, strain %g, block %d", points->name, m, strain, block);
    for (int n = 0; n < 3; n++) {
      sf_points_advance(points, sf_lane_products(sf_flowed(sf_random_flows(&random), strain), points->F), dt);
      if (n == 0 && is_plain && flow && strcmp(flow->name, "power") == 0) assert_power_law(points, m, dt);
    }
  }
}

START_TEST(large_increments_converge_from_a_cold_start) {
  const double sensitivities[] = {0.012, 0.002}, strains[] = {0.02, 0.1, 0.15, 0.25};
  for (int k = 0; k < SF_COUNT(sensitivities); k++) {
    sf_material *material = sf_variant_material(sf_variant_at(_i), sf_isa_best());
    if (sf_material_model_of(material)->is_crystal) {
      sf_choice_set(&material->choices[SF_FLOW_LAWS], "rate_sensitivity", sensitivities[k]);
      /* With these, Kocks-Mecking hardening makes a staggered iteration circle. */
      sf_choice_set(&material->choices[SF_HARDENING_LAWS], "latent", 1.4);
      sf_choice_set(&material->choices[SF_HARDENING_LAWS], "recovery", 20);
    }
    sf_test_prepare(material);
    /* Twins that run out, and non-Schmid folds, may call for a split beyond a tenth. */
    const bool is_plain = !sf_variant_has_option(sf_variant_at(_i));
    for (int s = 0; s < (is_plain ? SF_COUNT(strains) : 2); s++)
      check_cold_starts(material, sensitivities[k], strains[s], is_plain);
    sf_material_release(material);
  }
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("material integration");
  TCase *tests = tcase_create("every material");
  tcase_add_loop_test(tests, plastic_flow_keeps_the_volume, 0, sf_variant_count());
  tcase_add_loop_test(tests, dissipation_never_falls_and_balances_the_work_of_a_cycle, 0, sf_variant_count());
  tcase_add_loop_test(tests, halving_the_step_halves_the_error, 0, sf_variant_count());
  tcase_add_loop_test(tests, large_increments_converge_from_a_cold_start, 0, sf_variant_count());
  suite_add_tcase(suite, tests);
  return suite;
}
