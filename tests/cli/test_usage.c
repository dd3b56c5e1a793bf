/* The command line, and the commands that solve nothing. */
#include <stdlib.h>

#include "slipfem/element.h"
#include "slipfem/material.h"
#include "slipfem/version.h"
#include "tests/support/support.h"

static const struct {
  const char *arguments[5], *message;
} mistakes[] = {{{NULL}, "no command"},
                {{"chekc", "a.yaml"}, "did you mean 'check'"},
                {{"a.yaml"}, "slipfem run a.yaml"},
                {{"run"}, "CASE.yaml"},
                {{"run", "a.yaml", "b.yaml"}, "'b.yaml' is one argument too many"},
                {{"run", "a.yaml", "--ouput=x"}, "did you mean '--output'"},
                {{"run", "a.yaml", "--output"}, "--output DIR"},
                {{"run", "a.yaml", "--output", "--quiet"}, "--output DIR"},
                {{"run", "a.yaml", "--output="}, "--output DIR"},
                {{"run", "a.yaml", "--threads", "0"}, "from 1"},
                {{"run", "a.yaml", "--threads", "2x"}, "'2x'"},
                {{"run", "a.yaml", "--set", "title"}, "a key and a value"},
                {{"run", "a.yaml", "--quiet=no"}, "takes no value"},
                {{"list", "--threads", "2"}, "does not apply"},
                {{"run", "--", "-absent.yaml"}, "cannot read '-absent.yaml'"}};

START_TEST(a_mistake_is_named) {
  const sf_test_result result = sf_test_run_arguments(sf_test_scratch(), mistakes[_i].arguments);
  ck_assert_int_eq(result.status, 2);
  ck_assert_str_eq(result.out, "");
  sf_assert_contains(result.err, mistakes[_i].message);
}
END_TEST

START_TEST(help_and_version) {
  ck_assert_str_eq(sf_test_run(NULL, "--version").out, "slipfem " SF_VERSION "\n");
  const sf_test_result program = sf_test_run(NULL, "--help"), command = sf_test_run(NULL, "run", "-h");
  ck_assert(program.status == 0 && command.status == 0);
  sf_assert_contains(program.out, "check CASE.yaml");
  sf_assert_contains(command.out, "--set KEY=VALUE");
}
END_TEST

START_TEST(list_names_everything) {
  const char *text = sf_test_run(NULL, "list").out;
  for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++)
    for (const sf_descriptor *const *entry = sf_catalog(sf_isa_best(), kind); *entry; entry++) {
      sf_assert_contains(text, (*entry)->name);
      for (int p = 0; p < (*entry)->parameter_count; p++)
        sf_assert_contains(text, (*entry)->parameters[p].key);
    }
  for (const sf_element_type *const *type = sf_element_types(); *type; type++)
    sf_assert_contains(text, (*type)->name);
}
END_TEST

START_TEST(an_unknown_instruction_set_is_refused) {
  setenv("SLIPFEM_ISA", "avx3", 1);
  const sf_test_result result = sf_test_run(NULL, "list");
  unsetenv("SLIPFEM_ISA");
  ck_assert_int_eq(result.status, 2);
  sf_assert_contains(result.err, "did you mean 'avx2'");
}
END_TEST

START_TEST(check_describes_a_case_and_writes_nothing) {
  const char *folder = sf_test_scratch();
  sf_test_write(folder, "a.yaml", sf_test_read("tests/cli/crystal.yaml"));
  const sf_test_result result = sf_test_run(folder, "check", "a.yaml", "--set", "steps.0.increments=7");
  static const char *const facts[] = {
      "nodes       27",      "8 hex8-fbar",     "points      64",
      "volume      6",       "7 increments",    "MB",
      "zmax        9 nodes", "12 slip systems", "x [1 0 0]  y [0 1 -1]  z [0 1 1]"};
  ck_assert_int_eq(result.status, 0);
  for (int f = 0; f < SF_COUNT(facts); f++) sf_assert_contains(result.out, facts[f]);
  ck_assert(!sf_test_exists(sf_test_path(folder, "results")));
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("usage");
  TCase *tests = tcase_create("usage");
  tcase_add_loop_test(tests, a_mistake_is_named, 0, SF_COUNT(mistakes));
  tcase_add_test(tests, help_and_version);
  tcase_add_test(tests, list_names_everything);
  tcase_add_test(tests, an_unknown_instruction_set_is_refused);
  tcase_add_test(tests, check_describes_a_case_and_writes_nothing);
  suite_add_tcase(suite, tests);
  return suite;
}
