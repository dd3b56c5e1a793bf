/* The local problem, shared by the stages of its solve. With S the compliance, its equations are
 *   R   = S T − Ee(Δγ) = 0,       with Ee = Ee_trial − Σ Δγ_g N_g in the additive corrector,
 *   r_g = τc_g − h_g(Δγ, τc) = 0, with h the resistances that the hardening law gives,
 * where the flow law gives Δγ(T, τc), and g runs over slip systems and twins. globalisation.h has what the
 * global iteration adds to them. */
#ifndef SF_MATERIALS_SLIP_PROBLEM_H
#define SF_MATERIALS_SLIP_PROBLEM_H

#include "materials/slip/crystal.h"

typedef struct {
  sf_mandel T;
  sf_real resistance[SF_MAX_MECHANISMS];
  /* What the kinematics leave of the strain beyond the additive corrector; 0 for that corrector itself. */
  sf_mandel excess;
} sf_unknowns;

/* A slip system is driven forwards by τ + bias, and backwards by −τ + bias. Only non-Schmid slip has a bias,
 * and without that it is not set. */
typedef struct {
  sf_real tau[SF_MAX_MECHANISMS], bias[SF_MAX_SYSTEMS];
} sf_resolved;

/* A family's flow law. globalisation.h: if `smoothing` is not 0, it is m of the law in its place, with x₀. */
typedef struct {
  sf_flow flow;
  bool of_overstress;
  double smoothing;
  sf_real typical_ratio;
} sf_family_flow;

typedef struct {
  const sf_material *material;
  const sf_constants *constants;
  const sf_crystal *crystal;
  const sf_kinematics *kinematics;
  int count, slip_count;
  bool is_biased, has_gnd;
  double dt, tolerance;
  sf_family_flow flows[SF_MAX_ALL_FAMILIES];
  double sharpness; /* the largest of those; a step's size is its change of ratio times this */
  sf_mandel old_T;
  sf_real old_resistance[SF_MAX_MECHANISMS];
  sf_real old_total_slip, old_variables[SF_MAX_SYSTEMS];
  sf_real old_twin_shear, old_twin_fraction;
  sf_real gnd_hardening;                                                        /* adds to τc² of slip */
  const sf_back_stress_law *back_stress;                                        /* or NULL */
  sf_real old_back_stress[SF_MAX_SYSTEMS], resting_back_stress[SF_MAX_SYSTEMS]; /* the second after no slip */

  /* globalisation.h: c and T*; and Δγ₀. */
  sf_real recent_step; /* the strain between the last two iterates, or half of what this was before */
  sf_real c;
  sf_mandel carried;
  double typical_slip;

  sf_unknowns x;

  /* The flow at x. Before twins share what is untwinned, δΔγ = slope (gradient · δT − offset δτc). */
  sf_real strength[SF_MAX_MECHANISMS],
      reciprocal[SF_MAX_MECHANISMS]; /* τc with any GNDs, and one over that */
  sf_resolved resolved;
  sf_real ratio[SF_MAX_MECHANISMS]; /* |τ − χ|/strength */
  sf_real slip[SF_MAX_MECHANISMS], magnitude[SF_MAX_MECHANISMS];
  sf_real slope[SF_MAX_MECHANISMS], offset[SF_MAX_MECHANISMS];
  sf_mandel gradient[SF_MAX_MECHANISMS];
  sf_real untwinned, share[SF_MAX_MECHANISMS]; /* 1 − f; and a twin's Δγ over that at the start */
  sf_real cancelled[SF_MAX_SYSTEMS];           /* with a bias, what the two senses undo of each other */
  sf_mandel tau_gradient[SF_MAX_SYSTEMS], bias_gradient[SF_MAX_SYSTEMS]; /* if there is a bias */
  sf_relaxed relaxed;
} sf_problem;

/* A change that is step + by_T · δT. */
typedef struct {
  sf_real step;
  sf_mandel by_T;
} sf_affine;

SF_INLINE sf_affine sf_affine_plus(sf_affine a, sf_real factor, const sf_affine *b) {
  return (sf_affine){a.step + factor * b->step, sf_mandel_plus(a.by_T, factor, b->by_T)};
}

SF_INLINE sf_real sf_affine_at(const sf_affine *a, sf_mandel T) {
  return a->step + sf_mandel_dot(a->by_T, T);
}

/* The equations linearised at x, with the resistances eliminated. A change δT brings those of the resistances
 * and slips, and changes R to residual + compliance δT. */
typedef struct {
  sf_real hardening_residual[SF_MAX_MECHANISMS];
  sf_affine resistance[SF_MAX_MECHANISMS], slip[SF_MAX_MECHANISMS];
  sf_real pivot_sign; /* of the determinant of ∂r/∂τc */
  sf_mandel residual; /* these two leave out the terms in c */
  sf_map compliance;
} sf_linearised;

