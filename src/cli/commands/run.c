/* slipfem run */
#include <unistd.h>

#include "cli/commands/solve.h"
#include "cli/display/display.h"
#include "model/grid.h"
#include "model/part.h"

/* A grid that does not fit would swap, or be killed without a word. Only for grids is the estimate this good.
 */
static sf_status check_memory(const sf_comm *comm, const sf_model *model, sf_error *error) {
  const double margin = 1.25, present = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  if (!sf_prefers_fourier(model) || present <= 0) return SF_OK;
  const double needed = sf_analysis_size(model).bytes * (comm ? (double)comm->size_here / comm->size : 1);
  if (needed <= margin * present) return SF_OK;
  SF_RAISE(error, SF_SYSTEM, SF_NOWHERE,
           "out of memory: this grid needs about %s of memory on this computer, which has %s; share it among "
           "more computers "
           "with slipfem-mpi, or coarsen it",
           sf_memory_phrase(needed).text, sf_memory_phrase(present).text);
}

static sf_status run_case(const sf_request *request, const sf_case *input, sf_model *model, sf_error *error) {
  char folder[SF_PATH_SIZE];
  SF_TRY(sf_require_solver(request->comm, input, error));
  SF_TRY(sf_check_slabs(model, request->comm, error));
  SF_TRY(sf_comm_agree(request->comm, __func__, check_memory(request->comm, model, error), error));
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
