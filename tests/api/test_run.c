/* Running a case through slipfem.h, against what the program writes. */
#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "base/openblas.h"
#include "slipfem/slipfem.h"
#include "tests/support/cases.h"

static const char crystal[] = "tests/cli/crystal.yaml"; /* 1 x 2 x 3, with the probe `top`; 5 increments */
static const char crushing[] = "steps.0.boundary.1.uz=-6";

typedef struct {
  const char *expected; /* the program's folder */
  int rows, stop_at, partial;
} comparison;

static slipfem_case *opened(const char *path, const char *const overrides[]) {
  slipfem_case *input;
  slipfem_message message;
  ck_assert_msg(slipfem_case_open(path, overrides, NULL, &input, &message) == SLIPFEM_OK, "%s", message.text);
  return input;
}

static const char *programs_folder(const char *path, const char *override, int status) {
  const char *folder = sf_test_scratch();
  const sf_test_result run =
      sf_test_run(NULL, "run", path, "--output", folder, "--threads", "1", "--set", override);
  ck_assert_msg(run.status == status, "%.2000s", run.err);
  return folder;
}

static void assert_field(const comparison *seen, const char *table, const char *column, double value) {
  const char *written = sf_test_csv_text(sf_test_path(seen->expected, table), column, seen->rows);
  ck_assert_str_eq(sf_test_format("%.12g", value + 0.0), written);
}

static void assert_average(const comparison *seen, const slipfem_increment *increment) {
  assert_field(seen, "average.csv", "increment", increment->number);
  assert_field(seen, "average.csv", "time", increment->time);
  assert_field(seen, "average.csv", "slip", increment->slip);
  for (int i = 1; i <= 3; i++)
    for (int j = 1; j <= 3; j++) {
      const int ij = 3 * i + j - 4;
      assert_field(seen, "average.csv", sf_test_format("F%d%d", i, j), increment->F[ij]);
      assert_field(seen, "average.csv", sf_test_format("P%d%d", i, j), increment->P[ij]);
      if (i <= j) assert_field(seen, "average.csv", sf_test_format("s%d%d", i, j), increment->cauchy[ij]);
    }
}

static int compare_row(void *context, const slipfem_increment *increment) {
  static const char *const suffixes[] = {"ux", "uy", "uz", "fx", "fy", "fz", "fr"};
  comparison *seen = context;
  assert_average(seen, increment);
  for (int p = 0; p < increment->probe_count; p++)
    for (int c = 0; c < 7; c++)
      assert_field(seen, "reactions.csv", sf_test_format("%s_%s", increment->probe_names[p], suffixes[c]),
                   increment->probes[7 * p + c]);
  seen->rows++;
  seen->partial += increment->partial;
  return increment->number == seen->stop_at;
}

static const struct {
  const char *path, *override;
  int status;
} runs[] = {{crystal, "output.probes.side=xmax", SLIPFEM_OK},
            {crystal, "analysis=small-strain", SLIPFEM_OK},
            {"examples/point.yaml", "steps.0.increments=10", SLIPFEM_OK},
            {crystal, crushing, SLIPFEM_FAILED}};

START_TEST(the_callback_sees_the_programs_rows) {
  comparison seen = {programs_folder(runs[_i].path, runs[_i].override, runs[_i].status), .stop_at = -1};
  slipfem_case *input = opened(runs[_i].path, SF_SET(runs[_i].override));
  slipfem_message message;
  ck_assert_int_eq(slipfem_case_run(input, NULL, 1, compare_row, &seen, &message), runs[_i].status);
  ck_assert_int_eq(seen.rows, sf_test_csv_rows(sf_test_path(seen.expected, "average.csv")));
  ck_assert_int_eq(message.text[0] != '\0', runs[_i].status != SLIPFEM_OK);
  ck_assert_int_eq(seen.partial, runs[_i].status != SLIPFEM_OK);
  slipfem_case_close(input);
}
END_TEST

