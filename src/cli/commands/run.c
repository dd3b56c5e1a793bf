/* slipfem run */
#include "cli/commands/solve.h"
#include "model/part.h"

static sf_status run_case(const sf_request *request, const sf_case *input, sf_model *model, sf_error *error) {
  char folder[SF_PATH_SIZE];
  SF_TRY(sf_require_solver(request->comm, input, error));
  SF_TRY(sf_model_divide(model, request->comm, error));
  SF_TRY(sf_choose_folder(request, input, folder, error));
  return sf_solve_job(&(sf_job){.folder = folder, .input = input, .model = model}, request, error);
}

static sf_status run(const sf_request *request, sf_error *error) {
  return sf_with_case(request, run_case, error);
}

const sf_command sf_run_command = {.name = "run",
                                   .operand = "CASE.yaml",
                                   .help = "solve a case and write its results",
                                   .options = SF_TAKES(SF_OPTION_OUTPUT) | SF_TAKES(SF_OPTION_THREADS) |
                                              SF_TAKES(SF_OPTION_SET) | SF_TAKES(SF_OPTION_PLUGIN) |
                                              SF_TAKES(SF_OPTION_QUIET) | SF_CHECKPOINT_OPTIONS,
                                   .sharing = SF_BY_ALL_RANKS,
                                   .solves = true,
                                   .run = run};
