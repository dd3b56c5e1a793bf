/* What observers ask of the body: single points, and averages. */
#include <math.h>

#include "base/lane_rows.h"
#include "materials/laws.h"
#include "mechanics/aggregate.h"

static sf_location location_of(const sf_body *body, int element) {
  return body->locations[sf_local_element(body->model, element)];
}

double sf_body_volume(const sf_body *body, int element, int point) {
  const sf_location location = location_of(body, element);
  return body->groups[location.group].elements.points[point].volume[0][location.lane];
}

sf_point sf_body_point(const sf_body *body, int element, int point) {
  const sf_location location = location_of(body, element);
  const sf_point_block *block = &body->groups[location.group].elements.points[point];
  const double volume = block->volume[0][location.lane];
  sf_point result = {volume, volume, sf_lane_matrix(block->F, location.lane),
                     sf_lane_symmetric(block->stress, location.lane)};
  if (body->model->small_strain) return result;
  const double J = sf_determinant(result.F);
  result.current_volume = J * volume;
  result.cauchy = sf_scaled(1 / J, sf_product(result.F, sf_product(result.cauchy, sf_transpose(result.F))));
  return result;
}

int sf_body_member_count(const sf_body *body, int element) {
  return sf_member_count(&body->groups[location_of(body, element).group]);
}

double sf_body_member(const sf_body *body, int element, int point, int member, sf_point_outputs *outputs) {
  const sf_group *group = &body->groups[location_of(body, element).group];
  const int lane = location_of(body, element).lane;
  const sf_location location = sf_member_location(group, lane, point, member);
  const sf_matrix F = sf_lane_matrix(SF_ROWS(group->elements.points[point].F), lane);
  sf_material_model_of(group->material)
      ->outputs(group->material, sf_group_batch(body, group, location.group).state, location.lane, F,
                outputs);
  return sf_member_weight(group, member);
}

/* mean += share (more − mean) */
static void blend(int systems, double share, const sf_point_outputs *more, sf_point_outputs *mean) {
  mean->slip += share * (more->slip - mean->slip);
  mean->resistance += share * (more->resistance - mean->resistance);
  mean->stored_energy += share * (more->stored_energy - mean->stored_energy);
  mean->dissipation += share * (more->dissipation - mean->dissipation);
  for (int g = 0; g < systems; g++) {
    mean->system_slip[g] += share * (more->system_slip[g] - mean->system_slip[g]);
    mean->system_resistance[g] += share * (more->system_resistance[g] - mean->system_resistance[g]);
  }
}

void sf_body_outputs(const sf_body *body, int element, int point, sf_point_outputs *outputs) {
  const sf_group *group = &body->groups[location_of(body, element).group];
  double total = sf_body_member(body, element, point, 0, outputs);
  for (int member = 1; member < sf_member_count(group); member++) {
    sf_point_outputs more;
    const double weight = sf_body_member(body, element, point, member, &more);
    total += weight;
    blend(group->material->slip.count, weight / total, &more, outputs);
  }
}

double sf_body_integrate(const sf_body *body, int element, const char *variable, double sums[]) {
  const sf_group *group = &body->groups[location_of(body, element).group];
  const int lane = location_of(body, element).lane;
  const sf_state_variable *own = sf_material_variable(group->material, variable);
  const int members = own && sf_variable_is_available(own) ? sf_member_count(group) : 0;
  double total = 0;
  for (int q = 0; q < group->elements.shapes->type->point_count; q++) {
    const double volume = group->elements.points[q].volume[0][lane];
    total += volume;
    for (int member = 0; member < members; member++) {
      const sf_location location = sf_member_location(group, lane, q, member);
      const double(*state)[SF_LANES] = sf_group_batch(body, group, location.group).state;
      const double weight = volume * sf_member_weight(group, member);
      for (int c = 0; c < own->count; c++)
        sums[c] += weight * sf_variable_value(group->material, own, state, location.lane, c);
    }
  }
  return total;
}

static double integrate_row(const sf_group *group, int state, int row) {
  const ptrdiff_t size = group->material->state_size;
  double sum = 0;
  for (int q = 0; q < group->elements.shapes->type->point_count; q++)
    for (int lane = 0; lane < group->count; lane++)
      for (int member = 0; member < sf_member_count(group); member++) {
        const sf_location location = sf_member_location(group, lane, q, member);
        const double value = group->states[state][location.group * size + row][location.lane];
        sum += group->elements.points[q].volume[0][lane] * sf_member_weight(group, member) * value;
      }
  return sum;
}