/* The top follows its condition, and the reactions' moment is the volume times the mean of P. */
static int check_nodes(void *context, const slipfem_increment *increment) {
  ++*(int *)context;
  ck_assert_int_eq(increment->node_count, 27);
  ck_assert_int_eq(increment->probe_count, 1);
  ck_assert_int_eq(increment->step, 0);
  ck_assert_double_eq_tol(increment->progress, increment->time / 10, 1e-12);
  double moment = 0;
  for (int z = 2; z < 3 * increment->node_count; z += 3) {
    moment += increment->reactions[z] * increment->coordinates[z];
    if (increment->coordinates[z] == 3)
      ck_assert_double_eq_tol(increment->displacements[z], 0.003 * increment->time, 1e-8);
  }
  ck_assert_double_le(fabs(moment - 6 * increment->P[8]), 1e-5 * fabs(moment));
  return 0;
}

START_TEST(the_nodes_follow_their_conditions_in_every_run) {
  slipfem_case *input = opened(crystal, NULL);
  int calls = 0;
  for (int threads = 1; threads <= 2; threads++)
    ck_assert_int_eq(slipfem_case_run(input, NULL, threads, check_nodes, &calls, NULL), SLIPFEM_OK);
  ck_assert_int_eq(calls, 2 * 6);
  slipfem_case_close(input);
}
END_TEST

START_TEST(the_folder_is_the_programs) {
  const char *expected = programs_folder(crystal, "title=same", 0), *folder = sf_test_scratch();
  slipfem_case *input = opened(crystal, SF_SET("title=same"));
  ck_assert_int_eq(slipfem_case_run(input, folder, 1, NULL, NULL, NULL), SLIPFEM_OK);
  const char *const names[] = {"average.csv",      "reactions.csv", "convergence.csv",
                               "orientations.csv", "fields.pvd",    "case.yaml"};
  for (int n = 0; n < SF_COUNT(names); n++)
    ck_assert_msg(strcmp(sf_test_read(sf_test_path(folder, names[n])),
                         sf_test_read(sf_test_path(expected, names[n]))) == 0,
                  "%s differs", names[n]);
  ck_assert(sf_test_exists(sf_test_path(folder, "report.html")));
  sf_assert_contains(sf_test_read(sf_test_path(folder, "summary.json")), "\"completed\"");
  slipfem_case_close(input);
}
END_TEST

START_TEST(stops_cleanly_after_any_increment) {
  comparison seen = {programs_folder(crystal, "title=same", 0), .stop_at = _i};
  const char *folder = sf_test_scratch();
  const bool is_last = _i == 5;
  slipfem_case *input = opened(crystal, NULL);
  ck_assert_int_eq(slipfem_case_run(input, folder, 1, compare_row, &seen, NULL),
                   is_last ? SLIPFEM_OK : SLIPFEM_STOPPED);
  ck_assert_int_eq(seen.rows, _i + 1);
  ck_assert_int_eq(sf_test_csv_rows(sf_test_path(folder, "average.csv")), _i + 1);
  ck_assert_double_eq(sf_test_csv_value(sf_test_path(folder, "orientations.csv"), "time", -1), 2 * _i);
  sf_assert_contains(sf_test_read(sf_test_path(folder, "summary.json")),
                     is_last ? "\"completed\"" : "\"interrupted\"");
  seen.rows = 0;
  ck_assert_int_eq(slipfem_case_run(input, NULL, 1, compare_row, &seen, NULL),
                   is_last ? SLIPFEM_OK : SLIPFEM_STOPPED);
  ck_assert_int_eq(slipfem_case_run(input, folder, 1, NULL, NULL, NULL), SLIPFEM_OK);
  slipfem_case_close(input);
}
END_TEST

static int check_threads(void *context, const slipfem_increment *increment) {
  (void)increment;
  ck_assert_int_eq(openblas_get_num_threads(), *(int *)context);
  ck_assert_int_eq(omp_get_max_threads(), 3);
  return 0;
}

