#include <math.h>

#include "output/plot/pole_figure.h"
#include "output/report/texture_table.h"
#include "tests/support/support.h"

enum { VIEW_111, VIEW_100, VIEW_110, INVERSE };

static int hexagonal_symmetries(sf_matrix rotations[SF_MAX_SYMMETRIES]) {
  for (int s = 0; s < 12; s++) rotations[s] = sf_rotation_from_bunge((double[]){60 * s, s < 6 ? 0 : 180, 0});
  return 12;
}

static sf_orientation_sample *empty_texture(bool cubic) {
  static const sf_lattice hexagonal = {.symmetries = hexagonal_symmetries};
  sf_pole_set *set = sf_test_allocate(1, sizeof *set);
  sf_orientation_sample *texture = sf_test_allocate(1, sizeof *texture);
  const sf_lattice *fcc = (const sf_lattice *)sf_catalog_find(SF_ISA_SCALAR, SF_LATTICES, "fcc");
  ck_assert(sf_pole_set_of(cubic ? fcc : &hexagonal, set));
  sf_texture_start(texture, set);
  return texture;
}

static sf_orientation_sample *random_texture(bool cubic, int count) {
  sf_test_random random = {7};
  sf_orientation_sample *texture = empty_texture(cubic);
  for (int k = 0; k < count; k++)
    sf_texture_add(texture, sf_test_random_rotation(&random), sf_test_uniform(&random, 2, 3));
  sf_texture_smooth(texture);
  return texture;
}

static bool is_shown(const sf_orientation_sample *texture, int v, int y, int x) {
  const double point[2] = {sf_pixel_centre(&texture->views[v], x), sf_pixel_centre(&texture->views[v], y)};
  double direction[3], shares[3];
  sf_unproject(point, direction);
  sf_apply(sf_inverse(texture->set->sector.corners), direction, shares);
  return v == INVERSE ? shares[0] > 0 && shares[1] > 0 && shares[2] > 0 : direction[2] > 0;
}

/* The share of the poles that lies at a polar angle and an azimuth, in degrees. */
static double share_at(const sf_pole_view *view, double polar, double azimuth) {
  const double radius = SF_SQRT2 * sin(polar * SF_PI / 360), turn = azimuth * SF_PI / 180;
  double share = 0;
  for (int k = 0; k < SF_POLE_CELLS * SF_POLE_CELLS; k++) {
    const sf_pole_cell *cell = &view->cells[k / SF_POLE_CELLS][k % SF_POLE_CELLS];
    double point[2];
    sf_pole_cell_point(cell, point);
    if (hypot(point[0] - radius * cos(turn), point[1] - radius * sin(turn)) < 1e-9) share += cell->weight;
  }
  return share / view->weight;
}

/* The kernel covers about 1% of the hemisphere, so a single family of 200,000 poles scatters by 2.2%. */
START_TEST(a_random_texture_has_density_one) {
  const sf_orientation_sample *texture = random_texture(_i, 200000);
  double worst = 0;
  for (int v = 0; v < SF_TEXTURE_VIEWS; v++)
    for (int y = 0; y < SF_DENSITY_PIXELS; y++)
      for (int x = 0; x < SF_DENSITY_PIXELS; x++)
        if (is_shown(texture, v, y, x)) worst = fmax(worst, fabs(texture->views[v].density[y][x] - 1));
  ck_assert_double_lt(worst, 4 * 0.022);
  const sf_pole_figures figures = {"",
                                   "",
                                   texture->set,
                                   &(sf_labels){0},
                                   SF_TEXTURE_VIEWS,
                                   texture->views,
                                   (const char *[]){"", "", "", ""}};
  const sf_svg points = sf_pole_points_draw(sf_test_arena(), &figures, "#000");
  ck_assert_uint_lt(points.length, 50000);
}
END_TEST

/* Equal areas in the projection are equal solid angles, so the integral is the mean over the pixels. */
START_TEST(the_density_integrates_to_one) {
  const sf_orientation_sample *texture = random_texture(_i, 5);
  for (int v = 0; v < SF_TEXTURE_VIEWS; v++) {
    double sum = 0, count = 0;
    for (int y = 0; y < SF_DENSITY_PIXELS; y++)
      for (int x = 0; x < SF_DENSITY_PIXELS; x++) {
        sum += is_shown(texture, v, y, x) * texture->views[v].density[y][x];
        count += is_shown(texture, v, y, x);
      }
    ck_assert_double_eq_tol(sum / count, 1, 0.02);
  }
}
END_TEST

