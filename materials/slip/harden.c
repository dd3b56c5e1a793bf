/* The hardening that a solved increment leaves in the state, for its slips. */
#include "materials/slip/problem.h"
#include "materials/twinning/twinning.h"

typedef struct {
  sf_real resistance[SF_MAX_MECHANISMS], variables[SF_MAX_SYSTEMS];
} hardening_state;

static void apply_law(const sf_problem *problem, const sf_hardening_step *step, hardening_state *after) {
  const sf_hardening_law *law = sf_hardening_law_of(problem->material);
  sf_hardening_result result;
  sf_harden(step, &result);
  if (problem->crystal->variable_count) law->advance(step, after->variables);
  for (int g = 0; g < problem->count; g++)
    after->resistance[g] = sf_max(0.1 * step->resistance[g], result.resistance[g]); /* keeps a NaN */
}

/* Takes the step again in two halves, whose implicit resistances are interpolated, and extrapolates. */
static void raise_order(const sf_problem *problem, const sf_hardening_step *step, hardening_state *state) {
  sf_real slip[SF_MAX_MECHANISMS], between[SF_MAX_MECHANISMS];
  for (int g = 0; g < problem->count; g++) {
    slip[g] = 0.5 * step->slip[g];
    between[g] = 0.5 * (step->old_resistance[g] + state->resistance[g]);
  }
  hardening_state middle, end;
  sf_hardening_step half = sf_step_to(problem, between, slip);
  half.dt /= 2;
  apply_law(problem, &half, &middle);
  const sf_twin_totals totals = sf_twin_totals_of(&half);
  half.old_resistance = middle.resistance;
  half.resistance = state->resistance;
  half.old_variables = middle.variables;
  half.old_total_slip += totals.slip;
  half.old_twin_shear += totals.shear;
  half.old_twin_fraction = totals.fraction;
  apply_law(problem, &half, &end);
  for (int g = 0; g < problem->count; g++)
    state->resistance[g] = sf_extrapolated(state->resistance[g], end.resistance[g]);
  for (int g = 0; g < problem->crystal->variable_count; g++)
    state->variables[g] = sf_extrapolated(state->variables[g], end.variables[g]);
}

void sf_conclude_hardening(sf_slice *slice, const sf_problem *problem, sf_slip_solution *solution) {
  const sf_crystal *crystal = problem->crystal;
  const bool inviscid = problem->material->rate_independent, second_order = slice->sweep->second_order;
  if (!inviscid && !second_order && !crystal->variable_count) return;
  sf_real magnitude[SF_MAX_MECHANISMS];
  hardening_state state;
  for (int g = 0; g < problem->count; g++) {
    magnitude[g] = sf_abs(solution->slip[g]);
    state.resistance[g] = solution->resistance[g];
  }
  const sf_hardening_step step = sf_step_to(problem, state.resistance, magnitude);
  /* The solve has only made them grow in proportion: see inviscid.c. A second pass makes the law implicit. */
  for (int pass = 0; inviscid && pass <= second_order; pass++) apply_law(problem, &step, &state);
  if (!inviscid && crystal->variable_count)
    sf_hardening_law_of(problem->material)->advance(&step, state.variables);
  if (second_order) raise_order(problem, &step, &state);
  for (int g = 0; g < problem->count; g++) {
    solution->resistance[g] = state.resistance[g];
    slice->unconverged |=
        ~sf_finite(state.resistance[g] + (g < crystal->variable_count ? state.variables[g] : sf_all(0)));
  }
  sf_store(slice->batch->trial + crystal->hardening_row, slice->lane, crystal->variable_count,
           state.variables);
}
