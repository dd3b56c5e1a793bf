/* The classical model of Kalidindi, Bronkhorst and Anand, fully implicit:
 *   Fe = Fe_trial X,   X = exp(−Σ Δγ_g s_g⊗m_g),   Se = moduli : (FeᵀFe − I)/2,   τ_g = s_g · Se m_g.
 * The paper's table has only the symmetric Schmid tensor in the exponential; it is the whole one. */
#include "materials/plastic_map.h"
#include "materials/slip/crystal.h"
#include "materials/twinning/reorientation.h"

enum { RESOLVED_STRESS, PLASTIC_UPDATE };

static const sf_parameter parameters[] = {
    [RESOLVED_STRESS] = {"resolved_stress", "the stress that drives slip", SF_WORD,
                         .words = (const char *const[]){"second-piola", "mandel", NULL}},
    [PLASTIC_UPDATE] = {"plastic_update",
                        "the step of Fp: the matrix exponential, or its first order scaled to determinant 1",
                        SF_WORD, .words = (const char *const[]){"exponential", "linear", NULL}},
};

static bool is_variant(const sf_material *material, int parameter) {
  return material->choices[SF_MODELS].values[parameter][0] != 0;
}

/* M = Ce Se, the stress that does work on the slip. */
static void mandel_stress(const sf_constants *constants, const sf_mandel *packed_Se, sf_driving_stress *M) {
  const sf_tensor Se = sf_unpack(*packed_Se),
                  Ae = sf_unpack(sf_map_apply(&constants->compliance, *packed_Se));
  const sf_tensor Ce = sf_plus(sf_spherical(sf_all(1)), sf_all(2), Ae);
  M->value = sf_times(Ce, Se);
  for (int k = 0; k < 6; k++) {
    sf_mandel unit = {0};
    unit.v[k] = sf_all(1);
    const sf_tensor dAe = sf_unpack(sf_map_row(&constants->compliance, k));
    M->by_T[k] = sf_plus(sf_times(Ce, sf_unpack(unit)), sf_all(2), sf_times(dAe, Se));
  }
}

typedef struct {
  sf_kinematics base;
  void (*map)(const sf_tensor *A, sf_plastic_map *map);
  sf_tensor trial_Fe;
} multiplicative;

static void map_slips(const multiplicative *self, const sf_crystal *crystal, const sf_real slip[],
                      sf_plastic_map *map) {
  const sf_tensor A = sf_multiple(sf_all(-1), sf_sum_of_slips(crystal, slip));
  self->map(&A, map);
}

/* Ae = (Xᵀ Ce_trial X − I)/2, so dAe = sym(Xᵀ Ce_trial dX) + Xᵀ dAe_trial X. */
static void relax(const sf_kinematics *base, const sf_crystal *crystal, const sf_real slip[],
                  sf_relaxed *relaxed) {
  const multiplicative *self = (const multiplicative *)base;
  sf_plastic_map map;
  map_slips(self, crystal, slip, &map);
  const sf_tensor Fe = sf_times(self->trial_Fe, map.X), weight = sf_times(sf_transposed(Fe), self->trial_Fe);
  const sf_tensor transposed_X = sf_transposed(map.X);
  relaxed->strain = sf_green_strain(Fe);
  sf_congruence(&transposed_X, &relaxed->by_trial);
  for (int g = 0; g < crystal->count; g++)
    relaxed->direction[g] =
        sf_pack(sf_times(weight, sf_plastic_map_change(&map, sf_schmid_tensor(crystal, g))));
}

/* The stress in the trial configuration, X Se Xᵀ, and its derivative X dSe Xᵀ + 2 sym(dX Se Xᵀ). */
static void respond(sf_slice *slice, const sf_plastic_map *map, const sf_slip_solution *solution) {
  const sf_crystal *crystal = slice->material->crystal;
  sf_map congruence;
  sf_congruence(&map->X, &congruence);
  slice->stress = sf_map_apply(&congruence, solution->T);
  sf_map_product(&congruence, &solution->T_by_trial, &slice->tangent);
  const sf_tensor right = sf_times(sf_unpack(solution->T), sf_transposed(map->X));
  for (int k = 0; k < 6; k++) {
    sf_real slip_change[SF_MAX_MECHANISMS];
    for (int g = 0; g < crystal->count; g++) slip_change[g] = -solution->slip_by_trial[g].v[k];
    const sf_tensor dX = sf_plastic_map_change(map, sf_sum_of_slips(crystal, slip_change));
    const sf_mandel change = sf_pack(sf_times(dX, right));
    SF_EACH (i, 6) slice->tangent.m[i][k] += 2 * change.v[i];
  }
}

static void update_slice(sf_slice *slice) {
  const sf_tensor inverse_Fp = sf_load_elastic_map(slice, SF_INVERSE_FP);
  const sf_tensor trial_Fe = sf_times(slice->F, inverse_Fp);
  const multiplicative kinematics = {
      .base = {sf_green_strain(trial_Fe), relax,
               is_variant(slice->material, RESOLVED_STRESS) ? mandel_stress : NULL},
      .map = is_variant(slice->material, PLASTIC_UPDATE) ? sf_linear_map : sf_exponential_map,
      .trial_Fe = trial_Fe,
  };

  sf_slip_solution solution;
  sf_solve_slip(slice, &kinematics.base, &solution);

  sf_plastic_map map;
  map_slips(&kinematics, slice->material->crystal, solution.slip, &map);
  if (sf_wants_state(slice)) {
    const sf_tensor new_inverse_Fp = sf_times(inverse_Fp, map.X);
    sf_store_crystal_state(slice, &new_inverse_Fp, &solution);
  }
  respond(slice, &map, &solution);
  sf_pull_back(&inverse_Fp, slice);
}

static void update(const sf_material *material, const sf_sweep *sweep, sf_batch *batch) {
  sf_update_slices(material, sweep, batch, material->small_strain ? sf_small_strain_slip : update_slice);
}

const sf_material_model sf_kba = {
    .descriptor = {"kba",
                   "the classical crystal plasticity of Kalidindi, Bronkhorst and Anand, fully implicit",
                   SF_PARAMETERS(parameters)},
    .is_crystal = true,
    .default_energy = "green",
    .default_energy_only = true,
    .prepare = sf_crystal_prepare,
    .init = sf_crystal_init,
    .update = update,
    .outputs = sf_crystal_outputs,
    .variables = sf_crystal_variables,
    .after_commit = sf_reorient,
};
