/* The initial guess lets an update start where the last one ended, moved along its derivatives. It holds
 * changes from the committed state, so that the next increment can extrapolate them. */
#include "materials/slip/problem.h"

enum {
  T_CHANGE = 0,
  EXCESS = 6,
  TRIAL_STRAIN = 12,
  T_BY_TRIAL = 18,
  RECENT_STEP = 54,
  RESISTANCE_CHANGE = 55
};

int sf_guess_size(int system_count) {
  return RESISTANCE_CHANGE + system_count;
}

static sf_mandel load_mandel(const sf_slice *slice, int row) {
  sf_mandel x;
  sf_load(SF_ROWS(slice->batch->memo + row), slice->lane, 6, x.v);
  return x;
}

static void follow_derivatives(const sf_slice *slice, sf_problem *problem, sf_unknowns *change) {
  const sf_mandel strain_change =
      sf_mandel_minus(problem->kinematics->trial_strain, load_mandel(slice, TRIAL_STRAIN));
  sf_load(SF_ROWS(slice->batch->memo + RECENT_STEP), slice->lane, 1, &problem->recent_step);
  problem->recent_step =
      sf_max(0.5 * problem->recent_step, sqrt(2.0 / 3) * sf_mandel_norm(sf_deviator(strain_change)));
  for (int i = 0; i < 6; i++)
    change->T.v[i] += sf_mandel_dot(load_mandel(slice, T_BY_TRIAL + 6 * i), strain_change);
}

void sf_load_guess(const sf_slice *slice, sf_problem *problem) {
  const sf_sweep *sweep = slice->sweep;
  sf_unknowns *x = &problem->x;
  problem->recent_step = sf_all(0);
  if (sweep->start == SF_START_COLD) {
    x->T = problem->old_T;
    x->excess = sf_likely_excess(problem->kinematics);
    for (int g = 0; g < problem->count; g++) x->resistance[g] = problem->old_resistance[g];
    return;
  }
  x->T = load_mandel(slice, T_CHANGE);
  sf_load(SF_ROWS(slice->batch->memo + RESISTANCE_CHANGE), slice->lane, problem->count, x->resistance);
  if (sweep->start == SF_START_ITERATE) follow_derivatives(slice, problem, x);
  const double scale = sweep->start == SF_START_INCREMENT ? sweep->dt_ratio : 1;
  x->T = sf_mandel_plus(problem->old_T, sf_all(scale), x->T);
  x->excess = sf_mandel_plus((sf_mandel){0}, sf_all(scale * scale), load_mandel(slice, EXCESS));
  for (int g = 0; g < problem->count; g++)
    x->resistance[g] =
        sf_max(problem->old_resistance[g] + scale * x->resistance[g], 0.5 * problem->old_resistance[g]);
}

void sf_store_guess(const sf_slice *slice, const sf_problem *problem, const sf_slip_solution *solution) {
  double(*guess)[SF_LANES] = slice->batch->memo;
  const int lane = slice->lane;
  const sf_mandel change = sf_mandel_minus(solution->T, problem->old_T);
  sf_store(guess + T_CHANGE, lane, 6, change.v);
  const sf_real remembered = problem->recent_step * (slice->sweep->local_damping > 0 ? 1.0 : 0.0);
  sf_store(guess + RECENT_STEP, lane, 1, &remembered);
  sf_store(guess + EXCESS, lane, 6, problem->x.excess.v);
  sf_store(guess + TRIAL_STRAIN, lane, 6, problem->kinematics->trial_strain.v);
  sf_store(guess + T_BY_TRIAL, lane, 36, solution->T_by_trial.flat);
  for (int g = 0; g < problem->count; g++) {
    const sf_real hardening = solution->resistance[g] - problem->old_resistance[g];
    sf_store(guess + RESISTANCE_CHANGE + g, lane, 1, &hardening);
  }
}
