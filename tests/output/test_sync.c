/* What is on the disk before a run has ended. This program's fsync stands in for the C library's. */
#include <sys/stat.h>
#include <unistd.h>

#include "slipfem/report.h"
#include "slipfem/results.h"
#include "tests/support/support.h"

enum { MOST_SYNCS = 200, INCREMENTS = 4 };

static struct stat synced[MOST_SYNCS];
static int sync_count, checkpoint_count;
static const char *folder;

static bool is_file(const char *name, const struct stat *file) {
  struct stat now;
  return stat(sf_test_path(folder, name), &now) == 0 && now.st_ino == file->st_ino &&
         now.st_size == file->st_size;
}

static void assert_synced(const char *name) {
  int k = 0;
  while (k < sync_count && !is_file(name, &synced[k])) k++;
  ck_assert_msg(k < sync_count, "%s is not on the disk at checkpoint %d", name, checkpoint_count);
}

int fsync(int descriptor) { // NOLINT: the C library names the parameter otherwise
  static const char *const tables[] = {"average.csv", "reactions.csv", "convergence.csv",
                                       "motion.csv",  "grains.csv",    "orientations.csv"};
  ck_assert_int_lt(sync_count, MOST_SYNCS);
  ck_assert_int_eq(fstat(descriptor, &synced[sync_count]), 0);
  if (!is_file(".slipfem-draft", &synced[sync_count++])) return 0;
  checkpoint_count++;
  for (int t = 0; t < SF_COUNT(tables); t++) assert_synced(tables[t]);
  for (int f = 0; f <= checkpoint_count && checkpoint_count < INCREMENTS; f++)
    assert_synced(sf_test_format("fields/frame_%05d.vtu", f));
  return 0;
}

static sf_case *input;
static sf_model *model;
static sf_results *results;
static sf_error error;

static void open_results(void) {
  const sf_case_options reading = {
      .isa = sf_isa_best(),
      .override_count = 2,
      .overrides =
          (const char *[]){sf_test_format("steps.0.increments=%d", INCREMENTS), "output.fields.every=1"}};
  const sf_results_options options = {.threads = 1, .checkpoints = true};
  folder = sf_test_scratch();
  ck_assert_int_eq(sf_case_read("tests/cli/crystal.yaml", &reading, &input, &error), SF_OK);
  ck_assert_int_eq(sf_model_build(input, &model, &error), SF_OK);
  ck_assert_int_eq(sf_results_open(folder, input, model, &options, &results, &error), SF_OK);
}

static void close_results(void) {
  sf_results_destroy(results);
  sf_model_destroy(model);
  sf_case_destroy(input);
}

START_TEST(a_checkpoint_follows_its_rows_and_frames_to_the_disk) {
  sf_statistics statistics;
  open_results();
  const sf_observer observer = sf_results_observer(results);
  ck_assert_int_eq(sf_analysis_run(model, 1, &observer, &statistics, &error), SF_OK);
  ck_assert_int_eq(checkpoint_count, INCREMENTS);
  close_results();
}
END_TEST

START_TEST(a_caveat_is_in_the_files_of_a_run_that_never_ends) {
  const sf_outcome outcome = {.statistics = {.unstable_time = 1.234}};
  sf_caveat caveats[SF_MOST_CAVEATS];
  open_results();
  ck_assert_int_eq(sf_analysis_caveats(model, &outcome.statistics, caveats), 1);
  ck_assert_int_eq(sf_results_update(results, &outcome, &error), SF_OK);
  close_results();
  sf_assert_contains(sf_test_read(sf_test_path(folder, "summary.json")), caveats[0].text);
  ck_assert_int_eq(sf_report_folder(folder, &error), SF_OK);
  sf_assert_contains(sf_test_read(sf_test_path(folder, "report.html")), "time 1.234");
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("sync");
  TCase *tests = tcase_create("sync");
  tcase_add_test(tests, a_checkpoint_follows_its_rows_and_frames_to_the_disk);
  tcase_add_test(tests, a_caveat_is_in_the_files_of_a_run_that_never_ends);
  suite_add_tcase(suite, tests);
  return suite;
}
