/* Storage and recovery after Mecking and Kocks, Acta Metall. 29 (1981) 1865, with a dislocation density for
 * each system as the law's variables:
 *   τc_g = τf + α μ b f_g,   f_g = √(Σ_j h_gj ρ_j),   Δρ_g = (k1 f_g − k2 ρ_g) |Δγ_g|.
 * The storage term reads f_g from the estimate of τc_g, which leaves the resistances as the only unknowns.
 * Static recovery acts on the densities, towards the initial one. */
#include "materials/hardening/hardening.h"
#include "materials/options/static_recovery.h"

enum { FRICTION, DENSITY, ALPHA, SHEAR_MODULUS, BURGERS, STORAGE, RECOVERY, COPLANAR, LATENT };

static const sf_parameter parameters[] = {
    [FRICTION] = {"friction", "the part of the resistance that dislocations do not cause", SF_PER_FAMILY,
                  SF_NOT_NEGATIVE, .optional = true},
    [DENSITY] = {"density", "initial dislocation density of each system", SF_PER_FAMILY, SF_POSITIVE},
    [ALPHA] = {"alpha", "coefficient of the Taylor relation", SF_PER_FAMILY, SF_POSITIVE},
    [SHEAR_MODULUS] = {"shear_modulus", "shear modulus of the Taylor relation", SF_PER_FAMILY, SF_POSITIVE},
    [BURGERS] = {"burgers", "length of the Burgers vector", SF_PER_FAMILY, SF_POSITIVE},
    [STORAGE] = {"storage", "storage coefficient k1, per length", SF_PER_FAMILY, SF_NOT_NEGATIVE},
    [RECOVERY] = {"recovery", "dynamic recovery coefficient k2", SF_PER_FAMILY, SF_NOT_NEGATIVE},
    [COPLANAR] = SF_COPLANAR_PARAMETER,
    [LATENT] = SF_LATENT_PARAMETER(1),
};

static const sf_variable variables[] = {
    {"dislocation_density", "dislocation density, in the unit of 'density'", .count = SF_PER_SYSTEM}, {0}};

static sf_status check(const sf_material *material, const sf_choice *choice, int family, sf_error *error) {
  (void)choice;
  SF_EACH_MEMBER (g, &material->crystal->families[family])
    if (material->crystal->interaction[g][g] <= 0)
      SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
               "'interaction' is 0 between system %d and itself; this law needs a self interaction above 0",
               g + 1);
  return SF_OK;
}

/* α μ b */
static sf_real strength(const sf_real values[]) {
  return values[ALPHA] * values[SHEAR_MODULUS] * values[BURGERS];
}

static void start(const sf_material *material, double (*resistance)[SF_LANES], double (*density)[SF_LANES],
                  int lane) {
  const sf_crystal *crystal = material->crystal;
  const double(*values)[SF_MAX_FAMILIES] = material->choices[SF_HARDENING_LAWS].values;
  for (int g = 0; g < crystal->slip_count; g++) {
    const int f = crystal->family[g];
    double square = 0;
    for (int j = 0; j < crystal->slip_count; j++)
      square += crystal->interaction[g][j] * values[DENSITY][crystal->family[j]];
    resistance[g][lane] =
        values[FRICTION][f] + values[ALPHA][f] * values[SHEAR_MODULUS][f] * values[BURGERS][f] * sqrt(square);
    density[g][lane] = values[DENSITY][f];
  }
}

static sf_real follow(const sf_real before[], const sf_real after[], sf_real resistance) {
  return after[FRICTION] + (resistance - before[FRICTION]) * strength(after) / strength(before);
}

/* Δρ of one system, with its derivatives by that system's slip and resistance. */
typedef struct {
  sf_real change, by_slip, by_resistance;
} density_step;

static density_step step_density(const sf_hardening_step *step, int g) {
  const int family = step->crystal->family[g];
  const sf_real *values = step->values[family], old = step->old_variables[g];
  const sf_real storage = values[STORAGE] / strength(values);
  const sf_real forest_stress = sf_max(sf_all(0), step->resistance[g] - values[FRICTION]);
  sf_real kept = 1 / (1 + values[RECOVERY] * step->slip[g]);
  sf_real change = (storage * forest_stress - values[RECOVERY] * old) * kept * step->slip[g];
  if (sf_has(step->constants->material, SF_STATIC_RECOVERY)) {
    const sf_sloped left = sf_recovered(sf_recovery_rule(step->constants, family, SF_RESISTANCE_RECOVERY),
                                        step->dt * kept, values[DENSITY], old + change - values[DENSITY]);
    change = values[DENSITY] + left.value - old;
    kept *= left.derivative;
  }
  return (density_step){change, (storage * forest_stress - values[RECOVERY] * (old + change)) * kept,
                        sf_select(forest_stress > 0, storage * step->slip[g] * kept, sf_all(0))};
}

static void harden(const sf_hardening_step *step, sf_hardening_result *result) {
  const int count = step->crystal->slip_count;
  sf_real changes[SF_MAX_SYSTEMS], square[SF_MAX_SYSTEMS], growth[SF_MAX_SYSTEMS];
  for (int j = 0; j < count; j++) {
    const density_step density = step_density(step, j);
    changes[j] = density.change;
    result->activity_by_slip[j] = density.by_slip;
    result->activity_by_resistance[j] = density.by_resistance;
  }
  sf_forest(step, step->old_variables, square);
  sf_forest(step, changes, growth);
  for (int g = 0; g < count; g++) {
    const sf_real scale = strength(step->values[step->crystal->family[g]]),
                  forest = sf_sqrt(square[g] + growth[g]);
    result->resistance[g] = step->old_resistance[g] + scale * growth[g] / (forest + sf_sqrt(square[g]));
    result->by_forest[g] = 0.5 * scale / forest;
  }
}

static void advance(const sf_hardening_step *step, sf_real density[]) {
  for (int g = 0; g < step->crystal->slip_count; g++)
    density[g] = step->old_variables[g] + step_density(step, g).change;
}

const sf_hardening_law sf_kocks_mecking = {
    .descriptor = {"kocks-mecking", "storage and recovery of a dislocation density on each system",
                   SF_PARAMETERS(parameters)},
    .recovers = true,
    .check = check,
    .harden = harden,
    .follow = follow,
    .variables = variables,
    .start = start,
    .advance = advance,
};
