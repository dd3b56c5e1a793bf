/* The keys `lattice` and `slip`, from the case file to the results. */
#include <math.h>

#include "tests/support/cases.h"

#define LAWS "    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}\n"
#define PULL "steps:\n  - duration: 5\n    increments: 20\n"

static const char point[] =
    "mesh: point\n"
    "materials:\n"
    "  m:\n"
    "    model: corrector\n"
    "    lattice: hcp\n"
    "    c_over_a: 1.6\n"
    "    elasticity: {E: 100000, nu: 0.3}\n" LAWS "    hardening: {law: none, initial: [12, 6, 18]}\n"
    "    slip:\n"
    "      - basal\n"
    "      - prismatic\n"
    "      - pyramidal-ca2\n"
    "regions:\n"
    "  - {material: m, orientation: {z: [2, -1, -1, 0], x: [0, 0, 0, 1]}}\n"
    "analysis: small-strain\n" PULL "    average:\n"
    "      F: [[x, 0, 0], [0, x, 0], [0, 0, 1.005]]\n"
    "      P: [[0, x, x], [x, 0, x], [x, x, x]]\n";

#define BCC "materials.m.lattice=bcc", "materials.m.c_over_a=null", "regions.0.orientation={bunge: [0, 0, 0]}"
#define ONE_RESISTANCE "materials.m.hardening.initial=10"

static sf_slip slip_of(const char *const overrides[]) {
  sf_model *model = sf_test_model(point, overrides);
  const sf_slip slip = model->materials[0].slip;
  sf_model_destroy(model);
  return slip;
}

START_TEST(families_keep_their_order_quoted_or_not) {
  const sf_slip slip = slip_of(SF_SET(BCC, "materials.m.slip=[123, '110', 112]"));
  ck_assert_int_eq(slip.count, 48);
  for (int g = 0; g < 48; g++) ck_assert_int_eq(slip.systems[g].family, g < 24 ? 0 : g / 12 - 1);
  ck_assert_str_eq(slip_of(SF_SET(BCC, ONE_RESISTANCE, "materials.m.slip=112")).family_names[0], "112");
  ck_assert_str_eq(slip_of(SF_SET(BCC, ONE_RESISTANCE, "materials.m.slip=null")).family_names[0], "110");
  ck_assert_int_eq(slip_of(SF_SET("materials.m.slip=null")).count, 18);
}
END_TEST

START_TEST(listed_systems_form_families_by_symmetry_or_label) {
  static const int expected[] = {0, 0, 1, 2, 2};
  const char *list =
      "materials.m.slip=["
      "{plane: [1, 1, 1], direction: [1, -1, 0]}, {plane: [1, 1, -1], direction: [0, 1, 1]}, "
      "{plane: [0, 0, 1], direction: [1, 1, 0]}, {plane: [0, 0, 1], direction: [1, -1, 0], family: a}, "
      "{plane: [0, 0, 1], direction: [1, 0, 0], family: a}]";
  const sf_slip slip = slip_of(SF_SET(BCC, list));
  ck_assert_int_eq(slip.count, SF_COUNT(expected));
  for (int g = 0; g < SF_COUNT(expected); g++) ck_assert_int_eq(slip.systems[g].family, expected[g]);
}
END_TEST

/* (1 0 -1 1) cuts a1 and c at 1 and lies along a2; [-2 1 1 3] is c - a1. */
START_TEST(three_and_four_hexagonal_indices_agree) {
  static const char *const forms[] = {"materials.m.slip={plane: [1, 0, -1, 1], direction: [-2, 1, 1, 3]}",
                                      "materials.m.slip={plane: [1, 0, 1], direction: [-1, 0, 1]}"};
  const sf_slip_system system = slip_of(SF_SET(ONE_RESISTANCE, forms[_i])).systems[0];
  ck_assert_double_eq_tol(sf_dot(system.direction, (double[]){-1, 0, 1.6}), hypot(1, 1.6), 1e-14);
  ck_assert_double_eq_tol(system.direction[1], 0, 1e-14);
  ck_assert_double_eq_tol(sf_dot(system.normal, (double[]){-1, sqrt(3), 0}), 0, 1e-14);
}
END_TEST

