/* Isotropic plasticity: Hencky's energy, and a radial return in logarithmic strain (Eterovic and Bathe,
 * Int. J. Numer. Methods Eng. 30 (1990) 1099). The Kirchhoff yield stress is a table of the equivalent
 * plastic strain, and constant beyond its end. */
#include "materials/log_strain.h"

enum { YIELD_FACTOR };
enum { EQUIVALENT_STRAIN, PLASTIC_WORK, INVERSE_FP, PLASTIC_STRAIN };

static const sf_parameter parameters[] = {
    [YIELD_FACTOR] = {"yield_factor", "multiplies the yield stress, as for softening with temperature",
                      SF_NUMBER, SF_POSITIVE, .optional = true, .fallback = 1}};

/* The solver finds the flow where a crystal has its slip, at SF_STATE_SLIP. */
static const sf_variable variables[] = {
    [EQUIVALENT_STRAIN] = {"equivalent_plastic_strain", "accumulated, and logarithmic", .count = 1},
    [PLASTIC_WORK] = {"plastic_work", "work of the yield stress, per reference volume", .count = 1},
    [INVERSE_FP] = {"inverse_Fp", "includes the initial orientation", 9, .internal = true},
    [PLASTIC_STRAIN] = {"small_plastic_strain", "in small strain; Mandel", 6, .internal = true,
                        .optional = true},
    {0}};

static double slope_of(const sf_polyline *yield, int k) {
  return k + 1 < yield->count ? (yield->y[k + 1] - yield->y[k]) / (yield->x[k + 1] - yield->x[k]) : 0;
}

static sf_status prepare(sf_material *material, sf_kind *culprit, sf_error *error) {
  if (strcmp(material->choices[SF_MODULI].descriptor->name, "isotropic") != 0) {
    *culprit = SF_MODULI;
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "the model 'von-mises' is isotropic; give it E and nu");
  }
  const sf_polyline *yield = &material->yield;
  if (yield->count == 0) SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "the model 'von-mises' needs a 'yield'");
  const double steepest = 1.5 * material->moduli[3][3],
               factor = material->choices[SF_MODELS].values[YIELD_FACTOR][0];
  for (int k = 0; k < yield->count; k++)
    if (factor * slope_of(yield, k) <= -steepest)
      SF_RAISE(
          error, SF_BAD_INPUT, SF_NOWHERE,
          "after the strain %g, 'yield' falls faster than three times the shear modulus, so a strain would "
          "have several stresses; let it fall more slowly",
          yield->x[k]);
  if (material->small_strain) sf_store_variable(material, PLASTIC_STRAIN);
  return SF_OK;
}

static void init(const sf_material *material, sf_matrix orientation, double (*state)[SF_LANES], int lane) {
  for (int row = 0; row < material->state_size; row++) state[row][lane] = 0;
  sf_set_lane_matrix(state + sf_row(material, INVERSE_FP), lane, orientation);
  sf_init_temperature(material, state, lane);
}

typedef struct {
  sf_real strain, modulus, work; /* Δε, the yield stress's slope at its end, and ∫ σy dε over it */
} flow;

/* Solves q − 3G Δε = σy(ε + Δε) exactly, by following the table until the excess stress is spent. */
static flow find_flow(const sf_polyline *yield, sf_real factor, sf_real three_G, sf_real old, sf_real q) {
  flow result = {0};
  sf_mask open = ~SF_NO_LANES;
  for (int k = 0; k < yield->count && sf_any(open); k++) {
    const double end = k + 1 < yield->count ? yield->x[k + 1] : INFINITY;
    const sf_real room = end - old - result.strain, modulus = factor * slope_of(yield, k);
    const sf_mask within = open & (room > 0);
    const sf_real start = factor * yield->y[k] + modulus * (old + result.strain - yield->x[k]);
    const sf_real wanted = sf_max((q - three_G * result.strain - start) / (three_G + modulus), sf_all(0));
    const sf_real step = sf_select(within, sf_min(wanted, room), sf_all(0));
    result.strain += step;
    result.work += step * (start + 0.5 * modulus * step);
    result.modulus = sf_select(within, modulus, result.modulus);
    open &= ~within | (wanted > room);
  }
  return result;
}

static void accumulate(const sf_slice *slice, int variable, sf_real growth) {
  sf_real value;
  sf_load_variable(slice, variable, 1, &value);
  value += growth;
  sf_set_variable(slice, variable, 1, &value);
}

/* Perfect plasticity has no stiffness along the flow. Far from the solution it gets a share of the
 * increment's secant, as a crystal does. */
static sf_real damping_of(const sf_sweep *sweep, sf_real stress, sf_real flow_strain) {
  if (sweep->carried_strain == 0) return sf_all(0);
  const sf_real flowing = flow_strain / (flow_strain + 1e-3 * sweep->carried_strain);
  return sweep->damping * flowing * stress / fmax(sweep->carried_strain, 1e-4);
}

