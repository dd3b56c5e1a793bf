#include "cli/commands/solver_choice.h"

#include "input/case/spec.h"
#include "text/node.h"

sf_status sf_require_solver(const sf_comm *comm, const sf_case *input, sf_error *error) {
  return comm ? SF_OK : sf_require_direct_solver(input, error);
}

sf_status sf_add_solver_notice(const sf_comm *comm, const sf_case *input, sf_model *model, sf_error *error) {
  const sf_linear_method method = input->solver.linear;
  if (!comm || (method != SF_LINEAR_UMFPACK && method != SF_LINEAR_CHOLMOD)) return SF_OK;
  const sf_node *choice = sf_linear_choice(input);
  const char *text = sf_format(&model->arena, "%s: in slipfem-mpi, MUMPS stands in for 'linear: %s'",
                               sf_place_text(choice->place).text, choice->text);
  model->notices =
      sf_arena_resize(&model->arena, (void *)model->notices, (size_t)model->notice_count + 1, sizeof text);
  if (!text || !model->notices) SF_OUT_OF_MEMORY(error);
  model->notices[model->notice_count++] = text;
  return SF_OK;
}
