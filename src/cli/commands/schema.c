/* slipfem schema */
#include "cli/commands/command.h"
#include "input/json_schema/document.h"

static sf_status run(const sf_request *request, sf_error *error) {
  const sf_case_options options = sf_request_case_options(request);
  return sf_json_schema_write(stdout, &options, error);
}

const sf_command sf_schema_command = {.name = "schema",
                                      .help = "print a JSON Schema of the case file, for editors",
                                      .options = SF_TAKES(SF_OPTION_PLUGIN),
                                      .run = run};
