/* Automatic increments against a fine run, and against closed forms at a point pulled along a cube axis. */
#include <math.h>
#include <stdio.h>

#include "tests/support/cases.h"

static const char text[] = "analysis: small-strain\n"
                           "mesh: point\n"
                           "materials: {copper: {preset: copper, hardening: {latent: 1}}}\n"
                           "regions: [{material: copper, orientation: {bunge: [0, 0, 0]}}]\n"
                           "steps:\n"
                           "  - duration: 200\n"
                           "    average: &pull\n"
                           "      F: [[x, 0, 0], [0, x, 0], [0, 0, 1.2]]\n"
                           "      P: [[0, x, x], [x, 0, x], [x, x, x]]\n";

/* Young's modulus along a cube axis. */
static const double E = (170000.0 - 124000) * (170000 + 2 * 124000) / (170000 + 124000);

static const char *averages(const char *folder, sf_test_result result) {
  ck_assert_msg(result.status == 0, "%s", result.err);
  return sf_test_path(folder, "out/average.csv");
}

/* Eight systems slip alike, each hardening at H (1 − τc/τs)^2.5 times the total slip √6 εp. */
static double hardened_stress(double plastic_strain) {
  const double gap = pow(pow(1 - 16.0 / 190, -1.5) + 1.5 * 250 * sqrt(6) * plastic_strain / 190, -1 / 1.5);
  return sqrt(6) * 190 * (1 - gap);
}

START_TEST(hardening_meets_the_accuracy) {
  const double accuracy = _i ? 0.0005 : 0.002;
  const char *folder = sf_test_scratch(), *path = sf_test_write(folder, "case.yaml", text);
  const char *table = averages(folder, sf_test_run(folder, "run", path, "--output", "out", "--set",
                                                   "materials.copper.flow={law: rate-independent}", "--set",
                                                   sf_test_format("solver.accuracy=%g", accuracy)));
  for (int row = 1; row < sf_test_csv_rows(table); row += 7) {
    const double stress = sf_test_csv_value(table, "s33", row),
                 strain = sf_test_csv_value(table, "F33", row) - 1;
    if (strain < 1e-3) continue;
    ck_assert_double_eq_tol(stress, hardened_stress(strain - stress / E), accuracy * stress);
  }
  ck_assert_double_eq(sf_test_csv_value(table, "time", -1), 200);
}
END_TEST

/* The step takes 1e-7 or 1e-9 of the whole time. */
START_TEST(a_short_step_after_a_long_wait_meets_the_accuracy) {
  const char *folder = sf_test_scratch();
  const char *path =
      sf_test_write(folder, "case.yaml", sf_test_format("%s  - {duration: 1, average: *pull}\n", text));
  const char *wait =
      sf_test_format("steps.0={duration: %s, increments: 1, average: {F: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]}}",
                     _i ? "1e9" : "1e7");
  const char *table = averages(folder, sf_test_run(folder, "run", path, "--output", "out", "--set", wait,
                                                   "--set", "materials.copper.flow={law: rate-independent}"));
  for (int row = 2; row < sf_test_csv_rows(table); row++) {
    const double stress = sf_test_csv_value(table, "s33", row),
                 strain = sf_test_csv_value(table, "F33", row) - 1;
    ck_assert_double_gt(sf_test_csv_value(table, "time", row), sf_test_csv_value(table, "time", row - 1));
    if (strain > 1e-3) ck_assert_double_eq_tol(stress, hardened_stress(strain - stress / E), 0.002 * stress);
  }
  ck_assert_double_eq_tol(sf_test_csv_value(table, "F33", -1), 1.2, 1e-12);
}
END_TEST

/* In a hold, σ̇ = −E (8 γ̇0/√6) (σ/σ0)^n with σ0 = √6 τc. */
START_TEST(relaxation_meets_the_accuracy) {
  const char *folder = sf_test_scratch();
  const char *path =
      sf_test_write(folder, "case.yaml", sf_test_format("%s  - {duration: 1000, average: *pull}\n", text));
  const char *table = averages(folder, sf_test_run(folder, "run", path, "--output", "out", "--set",
                                                   "materials.copper.hardening={law: none, initial: 16}"));
  const double n = 1 / 0.012, scale = sqrt(6) * 16, rate = 8 * 0.001 / sqrt(6),
               start = pow(0.001 / rate, 1 / n);
  int checked = 0;
  for (int row = 1; row < sf_test_csv_rows(table); row++) {
    const double held = sf_test_csv_value(table, "time", row) - 200;
    if (held <= 0) continue;
    const double expected = scale * pow(pow(start, 1 - n) + (n - 1) * E * rate / scale * held, 1 / (1 - n));
    ck_assert_double_eq_tol(sf_test_csv_value(table, "s33", row), expected, 0.002 * expected);
    checked++;
  }
  ck_assert_int_gt(checked, 20);
}
END_TEST

