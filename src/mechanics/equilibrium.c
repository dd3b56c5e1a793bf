#include "mechanics/equilibrium.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"

/* In elements. An iterate that runs away beyond this earns no wider tolerance for its round-off. */
static const double furthest_travel = 1e4;

static void measure_scales(sf_equilibrium *self) {
  const sf_mesh *mesh = &self->model->mesh;
  double square = 0, lengths = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    double volume = 0;
    for (int q = 0; q < mesh->types[e]->point_count; q++)
      volume += sf_body_point(&self->body, sf_whole_element(self->model, e), q).volume;
    const double length = cbrt(volume),
                 force =
                     self->model->materials[self->model->element_material[e]].moduli[0][0] * length * length;
    square += mesh->types[e]->node_count * force * force;
    lengths += length;
  }
  self->elastic_force = sqrt(sf_comm_sum(self->rows.comm, square));
  self->length = sf_comm_sum(self->rows.comm, lengths) / sf_whole_model(self->model)->mesh.element_count;
}

static sf_status create_vectors(sf_equilibrium *self, sf_arena *arena, sf_error *error) {
  double **vectors[] = {&self->u,         &self->forces, &self->residual, &self->start_loads,
                        &self->end_loads, &self->right,  &self->gap};
  for (size_t k = 0; k < sizeof vectors / sizeof vectors[0]; k++)
    SF_NEW(arena, *vectors[k], self->size, error);
  SF_NEW(arena, self->positions, 3 * self->model->mesh.node_count, error);
  self->node_forces = self->forces;
  if (!self->model->image) return SF_OK;
  double **nodal[] = {&self->node_forces, &self->node_u, &self->node_change};
  for (size_t k = 0; k < sizeof nodal / sizeof nodal[0]; k++)
    SF_NEW(arena, *nodal[k], 3 * self->model->mesh.node_count, error);
  return SF_OK;
}

sf_status sf_equilibrium_create(const sf_model *model, int threads, sf_statistics *statistics,
                                sf_arena *arena, sf_equilibrium *self, sf_error *error) {
  model = sf_local_model(model);
  *self = (sf_equilibrium){.model = model,
                           .nodes = sf_node_layout(model),
                           .statistics = statistics,
                           .size = 3 * sf_ties_count_rows(model)};
  SF_TRY(sf_body_create(model, threads, arena, &self->body, error));
  SF_TRY(sf_assembly_create(&self->body, arena, &self->assembly, error));
  SF_TRY(sf_ties_create(model, &self->assembly.matrix, arena, &self->ties, error));
  self->rows = self->ties.rows;
  self->matrix = model->image ? &self->ties.matrix : &self->assembly.matrix;
  SF_TRY(sf_constraints_create(self->ties.row_count, arena, &self->constraints, error));
  SF_TRY(create_vectors(self, arena, error));
  measure_scales(self);
  const sf_system system = {.matrix = self->matrix,
                            .held = self->constraints.held,
                            .threads = threads,
                            .isa = model->isa,
                            .rows = self->rows,
                            .mode = sf_equilibrium_mode,
                            .context = self};
  return sf_linear_create(&system, model->solver.linear, statistics, arena, &self->linear, error);
}

void sf_equilibrium_release(sf_equilibrium *self) {
  sf_linear_release(&self->linear);
  sf_ties_release(&self->ties);
}

static void add_pressures(sf_equilibrium *self, double fraction, double factor, double *forces) {
  if (sf_follower_face_count(&self->follower) == 0) return;
  double *own = self->gap;
  memset(own, 0, (size_t)self->size * sizeof *own);
  sf_follower_add_forces(&self->follower, fraction, self->u, factor, own);
  sf_layout_sum(&self->rows, 3, own);
  sf_vector_add(self->size, 1, own, forces);
}

void sf_equilibrium_begin_step(sf_equilibrium *self, const sf_step *step) {
  sf_constraints_begin(&self->constraints, &self->ties, step, self->u);
  sf_vector_copy(self->size, self->forces, self->start_loads);
  sf_follower_begin(&self->follower, self->model, step);
  add_pressures(self, 0, -1, self->start_loads);
  memset(self->end_loads, 0, (size_t)self->size * sizeof *self->end_loads);
  for (int k = 0; k < step->load_count; k++) {
    const int row = sf_ties_find_row(&self->ties, step->loads[k].node);
    if (row >= 0) sf_vector_add(3, 1, step->loads[k].force, self->end_loads + 3L * row);
  }
  sf_linear_renew(&self->linear);
}

