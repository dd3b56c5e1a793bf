/* Solves with the true, unsymmetric tangent, by one of the types of solver. */
#ifndef SF_LINEAR_LINEAR_H
#define SF_LINEAR_LINEAR_H

#include "linear/system.h"
#include "slipfem/analysis.h"

typedef struct sf_linear_solver sf_linear_solver;

/* On several ranks, each of these is collective. */
typedef struct sf_linear_type {
  sf_status (*create)(sf_linear_solver *solver, sf_arena *arena, sf_error *error);
  void (*renew)(sf_linear_solver *solver);
  /* As sf_linear_solve, for the unknowns that are not held; the others become 0. */
  sf_status (*solve)(sf_linear_solver *solver, const double *b, double target, double *x, sf_error *error);
  /* x ≈ matrix⁻¹ b, by the latest preconditioner, or a new one if there is none. SF_FAILED as for `solve`. */
  sf_status (*precondition)(sf_linear_solver *solver, const double *b, double *x, sf_error *error);
  void (*release)(sf_linear_solver *solver);
} sf_linear_type;

/* Factorises, in one process. */
extern const sf_linear_type sf_direct_linear;

struct sf_linear_solver {
  const sf_linear_type *type;
  void *self; /* the type's */
  sf_linear_method method;
  sf_system system;
  sf_statistics *statistics;
  bool multigrid_failed;  /* in the last solve that failed, and no factorisation could stand in */
  double (*held_rows)[2]; /* scratch */
};

sf_status sf_linear_create(const sf_system *system, sf_linear_method method, sf_statistics *statistics,
                           sf_arena *arena, sf_linear_solver *solver, sf_error *error);
void sf_linear_release(sf_linear_solver *solver);

/* To be called when the held unknowns may have changed. */
void sf_linear_renew(sf_linear_solver *solver);

/* Solves until the residual's norm is below `target`. SF_FAILED, with no message, if the matrix is singular
 * or multigrid does not converge. */
sf_status sf_linear_solve(sf_linear_solver *solver, const double *b, double target, double *x,
                          sf_error *error);

#endif
