/* What the laws share when they prepare a crystal. */
#include "materials/laws.h"

void sf_latent_interaction(const sf_slip *slip, const double coplanar[], const double latent[],
                           sf_crystal *crystal) {
  for (int g = 0; g < slip->count; g++)
    for (int j = 0; j < slip->count; j++) {
      const bool same_plane = fabs(sf_dot(slip->systems[g].normal, slip->systems[j].normal)) > 1 - 1e-9;
      const double usual = g == j ? 1 : same_plane ? coplanar[j] : latent[j];
      crystal->interaction[g][j] = slip->interaction ? slip->interaction[g * slip->count + j] : usual;
    }
}

sf_status sf_check_saturation(const sf_crystal *crystal, const double saturation[], sf_error *error) {
  const double *initial = crystal->hardening[SF_INITIAL_RESISTANCE];
  for (int g = 0; g < crystal->count; g++)
    if (saturation[g] < initial[g])
      SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
               "'saturation' (%g) is below 'initial' (%g); it must be at least as large", saturation[g],
               initial[g]);
  return SF_OK;
}
