/* A crystal's constants and the layout of its state, from its choices; and its virgin state. */
#include <stdlib.h>

#include "materials/options/gnd.h"
#include "materials/options/non_schmid.h"
#include "materials/slip/problem.h"
#include "materials/twinning/twinning.h"
#include "slipfem/arena.h"

/* After the variables that every crystal stores. */
static void lay_out_state(sf_material *material) {
  sf_crystal *crystal = material->crystal;
  crystal->hardening_row = sf_declare_variables(material, SF_HARDENING_LAWS);
  crystal->variable_count = material->state_size - crystal->hardening_row;
  if (material->small_strain) sf_store_variable(material, SF_PLASTIC_GRADIENT);
  crystal->back_stress_row = sf_declare_variables(material, SF_BACK_STRESSES);
  for (sf_kind kind = SF_TWINNING; kind < SF_TEMPERATURE; kind++) sf_declare_variables(material, kind);
  if (sf_has(material, SF_GND) && sf_has(material, SF_REORIENTATION))
    sf_store_variable(material, material->first_variable[SF_GND] + SF_GND_UNDO_TURNS);
}

static void add_mechanisms(const sf_slip *systems, sf_family like, const double shears[],
                           sf_crystal *crystal) {
  for (int s = 0; s < systems->count; s++) {
    const sf_slip_system *system = &systems->systems[s];
    const int g = crystal->count++;
    if (s == 0 || system->family != system[-1].family) {
      like.first = g;
      like.index = system->family;
      like.shear = shears ? shears[system->family] : 0;
      crystal->families[crystal->family_count++] = like;
    }
    crystal->families[crystal->family_count - 1].end = g + 1;
    crystal->family[g] = crystal->family_count - 1;
    sf_matrix schmid;
    for (int i = 0; i < 3; i++)
      for (int j = 0; j < 3; j++)
        crystal->schmid[g][i][j] = schmid.m[i][j] = system->direction[i] * system->normal[j];
    sf_to_mandel(schmid, crystal->symmetric[g]);
  }
}

static void lay_out_mechanisms(const sf_material *material, sf_crystal *crystal) {
  add_mechanisms(&material->slip, (sf_family){.flow = SF_FLOW_LAWS, .hardening = SF_HARDENING_LAWS}, NULL,
                 crystal);
  crystal->slip_count = crystal->count;
  crystal->slip_family_count = crystal->family_count;
  if (sf_has(material, SF_TWINNING))
    add_mechanisms(&material->twins.variants,
                   (sf_family){.flow = SF_TWIN_FLOW_LAWS, .hardening = SF_TWIN_HARDENING_LAWS},
                   material->twins.shears, crystal);
  sf_prepare_interaction(material, crystal);
  if (sf_has(material, SF_NON_SCHMID)) sf_prepare_non_schmid(material, crystal);
}

static sf_law_check *check_of(sf_kind kind, const sf_descriptor *descriptor) {
  if (!descriptor || kind == SF_BACK_STRESSES) return NULL;
  if (sf_is_option(kind)) return ((const sf_option *)descriptor)->check;
  if (kind == SF_FLOW_LAWS || kind == SF_TWIN_FLOW_LAWS) return ((const sf_flow_law *)descriptor)->check;
  return ((const sf_hardening_law *)descriptor)->check;
}

static sf_status check_laws(const sf_material *material, sf_kind *culprit, sf_error *error) {
  const sf_parameter per_family = {.kind = SF_PER_FAMILY};
  for (sf_kind kind = SF_FLOW_LAWS; kind < SF_TEMPERATURE; kind++) {
    sf_law_check *check = check_of(kind, material->choices[kind].descriptor);
    *culprit = kind;
    for (int f = 0; check && f < sf_value_count(material, kind, &per_family); f++)
      SF_TRY(check(material, &material->choices[kind], f, error));
  }
  return SF_OK;
}