static double integrate_slip(const sf_group *group, int state) {
  return sf_material_model_of(group->material)->is_crystal ? integrate_row(group, state, SF_STATE_SLIP) : 0;
}

/* Of the first variable of that kind; 0 if the material lacks it. */
static double integrate_first(const sf_group *group, int state, sf_kind kind) {
  return sf_has(group->material, kind) ? integrate_row(group, state, sf_row_of(group->material, kind, 0)) : 0;
}

/* The growth of twin shear at a point. */
static double new_twin_shear(const sf_material *material, const sf_batch *batch, int lane) {
  if (material->twins.variants.count == 0) return 0;
  const sf_state_variable *shear = sf_material_variable(material, "twin_shear");
  double sum = 0;
  for (int row = shear->row; row < shear->row + shear->count; row++)
    sum += batch->trial[row][lane] - batch->state[row][lane];
  return sum;
}

/* The slip that one unit of the state's first row stands for; 0 if that tells nothing of the flow. */
static double slip_scale(const sf_group *group) {
  const sf_material_model *model = sf_material_model_of(group->material);
  return model->is_crystal ? 1 : model->takes_yield ? sqrt(3) : 0;
}

void sf_group_slips(const sf_body *body, const sf_group *group, double slips[SF_LANES]) {
  const double scale = slip_scale(group);
  for (int lane = 0; lane < SF_LANES; lane++) {
    slips[lane] = scale > 0 ? 0 : INFINITY;
    for (int member = 0; member < sf_member_count(group) && scale > 0; member++) {
      const sf_location at = sf_member_location(group, lane < group->count ? lane : 0, 0, member);
      const sf_batch batch = sf_group_batch(body, group, at.group);
      slips[lane] += scale * sf_member_weight(group, member) *
                     fmax(0, batch.trial[SF_STATE_SLIP][at.lane] - batch.state[SF_STATE_SLIP][at.lane] +
                                 new_twin_shear(group->material, &batch, at.lane));
    }
  }
}

static double integrate_twin_fraction(const sf_group *group, int state) {
  return integrate_first(group, state, SF_TWINNING);
}

static double integrate_shear(const sf_group *group, int state) {
  double sum = slip_scale(group) > 0 ? slip_scale(group) * integrate_row(group, state, SF_STATE_SLIP) : 0;
  for (int v = 0; v < group->material->twins.variants.count; v++)
    sum += integrate_row(group, state, sf_material_variable(group->material, "twin_shear")->row + v);
  return sum;
}

/* The growth of a mean over the whole body, in the last update. */
static double mean_growth(const sf_body *body, double (*integrate)(const sf_group *group, int state)) {
  double growth = 0;
  for (const sf_group *group = body->groups; group < body->groups + body->group_count; group++)
    growth += integrate(group, !body->committed) - integrate(group, body->committed);
  return sf_comm_sum(sf_comm_of(body->model), growth) / sf_whole_model(body->model)->mesh.volume;
}

double sf_body_new_slip(const sf_body *body) {
  return mean_growth(body, integrate_slip);
}

double sf_body_new_twin_fraction(const sf_body *body) {
  return mean_growth(body, integrate_twin_fraction);
}

static double integrate_temperature(const sf_group *group, int state) {
  return integrate_first(group, state, SF_TEMPERATURE);
}

double sf_body_new_temperature(const sf_body *body) {
  return mean_growth(body, integrate_temperature);
}

bool sf_body_flows(const sf_body *body, double least) {
  bool unknown = false;
  for (const sf_group *group = body->groups; group < body->groups + body->group_count; group++)
    unknown |= sf_material_model_of(group->material)->has_history && slip_scale(group) == 0;
  return sf_comm_max(sf_comm_of(body->model), unknown) > 0 || mean_growth(body, integrate_shear) > least;
}

