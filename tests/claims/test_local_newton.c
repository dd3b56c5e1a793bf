/* The paper's claim that plain Newton on the corrector's 6 + G equations converges quadratically. The
 * equations and their Jacobian are the product's own, from the scalar kernels; the loop has no safeguard. */
#include <math.h>
#include <stdio.h>

#include "materials/slip/problem.h"
#include "tests/materials/points.h"

enum { MOST_ITERATIONS = 400 };

static const double converged = 1e-11;

static sf_material *copper(void) {
  return sf_test_prepare(sf_variant_material(sf_variant_of_model("corrector"), SF_ISA_SCALAR));
}

/* An increment of one point, after a strain of 0.1, with the answer of the material's own update. */
typedef struct {
  sf_kinematics kinematics;
  sf_constants constants;
  sf_problem problem;
  sf_mandel answer;
} increment;

static void pose(const sf_material *material, int lane, double strain_increment, increment *posed) {
  sf_test_random random = {1};
  sf_points *points = sf_points_create(material, sf_random_rotations(&random));
  const sf_matrices L = sf_random_flows(&random);
  sf_points_flow(points, L, 0.1, 50);
  sf_points_try(points, sf_flowed(L, 0.1 + strain_increment), strain_increment / SF_TEST_RATE);

  double strain[6];
  sf_to_mandel(sf_logarithmic_strain(sf_transpose(sf_points_outputs(points, lane).Fe)), strain);
  posed->kinematics = (sf_kinematics){.trial_strain = sf_mandel_all(strain)};
  sf_problem *problem = &posed->problem;
  sf_constants_at(material, sf_all(0), &posed->constants);
  const sf_slice slice = {material, &(sf_sweep){.dt = strain_increment / SF_TEST_RATE}, &points->batch, lane,
                          .constants = &posed->constants};
  sf_pose_problem(&slice, &posed->kinematics, problem);
  problem->x.T = problem->old_T;
  for (int k = 0; k < 6; k++)
    posed->answer.v[k] = sf_all(points->batch.trial[sf_row(material, SF_STRESS) + k][lane]);
  for (int g = 0; g < problem->count; g++) problem->x.resistance[g] = problem->old_resistance[g];
}

static void take_newton_step(sf_problem *problem) {
  sf_linearised linear;
  sf_evaluate_flow(problem);
  sf_linearise(problem, &linear);
  const sf_mandel step = sf_mandel_minus((sf_mandel){0}, sf_map_solve(&linear.compliance, &linear.residual));
  problem->x.T = sf_mandel_plus(problem->x.T, sf_all(1), step);
  for (int g = 0; g < problem->count; g++)
    problem->x.resistance[g] += sf_affine_at(&linear.resistance[g], step);
}

/* Fills in the relative error of the stress at each iterate. Returns the number of steps, or -1. */
static int iterate(increment *posed, double errors[MOST_ITERATIONS]) {
  for (int k = 0; k < MOST_ITERATIONS; k++) {
    errors[k] = (sf_mandel_norm(sf_mandel_minus(posed->problem.x.T, posed->answer)) /
                 sf_mandel_norm(posed->answer))[0];
    if (errors[k] < converged) return k;
    if (!isfinite(errors[k])) break;
    take_newton_step(&posed->problem);
  }
  return -1;
}

/* For a power law of exponent n, Newton's constant is about n/2 in the ratio τ/τc. */
START_TEST(newton_squares_the_error_from_the_last_stress) {
  sf_material *material = copper();
  increment posed;
  double errors[MOST_ITERATIONS] = {0};
  pose(material, _i, 0.002, &posed);
  const int steps = iterate(&posed, errors);
  printf("local Newton from the last stress, point %d:", _i + 1);
  for (int k = 0; k <= steps; k++) printf(" %.1e", errors[k]);
  printf("\n");
  fflush(stdout);
  ck_assert_int_ge(steps, 2);
  for (int k = 0; k < steps; k++)
    ck_assert_double_lt(errors[k + 1], fmax(1e3 * errors[k] * errors[k], converged));
  sf_material_release(material);
}
END_TEST

static int steps_from_the_trial_stress(const sf_material *material, int lane, double strain_increment) {
  increment posed;
  double errors[MOST_ITERATIONS];
  pose(material, lane, strain_increment, &posed);
  posed.problem.x.T = sf_map_apply(&posed.constants.moduli, posed.kinematics.trial_strain);
  return iterate(&posed, errors);
}

/* The paper's first iterate. Far above the flow law, a step lowers the stress by only about m of itself. */
START_TEST(newton_needs_tiny_increments_from_the_trial_stress) {
  sf_material *material = copper();
  const double increments[] = {2e-5, 2e-4, 2e-3};
  int steps[SF_COUNT(increments)];
  printf("local Newton from the trial stress, point %d:", _i + 1);
  for (int k = 0; k < SF_COUNT(increments); k++) {
    steps[k] = steps_from_the_trial_stress(material, _i, increments[k]);
    printf("%s %s at %g", k ? "," : "", steps[k] < 0 ? "fails" : sf_test_format("%d steps", steps[k]),
           increments[k]);
  }
  printf("\n");
  fflush(stdout);
  ck_assert(steps[0] > 0 && steps[0] < 10);
  ck_assert_int_gt(steps[1], steps[0]);
  ck_assert(steps[2] < 0 || steps[2] > 50);
  sf_material_release(material);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("claims on the local iteration");
  TCase *tests = tcase_create("eight orientations and flows");
  tcase_add_loop_test(tests, newton_squares_the_error_from_the_last_stress, 0, SF_LANES);
  tcase_add_loop_test(tests, newton_needs_tiny_increments_from_the_trial_stress, 0, SF_LANES);
  suite_add_tcase(suite, tests);
  return suite;
}
