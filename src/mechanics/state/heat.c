#include "mechanics/state/heat.h"

#include <math.h>

#include "materials/temperature.h"
#include "mechanics/aggregate.h"
#include "model/temperature.h"

sf_heat sf_body_heat(const sf_body *body, int element, int point, int member) {
  const sf_location place = body->locations[sf_local_element(body->model, element)];
  const sf_group *group = &body->groups[place.group];
  const sf_material *material = group->material;
  const sf_location at = sf_member_location(group, place.lane, point, member);
  const double(*state)[SF_LANES] = sf_group_batch(body, group, at.group).state;
  return (sf_heat){sf_law_temperature(material, state, at.lane),
                   sf_has(material, SF_HEATING) ? state[sf_row_of(material, SF_HEATING, 0)][at.lane] : 0,
                   sf_thermal_strain(material, state, at.lane)};
}

double sf_body_largest_rise(const sf_body *body, int element) {
  const int local = sf_local_element(body->model, element);
  double rise = -INFINITY;
  for (int q = 0; local >= 0 && q < body->model->mesh.types[local]->point_count; q++)
    for (int member = 0; member < sf_body_member_count(body, element); member++)
      rise = fmax(rise, sf_body_heat(body, element, q, member).rise);
  return sf_comm_max(sf_comm_of(body->model), rise);
}

/* sums: the heat, and the heat times the lag */
static void add_lag(const sf_model *model, const sf_material *material, sf_member member, double sums[2]) {
  const double felt = sf_law_temperature(material, SF_ROWS(member.batch.trial), member.lane),
               reached =
                   member.batch.trial[sf_row_of(material, SF_TEMPERATURE, SF_POINT_TEMPERATURE)][member.lane];
  if (reached <= felt) return;
  const double heat = (reached - felt) * member.volume;
  sums[0] += heat;
  sums[1] += heat * sf_thermal_softening(model, material, felt, reached);
}

double sf_body_heating_lag(const sf_body *body) {
  double sums[2] = {0, 0};
  for (const sf_group *group = body->groups; group < body->groups + body->group_count; group++)
    for (int m = 0; sf_has(group->material, SF_HEATING) && m < sf_group_member_count(group); m++)
      add_lag(body->model, group->material, sf_group_member(body, group, m), sums);
  sf_comm_reduce(sf_comm_of(body->model), SF_SUM, sums, 2);
  return sums[0] > 0 ? sums[1] / sums[0] : 0;
}
