/* The parameters that a plug-in's functions are given. */
#include "materials/plugin/adapters.h"

void sf_family_parameters(const sf_choice *choice, int family, double parameters[SF_MAX_PARAMETERS]) {
  for (int p = 0; p < SF_MAX_PARAMETERS; p++) parameters[p] = choice->values[p][family];
}

sf_status sf_plugin_check(const slipfem_plugin_about *about, const double parameters[], sf_error *error) {
  const char *complaint = about->check ? about->check(parameters) : NULL;
  if (complaint)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "'%s' refuses its values: %s", about->name, complaint);
  return SF_OK;
}
