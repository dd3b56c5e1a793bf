/* A plug-in's hardening law for one point, completed with its derivatives. */
#include "materials/plugin/adapters.h"

/* The crystal's own matrix holds `coplanar` and `latent` as they are at the initial temperature. */
static void follow_interaction(const sf_material *material, sf_point_crystal *crystal) {
  const sf_crystal *own = material->crystal;
  if (material->slip.interaction || !sf_has_table(material, SF_HARDENING_LAWS)) return;
  for (int g = 0; g < crystal->count; g++)
    for (int j = 0; j < crystal->count; j++) {
      const bool same_plane = own->plane[g] != SF_NO_PLANE && own->plane[g] == own->plane[j];
      const int p = g == j ? SF_NO_PARAMETER : same_plane ? own->coplanar : own->latent;
      crystal->tabled_interaction[g][j] = p == SF_NO_PARAMETER ? 1 : crystal->parameters[p][j];
    }
  crystal->interaction = (const slipfem_plugin_row *)crystal->tabled_interaction;
}

void sf_point_crystal_at(const sf_material *material, double temperature, sf_point_crystal *crystal) {
  const sf_choice choice = sf_choice_at(material, SF_HARDENING_LAWS, temperature);
  crystal->law = sf_adapter_of(choice.descriptor)->hardening;
  crystal->count = material->slip.count;
  crystal->interaction = (const slipfem_plugin_row *)material->crystal->interaction;
  for (int p = 0; p < choice.descriptor->parameter_count; p++)
    for (int g = 0; g < crystal->count; g++)
      crystal->parameters[p][g] = choice.values[p][material->crystal->family[g]];
  crystal->temperature = temperature;
  follow_interaction(material, crystal);
}

static slipfem_plugin_crystal crystal_view(const sf_point_crystal *crystal) {
  return (slipfem_plugin_crystal){crystal->count, crystal->parameters, crystal->interaction};
}

static slipfem_plugin_step step_view(const sf_point_crystal *crystal, const sf_point_step *step) {
  return (slipfem_plugin_step){step->old_resistance,
                               step->resistance,
                               step->slip,
                               step->old_total_slip,
                               crystal->law->start ? step->old_variables : NULL,
                               crystal->temperature,
                               step->dt};
}

/* So that a result which the plug-in does not set fails the point. */
static void unset(const sf_point_crystal *crystal, double values[]) {
  for (int g = 0; g < crystal->count; g++) values[g] = NAN;
}

void sf_point_harden(const sf_point_crystal *crystal, const sf_point_step *step, double resistance[]) {
  const slipfem_plugin_crystal constants = crystal_view(crystal);
  const slipfem_plugin_step arguments = step_view(crystal, step);
  unset(crystal, resistance);
  crystal->law->harden(&constants, &arguments, resistance);
}

void sf_point_advance(const sf_point_crystal *crystal, const sf_point_step *step, double variables[]) {
  const slipfem_plugin_crystal constants = crystal_view(crystal);
  const slipfem_plugin_step arguments = step_view(crystal, step);
  unset(crystal, variables);
  crystal->law->advance(&constants, &arguments, variables);
}

/* Column j of `slopes`, by the argument of `step` that `value` points at. Forward, as no slip is negative. */
static void difference(const sf_point_crystal *crystal, const sf_point_step *step, double *value, double h,
                       const double resistance[], slipfem_plugin_row slopes[], int j) {
  const double kept = *value;
  double moved[SF_MAX_SYSTEMS];
  *value += h;
  sf_point_harden(crystal, step, moved);
  for (int g = 0; g < crystal->count; g++) slopes[g][j] = (moved[g] - resistance[g]) / (*value - kept);
  *value = kept;
}

void sf_hardening_slopes_by_differences(const sf_point_crystal *crystal, const sf_point_step *step,
                                        const double resistance[], sf_hardening_slopes *slopes) {
  const double h = 2e-8;
  sf_point_step near = *step;
  for (int j = 0; j < crystal->count; j++) {
    difference(crystal, &near, &near.resistance[j], h * step->resistance[j], resistance,
               slopes->by_resistance, j);
    difference(crystal, &near, &near.slip[j], h * (1 + step->slip[j]), resistance, slopes->by_slip, j);
  }
}

void sf_hardening_slopes_of(const sf_point_crystal *crystal, const sf_point_step *step,
                            const double resistance[], sf_hardening_slopes *slopes) {
  if (!crystal->law->derivatives) {
    sf_hardening_slopes_by_differences(crystal, step, resistance, slopes);
    return;
  }
  const slipfem_plugin_crystal constants = crystal_view(crystal);
  const slipfem_plugin_step arguments = step_view(crystal, step);
  memset(slopes->by_resistance, 0, (size_t)crystal->count * sizeof(slipfem_plugin_row));
  memset(slopes->by_slip, 0, (size_t)crystal->count * sizeof(slipfem_plugin_row));
  crystal->law->derivatives(&constants, &arguments, slopes->by_resistance, slopes->by_slip);
}

static void start(const sf_point_crystal *crystal, double resistance[], double variables[]) {
  const slipfem_plugin_crystal constants = crystal_view(crystal);
  unset(crystal, resistance);
  unset(crystal, variables);
  crystal->law->start(&constants, resistance, variables);
}

void sf_plugin_hardening_start(const sf_material *material, double (*resistance)[SF_LANES],
                               double (*variables)[SF_LANES], int lane) {
  double own_resistance[SF_MAX_SYSTEMS], own_variables[SF_MAX_SYSTEMS];
  sf_point_crystal crystal;
  sf_point_crystal_at(material, material->temperature, &crystal);
  start(&crystal, own_resistance, own_variables);
  for (int g = 0; g < crystal.count; g++) {
    resistance[g][lane] = own_resistance[g];
    variables[g][lane] = own_variables[g];
  }
}

static sf_status check_start(const sf_point_crystal *crystal, sf_error *error) {
  double resistance[SF_MAX_SYSTEMS], variables[SF_MAX_SYSTEMS];
  start(crystal, resistance, variables);
  for (int g = 0; g < crystal->count; g++)
    if (!(resistance[g] > 0 && isfinite(resistance[g]) && isfinite(variables[g])))
      SF_RAISE(
          error, SF_BAD_INPUT, SF_NOWHERE,
          "the hardening law '%s' starts system %d with the resistance %g and the variable %g; both must be "
          "finite, and the resistance above 0",
          crystal->law->about.name, g + 1, resistance[g], variables[g]);
  return SF_OK;
}

sf_status sf_plugin_hardening_check(const sf_material *material, const sf_choice *choice, int family,
                                    sf_error *error) {
  sf_point_crystal crystal;
  double parameters[SF_PLUGIN_VALUES];
  sf_point_crystal_at(material, material->temperature, &crystal);
  sf_family_parameters(choice, family, material->temperature, parameters);
  SF_TRY(sf_plugin_check(&crystal.law->about, parameters, error));
  return crystal.law->start && family == material->slip.family_count - 1 ? check_start(&crystal, error)
                                                                         : SF_OK;
}
