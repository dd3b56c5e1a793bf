/* F = Fe Fθ Fp, with Fθ = exp(∫ A dT) and A = diag(expansion) in crystal axes. Heating is adiabatic:
 * capacity × dT = share × dissipation (Taylor and Quinney, Proc. R. Soc. A 143 (1934) 307). */
#include "materials/temperature.h"

enum { SHARE, CAPACITY };

static const sf_parameter expansion_parameters[] = {
    {"expansion", "thermal strain per kelvin: one number, or three along the crystal's axes", SF_COMPONENTS,
     .low = -0.01, .high = 0.01, .components = 3, .may_be_uniform = true}};

static const sf_parameter heating_parameters[] = {
    [SHARE] = {"share", "the share of the dissipation that becomes heat", SF_NUMBER, .low = 0, .high = 1},
    [CAPACITY] = {"capacity", "heat capacity per volume, in the unit of stress per kelvin", SF_NUMBER,
                  SF_POSITIVE}};

static const sf_variable expansion_variables[] = {
    {"thermal_strain", "logarithmic, along the crystal's axes", .count = 3}, {0}};
static const sf_variable heating_variables[] = {
    {"temperature_rise", "by adiabatic heating, in kelvin", .count = 1}, {0}};

static sf_status check_temperature(const sf_material *material, const sf_choice *choice, int family,
                                   sf_error *error) {
  (void)family;
  if (material->temperature > 0) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
           "'%s' needs the initial temperature; give it in kelvin at the top of the case, as in "
           "'temperature: 293.15'",
           choice->descriptor->name);
}

static sf_status check_heating(const sf_material *material, const sf_choice *choice, int family,
                               sf_error *error) {
  const sf_material_model *model = sf_material_model_of(material);
  if (!model->is_crystal && !model->dissipates)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "the model '%s' gives no dissipation for 'heating' to turn into heat; remove 'heating'",
             model->descriptor.name);
  return check_temperature(material, choice, family, error);
}

const sf_option sf_expansion = {{"expansion", "thermal expansion", SF_PARAMETERS(expansion_parameters)},
                                expansion_variables,
                                check_temperature};
const sf_option sf_heating = {
    {"heating", "adiabatic heating by plastic work", SF_PARAMETERS(heating_parameters)},
    heating_variables,
    check_heating};

void sf_init_temperature(const sf_material *material, double (*state)[SF_LANES], int lane) {
  if (!sf_has(material, SF_TEMPERATURE)) return;
  state[sf_row_of(material, SF_TEMPERATURE, SF_POINT_TEMPERATURE)][lane] = material->temperature;
  state[sf_row_of(material, SF_TEMPERATURE, SF_LAW_TEMPERATURE)][lane] = material->temperature;
  for (int i = 0; i < 3 && sf_has(material, SF_EXPANSION); i++)
    state[sf_row_of(material, SF_EXPANSION, 0) + i][lane] = 0;
  if (sf_has(material, SF_HEATING)) state[sf_row_of(material, SF_HEATING, 0)][lane] = 0;
}

/* ∫ A dT along one axis, from the initial temperature. */
static sf_real thermal_strain(const sf_material *material, int axis, sf_real temperature) {
  for (int t = 0; t < material->table_count; t++) {
    const sf_parameter_table *table = &material->tables[t];
    if (table->kind == SF_EXPANSION && (table->family == axis || table->family == SF_EVERY_FAMILY))
      return sf_polyline_integral(&table->values, temperature) -
             sf_polyline_integral(&table->values, sf_all(material->temperature));
  }
  return material->choices[SF_EXPANSION].values[0][axis] * (temperature - material->temperature);
}

void sf_begin_thermal_step(const sf_material *material, const sf_sweep *sweep, const sf_batch *batch,
                           int lane, sf_thermal_step *step) {
  const double round_off = 1e-12;
  sf_real last;
  step->rise = sf_all(0);
  if (sf_has(material, SF_HEATING))
    sf_load(batch->state + sf_row_of(material, SF_HEATING, 0), lane, 1, &step->rise);
  sf_load(batch->state + sf_row_of(material, SF_TEMPERATURE, SF_POINT_TEMPERATURE), lane, 1, &last);
  sf_load(batch->state + sf_row_of(material, SF_TEMPERATURE, SF_LAW_TEMPERATURE), lane, 1, &step->old);
  step->prescribed = sweep->temperature > 0 ? sf_all(sweep->temperature) : last - step->rise;
  if (batch->temperature) memcpy(&step->prescribed, batch->temperature + lane, sizeof(sf_real));
  /* A negative temperature asks for the committed stress again, which has not felt the last heating. */
  const sf_real now = sweep->temperature < 0 ? step->old : step->prescribed + step->rise;
  step->now = sf_clamp(now, material->coldest, material->hottest);
  step->beyond_table = ~(sf_abs(step->now - now) < round_off * now);
  if (!sf_has(material, SF_EXPANSION)) return;
  sf_load(batch->state + sf_row_of(material, SF_EXPANSION, 0), lane, 3, step->expansion);
  for (int i = 0; i < 3; i++) {
    step->thermal_strain[i] = thermal_strain(material, i, step->now);
    step->expansion[i] = step->thermal_strain[i] - step->expansion[i];
  }
}

void sf_end_thermal_step(const sf_constants *constants, const sf_thermal_step *step, sf_real dissipation,
                         sf_batch *batch, int lane) {
  const sf_material *material = constants->material;
  sf_real rise = step->rise;
  if (sf_has(material, SF_HEATING)) {
    const sf_real *values = constants->values[SF_HEATING][0];
    rise += values[SHARE] * dissipation / values[CAPACITY];
    sf_store(batch->trial + sf_row_of(material, SF_HEATING, 0), lane, 1, &rise);
  }
  const sf_real reached = step->prescribed + rise;
  sf_store(batch->trial + sf_row_of(material, SF_TEMPERATURE, SF_POINT_TEMPERATURE), lane, 1, &reached);
  sf_store(batch->trial + sf_row_of(material, SF_TEMPERATURE, SF_LAW_TEMPERATURE), lane, 1, &step->now);
  if (sf_has(material, SF_EXPANSION))
    sf_store(batch->trial + sf_row_of(material, SF_EXPANSION, 0), lane, 3, step->thermal_strain);
}
