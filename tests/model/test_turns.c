/* Rotations that one step would cut across. The figures are cos(θ/2), and for `hoop` √(1 + (hoop/r)²). */
#include "slipfem/model.h"
#include "tests/support/cases.h"

#define TURN_15 "[[0.965926, -0.258819, 0], [0.258819, 0.965926, 0], [0, 0, 1]]"
#define TURN_30 "[[0.866025, -0.5, 0], [0.5, 0.866025, 0], [0, 0, 1]]"
#define BACK_15 "[[0.965926, 0.258819, 0], [-0.258819, 0.965926, 0], [0, 0, 1]]"
#define TURN_90 "[[0, -1, 0], [1, 0, 0], [0, 0, 1]]"
#define SHEAR(amount) "[[1, " #amount ", 0], [0, 1, 0], [0, 0, 1]]"
#define TOP(keys) "{duration: 1, boundary: [{nodes: zmax, " keys "}]},"
#define MOVE(F) TOP("deformation_gradient: " F)
#define MEAN(keys) "{duration: 1, average: {" keys "}},"

static const struct {
  const char *steps, *words; /* NULL for no notice */
} histories[] = {
    {MOVE(TURN_90), "case.yaml:4: this is a rotation of the nodes by 90 degrees"},
    {MOVE("[[1.5, 0, 0], [0, 0, -1], [0, 1, 0]]"), "shrink to 70.7 %"},
    {MOVE("[[0, 0, 1], [1, 0, 0], [0, 1, 0]]"), "shrink to 50 %"},
    {MOVE("[[-1, 0, 0], [0, -1, 0], [0, 0, 1]]"), "shrink to 0 %"},
    {MOVE(TURN_15) MOVE(TURN_30) MOVE(TURN_30), NULL},
    {MOVE(TURN_15) MOVE(TURN_30) TOP("uz: 0") MOVE(TURN_30), NULL},
    {MOVE(TURN_15) MOVE(BACK_15), "96.6 %"},
    {"{repeat: 9, steps: [" MOVE(BACK_15) TOP("ux: 0, uy: 0") MOVE(TURN_15) "]}", "96.6 %"},
    {MOVE(SHEAR(3)) MOVE(SHEAR(-3)), NULL},
    {MOVE("[[3, 0, 0], [0, 0.5, 0], [0, 0, 0.7]]"), NULL},
    {MOVE(TURN_15) MOVE(TURN_30), "too large for small strain"},
    {TOP("radial: 0, hoop: 1.5"), "radius grows to 125 %"},
    {TOP("radial: -2, hoop: 2"), "shrink to 70.7 %"},
    {TOP("radial: 0, hoop: 0.2"), NULL},
    {TOP("hoop: 1.5"), NULL},
    {TOP("radial: -0.0681, hoop: 0.5176") TOP("radial: -0.268, hoop: 1"), NULL},
    {MEAN("F: " TURN_15), "shrink to 99.1 %"},
    {MEAN("F: [[0, -1, 0], [1, 0, 0], [0, 0, x]], P: [[x, x, x], [x, x, x], [x, x, 0]]"), "shrink to 70.7 %"},
    {MEAN("F: " SHEAR(3)) MEAN("F: " SHEAR(-3)), NULL},
    {MEAN("L: [[0, -1.570796, 0], [1.570796, 0, 0], [0, 0, 0]]") MEAN("F: " TURN_90), NULL},
};

START_TEST(a_large_turn_gets_one_notice) {
  const char *steps = histories[_i].steps, *words = histories[_i].words;
  sf_model *model = sf_test_model(
      sf_test_format(
          "materials: {m: {model: elastic, elasticity: {E: 100, nu: 0.3}}}\n"
          "regions: [{material: m}]\n"
          "analysis: %s-strain\n"
          "steps: [%s]\n%s",
          words && strstr(words, "small strain") ? "small" : "finite", steps,
          strstr(steps, "average")
              ? "mesh: point\n"
              : "mesh: {annulus: {inner_radius: 1, outer_radius: 2, thickness: 4, divisions: [1, 8, 2]}}\n"
                "boundary: [{nodes: zmin, ux: 0, uy: 0, uz: 0}]\n"),
      NULL);
  ck_assert_int_eq(model->notice_count, words != NULL);
  if (words) sf_assert_contains(model->notices[0], words);
  sf_model_destroy(model);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("turns");
  TCase *tests = tcase_create("turns");
  tcase_add_loop_test(tests, a_large_turn_gets_one_notice, 0, SF_COUNT(histories));
  suite_add_tcase(suite, tests);
  return suite;
}