/* Grains that change their slip systems must neither spoil the accuracy nor pass for error.  */
START_TEST(a_polycrystal_meets_the_accuracy_in_few_increments) {
  const char *folder = sf_test_scratch();
  const char *path =
      sf_test_write(folder, "case.yaml",
                    "mesh: {box: {size: [1, 1, 1], divisions: [2, 2, 2]}}\n"
                    "materials: {copper: {preset: copper}}\n"
                    "regions: [{material: copper, grains: {count: 8, seed: 1}}]\n"
                    "boundary: [{nodes: xmin, ux: 0}, {nodes: ymin, uy: 0}, {nodes: zmin, uz: 0}]\n"
                    "steps: [{duration: 300, boundary: [{nodes: zmax, uz: 0.3}]}]\n");
  const char *table = averages(folder, sf_test_run(folder, "run", path, "--output", "out"));
  const double stress = sf_test_csv_value(table, "s33", -1);
  ck_assert_int_lt(sf_test_csv_rows(table), 600);
  table = averages(folder,
                   sf_test_run(folder, "run", path, "--output", "out", "--set", "steps.0.increments=3000"));
  ck_assert_double_eq_tol(stress, sf_test_csv_value(table, "s33", -1), 0.002 * stress);
}
END_TEST

static const char aggregate[] =
    "mesh: point\n"
    "materials: {m: {preset: copper}}\n"
    "regions: [{material: m, texture: {count: 8}}]\n"
    "steps:\n"
    "  - duration: 20\n"
    "    average: {F: [[x, 0, 0], [x, x, 0], [x, x, 1.02]], P: &free [[0, x, x], [0, 0, x], [0, 0, x]]}\n"
    "  - duration: 20\n"
    "    average: {F: [[x, 0, 0], [x, x, 0], [x, x, 1.0]], P: *free}\n";

static const char *const laws[] = {
    "materials.m.hardening={modulus: 5000}",
    ("materials.m.hardening={law: saturation-damask, initial: 16, saturation: 100, modulus: 3000, exponent: "
     "2}"),
    "materials.m.hardening={law: none, initial: 16}",
    "materials.m.hardening={law: voce, initial: 16, saturation: 100, modulus: 2000}",
    "materials.m.hardening={law: peirce-asaro-needleman, initial: 16, saturation: 60, modulus: 2000}",
    ("materials.m.hardening={law: kocks-mecking, density: 1e12, alpha: 0.3, shear_modulus: 45000, burgers: "
     "2.56e-10, storage: 1.5e8, recovery: 10}"),
    "materials.m.back_stress={law: armstrong-frederick, modulus: 10000, recovery: 500}",
    "materials.m.flow={law: rate-independent}",
    "materials.m.flow={rate_sensitivity: 0.05}",
    "materials.m.flow={rate_sensitivity: 0.2}",
    "materials.m.flow={law: thermal, attempt_rate: 1e6, activation_energy: 1, temperature: 300}",
};

/* The stress at the 20 equal times of each step. */
static void pull_and_push(const char *model, const char *law, int increments, double stress[40]) {
  const char *folder = sf_test_scratch(), *path = sf_test_write(folder, "case.yaml", aggregate);
  const char *count = increments ? sf_test_format("%d", increments) : "auto";
  const char *table = averages(folder, sf_test_run(folder, "run", path, "--output", "out", "--set", law,
                                                   "--set", sf_test_format("materials.m.model=%s", model),
                                                   "--set", sf_test_format("steps.0.increments=%s", count),
                                                   "--set", sf_test_format("steps.1.increments=%s", count)));
  for (int row = 0, k = 0; k < 40; row += increments ? increments / 20 : 1)
    if (fabs(sf_test_csv_value(table, "time", row) - (k + 1)) < 1e-9)
      stress[k++] = sf_test_csv_value(table, "s33", row);
}

