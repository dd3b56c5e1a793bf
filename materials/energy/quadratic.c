/* Ψ = ½ strain : moduli : strain, in either strain measure. */
#include "materials/laws.h"

void sf_quadratic_response(const sf_constants *constants, const sf_mandel *strain, sf_mandel *stress,
                           sf_map *tangent) {
  *stress = sf_map_apply(&constants->moduli, *strain);
  *tangent = constants->moduli;
}

const sf_energy sf_hencky = {
    .descriptor = {"hencky", "quadratic in logarithmic strain", NULL, 0},
    .logarithmic = true,
    .quadratic = true,
    .respond = sf_quadratic_response,
};

const sf_energy sf_green = {
    .descriptor = {"green", "quadratic in Green-Lagrange strain (Saint Venant-Kirchhoff)", NULL, 0},
    .quadratic = true,
    .respond = sf_quadratic_response,
};
