#include "cli/display/fit.h"

#include <string.h>

#include "cli/display/display.h"

static int width_of(const sf_fit_parameter *parameter) {
  return (int)fmax(12, (double)strlen(parameter->name));
}

void sf_print_fit_opening(const sf_fit *fit) {
  printf("%s: %s, %s, %s\n\niteration  misfit, %%", fit->title,
         sf_count_phrase(fit->parameter_count, "parameter").text,
         sf_count_phrase(fit->curve_count, "curve").text, sf_count_phrase(fit->point_count, "point").text);
  for (int p = 0; p < fit->parameter_count; p++) printf("  %12s", fit->parameters[p].name);
  putchar('\n');
  (void)fflush(stdout);
}

void sf_print_fit_progress(void *context, int iteration, double misfit, const double values[]) {
  const sf_fit *fit = context;
  printf("%9d  %9.4g", iteration, 100 * misfit);
  for (int p = 0; p < fit->parameter_count; p++) printf("  %*.6g", width_of(&fit->parameters[p]), values[p]);
  putchar('\n');
  (void)fflush(stdout);
}

static void print_parameters(const sf_fit *fit, const sf_fit_result *result) {
  int width = 0;
  for (int p = 0; p < fit->parameter_count; p++) width = (int)fmax(width, width_of(&fit->parameters[p]));
  printf("\n%-*s  %12s  standard error\n", width, "parameter", "value");
  for (int p = 0; p < fit->parameter_count; p++) {
    printf("%-*s  %12.6g  ", width, fit->parameters[p].name, result->values[p]);
    if (sf_has_standard_error(result->verdicts[p]))
      printf("%.2g%s\n", result->errors[p], result->verdicts[p] == SF_DOUBTFUL ? ", doubtful" : "");
    else
      puts(sf_verdict_name(result->verdicts[p]));
  }
}

void sf_print_fit_closing(const sf_fit *fit, const sf_fit_result *result, const char *folder) {
  print_parameters(fit, result);
  putchar('\n');
  for (int c = 0, first = 0; c < fit->curve_count; first += fit->curves[c++].data.count)
    printf("Misfit of %s: %.3g %%\n", fit->curves[c].data.name,
           100 * sf_curve_misfit(&fit->curves[c], result->simulated + first));
  printf("%s after %s and %s.\n\n", result->ending == SF_FIT_CONVERGED ? "Converged" : "Stopped",
         sf_count_phrase(result->iterations, "iteration").text,
         sf_count_phrase(result->trials, "trial").text);
  sf_error ignored; /* the same block is in the folder already */
  (void)sf_fit_write_materials(fit, result, stdout, &ignored);
  printf(
      "\nResults are in %s: report.html, fitted_material.yaml, fitted_parameters.csv, fitted_curves.csv.\n",
      folder);
  (void)fflush(stdout);
}

void sf_print_fit_caveats(const sf_fit_result *result) {
  for (int f = 0; f < result->finding_count; f++) fprintf(stderr, "%s\n", result->findings[f].text);
  if (result->failed_trials)
    fprintf(stderr, "%s failed and did not count. The last: %s\n",
            sf_count_phrase(result->failed_trials, "trial").text, result->last_failure.message);
}
