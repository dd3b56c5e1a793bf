/* Newton's method for one increment. */
#ifndef SF_SOLVE_NEWTON_H
#define SF_SOLVE_NEWTON_H

#include "solve/equilibrium.h"

typedef enum { SF_STALLED, SF_SINGULAR, SF_INVERTED, SF_MATERIAL_FAILED } sf_cause;

enum { SF_REMEMBERED_ITERATIONS = 8 };

typedef struct {
  sf_equilibrium *equilibrium;
  const sf_observer *observer;
  double *correction;
  /* The residual's ratio from each iteration to the next, as the last increments had it. */
  double contraction[SF_REMEMBERED_ITERATIONS];
  int last_iterations;
  bool any_crystal;
  double first_smoothing; /* after the first correction of the last increment */
  /* Of the last attempt that failed. */
  sf_cause cause;
  int element;
  bool stopped; /* by the observer, whose status and message stand; nothing is to be tried again */
} sf_newton;

typedef struct {
  int increment;
  double time;
  sf_sweep sweep; /* for the first evaluation */
  bool predicted; /* u is a guess that lies on the supports; otherwise it is the last converged state */
  double strain;  /* typical of the increment, if predicted */
  bool carry;     /* carry the linearised stress and take full steps, rather than search along each step */
} sf_attempt;

/* Iterates from the equilibrium's u. On SF_OK the body holds a converged trial state. SF_FAILED leaves its
 * cause in `newton`, and no message; any other status comes with one. */
sf_status sf_newton_solve(sf_newton *newton, const sf_attempt *attempt, sf_error *error);

#endif
