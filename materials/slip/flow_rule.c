/* The slips at given resolved stresses: the flow law, with the back stress, the bias of non-Schmid slip, and
 * the twins' common limit. */
#include "materials/slip/globalisation.h"

/* A family's magnitudes, and their derivatives by the ratios. The arrays run over all mechanisms. */
static void shear_at(const sf_problem *problem, const sf_family *family, const sf_real ratio[],
                     sf_real magnitude[], sf_real slope[]) {
  const sf_family_flow *own = sf_flow_of_system(problem, family->first);
  const int first = family->first, count = family->end - first;
  if (own->smoothing > 0) {
    sf_smoothed_slip(problem, own, count, ratio + first, magnitude + first, slope + first);
  } else if (own->of_overstress) {
    sf_real overstress[SF_MAX_SYSTEMS];
    SF_EACH_MEMBER (g, family) overstress[g - first] = (ratio[g] - 1) * problem->strength[g];
    own->flow.law->slip(&own->flow, count, overstress, magnitude + first, slope + first);
    SF_EACH_MEMBER (g, family) slope[g] *= problem->strength[g];
  } else {
    own->flow.law->slip(&own->flow, count, ratio + first, magnitude + first, slope + first);
  }
}

/* The same for a sense that shears only while it is driven. */
static void shear_one_way(const sf_problem *problem, const sf_family *family, sf_real ratio[],
                          sf_real magnitude[], sf_real slope[]) {
  SF_EACH_MEMBER (g, family) ratio[g] = sf_max(sf_all(0), ratio[g]);
  shear_at(problem, family, ratio, magnitude, slope);
  SF_EACH_MEMBER (g, family) slope[g] = sf_select(ratio[g] > 0, slope[g], sf_all(0));
}

sf_real sf_argument_for_slip(const sf_problem *problem, int g, sf_real slip) {
  const sf_family_flow *own = sf_flow_of_system(problem, g);
  return own->smoothing > 0 ? sf_smoothed_ratio(problem, own, slip)
                            : own->flow.law->inverse(&own->flow, slip);
}

/* |Δγ| = φ(b + x) − φ(b − x), with b the bias as a ratio. `lean` is ∂|Δγ|/∂b over ∂|Δγ|/∂x. */
static void slip_both_ways(sf_problem *problem, const sf_family *family, sf_real lean[]) {
  sf_real forward[SF_MAX_SYSTEMS], backward[SF_MAX_SYSTEMS], slope[SF_MAX_SYSTEMS];
  const sf_real tied = sf_argument_for_slip(problem, family->first, sf_all(SF_TIED_SLIP));
  SF_EACH_MEMBER (g, family) {
    const sf_real b = problem->resolved.bias[g] * problem->reciprocal[g],
                  most = sf_ratio_of(problem, g, tied);
    forward[g] = sf_min(most, b) + problem->ratio[g];
    backward[g] = sf_min(most, b) - problem->ratio[g];
    lean[g] = sf_select(b < most, sf_all(1), sf_all(0));
  }
  shear_one_way(problem, family, forward, problem->magnitude, problem->slope);
  shear_one_way(problem, family, backward, problem->cancelled, slope);
  SF_EACH_MEMBER (g, family) {
    problem->magnitude[g] = sf_max(sf_all(0), problem->magnitude[g] - problem->cancelled[g]);
    lean[g] *= (problem->slope[g] - slope[g]) / (problem->slope[g] + slope[g] + 1e-300);
    problem->slope[g] += slope[g];
  }
}

/* Sets the magnitudes, and leaves their derivatives by the ratios in the slopes. */
static void slip_at_ratios(sf_problem *problem, sf_real lean[]) {
  SF_EACH_SLIP_FAMILY (family, problem->crystal)
    if (problem->is_biased)
      slip_both_ways(problem, family, lean);
    else
      shear_at(problem, family, problem->ratio, problem->magnitude, problem->slope);
}