/* Writes one lane's virgin resistances, and the variables of the slip's hardening law. */
static void start_hardening(const sf_material *material, double (*slip)[SF_LANES], double (*twins)[SF_LANES],
                            double (*variables)[SF_LANES], int lane) {
  const sf_crystal *crystal = material->crystal;
  for (int g = 0; g < crystal->count; g++) {
    const sf_family *family = &crystal->families[crystal->family[g]];
    (g < crystal->slip_count ? slip[g] : twins[g - crystal->slip_count])[lane] =
        material->choices[family->hardening].values[SF_INITIAL_RESISTANCE][family->index];
  }
  if (sf_hardening_law_of(material)->start)
    sf_hardening_law_of(material)->start(material, slip, variables, lane);
}

static double slope_by_slip(const sf_material *material, const sf_hardening_result *result, int g, int j) {
  if (sf_hardening_law_of(material)->is_dense) return result->dense.by_slip[g * material->slip.count + j][0];
  return (result->by_forest[g] * material->crystal->interaction[g][j] * result->activity_by_slip[j])[0];
}

static double latent_excess(const sf_constants *constants, const sf_real resistance[],
                            const sf_real variables[]) {
  const sf_material *material = constants->material;
  const sf_real slip[SF_MAX_MECHANISMS] = {0};
  sf_hardening_result result;
  sf_harden(&(sf_hardening_step){constants, material->crystal, constants->values[SF_HARDENING_LAWS], 0,
                                 resistance, resistance, slip, .old_variables = variables},
            &result);
  double excess = 0;
  for (int a = 0; a < material->slip.count; a++)
    for (int b = 0; b < a; b++)
      excess =
          fmax(excess, (slope_by_slip(material, &result, a, b) + slope_by_slip(material, &result, b, a) -
                        slope_by_slip(material, &result, a, a) - slope_by_slip(material, &result, b, b)) /
                           2);
  return excess;
}

/* What the virgin crystal says about the difficulty of its equations. */
static void characterise(sf_material *material) {
  sf_crystal *crystal = material->crystal;
  _Alignas(64) double rows[2][SF_MAX_MECHANISMS][SF_LANES] = {{{0}}};
  sf_real resistance[SF_MAX_MECHANISMS], variables[SF_MAX_MECHANISMS];
  sf_constants constants;
  sf_constants_at(material, sf_all(material->temperature), &constants);
  start_hardening(material, rows[0], rows[0] + crystal->slip_count, rows[1], 0);
  for (int g = 0; g < crystal->count; g++) {
    resistance[g] = sf_all(rows[0][g][0]);
    variables[g] = sf_all(rows[1][g][0]);
  }
  material->rate_independent = false;
  material->rate_sensitivity = 0;
  for (sf_family *family = crystal->families; family < crystal->families + crystal->family_count; family++) {
    const sf_flow flow = sf_flow_of(&constants, family, 1);
    family->virgin = resistance[family->first][0];
    family->sharpness = sf_sharpness(&flow, family);
    material->rate_independent |= flow.law->inviscid;
    material->rate_sensitivity = fmax(material->rate_sensitivity, fmin(1, 1 / family->sharpness));
  }
  material->latent_excess = latent_excess(&constants, resistance, variables);
}

sf_status sf_crystal_prepare(sf_material *material, sf_kind *culprit, sf_error *error) {
  sf_material_release(material);
  sf_crystal *crystal = material->crystal = calloc(1, sizeof *crystal);
  if (!crystal) SF_OUT_OF_MEMORY(error);
  crystal->shear_modulus = material->moduli[3][3] / 2;
  lay_out_mechanisms(material, crystal);
  lay_out_state(material);
  material->memo_size = sf_guess_size(crystal->count);
  SF_TRY(check_laws(material, culprit, error));
  characterise(material);
  return SF_OK;
}

void sf_crystal_init(const sf_material *material, sf_matrix orientation, double (*state)[SF_LANES],
                     int lane) {
  for (int row = 0; row < material->state_size; row++) state[row][lane] = 0;
  sf_set_lane_matrix(state + sf_row(material, SF_INVERSE_FP), lane, orientation);
  start_hardening(
      material, state + sf_row(material, SF_SYSTEM_RESISTANCE),
      state + (sf_has(material, SF_TWINNING) ? sf_row_of(material, SF_TWINNING, SF_TWIN_RESISTANCE) : 0),
      state + material->crystal->hardening_row, lane);
  sf_init_temperature(material, state, lane);
}
