/* Functions X(A) of a traceless tensor with det X = 1, and their exact derivatives. By Cayley-Hamilton,
 * A³ = p A + q I with p = tr(A²)/2 and q = det A, so that X = a0 I + a1 A + a2 A² with scalars a(p, q). */
#ifndef SF_MATERIALS_PLASTIC_MAP_H
#define SF_MATERIALS_PLASTIC_MAP_H

#include "base/lane_tensor.h"

typedef struct {
  sf_tensor A, square;
  sf_real a[3];
  sf_tensor X, by_p, by_q; /* X and its partial derivatives */
} sf_plastic_map;

/* X = exp A, to round-off. */
void sf_exponential_map(const sf_tensor *A, sf_plastic_map *map);

/* X = (I + A)/det(I + A)^(1/3). */
void sf_linear_map(const sf_tensor *A, sf_plastic_map *map);

/* dX for a traceless dA. */
SF_INLINE sf_tensor sf_plastic_map_change(const sf_plastic_map *map, sf_tensor dA) {
  const sf_tensor square_change = sf_plus(sf_times(map->A, dA), sf_all(1), sf_times(dA, map->A));
  const sf_real dp = sf_contract(sf_transposed(map->A), dA), dq = sf_contract(sf_transposed(map->square), dA);
  return sf_plus(sf_plus(sf_plus(sf_multiple(map->a[1], dA), map->a[2], square_change), dp, map->by_p), dq,
                 map->by_q);
}

#endif
