#include "analysis/ipf.h"

#include <math.h>
#include <string.h>

enum { CUBIC_SYMMETRIES = 24, TETRAGONAL_SYMMETRIES = 8, GREY = 160 };

/* The unit vectors at the corners of the standard triangle, as columns. */
static sf_matrix triangle(int symmetry_count) {
  const sf_matrix cubic = {{{0, 0, 1}, {1, 0, 1}, {1, 1, 1}}};
  const sf_matrix hexagonal = {{{0, 0, 1}, {1, 0, 0}, {sqrt(3), 1, 0}}};
  const sf_matrix tetragonal = {{{0, 0, 1}, {1, 0, 0}, {1, 1, 0}}};
  sf_matrix corners = symmetry_count == CUBIC_SYMMETRIES        ? cubic
                      : symmetry_count == TETRAGONAL_SYMMETRIES ? tetragonal
                                                                : hexagonal;
  for (int i = 0; i < 3; i++) sf_normalise(corners.m[i]);
  return sf_transpose(corners);
}

sf_ipf_key sf_ipf_key_of(const sf_lattice *lattice) {
  sf_ipf_key key = {0};
  if (!lattice) return key;
  key.count = lattice->symmetries(key.shares);
  key.corners = triangle(key.count);
  const sf_matrix to_shares = sf_inverse(key.corners);
  for (int s = 0; s < key.count; s++) key.shares[s] = sf_product(to_shares, key.shares[s]);
  return key;
}

/* Cubic symmetry only sorts the magnitudes of the components. */
static void cubic_shares(const double direction[3], double shares[3]) {
  const double x = fabs(direction[0]), y = fabs(direction[1]), z = fabs(direction[2]);
  const double low = x < y ? x : y, high = x < y ? y : x;
  const double least = low < z ? low : z, most = high < z ? z : high, rest = high < z ? high : z;
  const double middle = rest < low ? low : rest;
  shares[0] = most - middle;
  shares[1] = sqrt(2) * (middle - least);
  shares[2] = sqrt(3) * least;
}

/* The image of ±direction inside the triangle has three shares of one sign, so that none cancels in their
 * sum. The least cancellation finds it, even where round-off puts it just outside an edge. */
static void shares_in_triangle(const sf_ipf_key *key, const double direction[3], double shares[3]) {
  if (key->count == CUBIC_SYMMETRIES) {
    cubic_shares(direction, shares);
    return;
  }
  double least = INFINITY;
  for (int s = 0; s < key->count; s++) {
    double w[3];
    sf_apply(key->shares[s], direction, w);
    const double cancelled = fabs(w[0]) + fabs(w[1]) + fabs(w[2]) - fabs(w[0] + w[1] + w[2]);
    if (!(cancelled < least)) continue;
    least = cancelled;
    for (int i = 0; i < 3; i++) shares[i] = fabs(w[i]);
  }
}

void sf_ipf_reduce(const sf_ipf_key *key, const double direction[3], double reduced[3]) {
  double shares[3] = {0};
  shares_in_triangle(key, direction, shares);
  sf_apply(key->corners, shares, reduced);
}

void sf_ipf_colour(const sf_ipf_key *key, const double direction[3], uint8_t colour[3]) {
  double shares[3] = {0};
  shares_in_triangle(key, direction, shares);
  const double largest = fmax(shares[0], fmax(shares[1], shares[2]));
  memset(colour, GREY, 3);
  /* The root widens the pale middle of the triangle, as is usual in orientation maps. */
  for (int i = 0; i < 3 && largest > 0; i++) colour[i] = (uint8_t)lround(255 * sqrt(shares[i] / largest));
}
