/* Every way of solving gives the same answer, and hard cases converge with the default settings. */
#include <math.h>

#include "tests/solve/outcome.h"

#define COPPER                                                                                               \
  "materials:\n"                                                                                             \
  "  copper:\n"                                                                                              \
  "    model: corrector\n"                                                                                   \
  "    lattice: fcc\n"                                                                                       \
  "    elasticity: {C11: 170000, C12: 124000, C44: 75000}\n"                                                 \
  "    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}\n"                                 \
  "    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5}\n"

static const char cube[] =
    COPPER "mesh: {box: {size: [1, 1, 1], divisions: [4, 4, 4]}}\n"
           "regions: [{material: copper, grains: {count: 10, seed: 1}}]\n"
           "boundary: [{nodes: xmin, ux: 0}, {nodes: ymin, uy: 0}, {nodes: zmin, uz: 0}]\n"
           "steps: [{duration: 10, increments: 5, boundary: [{nodes: zmax, uz: 0.01}]}]\n";

static const char flange[] =
    COPPER "mesh: {annulus: {inner_radius: 200, outer_radius: 400, thickness: 10, divisions: [4, 24, 1]}, "
           "element: hex8}\n"
           "regions: [{material: copper, orientation: {bunge: [0, 0, 0]}}]\n"
           "boundary: [{nodes: zmin, uz: 0}]\n"
           "steps: [{duration: 0.2, increments: 30, boundary: [{nodes: inner, radial: -15, hoop: 0}]}]\n";

static void assert_same_stress(const sf_outcome *a, const sf_outcome *b) {
  ck_assert_double_lt(sf_test_distance(a->last.cauchy, b->last.cauchy), 1e-5 * sf_norm(b->last.cauchy));
}

static const char *const settings[] = {"solver.constraints=elimination", "solver.linear=umfpack",
                                       "solver.linear=cholmod", "solver.newton=plain",
                                       "solver.tolerance=1e-11"};

START_TEST(settings_change_only_the_cost) {
  assert_same_stress(sf_test_solve(cube, SF_SET(settings[_i]), 1), sf_test_solve(cube, NULL, 1));
  const char *const viscous = "materials.copper.flow.rate_sensitivity=0.1";
  assert_same_stress(sf_test_solve(flange, SF_SET(viscous, settings[_i]), 1),
                     sf_test_solve(flange, SF_SET(viscous), 1));
}
END_TEST

START_TEST(units_do_not_matter) {
  const sf_outcome *millimetres = sf_test_solve(cube, NULL, 1);
  const sf_outcome *metres = sf_test_solve(
      cube,
      SF_SET("mesh.box.size=[1e-6, 1e-6, 1e-6]", "steps.0.boundary.0.uz=1e-8",
             "materials.copper.elasticity={C11: 170e9, C12: 124e9, C44: 75e9}",
             "materials.copper.hardening.initial=16e6", "materials.copper.hardening.saturation=190e6",
             "materials.copper.hardening.modulus=250e6"),
      1);
  ck_assert_double_eq_tol(metres->last.cauchy.m[2][2] / millimetres->last.cauchy.m[2][2], 1e6, 10);
}
END_TEST

START_TEST(threads_do_not_change_a_bit) {
  const char *const *larger = SF_SET("mesh.box.divisions=[7, 7, 7]");
  const sf_outcome *one = sf_test_solve(cube, larger, 1), *three = sf_test_solve(cube, larger, 3);
  ck_assert_mem_eq(one->displacement, three->displacement, (size_t)one->size * sizeof(double));
}
END_TEST

/* With exact linear solves, each residual is at most a constant times the square of the one before. */
START_TEST(the_flange_converges_quadratically) {
  const sf_outcome *outcome =
      sf_test_solve(flange,
                    SF_SET("materials.copper.flow.rate_sensitivity=0.1",
                           "solver={newton: plain, linear: umfpack, tolerance: 1e-10}"),
                    1);
  for (int k = 10; k <= 30; k++) ck_assert_int_le(outcome->iterations[k], 4);
  const double *residual = outcome->residuals[6];
  const int last = outcome->iterations[6];
  ck_assert_int_ge(last, 3);
  ck_assert_double_lt(residual[last - 1] / residual[last - 2],
                      pow(residual[last - 2] / residual[last - 3], 1.5));
}
END_TEST

