/* slipfem check */
#include "cli/commands/solve.h"
#include "cli/display/display.h"
#include "input/spec.h"
#include "output/preview/preview.h"

/* For the root rank: every rank has the whole model. */
static sf_status write_preview(const sf_request *request, const sf_case *input, sf_model *model,
                               sf_error *error) {
  char folder[SF_PATH_SIZE];
  sf_preview_names names;
  (void)fflush(stdout);
  SF_TRY(sf_choose_folder(request, input, folder, error));
  SF_TRY(sf_preview_write(folder, model, input, request->threads, &names, error));
  if (!sf_request_has(request, SF_OPTION_QUIET))
    printf("\nA preview is in %s: %s, and %s for ParaView.\n", folder, names.page, names.mesh);
  return SF_OK;
}

static sf_status check_case(const sf_request *request, const sf_case *input, sf_model *model,
                            sf_error *error) {
  const bool quiet = sf_request_has(request, SF_OPTION_QUIET);
  if (!quiet) sf_print_description(model);
  if (!quiet) SF_TRY(sf_print_microstructure(model, error));
  if (sf_request_has(request, SF_OPTION_TANGENT)) SF_TRY(sf_examine_materials(model, quiet, error));
  if (request->output) {
    const sf_status status =
        sf_comm_is_root(request->comm) ? write_preview(request, input, model, error) : SF_OK;
    SF_TRY(sf_comm_agree(request->comm, __func__, status, error));
  }
  if (!quiet) printf("\n%s is valid.\n", request->operand);
  return SF_OK;
}

static sf_status check(const sf_request *request, sf_error *error) {
  return sf_with_case(request, check_case, error);
}

const sf_command sf_check_command = {
    .name = "check",
    .operand = "CASE.yaml",
    .help = "validate a case; print its sizes; with --output, draw its grains",
    /* All those of `run`, so that one word of a command line turns it into a check. */
    .options = SF_TAKES(SF_OPTION_OUTPUT) | SF_TAKES(SF_OPTION_THREADS) | SF_TAKES(SF_OPTION_SET) |
               SF_TAKES(SF_OPTION_PLUGIN) | SF_TAKES(SF_OPTION_TANGENT) | SF_TAKES(SF_OPTION_QUIET) |
               SF_CHECKPOINT_OPTIONS,
    .sharing = SF_BY_ALL_RANKS,
    .run = check};