/* A lower bound, where both senses slip. */
static sf_real ratio_for_slip(const sf_problem *problem, int g, sf_real slip) {
  const sf_real ratio = sf_ratio_of(problem, g, sf_argument_for_slip(problem, g, slip));
  return problem->is_biased ? sf_max(sf_all(0), ratio - problem->resolved.bias[g] * problem->reciprocal[g])
                            : ratio;
}

/* One system's equation for its ratio x: τc x + (growth of the back stress with the slip at x) = |drive|. */
typedef struct {
  sf_real drive;     /* τ less the back stress without slip */
  sf_real low, high; /* bracket x */
  sf_real stiffness; /* dχ/dΔγ */
} balance;

/* Newton's step, taken in the slip where the back stress is the stiffer part and in the ratio elsewhere. It
 * falls back on bisection. Returns the lanes that were not yet balanced. */
static sf_mask improve_ratio(sf_problem *problem, int g, balance *self) {
  const sf_real x = problem->ratio[g], slip = problem->magnitude[g], resistance = problem->strength[g],
                tau = problem->resolved.tau[g];
  const sf_sloped back_stress = sf_back_stress_after(problem, g, sf_times_sign(slip, self->drive));
  self->stiffness = back_stress.derivative;
  const sf_real excess = resistance * x + sf_times_sign(back_stress.value - tau, self->drive);
  const sf_real series = self->stiffness * problem->slope[g], step = -excess / (resistance + series);
  const sf_real noise =
      1e-15 * (1 + sf_abs(tau * resistance / (resistance + series)) * problem->reciprocal[g]);
  const sf_mask open = sf_abs(step) > 1e-10 / problem->sharpness + noise, by_slip = series > resistance;
  if (!sf_any(open)) return open;
  self->high = sf_select(excess > 0, x, self->high);
  self->low = sf_select(excess > 0, self->low, x);
  const sf_real aim = sf_select(by_slip, sf_max(slip + problem->slope[g] * step, 0.02 * slip),
                                slip + sf_abs(excess) / self->stiffness);
  const sf_real at_aim = ratio_for_slip(problem, g, aim);
  sf_real next = sf_select(by_slip, at_aim, sf_min(x + step, at_aim));
  if (problem->is_biased) /* the inverse is of one sense, which fails where the other slips too */
    next = sf_select(ratio_for_slip(problem, g, slip) < x - 0.01 * sf_abs(step), x + step, next);
  const sf_mask inside = (next >= self->low) & (next <= self->high) & (next != x);
  problem->ratio[g] = sf_select(open, sf_select(inside, next, 0.5 * (self->low + self->high)), x);
  return open;
}

/* The back stress acts as a spring in series with the flow law, so the problem stays convex. */
static void flow_against_back_stress(sf_problem *problem, sf_real lean[]) {
  const int count = problem->slip_count;
  balance balances[SF_MAX_SYSTEMS];
  for (int g = 0; g < count; g++) {
    balance *self = &balances[g];
    self->drive = problem->resolved.tau[g] - problem->resting_back_stress[g];
    self->low = sf_all(0);
    self->high = sf_abs(self->drive) * problem->reciprocal[g];
    self->stiffness = sf_back_stress_after(problem, g, sf_times_sign(sf_all(0), self->drive)).derivative;
    problem->ratio[g] = sf_min(self->high, ratio_for_slip(problem, g, sf_abs(self->drive) / self->stiffness));
  }
  sf_mask open = ~SF_NO_LANES;
  for (int iteration = 0; iteration < 100 && sf_any(open); iteration++) {
    slip_at_ratios(problem, lean);
    open = SF_NO_LANES;
    for (int g = 0; g < count; g++) open |= improve_ratio(problem, g, &balances[g]);
  }
  for (int g = 0; g < count; g++) {
    problem->slip[g] = sf_select(open, sf_all(NAN), sf_times_sign(problem->magnitude[g], balances[g].drive));
    problem->slope[g] /= problem->strength[g] + balances[g].stiffness * problem->slope[g];
  }
}

