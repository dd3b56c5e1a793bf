#include "tests/support/cases.h"

const char sf_test_case_text[] = "mesh:\n"
                                 "  box: {size: [1, 1, 1], divisions: [2, 2, 2]}\n"
                                 "materials:\n"
                                 "  copper:\n"
                                 "    model: corrector\n"
                                 "    lattice: fcc\n"
                                 "    elasticity: {C11: 170000, C12: 124000, C44: 75000}\n"
                                 "    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}\n"
                                 "    hardening: {law: none, initial: 16}\n"
                                 "regions:\n"
                                 "  - {material: copper, orientation: {bunge: [30, 40, 20]}}\n"
                                 "steps:\n"
                                 "  - duration: 1\n"
                                 "    increments: 100\n"
                                 "    boundary:\n"
                                 "      - {nodes: zmin, ux: 0, uy: 0, uz: 0}\n"
                                 "      - {nodes: zmax, uz: 0.25}\n";

sf_status sf_test_read_case(const char *path, const char *const overrides[], sf_case **input,
                            sf_error *error) {
  sf_case_options options = {.overrides = overrides};
  while (overrides && overrides[options.override_count]) options.override_count++;
  return sf_case_read(path, &options, input, error);
}

static sf_status build(const char *text, const char *const overrides[], sf_model **model, sf_error *error) {
  sf_case *input = NULL;
  SF_TRY(sf_test_read_case(sf_test_write(sf_test_scratch(), "case.yaml", text), overrides, &input, error));
  const sf_status status = sf_model_build(input, model, error);
  sf_case_destroy(input);
  return status;
}

sf_model *sf_test_model(const char *text, const char *const overrides[]) {
  sf_model *model = NULL;
  sf_error error = {0};
  const sf_status status = build(text, overrides, &model, &error);
  ck_assert_msg(status == SF_OK, "%s", error.message);
  return model;
}

const char *sf_test_refusal(const char *text, const char *const overrides[]) {
  sf_model *model = NULL;
  sf_error error = {0};
  const sf_status status = build(text, overrides, &model, &error);
  ck_assert_int_eq(status, SF_BAD_INPUT);
  return sf_test_format("%s", error.message);
}
