/* Storage and recovery after Mecking and Kocks, Acta Metall. 29 (1981) 1865, with a dislocation density for
 * each system as the law's variables:
 *   τc_g = τf + α μ b f_g,   f_g = √(Σ_j h_gj ρ_j),   Δρ_g = (k1 f_g − k2 ρ_g) |Δγ_g|.
 * The storage term reads f_g from the estimate of τc_g, which leaves the resistances as the only unknowns. */
#include "materials/laws.h"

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

static sf_status prepare(const sf_slip *slip, sf_crystal *crystal, sf_error *error) {
  sf_latent_interaction(slip, crystal->hardening[COPLANAR], crystal->hardening[LATENT], crystal);
  for (int g = 0; g < crystal->count; g++)
    if (crystal->interaction[g][g] <= 0)
      SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
               "'interaction' is 0 between system %d and itself; this law needs a self interaction above 0",
               g + 1);
  return SF_OK;
}

/* α μ b */
static double strength(const sf_crystal *crystal, int g) {
  return crystal->hardening[ALPHA][g] * crystal->hardening[SHEAR_MODULUS][g] * crystal->hardening[BURGERS][g];
}

static void start(const sf_crystal *crystal, double (*resistance)[SF_LANES], double (*density)[SF_LANES],
                  int lane) {
  for (int g = 0; g < crystal->count; g++) {
    double square = 0;
    for (int j = 0; j < crystal->count; j++)
      square += crystal->interaction[g][j] * crystal->hardening[DENSITY][j];
    resistance[g][lane] = crystal->hardening[FRICTION][g] + strength(crystal, g) * sqrt(square);
    density[g][lane] = crystal->hardening[DENSITY][g];
  }
}

/* Δρ of one system, with its derivatives by that system's slip and resistance. */
typedef struct {
  sf_real change, by_slip, by_resistance;
} density_step;

static density_step step_density(const sf_crystal *crystal, const sf_hardening_step *step, int g) {
  const double storage = crystal->hardening[STORAGE][g] / strength(crystal, g);
  const double recovery = crystal->hardening[RECOVERY][g];
  const sf_real forest_stress = sf_max(sf_all(0), step->resistance[g] - crystal->hardening[FRICTION][g]);
  const sf_real kept = 1 / (1 + recovery * step->slip[g]);
  const sf_real rate = (storage * forest_stress - recovery * step->old_variables[g]) * kept;
  return (density_step){rate * step->slip[g], rate * kept,
                        sf_select(forest_stress > 0, storage * step->slip[g] * kept, sf_all(0))};
}

static void harden(const sf_crystal *crystal, const sf_hardening_step *step, sf_hardening_result *result) {
  const int count = crystal->count;
  density_step densities[SF_MAX_SYSTEMS];
  for (int j = 0; j < count; j++) densities[j] = step_density(crystal, step, j);
  for (int g = 0; g < count; g++) {
    sf_real square = sf_all(0), change = sf_all(0);
    for (int j = 0; j < count; j++) {
      square += crystal->interaction[g][j] * step->old_variables[j];
      change += crystal->interaction[g][j] * densities[j].change;
    }
    const sf_real forest = sf_sqrt(square + change), slope = 0.5 * strength(crystal, g) / forest;
    result->resistance[g] =
        step->old_resistance[g] + strength(crystal, g) * change / (forest + sf_sqrt(square));
    for (int j = 0; j < count; j++) {
      result->by_slip[g * count + j] = crystal->interaction[g][j] * slope * densities[j].by_slip;
      result->by_resistance[g * count + j] = crystal->interaction[g][j] * slope * densities[j].by_resistance;
    }
  }
}

static void advance(const sf_crystal *crystal, const sf_hardening_step *step, sf_real density[]) {
  for (int g = 0; g < crystal->count; g++)
    density[g] = step->old_variables[g] + step_density(crystal, step, g).change;
}

const sf_hardening_law sf_kocks_mecking = {
    .descriptor = {"kocks-mecking", "storage and recovery of a dislocation density on each system",
                   SF_PARAMETERS(parameters)},
    .prepare = prepare,
    .harden = harden,
    .variables = variables,
    .start = start,
    .advance = advance,
};