START_TEST(leaves_the_hosts_thread_settings) {
  openblas_set_num_threads(2);
  omp_set_num_threads(3);
  int blas = openblas_get_num_threads();
  slipfem_case *input = opened(crystal, NULL);
  ck_assert_int_eq(slipfem_case_run(input, NULL, 1, check_threads, &blas, NULL), SLIPFEM_OK);
  ck_assert_int_eq(slipfem_case_run(input, NULL, 1, NULL, NULL, NULL), SLIPFEM_OK);
  check_threads(&blas, NULL);
  slipfem_case_close(input);
}
END_TEST

/* The mesh is large enough to be ordered by nested dissection. */
START_TEST(leaves_the_hosts_random_numbers) {
  slipfem_case *input = opened(crystal, SF_SET("mesh.box.divisions=[6, 6, 6]", "steps.0.increments=1",
                                               "steps.0.boundary.1.uz=0.0001"));
  srand(5);
  const int next = rand();
  srand(5);
  ck_assert_int_eq(slipfem_case_run(input, NULL, 1, NULL, NULL, NULL), SLIPFEM_OK);
  ck_assert_int_eq(rand(), next);
  slipfem_case_close(input);
}
END_TEST

static int keep_stress(void *context, const slipfem_increment *increment) {
  *(double *)context = increment->cauchy[8];
  return 0;
}

START_TEST(threads_run_one_case_at_once) {
  slipfem_case *input = opened(crystal, NULL);
  double stress[4];
  int failures = slipfem_case_run(input, NULL, 1, keep_stress, &stress[0], NULL);
#pragma omp parallel for num_threads(3) reduction(+ : failures)
  for (int t = 1; t < 4; t++) failures += slipfem_case_run(input, NULL, 1, keep_stress, &stress[t], NULL);
  ck_assert_int_eq(failures, 0);
  for (int t = 1; t < 4; t++) ck_assert_double_eq_tol(stress[t], stress[0], 1e-6 * stress[0]);
  slipfem_case_close(input);
}
END_TEST

START_TEST(hands_over_notices) {
  slipfem_case *input;
  slipfem_message message;
  ck_assert_int_eq(slipfem_case_open(crystal, SF_SET("mesh.element=hex8"), NULL, &input, &message),
                   SLIPFEM_OK);
  sf_assert_contains(message.text, "hex8 locks");
  ck_assert_int_eq(slipfem_case_run(input, NULL, 1, NULL, NULL, &message), SLIPFEM_OK);
  sf_assert_contains(message.text, "hex8 locks");
  slipfem_case_close(input);
}
END_TEST

static void assert_refused(const char *path, const char *const overrides[], const char *part) {
  slipfem_message message;
  slipfem_case *input = (slipfem_case *)&message;
  ck_assert_int_eq(slipfem_case_open(path, overrides, NULL, &input, &message), SLIPFEM_BAD_INPUT);
  ck_assert_ptr_null(input);
  sf_assert_contains(message.text, part);
}

START_TEST(refuses_a_bad_case) {
  assert_refused(NULL, NULL, "'path' is NULL");
  assert_refused("absent.yaml", NULL, "absent.yaml");
  assert_refused(sf_test_write(sf_test_scratch(), "case.yaml", "title: a\nmseh: point\n"), NULL,
                 "case.yaml:2: ");
  assert_refused(crystal, SF_SET("steps.0.boundary.0.nodes=nowhere"), "nowhere");
  assert_refused(crystal, SF_SET("solver.linear=iterative"), "slipfem-mpi");
  ck_assert_int_eq(slipfem_case_open(crystal, NULL, NULL, NULL, NULL), SLIPFEM_BAD_INPUT);
  slipfem_case_close(NULL);
}
END_TEST

