/* A material point under mixed control, and the ties behind it. */
#include <math.h>

#include "tests/solve/outcome.h"

#define UNIAXIAL(key, motion, stress)                                                                        \
  "{" key ": [[x, 0, 0], [x, x, 0], [x, x, " motion "]], P: [[0, x, x], [0, 0, x], [0, 0, " stress "]]}"
#define STEP(index, duration, increments, average)                                                           \
  "steps." #index "={duration: " #duration ", increments: " #increments ", average: " average "}"
#define ELASTIC "materials.copper={model: elastic, elasticity: {E: 1000, nu: 0.3}}"
#define CUBE_AXES "regions.0.orientation={bunge: [0, 0, 0]}"

static const char point[] = "mesh: point\n"
                            "materials:\n"
                            "  copper:\n"
                            "    model: corrector\n"
                            "    lattice: fcc\n"
                            "    elasticity: {C11: 170000, C12: 124000, C44: 75000}\n"
                            "    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}\n"
                            "    hardening: {law: none, initial: 16}\n"
                            "regions: [{material: copper, orientation: {bunge: [30, 40, 20]}}]\n"
                            "solver: {tolerance: 1.0e-10}\n"
                            "steps:\n"
                            "  - duration: 100\n"
                            "    increments: 20\n"
                            "    average: " UNIAXIAL("F", "1.1", "x") "\n";

START_TEST(hencky_tension_has_its_closed_form) {
  const sf_outcome *outcome =
      sf_test_solve(point, SF_SET(ELASTIC, STEP(0, 1, 5, UNIAXIAL("L", "0.4", "x"))), 1);
  ck_assert_int_eq(outcome->statistics.unknowns, 5);
  for (int k = 1; k <= 5; k++) {
    const double strain = 0.08 * k;
    ck_assert_double_eq_tol(outcome->averages[k].F.m[2][2], exp(strain), 1e-12);
    ck_assert_double_eq_tol(outcome->averages[k].F.m[0][0], exp(-0.3 * strain), 1e-9);
    ck_assert_double_eq_tol(outcome->averages[k].P.m[2][2], 1000 * strain / exp(strain), 1e-6);
  }
}
END_TEST

START_TEST(small_strain_gives_hookes_law) {
  const sf_average last =
      sf_test_solve(point, SF_SET(ELASTIC, "analysis=small-strain", STEP(0, 1, 2, UNIAXIAL("L", "0.4", "x"))),
                    1)
          ->last;
  ck_assert_double_eq_tol(last.F.m[0][0], 1 - 0.3 * 0.4, 1e-9);
  ck_assert_double_eq_tol(last.P.m[2][2], 400, 1e-6);
  ck_assert_double_lt(sf_test_distance(last.P, last.cauchy), 1e-9);
}
END_TEST

START_TEST(a_complete_velocity_gradient_continues_from_the_last_step) {
  const sf_average last =
      sf_test_solve(point,
                    SF_SET(ELASTIC, STEP(0, 1, 1, "{F: [[2, 0, 0], [0, 1, 0], [0, 0, 1]]}"),
                           STEP(1, 4, 7, "{L: [[0, -1, 0], [1, 0, 0], [0, 0, 0]]}")),
                    1)
          ->last;
  const sf_matrix turned = {{{2 * cos(4), -sin(4), 0}, {2 * sin(4), cos(4), 0}, {0, 0, 1}}};
  ck_assert_double_lt(sf_test_distance(last.F, turned), 1e-12);
}
END_TEST

START_TEST(open_components_of_the_velocity_gradient_follow_the_solution) {
  const sf_outcome *outcome = sf_test_solve(
      point,
      SF_SET(STEP(0, 300, 300,
                  "{L: [[x, 0, 0.001], [0, x, 0], [0, 0, 0.001]], P: [[0, x, x], [x, 0, x], [x, x, x]]}")),
      1);
  const sf_matrix before = outcome->averages[299].F, after = outcome->last.F;
  const sf_matrix L =
      sf_product(sf_sum(after, -1, before), sf_inverse(sf_scaled(0.5, sf_sum(after, 1, before))));
  ck_assert_double_gt(fabs(L.m[0][0] * after.m[0][2]), 1e-5); /* the error if L11 were ignored */
  ck_assert_double_eq_tol(L.m[0][2], 0.001, 1e-6);
}
END_TEST

