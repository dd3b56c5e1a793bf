/* Newton's method for one increment. */
#ifndef SF_SOLVE_NEWTON_H
#define SF_SOLVE_NEWTON_H

#include "mechanics/equilibrium.h"

typedef enum {
  SF_STALLED,
  SF_SINGULAR,
  SF_NOT_SOLVED,
  SF_INVERTED,
  SF_MATERIAL_FAILED,
  SF_BEYOND_TABLE,
  SF_PENETRATES
} sf_cause;

enum { SF_REMEMBERED_ITERATIONS = 8 };

typedef struct {
  sf_equilibrium *equilibrium;
  const sf_observer *observer;
  double *correction;
  double *guess; /* of the last attempt: the prediction, or else the result of the first linear solve */
  /* The residual's ratio from each iteration to the next, as the last increments had it. */
  double contraction[SF_REMEMBERED_ITERATIONS];
  int last_iterations;
  bool any_crystal;         /* or isotropic plasticity, which needs the same care */
  double first_smoothing;   /* after the first correction of the last increment */
  sf_sweep converged_sweep; /* the last of the last attempt that converged */
  /* Of the last attempt that failed. */
  sf_cause cause;
  int element;
  double failed_temperature; /* that prescribed, with SF_BEYOND_TABLE */
  bool stopped; /* by the observer, whose status and message stand; nothing is to be tried again */
} sf_newton;

/* Whether a failure would recur in any increment. A table is left by the heat of those before. */
static inline bool sf_is_final(const sf_newton *newton) {
  return newton->stopped || newton->cause == SF_BEYOND_TABLE;
}

typedef enum {
  SF_SEARCH_BRIEFLY, /* as SF_SEARCH, for as long as each step halves the residual */
  SF_CARRY,          /* carries the linearised stress, and takes full steps */
  SF_SEARCH          /* the textbook iteration, with a line search */
} sf_iteration_kind;

typedef struct {
  int increment;
  double time;
  const double *start; /* the last converged unknowns */
  sf_sweep sweep;      /* for the first evaluation */
  bool predicted;      /* u is a guess that lies on the supports; otherwise it is the last converged state */
  double strain;       /* typical of the increment, if predicted */
  double expansion;    /* its thermal strain, which may drive slip where nothing moves */
  double softest;      /* the size of the lowest eigenvalue of a recent tangent, if known */
  bool keeps_guess;    /* in sf_newton.guess */
  sf_iteration_kind kind;
  int cuts; /* of its increment */
} sf_attempt;

/* Iterates from the equilibrium's u. On SF_OK the body holds a converged trial state. SF_FAILED leaves its
 * cause in `newton`, and no message; any other status comes with one. */
sf_status sf_newton_solve(sf_newton *newton, const sf_attempt *attempt, sf_error *error);

/* Evaluates the converged attempt again, after a sweep with other settings. It fails in the same way. */
sf_status sf_newton_restore(sf_newton *newton);

#endif
