/* The moduli, the expansion, a list of slip systems or an interaction matrix may each have less symmetry than
 * the lattice. Twins come in whole families, and so have all of it. */
#include <math.h>

#include "conformance/conformance.h"
#include "materials/laws.h"

/* False unless every system turns into one of its own family. */
static bool find_images(const sf_slip *slip, sf_matrix Q, int images[]) {
  for (int g = 0; g < slip->count; g++) {
    sf_slip_system image = {0};
    sf_apply(Q, slip->systems[g].direction, image.direction);
    sf_apply(Q, slip->systems[g].normal, image.normal);
    images[g] = sf_find_slip_system(slip, &image);
    if (images[g] < 0 || slip->systems[images[g]].family != slip->systems[g].family) return false;
  }
  return true;
}

static bool keeps_properties_at(const sf_material *material, sf_matrix Q, double temperature) {
  double moduli[6][6], compliance[6][6];
  sf_moduli_at(material, temperature, moduli, compliance);
  const sf_choice expansion = sf_choice_at(material, SF_EXPANSION, temperature);
  for (int k = 0; k < 9; k++)
    if (fabs(Q.m[k / 3][k % 3]) > 1e-9 && expansion.values[0][k / 3] != expansion.values[0][k % 3])
      return false;
  const double(*filled)[6] = (const double(*)[6])moduli;
  return fabs(sf_probe_energy(filled, Q) / sf_probe_energy(filled, sf_identity()) - 1) < 1e-12;
}

bool sf_is_material_symmetry(const sf_material *material, sf_matrix Q) {
  const sf_slip *slip = &material->slip;
  int images[SF_MAX_SYSTEMS];
  if (!find_images(slip, Q, images)) return false;
  for (int g = 0; slip->interaction && g < slip->count; g++)
    for (int j = 0; j < slip->count; j++)
      if (slip->interaction[g * slip->count + j] != slip->interaction[images[g] * slip->count + images[j]])
        return false;
  for (int t = 0; t < material->table_count; t++)
    for (int k = 0; k < material->tables[t].values.count; k++)
      if (!keeps_properties_at(
              material, Q, fmin(fmax(material->tables[t].values.x[k], material->coldest), material->hottest)))
        return false;
  return keeps_properties_at(material, Q, material->temperature);
}
