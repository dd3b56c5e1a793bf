#include "mechanics/constraints.h"

#include <math.h>
#include <string.h>

/* A penalty spring over the largest diagonal stiffness. It acts on an unknown of its own, so it costs no
 * digits. Its target is corrected by the present reaction, which leaves a gap of only this fraction of a
 * Newton correction: round-off, as a crystal that amplifies noise needs. */
static const double penalty_ratio = 1e12;

sf_status sf_constraints_create(int node_count, sf_arena *arena, sf_constraints *constraints,
                                sf_error *error) {
  const int size = 3 * node_count;
  *constraints = (sf_constraints){.size = size};
  SF_NEW(arena, constraints->held, size, error);
  SF_NEW(arena, constraints->held_list, size, error);
  SF_NEW(arena, constraints->start, size, error);
  SF_NEW(arena, constraints->target, size, error);
  SF_NEW(arena, constraints->skew, node_count, error);
  return SF_OK;
}

/* The axis that a unit vector lies along, or -1. */
static int axis_of(const double direction[3]) {
  for (int i = 0; i < 3; i++)
    if (direction[(i + 1) % 3] == 0 && direction[(i + 2) % 3] == 0) return i;
  return -1;
}

static void hold(sf_constraints *constraints, int unknown, double start, double target) {
  constraints->held[unknown] = true;
  constraints->held_list[constraints->held_count++] = unknown;
  constraints->start[unknown] = start;
  constraints->target[unknown] = target;
}

static void add_support(sf_constraints *constraints, const sf_support *support, const double u[3]) {
  bool skew = false;
  for (int k = 0; k < support->count; k++) skew |= axis_of(support->basis.m[k]) < 0;
  if (skew) constraints->skew[constraints->skew_count++] = *support;
  for (int k = 0; k < support->count; k++) {
    const double *direction = support->basis.m[k];
    const int i = skew ? k : axis_of(direction);
    const double sign = skew ? 1 : direction[i];
    hold(constraints, 3 * support->node + i, sign * sf_dot(direction, u), sign * support->value[k]);
  }
}

void sf_constraints_begin(sf_constraints *constraints, const sf_ties *ties, const sf_step *step,
                          const double *u) {
  memset(constraints->held, 0, (size_t)constraints->size * sizeof *constraints->held);
  constraints->held_count = constraints->skew_count = 0;
  for (int s = 0; s < step->support_count; s++) {
    sf_support support = step->supports[s];
    support.node = sf_ties_find_master(ties, support.node);
    if (support.node >= 0) add_support(constraints, &support, u + 3L * support.node);
  }
}

void sf_to_local(const sf_constraints *constraints, double *vector) {
  for (int s = 0; s < constraints->skew_count; s++) {
    double *values = vector + 3L * constraints->skew[s].node;
    sf_apply(constraints->skew[s].basis, values, values);
  }
}

void sf_to_global(const sf_constraints *constraints, double *vector) {
  for (int s = 0; s < constraints->skew_count; s++) {
    double *values = vector + 3L * constraints->skew[s].node;
    sf_apply(sf_transpose(constraints->skew[s].basis), values, values);
  }
}

void sf_constraint_gap(const sf_constraints *constraints, double fraction, const double *u, double *gap) {
  sf_vector_copy(constraints->size, u, gap);
  sf_to_local(constraints, gap);
  for (int i = 0; i < constraints->size; i++)
    gap[i] = constraints->held[i]
                 ? (1 - fraction) * constraints->start[i] + fraction * constraints->target[i] - gap[i]
                 : 0;
  sf_to_global(constraints, gap);
}

void sf_drop_held(const sf_constraints *constraints, double *vector) {
  for (int k = 0; k < constraints->held_count; k++) vector[constraints->held_list[k]] = 0;
}

/* Rows first, then columns: within each pass no two nodes share a block. */
static void turn_nodes(const sf_constraints *constraints, sf_sparse *matrix) {
#pragma omp for
  for (int s = 0; s < constraints->skew_count; s++) {
    const sf_support *support = &constraints->skew[s];
    for (int k = matrix->first[support->node]; k < matrix->first[support->node + 1]; k++)
      matrix->blocks[k] = sf_product(support->basis, matrix->blocks[k]);
  }
#pragma omp for
  for (int s = 0; s < constraints->skew_count; s++) {
    const sf_support *support = &constraints->skew[s];
    const sf_matrix inverse = sf_transpose(support->basis);
    for (int k = matrix->first[support->node]; k < matrix->first[support->node + 1]; k++) {
      sf_matrix *mirror = &matrix->blocks[sf_sparse_find(matrix, matrix->columns[k], support->node)];
      *mirror = sf_product(*mirror, inverse);
    }
  }
}

static void uncouple(int node, int i, sf_sparse *matrix) {
  for (int k = matrix->first[node]; k < matrix->first[node + 1]; k++) {
    sf_matrix *mirror = &matrix->blocks[sf_sparse_find(matrix, matrix->columns[k], node)];
    for (int j = 0; j < 3; j++) matrix->blocks[k].m[i][j] = mirror->m[j][i] = 0;
  }
}

static double largest_diagonal(const sf_sparse *matrix) {
  double largest = 0;
  for (int node = 0; node < matrix->size; node++) {
    const sf_matrix *block = &matrix->blocks[matrix->diagonal[node]];
    for (int i = 0; i < 3; i++)
      if (fabs(block->m[i][i]) > largest) largest = fabs(block->m[i][i]);
  }
  return largest;
}

void sf_constrain_matrix(sf_constraints *constraints, sf_constraint_method method, sf_sparse *matrix,
                         int threads) {
  if (constraints->stiffness == 0)
    constraints->stiffness = largest_diagonal(matrix) * (method == SF_PENALTY ? penalty_ratio : 1);
#pragma omp parallel num_threads(threads) if (constraints->held_count > 500)
  {
    turn_nodes(constraints, matrix);
#pragma omp single
    for (int k = 0; k < constraints->held_count && method == SF_ELIMINATION; k++)
      uncouple(constraints->held_list[k] / 3, constraints->held_list[k] % 3, matrix);
#pragma omp for nowait
    for (int k = 0; k < constraints->held_count; k++) {
      const int node = constraints->held_list[k] / 3, i = constraints->held_list[k] % 3;
      matrix->blocks[matrix->diagonal[node]].m[i][i] += constraints->stiffness;
    }
  }
}
