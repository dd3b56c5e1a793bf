/* The writers by themselves, on a mesh of one cube. */
#include <math.h>

#include "output/tables/history.h"
#include "output/text.h"
#include "output/vtk/series.h"
#include "tests/support/support.h"
#include "text/json.h"

static sf_model *cube(void) {
  static int nodes[] = {0, 1, 2, 3, 4, 5, 6, 7}, first[] = {0, 8};
  static double x[8][3] = {{0, 0, 0}, {3, 0, 0}, {3, 4, 0}, {0, 4, 0},
                           {0, 0, 1}, {3, 0, 1}, {3, 4, 1}, {0, 4, 1}};
  static const sf_element_type *type;
  static sf_set probe = {"base", 4, nodes};
  type = sf_element_find("hex8");
  sf_model *model = sf_test_allocate(1, sizeof *model);
  model->mesh = (sf_mesh){
      .node_count = 8, .x = x, .element_count = 1, .types = &type, .first = first, .connectivity = nodes};
  model->output = (sf_output_settings){.probe_count = 1, .probes = &probe};
  return model;
}

/* Every node of the base moves by `shift` along x and bears the force (1, 2, 3). */
static sf_status write_tables(const char *folder, double shift, sf_error *error) {
  const double u[8][3] = {{shift}, {shift}, {shift}, {shift}};
  const double force[8][3] = {{1, 2, 3}, {1, 2, 3}, {1, 2, 3}, {1, 2, 3}};
  const sf_increment increment = {.number = 1,
                                  .time = 0.5,
                                  .displacement = u,
                                  .reaction = force,
                                  .average = {.F = {{{1, 0.25}}}, .cauchy = {{{0, 0, 2}, {0}, {2}}}}};
  sf_tables tables = {0};
  ck_assert_int_eq(sf_tables_open(&tables, sf_test_arena(), folder, cube(), error), SF_OK);
  const sf_status status = sf_tables_add_increment(&tables, &increment, error);
  sf_tables_abandon(&tables);
  return status;
}

START_TEST(rows_hold_means_and_sums) {
  const char *folder = sf_test_scratch(), *reactions = sf_test_path(folder, "reactions.csv");
  const char *average = sf_test_path(folder, "average.csv");
  sf_error error;
  ck_assert_int_eq(write_tables(folder, 1.0 / 3, &error), SF_OK);
  ck_assert_double_eq_tol(sf_test_csv_value(reactions, "base_ux", 0), 1.0 / 3, 1e-12);
  ck_assert_double_eq(sf_test_csv_value(reactions, "base_fz", 0), 12);
  ck_assert_double_eq_tol(sf_test_csv_value(reactions, "base_fr", 0), 0 + 1 + (3 * 1 + 4 * 2) / 5.0 + 2,
                          1e-11);
  ck_assert_double_eq(sf_test_csv_value(average, "F12", 0), 0.25);
  ck_assert_double_eq(sf_test_csv_value(average, "s13", 0), 2);
  ck_assert_double_eq_tol(sf_test_csv_value(average, "mises", 0), 2 * sqrt(3), 1e-11);
}
END_TEST

START_TEST(no_row_holds_nan) {
  const char *folder = sf_test_scratch();
  sf_error error;
  ck_assert_int_eq(write_tables(folder, NAN, &error), SF_FAILED);
  ck_assert_int_eq(sf_test_csv_rows(sf_test_path(folder, "reactions.csv")), 0);
  ck_assert_int_eq(sf_test_csv_rows(sf_test_path(folder, "average.csv")), 0);
}
END_TEST

static sf_status write_series(const char *folder, const float *values, int count, sf_error *error) {
  sf_series series;
  SF_TRY(sf_series_open(&series, sf_test_arena(), folder, "s", &cube()->mesh, NULL, 1, error));
  for (int f = 0; f < count; f++) {
    const sf_array array = {"heat", SF_ON_CELLS, SF_FLOAT32, 1, NULL, 1, values + f, false, NULL};
    SF_TRY(sf_series_add(&series, &(sf_frame){f, 1, &array}, error));
  }
  return SF_OK;
}

START_TEST(no_frame_holds_an_infinity) {
  const char *folder = sf_test_scratch();
  sf_error error;
  ck_assert_int_eq(write_series(folder, (float[]){1, INFINITY}, 2, &error), SF_FAILED);
  sf_assert_contains(error.message, "heat");
  const char *index = sf_test_read(sf_test_path(folder, "s.pvd"));
  sf_assert_contains(index, "s/frame_00000.vtu\"/>\n</Collection>");
  ck_assert(!sf_test_exists(sf_test_path(folder, "s/frame_00001.vtu")));
}
END_TEST

START_TEST(only_frames_of_an_older_series_are_removed) {
  const char *folder = sf_test_scratch();
  const float values[100] = {0};
  sf_error error;
  ck_assert_int_eq(write_series(folder, values, SF_COUNT(values), &error), SF_OK);
  sf_assert_contains(sf_test_read(sf_test_path(folder, "s.pvd")),
                     "timestep=\"31\" file=\"s/frame_00031.vtu\"");
  const char *foreign = sf_test_write(folder, "s/frame_00500.vtu", "<?xml version=\"1.0\"?>\n<VTKFile/>");
  const char *renamed = sf_test_write(folder, "s/frame_00002_keep.vtu", SF_VTU_SIGNATURE);
  ck_assert_int_eq(write_series(folder, values, 1, &error), SF_OK);
  ck_assert(sf_test_exists(foreign) && sf_test_exists(renamed));
  ck_assert(!sf_test_exists(sf_test_path(folder, "s/frame_00001.vtu")));
}
END_TEST

START_TEST(text_stays_text) {
  sf_file file;
  sf_error error;
  ck_assert_int_eq(sf_file_create(&file, sf_test_scratch(), "text", &error), SF_OK);
  sf_csv_text(file.stream, "a,\"b\"", "_ux");
  sf_csv_text(file.stream, "=1+1", "_ux");
  sf_json_text(file.stream, "\"\\\n\xc3\xa9\xe9");
  ck_assert_int_eq(sf_file_close(&file, &error), SF_OK);
  ck_assert_str_eq(sf_test_read(file.path), "\"a,\"\"b\"\"_ux\"'=1+1_ux\"\\\"\\\\\\u000a\xc3\xa9\\ufffd\"");
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("files");
  TCase *tests = tcase_create("files");
  tcase_add_test(tests, rows_hold_means_and_sums);
  tcase_add_test(tests, no_row_holds_nan);
  tcase_add_test(tests, no_frame_holds_an_infinity);
  tcase_add_test(tests, only_frames_of_an_older_series_are_removed);
  tcase_add_test(tests, text_stays_text);
  suite_add_tcase(suite, tests);
  return suite;
}
