/* Miller and Miller-Bravais indices of vectors in crystal axes. */
#include "output/tables/slip_systems.h"
#include "tests/support/support.h"

#define ROOT3 1.7320508075688772

/* With a = 1 and c = 1.6: a1 = (1, 0, 0), a3 = -(1/2, √3/2, 0), and (1 0 -1 1) has the normal a1* + c*. */
static const struct {
  double vector[3];
  bool is_plane;
  double c_over_a;
  const char *expected;
} vectors[] = {{{1, -2, 3}, true, 0, "(1 -2 3)"},
               {{0, -2, 2}, false, 0, "[0 -1 1]"},
               {{1, ROOT3, 0}, false, 0, "[0.5 0.866025 0]"},
               {{0, 0, 1}, true, 1.6, "(0 0 0 1)"},
               {{1, 0, 0}, false, 1.6, "[2 -1 -1 0]"},
               {{1, 1 / ROOT3, 1 / 1.6}, true, 1.6, "(1 0 -1 1)"},
               {{0.5, ROOT3 / 2, 1.6}, false, 1.6, "[1 1 -2 3]"}};

START_TEST(indices_are_the_smallest_whole_numbers) {
  char text[64] = "";
  double unit[3];
  memcpy(unit, vectors[_i].vector, sizeof unit);
  sf_normalise(unit);
  FILE *stream = fmemopen(text, sizeof text, "w");
  const sf_unit_cell cell = {vectors[_i].c_over_a > 0 ? SF_HEXAGONAL_CELL : SF_CUBIC_CELL,
                             vectors[_i].c_over_a};
  sf_write_indices(stream, unit, vectors[_i].is_plane, cell);
  ck_assert_int_eq(fclose(stream), 0);
  ck_assert_str_eq(text, vectors[_i].expected);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("indices");
  TCase *tests = tcase_create("indices");
  tcase_add_loop_test(tests, indices_are_the_smallest_whole_numbers, 0, SF_COUNT(vectors));
  suite_add_tcase(suite, tests);
  return suite;
}
