#include "solve/equilibrium.h"

#include <math.h>

#include "base/clock.h"

static void measure_scales(sf_equilibrium *self) {
  const sf_mesh *mesh = &self->model->mesh;
  double square = 0, lengths = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    double volume = 0;
    for (int q = 0; q < mesh->types[e]->point_count; q++) volume += sf_body_point(&self->body, e, q).volume;
    const double length = cbrt(volume),
                 force =
                     self->model->materials[self->model->element_material[e]].moduli[0][0] * length * length;
    square += mesh->types[e]->node_count * force * force;
    lengths += length;
  }
  self->elastic_force = sqrt(square);
  self->length = lengths / mesh->element_count;
}

sf_status sf_equilibrium_create(const sf_model *model, int threads, sf_statistics *statistics,
                                sf_arena *arena, sf_equilibrium *self, sf_error *error) {
  *self = (sf_equilibrium){.model = model, .statistics = statistics, .size = 3 * model->mesh.node_count};
  SF_TRY(sf_body_create(model, threads, arena, &self->body, error));
  SF_TRY(sf_assembly_create(&self->body, arena, &self->assembly, error));
  SF_TRY(sf_constraints_create(model->mesh.node_count, arena, &self->constraints, error));
  double **vectors[] = {&self->u,           &self->forces, &self->residual,
                        &self->start_loads, &self->right,  &self->gap};
  for (size_t k = 0; k < sizeof vectors / sizeof vectors[0]; k++)
    SF_NEW(arena, *vectors[k], self->size, error);
  measure_scales(self);
  const sf_system system = {&self->assembly.matrix, self->constraints.held, threads, model->isa};
  return sf_linear_create(&system, model->solver.linear, statistics, arena, &self->linear, error);
}

void sf_equilibrium_release(sf_equilibrium *self) {
  sf_linear_release(&self->linear);
}

void sf_equilibrium_begin_step(sf_equilibrium *self, const sf_step *step) {
  sf_constraints_begin(&self->constraints, step->supports, step->support_count, self->u);
  sf_vector_copy(self->size, self->forces, self->start_loads);
  sf_linear_renew(&self->linear);
}

void sf_equilibrium_impose(sf_equilibrium *self) {
  sf_constraint_gap(&self->constraints, self->fraction, self->u, self->gap);
  sf_vector_add(self->size, 1, self->gap, self->u);
}

sf_point_failure sf_equilibrium_evaluate(sf_equilibrium *self, const sf_sweep *sweep) {
  const double start = sf_seconds();
  const sf_point_failure failure = sf_body_update(&self->body, sweep, self->u, self->forces);
  for (int i = 0; i < self->size; i++)
    self->residual[i] = (1 - self->fraction) * self->start_loads[i] - self->forces[i];
  sf_to_local(&self->constraints, self->residual);
  sf_drop_held(&self->constraints, self->residual);
  self->residual_norm = sf_vector_norm(self->size, self->residual);
  self->reaction_norm = sf_vector_norm(self->size, self->forces);
  self->statistics->sweeps++;
  self->statistics->seconds[SF_PHASE_MATERIAL] += sf_seconds() - start;
  return failure;
}

/* Reactions may vanish, on unloading or in a rigid motion. Their earlier size, and the round-off of the
 * elastic forces, then set the scale. */
double sf_equilibrium_tolerance(const sf_equilibrium *self) {
  const double travel = sf_vector_norm(self->size, self->u) / sqrt(self->size) / self->length;
  const double round_off = 2e-15 * self->elastic_force * (1 + travel);
  return fmax(self->model->solver.tolerance * fmax(self->reaction_norm, 1e-3 * self->largest_reaction),
              round_off);
}

/* Adds to the right-hand side the forces that closing the gap brings, to first order. */
static void load_with_gap(sf_equilibrium *self, double *scratch) {
  sf_constraint_gap(&self->constraints, self->fraction, self->u, self->gap);
  sf_sparse_multiply(&self->assembly.matrix, self->gap, scratch, self->body.threads);
  sf_to_local(&self->constraints, scratch);
  sf_drop_held(&self->constraints, scratch);
  sf_vector_add(self->size, -1, scratch, self->right);
}

sf_status sf_equilibrium_correct(sf_equilibrium *self, bool close_gap, double forcing, double *correction,
                                 sf_error *error) {
  const double start = sf_seconds();
  sf_assemble(&self->body, &self->assembly);
  sf_vector_copy(self->size, self->residual, self->right);
  if (close_gap) load_with_gap(self, correction);
  sf_constrain_matrix(&self->constraints, self->model->solver.constraints, &self->assembly.matrix);
  self->statistics->seconds[SF_PHASE_ASSEMBLY] += sf_seconds() - start;

  self->statistics->iterations++;
  SF_TRY(sf_linear_solve(&self->linear, self->right, forcing * sf_vector_norm(self->size, self->right),
                         correction, error));
  sf_to_global(&self->constraints, correction);
  if (close_gap) sf_vector_add(self->size, 1, self->gap, correction);
  return SF_OK;
}

double sf_equilibrium_work(sf_equilibrium *self, const double *direction) {
  sf_vector_copy(self->size, direction, self->gap);
  sf_to_local(&self->constraints, self->gap);
  return sf_vector_dot(self->size, self->gap, self->residual);
}

int sf_equilibrium_worst_element(const sf_equilibrium *self) {
  const sf_mesh *mesh = &self->model->mesh;
  int worst = 0;
  for (int i = 1; i < self->size; i++)
    if (fabs(self->residual[i]) > fabs(self->residual[worst])) worst = i;
  for (int e = 0; e < mesh->element_count; e++)
    for (int k = mesh->first[e]; k < mesh->first[e + 1]; k++)
      if (mesh->connectivity[k] == worst / 3) return e;
  return 0;
}

/* From the stretching of the lines between the corners of a sample of elements, which is cheap and blind to
 * rotation. The factor makes it the axial strain of isochoric tension. */
double sf_equilibrium_strain_of(const sf_equilibrium *self, const double *displacement) {
  const sf_mesh *mesh = &self->model->mesh;
  double square = 0;
  long count = 0;
  for (int e = 0; e < mesh->element_count; e += 1 + mesh->element_count / 97) {
    const int *nodes = sf_element_nodes(mesh, e);
    for (int a = 1; a < mesh->types[e]->corner_count; a++)
      for (int b = 0; b < a; b++) {
        double line[3], change[3];
        for (int i = 0; i < 3; i++) {
          const long p = 3L * nodes[a] + i, q = 3L * nodes[b] + i;
          line[i] = mesh->x[nodes[a]][i] - mesh->x[nodes[b]][i] +
                    (self->model->small_strain ? 0 : self->u[p] - self->u[q]);
          change[i] = displacement[p] - displacement[q];
        }
        if (nodes[a] == nodes[b] || sf_dot(line, line) == 0) continue;
        square += pow(sf_dot(line, change) / sf_dot(line, line), 2);
        count++;
      }
  }
  return count > 0 ? sqrt(5 * square / (double)count) : 0;
}
