#ifndef SF_CLI_SOLVE_H
#define SF_CLI_SOLVE_H

#include "cli/command.h"

/* Solves a model into a results folder, showing progress and a closing summary, and stopping on a signal. */
sf_status sf_solve_into(const char *folder, const sf_request *request, const sf_case *input,
                        const sf_model *model, sf_error *error);

#endif
