/* Components, fibres, Kearns factors and the ODF of textures that are known in closed form. */
#include <stdlib.h>
#include <string.h>

#include "output/plot/contour.h"
#include "output/plot/density.h"
#include "output/texture/components.h"
#include "output/texture/odf.h"
#include "tests/support/support.h"

enum { FCC, BCC, HCP, BCT, LATTICES };

static const double degree = SF_PI / 180;

typedef struct {
  sf_pole_set poles;
  sf_component_set set;
  sf_component_sums sums;
  sf_odf odf;
} texture;

static texture *empty(int lattice) {
  const char *name = (const char *[]){"fcc", "bcc", "hcp", "bct"}[lattice];
  const sf_lattice *found = (const sf_lattice *)sf_catalog_find(SF_ISA_SCALAR, SF_LATTICES, name);
  texture *t = sf_test_allocate(1, sizeof *t);
  ck_assert(sf_pole_set_of(found, &t->poles));
  sf_component_set_of(found, &t->poles, &t->set);
  ck_assert_int_lt(t->set.first[t->set.component_count + 1], SF_MOST_IDEALS);
  ck_assert_int_eq(sf_odf_start(sf_test_arena(), &t->set.group, &t->odf, &(sf_error){0}), SF_OK);
  return t;
}

static void add(texture *t, sf_matrix R, double weight) {
  double q[4], reduced[4];
  sf_rotation_to_quaternion(R, q);
  sf_into_zone(&t->set.group, q, reduced);
  sf_components_add(&t->set, &t->sums, &R, reduced, weight);
  sf_odf_add(&t->odf, reduced, weight);
}

static sf_odf_section *section_of(const texture *t, double phi2, bool orthotropic) {
  sf_odf_section *section = sf_test_allocate(1, sizeof *section);
  section->phi2 = phi2;
  sf_odf_cut(&t->odf, orthotropic, 1, section);
  return section;
}

static void assert_share(double sum, double share, int count) {
  ck_assert_double_eq_tol(sum / count, share, 4 * sqrt(share * (1 - share) / count));
}

START_TEST(a_random_texture_has_its_shares) {
  const int count = _i == BCT ? 300000 : 200000; /* as many images with 8 symmetries as with 12 */
  sf_test_random random = {3};
  texture *t = empty(_i);
  for (int k = 0; k < count; k++) add(t, sf_test_random_rotation(&random), 1);
  for (int c = 0; c < t->set.component_count; c++)
    assert_share(t->sums.near[c], sf_random_component_share(&t->set, c), count);
  for (int k = 0; k < 9; k++)
    assert_share(t->sums.fibres[k / 3][k % 3], sf_random_fibre_share(&t->set, k / 3), count);
  for (int i = 0; i < 3; i++) assert_share(t->sums.kearns[i], 1 / 3.0, count);
  /* The kernel holds about 1/5500 of all rotations, so with 12 symmetries the density scatters by 4.8 %. */
  const sf_odf_section *section = section_of(t, 30, false);
  double sum = 0, worst = 0;
  for (int row = 0; row < SF_ODF_ROWS; row++)
    for (int column = 0; column < SF_ODF_COLUMNS; column++) {
      sum += section->density[row][column];
      worst = fmax(worst, fabs(section->density[row][column] - 1));
    }
  ck_assert_double_eq_tol(sum / SF_ODF_ROWS / SF_ODF_COLUMNS, 1, 0.015);
  ck_assert_double_lt(worst, 5 * 0.048);
}
END_TEST

/* Sorted magnitudes of a unit vector, which cubic symmetry keeps. */
static void assert_direction(const double v[3], const char *digits) {
  double given[3] = {digits[0] - '0', digits[1] - '0', digits[2] - '0'}, moments[2] = {0};
  sf_normalise(given);
  for (int i = 0; i < 3; i++)
    for (int k = 0; k < 2; k++) moments[k] += pow(v[i], 4 + 2 * k) - pow(given[i], 4 + 2 * k);
  ck_assert_double_lt(fabs(moments[0]) + fabs(moments[1]), 1e-4);
}

START_TEST(the_angles_are_those_of_the_names) {
  const sf_component_set *set = &empty(_i)->set;
  for (int c = 0; c < set->component_count; c++) {
    const sf_matrix R = sf_rotation_from_bunge(set->custom->components[c].bunge);
    assert_direction(R.m[2], strchr(set->custom->components[c].name, '{') + 1);
    assert_direction(R.m[0], strchr(set->custom->components[c].name, '<') + 1);
  }
}
END_TEST

/* Any equivalent of any variant, turned about any axis by just under or just over 15°. */
START_TEST(a_component_ends_at_its_radius) {
  sf_test_random random = {5};
  texture *t = empty(_i);
  for (int k = 0; k < 4000; k++) {
    const int c = k % t->set.component_count, variant = (int)sf_test_uniform(&random, 0, 4);
    const bool inside = k < 2000;
    const sf_matrix ideal = sf_rotation_from_bunge(t->set.custom->components[c].bunge),
                    axes = sf_test_random_rotation(&random);
    const sf_matrix tilt =
        sf_product(sf_product(axes, sf_rotation_from_bunge((double[]){inside ? 14.99 : 15.01, 0, 0})),
                   sf_transpose(axes));
    const sf_matrix mirror =
        sf_rotation_from_bunge((double[]){variant % 2 ? 180 : 0, variant < 2 ? 180 : 0, 0});
    const sf_matrix symmetry = t->poles.symmetries[(int)sf_test_uniform(&random, 0, t->set.group.count)];
    t->sums = (sf_component_sums){0};
    add(t, sf_product(sf_product(tilt, mirror), sf_product(ideal, symmetry)), 1);
    ck_assert_double_eq(t->sums.near[c], inside);
    if (_i == FCC && c < 3 && inside) ck_assert_double_eq(t->sums.beta_fibre, 1);
  }
}
END_TEST

