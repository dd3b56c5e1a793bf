/* What keeps the frozen solve off the steep wall of the flow law: no mechanism may be driven to much more
 * shear than the strain at hand can feed. */
#include "materials/slip/problem.h"

/* The stress, beyond any back stress, at which each mechanism shears by `slip`. Twins that cannot give that
 * much from what is `untwinned` have no limit. */
static void stress_limits(const sf_problem *problem, sf_real slip, sf_real untwinned, sf_real limit[]) {
  SF_EACH_FAMILY (family, problem->crystal->families,
                  problem->crystal->families + problem->crystal->family_count) {
    const bool is_twin = family->shear > 0;
    const sf_real x =
        sf_argument_for_slip(problem, family->first, is_twin ? slip / (untwinned + 1e-30) : slip);
    SF_EACH_MEMBER (g, family) {
      limit[g] = sf_ratio_of(problem, g, x) * problem->strength[g];
      if (is_twin) limit[g] = sf_select(untwinned * family->shear > slip, limit[g], sf_all(1e100));
    }
  }
  for (int g = 0; g < problem->slip_count && problem->is_biased; g++)
    if (sf_any(problem->cancelled[g] > 1e-3 * slip)) {
      const sf_real x = sf_argument_for_slip(problem, g, slip + 4 * problem->cancelled[g]);
      limit[g] = sf_select(problem->cancelled[g] > 1e-3 * slip,
                           sf_ratio_of(problem, g, x) * problem->strength[g], limit[g]);
    }
}

/* The senses of shear that a change may load: how far each is from its limit, and how fast it approaches. */
typedef struct {
  int count;
  sf_real room[SF_MAX_MECHANISMS + SF_MAX_SYSTEMS], rate[SF_MAX_MECHANISMS + SF_MAX_SYSTEMS];
} senses;

SF_INLINE void add_sense(const sf_problem *problem, int g, sf_real side, sf_real slip, sf_real limit,
                         const sf_resolved *change, senses *all) {
  sf_real room = limit - sf_times_sign(problem->resolved.tau[g], side),
          rate = sf_times_sign(change->tau[g], side);
  if (problem->back_stress)
    room += sf_times_sign(sf_back_stress_after(problem, g, sf_times_sign(slip, side)).value, side);
  if (problem->is_biased) {
    sf_real bias = problem->resolved.bias[g], most = sf_all(INFINITY);
    if (sf_any(problem->cancelled[g] > 0.1 * SF_TIED_SLIP))
      most = sf_ratio_of(problem, g, sf_argument_for_slip(problem, g, sf_all(SF_TIED_SLIP))) *
             problem->strength[g];
    most = sf_select(problem->cancelled[g] > 0.1 * SF_TIED_SLIP, most, sf_all(INFINITY));
    room -= sf_min(bias, most);
    rate += sf_select(sf_finite(most), sf_all(0), change->bias[g]);
  }
  all->room[all->count] = room;
  all->rate[all->count++] = rate;
}

static void list_senses(const sf_problem *problem, sf_real slip, const sf_real limit[],
                        const sf_resolved *change, senses *all) {
  all->count = 0;
  for (int g = 0; g < problem->slip_count; g++)
    add_sense(problem, g, change->tau[g], slip, limit[g], change, all);
  for (int g = 0; g < problem->slip_count && problem->is_biased; g++)
    add_sense(problem, g, -change->tau[g], slip, limit[g], change, all);
  for (int g = problem->slip_count; g < problem->count; g++) {
    all->room[all->count] = limit[g] - problem->resolved.tau[g];
    all->rate[all->count++] = change->tau[g];
  }
}

static bool is_within(const sf_problem *problem, sf_mask lanes, const sf_real limit[]) {
  sf_mask over = SF_NO_LANES;
  for (int g = 0; g < problem->slip_count; g++) over |= sf_abs(problem->resolved.tau[g]) > limit[g];
  for (int g = problem->slip_count; g < problem->count; g++) over |= problem->resolved.tau[g] > limit[g];
  return !sf_any(over & lanes);
}

/* The deviator is drawn towards zero. With back stresses that may itself be far outside the yield surface, so
 * it is drawn towards the old one instead. */
bool sf_cap_stress(sf_problem *problem, sf_mask lanes, sf_real slip) {
  sf_real limit[SF_MAX_MECHANISMS], retreat = sf_all(0);
  stress_limits(problem, slip, sf_old_untwinned(problem), limit);
  if (!problem->back_stress && !problem->is_biased && is_within(problem, lanes, limit)) return false;
  const sf_mandel way =
      sf_deviator(problem->back_stress ? sf_mandel_minus(problem->x.T, problem->old_T) : problem->x.T);
  sf_resolved change;
  senses all;
  sf_resolve_linearly(problem, &way, &change);
  list_senses(problem, slip, limit, &change, &all);
  for (int k = 0; k < all.count; k++)
    retreat = sf_max(retreat,
                     sf_select(all.room[k] < 0, -all.room[k] / sf_max(all.rate[k], -all.room[k]), sf_all(0)));
  retreat = sf_select(lanes, retreat, sf_all(0));
  sf_move_stress(problem, -retreat, &way, &change);
  return sf_any(retreat * sf_mandel_norm(way) > 0);
}

sf_real sf_safe_length(const sf_problem *problem, sf_real slip, const sf_resolved *change) {
  sf_real limit[SF_MAX_MECHANISMS], excess = sf_all(1);
  senses all;
  stress_limits(problem, slip, problem->untwinned, limit);
  list_senses(problem, slip, limit, change, &all);
  const sf_real least_room = 1e-14 * problem->strength[0];
  for (int k = 0; k < all.count; k++) excess = sf_max(all.rate[k] / sf_max(all.room[k], least_room), excess);
  return 1 / excess;
}