/* sums: the work, and the work times ln |Δγ| */
static void add_slips(const sf_material *material, const sf_member *member, sf_kind kind, double sums[2],
                      double *largest) {
  const sf_flow_law *law = (const sf_flow_law *)material->choices[kind].descriptor;
  if (!law || !law->inviscid) return;
  const bool of_twins = kind == SF_TWIN_FLOW_LAWS;
  const sf_batch batch = member->batch;
  const int lane = member->lane;
  const sf_state_variable *slips = sf_material_variable(material, of_twins ? "twin_shear" : "system_slip");
  const int resistances =
      sf_material_variable(material, of_twins ? "twin_resistance" : "system_resistance")->row;
  for (int g = 0; g < slips->count; g++) {
    const double slip = batch.trial[slips->row + g][lane] - batch.state[slips->row + g][lane];
    if (slip <= 0) continue;
    const double work = member->volume * batch.trial[resistances + g][lane] * slip;
    sums[0] += work;
    sums[1] += work * log(slip);
    *largest = fmax(*largest, slip);
  }
}

sf_slip_sizes sf_body_inviscid_slips(const sf_body *body) {
  double sums[2] = {0, 0}, largest = 0;
  for (const sf_group *group = body->groups; group < body->groups + body->group_count; group++)
    for (int m = 0; group->material->rate_independent && m < sf_group_member_count(group); m++) {
      const sf_member member = sf_group_member(body, group, m);
      add_slips(group->material, &member, SF_FLOW_LAWS, sums, &largest);
      add_slips(group->material, &member, SF_TWIN_FLOW_LAWS, sums, &largest);
    }
  sf_comm_reduce(sf_comm_of(body->model), SF_SUM, sums, 2);
  return (sf_slip_sizes){sums[0] > 0 ? exp(sums[1] / sums[0]) : 0,
                         sf_comm_max(sf_comm_of(body->model), largest)};
}

static void integrate_group(const sf_body *body, const sf_group *group, sf_average *sum, double volumes[2]) {
  sf_integrals integrals;
  group->kernels->integrate(&group->elements, &integrals);
  *sum = (sf_average){.slip = integrate_slip(group, body->committed),
                      .twin_fraction = integrate_first(group, body->committed, SF_TWINNING),
                      .temperature = integrate_first(group, body->committed, SF_TEMPERATURE),
                      .gnd_density = integrate_first(group, body->committed, SF_GND)};
  volumes[0] = volumes[1] = 0;
  for (int lane = 0; lane < group->count; lane++) {
    for (int i = 0; i < 9; i++) {
      sum->F.m[i / 3][i % 3] += integrals.F[i][lane];
      sum->P.m[i / 3][i % 3] += integrals.P[i][lane];
      sum->cauchy.m[i / 3][i % 3] += integrals.kirchhoff[i][lane];
    }
    volumes[0] += integrals.volume[0][lane];
    volumes[1] += integrals.current_volume[0][lane];
  }
}

sf_average sf_body_average(const sf_body *body) {
#pragma omp parallel for num_threads(body->threads) if (body->group_count > 16)
  for (int g = 0; g < body->group_count; g++)
    integrate_group(body, &body->groups[g], &body->group_sums[g], body->group_volumes[g]);

  struct {
    sf_average sum;
    double volume, current_volume;
  } all = {0};
  for (int g = 0; g < body->group_count; g++) {
    all.sum.F = sf_sum(all.sum.F, 1, body->group_sums[g].F);
    all.sum.P = sf_sum(all.sum.P, 1, body->group_sums[g].P);
    all.sum.cauchy = sf_sum(all.sum.cauchy, 1, body->group_sums[g].cauchy);
    all.sum.slip += body->group_sums[g].slip;
    all.sum.twin_fraction += body->group_sums[g].twin_fraction;
    all.sum.temperature += body->group_sums[g].temperature;
    all.sum.gnd_density += body->group_sums[g].gnd_density;
    all.volume += body->group_volumes[g][0];
    all.current_volume += body->group_volumes[g][1];
  }
  sf_comm_reduce(sf_comm_of(body->model), SF_SUM, (double *)&all, sizeof all / sizeof(double));
  return (sf_average){sf_scaled(1 / all.volume, all.sum.F),
                      sf_scaled(1 / all.volume, all.sum.P),
                      sf_scaled(1 / all.current_volume, all.sum.cauchy),
                      all.sum.slip / all.volume,
                      all.sum.twin_fraction / all.volume,
                      all.sum.temperature / all.volume,
                      all.sum.gnd_density / all.volume};
}