START_TEST(refuses_a_bad_run) {
  slipfem_case *input = opened(crystal, NULL);
  const char *folder = sf_test_scratch(), *mine = sf_test_write(folder, "average.csv", "mine");
  slipfem_message message;
  ck_assert_int_eq(slipfem_case_run(NULL, NULL, 1, NULL, NULL, NULL), SLIPFEM_BAD_INPUT);
  ck_assert_int_eq(slipfem_case_run(input, NULL, 0, NULL, NULL, &message), SLIPFEM_BAD_INPUT);
  sf_assert_contains(message.text, "'threads' is 0");
  ck_assert_int_eq(slipfem_case_run(input, "", 1, NULL, NULL, NULL), SLIPFEM_BAD_INPUT);
  ck_assert_int_eq(slipfem_case_run(input, folder, 1, NULL, NULL, NULL), SLIPFEM_BAD_INPUT);
  ck_assert_int_eq(slipfem_case_run(input, mine, 1, NULL, NULL, NULL), SLIPFEM_SYSTEM);
  ck_assert_str_eq(sf_test_read(mine), "mine");
  slipfem_case_close(input);
}
END_TEST

/* Keeps the means of the signed slip. The eight elements are of one size. */
static int check_variables(void *context, const slipfem_increment *increment) {
  double slip, *body = context, elements[8][12];
  slipfem_message message;
  ck_assert_int_eq(increment->element_count, 8);
  ck_assert_int_eq(slipfem_increment_variable(increment, "slip", &slip, NULL, NULL), SLIPFEM_OK);
  ck_assert_double_eq_tol(slip, increment->slip, 1e-14);
  ck_assert_int_eq(slipfem_increment_variable(increment, "signed_slip", body, *elements, NULL), SLIPFEM_OK);
  for (int g = 0; g < 12; g++) {
    double sum = 0;
    for (int e = 0; e < 8; e++) sum += elements[e][g];
    ck_assert_double_eq_tol(sum / 8, body[g], 1e-14);
  }
  ck_assert_int_eq(slipfem_increment_variable(increment, "slap", NULL, NULL, &message), SLIPFEM_BAD_INPUT);
  sf_assert_contains(message.text, "did you mean 'slip'");
  return 0;
}

START_TEST(the_callback_reads_variables) {
  slipfem_case *plain = opened(crystal, NULL),
               *input = opened(crystal, SF_SET("output.variables=[signed_slip]"));
  ck_assert_int_eq(slipfem_case_variable_size(plain, "signed_slip"), -1);
  ck_assert_int_eq(slipfem_case_variable_size(input, "signed_slip"), 12);
  ck_assert_str_eq(slipfem_case_variable_name(plain, 6), "dissipation");
  ck_assert_ptr_null(slipfem_case_variable_name(plain, 7));
  double means[12];
  const char *folder = sf_test_scratch();
  ck_assert_int_eq(slipfem_case_run(input, folder, 1, check_variables, means, NULL), SLIPFEM_OK);
  double size = 0;
  for (int g = 0; g < 12; g++) {
    const char *written =
        sf_test_csv_text(sf_test_path(folder, "grains.csv"), sf_test_format("signed_slip_%d", g + 1), 1);
    ck_assert_double_eq_tol(strtod(written, NULL), means[g], 1e-13);
    size += fabs(means[g]);
  }
  ck_assert_double_gt(size, 0.01);
  slipfem_case_close(plain);
  slipfem_case_close(input);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("embedded runs");
  TCase *tests = tcase_create("runs");
  tcase_add_loop_test(tests, the_callback_sees_the_programs_rows, 0, SF_COUNT(runs));
  tcase_add_test(tests, the_nodes_follow_their_conditions_in_every_run);
  tcase_add_test(tests, the_folder_is_the_programs);
  tcase_add_loop_test(tests, stops_cleanly_after_any_increment, 0, 6);
  tcase_add_test(tests, leaves_the_hosts_thread_settings);
  tcase_add_test(tests, leaves_the_hosts_random_numbers);
  tcase_add_test(tests, threads_run_one_case_at_once);
  tcase_add_test(tests, the_callback_reads_variables);
  tcase_add_test(tests, hands_over_notices);
  tcase_add_test(tests, refuses_a_bad_case);
  tcase_add_test(tests, refuses_a_bad_run);
  suite_add_tcase(suite, tests);
  return suite;
}
