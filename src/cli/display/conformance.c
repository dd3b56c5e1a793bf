
#include <stdio.h>

#include "cli/display/display.h"
#include "conformance/conformance.h"

static void print_heading(const char *name, const sf_material *material, const sf_conformance *result) {
  printf("\nChecks of %s: %d points, %s to a strain of %.2g at the rate %.2g", name, SF_LANES,
         sf_count_phrase(result->increments, "increment").text, result->strain, result->rate);
  if (sf_material_lattice(material)) printf("; slip %.2g or more", result->slip);
  printf("\n  %-22s %8s %8s\n", "", "error", "limit");
}

static void print_checks(const sf_conformance *result) {
  for (sf_check check = 0; check < SF_CHECK_COUNT; check++) {
    if (!result->made[check]) continue;
    printf("  %-22s %8.2g %8.2g  ", sf_checks[check].name, result->errors[check], sf_checks[check].limit);
    if (sf_check_passed(result, check))
      puts("ok");
    else
      printf("FAILED: %s\n", sf_checks[check].fault);
  }
}

static void list_failures(const char *name, const sf_conformance *result, sf_phrase *failures) {
  for (sf_check check = 0; check < SF_CHECK_COUNT; check++)
    if (!sf_check_passed(result, check))
      sf_phrase_add(failures, "%s%s of '%s' (error %.2g)", *failures->text ? ", " : "", sf_checks[check].name,
                    name, result->errors[check]);
}

sf_status sf_examine_materials(const sf_model *model, bool quiet, sf_error *error) {
  double duration = 0;
  for (int s = 0; s < model->step_count; s++) duration += model->steps[s].duration;
  sf_phrase failures = {""};
  for (int m = 0; m < model->material_count; m++) {
    sf_conformance result;
    SF_TRY(sf_check_conformance(&model->materials[m], duration, &result, error));
    list_failures(model->material_names[m], &result, &failures);
    if (quiet) continue;
    print_heading(model->material_names[m], &model->materials[m], &result);
    print_checks(&result);
  }
  if (*failures.text) SF_RAISE(error, SF_FAILED, SF_NOWHERE, "these checks failed: %s", failures.text);
  return SF_OK;
}
