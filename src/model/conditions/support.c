#include "model/conditions/support.h"

#include <math.h>
#include <stdlib.h>

/* Directions closer than this, in radians, are the same. */
static const double parallel = 1e-9;

/* The part of a condition that is orthogonal to the rows so far. Gram-Schmidt runs twice, to stay orthogonal
 * to round-off. */
static double remainder_of(const sf_support *support, const double direction[3], double rest[3],
                           double *value) {
  for (int i = 0; i < 3; i++) rest[i] = direction[i];
  for (int pass = 0; pass < 2; pass++)
    for (int k = 0; k < support->count; k++) {
      const double share = sf_dot(rest, support->basis.m[k]);
      for (int i = 0; i < 3; i++) rest[i] -= share * support->basis.m[k][i];
      *value -= share * support->value[k];
    }
  return sqrt(sf_dot(rest, rest));
}

static double distance_from_span(const sf_support *support, const double direction[3]) {
  double rest[3], value = 0;
  return remainder_of(support, direction, rest, &value);
}

bool sf_support_add(sf_support *support, const double direction[3], double value, double slack) {
  double rest[3], excess = value;
  const double length = remainder_of(support, direction, rest, &excess);
  if (length > parallel) {
    for (int i = 0; i < 3; i++) support->basis.m[support->count][i] = rest[i] / length;
    support->value[support->count++] = excess / length;
    return true;
  }
  return fabs(excess) <= slack + parallel * fabs(value);
}

/* Adds the candidate that is furthest from the rows so far. */
static void add_furthest(sf_support *support, const sf_matrix *candidates, int count, const double u[3]) {
  int best = 0;
  for (int k = 1; k < count; k++)
    if (distance_from_span(support, candidates->m[k]) > distance_from_span(support, candidates->m[best]))
      best = k;
  (void)sf_support_add(support, candidates->m[best], sf_dot(candidates->m[best], u), INFINITY);
}

void sf_support_finish(sf_support *support) {
  const sf_matrix axes = sf_identity();
  double u[3];
  sf_apply(sf_transpose(support->basis), support->value, u);
  sf_support tidy = *support;
  tidy.count = 0;
  for (int i = 0; i < 3; i++)
    if (distance_from_span(support, axes.m[i]) <= parallel)
      (void)sf_support_add(&tidy, axes.m[i], u[i], INFINITY);
  while (tidy.count < support->count) add_furthest(&tidy, &support->basis, support->count, u);
  sf_support_complete(&tidy);
  *support = tidy;
}

void sf_support_complete(sf_support *support) {
  const sf_matrix axes = sf_identity();
  const int count = support->count;
  while (support->count < 3) add_furthest(support, &axes, 3, (const double[3]){0});
  support->count = count;
  for (int k = count; k < 3; k++) support->value[k] = 0;
}

static int by_node(const void *node, const void *support) {
  return *(const int *)node - ((const sf_support *)support)->node;
}

sf_support *sf_support_of(const sf_step *step, int node) {
  return bsearch(&node, step->supports, (size_t)step->support_count, sizeof *step->supports, by_node);
}