/* Eight systems slip alike, with the Schmid factor 1/√6. The closed form leaves out the elastic strain. */
START_TEST(creep_follows_the_power_law) {
  const sf_outcome *outcome = sf_test_solve(point,
                                            SF_SET(CUBE_AXES, "materials.copper.flow.rate_sensitivity=0.1",
                                                   STEP(0, 0.001, 4, UNIAXIAL("F", "x", "30")),
                                                   STEP(1, 10, 20, UNIAXIAL("F", "x", "30"))),
                                            1);
  ck_assert_double_eq_tol(outcome->averages[1].P.m[2][2], 7.5, 1e-7);
  ck_assert_double_eq_tol(outcome->averages[10].P.m[2][2], 30, 1e-7);
  const double stretch = outcome->last.F.m[2][2], rate = log(stretch / outcome->averages[23].F.m[2][2]) / 0.5;
  ck_assert_double_eq_tol(rate / (8 / sqrt(6) * 0.001 * pow(30 * stretch / sqrt(6) / 16, 10)), 1, 0.005);
}
END_TEST

START_TEST(control_passes_between_deformation_and_stress) {
  const sf_outcome *outcome = sf_test_solve(
      point,
      SF_SET(STEP(0, 1, 2, UNIAXIAL("F", "x", "0")), STEP(1, 100, 20, UNIAXIAL("F", "1.1", "x")),
             STEP(2, 1, 4, UNIAXIAL("F", "x", "0")), STEP(3, 1, 2, UNIAXIAL("L", "x", "0")),
             STEP(4, 100, 10, UNIAXIAL("F", "1", "x"))),
      1);
  const sf_average *at = outcome->averages;
  ck_assert_double_lt(sf_test_distance(at[2].F, sf_identity()), 1e-14);
  ck_assert_double_gt(at[22].P.m[2][2], 25);
  ck_assert_double_eq_tol(at[24].P.m[2][2], at[22].P.m[2][2] / 2, 1e-7);
  ck_assert_double_lt(sf_norm(at[28].P), 1e-7);
  ck_assert_double_eq_tol(at[33].F.m[2][2], (at[28].F.m[2][2] + 1) / 2, 1e-12);
  ck_assert_double_lt(outcome->last.P.m[2][2], -25);
}
END_TEST

START_TEST(a_point_agrees_with_one_element) {
  const char *crystal = "regions.0.orientation={bunge: [0, 45, 0]}",
             *rate = "materials.copper.flow.rate_sensitivity=0.1";
  const sf_average alone = sf_test_solve(point, SF_SET(crystal, rate), 1)->last;
  const char *pulled = "steps.0.boundary=[{nodes: xmin, ux: 0}, {nodes: ymin, uy: 0}, {nodes: zmin, uz: "
                       "0}, {nodes: zmax, uz: 0.2}]";
  const sf_average meshed =
      sf_test_solve(point,
                    SF_SET(crystal, rate, "mesh={box: {size: [2, 2, 2], divisions: [1, 1, 1]}}",
                           "steps.0.average=null", pulled),
                    1)
          ->last;
  ck_assert_double_lt(sf_test_distance(alone.F, meshed.F), 1e-8);
  ck_assert_double_lt(sf_test_distance(alone.P, meshed.P), 1e-6);
}
END_TEST

static sf_status keep_average(void *context, const sf_increment *increment, sf_error *error) {
  (void)error;
  *(sf_average *)context = increment->average;
  return SF_OK;
}

