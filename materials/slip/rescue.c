/* For the few points where Newton's method wanders: a staggered iteration, then path following, each more
 * cautious from round to round. */
#include "materials/slip/newton_step.h"

enum { STAGGERED_STEPS = 200, TRACKING_STEPS = 300, ROUNDS = 4 };

static void choose_unknowns(int count, sf_mask lanes, const sf_unknowns *source, sf_unknowns *target) {
  sf_replace_lanes(lanes, &source->T, &target->T);
  sf_replace_lanes(lanes, &source->excess, &target->excess);
  for (int g = 0; g < count; g++)
    target->resistance[g] = sf_select(lanes, source->resistance[g], target->resistance[g]);
}

/* The relaxation of the staggered iteration grows while successive residuals agree in direction, and shrinks
 * when they do not. */
typedef struct {
  sf_unknowns next;
  sf_real relaxation;
  sf_real last_residual[SF_MAX_MECHANISMS];
} staggering;

static sf_mandel present_excess(const sf_problem *problem, const sf_newton_step *step) {
  return problem->kinematics->relax ? sf_excess_after(problem, sf_all(0), step) : (sf_mandel){0};
}

/* How far the resistances and the excess are from those that the present slips lead to. */
static sf_real misfit_of(const sf_problem *problem, const sf_linearised *linear, const sf_newton_step *step) {
  sf_real square = sf_all(0), strain = problem->x.resistance[0] / problem->crystal->shear_modulus;
  for (int g = 0; g < problem->count; g++) {
    const sf_real r = linear->hardening_residual[g] * problem->reciprocal[g];
    square += r * r;
    strain += problem->magnitude[g];
  }
  return sf_sqrt(square) +
         sf_mandel_norm(sf_mandel_minus(present_excess(problem, step), problem->x.excess)) / strain;
}

/* Sets the next staggered iterate, which moves the resistances and the excess towards those. */
static void stagger(const sf_problem *problem, sf_mask lanes, const sf_linearised *linear,
                    const sf_newton_step *step, staggering *state) {
  sf_real square = sf_all(0), last = sf_all(0), agreement = sf_all(0), r[SF_MAX_MECHANISMS];
  for (int g = 0; g < problem->count; g++) {
    r[g] = linear->hardening_residual[g] * problem->reciprocal[g];
    square += r[g] * r[g];
    last += state->last_residual[g] * state->last_residual[g];
    agreement += r[g] * state->last_residual[g];
  }
  const sf_real cosine = agreement / sf_sqrt(square * last + 1e-300);
  const sf_real factor = sf_select(cosine > 0.9, sf_all(1.5), sf_select(cosine < 0, sf_all(0.4), sf_all(1)));
  state->relaxation = sf_select(lanes, sf_clamp(factor * state->relaxation, 1e-3, 100), state->relaxation);
  const sf_mandel lag = sf_mandel_minus(present_excess(problem, step), problem->x.excess);
  const sf_mandel excess = sf_mandel_plus(problem->x.excess, sf_clamp(state->relaxation, 0.4, 1), lag);
  sf_replace_lanes(lanes, &problem->x.T, &state->next.T);
  sf_replace_lanes(lanes, &excess, &state->next.excess);
  for (int g = 0; g < problem->count; g++) {
    const sf_real moved = problem->x.resistance[g] * sf_clamp(1 - state->relaxation * r[g], 0.5, 2);
    state->next.resistance[g] = sf_select(lanes, moved, state->next.resistance[g]);
    state->last_residual[g] = sf_select(lanes, r[g], state->last_residual[g]);
  }
}

/* A number with the sign of the Jacobian's determinant. */
static sf_real determinant_sign(const sf_problem *problem, const sf_linearised *linear) {
  sf_map compliance = linear->compliance;
  sf_add_deviatoric(problem->c, &compliance);
  return linear->pivot_sign * sf_map_invert(&compliance);
}

/* Where the Jacobian's determinant is negative, or Newton's step opposes the staggered one, that step heads
 * for an unstable solution or back into a fold. */
static sf_mask heads_forward(const sf_problem *problem, const sf_linearised *linear,
                             const sf_newton_step *step) {
  sf_real agreement = sf_all(0);
  for (int g = 0; g < problem->count; g++) agreement -= linear->hardening_residual[g] * step->resistance[g];
  return (agreement >= 0) & (determinant_sign(problem, linear) > 0) & sf_finite(step->size);
}

/* The staggered iteration moves towards a stable solution, but only linearly. So a Newton step is tried
 * whenever the misfit is below a threshold, and is undone unless it lowers the misfit further. */
static sf_mask iterate_staggered(sf_problem *problem, sf_mask open, int round, sf_linearised *linear,
                                 sf_newton_step *step) {
  const int count = problem->count;
  staggering state = {.next = {.T = problem->old_T, .excess = sf_likely_excess(problem->kinematics)},
                      .relaxation = sf_all(ldexp(1, -round))};
  for (int g = 0; g < count; g++) state.next.resistance[g] = problem->old_resistance[g];
  choose_unknowns(count, open, &state.next, &problem->x);
  sf_real threshold = sf_all(INFINITY), promised = sf_all(INFINITY);
  sf_mask on_trial = SF_NO_LANES;
  for (int iteration = 0; iteration < STAGGERED_STEPS; iteration++) {
    sf_solve_frozen(problem, open, 1e-7);
    sf_find_step(problem, linear, step);
    open &= step->size > problem->tolerance;
    if (!sf_any(open)) break;

    const sf_real misfit = misfit_of(problem, linear, step);
    if (!sf_any(open & (on_trial | (misfit < 1e10)))) break; /* beyond saving */
    const sf_mask close = step->size < 1e-4, rejected = on_trial & ~(misfit < promised) & ~close,
                  kept = open & ~rejected;
    stagger(problem, kept, linear, step, &state);
    threshold = sf_select(rejected, 0.5 * promised, 1.1 * threshold);
    promised = sf_select(kept, 0.9 * misfit, promised);
    on_trial = kept & (close | ((misfit < threshold) & heads_forward(problem, linear, step)));
    sf_take_step(problem, on_trial, sf_all(1), step);
    choose_unknowns(count, open & ~on_trial, &state.next, &problem->x);
  }
  return open;
}

/* Unsymmetric hardening can make the staggered iteration circle round the solution. Branin's method then
 * follows the path on which the residual only shrinks or grows: short Newton steps, reversed where the
 * determinant is negative, which carries them round each fold. */
static sf_mask track_path(sf_problem *problem, sf_mask open, int round, sf_linearised *linear,
                          sf_newton_step *step) {
  for (int iteration = 0;; iteration++) {
    sf_solve_frozen(problem, open, 1e-7);
    sf_find_step(problem, linear, step);
    open &= step->size > problem->tolerance;
    const sf_mask usable = open & sf_finite(step->size);
    if (!sf_any(usable) || iteration == TRACKING_STEPS) return open;
    const sf_real share = sf_min(sf_all(1), ldexp(2, -round) / step->size);
    sf_take_step(
        problem, usable,
        sf_select(step->size < 0.1, sf_all(1), sf_times_sign(share, determinant_sign(problem, linear))),
        step);
  }
}

sf_mask sf_rescue(sf_problem *problem, sf_mask open, sf_linearised *linear, sf_newton_step *step) {
  for (int round = 0; round < ROUNDS && sf_any(open); round++) {
    open = iterate_staggered(problem, open, round, linear, step);
    if (sf_any(open)) open = track_path(problem, open, round, linear, step);
  }
  return open;
}
