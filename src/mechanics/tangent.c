#include "mechanics/tangent.h"

#include <string.h>

#include "base/clock.h"
#include "mechanics/raster_product.h"
#include "mechanics/voxels.h"

static void add_terms(sf_tangent *self, const double *x, double *y) {
  const sf_model *model = self->body->model;
  const double *node_x = sf_ties_expand(self->ties, x, self->node_x);
  double *node_y = model->image ? self->node_y : y;
  sf_vector_clear(3 * model->mesh.node_count, node_y);
  for (const sf_term *term = self->terms; term->type; term++)
    if (term->type->apply) term->type->apply(term->self, &self->at, node_x, node_y);
  if (model->image) sf_ties_reduce_forces(self->ties, node_y, y);
}

void sf_tangent_forces(sf_tangent *self, const double *x, double *y) {
  add_terms(self, x, y);
  sf_layout_sum(&self->K.nodes, 3, y);
}

void sf_tangent_multiply(sf_tangent *self, const double *x, double *y) {
  add_terms(self, x, y);
  sf_to_local(self->constraints, y);
  sf_layout_sum(&self->K.nodes, 3, y);
  sf_drop_reactions(self->constraints, y);
}

static void add_rest(sf_tangent *self, const sf_term *term, const double *x, double *y) {
  sf_vector_copy(self->constraints->size, x, self->turned);
  sf_to_global(self->constraints, self->turned);
  sf_to_global(self->constraints, y);
  term->type->apply_rest(term->self, self->turned, y);
  sf_to_local(self->constraints, y);
}

static void apply(void *context, const double *x, double *y) {
  sf_tangent *self = context;
  if (self->K.matrix) {
    sf_sparse_multiply(self->K.matrix, x, y, self->K.threads);
    for (const sf_term *term = self->terms; term->type; term++)
      if (term->type->apply_rest) add_rest(self, term, x, y);
    sf_layout_sum(&self->K.nodes, 3, y);
    sf_drop_held(self->constraints, y);
    return;
  }
  if (self->constraints->skew_count > 0) {
    sf_vector_copy(self->constraints->size, x, self->turned);
    sf_to_global(self->constraints, self->turned);
    x = self->turned;
  }
  sf_tangent_multiply(self, x, y);
  if (self->constraints->platen_count > 0) sf_drop_held(self->constraints, y);
}

static void fill_matrix(sf_tangent *self) {
  const sf_model *model = self->body->model;
  const double start = sf_seconds();
  for (const sf_term *term = self->terms; term->type; term++)
    if (term->type->assemble) term->type->assemble(term->self, &self->at, &self->assembly);
  if (model->image) sf_ties_reduce_matrix(self->ties, &self->assembly.matrix, self->K.threads);
  sf_sparse *matrix = model->image ? &self->ties->matrix : &self->assembly.matrix;
  sf_constrain_matrix(self->constraints, model->solver.constraints, matrix, self->K.threads);
  self->K.matrix = matrix;
  self->statistics->seconds[SF_PHASE_ASSEMBLY] += sf_seconds() - start;
}

static sf_status assemble(void *context, sf_error *error) {
  sf_tangent *self = context;
  const double start = sf_seconds();
  SF_TRY(sf_assembly_create(self->body, self->arena, &self->assembly, error));
  if (self->body->model->image)
    SF_TRY(sf_ties_create_matrix(self->ties, &self->assembly.matrix, self->arena, error));
  self->statistics->seconds[SF_PHASE_SETUP] += sf_seconds() - start;
  fill_matrix(self);
  return SF_OK;
}

/* Translations, then rotations of the body where it now is. */
static void rigid_mode(void *context, int index, double *vector) {
  const sf_tangent *self = context;
  const sf_model *model = self->body->model;
  const double *origin = SF_POSITION(&sf_whole_model(model)->mesh, 0);
  const int i = index % 3, j = (i + 1) % 3, k = (i + 2) % 3;
  memset(vector, 0, (size_t)self->constraints->size * sizeof *vector);
  for (int node = 0; node < model->mesh.node_count; node++) {
    if (model->image && model->image[node] != node) continue;
    double x[3], *motion = vector + 3L * sf_ties_master(self->ties, node);
    for (int n = 0; n < 3; n++)
      x[n] = (model->mesh.x[node][n] - origin[n] + (model->small_strain ? 0 : self->at.u[3L * node + n])) /
             self->length;
    motion[i] = index < 3;
    motion[j] = index < 3 ? 0 : -x[k];
    motion[k] = index < 3 ? 0 : x[j];
  }
  sf_to_local(self->constraints, vector);
}

