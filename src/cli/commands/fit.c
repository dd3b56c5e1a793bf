/* slipfem fit */
#include "fit/fit.h"

#include "cli/commands/command.h"
#include "cli/commands/signals.h"
#include "cli/display/fit.h"
#include "cli/display/notices.h"
#include "input/case/solver.h"
#include "output/file.h"

static bool should_stop(void *context) {
  (void)context;
  return sf_stop_signal() != 0;
}

static sf_status verdict(const sf_fit_result *result, sf_error *error) {
  static const char *const reasons[] = {
      [SF_FIT_OUT_OF_ITERATIONS] = "the fit did not converge; raise 'iterations', or fit fewer parameters",
      [SF_FIT_BLOCKED] =
          "the fit stopped next to values at which a case fails; bound the parameters, or mend the case",
      [SF_FIT_INTERRUPTED] = "the fit was interrupted"};
  if (result->ending == SF_FIT_CONVERGED) return SF_OK;
  SF_RAISE(error, SF_FAILED, SF_NOWHERE, "%s. The best values so far are kept", reasons[result->ending]);
}

/* Finds a mistake in any case before the first is solved, and prints the notices once. */
static sf_status check_models(const sf_fit *fit, sf_notices *printed, sf_error *error) {
  sf_status status = SF_OK;
  for (int c = 0; c < fit->curve_count && status == SF_OK; c++) {
    sf_case *input = NULL;
    sf_model *model = NULL;
    const sf_measured_curve *data = &fit->curves[c].data;
    SF_TRY(sf_print_notices(printed, NULL, data->notice_count, data->notices, error));
    status = sf_fit_case(fit, &fit->curves[c], NULL, &input, error);
    if (status == SF_OK)
      status = sf_refuse_iterative(
          input, "is only for run and compare in slipfem-mpi, which `make mpi` builds", error);
    if (status == SF_OK && sf_model_build(input, &model, error) != SF_OK)
      status = sf_fit_blame(&fit->curves[c], error);
    if (model) status = sf_print_notices(printed, NULL, model->notice_count, model->notices, error);
    if (model && status == SF_OK) status = sf_fit_check_model(&fit->curves[c], model, error);
    sf_case_destroy(input);
    sf_model_destroy(model);
  }
  return status;
}

static sf_status carry_out(const sf_request *request, sf_fit *fit, int *lock, sf_error *error) {
  const bool quiet = sf_request_has(request, SF_OPTION_QUIET);
  const sf_case_options options = sf_request_case_options(request);
  SF_TRY(sf_fit_read(request->operand, &options, fit, error));
  sf_notices printed = {.arena = &fit->arena};
  SF_TRY(check_models(fit, &printed, error));
  char usual[SF_PATH_SIZE];
  SF_TRY(sf_path_join(usual, "results", fit->name, error));
  const char *folder = request->output ? request->output : usual;
  SF_TRY(sf_folder_lock(folder, lock, error));
  SF_TRY(sf_fit_check_folder(folder, error));
  sf_fit_result *result = NULL;
  SF_NEW(&fit->arena, result, 1, error);
  sf_signals_catch();
  if (!quiet) sf_print_fit_opening(fit);
  const sf_fit_observer observer = {fit, should_stop, quiet ? NULL : sf_print_fit_progress};
  const sf_status status = sf_fit_run(fit, request->threads, &observer, result, error);
  SF_TRY(sf_print_notices(&printed, NULL, result->notices.count, result->notices.texts, error));
  SF_TRY(status);
  SF_TRY(sf_fit_write_files(fit, result, folder, error));
  SF_TRY(sf_fit_write_report(fit, result, folder, error));
  if (!quiet) sf_print_fit_closing(fit, result, folder);
  sf_print_fit_caveats(result);
  return verdict(result, error);
}

static sf_status run(const sf_request *request, sf_error *error) {
  sf_fit fit = {0};
  int lock = -1;
  const sf_status status = carry_out(request, &fit, &lock, error);
  sf_folder_release(lock);
  sf_arena_free(&fit.arena);
  return status;
}

const sf_command sf_fit_command = {.name = "fit",
                                   .operand = "FIT.yaml",
                                   .help = "calibrate a material's parameters to measured curves",
                                   .options = SF_TAKES(SF_OPTION_OUTPUT) | SF_TAKES(SF_OPTION_THREADS) |
                                              SF_TAKES(SF_OPTION_SET) | SF_TAKES(SF_OPTION_PLUGIN) |
                                              SF_TAKES(SF_OPTION_QUIET),
                                   .sharing = SF_NOT_ON_RANKS,
                                   .solves = true,
                                   .run = run};
