#include "mechanics/constraints.h"

#include <math.h>
#include <string.h>

#include "model/conditions/support.h"

/* A penalty spring over the largest diagonal stiffness. It acts on an unknown of its own, so it costs no
 * digits. Its target is corrected by the present reaction, which leaves a gap of only this fraction of a
 * Newton correction: round-off, as a crystal that amplifies noise needs. */
static const double penalty_ratio = 1e12;

sf_status sf_constraints_create(const sf_ties *ties, sf_arena *arena, sf_constraints *constraints,
                                sf_error *error) {
  const sf_model *model = sf_whole_model(ties->model);
  const int node_count = ties->masters.count, size = 3 * node_count;
  *constraints = (sf_constraints){.size = size, .ties = ties};
  for (const sf_step *step = model->steps; step < model->steps + model->step_count; step++)
    if (step->platen_count > constraints->most_platens) constraints->most_platens = step->platen_count;
  SF_NEW(arena, constraints->platen_of, constraints->most_platens > 0 ? size : 0, error);
  SF_NEW(arena, constraints->platen_sums, constraints->most_platens, error);
  SF_NEW(arena, constraints->held, size, error);
  SF_NEW(arena, constraints->held_list, size, error);
  SF_NEW(arena, constraints->start, size, error);
  SF_NEW(arena, constraints->target, size, error);
  SF_NEW(arena, constraints->skew, node_count, error);
  return sf_grips_create(model, arena, &constraints->grips, error);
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

static bool is_skew(const sf_support *support) {
  for (int k = 0; k < support->count; k++)
    if (axis_of(support->basis.m[k]) < 0) return true;
  return false;
}

/* The local unknown of row k, from 0 to 2, and its sign. */
static int unknown_of(const sf_support *support, int k, double *sign) {
  const bool skew = is_skew(support);
  const int i = skew ? k : axis_of(support->basis.m[k]);
  *sign = skew ? 1 : support->basis.m[k][i];
  return i;
}

static void add_support(sf_constraints *constraints, const sf_support *support, const double u[3]) {
  if (is_skew(support)) constraints->skew[constraints->skew_count++] = *support;
  for (int k = 0; k < support->count; k++) {
    double sign;
    const int i = unknown_of(support, k, &sign);
    if (constraints->platen_count > 0)
      constraints->platen_of[constraints->held_count] = sf_platen_of_row(support, k) - 1;
    hold(constraints, 3 * support->node + i, sign * sf_dot(support->basis.m[k], u), sign * support->value[k]);
  }
}

void sf_constraints_begin(sf_constraints *constraints, const sf_step *step, const double *u) {
  memset(constraints->held, 0, (size_t)constraints->size * sizeof *constraints->held);
  constraints->held_count = constraints->skew_count = 0;
  constraints->step = step;
  constraints->elapsed = 0;
  constraints->platen_count = step->platen_count;
  sf_grips_begin(&constraints->grips);
  for (int s = 0; s < step->support_count; s++) {
    sf_support support = step->supports[s];
    support.node = sf_ties_find_master(constraints->ties, support.node);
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

/* Leaves the mean of a local vector over each platen in platen_sums[][0]. */
static void average_platens(const sf_constraints *constraints, const double *vector) {
  const sf_layout *masters = &constraints->ties->masters;
  double(*sums)[2] = memset(constraints->platen_sums, 0, (size_t)constraints->platen_count * sizeof *sums);
  for (int k = 0; k < constraints->held_count; k++) {
    const int platen = constraints->platen_of[k], unknown = constraints->held_list[k];
    if (platen < 0 || !sf_layout_owns(masters, unknown / 3)) continue;
    sums[platen][0] += vector[unknown];
    sums[platen][1]++;
  }
  sf_comm_reduce(masters->comm, SF_SUM, (double *)sums, 2 * (size_t)constraints->platen_count);
  for (int p = 0; p < constraints->platen_count; p++) sums[p][0] /= sums[p][1];
}

/* Sets the rows that follow a motion, whose deformation gradient since the step began is I + H. The held rows
 * tell all of the node's start that it depends on. */
static void follow(const sf_constraints *constraints, const sf_support *support, sf_matrix H,
                   double *places) {
  const sf_model *model = constraints->ties->model;
  const int node = sf_ties_find_master(constraints->ties, support->node);
  if (node < 0) return;
  double start[3] = {0, 0, 0}, arm[3], sign;
  for (int k = 0; k < support->count; k++) {
    const int unknown = 3 * node + unknown_of(support, k, &sign);
    sf_vector_add(3, sign * constraints->start[unknown], support->basis.m[k], start);
  }
  for (int i = 0; i < 3; i++)
    arm[i] = model->mesh.x[node][i] - constraints->step->motions[support->motion].centre[i] +
             (model->small_strain ? 0 : start[i]);
  sf_apply(H, arm, arm);
  for (int k = support->count - support->moved; k < support->count; k++) {
    const int unknown = 3 * node + unknown_of(support, k, &sign);
    places[unknown] = constraints->start[unknown] + sign * sf_dot(support->basis.m[k], arm);
  }
}

static void follow_motions(const sf_constraints *constraints, double fraction, double *places) {
  const sf_step *step = constraints->step;
  for (int m = 0; m < step->motion_count; m++) {
    const sf_nodal_motion *motion = &step->motions[m];
    const double way =
        motion->grip < 0 ? constraints->elapsed : fraction * sf_grip_turn(&constraints->grips, motion);
    const sf_matrix F = sf_moved_gradient(constraints->ties->model, sf_identity(), motion->gradient, way);
    for (const sf_support *s = step->supports; s < step->supports + step->support_count; s++)
      if (s->moved > 0 && s->motion == m) follow(constraints, s, sf_sum(F, -1, sf_identity()), places);
  }
}

/* The target of a platen is 0, so any warp that its face had fades over the step. */
void sf_constraint_gap(const sf_constraints *constraints, double fraction, const double *u, double *gap) {
  for (int i = 0; i < constraints->size; i++)
    gap[i] =
        constraints->held[i] ? (1 - fraction) * constraints->start[i] + fraction * constraints->target[i] : 0;
  follow_motions(constraints, fraction, gap);
  sf_to_global(constraints, gap);
  sf_vector_add(constraints->size, -1, u, gap);
  sf_to_local(constraints, gap);
  for (int i = 0; i < constraints->size; i++) gap[i] = constraints->held[i] ? gap[i] : 0;
  if (constraints->platen_count > 0) average_platens(constraints, gap);
  for (int k = 0; k < constraints->held_count && constraints->platen_count > 0; k++)
    if (constraints->platen_of[k] >= 0)
      gap[constraints->held_list[k]] -= constraints->platen_sums[constraints->platen_of[k]][0];
  sf_to_global(constraints, gap);
}

void sf_drop_held(const sf_constraints *constraints, double *vector) {
  for (int k = 0; k < constraints->held_count; k++) vector[constraints->held_list[k]] = 0;
}

void sf_drop_reactions(const sf_constraints *constraints, double *forces) {
  if (constraints->platen_count > 0) average_platens(constraints, forces);
  sf_drop_held(constraints, forces);
  for (int k = 0; k < constraints->held_count && constraints->platen_count > 0; k++)
    if (constraints->platen_of[k] >= 0)
      forces[constraints->held_list[k]] = constraints->platen_sums[constraints->platen_of[k]][0];
}

double sf_constraint_turn(const sf_constraints *constraints, double change, double time) {
  double largest = 0;
  for (int m = 0; m < constraints->step->motion_count; m++) {
    const sf_nodal_motion *motion = &constraints->step->motions[m];
    const double spin = sf_norm(sf_sum(motion->gradient, -1, sf_transpose(motion->gradient))) / sqrt(8);
    largest = fmax(largest,
                   spin * fabs(motion->grip < 0 ? time : change * sf_grip_turn(&constraints->grips, motion)));
  }
  return largest;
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
