/* The trial state that a solved increment leaves. */
#include "materials/slip/problem.h"
#include "materials/twinning/twinning.h"

static sf_real evolved_back_stress(const sf_slice *slice, int family, sf_real old, sf_real slip) {
  const sf_back_stress_law *law = sf_back_stress_of(slice->material);
  const double dt = slice->sweep->dt;
  const sf_real whole = law->evolve(slice->constants, family, dt, old, slip).value;
  if (!slice->sweep->second_order) return whole;
  const sf_real middle = law->evolve(slice->constants, family, 0.5 * dt, old, 0.5 * slip).value;
  return sf_extrapolated(whole, law->evolve(slice->constants, family, 0.5 * dt, middle, 0.5 * slip).value);
}

/* Returns the growth of their energy. */
static sf_real store_back_stresses(const sf_slice *slice, const sf_real slip[]) {
  const sf_crystal *crystal = slice->material->crystal;
  const sf_back_stress_law *law = sf_back_stress_of(slice->material);
  sf_real values[SF_MAX_SYSTEMS], stored = sf_all(0);
  sf_load_of(slice, SF_BACK_STRESSES, 0, crystal->slip_count, values);
  for (int g = 0; g < crystal->slip_count; g++) {
    const sf_real *own = slice->constants->values[SF_BACK_STRESSES][crystal->family[g]], old = values[g];
    values[g] = evolved_back_stress(slice, crystal->family[g], old, slip[g]);
    if (sf_has(slice->material, SF_HEATING)) stored += law->energy(own, values[g]) - law->energy(own, old);
  }
  sf_set_of(slice, SF_BACK_STRESSES, 0, crystal->slip_count, values);
  return stored;
}

static void accumulate(const sf_slice *slice, sf_kind kind, int variable, int count, const sf_real growth[]) {
  sf_real values[SF_MAX_SYSTEMS];
  sf_load_of(slice, kind, variable, count, values);
  for (int g = 0; g < count; g++) values[g] += growth[g];
  sf_set_of(slice, kind, variable, count, values);
}

/* The solve's last step is linear, and may leave f a hair above 1. */
static void store_twins(const sf_slice *slice, const sf_slip_solution *solution) {
  const sf_crystal *crystal = slice->material->crystal;
  const int first = crystal->slip_count, count = crystal->count - first;
  sf_real fractions[SF_MAX_TWINS], growth[SF_MAX_TWINS], room = sf_all(1), total = sf_all(0);
  sf_load_of(slice, SF_TWINNING, SF_VARIANT_FRACTION, count, fractions);
  for (int v = 0; v < count; v++) {
    growth[v] = solution->slip[first + v] * (1 / crystal->families[crystal->family[first + v]].shear);
    room -= fractions[v];
    total += growth[v];
  }
  const sf_real granted = sf_min(total, sf_max(room, sf_all(0))), scale = granted / (total + 1e-300);
  for (int v = 0; v < count; v++) fractions[v] += scale * growth[v];
  sf_set_of(slice, SF_TWINNING, SF_VARIANT_FRACTION, count, fractions);
  accumulate(slice, SF_TWINNING, SF_TWIN_FRACTION, 1, &granted);
  accumulate(slice, SF_TWINNING, SF_TWIN_SHEAR, count, solution->slip + first);
  sf_set_of(slice, SF_TWINNING, SF_TWIN_RESISTANCE, count, solution->resistance + first);
}

/* For variables of one component that change only between increments. */
static void keep(const sf_slice *slice, sf_kind kind) {
  if (!sf_has(slice->material, kind)) return;
  const sf_state_variable *variables = slice->material->variables + slice->material->first_variable[kind];
  const sf_variable *declared = sf_variables_of(kind, slice->material->choices[kind].descriptor);
  for (int v = 0; declared[v].name; v++)
    if (variables[v].row != SF_NOT_STORED) accumulate(slice, kind, v, variables[v].count, (sf_real[9]){0});
}

void sf_store_crystal_state(sf_slice *slice, const sf_tensor *inverse_Fp, const sf_slip_solution *solution) {
  const sf_crystal *crystal = slice->material->crystal;
  sf_real total, work = sf_all(0), magnitude[SF_MAX_SYSTEMS];
  sf_load_variable(slice, SF_SLIP, 1, &total);
  for (int g = 0; g < crystal->slip_count; g++) total += magnitude[g] = sf_abs(solution->slip[g]);
  for (int g = 0; g < crystal->count; g++) work += solution->tau[g] * solution->slip[g];
  slice->dissipation = work;
  if (sf_back_stress_of(slice->material)) slice->dissipation -= store_back_stresses(slice, solution->slip);
  if (sf_row(slice->material, SF_SIGNED_SLIP) != SF_NOT_STORED)
    accumulate(slice, SF_MODELS, SF_SIGNED_SLIP, crystal->slip_count, solution->slip);
  if (sf_has(slice->material, SF_TWINNING)) store_twins(slice, solution);
  keep(slice, SF_REORIENTATION);
  keep(slice, SF_GND);
  sf_set_variable(slice, SF_SLIP, 1, &total);
  accumulate(slice, SF_MODELS, SF_PLASTIC_WORK, 1, &work);
  accumulate(slice, SF_MODELS, SF_SYSTEM_SLIP, crystal->slip_count, magnitude);
  sf_set_variable(slice, SF_INVERSE_FP, 9, inverse_Fp->flat);
  sf_set_variable(slice, SF_STRESS, 6, solution->T.v);
  sf_set_variable(slice, SF_SYSTEM_RESISTANCE, crystal->slip_count, solution->resistance);
}
