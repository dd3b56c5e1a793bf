/* One step of Newton's method on the local problem, which solve.c and rescue.c both take. */
#ifndef SF_MATERIALS_SLIP_NEWTON_STEP_H
#define SF_MATERIALS_SLIP_NEWTON_STEP_H

#include "materials/slip/problem.h"

typedef struct {
  sf_mandel T;
  sf_real resistance[SF_MAX_MECHANISMS], slip[SF_MAX_MECHANISMS], tau[SF_MAX_MECHANISMS];
  sf_real size; /* the largest change of any ratio τ/τc, times the sharpness; or of any τc, relatively */
} sf_newton_step;

SF_INLINE void sf_replace_lanes(sf_mask lanes, const sf_mandel *source, sf_mandel *target) {
  SF_EACH (k, 6) target->v[k] = sf_select(lanes, source->v[k], target->v[k]);
}

/* Linearises at x, where the flow must be up to date. */
void sf_find_step(sf_problem *problem, sf_linearised *linear, sf_newton_step *step);
/* Fills in the rest of a step from its δT. */
void sf_complete_step(const sf_problem *problem, const sf_linearised *linear, sf_newton_step *step);
/* Moves x by at most that share of the step. The flow is then out of date. */
void sf_take_step(sf_problem *problem, sf_mask lanes, sf_real share, const sf_newton_step *step);
/* The excess at the last linearisation, moved along `length` times a step. */
sf_mandel sf_excess_after(const sf_problem *problem, sf_real length, const sf_newton_step *step);

/* rescue.c: solves the `open` lanes by slower means, and returns those that still have not converged. */
sf_mask sf_rescue(sf_problem *problem, sf_mask open, sf_linearised *linear, sf_newton_step *step);

#endif
