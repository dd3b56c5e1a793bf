#include <math.h>

#include "input/case/preset.h"
#include "tests/support/cases.h"

/* A point pulled along z to a strain of 0.02, with `material` on line 3. */
static const char *case_with(const char *material) {
  return sf_test_format(
      "mesh: point\n"
      "materials:\n"
      "  m: %s\n"
      "regions: [{material: m, orientation: {bunge: [0, 0, 0]}}]\n"
      "steps:\n"
      "  - duration: 20\n"
      "    increments: 40\n"
      "    average: {F: [[x, 0, 0], [0, x, 0], [0, 0, 1.02]], P: [[0, x, x], [x, 0, x], [x, x, x]]}\n",
      material);
}

/* The folder of the results. */
static const char *solve(const char *command, const char *material) {
  const char *folder = sf_test_scratch();
  sf_test_write(folder, "case.yaml", case_with(material));
  const sf_test_result result = sf_test_run(folder, command, "case.yaml", "--threads", "1");
  ck_assert_msg(result.status == 0, "%s: %s", material, result.err);
  return sf_test_path(folder, "results/case");
}

static const char *written(const char *material, const char *const overrides[]) {
  const char *folder = sf_test_scratch(), *copy = sf_test_path(folder, "copy.yaml");
  sf_case *input = NULL;
  sf_error error;
  const char *path = sf_test_write(folder, "case.yaml", case_with(material));
  ck_assert_msg(sf_test_read_case(path, overrides, &input, &error) == SF_OK, "%s: %s", material,
                error.message);
  FILE *file = fopen(copy, "w");
  ck_assert_int_eq(sf_case_write(input, file, &error), SF_OK);
  ck_assert_int_eq(fclose(file), 0);
  sf_case_destroy(input);
  return sf_test_read(copy);
}

START_TEST(every_preset_is_listed_and_runs_under_both_models) {
  const char *list = sf_test_run(NULL, "list").out;
  for (const sf_preset *preset = sf_presets; preset->name; preset++) {
    ck_assert_str_eq(preset->text, sf_test_read(sf_test_format("materials/presets/%s.yaml", preset->name)));
    sf_assert_contains(preset->text, "Units: MPa and seconds");
    sf_assert_contains(preset->text, "Source: ");
    sf_assert_contains(list, sf_test_format("\n  %s\n    # ", preset->name));
    const char *results = solve("compare", sf_test_format("{preset: %s}", preset->name));
    const double corrector = sf_test_csv_value(sf_test_path(results, "corrector/average.csv"), "s33", -1);
    const double kba = sf_test_csv_value(sf_test_path(results, "kba/average.csv"), "s33", -1);
    /* The models differ by the order of the elastic strain, which is 1.7 % in titanium along c. */
    ck_assert_double_eq_tol(kba / corrector, 1, 0.05);
    ck_assert_double_gt(sf_test_csv_value(sf_test_path(results, "corrector/average.csv"), "slip", -1), 0);
  }
}
END_TEST

/* Along [001] eight systems share the strain rate, each with a Schmid factor of 1/sqrt(6). */
START_TEST(aluminium_flows_at_the_stress_of_its_power_law) {
  const char *results = solve("run", "{preset: aluminium, hardening: {law: none, initial: 5}}");
  const double slip_rate = 0.001 / 1.02 * sqrt(6) / 8,
               stress = sqrt(6) * 5 * pow(slip_rate / 7.5e-5, 1.0 / 20);
  ck_assert_double_eq_tol(sf_test_csv_value(sf_test_path(results, "average.csv"), "s33", -1) / stress, 1,
                          1e-3);
}
END_TEST

START_TEST(copper_is_the_written_out_material) {
  const char *preset = solve("run", "{preset: copper}");
  const char *full =
      solve("run", "{model: corrector, lattice: fcc, elasticity: {C11: 170000, C12: 124000, C44: 75000},"
                   " flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012},"
                   " hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250,"
                   " exponent: 2.5, coplanar: 1, latent: 1.4}}");
  for (const char *const *file = SF_SET("average.csv", "orientations.csv", "case.yaml"); *file; file++)
    ck_assert(strcmp(sf_test_read(sf_test_path(preset, *file)), sf_test_read(sf_test_path(full, *file))) ==
              0);
}
END_TEST

