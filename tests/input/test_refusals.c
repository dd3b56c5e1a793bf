/* Every mistake is refused with its place, its cause and a remedy. */
#include "tests/support/cases.h"

static const struct {
  const char *from, *to, *place, *words;
} edits[] = {
    {"rate_sensitivity", "rate_sensitivty", ":8: ", "did you mean 'rate_sensitivity'?"},
    {"model:", "modle:", ":5: ", "did you mean 'model'?"},
    {"law: power", "lwa: power", ":8: ", "did you mean 'law'?"},
    {"corrector", "corector", ":5: ", "did you mean 'corrector'?"},
    {"corrector", "elastic", ":6: ", "takes no 'lattice'"},
    {"    lattice: fcc\n", "", ":4: ", "'lattice'"},
    {"C12: 124000", "C12: 194000", ":7: ", "positive definite"},
    {"C12: 124000", "nu: 0.3", ":7: ", "not those of one class"},
    {", C44: 75000", "", ":7: ", "'C44'"},
    {"C11: 170000, C12: 124000, C44: 75000", "", ":7: ", "{E, nu}"},
    {"initial: 16", "initial: [16, 17]", ":9: ", "one per slip family"},
    {"initial: 16", "initial: -16", ":9: ", "above 0"},
    {"initial: 16", "initial: 16, latent: 1", ":9: ", "unknown key 'latent'"},
    {"[2, 2, 2]", "[100000, 100000, 100000]", ":2: ", "'divisions'"},
    {"[2, 2, 2]", "[2, 2]", ":2: ", "a list of 3"},
    {"[2, 2, 2]", "[2, 2, 2.5]", ":2: ", "whole number"},
    {"[1, 1, 1]", "[1e-200, 1e-200, 1]", ":2: ", "flat"},
    {"material: copper", "material: coper", ":11: ", "did you mean 'copper'?"},
    {", orientation: {bunge: [30, 40, 20]}", "", ":11: ", "no orientation"},
    {"bunge: [30, 40, 20]", "quaternion: [0, 0, 0, 0]", ":11: ", "zero"},
    {"bunge: [30, 40, 20]", "z: [0, 1, 1], x: [1, 1, 0]", ":11: ", "60 degrees"},
    {"bunge: [30, 40, 20]", "z: [0, 1, 1]", ":11: ", "two of x, y and z"},
    {"orientation: {bunge: [30, 40, 20]}", "grains: {file: absent.csv}", ":11: ", "absent.csv"},
    {"duration: 1", "duration: .nan", ":13: ", "'duration' is '.nan'"},
    {"duration: 1", "duration: 1e999", ":13: ", "finite"},
    {"duration: 1", "duration: 1,5", ":13: ", "finite"},
    {"duration: 1", "duration:", ":13: ", "empty"},
    {"duration: 1", "duration: *absent", ":13: ", "anchor"},
    {"    increments: 100\n", "    increments: 1\n    increments: 2\n", ":15: ", "case.yaml:14"},
    {"    increments: 100\n", "\tincrements: 100\n", ":14: ", "not valid YAML"},
    {"nodes: zmax", "nodes: top", ":17: ", "zmax"},
    {"nodes: zmax", "nodes: {at: [3, 1, 1]}", ":17: ", "nearest is at [1, 1, 1]"},
    {"nodes: zmax", "nodes: {z: 0.9}", ":17: ", "no node lies"},
    {"nodes: zmax", "nodes: xmax", ":17: ", "case.yaml:16"},
    {", uz: 0.25", "", ":17: ", "prescribes nothing"},
    {"uz: 0.25", "fz: 0.25", ":17: ", "force: [fx, fy, fz]"},
    {"uz: 0.25", "uz:0.25", ":17: ", "space after the colon"},
    {"uz: 0.25", "deformation_gradient: [[0, 1, 0], [0, 0, 0], [0, 0, 0]]", ":17: ", "determinant"},
    {"uz: 0.25}\n", "uz: 0.25}\n---\na: 1\n", ":18: ", "second YAML document"},
};

START_TEST(an_edit_is_refused) {
  const char *at = strstr(sf_test_case_text, edits[_i].from);
  ck_assert_ptr_nonnull(at);
  const char *message =
      sf_test_refusal(sf_test_format("%.*s%s%s", (int)(at - sf_test_case_text), sf_test_case_text,
                                     edits[_i].to, at + strlen(edits[_i].from)),
                      NULL);
  sf_assert_contains(message, sf_test_format("case.yaml%s", edits[_i].place));
  sf_assert_contains(message, edits[_i].words);
}
END_TEST

