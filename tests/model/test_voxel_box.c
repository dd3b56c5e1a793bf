/* The closed forms for the nodes of a box, against numbering them one by one. */
#include <string.h>

#include "base/voxel_box.h"
#include "tests/support/cases.h"

enum { MOST = 4 };

static void number_as_used(const sf_voxel_box *box, int numbers[MOST + 1][MOST + 1][MOST + 1]) {
  static const int round[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}},
                   rows[4][2] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}};
  const int(*corners)[2] = box->order == SF_NODES_AS_USED ? round : rows, *n = box->counts;
  memset(numbers, -1, (MOST + 1) * sizeof *numbers);
  for (int e = 0, count = 0; e < n[0] * n[1] * n[2]; e++)
    for (int a = 0; a < 8; a++) {
      int *number = &numbers[e % n[0] + corners[a % 4][0]][e / n[0] % n[1] + corners[a % 4][1]]
                            [e / n[0] / n[1] + a / 4];
      if (*number < 0) *number = count++;
    }
}

static void compare(const sf_voxel_box *box) {
  int numbers[MOST + 1][MOST + 1][MOST + 1], back[3] = {0};
  const int *n = box->counts;
  number_as_used(box, numbers);
  for (int k = 0; k < (n[0] + 1) * (n[1] + 1) * (n[2] + 1); k++) {
    const int at[3] = {k % (n[0] + 1), k / (n[0] + 1) % (n[1] + 1), k / (n[0] + 1) / (n[1] + 1)};
    const int node = numbers[at[0]][at[1]][at[2]];
    ck_assert_int_eq(sf_box_node(box, at), node);
    sf_box_node_index(box, node, back);
    for (int i = 0; i < 3; i++) ck_assert_int_eq(back[i], at[i]);
    ck_assert_int_eq(sf_box_image(box, node), numbers[at[0] % n[0]][at[1] % n[1]][at[2] % n[2]]);
  }
}

START_TEST(nodes_are_numbered_as_the_elements_first_use_them) {
  for (int k = 0; k < MOST * MOST * MOST; k++)
    compare(&(sf_voxel_box){.counts = {1 + k % MOST, 1 + k / MOST % MOST, 1 + k / MOST / MOST},
                            .order = _i ? SF_NODES_AS_USED : SF_NODES_AS_USED_IN_X});
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("voxel box");
  TCase *tests = tcase_create("voxel box");
  tcase_add_loop_test(tests, nodes_are_numbered_as_the_elements_first_use_them, 0, 2);
  suite_add_tcase(suite, tests);
  return suite;
}
