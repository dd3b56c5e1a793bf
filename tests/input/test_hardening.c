/* Interaction matrices, and hardening parameters that do not go together. */
#include <math.h>

#include "materials/laws.h"
#include "slipfem/model.h"
#include "tests/support/cases.h"

#define JUNCTIONS "interaction: {coplanar: 2, collinear: 3, hirth: 4, glissile: 5, lomer: 6}"
#define VOCE "law: voce, initial: 16, saturation: 90, modulus: 250"
#define DENSITIES                                                                                            \
  "law: kocks-mecking, density: 1e12, alpha: 0.3, shear_modulus: 45000, burgers: 2.5e-10, storage: 1e8, "    \
  "recovery: 10"
#define TWO_SYSTEMS                                                                                          \
  "fcc, slip: [{plane: [1, 1, 1], direction: [0, 1, -1]}, {plane: [1, 1, -1], direction: [1, 0, 1]}]"

/* The hardening starts on line 7. */
static const char *case_with(const char *lattice, const char *hardening) {
  return sf_test_format(
      "mesh: point\n"
      "regions: [{material: metal, orientation: {bunge: [30, 40, 20]}}]\n"
      "steps: [{duration: 10, increments: 5, average: {F: [[1, 0.01, 0], [0, 1, 0], [0, 0, 1]]}}]\n"
      "materials:\n"
      "  metal: {model: corrector, elasticity: {E: 120000, nu: 0.3}, lattice: %s,\n"
      "    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05},\n"
      "    hardening: {%s}}\n",
      lattice, hardening);
}

/* A Lomer lock's Burgers vector, the shorter of a ± b, lies in neither plane. */
static int type_by_burgers_vector(const sf_slip_system *a, const sf_slip_system *b) {
  const double cosine = sf_dot(a->direction, b->direction);
  double sum[3];
  for (int i = 0; i < 3; i++) sum[i] = a->direction[i] - copysign(1, cosine) * b->direction[i];
  const long energy = lround(sf_dot(sum, sum));
  const int planes = (fabs(sf_dot(sum, a->normal)) < 1e-9) + (fabs(sf_dot(sum, b->normal)) < 1e-9);
  if (energy == 0) return a == b ? 1 : 3;
  if (energy == 2) return 4;
  return (const int[]){6, 5, 2}[planes];
}

START_TEST(each_system_has_the_known_junctions) {
  sf_model *model = sf_test_model(case_with("fcc", VOCE ", " JUNCTIONS), NULL);
  const sf_material *material = &model->materials[0];
  for (int g = 0; g < 12; g++) {
    int counts[6] = {0};
    for (int j = 0; j < 12; j++) {
      const int type = type_by_burgers_vector(&material->slip.systems[g], &material->slip.systems[j]);
      ck_assert_double_eq(material->crystal->interaction[g][j], type);
      counts[type - 1]++;
    }
    ck_assert_mem_eq(counts, ((const int[]){1, 2, 1, 2, 4, 2}), sizeof counts);
  }
  sf_model_destroy(model);
}
END_TEST

static const char *const laws[] = {
    VOCE, (DENSITIES), "law: saturation, initial: 16, saturation: 90, modulus: 250, exponent: 2",
    "law: saturation-damask, initial: 16, saturation: 90, modulus: 250, exponent: 2",
    "law: peirce-asaro-needleman, initial: 16, saturation: 90, modulus: 250"};

/* Three families of one system each, the first two in one plane. A column is the slipping system. */
START_TEST(latent_and_coplanar_go_by_the_slipping_family) {
  static const double expected[3][3] = {{1, 3, 7}, {2, 1, 7}, {5, 6, 1}};
  const char *lattice =
      "fcc, slip: [{plane: [1, 1, 1], direction: [0, 1, -1]}, {plane: [1, 1, 1], direction: [1, 1, -2]},"
      " {plane: [1, 0, 0], direction: [0, 1, 1]}]";
  sf_model *model = sf_test_model(
      case_with(lattice, sf_test_format("%s, coplanar: [2, 3, 4], latent: [5, 6, 7]", laws[_i])), NULL);
  for (int k = 0; k < 9; k++)
    ck_assert_double_eq(model->materials[0].crystal->interaction[k / 3][k % 3], expected[k / 3][k % 3]);
  sf_model_destroy(model);
}
END_TEST