START_TEST(a_sharp_flow_law_needs_no_split) {
  const sf_outcome *outcome = sf_test_solve(cube, SF_SET("materials.copper.flow.rate_sensitivity=0.002"), 1);
  ck_assert_int_eq(outcome->statistics.splits, 0);
}
END_TEST

/* Beside a pore or a hard particle, some points hardly flow. */
START_TEST(a_particle_needs_no_split) {
  const char *const *particle = SF_SET(
      "mesh.box.divisions=[7, 7, 7]", "materials.copper.flow.rate_sensitivity=0.005",
      sf_test_format("materials.particle={model: elastic, elasticity: {E: %g, nu: 0.3}}", _i ? 1.2e6 : 12),
      "regions.1={material: particle, elements: {sphere: {centre: [0, 0, 0], radius: 0.55}}}",
      "steps=[{duration: 40, increments: 5, boundary: [{nodes: zmax, uz: 0.04}]}]");
  const sf_outcome *outcome = sf_test_solve(cube, particle, 1);
  ck_assert_int_eq(outcome->statistics.splits, 0);
  ck_assert_int_le(outcome->statistics.iterations, 5L * 12);
}
END_TEST

/* The power law tends to it, with a gap in proportion to the rate sensitivity. */
START_TEST(the_rate_independent_law_is_the_limit_of_the_power_law) {
  const char *const perfect = "materials.copper.hardening={law: none, initial: 16}";
  const sf_outcome *limit =
      sf_test_solve(cube, SF_SET(perfect, "materials.copper.flow={law: rate-independent}"), 1);
  const sf_outcome *near =
      sf_test_solve(cube, SF_SET(perfect, "materials.copper.flow.rate_sensitivity=0.001"), 1);
  const sf_outcome *far =
      sf_test_solve(cube, SF_SET(perfect, "materials.copper.flow.rate_sensitivity=0.002"), 1);
  ck_assert_double_eq_tol(limit->last.cauchy.m[2][2],
                          2 * near->last.cauchy.m[2][2] - far->last.cauchy.m[2][2], 2e-3);
}
END_TEST

START_TEST(a_split_increment_still_lands_on_its_time) {
  const sf_outcome *outcome = sf_test_solve(
      cube, SF_SET("steps=[{duration: 600, increments: 2, boundary: [{nodes: zmax, uz: 0.6}]}]"), 1);
  ck_assert_int_gt(outcome->statistics.splits, 0);
  ck_assert_int_eq(outcome->statistics.increments, 2);
  ck_assert_double_eq(outcome->times[1], 300);
  ck_assert_double_eq(outcome->times[2], 600);
  ck_assert_double_eq_tol(outcome->last.F.m[2][2], 1.6, 1e-12);
}
END_TEST

/* The force that the support carried falls linearly, and leaves the plastic strain behind. */
START_TEST(a_dropped_support_is_unloaded_over_the_step) {
  const sf_outcome *outcome = sf_test_solve(cube, SF_SET("steps.1={duration: 1, increments: 4}"), 1);
  const double loaded = outcome->averages[5].P.m[2][2];
  for (int k = 1; k <= 4; k++)
    ck_assert_double_eq_tol(outcome->averages[5 + k].P.m[2][2], loaded * (1 - k / 4.0), 1e-5 * loaded);
  ck_assert_double_gt(outcome->last.F.m[2][2], 1.009);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("newton");
  TCase *tests = tcase_create("newton");
  tcase_add_loop_test(tests, settings_change_only_the_cost, 0, SF_COUNT(settings));
  tcase_add_test(tests, units_do_not_matter);
  tcase_add_test(tests, threads_do_not_change_a_bit);
  tcase_add_test(tests, the_flange_converges_quadratically);
  tcase_add_test(tests, a_sharp_flow_law_needs_no_split);
  tcase_add_loop_test(tests, a_particle_needs_no_split, 0, 2);
  tcase_add_test(tests, the_rate_independent_law_is_the_limit_of_the_power_law);
  tcase_add_test(tests, a_split_increment_still_lands_on_its_time);
  tcase_add_test(tests, a_dropped_support_is_unloaded_over_the_step);
  suite_add_tcase(suite, tests);
  return suite;
}
