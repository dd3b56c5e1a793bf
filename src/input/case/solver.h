/* Refusing a case's `solver.linear`, which only the program that solves it can judge. */
#ifndef SF_INPUT_CASE_SOLVER_H
#define SF_INPUT_CASE_SOLVER_H

#include "slipfem/case.h"
#include "text/node.h"

const sf_node *sf_linear_choice(const sf_case *input);

/* Refuses `linear: iterative` at its line, with the reason why it cannot be had. */
sf_status sf_refuse_iterative(const sf_case *input, const char *reason, sf_error *error);

/* The same, for a program that is built without MPI. */
sf_status sf_require_direct_solver(const sf_case *input, sf_error *error);

#endif