START_TEST(a_row_is_the_hardened_system) {
  sf_model *model = sf_test_model(case_with(TWO_SYSTEMS, VOCE ", interaction: [[1, 2], [3, 4]]"), NULL);
  for (int k = 0; k < 4; k++)
    ck_assert_double_eq(model->materials[0].crystal->interaction[k / 2][k % 2], k + 1);
  sf_model_destroy(model);
}
END_TEST

static const struct {
  const char *lattice, *hardening, *place, *words;
} mistakes[] = {
    {"bcc", VOCE ",\n      " JUNCTIONS, ":8: ", "FCC"},
    {"fcc, slip: [{plane: [1, 0, 0], direction: [0, 1, 1]}]", VOCE ", " JUNCTIONS, ":7: ", "FCC"},
    {"fcc", VOCE ", " JUNCTIONS ",\n      latent: 1.4", ":8: ", "both 'interaction' and 'latent'"},
    {"fcc", VOCE ", coplanar: 1, " JUNCTIONS, ":7: ", "both 'interaction' and 'coplanar'"},
    {"fcc", VOCE ", interaction: {coplanar: 1}", ":7: ", "'collinear'"},
    {"fcc", VOCE ", interaction: 1.4", ":7: ", "a list"},
    {"fcc", VOCE ", interaction: [[1, 1], [1, 1]]", ":7: ", "2 rows; give 12"},
    {TWO_SYSTEMS, VOCE ", interaction: [[1, 1],\n      [1, 1, 1]]", ":8: ", "row 2"},
    {TWO_SYSTEMS, VOCE ", interaction: [[1, 1],\n      [-1, 1]]", ":8: ", "at least 0"},
    {TWO_SYSTEMS, DENSITIES ", interaction: [[1, 1], [0, 0]]", ":7: ", "system 2"},
    {"fcc", "law: none, initial: 16, " JUNCTIONS, ":7: ", "unknown key 'interaction'"},
    {"fcc", DENSITIES ",\n      friction: -1", ":8: ", "at least 0"},
    {"fcc", VOCE ", final_modulus: 300", ":7: ", "above 'modulus'"},
    {"fcc", "law: voce, initial: 16, saturation: 16, modulus: 250", ":7: ", "linear"},
    {"fcc", "law: voce, initial: 16, saturation: 9, modulus: 250", ":7: ", "below 'initial'"},
    {"fcc", "law: peirce-asaro-needleman, initial: 16, saturation: 9, modulus: 250",
     ":7: ", "below 'initial'"},
    {"fcc", "law: saturation, initial: 16, saturation: 9, modulus: 250, exponent: 2",
     ":7: ", "below 'initial'"},
};

START_TEST(a_mistake_is_refused) {
  const char *message = sf_test_refusal(case_with(mistakes[_i].lattice, mistakes[_i].hardening), NULL);
  sf_assert_contains(message, sf_test_format("case.yaml%s", mistakes[_i].place));
  sf_assert_contains(message, mistakes[_i].words);
}
END_TEST

static const char *curve_of(const char *path, const char *results) {
  const sf_test_result run = sf_test_run(NULL, "run", path, "--output", results, "--threads", "1", "--quiet");
  ck_assert_msg(run.status == 0, "%s", run.err);
  return sf_test_read(sf_test_path(results, "average.csv"));
}

START_TEST(the_case_as_it_ran_runs_again) {
  const char *text = _i ? case_with("fcc", DENSITIES ", " JUNCTIONS)
                        : case_with(TWO_SYSTEMS, VOCE ", interaction: [[1, 2], [3, 4]]");
  const char *folder = sf_test_scratch(), *first = sf_test_path(folder, "first");
  const char *curve = curve_of(sf_test_write(folder, "case.yaml", text), first);
  ck_assert_str_eq(curve, curve_of(sf_test_path(first, "case.yaml"), sf_test_path(folder, "second")));
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("hardening input");
  TCase *tests = tcase_create("hardening input");
  tcase_add_test(tests, each_system_has_the_known_junctions);
  tcase_add_loop_test(tests, latent_and_coplanar_go_by_the_slipping_family, 0, SF_COUNT(laws));
  tcase_add_test(tests, a_row_is_the_hardened_system);
  tcase_add_loop_test(tests, a_mistake_is_refused, 0, SF_COUNT(mistakes));
  tcase_add_loop_test(tests, the_case_as_it_ran_runs_again, 0, 2);
  suite_add_tcase(suite, tests);
  return suite;
}