/* Sets T and dT/dE for a trial elastic strain, and returns the plastic strain of the increment. */
static sf_mandel return_radially(sf_slice *slice, const sf_mandel *trial_strain) {
  const sf_constants *constants = slice->constants;
  const sf_mandel trial = sf_map_apply(&constants->moduli, *trial_strain), deviator = sf_deviator(trial);
  const sf_real two_G = constants->moduli.m[3][3], three_G = 1.5 * two_G;
  const sf_real q = sqrt(1.5) * sf_mandel_norm(deviator) + 1e-100;
  sf_real old;
  sf_load_variable(slice, EQUIVALENT_STRAIN, 1, &old);
  const flow found =
      find_flow(&slice->material->yield, constants->values[SF_MODELS][0][YIELD_FACTOR], three_G, old, q);
  accumulate(slice, EQUIVALENT_STRAIN, found.strain);
  accumulate(slice, PLASTIC_WORK, slice->dissipation = found.work);

  /* The shares of the shear stiffness that are lost across the flow direction N, and along it. */
  const sf_real across = three_G * found.strain / q;
  const sf_real along = sf_select(found.strain > 0, three_G / (three_G + found.modulus), sf_all(0));
  const sf_real change = damping_of(slice->sweep, q * (1 - across), found.strain) - two_G * across;
  const sf_mandel N = sf_mandel_plus((sf_mandel){0}, sqrt(1.5) / q, deviator);
  slice->stress = sf_mandel_plus(trial, -across, deviator);
  SF_EACH (i, 6)
    SF_EACH (j, 6)
      slice->tangent.m[i][j] = constants->moduli.m[i][j] + change * ((i == j) - (i < 3 && j < 3) / 3.0) -
                               two_G * (along - across) * N.v[i] * N.v[j];
  return sf_mandel_plus((sf_mandel){0}, sqrt(1.5) * found.strain, N);
}

/* The return is coaxial with the trial state, so Fe = Fe_trial exp(−ΔEp). */
static void update_slice(sf_slice *slice) {
  const sf_tensor inverse_Fp = sf_load_elastic_map(slice, INVERSE_FP),
                  trial_Fe = sf_times(slice->F, inverse_Fp);
  sf_log_strain trial;
  const sf_mandel E = sf_log_strain_of(&trial_Fe, &trial);
  const sf_mandel corrector = sf_mandel_minus((sf_mandel){0}, return_radially(slice, &E));
  const sf_tensor new_inverse_Fp = sf_times(inverse_Fp, sf_stretch_of(&corrector));
  sf_set_variable(slice, INVERSE_FP, 9, new_inverse_Fp.flat);
  sf_map_to_second_piola(&trial, &inverse_Fp, slice);
}

static void update_small_slice(sf_slice *slice) {
  const sf_tensor R = sf_load_elastic_map(slice, INVERSE_FP);
  sf_mandel plastic;
  sf_load_variable(slice, PLASTIC_STRAIN, 6, plastic.v);
  const sf_mandel E = sf_mandel_minus(sf_small_strain(slice, &R), plastic);
  plastic = sf_mandel_plus(plastic, sf_all(1), return_radially(slice, &E));
  sf_set_variable(slice, INVERSE_FP, 9, R.flat);
  sf_set_variable(slice, PLASTIC_STRAIN, 6, plastic.v);
  sf_pull_back(&R, slice);
}

static void update(const sf_material *material, const sf_sweep *sweep, sf_batch *batch) {
  sf_update_slices(material, sweep, batch, material->small_strain ? update_small_slice : update_slice);
}

static void outputs(const sf_material *material, const double (*state)[SF_LANES], int lane, sf_matrix F,
                    sf_point_outputs *result) {
  const sf_matrix inverse_Fp = sf_lane_matrix(state + sf_row(material, INVERSE_FP), lane);
  *result = (sf_point_outputs){.Fe = sf_product(F, inverse_Fp),
                               .dissipation = state[sf_row(material, PLASTIC_WORK)][lane]};
  if (!material->small_strain) return;
  const sf_matrix plastic = sf_lane_symmetric(state + sf_row(material, PLASTIC_STRAIN), lane);
  result->Fe =
      sf_small_strain_Fe(F, sf_sum(plastic, 1, sf_thermal_strain(material, state, lane)), inverse_Fp);
}

const sf_material_model sf_mises_plasticity = {
    .descriptor = {"von-mises", "isotropic plasticity, for grips, coatings and substrates",
                   SF_PARAMETERS(parameters)},
    .default_energy = "hencky",
    .default_energy_only = true,
    .prepare = prepare,
    .init = init,
    .update = update,
    .outputs = outputs,
    .has_history = true,
    .variables = variables,
    .takes_yield = true,
    .dissipates = true,
};