static const struct {
  const char *material, *override, *present, *absent;
} overrides[] = {
    {"{preset: copper, hardening: {initial: 20}}", NULL, "initial: 20, saturation: 190", "preset"},
    {"{preset: copper}", "materials.m.hardening.initial=20", "initial: 20, saturation: 190", "initial: 16"},
    {"{preset: copper, model: kba}", NULL, "energy: green", "hencky"},
    {"{preset: copper, model: elastic}", NULL, "C11: 170000", "lattice"},
    {"{preset: copper, elasticity: {energy: green, C44: 70000}}", NULL, "C12: 124000, C44: 70000", "hencky"},
    {"{preset: copper, elasticity: {E: 120000, nu: 0.3}}", NULL, "E: 120000", "C11"},
    {"{preset: copper, hardening: {law: saturation, latent: 1}}", NULL, "modulus: 250", "1.4"},
    {"{preset: copper, hardening: {law: none, initial: 9}}", NULL, "initial: 9", "modulus"},
    {"{preset: copper}", "materials.m.flow.law=rate-independent", "rate-independent", "0.012"},
    {"{preset: cooper}", "materials.m.preset=aluminium", "C11: 106900", "170000"},
    {"{preset: iron}", "materials.m.hardening.initial.1=120", "[95, 120]", "96]"},
    {"{preset: iron, hardening: {initial: 50, saturation: 99}}", "materials.m.slip=null", "initial: 50",
     "112"},
    {"{preset: titanium, slip: [pyramidal-ca, basal]}", NULL, "[1107, 349]", "1500"},
    {"{preset: titanium, lattice: bcc, elasticity: {C11: 134000, C12: 110000, C44: 36000},"
     " hardening: {initial: 100, saturation: 200}}",
     NULL, "modulus: 200", "C33"}};

START_TEST(keys_are_overridden) {
  const char *text = written(overrides[_i].material, SF_SET(overrides[_i].override));
  sf_assert_contains(text, overrides[_i].present);
  ck_assert_msg(!strstr(text, overrides[_i].absent), "\"%s\" in:\n%s", overrides[_i].absent, text);
}
END_TEST

static const struct {
  const char *material, *override, *place, *message;
} refusals[] = {
    {"{preset: aluminum}", NULL, "case.yaml:3:", "did you mean 'aluminium'"},
    {"copper", NULL, "case.yaml:3:", "{preset: copper}"},
    {"{presets: copper}", NULL, "case.yaml:3:", "did you mean 'preset'"},
    {"{preset: [copper]}", NULL, "case.yaml:3:", "one of aluminium, copper"},
    {"{preset: copper,\n    hardening: {intial: 20}}", NULL, "case.yaml:4:", "did you mean 'initial'"},
    {"{preset: copper,\n    elasticity: {C12: 900000}}", NULL, "case.yaml:4:", "positive"},
    {"{preset: copper,\n    hardening: {law: none}}", NULL, "case.yaml:4:", "'initial'"},
    {"{preset: copper, flow: 3}", NULL, "case.yaml:3:", "mapping"},
    {"{preset: copper}", "materials.m.hardening.initial=-1", "--set materials.m", "above 0"},
    {"{preset: copper}", "materials.m.hardening.initial=null", "--set materials.m", "missing"},
    {"{preset: titanium,\n    slip: [basal, prismatic, pyramidal-a]}", NULL,
     "case.yaml:4:", "its own slip families"},
    {"{preset: iron,\n    lattice: fcc}", NULL, "case.yaml:4:", "its own slip families"}};

START_TEST(refusals_point_at_the_users_line) {
  const char *message = sf_test_refusal(case_with(refusals[_i].material), SF_SET(refusals[_i].override));
  sf_assert_contains(message, refusals[_i].place);
  sf_assert_contains(message, refusals[_i].message);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("presets");
  TCase *tests = tcase_create("presets");
  tcase_add_test(tests, every_preset_is_listed_and_runs_under_both_models);
  tcase_add_test(tests, aluminium_flows_at_the_stress_of_its_power_law);
  tcase_add_test(tests, copper_is_the_written_out_material);
  tcase_add_loop_test(tests, keys_are_overridden, 0, SF_COUNT(overrides));
  tcase_add_loop_test(tests, refusals_point_at_the_users_line, 0, SF_COUNT(refusals));
  suite_add_tcase(suite, tests);
  return suite;
}
