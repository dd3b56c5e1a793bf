/* The pieces of a report: ticks, thinning, markup, tables and continuous angles. */
#include <math.h>
#include <stdlib.h>

#include "output/plot/chart.h"
#include "output/plot/thinning.h"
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

static double distance_to_stroke(sf_vertex point, sf_vertex from, sf_vertex to) {
  const double x = to.x - from.x, y = to.y - from.y, dx = point.x - from.x, dy = point.y - from.y;
  const double along = fmax(0, fmin((dx * x + dy * y) / (x * x + y * y + 1e-300), 1));
  return hypot(dx - along * x, dy - along * y);
}

/* Whether the ends and middles of the strokes of `line` all lie within 0.9 pixels of `other`. */
static bool lies_along(int count, const sf_vertex line[], int other_count, const sf_vertex other[]) {
  for (int half = 2, k = 0; half < 2 * count - 1; half++) {
    const sf_vertex a = line[half / 2], b = line[(half + 1) / 2],
                    point = {(a.x + b.x) / 2, (a.y + b.y) / 2, true};
    for (int tried = 0; b.joined; k = (k + 1) % other_count) {
      if (other[k].joined && distance_to_stroke(point, other[k - 1], other[k]) < 0.9) break;
      if (++tried == other_count) return false;
    }
  }
  return true;
}

/* Loops that grow, loops that settle, a line that goes back over itself, and a random walk with gaps. */
START_TEST(thinning_moves_no_part_of_a_line_by_a_pixel) {
  const int count = _i == 1 ? 100000 : 8000;
  sf_test_random random = {3};
  sf_vertex *whole = sf_test_allocate(count, sizeof *whole), *thin = sf_test_allocate(count, sizeof *thin);
  for (int i = 1; i < count; i++) {
    const double phase = i * 2 * SF_PI / (_i == 1 ? 40 : 200), size = 200 * fmin(i / 8000.0, 1);
    whole[i] =
        (sf_vertex){250 + size * cos(phase), 250 + size * sin(phase + (_i == 2 ? SF_PI / 2 : 0.5)), i > 1};
    if (_i == 3)
      whole[i] = (sf_vertex){whole[i - 1].x + sf_test_uniform(&random, -0.3, 0.4),
                             whole[i - 1].y + sf_test_uniform(&random, -0.3, 0.3), i % 1000 != 1};
  }
  memcpy(thin, whole, count * sizeof *thin);
  const int kept = sf_thin_line(count, thin);
  ck_assert_int_lt(kept, _i == 1 ? 10000 : count * 3 / 4);
  ck_assert(lies_along(count, whole, kept, thin));
  ck_assert(lies_along(kept, thin, count, whole));
}

START_TEST(thinning_keeps_ends_and_spikes) {
  enum { COUNT = 1000000 };
  sf_vertex *line = sf_test_allocate(COUNT, sizeof *line);
  double sum = 0;
  for (int i = 0; i < COUNT; i++) line[i] = (sf_vertex){i / 2000.0, 0, i > 0};
  line[123457].y = 7;
  line[123458].y = -2;
  const int count = sf_thin_line(COUNT, line);
  for (int k = 0; k < count; k++) sum += fabs(line[k].y);
  ck_assert_double_eq(sum, 9);
  ck_assert(count <= 6 && line[0].x == 0 && line[count - 1].x == (COUNT - 1) / 2000.0);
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
  tcase_add_loop_test(tests, thinning_moves_no_part_of_a_line_by_a_pixel, 0, 4);
  tcase_add_test(tests, thinning_keeps_ends_and_spikes);
  tcase_add_test(tests, degenerate_curves_draw_only_finite_numbers);
  tcase_add_test(tests, words_stay_text_at_any_length);
  tcase_add_test(tests, tables_read_back_as_strtod_reads_them);
  tcase_add_loop_test(tests, a_steady_tilt_moves_only_Phi, 0, 2);
  suite_add_tcase(suite, tests);
  return suite;
}
