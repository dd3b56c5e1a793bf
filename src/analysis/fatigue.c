#include "analysis/fatigue.h"

#include <math.h>

#include "analysis/strains.h"
#include "mechanics/aggregate.h"

/* The last two for each system in turn. */
enum { VOLUME, SLIP, DISSIPATION, SIGNED_SLIP, NORMAL_STRESS };

size_t sf_fatigue_quantities(const sf_material *material) {
  return SIGNED_SLIP + 2 * (size_t)material->slip.count;
}

/* In the axes of the lattice. An aggregate keeps only its mean stress, so a member's comes from its strain.
 */
static sf_matrix crystal_stress(const sf_body *body, const sf_group *group, int element, int point,
                                const sf_lattice_state *state) {
  const sf_matrix stress =
      group->texture ? sf_lattice_stress(group->material, state) : sf_body_point(body, element, point).cauchy;
  return sf_product(sf_transpose(state->axes), sf_product(stress, state->axes));
}

void sf_fatigue_add(const sf_body *body, int element, double sums[]) {
  const sf_location place = body->locations[sf_local_element(body->model, element)];
  const sf_group *group = &body->groups[place.group];
  const sf_material *material = group->material;
  const sf_state_variable *net = sf_material_variable(material, "signed_slip"),
                          *dissipation = sf_material_variable(material, "dissipation");
  for (int m = 0; m < sf_body_member_count(body, element); m++, sums += sf_fatigue_quantities(material))
    for (int p = 0; p < group->elements.shapes->type->point_count; p++) {
      const sf_lattice_state lattice = sf_lattice_state_of(body, element, p, m);
      const sf_matrix stress = crystal_stress(body, group, element, p, &lattice);
      const sf_location at = sf_member_location(group, place.lane, p, m);
      const double(*state)[SF_LANES] = sf_group_batch(body, group, at.group).state;
      sums[VOLUME] += lattice.volume;
      sums[SLIP] += lattice.volume * state[SF_STATE_SLIP][at.lane];
      sums[DISSIPATION] += lattice.volume * sf_variable_value(material, dissipation, state, at.lane, 0);
      for (int s = 0; s < material->slip.count; s++) {
        double traction[3];
        sf_apply(stress, material->slip.systems[s].normal, traction);
        sums[SIGNED_SLIP + 2 * s] += lattice.volume * sf_variable_value(material, net, state, at.lane, s);
        sums[NORMAL_STRESS + 2 * s] += lattice.volume * sf_dot(material->slip.systems[s].normal, traction);
      }
    }
}

void sf_fatigue_divide(const sf_material *material, double sums[]) {
  for (size_t i = SLIP; i < sf_fatigue_quantities(material); i++) sums[i] /= sums[VOLUME];
}

sf_fatigue sf_fatigue_of(const sf_material *material, double normal_weight, const sf_cycle *cycle,
                         size_t first) {
  const double *start = cycle->start + first, *end = cycle->end + first;
  const double *low = cycle->low + first, *high = cycle->high + first;
  sf_fatigue worst = {.slip = end[SLIP] - start[SLIP],
                      .dissipation = end[DISSIPATION] - start[DISSIPATION],
                      .volume = end[VOLUME]};
  for (int s = 0; s < material->slip.count; s++) {
    const double amplitude = (high[SIGNED_SLIP + 2 * s] - low[SIGNED_SLIP + 2 * s]) / 2;
    const double stress = high[NORMAL_STRESS + 2 * s];
    const double parameter = amplitude * (1 + normal_weight * fmax(stress, 0));
    /* The margin keeps round-off from choosing between equals. */
    if (parameter <= (1 + 1e-9) * worst.fatemi_socie) continue;
    worst.fatemi_socie = parameter;
    worst.system = s + 1;
    worst.slip_amplitude = amplitude;
    worst.normal_stress = stress;
  }
  return worst;
}
