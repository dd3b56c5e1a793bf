#include <math.h>

#include "model/builder.h"
#include "model/nearest.h"
#include "tests/support/cases.h"

static const sf_mesh_spec cube = {.shape = SF_BOX, .high = {1, 1, 1}};

static int nearest_by_trying_all(const sf_seed seeds[], int count, const double x[3]) {
  int nearest = 0;
  double least = INFINITY;
  for (int s = 0; s < count; s++) {
    const double gap[3] = {x[0] - seeds[s].x[0], x[1] - seeds[s].x[1], x[2] - seeds[s].x[2]};
    if (sf_dot(gap, gap) >= least) continue;
    least = sf_dot(gap, gap);
    nearest = s;
  }
  return nearest;
}

/* The second run puts everything on a grid, where ties abound. */
START_TEST(the_tree_finds_the_nearest_seed) {
  enum { COUNT = 300 };
  sf_seed *seeds = sf_test_allocate(COUNT, sizeof *seeds);
  sf_random_seeds(&cube, 5, COUNT, seeds);
  for (int k = 0; _i == 1 && k < 3 * COUNT; k++) seeds[k / 3].x[k % 3] = round(8 * seeds[k / 3].x[k % 3]) / 8;
  sf_seed_tree tree;
  sf_error error;
  ck_assert_int_eq(sf_seed_tree_build(sf_test_arena(), seeds, COUNT, &tree, &error), SF_OK);
  sf_test_random random = {2};
  for (int trial = 0; trial < 2000; trial++) {
    double x[3];
    for (int i = 0; i < 3; i++) x[i] = sf_test_uniform(&random, -0.2, 1.2);
    for (int i = 0; _i == 1 && i < 3; i++) x[i] = round(16 * x[i]) / 16;
    ck_assert_int_eq(sf_seed_tree_nearest(&tree, x), nearest_by_trying_all(seeds, COUNT, x));
  }
}
END_TEST

START_TEST(periodic_grains_are_those_of_27_cells) {
  enum { COUNT = 200 };
  sf_seed *seeds = sf_test_allocate((size_t)27 * COUNT, sizeof *seeds);
  sf_random_seeds(&cube, 5, COUNT, seeds);
  for (int s = COUNT; s < 27 * COUNT; s++)
    for (int i = 0, copy = s / COUNT; i < 3; i++, copy /= 3)
      seeds[s].x[i] = seeds[s % COUNT].x[i] + (copy + 1) % 3 - 1;
  sf_seed_tree tree;
  sf_error error;
  ck_assert_int_eq(sf_seed_tree_build(sf_test_arena(), seeds, COUNT, &tree, &error), SF_OK);
  sf_test_random random = {3};
  for (int trial = 0; trial < 1000; trial++) {
    double x[3];
    for (int i = 0; i < 3; i++) x[i] = sf_test_uniform(&random, 0, 1);
    ck_assert_int_eq(sf_nearest_periodic_seed(&(sf_extent){.high = {1, 1, 1}}, &tree, seeds, x),
                     nearest_by_trying_all(seeds, 27 * COUNT, x) % COUNT);
  }
}
END_TEST

/* The first selections go through every node, and the later ones through a tree. */
START_TEST(late_probes_find_the_same_nodes) {
  enum { KINDS = 4, COUNT = 40 * KINDS };
  static const char *const kinds[KINDS] = {"{at: [0.25, 0.5, 1]}", "{at: [0.1, 0.9, 1.1]}", "{x: 0.5}",
                                           "{box: [[0, 0.5, 0.2], [0.5, 1, 1]]}"};
  const char *probes = "";
  for (int p = 0; p < COUNT; p++) probes = sf_test_format("%sp%d: %s,", probes, p, kinds[p % KINDS]);
  sf_model *model = sf_test_model(sf_test_case_text, SF_SET(sf_test_format("output.probes={%s}", probes)));
  for (int p = 0; p < COUNT; p++) {
    const sf_set *probe = &model->output.probes[p];
    ck_assert_int_eq(probe->count, ((const int[]){1, 1, 9, 8})[p % KINDS]);
    ck_assert_mem_eq(probe->members, model->output.probes[p % KINDS].members, probe->count * sizeof(int));
  }
  sf_model_destroy(model);
}
END_TEST

/* Over all rotations each entry has mean 0 and mean square 1/3; over a ring, r² is uniform. */
START_TEST(random_grains_are_uniform) {
  enum { COUNT = 40000 };
  sf_seed *seeds = sf_test_allocate(COUNT, sizeof *seeds);
  sf_random_seeds(&(sf_mesh_spec){.shape = SF_ANNULUS, .low = {1}, .high = {2, 1, 1}}, 1, COUNT, seeds);
  double mean[9] = {0}, square[9] = {0}, radius = 0;
  for (int s = 0; s < COUNT; s++) {
    radius += (pow(seeds[s].x[0], 2) + pow(seeds[s].x[1], 2)) / COUNT;
    for (int k = 0; k < 9; k++) {
      mean[k] += seeds[s].grain.orientation.m[k / 3][k % 3] / COUNT;
      square[k] += pow(seeds[s].grain.orientation.m[k / 3][k % 3], 2) / COUNT;
    }
  }
  const double four_sigma = 4 / sqrt(COUNT);
  ck_assert_double_eq_tol(radius, 2.5, four_sigma * sqrt(0.75));
  for (int k = 0; k < 9; k++) {
    ck_assert_double_eq_tol(mean[k], 0, four_sigma * sqrt(1.0 / 3));
    ck_assert_double_eq_tol(square[k], 1.0 / 3, four_sigma * sqrt(4.0 / 45));
  }
}
END_TEST

START_TEST(seeds_follow_splitmix64) {
  sf_seed seed;
  sf_random_seeds(&cube, 0, 1, &seed);
  ck_assert_double_eq(seed.x[0], (double)(0xE220A8397B1DCDAFU >> 11) * 0x1p-53);
  ck_assert_double_eq(seed.x[1], (double)(0x6E789E6AA1B965F4U >> 11) * 0x1p-53);
}
END_TEST

START_TEST(later_regions_win_and_empty_grains_are_dropped) {
  sf_model *model =
      sf_test_model(sf_test_case_text, SF_SET("regions.1={material: copper, grains: {count: 1000}}"));
  ck_assert_int_eq(model->grain_count, 8);
  ck_assert_int_eq(model->notice_count, 2);
  sf_assert_contains(model->notices[0], "case.yaml:11: this region has no effect");
  sf_assert_contains(model->notices[1], "992 of the 1000");
  sf_model_destroy(model);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("grains");
  TCase *tests = tcase_create("grains");
  tcase_add_loop_test(tests, the_tree_finds_the_nearest_seed, 0, 2);
  tcase_add_test(tests, periodic_grains_are_those_of_27_cells);
  tcase_add_test(tests, late_probes_find_the_same_nodes);
  tcase_add_test(tests, random_grains_are_uniform);
  tcase_add_test(tests, seeds_follow_splitmix64);
  tcase_add_test(tests, later_regions_win_and_empty_grains_are_dropped);
  suite_add_tcase(suite, tests);
  return suite;
}
