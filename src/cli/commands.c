/* The table of commands, and what they share. */
#include "cli/command.h"
#include "cli/commands/solver_choice.h"
#include "cli/display/notices.h"

const sf_command *const sf_commands[] = {&sf_new_command,  &sf_run_command,    &sf_compare_command,
                                         &sf_fit_command,  &sf_check_command,  &sf_report_command,
                                         &sf_list_command, &sf_schema_command, NULL};

static sf_status give_notices(const sf_comm *comm, const sf_case *input, sf_model *model, sf_error *error) {
  SF_TRY(sf_add_solver_notice(comm, input, model, error));
  if (!sf_comm_is_root(comm)) return SF_OK;
  return sf_print_notices(&(sf_notices){.arena = &model->arena}, NULL, model->notice_count, model->notices,
                          error);
}

sf_case_options sf_request_case_options(const sf_request *request) {
  return (sf_case_options){.isa = request->isa,
                           .override_count = request->override_count,
                           .overrides = request->overrides,
                           .plugins = request->plugins};
}

sf_status sf_with_case(const sf_request *request, sf_case_action *action, sf_error *error) {
  const sf_case_options options = sf_request_case_options(request);
  sf_case *input = NULL;
  sf_model *model = NULL;
  sf_status status = sf_case_read(request->operand, &options, &input, error);
  if (status == SF_OK) status = sf_model_build(input, &model, error);
  status = sf_comm_agree(request->comm, __func__, status, error);
  if (status == SF_OK && model)
    status = sf_comm_agree(request->comm, __func__, give_notices(request->comm, input, model, error), error);
  if (status == SF_OK && model) status = action(request, input, model, error);
  sf_model_destroy(model);
  sf_case_destroy(input);
  return status;
}
