/* Solves K x = b with the true, unsymmetric tangent: a Krylov method, on the first preconditioner of the
 * table that suits and works. On several ranks all calls are collective. */
#ifndef SF_LINEAR_LINEAR_H
#define SF_LINEAR_LINEAR_H

#include "linear/krylov.h"
#include "slipfem/analysis.h"

enum { SF_MOST_PRECONDITIONERS = 4 };

typedef struct {
  const sf_operator *K;
  sf_statistics *statistics;
  sf_krylov krylov;
  int count; /* of those that suit */
  sf_preconditioner candidates[SF_MOST_PRECONDITIONERS];
  int resting[SF_MOST_PRECONDITIONERS]; /* set-ups for which each is still passed over */
  bool first_only;                      /* the caller would rather fail than pay for a later candidate */
  const sf_preconditioner *current;     /* NULL, or the last that was set up */
  bool is_stale;                        /* the next solve must set one up */
  double spent, digits, recent; /* since the set-up: iterations, digits gained, and lately their ratio */
  bool *created_held;           /* the held unknowns that the candidates were created for */
} sf_linear_solver;

/* K must outlive the solver. */
sf_status sf_linear_create(const sf_operator *K, sf_statistics *statistics, sf_arena *arena,
                           sf_linear_solver *solver, sf_error *error);
void sf_linear_release(sf_linear_solver *solver);

/* To be called when the held unknowns may have changed. */
void sf_linear_renew(sf_linear_solver *solver);

/* Solves until the residual's norm is below `target`. Unless `passable` is 0, a slow iteration may settle for
 * that, or for a step off a saddle. SF_FAILED, with no message, if no candidate gets there.
 */
sf_status sf_linear_solve(sf_linear_solver *solver, const double *b, double target, double passable,
                          double *x, sf_error *error);

/* Whether that means that K is singular, rather than that an iteration does not converge. */
static inline bool sf_linear_is_exact(const sf_linear_solver *solver) {
  return solver->candidates[solver->count - 1].type->is_exact;
}

/* x = M⁻¹ b, with the current preconditioner, however stale, or else a new one. It fails in the same way. */
sf_status sf_linear_precondition(sf_linear_solver *solver, const double *b, double *x, sf_error *error);

#endif