static void locate(void *context, int master, int index[3]) {
  const sf_tangent *self = context;
  const sf_model *model = self->body->model;
  for (int i = 0; i < 3; i++)
    index[i] = sf_grid_index(model->grid, model->mesh.x[sf_ties_node(self->ties, master)], i);
}

static void mean_element(void *context, double element[24][24]) {
  sf_mean_voxel(((const sf_tangent *)context)->body, element);
}

static void turn(void *context, bool back, double *vector) {
  const sf_constraints *constraints = ((const sf_tangent *)context)->constraints;
  (back ? sf_to_local : sf_to_global)(constraints, vector);
  if (back) sf_drop_held(constraints, vector);
}

static double multiply_raster(void *context, const sf_raster_vector *x, sf_raster_vector *y) {
  return sf_raster_multiply(((const sf_tangent *)context)->body, x, y);
}

void sf_tangent_begin_step(sf_tangent *self, const sf_step *step, bool has_pressures) {
  if (!self->K.voxels.grid) return;
  sf_grid_supports(sf_whole_model(self->body->model), step, self->K.voxels.held);
  self->K.voxels.turn = sf_comm_max(self->K.nodes.comm, self->constraints->skew_count) > 0 ? turn : NULL;
  const bool body_alone = !self->K.voxels.turn && !has_pressures;
  self->K.voxels.multiply = self->body->raster && body_alone ? multiply_raster : NULL;
}

sf_status sf_tangent_create(sf_tangent *self, sf_error *error) {
  const sf_model *model = self->body->model;
  self->K = (sf_operator){.nodes = self->ties->masters,
                          .held = self->constraints->held,
                          .method = model->solver.linear,
                          .threads = self->body->threads,
                          .isa = model->isa,
                          .context = self,
                          .apply = apply,
                          .assemble = assemble,
                          .rigid_mode = rigid_mode};
  SF_NEW(self->arena, self->turned, self->constraints->size, error);
  SF_NEW(self->arena, self->node_x, model->image ? 3 * model->mesh.node_count : 0, error);
  SF_NEW(self->arena, self->node_y, model->image ? 3 * model->mesh.node_count : 0, error);
  if (!sf_prefers_fourier(model)) return SF_OK;
  self->K.voxels = (sf_grid_operator){
      .grid = model->grid, .cell_size = model->cell_size, .locate = locate, .mean_element = mean_element};
  return sf_scale_voxels(self->body, self->ties, self->arena, &self->K.voxels.scale, error);
}

void sf_tangent_update(sf_tangent *self, const sf_trial_state *at) {
  self->at = *at;
  if (self->K.matrix) fill_matrix(self);
}

/* Each held unknown from its own row, in which the spring outweighs all else. */
void sf_tangent_stretch_springs(sf_tangent *self, double *x) {
  const sf_sparse *matrix = self->K.matrix;
  const sf_constraints *constraints = self->constraints;
  if (!matrix || self->body->model->solver.constraints != SF_PENALTY) return;
  double *force = memset(self->turned, 0, (size_t)constraints->size * sizeof *x);
  for (const int *held = constraints->held_list; held < constraints->held_list + constraints->held_count;
       held++)
    for (int k = matrix->first[*held / 3]; k < matrix->first[*held / 3 + 1]; k++)
      force[*held] -= sf_dot(matrix->blocks[k].m[*held % 3], x + 3L * matrix->columns[k]);
  sf_layout_sum(&self->K.nodes, 3, force);
  sf_vector_add(constraints->size, 1 / sf_comm_max(self->K.nodes.comm, constraints->stiffness), force, x);
}
