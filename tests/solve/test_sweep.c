/* Small random polycrystals complete with default settings, and balance their forces. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/solve/outcome.h"

#define PICK(random, choices) (choices)[whole(random, 0, SF_COUNT(choices) - 1)]

static int whole(sf_test_random *random, int low, int high) {
  return (int)sf_test_uniform(random, low, high + 1);
}

static double log_uniform(sf_test_random *random, double low, double high) {
  return exp(sf_test_uniform(random, log(low), log(high)));
}

static const char *random_mesh(sf_test_random *random, bool periodic) {
  static const char *const elements[] = {"hex8", "hex20r"};
  const int element = whole(random, 0, 1);
  int divisions[3];
  for (int i = 0; i < 3; i++) divisions[i] = whole(random, 2, element ? 3 : 4);
  return sf_test_format("mesh: {box: {size: [1, 1, 1], divisions: [%d, %d, %d]}, element: %s%s}\n",
                        divisions[0], divisions[1], divisions[2], elements[element],
                        periodic ? ", periodic: true" : "");
}

static const char *random_grains(sf_test_random *random) {
  static const char *const presets[] = {"copper", "aluminium", "iron", "titanium"};
  static const char *const models[] = {"corrector", "kba"};
  const char *preset = PICK(random, presets), *model = PICK(random, models);
  const double m = log_uniform(random, 0.002, 1);
  const int count = whole(random, 2, 20), seed = whole(random, 1, 1000000);
  return sf_test_format("materials: {metal: {preset: %s, model: %s, flow: {rate_sensitivity: %.3g}}}\n"
                        "regions: [{material: metal, grains: {count: %d, seed: %d}}]\n",
                        preset, model, m, count, seed);
}

enum { PERIODIC, ROLLERS, GRIPS, SHEAR };

static const char *loading(int kind, double strain) {
  if (kind == PERIODIC)
    return sf_test_format(
        "average: {F: [[x, 0, 0], [x, x, 0], [x, x, %.6g]], P: [[0, x, x], [0, 0, x], [0, 0, x]]}",
        1 + strain);
  if (kind == ROLLERS)
    return sf_test_format("boundary: [{nodes: xmin, ux: 0}, {nodes: ymin, uy: 0}, {nodes: zmin, uz: 0}, "
                          "{nodes: zmax, uz: %.6g}]",
                          strain);
  return sf_test_format(
      "boundary: [{nodes: zmin, ux: 0, uy: 0, uz: 0}, {nodes: zmax, ux: %.6g, uy: 0, uz: %.6g}]",
      kind == SHEAR ? strain : 0, kind == SHEAR ? 0 : strain);
}

/* Out to a strain of 2 to 10 %, and for half of the cases back again. */
static const char *random_steps(sf_test_random *random, int kind, int *total) {
  const int increments = whole(random, 3, 10), steps = whole(random, 1, 2),
            sign = whole(random, 0, 1) ? 1 : -1;
  const double strain = sf_test_uniform(random, 0.02, 0.1),
               duration = strain / log_uniform(random, 1e-5, 1e-1);
  const char *text = "steps:\n";
  for (int step = 0; step < steps; step++)
    text = sf_test_format("%s  - {duration: %.3g, increments: %d, %s}\n", text, duration, increments,
                          loading(kind, step ? 0 : sign * strain));
  *total = steps * increments;
  return text;
}

START_TEST(a_random_polycrystal_completes) {
  sf_test_random random = {(uint64_t)(_i + 1) * 0x9E3779B97F4A7C15U};
  const int kind = _i % 4;
  int increments;
  const char *mesh = random_mesh(&random, kind == PERIODIC), *grains = random_grains(&random);
  const char *text = sf_test_format("%s%s%s", mesh, grains, random_steps(&random, kind, &increments));
  const sf_outcome *outcome = sf_test_solve(text, NULL, 1);
  ck_assert_int_eq(outcome->statistics.increments, increments);
  ck_assert(outcome->last.slip > 0);
  /* A uniform stretch along y is a virtual displacement unless the grips forbid it, so the mean P22 vanishes.
   */
  const sf_matrix P = outcome->last.P;
  if (kind == PERIODIC || kind == ROLLERS)
    ck_assert_msg(fabs(P.m[1][1]) < 1e-5 * sf_norm(P), "P22 is %g of %g in\n%s", P.m[1][1], sf_norm(P), text);
  printf("polycrystal %d: %d increments, %d splits, %ld iterations\n", _i, increments,
         outcome->statistics.splits, outcome->statistics.iterations);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("polycrystal sweep");
  TCase *tests = tcase_create("random cases");
  tcase_add_loop_test(tests, a_random_polycrystal_completes, 0, getenv("SLIPFEM_FULL_SWEEP") ? 100 : 8);
  suite_add_tcase(suite, tests);
  return suite;
}
