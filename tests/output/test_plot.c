/* The pieces of a report: ticks, thinning, markup, tables and continuous angles. */
#include <math.h>
#include <stdlib.h>

#include "output/plot/chart.h"
#include "output/report/angles.h"
#include "output/report/csv.h"
#include "tests/support/support.h"

START_TEST(ticks_are_round_inside_and_labelled_exactly) {
  sf_test_random random = {1};
  for (int trial = 0; trial < 500; trial++) {
    const double scale = pow(10, sf_test_uniform(&random, -12, 12));
    const double low = scale * sf_test_uniform(&random, -5, 5),
                 high = low + scale * sf_test_uniform(&random, 0.01, 9);
    const sf_ticks ticks = sf_round_ticks(low, high, 6);
    const double leading = ticks.step / pow(10, floor(log10(ticks.step) + 1e-9));
    ck_assert_double_eq_tol(remainder(10, leading), 0, 1e-9);
    ck_assert(ticks.count >= 3 && ticks.count <= 10);
    for (int t = 0; t < ticks.count; t++) {
      const double value = sf_tick_value(ticks, t);
      const sf_tick_text label = sf_tick_label(ticks, t);
      ck_assert(value >= low && value <= high);
      ck_assert_double_eq_tol(strtod(label.text + (value < 0 ? strlen("−") : 0), NULL), fabs(value),
                              1e-9 * ticks.step);
    }
  }
}

START_TEST(thinning_keeps_ends_and_spikes) {
  enum { COUNT = 1000000 };
  double *x = sf_test_allocate(COUNT, sizeof *x), *y = sf_test_allocate(COUNT, sizeof *y), sum = 0;
  int kept[SF_DECIMATED_MOST];
  for (int i = 0; i < COUNT; i++) x[i] = i;
  y[123457] = 7;
  y[123458] = -2;
  const int count = sf_decimate(COUNT, x, y, kept);
  for (int k = 0; k < count; k++) sum += fabs(y[kept[k]]);
  ck_assert_double_eq(sum, 9);
  ck_assert(kept[0] == 0 && kept[count - 1] == COUNT - 1);
  const sf_chart chart = {.curve_count = 1, .curves = &(sf_curve){.count = COUNT, .x = x, .y = y}};
  ck_assert_uint_lt(sf_chart_draw(sf_test_arena(), &chart).length, 20000);
}

START_TEST(degenerate_curves_draw_only_finite_numbers) {
  static const double values[][2] = {{0, 0},         {5, 5},           {NAN, 1},
                                     {-1, INFINITY}, {1e-310, 2e-310}, {-1e308, 1e308}};
  for (int v = 0; v < SF_COUNT(values); v++)
    for (int variant = 0; variant < 12; variant++) {
      const sf_curve curve = {.count = variant % 3, .x = values[v], .y = values[v]};
      const sf_chart chart = {
          .curve_count = 1, .curves = &curve, .log_y = variant & 1, .equal_aspect = variant >= 6};
      const sf_svg svg = sf_chart_draw(sf_test_arena(), &chart);
      ck_assert(!strstr(svg.text, "nan") && !strstr(svg.text, "inf"));
    }
}

START_TEST(words_stay_text_at_any_length) {
  sf_svg svg = {.arena = sf_test_arena()};
  sf_svg_escaped(&svg, "<é&\"\x01\xFF");
  ck_assert_str_eq(svg.text, "&#60;é&#38;&#34;\uFFFD\uFFFD");
  const size_t before = svg.length;
  sf_svg_printf(&svg, "%100000d", 1);
  ck_assert_uint_eq(strlen(svg.text), before + 100000);
}

START_TEST(tables_read_back_as_strtod_reads_them) {
  enum { ROWS = 2000 };
  sf_test_random random = {2};
  sf_svg text = {.arena = sf_test_arena()};
  double expected[ROWS];
  sf_svg_printf(&text, "\"'=a,\"\"b\"\"\"\r\n");
  for (int r = 0; r < ROWS; r++) {
    const char *number = sf_test_format("%.12g", sf_test_uniform(&random, -1, 1) * pow(10, r % 30 - 15));
    expected[r] = strtod(number, NULL);
    sf_svg_printf(&text, "%s\n", number);
  }
  const char *folder = sf_test_scratch();
  sf_csv table;
  sf_error error;
  sf_test_write(folder, "table.csv", text.text);
  ck_assert_int_eq(sf_csv_read(sf_test_arena(), folder, "table.csv", &table, &error), SF_OK);
  ck_assert_str_eq(table.names[0], "=a,\"b\"");
  ck_assert_int_eq(table.row_count, ROWS);
  for (int r = 0; r < ROWS; r++) ck_assert_double_eq(table.columns[0][r], expected[r]);
}

/* From Φ = 0, or through it, and on through Φ = 180 and several full turns. */
START_TEST(a_steady_tilt_moves_only_Phi) {
  enum { COUNT = 200 };
  double phi1[COUNT], Phi[COUNT], phi2[COUNT];
  for (int i = 0; i < COUNT; i++) {
    double angles[3];
    const sf_matrix R = sf_rotation_from_bunge((double[]){30, 20.0 * _i - 5.0 * i, 50});
    sf_rotation_to_bunge(R, angles);
    phi1[i] = angles[0], Phi[i] = angles[1], phi2[i] = angles[2];
  }
  sf_unwrap_bunge(COUNT, (double *[]){phi1, Phi, phi2});
  for (int i = 0; i < COUNT; i++) {
    ck_assert_double_eq_tol(phi1[i], 30, 1e-9);
    ck_assert_double_eq_tol(Phi[i], 20.0 * _i - 5.0 * i, 1e-9);
    ck_assert_double_eq_tol(phi2[i], 50, 1e-9);
  }
}

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("plot");
  TCase *tests = tcase_create("plot");
  tcase_add_test(tests, ticks_are_round_inside_and_labelled_exactly);
  tcase_add_test(tests, thinning_keeps_ends_and_spikes);
  tcase_add_test(tests, degenerate_curves_draw_only_finite_numbers);
  tcase_add_test(tests, words_stay_text_at_any_length);
  tcase_add_test(tests, tables_read_back_as_strtod_reads_them);
  tcase_add_loop_test(tests, a_steady_tilt_moves_only_Phi, 0, 2);
  suite_add_tcase(suite, tests);
  return suite;
}
