/* The table of commands, and what they share. */
#include <string.h>

#include "cli/command.h"

const sf_command *const sf_commands[] = {&sf_run_command, &sf_check_command, &sf_list_command, NULL};

static void print_notices(const sf_model *model) {
  for (int n = 0; n < model->notice_count; n++) {
    int first = 0;
    while (strcmp(model->notices[first], model->notices[n]) != 0) first++;
    if (first == n) fprintf(stderr, "%s\n", model->notices[n]);
  }
}

sf_status sf_with_case(const sf_request *request, sf_case_action *action, sf_error *error) {
  const sf_case_options options = {
      .isa = request->isa, .override_count = request->override_count, .overrides = request->overrides};
  sf_case *input;
  sf_model *model;
  SF_TRY(sf_case_read(request->operand, &options, &input, error));
  sf_status status = sf_model_build(input, &model, error);
  if (status == SF_OK) {
    print_notices(model);
    status = action(request, input, model, error);
    sf_model_destroy(model);
  }
  sf_case_destroy(input);
  return status;
}