/* Against equal increments, which are backward Euler throughout, with their error extrapolated away. */
START_TEST(every_law_meets_the_accuracy) {
  const char *model = _i % 2 ? "kba" : "corrector";
  double found[40], coarse[40], fine[40], peak = 0;
  pull_and_push(model, laws[_i / 2], 0, found);
  pull_and_push(model, laws[_i / 2], 400, coarse);
  pull_and_push(model, laws[_i / 2], 800, fine);
  for (int k = 0; k < 40; k++) {
    peak = fmax(peak, fabs(fine[k]));
    ck_assert_double_eq_tol(found[k], 2 * fine[k] - coarse[k], 0.002 * peak);
  }
}
END_TEST

START_TEST(a_strain_cycle_takes_few_increments) {
  const char *folder = sf_test_scratch(), *path = sf_test_write(folder, "case.yaml", aggregate);
  const char *table =
      averages(folder, sf_test_run(folder, "run", path, "--output", "out", "--set", laws[6], "--set",
                                   "steps.0.average.F.2.2=1.005", "--set", "steps.1.average.F.2.2=0.995"));
  ck_assert_int_lt(sf_test_csv_rows(table), 200);
}
END_TEST

/* Every second element is elastic, which a sample with an even stride would take for the whole. */
START_TEST(the_cost_does_not_depend_on_the_numbering) {
  int rows[2];
  for (int axis = 0; axis < 2; axis++) {
    const char *folder = sf_test_scratch();
    FILE *deck = fopen(sf_test_path(folder, "bar.inp"), "w");
    ck_assert_ptr_nonnull(deck);
    fputs("*NODE\n", deck);
    for (int n = 0; n < 3 * 8 * 8; n++)
      fprintf(deck, "%d, %d, %d, %d\n", n + 1, 3 * (n % 3), n / 3 % 8, n / 24);
    for (int e = 0; e < 98; e++) {
      const int x = axis ? e / 49 : e % 2, k = axis ? e % 49 : e / 2, n = 1 + x + 3 * (k % 7) + 24 * (k / 7);
      fprintf(deck, "*ELEMENT, TYPE=C3D8, ELSET=%s\n%d, %d, %d, %d, %d, %d, %d, %d, %d\n",
              x ? "crystal" : "grip", e + 1, n, n + 1, n + 4, n + 3, n + 24, n + 25, n + 28, n + 27);
    }
    ck_assert_int_eq(fclose(deck), 0);
    const char *path = sf_test_write(
        folder, "case.yaml",
        "mesh: {file: bar.inp}\n"
        "materials: {copper: {preset: copper}, steel: {model: elastic, elasticity: {E: 210000, nu: 0.3}}}\n"
        "regions: [{material: copper, orientation: {bunge: [20, 35, 10]}}, {material: steel, elements: "
        "grip}]\n"
        "boundary: [{nodes: xmin, ux: 0, uy: 0, uz: 0}]\n"
        "steps: [{duration: 20, boundary: [{nodes: xmax, ux: 0, uy: 0.06, uz: 0}]}]\n");
    averages(folder, sf_test_run(folder, "run", path, "--output", "out"));
    rows[axis] = sf_test_csv_rows(sf_test_path(folder, "out/convergence.csv"));
  }
  ck_assert_double_eq_tol(rows[0], rows[1], 0.02 * rows[1]);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("automatic increments");
  TCase *tests = tcase_create("automatic increments");
  tcase_add_loop_test(tests, hardening_meets_the_accuracy, 0, 2);
  tcase_add_loop_test(tests, a_short_step_after_a_long_wait_meets_the_accuracy, 0, 2);
  tcase_add_test(tests, relaxation_meets_the_accuracy);
  tcase_add_test(tests, a_polycrystal_meets_the_accuracy_in_few_increments);
  tcase_add_loop_test(tests, every_law_meets_the_accuracy, 0, 2 * SF_COUNT(laws));
  tcase_add_test(tests, a_strain_cycle_takes_few_increments);
  tcase_add_test(tests, the_cost_does_not_depend_on_the_numbering);
  suite_add_tcase(suite, tests);
  return suite;
}
