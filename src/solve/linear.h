/* Solves with the true, unsymmetric tangent: GMRES on an old factorisation for as long as that pays. */
#ifndef SF_SOLVE_LINEAR_H
#define SF_SOLVE_LINEAR_H

#include "slipfem/analysis.h"
#include "solve/gmres.h"

typedef struct {
  sf_linear_method method;
  sf_system system;
  sf_statistics *statistics;
  sf_gmres gmres;
  bool *analysed_held; /* the held unknowns that the factorisations were analysed for */
  sf_factorisation cholesky, lu;
  const sf_factorisation *current; /* NULL when the next solve must factorise */
  int lu_turns;                    /* factorisations for which LU still stands in for Cholesky */
  double spent, digits;            /* Krylov iterations and digits gained since the last factorisation */
  double recent;                   /* iterations per digit, over the last few solves */
} sf_linear_solver;

sf_status sf_linear_create(const sf_system *system, sf_linear_method method, sf_statistics *statistics,
                           sf_arena *arena, sf_linear_solver *solver, sf_error *error);
void sf_linear_release(sf_linear_solver *solver);

/* To be called when the held unknowns may have changed. */
void sf_linear_renew(sf_linear_solver *solver);

/* Solves until the residual's norm is below `target`. SF_FAILED, with no message, if the matrix is singular.
 */
sf_status sf_linear_solve(sf_linear_solver *solver, const double *b, double target, double *x,
                          sf_error *error);

#endif
