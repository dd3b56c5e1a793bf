
#include "analysis/ipf.h"
#include "tests/support/support.h"

static int hexagonal_symmetries(sf_matrix rotations[SF_MAX_SYMMETRIES]) {
  for (int s = 0; s < 12; s++) rotations[s] = sf_rotation_from_bunge((double[]){60 * s, s < 6 ? 0 : 180, 0});
  return 12;
}

static int cubic_symmetries(sf_matrix rotations[SF_MAX_SYMMETRIES]) {
  static const double faces[6][2] = {{0, 0}, {180, 0}, {90, 0}, {90, 90}, {90, 180}, {90, 270}};
  for (int s = 0; s < 24; s++)
    rotations[s] = sf_rotation_from_bunge((double[]){90 * (s % 4), faces[s / 4][0], faces[s / 4][1]});
  return 24;
}

static int tetragonal_symmetries(sf_matrix rotations[SF_MAX_SYMMETRIES]) {
  for (int s = 0; s < 8; s++) rotations[s] = sf_rotation_from_bunge((double[]){90 * s, s < 4 ? 0 : 180, 0});
  return 8;
}

static const sf_lattice lattices[] = {{.symmetries = cubic_symmetries},
                                      {.symmetries = hexagonal_symmetries},
                                      {.symmetries = tetragonal_symmetries}};

START_TEST(the_corners_are_red_green_and_blue) {
  const double corners[3][3][3] = {{{0, -1, 0}, {1, -1, 0}, {-1, 1, 1}},
                                   {{0, 0, -1}, {-1, 0, 0}, {0, 1, 0}},
                                   {{0, 0, -1}, {0, 1, 0}, {-1, 1, 0}}};
  const sf_ipf_key key = sf_ipf_key_of(&lattices[_i]);
  for (int corner = 0; corner < 3; corner++) {
    uint8_t colour[3];
    sf_ipf_colour(&key, corners[_i][corner], colour);
    for (int c = 0; c < 3; c++) ck_assert_int_eq(colour[c], c == corner ? 255 : 0);
  }
}
END_TEST

START_TEST(equivalent_directions_have_one_colour) {
  sf_test_random random = {1};
  sf_matrix symmetries[SF_MAX_SYMMETRIES];
  const int count = lattices[_i].symmetries(symmetries);
  const sf_ipf_key key = sf_ipf_key_of(&lattices[_i]);
  for (int trial = 0; trial < 200; trial++) {
    const sf_matrix R = sf_test_random_rotation(&random);
    double image[3];
    uint8_t first[3], second[3];
    sf_apply(sf_scaled(trial % 5 ? 1 : -1, symmetries[trial % count]), R.m[2], image);
    sf_ipf_colour(&key, R.m[2], first);
    sf_ipf_colour(&key, image, second);
    ck_assert_mem_eq(first, second, 3);
  }
}
END_TEST

START_TEST(no_lattice_is_grey) {
  const sf_ipf_key key = sf_ipf_key_of(NULL);
  uint8_t colour[3];
  sf_ipf_colour(&key, (double[]){0, 0, 1}, colour);
  ck_assert(colour[0] > 0 && colour[0] == colour[1] && colour[1] == colour[2]);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("ipf");
  TCase *tests = tcase_create("ipf");
  tcase_add_loop_test(tests, the_corners_are_red_green_and_blue, 0, SF_COUNT(lattices));
  tcase_add_loop_test(tests, equivalent_directions_have_one_colour, 0, SF_COUNT(lattices));
  tcase_add_test(tests, no_lattice_is_grey);
  suite_add_tcase(suite, tests);
  return suite;
}