static void flow_freely(sf_problem *problem, sf_real lean[]) {
  const sf_real *tau = problem->resolved.tau;
  for (int g = 0; g < problem->slip_count; g++) problem->ratio[g] = sf_abs(tau[g]) * problem->reciprocal[g];
  slip_at_ratios(problem, lean);
  for (int g = 0; g < problem->slip_count; g++) {
    problem->slip[g] = sf_times_sign(problem->magnitude[g], tau[g]);
    problem->slope[g] *= problem->reciprocal[g];
  }
}

/* The change of τ that makes up for a unit change of τc; and what a bias adds to the gradient. */
static void find_offsets(sf_problem *problem, const sf_real lean[]) {
  SF_EACH_SLIP_FAMILY (family, problem->crystal) {
    const bool of_overstress = sf_flow_of_system(problem, family->first)->of_overstress;
    SF_EACH_MEMBER (g, family) {
      sf_real offset = of_overstress ? sf_all(1) : problem->ratio[g];
      if (problem->is_biased) {
        offset =
            of_overstress ? lean[g] : offset + lean[g] * problem->resolved.bias[g] * problem->reciprocal[g];
        problem->gradient[g] = sf_mandel_plus(
            problem->tau_gradient[g], sf_times_sign(lean[g], problem->slip[g]), problem->bias_gradient[g]);
      }
      if (problem->has_gnd) offset *= problem->x.resistance[g] * problem->reciprocal[g];
      problem->offset[g] = sf_times_sign(offset, problem->slip[g]);
    }
  }
}

/* Far beyond their resistance the twins use up the crystal, and only their proportions matter. A common
 * factor on the ratios keeps those, and the powers within range. */
static sf_real overdrive(const sf_problem *problem) {
  sf_real factor = sf_all(1);
  SF_EACH_TWIN_FAMILY (family, problem->crystal) {
    const sf_real ample =
        sf_ratio_of(problem, family->first, sf_argument_for_slip(problem, family->first, sf_all(1e30)));
    sf_real most = sf_all(0);
    SF_EACH_MEMBER (g, family) most = sf_max(most, problem->resolved.tau[g] * problem->reciprocal[g]);
    factor = sf_max(factor, most / ample);
  }
  return factor;
}

/* Backward Euler on Δγ_β = (1 − f) φ_β gives 1 − f = (1 − f_old)/(1 + Σ φ_β/s_β), so f never passes 1. */
static void flow_twins(sf_problem *problem) {
  const sf_real scale = 1 / overdrive(problem);
  sf_real demand = sf_all(1);
  SF_EACH_TWIN_FAMILY (family, problem->crystal) {
    SF_EACH_MEMBER (g, family) problem->ratio[g] = scale * problem->resolved.tau[g] * problem->reciprocal[g];
    shear_one_way(problem, family, problem->ratio, problem->share, problem->slope);
    demand += sf_family_sum(family, problem->share) * (1 / family->shear);
  }
  const sf_real granted = 1 / demand, before = sf_old_untwinned(problem);
  problem->untwinned = before * granted;
  for (int g = problem->slip_count; g < problem->count; g++) {
    problem->share[g] *= granted;
    problem->slip[g] = problem->magnitude[g] = before * problem->share[g];
    problem->slope[g] *= problem->untwinned * scale * problem->reciprocal[g];
    problem->offset[g] = sf_flow_of_system(problem, g)->of_overstress
                             ? sf_all(1)
                             : problem->resolved.tau[g] * problem->reciprocal[g];
  }
}

void sf_flow_at_tau(sf_problem *problem) {
  sf_real lean[SF_MAX_SYSTEMS];
  if (problem->back_stress)
    flow_against_back_stress(problem, lean);
  else
    flow_freely(problem, lean);
  find_offsets(problem, lean);
  if (problem->count > problem->slip_count) flow_twins(problem);
}
