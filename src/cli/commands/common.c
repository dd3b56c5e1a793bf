/* What the commands share. */
#include <string.h>

#include "cli/commands/command.h"
#include "cli/display/notices.h"
#include "input/case/solver.h"
#include "input/spec.h"
#include "model/implicit.h"
#include "text/suggestion.h"

bool sf_has_yaml_extension(const char *word) {
  const char *extension = strrchr(word, '.');
  return extension && (strcmp(extension, ".yaml") == 0 || strcmp(extension, ".yml") == 0);
}

sf_status sf_unknown_argument(const char *what, const char *word, const char *const *names, sf_error *error) {
  sf_suggestion suggestion = {.given = word};
  for (; *names; names++) sf_suggest(&suggestion, *names);
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "unknown %s '%.200s'; %s", what, word,
           sf_suggestion_text(&suggestion).text);
}

sf_status sf_require_solver(const sf_comm *comm, const sf_case *input, sf_error *error) {
  return comm ? SF_OK : sf_require_direct_solver(input, error);
}

sf_status sf_add_solver_notice(const sf_comm *comm, const sf_case *input, sf_model *model, sf_error *error) {
  const sf_linear_method method = input->solver.linear;
  if (!comm || (method != SF_LINEAR_UMFPACK && method != SF_LINEAR_CHOLMOD)) return SF_OK;
  const sf_node *choice = sf_linear_choice(input);
  const char *text = sf_format(&model->arena, "%s: in slipfem-mpi, MUMPS stands in for 'linear: %s'",
                               sf_place_text(choice->place).text, choice->text);
  return sf_append_notice(&model->arena, &model->notices, &model->notice_count, text, error);
}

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
  if (status == SF_OK) status = sf_model_outline(input, &model, error);
  status = sf_comm_agree(request->comm, __func__, status, error);
  if (status == SF_OK && model)
    status = sf_comm_agree(request->comm, __func__, give_notices(request->comm, input, model, error), error);
  if (status == SF_OK && model) status = action(request, input, model, error);
  sf_model_destroy(model);
  sf_case_destroy(input);
  return status;
}