static const char *const overrides[][2] = {
    {"steps.0.incremnts=5", "did you mean 'increments'?"},
    {"steps.7.increments=5", "count from 0"},
    {"steps.0.duration.unit=s", "single value"},
    {"steps.0.increments", "no value"},
    {"solver..linear=auto", "empty part"},
    {"solver.linear=umfpak", "did you mean 'umfpack'?"},
    {"mesh.cylinder={radius: 1, height: 1, divisions: [1, 4, 1]}", "keep one"},
    {"mesh={cylinder: {radius: 1, height: 1, divisions: [1, 2, 1]}}", "at least 3"},
    {"mesh={annulus: {inner_radius: 2, outer_radius: 1, thickness: 1, divisions: [1, 8, 1]}}", "below"},
    {"mesh={block: {radius: 9, height: 9, core_radius: 1, divisions: [1, 16, 1]}}",
     "multiple of 12, such as 24"},
    {"mesh={block: {radius: 9, height: 9, core_radius: 9, divisions: [1, 12, 1]}}", "below 'radius'"},
    {"mesh={block: {radius: 9, height: 2, core_radius: 1, core_depth: 2, divisions: [1, 12, 1]}}",
     "below 'height'"},
    {"mesh={pillar: {radius: 1, height: 9, taper: 9, base_radius: 2, base_height: 1, divisions: [1, 8, 1]}}",
     "pillar's foot"},
    {"mesh={disc: {radius: 1, thickness: 1, divisions: [1, 12, 1]}}", "multiple of 8"},
    {"steps=[{repeat: 1e9, steps: [{duration: 1, increments: 1}]}]", "at most"},
    {"steps=[{repaet: 2, steps: [{duration: 1, increments: 1}]}]", "did you mean 'repeat'?"},
};

START_TEST(an_override_is_refused) {
  const char *message = sf_test_refusal(sf_test_case_text, SF_SET(overrides[_i][0]));
  sf_assert_contains(message, sf_test_format("--set %s: ", overrides[_i][0]));
  sf_assert_contains(message, overrides[_i][1]);
}
END_TEST

#define HEADER "grain,x,y,z,phi1,Phi,phi2\n"
static const char *const tables[][2] = {
    {"", "empty"},
    {HEADER, "grains.csv:1: the table has no grains"},
    {"grain,x,y,z,phi1,Phi\n", "grains.csv:1: the column 'phi2'"},
    {HEADER "1,0,0,0,0,0\n", "grains.csv:2: this row has 6 values"},
    {HEADER "\n1,0,0,0,0,nan,0\n", "grains.csv:3: 'Phi' is 'nan'"},
    {HEADER "1.5,0,0,0,0,0,0\n", "grains.csv:2: 'grain'"},
    {HEADER "1,0,0,0,0,0,0\r\n1,1,1,1,0,0,0\r\n", "grains.csv:3: grain 1 is repeated from line 2"},
};

START_TEST(a_grain_table_is_refused) {
  const char *path = sf_test_write(sf_test_scratch(), "grains.csv", tables[_i][0]);
  const char *region = sf_test_format("regions.0={material: copper, grains: {file: '%s'}}", path);
  const char *message = sf_test_refusal(sf_test_case_text, SF_SET(region));
  sf_assert_contains(message, tables[_i][1]);
}
END_TEST

START_TEST(runaway_documents_are_refused) {
  const char *aliases = "a0: &a0 [x]\n", *brackets = "";
  for (int i = 1; i < 40; i++)
    aliases = sf_test_format("%sa%d: &a%d [*a%d, *a%d]\n", aliases, i, i, i - 1, i - 1);
  for (int i = 0; i < 100; i++) brackets = sf_test_format("[%s]", brackets);
  sf_assert_contains(sf_test_refusal(aliases, NULL), "aliases expand");
  sf_assert_contains(sf_test_refusal(brackets, NULL), "nested too deeply");
  sf_assert_contains(sf_test_refusal("a: &a [*a]", NULL), "no anchor");
  sf_assert_contains(sf_test_refusal("", NULL), "not a case");
}
END_TEST

/* Whatever a slip of the finger leaves, the answer is a model or a message with a place. */
START_TEST(a_damaged_case_is_read_or_refused) {
  static const char letters[] = " \n:-,[]{}&*#'019ex";
  sf_test_random random = {1};
  const char *folder = sf_test_scratch();
  for (int trial = 0; trial < 1000; trial++) {
    char *text = sf_test_format("%s", sf_test_case_text);
    const int position = (int)sf_test_uniform(&random, 0, (double)strlen(text));
    text[position] = letters[(int)sf_test_uniform(&random, 0, SF_COUNT(letters))];
    sf_case *input = NULL;
    sf_model *model = NULL;
    sf_error error = {0};
    sf_status status = sf_test_read_case(sf_test_write(folder, "case.yaml", text), NULL, &input, &error);
    if (status == SF_OK) status = sf_model_build(input, &model, &error);
    ck_assert_msg(status == SF_OK || (status == SF_BAD_INPUT && strstr(error.message, "case.yaml:")), "%s",
                  error.message);
    sf_model_destroy(model);
    sf_case_destroy(input);
  }
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("refusals");
  TCase *tests = tcase_create("refusals");
  tcase_add_loop_test(tests, an_edit_is_refused, 0, SF_COUNT(edits));
  tcase_add_loop_test(tests, an_override_is_refused, 0, SF_COUNT(overrides));
  tcase_add_loop_test(tests, a_grain_table_is_refused, 0, SF_COUNT(tables));
  tcase_add_test(tests, runaway_documents_are_refused);
  tcase_add_test(tests, a_damaged_case_is_read_or_refused);
  suite_add_tcase(suite, tests);
  return suite;
}