#define ENTRY "      - pyramidal-ca2\n"
static const struct {
  const char *old, *new, *place, *message;
} faults[] = {
    {"[12, 6, 18]", "[12, 6]", ":9: ", "a list of 3"},
    {"    c_over_a: 1.6\n", "", ":3: ", "'c_over_a'"},
    {"1.6", "-1", ":6: ", "'c_over_a'"},
    {ENTRY, "      - 110\n", ":13: ", "pyramidal-ca2"},
    {ENTRY, "      - basal\n", ":13: ", "repeats system 1"},
    {ENTRY, "      - {plane: [0, 0, 0, -1], direction: [-2, 1, 1, 0]}\n", ":13: ", "repeats system 1"},
    {ENTRY, "      - {plane: [1, 0, -1, 1], direction: [2, -1, -1, 0]}\n", ":13: ", "orthogonal"},
    {ENTRY, "      - {plane: [1, 1, 2, 2], direction: [1, -1, 0, 0]}\n", ":13: ", "the third is -2"},
    {ENTRY, "      - {plane: [0, 0, 0], direction: [1, 0, 0]}\n", ":13: ", "is zero"},
    {ENTRY, "      - {plane: [0, 1], direction: [1, 0, 0]}\n", ":13: ", "three Miller indices"},
    {ENTRY, "      - {plane: [0, 0, 1]}\n", ":13: ", "'direction'"},
    {ENTRY,
     "      - {plane: [1, 0, 0], direction: [0, 0, 1], family: a}\n      - pyramidal-a\n"
     "      - {plane: [0, 1, 0], direction: [0, 0, 1], family: a}\n",
     ":15: ", "is split"},
    {"x: [0, 0, 0, 1]", "x: [0, 1, 0]", ":15: ", "120 degrees"},
};

START_TEST(a_fault_is_refused_with_its_line) {
  const char *at = strstr(point, faults[_i].old);
  const char *message = sf_test_refusal(
      sf_test_format("%.*s%s%s", (int)(at - point), point, faults[_i].new, at + strlen(faults[_i].old)),
      NULL);
  sf_assert_contains(message, faults[_i].place);
  sf_assert_contains(message, faults[_i].message);
}
END_TEST

START_TEST(too_many_systems_or_families_are_refused) {
  const char *message = sf_test_refusal(
      point, SF_SET(BCC, "materials.m.slip=[110, 112, 123, {plane: [0, 0, 1], direction: [1, 0, 0]}]"));
  sf_assert_contains(message, "more than 48 systems");
  const char *list = "materials.m.slip=[";
  for (int k = 1; k <= 9; k++) list = sf_test_format("%s{plane: [0, 0, 1], direction: [1, %d, 0]},", list, k);
  message = sf_test_refusal(point, SF_SET(BCC, sf_test_format("%s]", list)));
  sf_assert_contains(message, "starts family 9");
}
END_TEST

START_TEST(check_shows_families_directions_and_unsuitable_moduli) {
  const char *path = sf_test_write(sf_test_scratch(), "case.yaml", point);
  sf_test_result check = sf_test_run(NULL, "check", path);
  sf_assert_contains(check.out, "family 2: prismatic, 3 systems, from (1 0 -1 0)[-1 2 -1 0]");
  sf_assert_contains(check.out, "x [0 0 0 1]  y [0 -1 1 0]  z [2 -1 -1 0]");
  ck_assert_str_eq(check.err, "");
  check = sf_test_run(NULL, "check", path, "--set", "materials.m.elasticity={C11: 170, C12: 124, C44: 75}");
  sf_assert_contains(check.err, "cubic moduli lack the symmetry of the lattice hcp");
}
END_TEST

/* In steady flow along a1, two prismatic systems share the strain rate; along c, six pyramidal ones. */
START_TEST(each_family_flows_at_its_own_resistance) {
  static const char *const axes[] = {"regions.0.orientation={z: [1, 0, 0], x: [0, 0, 1]}",
                                     "regions.0.orientation={z: [0, 0, 1], x: [1, 0, 0]}"};
  const double schmid = _i ? 1.6 / (1 + 1.6 * 1.6) : sqrt(3) / 4, systems = _i ? 6 : 2,
               resistance = _i ? 18 : 6;
  const char *folder = sf_test_scratch();
  sf_test_write(folder, "case.yaml", point);
  const sf_test_result run = sf_test_run(folder, "run", "case.yaml", "--output", "out", "--set", axes[_i]);
  ck_assert_msg(run.status == 0, "%s", run.err);
  ck_assert_double_eq_tol(sf_test_csv_value(sf_test_path(folder, "out/average.csv"), "s33", -1),
                          resistance / schmid * pow(systems * schmid, -0.05), 1e-4);
}
END_TEST