const double *sf_equilibrium_displacement(const sf_equilibrium *self, const double *unknowns) {
  return sf_ties_expand(&self->ties, unknowns, self->node_u);
}

void sf_equilibrium_impose(sf_equilibrium *self) {
  sf_constraint_gap(&self->constraints, self->fraction, self->u, self->gap);
  sf_vector_add(self->size, 1, self->gap, self->u);
}

sf_point_failure sf_equilibrium_evaluate(sf_equilibrium *self, const sf_sweep *sweep) {
  const double start = sf_seconds();
  const sf_point_failure failure = sf_body_update(
      &self->body, sweep, sf_ties_expand(&self->ties, self->u, self->node_u), self->node_forces);
  if (self->model->image) {
    sf_ties_reduce_forces(&self->ties, self->node_forces, self->forces);
    sf_layout_sum(&self->nodes, 3, self->node_forces);
  }
  sf_layout_sum(&self->rows, 3, self->forces);
  for (int i = 0; i < self->size; i++)
    self->residual[i] =
        (1 - self->fraction) * self->start_loads[i] + self->fraction * self->end_loads[i] - self->forces[i];
  add_pressures(self, self->fraction, 1, self->residual);
  sf_to_local(&self->constraints, self->residual);
  sf_drop_held(&self->constraints, self->residual);
  self->residual_norm = sf_layout_norm(&self->rows, self->residual);
  self->reaction_norm = sf_layout_norm(&self->nodes, self->node_forces);
  self->statistics->sweeps++;
  self->statistics->seconds[SF_PHASE_MATERIAL] += sf_seconds() - start;
  return failure;
}

/* Reactions may vanish, on unloading or in a rigid motion. Their earlier size, and the round-off of the
 * elastic forces, then set the scale. */
double sf_equilibrium_tolerance(const sf_equilibrium *self) {
  const double travel = sf_layout_norm(&self->rows, self->u) / sqrt(3.0 * self->rows.total) / self->length;
  const double round_off = 2e-15 * self->elastic_force * (1 + fmin(travel, furthest_travel));
  return fmax(self->model->solver.tolerance * fmax(self->reaction_norm, 1e-3 * self->largest_reaction),
              round_off);
}

/* Adds to the right-hand side the forces that closing the gap brings, to first order. */
static void load_with_gap(sf_equilibrium *self, double *scratch) {
  sf_constraint_gap(&self->constraints, self->fraction, self->u, self->gap);
  sf_sparse_multiply(self->matrix, self->gap, scratch, self->body.threads);
  sf_layout_sum(&self->rows, 3, scratch);
  sf_to_local(&self->constraints, scratch);
  sf_drop_held(&self->constraints, scratch);
  sf_vector_add(self->size, -1, scratch, self->right);
}

/* `scratch` is NULL, unless the right-hand side is to take the forces of closing the gap. */
static void linearise(sf_equilibrium *self, double *scratch) {
  const double start = sf_seconds();
  sf_assemble(&self->body, &self->assembly);
  sf_follower_add_stiffness(&self->follower, self->fraction, self->u, &self->assembly.matrix);
  if (self->model->image) sf_ties_reduce_matrix(&self->ties, &self->assembly.matrix, self->body.threads);
  if (scratch) load_with_gap(self, scratch);
  sf_constrain_matrix(&self->constraints, self->model->solver.constraints, self->matrix, self->body.threads);
  self->statistics->seconds[SF_PHASE_ASSEMBLY] += sf_seconds() - start;
}

void sf_equilibrium_linearise(sf_equilibrium *self) {
  linearise(self, NULL);
}

sf_status sf_equilibrium_correct(sf_equilibrium *self, bool close_gap, double forcing, double *correction,
                                 sf_error *error) {
  sf_vector_copy(self->size, self->residual, self->right);
  linearise(self, close_gap ? correction : NULL);
  self->statistics->iterations++;
  SF_TRY(sf_linear_solve(&self->linear, self->right, forcing * sf_layout_norm(&self->rows, self->right),
                         correction, error));
  sf_to_global(&self->constraints, correction);
  if (close_gap) sf_vector_add(self->size, 1, self->gap, correction);
  return SF_OK;
}

double sf_equilibrium_work(sf_equilibrium *self, const double *direction) {
  sf_vector_copy(self->size, direction, self->gap);
  sf_to_local(&self->constraints, self->gap);
  return sf_layout_dot(&self->rows, self->gap, self->residual);
}