SF_INLINE sf_hardening_step sf_step_to(const sf_problem *problem, const sf_real resistance[],
                                       const sf_real magnitude[]) {
  return (sf_hardening_step){.constants = problem->constants,
                             .crystal = problem->crystal,
                             .values = problem->constants->values[SF_HARDENING_LAWS],
                             .dt = problem->dt,
                             .old_resistance = problem->old_resistance,
                             .resistance = resistance,
                             .slip = magnitude,
                             .old_variables = problem->old_variables,
                             .old_total_slip = problem->old_total_slip,
                             .old_twin_shear = problem->old_twin_shear,
                             .old_twin_fraction = problem->old_twin_fraction};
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

SF_INLINE sf_sloped sf_back_stress_after(const sf_problem *problem, int g, sf_real slip) {
  return problem->back_stress->evolve(problem->constants, problem->crystal->family[g], problem->dt,
                                      problem->old_back_stress[g], slip);
}

SF_INLINE const sf_family_flow *sf_flow_of_system(const sf_problem *problem, int g) {
  return &problem->flows[problem->crystal->family[g]];
}

/* The ratio at which the argument of a system's flow law is x. */
SF_INLINE sf_real sf_ratio_of(const sf_problem *problem, int g, sf_real x) {
  return sf_flow_of_system(problem, g)->of_overstress ? 1 + x * problem->reciprocal[g] : x;
}

/* Where the bias alone drives both senses, they tie: the net slip is 2 φ'(b) x, and the system gives way at
 * x ≈ 0. Beyond the bias at which each sense slips by 1000, that holds to 10⁻⁶ of τc and only round-off would
 * grow; so the bias counts only up to there. */
#define SF_TIED_SLIP 1e3

/* 1 − f at the start. */
SF_INLINE sf_real sf_old_untwinned(const sf_problem *problem) {
  return sf_max(1 - problem->old_twin_fraction, sf_all(0));
}

/* pose.c: all but x, from the committed state. */
void sf_pose_problem(const sf_slice *slice, const sf_kinematics *kinematics, sf_problem *problem);

/* resolve.c: sets the gradients of stresses that are linear in T; brings `resolved` up to date with x; gives
 * the part of it that is linear in T; and the stresses that do work on the slips. */
void sf_set_up_resolution(sf_problem *problem);
void sf_resolve(sf_problem *problem);
void sf_resolve_linearly(const sf_problem *problem, const sf_mandel *T, sf_resolved *resolved);
void sf_resolve_by_schmid(const sf_problem *problem, const sf_mandel *T, sf_real tau[]);

/* flow_rule.c: the rest of the flow from `resolved` and `reciprocal`; and the argument at which the law of a
 * system's family gives so much slip. */
void sf_flow_at_tau(sf_problem *problem);
sf_real sf_argument_for_slip(const sf_problem *problem, int g, sf_real slip);

/* frozen.c: brings the flow up to date with x. */
void sf_evaluate_flow(sf_problem *problem);
/* frozen.c: in the given lanes, moves T until R is small with the resistances and the excess held fixed: that
 * is, until the next step would be below `accuracy` (see sf_problem.sharpness). Leaves the flow up to date.
 */
void sf_solve_frozen(sf_problem *problem, sf_mask lanes, double accuracy);

/* limits.c: in the given lanes, draws T back until no mechanism shears by more than `slip`, and tells whether
 * it had to; and the share of a change that keeps each within `slip`. */
bool sf_cap_stress(sf_problem *problem, sf_mask lanes, sf_real slip);
sf_real sf_safe_length(const sf_problem *problem, sf_real slip, const sf_resolved *change);

SF_INLINE void sf_move_stress(sf_problem *problem, sf_real length, const sf_mandel *step,
                              const sf_resolved *change) {
  problem->x.T = sf_mandel_plus(problem->x.T, length, *step);
  for (int g = 0; g < problem->count; g++) problem->resolved.tau[g] += length * change->tau[g];
  for (int g = 0; g < problem->slip_count && problem->is_biased; g++)
    problem->resolved.bias[g] += length * change->bias[g];
}

/* coupled.c and eliminate.c: both need the flow at x. The second is the first's part for the resistances. */
void sf_linearise(sf_problem *problem, sf_linearised *linear);
void sf_eliminate_resistances(const sf_problem *problem, sf_linearised *linear);

/* Richardson's extrapolation of a first-order step, from its result in one go and in two halves. It keeps the
 * sign of the latter. */
SF_INLINE sf_real sf_extrapolated(sf_real whole, sf_real halves) {
  return halves + sf_times_sign(sf_min(sf_abs(halves - whole), 0.5 * sf_abs(halves)), halves - whole);
}

/* A sum z over the mechanisms, δz = Σ (by_slip δ|Δγ| + by_resistance δτc), that hardens each by on δz. */
typedef struct {
  sf_real on[SF_MAX_MECHANISMS], by_slip[SF_MAX_MECHANISMS], by_resistance[SF_MAX_MECHANISMS];
} sf_coupling;

/* inviscid.c: turns the resistances of a hardening law's result into growth of the same shape, whose only
 * derivative is the coupling. */
void sf_harden_in_proportion(const sf_hardening_step *step, sf_hardening_result *result, sf_coupling *growth);

/* harden.c: gives the solution the resistances that the state is to keep, and stores the law's variables. */
void sf_conclude_hardening(sf_slice *slice, const sf_problem *problem, sf_slip_solution *solution);

/* initial_guess.c: sets x from the initial guess, and stores the guess for the next update. */
int sf_guess_size(int system_count);
void sf_load_guess(const sf_slice *slice, sf_problem *problem);
void sf_store_guess(const sf_slice *slice, const sf_problem *problem, const sf_slip_solution *solution);

#endif