/* For small angles the kernel is (1 − ω²/a²)³, and its mean is 8 a³ / (315 π). */
static double kernel_radius(void) {
  return SF_KERNEL_DEGREES * degree / 2 / sqrt(1 - cbrt(0.5));
}

START_TEST(one_orientation_has_the_peak_of_the_kernel) {
  texture *t = empty(_i);
  add(t, sf_rotation_from_bunge((double[]){160, 35, 65}), 3);
  const double peak = 315 * SF_PI / (8 * pow(kernel_radius(), 3)) / t->set.group.count;
  const sf_odf_section *whole = section_of(t, 65, false);
  ck_assert_double_eq_tol(whole->density[14][64] / peak, 1, 0.002);
  ck_assert_double_eq_tol(whole->density[14][66] / peak, 0.5, 0.002);
  ck_assert_double_eq_tol(whole->density[12][64] / peak, 0.5, 0.002);
  ck_assert_double_eq(whole->density[14][8], 0);
  ck_assert_double_eq_tol(section_of(t, -65, true)->density[14][8] / peak, 0.25, 0.002);
}
END_TEST

/* Along the fibre the kernel sums to 32 a / 35 of a turn. */
START_TEST(a_fibre_is_a_level_ridge) {
  texture *t = empty(HCP);
  for (int k = 0; k < 360; k++) add(t, sf_rotation_from_bunge((double[]){k, 40, 15}), 1.0 / 360);
  const double height = 18 / pow(kernel_radius(), 2) / 12;
  const sf_odf_section *section = section_of(t, 15, false);
  for (int column = 0; column < SF_ODF_COLUMNS; column++)
    ck_assert_double_eq_tol(section->density[16][column] / height, 1, 0.01);
  ck_assert_double_eq_tol(t->sums.kearns[2], pow(cos(40 * degree), 2), 1e-12);
  ck_assert_double_eq_tol(t->sums.kearns[0], pow(sin(40 * degree), 2) / 2, 1e-12);
}
END_TEST

/* {111}<110> comes every 60° along the γ fibre, with {111}<112> halfway between. */
START_TEST(the_gamma_fibre_is_half_one_component_and_half_the_other) {
  texture *t = empty(BCC);
  for (int k = 0; k < 360; k++) add(t, sf_rotation_from_bunge((double[]){k + 0.5, 54.7356, 45}), 1);
  ck_assert_double_eq(t->sums.fibres[0][2], 360);
  ck_assert_double_eq(t->sums.fibres[1][2], 0);
  for (int c = 2; c < 4; c++) ck_assert_double_eq(t->sums.near[c], 180);
  ck_assert_double_eq(t->sums.near[4], 168); /* 5.77° off the fibre, which leaves ±13.9° */
  ck_assert_double_eq(t->sums.nearest[3] + t->sums.nearest[4], 180);
}
END_TEST

/* Of the first filled path, in square pixels. */
static double area_of(const char *svg) {
  char *next = strstr(svg, "d=\"M0 0M") + strlen("d=\"M0 0");
  double area = 0;
  while (*next == 'M') {
    const double left = strtod(next + 1, &next), top = strtod(next, &next);
    double x = 0, y = 0;
    for (next++; *next != 'z';) {
      const double dx = strtod(next, &next), dy = strtod(next, &next);
      area += (x * dy - y * dx) / 2;
      x += dx;
      y += dy;
    }
    ck_assert(left >= 0 && top >= 0);
    next++;
  }
  return fabs(area) / 16;
}

/* A ring from 10 to 18 nodes, whole or cut by two sides of the grid. */
START_TEST(a_contour_encloses_its_area) {
  double values[41][41];
  const int centre = _i ? 0 : 20;
  for (int y = 0; y < 41; y++)
    for (int x = 0; x < 41; x++) values[y][x] = 5 - fabs(hypot(x - centre, y - centre) - 14);
  sf_svg svg = {.arena = sf_test_arena()};
  sf_contours_draw(&svg, &(sf_contour_grid){(double *)values, {41, 41}, 41, .step = {10, 10}},
                   &(sf_levels){1, {1}});
  ck_assert_double_eq_tol(area_of(svg.text) / (SF_PI * (180 * 180 - 100 * 100)), _i ? 0.25 : 1, 0.002);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("components");
  TCase *tests = tcase_create("components");
  tcase_add_loop_test(tests, a_random_texture_has_its_shares, 0, LATTICES);
  tcase_add_loop_test(tests, the_angles_are_those_of_the_names, FCC, HCP);
  tcase_add_loop_test(tests, a_component_ends_at_its_radius, 0, LATTICES);
  tcase_add_loop_test(tests, one_orientation_has_the_peak_of_the_kernel, 0, LATTICES);
  tcase_add_test(tests, a_fibre_is_a_level_ridge);
  tcase_add_test(tests, the_gamma_fibre_is_half_one_component_and_half_the_other);
  tcase_add_loop_test(tests, a_contour_encloses_its_area, 0, 2);
  suite_add_tcase(suite, tests);
  return suite;
}
