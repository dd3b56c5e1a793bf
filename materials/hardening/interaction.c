#include "materials/laws.h"

void sf_latent_interaction(const sf_slip *slip, const double coplanar[], const double latent[],
                           sf_crystal *crystal) {
  for (int g = 0; g < slip->count; g++)
    for (int j = 0; j < slip->count; j++) {
      const bool same_plane = fabs(sf_dot(slip->systems[g].normal, slip->systems[j].normal)) > 1 - 1e-9;
      crystal->interaction[g][j] = g == j ? 1 : same_plane ? coplanar[j] : latent[j];
    }
}
