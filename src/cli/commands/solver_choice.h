/* What this program makes of a case's `solver.linear`. */
#ifndef SF_CLI_COMMANDS_SOLVER_CHOICE_H
#define SF_CLI_COMMANDS_SOLVER_CHOICE_H

#include "base/comm.h"
#include "input/case/solver.h"

/* Refuses a solver that this program lacks. */
sf_status sf_require_solver(const sf_comm *comm, const sf_case *input, sf_error *error);

/* Adds a notice to the model if another solver stands in for the one that the case names. */
sf_status sf_add_solver_notice(const sf_comm *comm, const sf_case *input, sf_model *model, sf_error *error);

#endif
