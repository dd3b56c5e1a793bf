/* What the local solve does for the global iteration, as sf_sweep asks. None of it is in the paper.
 * - Carried stress: R gains the term c dev(T − T*), with T* the initial guess of T.
 * - Smoothing: the flow law is replaced by |Δγ| = Δγ₀ (x/x₀)^(1/m), which meets it at Δγ₀.
 * - Damping: a multiple of the deviatoric identity is added to the tangent.
 * - Horizon: the tangent is that of a viscosity divided by the horizon, for tests of stability.
 * Only the smoothing of a rate-independent law, its regularisation, changes the converged response. */
#ifndef SF_MATERIALS_SLIP_GLOBALISATION_H
#define SF_MATERIALS_SLIP_GLOBALISATION_H

#include "materials/slip/problem.h"

/* After the initial guess. Sets c, T* and the smoothing. */
void sf_set_up_globalisation(const sf_sweep *sweep, sf_problem *problem);

/* c dev(T − T*) */
SF_INLINE sf_mandel sf_carried_strain(const sf_problem *problem, sf_mandel T) {
  return sf_mandel_plus((sf_mandel){0}, problem->c, sf_deviator(sf_mandel_minus(T, problem->carried)));
}

/* The smoothed law's magnitudes and their slopes by the ratios x = |τ − χ|/τc; and its inverse. */
void sf_smoothed_slip(const sf_problem *problem, const sf_family_flow *flow, int count, const sf_real ratio[],
                      sf_real slip[], sf_real slope[]);
SF_INLINE sf_real sf_smoothed_ratio(const sf_problem *problem, const sf_family_flow *flow, sf_real slip) {
  return flow->typical_ratio * sf_power(slip / problem->typical_slip, flow->smoothing);
}

void sf_damp_tangent(const sf_problem *problem, const sf_sweep *sweep, sf_slip_solution *solution);
void sf_lengthen_horizon(sf_problem *problem, double horizon, sf_linearised *linear);

#endif
