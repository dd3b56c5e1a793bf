/* The local problem, shared by the stages of its solve. With S the compliance, its equations are
 *   R   = S T − Ee(Δγ) = 0,       with Ee = Ee_trial − Σ Δγ_g N_g in the additive corrector,
 *   r_g = τc_g − h_g(Δγ, τc) = 0, with h the resistances that the hardening law gives,
 * where the flow law gives Δγ(T, τc). globalisation.h has what the global iteration adds to them. */
#ifndef SF_MATERIALS_SLIP_PROBLEM_H
#define SF_MATERIALS_SLIP_PROBLEM_H

#include "materials/slip/crystal.h"

typedef struct {
  sf_mandel T;
  sf_real resistance[SF_MAX_SYSTEMS];
  /* What the kinematics leave of the strain beyond the additive corrector; 0 for that corrector itself. */
  sf_mandel excess;
} sf_unknowns;

typedef struct {
  const sf_material *material;
  const sf_crystal *crystal;
  const sf_kinematics *kinematics;
  int count;
  double dt, tolerance;
  double sharpness; /* the flow law's largest; a step's size is its change of ratio times this */
  sf_mandel old_T;
  sf_real old_resistance[SF_MAX_SYSTEMS];
  sf_real old_total_slip, old_variables[SF_MAX_SYSTEMS];
  const sf_back_stress_law *back_stress; /* or NULL */
  sf_real old_back_stress[SF_MAX_SYSTEMS];

  /* globalisation.h: c and T*; and m (0 for the flow law itself), Δγ₀ and x₀. */
  sf_real recent_step; /* the strain between the last two iterates, or half of what this was before */
  sf_real c;
  sf_mandel carried;
  double smoothing, typical_slip, typical_ratio[SF_MAX_SYSTEMS];

  sf_unknowns x;

  /* The flow at x. */
  sf_real reciprocal[SF_MAX_SYSTEMS]; /* 1/τc */
  sf_real tau[SF_MAX_SYSTEMS];
  sf_real signed_ratio[SF_MAX_SYSTEMS], ratio[SF_MAX_SYSTEMS]; /* (τ − χ)/τc, and its size */
  sf_real slip[SF_MAX_SYSTEMS], magnitude[SF_MAX_SYSTEMS];
  sf_real slope[SF_MAX_SYSTEMS];      /* ∂Δγ/∂τ */
  sf_mandel gradient[SF_MAX_SYSTEMS]; /* ∂τ/∂T */
  sf_relaxed relaxed;
} sf_problem;

/* The equations linearised at x, with the resistances eliminated. A change δT brings
 *   δτc_g = resistance_step_g + resistance_by_T_g · δT,   and R changes to residual + compliance δT. */
typedef struct {
  sf_real hardening_residual[SF_MAX_SYSTEMS];
  sf_real resistance_step[SF_MAX_SYSTEMS];
  sf_mandel resistance_by_T[SF_MAX_SYSTEMS];
  sf_real pivot_sign; /* of the determinant of ∂r/∂τc */
  sf_mandel residual; /* these two leave out the terms in c */
  sf_map compliance;
} sf_linearised;

SF_INLINE sf_hardening_step sf_step_to(const sf_problem *problem, const sf_real resistance[],
                                       const sf_real magnitude[]) {
  return (sf_hardening_step){problem->old_resistance, resistance, magnitude, problem->old_total_slip,
                             problem->old_variables};
}

SF_INLINE void sf_add_deviatoric(sf_real factor, sf_map *map) {
  SF_EACH (i, 6) map->m[i][i] += factor;
  SF_EACH (i, 3)
    SF_EACH (j, 3) map->m[i][j] -= factor * (1.0 / 3);
}

/* Σ Δγ_g N_g */
SF_INLINE sf_mandel sf_additive_strain(const sf_crystal *crystal, const sf_real slip[]) {
  sf_mandel sum = {0};
  for (int g = 0; g < crystal->count; g++)
    sum = sf_mandel_plus(sum, slip[g], sf_mandel_all(crystal->symmetric[g]));
  return sum;
}

/* With no better guess, a Green-Lagrange trial strain A is taken to relax like the logarithmic one. That is
 * A (I + A)⁻¹ to second order, and in particular has the right volume. */
SF_INLINE sf_mandel sf_likely_excess(const sf_kinematics *kinematics) {
  if (!kinematics->relax) return (sf_mandel){0};
  const sf_tensor A = sf_unpack(kinematics->trial_strain);
  const sf_tensor logarithmic = sf_times(A, sf_inverted(sf_plus(A, sf_all(1), sf_spherical(sf_all(1)))));
  return sf_mandel_minus(sf_pack(logarithmic), kinematics->trial_strain);
}

SF_INLINE sf_real sf_back_stress_after(const sf_problem *problem, int g, sf_real slip, sf_real *slope) {
  return problem->back_stress->evolve(problem->crystal, g, problem->old_back_stress[g], slip, slope);
}

/* flow_rule.c: the rest of the flow from `tau` and `reciprocal`; and the ratio at which a system slips so
 * much. */
void sf_flow_at_tau(sf_problem *problem);
sf_real sf_ratio_for_slip(const sf_problem *problem, int g, sf_real slip);

/* frozen.c: brings the flow up to date with x. */
void sf_evaluate_flow(sf_problem *problem);
/* frozen.c: in the given lanes, moves T until R is small with the resistances and the excess held fixed: that
 * is, until the next step would be below `accuracy` (see sf_problem.sharpness). Leaves the flow up to date.
 */
void sf_solve_frozen(sf_problem *problem, sf_mask lanes, double accuracy);

/* coupled.c: needs the flow at x. */
void sf_linearise(sf_problem *problem, sf_linearised *linear);

/* Richardson's extrapolation of a first-order step, from its result in one go and in two halves. It keeps the
 * sign of the latter. */
SF_INLINE sf_real sf_extrapolated(sf_real whole, sf_real halves) {
  return halves + sf_times_sign(sf_min(sf_abs(halves - whole), 0.5 * sf_abs(halves)), halves - whole);
}

/* inviscid.c: turns a hardening law's result into growth of the same shape. */
void sf_harden_in_proportion(int count, const sf_hardening_step *step, sf_hardening_result *result);

/* harden.c: gives the solution the resistances that the state is to keep, and stores the law's variables. */
void sf_conclude_hardening(sf_slice *slice, const sf_problem *problem, sf_slip_solution *solution);

/* initial_guess.c: sets x from the initial guess, and stores the guess for the next update. */
int sf_guess_size(int system_count);
void sf_load_guess(const sf_slice *slice, sf_problem *problem);
void sf_store_guess(const sf_slice *slice, const sf_problem *problem, const sf_slip_solution *solution);

#endif
