#include "analysis/strains.h"

#include <string.h>

#include "materials/constants.h"
#include "mechanics/state/heat.h"

sf_matrix sf_total_strain(const sf_model *model, sf_matrix F) {
  if (!model->small_strain) return sf_logarithmic_strain(F);
  return sf_sum(sf_scaled(0.5, sf_sum(F, 1, sf_transpose(F))), -1, sf_identity());
}

/* R a Rᵀ */
static sf_matrix turned(sf_matrix R, sf_matrix a) {
  return sf_product(R, sf_product(a, sf_transpose(R)));
}

/* Applies a Mandel matrix, which is in the crystal axes R, to a tensor in sample axes. */
static sf_matrix mapped(const double map[6][6], sf_matrix R, sf_matrix a) {
  double given[6], result[6] = {0};
  sf_to_mandel(turned(sf_transpose(R), a), given);
  for (int i = 0; i < 6; i++)
    for (int j = 0; j < 6; j++) result[i] += map[i][j] * given[j];
  return turned(R, sf_from_mandel(result));
}

typedef struct {
  double moduli[6][6], compliance[6][6];
} elasticity;

/* A plug-in's moduli are its tangent at rest, which preparing it at that temperature finds. */
static elasticity elasticity_at(const sf_material *material, double temperature) {
  elasticity at;
  sf_material heated;
  if (temperature != material->temperature && !sf_material_model_of(material)->default_energy) {
    heated = *material;
    heated.temperature = temperature;
    heated.choices[SF_MODELS] = sf_choice_at(material, SF_MODELS, temperature);
    heated.table_count = 0;
    if (sf_material_prepare(&heated, &(sf_kind){0}, &(sf_error){0}) == SF_OK) material = &heated;
  }
  memcpy(at.moduli, material->moduli, sizeof at.moduli);
  memcpy(at.compliance, material->compliance, sizeof at.compliance);
  if (sf_has_table(material, SF_MODULI)) sf_moduli_at(material, temperature, at.moduli, at.compliance);
  return at;
}

sf_matrix sf_lattice_stress(const sf_material *material, const sf_lattice_state *state) {
  const elasticity at = elasticity_at(material, state->temperature);
  return mapped(at.moduli, state->axes, state->strain);
}

sf_lattice_state sf_lattice_state_of(const sf_body *body, int element, int point, int member) {
  const sf_model *model = body->model;
  const int local = sf_local_element(model, element);
  const sf_grain *grain = &model->grains[model->element_grain[local]];
  const sf_material *material = &model->materials[model->element_material[local]];
  sf_point_outputs outputs;
  sf_lattice_state state;
  state.volume =
      sf_body_volume(body, element, point) * sf_body_member(body, element, point, member, &outputs);
  state.axes = state.rotation = sf_polar_rotation(outputs.Fe);
  if (model->small_strain)
    state.axes = grain->texture ? grain->texture->orientations[member] : grain->orientation;
  const sf_heat heat = sf_body_heat(body, element, point, member);
  state.temperature = heat.temperature;
  state.thermal_strain = turned(state.axes, heat.strain);
  if (sf_material_model_of(material)->has_history && !sf_material_model_of(material)->takes_yield) {
    /* A plug-in's model tells no Fe, so its Kirchhoff stress, on the expanded volume, and its moduli must. */
    const sf_point at = sf_body_point(body, element, point);
    const elasticity law = elasticity_at(material, heat.temperature);
    const double swelling =
        model->small_strain ? 1 : exp(heat.strain.m[0][0] + heat.strain.m[1][1] + heat.strain.m[2][2]);
    state.strain =
        mapped(law.compliance, state.axes, sf_scaled(at.current_volume / (swelling * at.volume), at.cauchy));
  } else {
    state.strain = turned(state.axes, sf_logarithmic_strain(sf_transpose(outputs.Fe))); /* ln Ue */
  }
  return state;
}

double sf_integrate_strain(const sf_body *body, int element, sf_strain_part part, sf_matrix *sum) {
  const sf_model *model = body->model;
  const int local = sf_local_element(model, element);
  const bool plastic = part == SF_PLASTIC_STRAIN;
  const bool is_zero =
      plastic && !sf_material_is_inelastic(&model->materials[model->element_material[local]]);
  double volume = 0;
  for (int p = 0; p < model->mesh.types[local]->point_count; p++) {
    const sf_point point = sf_body_point(body, element, p);
    volume += point.volume;
    if (is_zero) continue;
    if (plastic) *sum = sf_sum(*sum, point.volume, sf_total_strain(model, point.F));
    for (int m = 0; m < sf_body_member_count(body, element); m++) {
      const sf_lattice_state state = sf_lattice_state_of(body, element, p, m);
      *sum = sf_sum(*sum, plastic ? -state.volume : state.volume, state.strain);
      if (plastic) *sum = sf_sum(*sum, -state.volume, state.thermal_strain);
    }
  }
  return volume;
}

double sf_integrate_variable(const sf_body *body, int element, const sf_output_variable *variable,
                             double sums[]) {
  if (!variable->strain) return sf_body_integrate(body, element, variable->declared->name, sums);
  sf_matrix sum = {{{0}}};
  const double volume = sf_integrate_strain(body, element, variable->strain, &sum);
  const double list[6] = {sum.m[0][0], sum.m[1][1], sum.m[2][2], sum.m[0][1], sum.m[0][2], sum.m[1][2]};
  for (int c = 0; c < 6; c++) sums[c] += list[c];
  return volume;
}
