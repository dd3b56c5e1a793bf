/* Runs each case of this folder, and compares it with the values that other programs gave. */
#include <glob.h>
#include <math.h>

#include "tests/support/support.h"

static const char expected[] = "tests/cases/expected.csv";
static glob_t cases;

static bool is_at(const char *path, int row, double time) {
  return fabs(sf_test_csv_value(path, "time", row) - time) <= 1e-7 * time;
}

/* From the end, where most of the expected values are. */
static int last_row_at(const char *path, double time) {
  int row = sf_test_csv_rows(path) - 1;
  while (row >= 0 && !is_at(path, row, time)) row--;
  ck_assert_msg(row >= 0, "%s has no row at time %g", path, time);
  return row;
}

/* `entry` is R11 to R33. */
static double mean_rotation(const char *path, double time, const char *entry) {
  double sum = 0, total = 0;
  for (int row = last_row_at(path, time); row >= 0 && is_at(path, row, time); row--) {
    const double angles[] = {sf_test_csv_value(path, "phi1", row), sf_test_csv_value(path, "Phi", row),
                             sf_test_csv_value(path, "phi2", row)};
    const double weight = sf_test_csv_value(path, "weight", row);
    sum += weight * sf_rotation_from_bunge(angles).m[entry[1] - '1'][entry[2] - '1'];
    total += weight;
  }
  return sum / total;
}

static void check_row(const char *results, int row) {
  const char *file = sf_test_csv_text(expected, "file", row),
             *column = sf_test_csv_text(expected, "column", row);
  const char *path = sf_test_path(results, file);
  const double time = sf_test_csv_value(expected, "time", row),
               value = sf_test_csv_value(expected, "value", row);
  const double actual = strcmp(file, "orientations.csv") == 0
                            ? mean_rotation(path, time, column)
                            : sf_test_csv_value(path, column, last_row_at(path, time));
  ck_assert_msg(fabs(actual - value) <= sf_test_csv_value(expected, "tolerance", row),
                "%s: %s at time %g is %.8g; %s gives %.8g", sf_test_csv_text(expected, "case", row), column,
                time, actual, sf_test_csv_text(expected, "source", row), value);
}

START_TEST(matches_its_expected_values) {
  const char *path = cases.gl_pathv[_i], *results = sf_test_path(sf_test_scratch(), "results");
  const sf_test_result run = sf_test_run(NULL, "run", path, "--output", results, "--threads", "1", "--quiet");
  ck_assert_msg(run.status == 0, "%s: status %d: %.2000s", path, run.status, run.err);
  int checked = 0;
  for (int row = 0, rows = sf_test_csv_rows(expected); row < rows; row++) {
    if (strcmp(path, sf_test_format("tests/cases/%s.yaml", sf_test_csv_text(expected, "case", row))) != 0)
      continue;
    check_row(results, row);
    checked++;
  }
  ck_assert_msg(checked, "%s has no rows in %s", path, expected);
}
END_TEST

START_TEST(every_expected_value_has_its_case) {
  for (int row = 0, rows = sf_test_csv_rows(expected); row < rows; row++) {
    const char *path = sf_test_format("tests/cases/%s.yaml", sf_test_csv_text(expected, "case", row));
    ck_assert_msg(sf_test_exists(path), "%s is missing", path);
  }
}
END_TEST

Suite *sf_test_suite(void) {
  glob("tests/cases/*.yaml", 0, NULL, &cases);
  Suite *suite = suite_create("reference cases");
  TCase *tests = tcase_create("every case");
  tcase_add_loop_test(tests, matches_its_expected_values, 0, (int)cases.gl_pathc);
  tcase_add_test(tests, every_expected_value_has_its_case);
  suite_add_tcase(suite, tests);
  return suite;
}