START_TEST(the_cube_orientation_has_its_poles) {
  sf_orientation_sample *texture = empty_texture(true);
  sf_texture_add(texture, sf_identity(), 2);
  for (int k = 0; k < 4; k++) {
    ck_assert_double_eq(share_at(&texture->views[VIEW_111], atan(SF_SQRT2) * 180 / SF_PI, 45 + 90 * k), 0.25);
    ck_assert_double_eq(share_at(&texture->views[VIEW_100], 90, 90 * k), 1 / 6.0);
    ck_assert_double_eq(share_at(&texture->views[VIEW_110], 45, 90 * k), 1 / 6.0);
    ck_assert_double_eq(share_at(&texture->views[VIEW_110], 90, 45 + 90 * k), 1 / 12.0);
  }
  ck_assert_double_eq(share_at(&texture->views[VIEW_100], 0, 0), 1 / 3.0);
  ck_assert_double_eq(share_at(&texture->views[INVERSE], 0, 0), 1);
}
END_TEST

static const char crystals[] = "first_element,last_element,material,name,lattice\n"
                               "1,1,1,\"a, b\",fcc\n2,2,2,c,fcc\n3,4,1,\"a, b\",fcc\n";
#define HEADER "time,element,point,grain,weight,phi1,Phi,phi2\n"

/* Turning by 30° about x takes [001] towards -y, and lifts [010] out of the plane. */
START_TEST(each_material_gets_its_first_and_last_orientations) {
  const char *folder = sf_test_scratch();
  sf_test_write(folder, "crystals.csv", crystals);
  sf_test_write(folder, "orientations.csv",
                HEADER "0,1,1,1,1,0,30,0\n0,2,1,1,1,0,0,0\n1,1,1,1,1,5,6,7\n"
                       "2,1,1,1,1,0,30,0\n2,2,1,1,1,0,45,0\n2,4,1,1,3,0,0,0\n");
  sf_material_texture *first;
  sf_error error;
  ck_assert_int_eq(sf_textures_read(sf_test_arena(), folder, &(sf_sample_axes){0}, &first, &error), SF_OK);
  ck_assert_str_eq(first->name, "a, b");
  ck_assert_double_eq(first->times[1], 2);
  ck_assert_double_eq(share_at(&first->states[0].views[VIEW_100], 30, -90), 1 / 3.0);
  ck_assert_double_eq(share_at(&first->states[0].views[VIEW_100], 60, 90), 1 / 3.0);
  ck_assert_double_eq(share_at(&first->states[1].views[INVERSE], 30, 0), 0.25);
  ck_assert_double_eq(share_at(&first->next->states[1].views[INVERSE], 45, 0), 1);
  ck_assert_ptr_null(first->next->next);
}
END_TEST

START_TEST(an_unlisted_element_is_refused) {
  const char *folder = sf_test_scratch();
  sf_test_write(folder, "crystals.csv", crystals);
  sf_test_write(folder, "orientations.csv", HEADER "0,5,1,1,1,0,0,0\n");
  sf_material_texture *first;
  sf_error error;
  ck_assert_int_eq(sf_textures_read(sf_test_arena(), folder, &(sf_sample_axes){0}, &first, &error),
                   SF_BAD_INPUT);
  sf_assert_contains(error.message, "orientations.csv:2: this element is not in crystals.csv");
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("texture");
  TCase *tests = tcase_create("texture");
  tcase_add_loop_test(tests, a_random_texture_has_density_one, 0, 2);
  tcase_add_loop_test(tests, the_density_integrates_to_one, 0, 2);
  tcase_add_test(tests, the_cube_orientation_has_its_poles);
  tcase_add_test(tests, each_material_gets_its_first_and_last_orientations);
  tcase_add_test(tests, an_unlisted_element_is_refused);
  suite_add_tcase(suite, tests);
  return suite;
}