/* The problem is linear, so only the exact reduced matrix balances it at once. */
START_TEST(ties_serve_a_periodic_polycrystal) {
  sf_model *model = sf_test_model(
      sf_test_case_text,
      SF_SET(
          "analysis=small-strain", "mesh.box={size: [1, 2, 3], divisions: [6, 6, 6]}",
          "materials.copper={model: elastic, elasticity: {C11: 170, C12: 124, C44: 75}}",
          "regions.0={material: copper, grains: {count: 9}}", "solver.linear=umfpack", "mesh.periodic=true",
          STEP(0, 1, 1, "{F: [[x, 0.01, 0], [x, x, 0], [x, x, x]], P: [[0, x, x], [0, 0, x], [0, 0, 5]]}")));
  sf_average averages[2];
  for (int k = 0; k < 2; k++) {
    sf_statistics statistics;
    sf_error error = {0};
    const sf_observer observer = {.context = &averages[k], .increment = keep_average};
    ck_assert_int_eq(sf_analysis_run(model, 1 + k, &observer, &statistics, &error), SF_OK);
    ck_assert_int_eq(statistics.iterations, 1);
  }
  sf_model_destroy(model);
  ck_assert_double_eq_tol(averages[0].F.m[0][1], 0.01, 1e-12);
  ck_assert_double_lt(sf_test_distance(averages[0].P, (sf_matrix){{{0}, {0}, {0, 0, 5}}}), 1e-9);
  ck_assert_double_eq(sf_test_distance(averages[0].P, averages[1].P), 0);
}
END_TEST

static const struct {
  const char *setting, *message;
} refusals[] = {
    {"steps.0.average.P.2.2=5", "both F33 and P33"},
    {"steps.0.average.P=null", "neither F11 nor P11"},
    {"steps.0.average.F.0.0=y", ", or x"},
    {"steps.0.average={F: [[1, x, 0], [x, 1, 0], [0, 0, 1]], P: [[x, 0, x], [0, x, x], [x, x, x]]}",
     "rotation about z"},
    {"steps.0.average={F: [[1, 0, 0], [0, 1, 0], [0, 0, -1]]}", "determinant -1"},
    {"steps.0.average={F: [[-1, 0, 0], [0, -1, 0], [0, 0, 1]]}", "volume vanishes"},
    {"steps.0.average={F: [[-2, 0, 0], [0, -0.3, 0], [0, 0, 2]]}", "volume vanishes"},
    {"steps.0.average={L: [[100, 0, 0], [0, 0, 0], [0, 0, 0]]}", "check their units"},
    {"mesh=pont", "element}, or point"},
    {"steps.0.average=null", "does not drive the point"},
    {"mesh={box: {size: [1, 1, 1], divisions: [1, 1, 1]}}", "'average' drives only"},
    {"mesh={box: {size: [1, 1, 1], divisions: [1, 1, 1]}, element: point}", "unknown element"},
    {"boundary=[{nodes: all, ux: 0}]", "no nodes for 'boundary'"},
    {"steps.0.boundary=[{nodes: all, ux: 0}]", "no nodes for 'boundary'"},
    {"output={probes: {top: zmax}}", "no nodes for 'probes'"},
    {"regions.0={material: copper, grains: {count: 5}}", "no room for 'grains'"},
};

START_TEST(refuses_what_a_point_cannot_do) {
  sf_assert_contains(sf_test_refusal(point, SF_SET(refusals[_i].setting)), refusals[_i].message);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("point");
  TCase *tests = tcase_create("mixed control");
  tcase_add_test(tests, hencky_tension_has_its_closed_form);
  tcase_add_test(tests, small_strain_gives_hookes_law);
  tcase_add_test(tests, a_complete_velocity_gradient_continues_from_the_last_step);
  tcase_add_test(tests, open_components_of_the_velocity_gradient_follow_the_solution);
  tcase_add_test(tests, creep_follows_the_power_law);
  tcase_add_test(tests, control_passes_between_deformation_and_stress);
  tcase_add_test(tests, a_point_agrees_with_one_element);
  tcase_add_test(tests, ties_serve_a_periodic_polycrystal);
  tcase_add_loop_test(tests, refuses_what_a_point_cannot_do, 0, SF_COUNT(refusals));
  suite_add_tcase(suite, tests);
  return suite;
}
