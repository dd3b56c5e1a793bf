/* slipfem check */
#include "cli/commands/command.h"
#include "cli/display/display.h"

static sf_status check_case(const sf_request *request, const sf_case *input, sf_model *model,
                            sf_error *error) {
  (void)input;
  const bool quiet = sf_request_has(request, SF_OPTION_QUIET);
  if (!quiet) sf_print_description(model);
  if (sf_request_has(request, SF_OPTION_TANGENT)) SF_TRY(sf_examine_materials(model, quiet, error));
  if (!quiet) printf("\n%s is valid.\n", request->operand);
  return SF_OK;
}

static sf_status check(const sf_request *request, sf_error *error) {
  return sf_with_case(request, check_case, error);
}

const sf_command sf_check_command = {
    .name = "check",
    .operand = "CASE.yaml",
    .help = "validate a case; print its sizes, sets and orientations",
    /* All those of `run`, so that one word of a command line turns it into a check. */
    .options = SF_TAKES(SF_OPTION_OUTPUT) | SF_TAKES(SF_OPTION_THREADS) | SF_TAKES(SF_OPTION_SET) |
               SF_TAKES(SF_OPTION_PLUGIN) | SF_TAKES(SF_OPTION_TANGENT) | SF_TAKES(SF_OPTION_QUIET) |
               SF_CHECKPOINT_OPTIONS,
    .sharing = SF_BY_ALL_RANKS,
    .run = check};
