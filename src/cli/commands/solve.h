#ifndef SF_CLI_COMMANDS_SOLVE_H
#define SF_CLI_COMMANDS_SOLVE_H

#include "cli/commands/command.h"
#include "output/file.h"
#include "slipfem/results.h"

typedef struct {
  const char *folder;
  const char *label; /* before its caveats, or NULL */
  const sf_case *input;
  const sf_model *model;
  sf_observer second_observer; /* sees each increment once it is written; may be zero */
  sf_outcome outcome;          /* filled in by the solve */
} sf_job;

/* That of --output, or else the usual one. */
sf_status sf_choose_folder(const sf_request *request, const sf_case *input, char folder[SF_PATH_SIZE],
                           sf_error *error);

sf_beginning sf_beginning_of(const sf_request *request);

/* Solves a model into a results folder, showing progress and a closing summary, and stopping on a signal. */
sf_status sf_solve_job(sf_job *job, const sf_request *request, sf_error *error);

#endif
