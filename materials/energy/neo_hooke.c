/* The compressible neo-Hookean solid, Ψ = μ (tr C − 3)/2 − μ ln J + λ (ln J)²/2. */
#include "materials/laws.h"

static void respond(const sf_constants *constants, const sf_mandel *strain, sf_mandel *stress,
                    sf_map *tangent) {
  const sf_real lambda = constants->moduli.m[0][1], mu = 0.5 * constants->moduli.m[3][3];
  const sf_tensor twice = sf_multiple(sf_all(2), sf_unpack(*strain)),
                  C = sf_plus(twice, sf_all(1), sf_spherical(sf_all(1)));
  const sf_tensor inverse = sf_inverted(C);
  const sf_mandel packed = sf_pack(inverse);
  const sf_real pressure = 0.5 * lambda * sf_log(sf_det(C));
  /* S = μ (I − C⁻¹) + λ ln J C⁻¹, with I − C⁻¹ = 2 C⁻¹ A so that small strains keep their digits. */
  *stress = sf_pack(sf_plus(sf_multiple(pressure, inverse), mu, sf_times(inverse, twice)));
  sf_congruence(&inverse, tangent);
  for (int i = 0; i < 6; i++)
    SF_EACH (j, 6)
      tangent->m[i][j] = 2 * (mu - pressure) * tangent->m[i][j] + lambda * packed.v[i] * packed.v[j];
}

const sf_energy sf_neo_hooke = {
    .descriptor = {"neo-hooke", "compressible neo-Hookean; isotropic only", NULL, 0},
    .isotropic_only = true,
    .respond = respond,
};
