#include "mechanics/state/recovery.h"

#include "materials/options/static_recovery.h"
#include "materials/temperature.h"
#include "mechanics/aggregate.h"

/* A back stress also falls by reversed slip, so no more counts than its rule could take. */
static double recovery_at(const sf_material *material, const sf_batch *batch, int lane, double dt) {
  const int resistances = sf_material_variable(material, "system_resistance")->row;
  const sf_state_variable *back = sf_material_variable(material, "back_stress");
  const sf_choice rules =
      sf_choice_at(material, SF_STATIC_RECOVERY, sf_law_temperature(material, SF_ROWS(batch->trial), lane));
  double largest = 0;
  for (int g = 0; g < material->slip.count; g++) {
    const double resistance = batch->state[resistances + g][lane];
    largest = fmax(largest, 1 - batch->trial[resistances + g][lane] / resistance);
    if (!back) continue;
    const int family = material->slip.systems[g].family;
    const double before = fabs(batch->state[back->row + g][lane]) / resistance,
                 fall = before - fabs(batch->trial[back->row + g][lane]) / resistance;
    if (fall <= largest) continue;
    const double rate = rules.values[SF_BACK_STRESS_RECOVERY][family],
                 exponent = rules.values[SF_BACK_STRESS_RECOVERY + 1][family];
    largest = fmax(largest, fmin(fall, dt * rate * pow(before, exponent)));
  }
  return largest;
}

double sf_body_recovery(const sf_body *body, double dt) {
  double largest = 0;
  for (const sf_group *group = body->groups; group < body->groups + body->group_count; group++)
    for (int m = 0; sf_has(group->material, SF_STATIC_RECOVERY) && m < sf_group_member_count(group); m++) {
      const sf_member member = sf_group_member(body, group, m);
      largest = fmax(largest, recovery_at(group->material, &member.batch, member.lane, dt));
    }
  return sf_comm_max(sf_comm_of(body->model), largest);
}
