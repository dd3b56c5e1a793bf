/* The parameters that a plug-in's functions are given. */
#include "materials/plugin/adapters.h"

void sf_family_parameters(const sf_choice *choice, int family, double temperature,
                          double parameters[SF_PLUGIN_VALUES]) {
  for (int p = 0; p < SLIPFEM_PLUGIN_MAX_PARAMETERS; p++) parameters[p] = choice->values[p][family];
  parameters[SLIPFEM_PLUGIN_TEMPERATURE] = temperature;
}

sf_status sf_plugin_check(const slipfem_plugin_about *about, const double parameters[], sf_error *error) {
  const char *complaint = about->check ? about->check(parameters) : NULL;
  if (complaint)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "'%s' refuses its values: %s", about->name, complaint);
  return SF_OK;
}
