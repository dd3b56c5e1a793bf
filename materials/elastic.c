/* Hyperelasticity. The state is the orientation R, so that Fe = F R starts from crystal axes. It takes up any
 * expansion. */
#include "materials/log_strain.h"

static const sf_variable variables[] = {{"R", "the initial orientation", 9, .internal = true}, {0}};

static void init(const sf_material *material, sf_matrix orientation, double (*state)[SF_LANES], int lane) {
  sf_set_lane_matrix(state, lane, orientation);
  sf_init_temperature(material, state, lane);
}

static void update_slice(sf_slice *slice) {
  const sf_energy *energy = sf_energy_of(slice->material);
  const sf_tensor R = sf_load_elastic_map(slice, 0);
  sf_store(slice->batch->trial, slice->lane, 9, R.flat);
  const sf_tensor Fe = sf_times(slice->F, R);
  if (slice->material->small_strain) { /* where every energy is the quadratic one */
    const sf_mandel strain = sf_small_strain(slice, &R);
    sf_quadratic_response(slice->constants, &strain, &slice->stress, &slice->tangent);
    sf_pull_back(&R, slice);
  } else if (energy->logarithmic) {
    sf_log_strain strain;
    const sf_mandel E = sf_log_strain_of(&Fe, &strain);
    energy->respond(slice->constants, &E, &slice->stress, &slice->tangent);
    sf_map_to_second_piola(&strain, &R, slice);
  } else {
    const sf_mandel A = sf_green_strain(Fe);
    energy->respond(slice->constants, &A, &slice->stress, &slice->tangent);
    sf_pull_back(&R, slice);
  }
}

static void update(const sf_material *material, const sf_sweep *sweep, sf_batch *batch) {
  sf_update_slices(material, sweep, batch, update_slice);
}

static void outputs(const sf_material *material, const double (*state)[SF_LANES], int lane, sf_matrix F,
                    sf_point_outputs *result) {
  const sf_matrix R = sf_lane_matrix(state, lane);
  *result = (sf_point_outputs){.Fe = material->small_strain
                                         ? sf_small_strain_Fe(F, sf_thermal_strain(material, state, lane), R)
                                         : sf_product(F, R)};
}

const sf_material_model sf_elastic = {
    .descriptor = {"elastic", "hyperelastic, with no slip", NULL, 0},
    .default_energy = "hencky",
    .init = init,
    .update = update,
    .outputs = outputs,
    .variables = variables,
};
