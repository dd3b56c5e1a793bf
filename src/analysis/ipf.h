/* Inverse pole figure colours. */
#ifndef SF_ANALYSIS_IPF_H
#define SF_ANALYSIS_IPF_H

#include <stdint.h>

#include "slipfem/material.h"

typedef struct {
  int count;
  sf_matrix corners; /* of the standard triangle: unit vectors, as columns */
  /* For each symmetry, the map from a crystal direction to its shares of the triangle's three corners. */
  sf_matrix shares[SF_MAX_SYMMETRIES];
} sf_ipf_key;

/* Red, green and blue are [001], [101] and [111] for cubic symmetry, [0001], [2-1-10] and [10-10] for
 * hexagonal, and [001], [100] and [110] for tetragonal. A NULL lattice gives a key that is grey everywhere.
 */
sf_ipf_key sf_ipf_key_of(const sf_lattice *lattice);

/* `direction` is in crystal axes. */
void sf_ipf_colour(const sf_ipf_key *key, const double direction[3], uint8_t colour[3]);

/* The equivalent of a unit vector, or of its opposite, that lies in the standard triangle. */
void sf_ipf_reduce(const sf_ipf_key *key, const double direction[3], double reduced[3]);

#endif