/* Two cubes side by side, each of which is element 1 of its instance. */
static const char deck[] =
    "*Part, name=cube\n*Node\n"
    "1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n"
    "*Element, type=C3D8, elset=body\n1,1,2,3,4,5,6,7,8\n*End Part\n*Assembly, name=both\n"
    "*Instance, name=left, part=cube\n*End Instance\n"
    "*Instance, name=right, part=cube\n2,0,0\n*End Instance\n*End Assembly\n";
static const char two_phases[] =
    "mesh: {file: mesh.inp}\n"
    "analysis: small-strain\n"
    "materials:\n"
    "  alpha:\n"
    "    model: corrector\n"
    "    lattice: hcp\n"
    "    c_over_a: 1.6\n"
    "    slip: pyramidal-ca2\n"
    "    elasticity: {E: 100000, nu: 0.3}\n" LAWS "    hardening: {law: none, initial: 18}\n"
    "  beta:\n"
    "    model: corrector\n"
    "    lattice: bcc\n"
    "    elasticity: {E: 100000, nu: 0.3}\n" LAWS "    hardening: {law: none, initial: 10}\n"
    "regions:\n"
    "  - {material: alpha, elements: left.body, orientation: {bunge: [0, 0, 0]}}\n"
    "  - {material: beta, elements: right.body, orientation: {bunge: [0, 0, 0]}}\n"
    "output: {probes: {top: zmax}}\n" PULL "    boundary:\n"
    "      - {nodes: zmin, uz: 0}\n"
    "      - {nodes: ymin, uy: 0}\n"
    "      - {nodes: {x: 0}, ux: 0}\n"
    "      - {nodes: {x: 2}, ux: 0}\n"
    "      - {nodes: zmax, uz: 0.005}\n";

START_TEST(two_phases_share_a_load_and_keep_their_own_pole_figures) {
  const double hexagonal = 1.6 / (1 + 1.6 * 1.6), cubic = 1 / sqrt(6);
  const char *folder = sf_test_scratch();
  sf_test_write(folder, "mesh.inp", deck);
  sf_test_write(folder, "case.yaml", two_phases);
  const sf_test_result run = sf_test_run(folder, "run", "case.yaml", "--output", "out", "--threads", "1");
  ck_assert_msg(run.status == 0, "%s", run.err);
  ck_assert_double_eq_tol(sf_test_csv_value(sf_test_path(folder, "out/reactions.csv"), "top_fz", -1),
                          18 / hexagonal * pow(6 * hexagonal, -0.05) + 10 / cubic * pow(8 * cubic, -0.05),
                          1e-3);
  ck_assert_double_eq(sf_test_csv_value(sf_test_path(folder, "out/orientations.csv"), "material", -1), 2);
  sf_assert_contains(sf_test_read(sf_test_path(folder, "out/plots/poles-alpha-after.svg")), "{0001}");
  sf_assert_contains(sf_test_read(sf_test_path(folder, "out/plots/poles-beta-after.svg")), "{110}");
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("slip");
  TCase *tests = tcase_create("slip");
  tcase_add_test(tests, families_keep_their_order_quoted_or_not);
  tcase_add_test(tests, listed_systems_form_families_by_symmetry_or_label);
  tcase_add_loop_test(tests, three_and_four_hexagonal_indices_agree, 0, 2);
  tcase_add_loop_test(tests, a_fault_is_refused_with_its_line, 0, SF_COUNT(faults));
  tcase_add_test(tests, too_many_systems_or_families_are_refused);
  tcase_add_test(tests, check_shows_families_directions_and_unsuitable_moduli);
  tcase_add_loop_test(tests, each_family_flows_at_its_own_resistance, 0, 2);
  tcase_add_test(tests, two_phases_share_a_load_and_keep_their_own_pole_figures);
  suite_add_tcase(suite, tests);
  return suite;
}
