/* Turns forces, tractions and pressures into a step's nodal loads and follower pressures. */
#include "model/builder.h"

#include <math.h>

#include "elements/surface.h"

/* A step's loads while they are summed. */
typedef struct {
  sf_builder *builder;
  sf_step *step;
  sf_surfaces surfaces;
  sf_set nodes;        /* all that are loaded */
  double (*forces)[3]; /* on each of those */
  bool warn;           /* each remark is made once, not for every step that the condition holds through */
} collector;

/* What the nodes of one condition make up. */
typedef struct {
  int face_count;
  sf_face_pressure *faces;
  const sf_set *nodes;
  bool *on_face; /* of each of those, like the next two */
  double *areas;
  double (*inward)[3]; /* the force of a unit pressure */
  double area;
} patch;

static bool is_chosen_face(const collector *self, const patch *loaded, int element, int face) {
  if (!(self->builder->outer_faces[element] >> face & 1)) return false;
  const sf_mesh *mesh = &self->builder->model->mesh;
  const sf_face *local = &sf_type_of(mesh, element)->faces[face];
  const int *nodes = SF_NODES_OF(mesh, element);
  for (int a = 0; a < local->node_count; a++)
    if (sf_set_find(loaded->nodes, nodes[local->nodes[a]]) < 0) return false;
  return true;
}

/* Only counts them until the array is allocated. */
static void list_faces(const collector *self, patch *loaded) {
  const sf_mesh *mesh = &self->builder->model->mesh;
  loaded->face_count = 0;
  for (int e = 0; e < mesh->element_count; e++)
    for (int f = 0; self->builder->outer_faces[e] >> f; f++) {
      if (!is_chosen_face(self, loaded, e, f)) continue;
      if (loaded->faces) loaded->faces[loaded->face_count] = (sf_face_pressure){.element = e, .face = f};
      loaded->face_count++;
    }
}

static void measure_face(collector *self, const sf_face_pressure *face, patch *loaded) {
  const sf_mesh *mesh = &self->builder->model->mesh;
  const sf_surface *surface = sf_surface_of(&self->surfaces, sf_type_of(mesh, face->element), face->face);
  const sf_face *local = &sf_type_of(mesh, face->element)->faces[face->face];
  const int *nodes = SF_NODES_OF(mesh, face->element), count = local->node_count;
  double x[SF_MAX_FACE_NODES][3] = {{0}}, areas[SF_MAX_FACE_NODES], inward[SF_MAX_FACE_NODES][3];
  for (int a = 0; a < count; a++)
    for (int i = 0; i < 3; i++) x[a][i] = SF_POSITION(mesh, nodes[local->nodes[a]])[i];
  sf_surface_areas(surface, (const double(*)[3])x, areas);
  sf_surface_pressure(surface, (const double(*)[3])x, inward);
  for (int a = 0; a < count; a++) {
    const int k = sf_set_find(loaded->nodes, nodes[local->nodes[a]]);
    loaded->on_face[k] = true;
    loaded->areas[k] += areas[a];
    loaded->area += areas[a];
    for (int i = 0; i < 3; i++) loaded->inward[k][i] += inward[a][i];
  }
}

static sf_status find_patch(collector *self, const sf_set *nodes, sf_arena *scratch, patch *loaded) {
  sf_error *error = self->builder->error;
  loaded->nodes = nodes;
  SF_NEW(scratch, loaded->on_face, nodes->count, error);
  SF_NEW(scratch, loaded->areas, nodes->count, error);
  SF_NEW(scratch, loaded->inward, nodes->count, error);
  list_faces(self, loaded);
  SF_NEW(scratch, loaded->faces, loaded->face_count, error);
  list_faces(self, loaded);
  for (int k = 0; k < loaded->face_count; k++) measure_face(self, &loaded->faces[k], loaded);
  return SF_OK;
}

static bool is_covered(const patch *loaded, const sf_set *nodes) {
  for (int k = 0; k < nodes->count; k++)
    if (!loaded->on_face[k]) return false;
  return true;
}

static sf_status add_follower(const collector *self, const patch *loaded, double pressure) {
  sf_pressures *list = &self->step->pressures;
  list->faces = sf_arena_resize(&self->builder->model->arena, list->faces,
                                (size_t)list->count + (size_t)loaded->face_count, sizeof *list->faces);
  if (!list->faces) SF_OUT_OF_MEMORY(self->builder->error);
  for (int k = 0; k < loaded->face_count; k++) {
    list->faces[list->count] = loaded->faces[k];
    list->faces[list->count++].pressure = pressure;
  }
  return SF_OK;
}

/* The size of a force along the directions that the node's support leaves free. Asked in the order of the
 * nodes, with `next` at 0 first. */
static double free_part(const sf_step *step, int *next, int node, const double force[3]) {
  while (*next < step->support_count && step->supports[*next].node < node) ++*next;
  if (*next == step->support_count || step->supports[*next].node != node) return sqrt(sf_dot(force, force));
  const sf_support *support = &step->supports[*next];
  double size = 0;
  for (int k = support->count; k < 3; k++) size = hypot(size, sf_dot(support->basis.m[k], force));
  for (int i = 0; i < 3; i++) size = hypot(size, support->platen[i] ? force[i] : 0);
  return size;
}

static sf_status spread(collector *self, const sf_condition *condition, const sf_set *nodes,
                        const patch *loaded) {
  const bool by_area = is_covered(loaded, nodes), follows = !self->builder->model->small_strain;
  double whole = 0, felt = 0;
  for (int k = 0, next = 0; k < nodes->count; k++) {
    const int node = nodes->members[k];
    const double share = by_area ? loaded->areas[k] / loaded->area : 1.0 / nodes->count;
    double force[3], *sum = self->forces[sf_set_find(&self->nodes, node)];
    for (int i = 0; i < 3; i++) {
      const double dead = share * condition->force[i] + loaded->areas[k] * condition->traction[i];
      force[i] = dead + condition->pressure * loaded->inward[k][i];
      sum[i] += follows ? dead : force[i];
    }
    whole += sqrt(sf_dot(force, force));
    felt += free_part(self->step, &next, node, force);
  }
  if (self->warn && felt < 1e-9 * whole)
    SF_TRY(sf_notice(self->builder, condition->place,
                     "supports hold these nodes along the load and take all of it; to load the body, remove "
                     "the displacement in that direction"));
  return follows && condition->pressure != 0 ? add_follower(self, loaded, condition->pressure) : SF_OK;
}

static sf_status add_load(collector *self, const sf_condition *condition, const sf_set *nodes,
                          sf_arena *scratch) {
  patch loaded = {0};
  SF_TRY(find_patch(self, nodes, scratch, &loaded));
  if (condition->needs_faces && loaded.face_count == 0)
    SF_RAISE(self->builder->error, SF_BAD_INPUT, condition->place,
             "these nodes make up no outer face, so a 'traction' or 'pressure' has no area to act on; choose "
             "all the nodes of the faces, mid-side ones too, or use 'force'");
  if (self->warn && condition->has_force && loaded.face_count > 0 && !is_covered(&loaded, nodes))
    SF_TRY(sf_notice(self->builder, condition->place,
                     "only some of these nodes make up outer faces, so all share the 'force' equally; for an "
                     "even stress, choose whole faces"));
  return spread(self, condition, nodes, &loaded);
}

static sf_status add_boundary(collector *self, const sf_resolved_boundary *boundary) {
  for (int c = 0; c < boundary->spec->count; c++) {
    if (!sf_is_load(&boundary->spec->conditions[c])) continue;
    sf_arena scratch = {0};
    const sf_status status = add_load(self, &boundary->spec->conditions[c], &boundary->nodes[c], &scratch);
    sf_arena_free(&scratch);
    SF_TRY(status);
  }
  return SF_OK;
}

static bool is_zero(const double v[3]) {
  return v[0] == 0 && v[1] == 0 && v[2] == 0;
}

static sf_status keep_forces(const collector *self) {
  sf_model *model = self->builder->model;
  int count = 0;
  for (int n = 0; n < self->nodes.count; n++) count += !is_zero(self->forces[n]);
  SF_NEW(&model->arena, self->step->loads, count, self->builder->error);
  for (int n = 0; n < self->nodes.count; n++) {
    const double *f = self->forces[n];
    if (!is_zero(f))
      self->step->loads[self->step->load_count++] =
          (sf_nodal_load){self->nodes.members[n], {f[0], f[1], f[2]}};
  }
  return SF_OK;
}

sf_status sf_find_outer_faces(sf_builder *builder) {
  if (builder->outer_faces) return SF_OK;
  SF_NEW(&builder->scratch, builder->outer_faces, builder->model->mesh.element_count, builder->error);
  return sf_mesh_outer_faces(&builder->model->mesh, builder->outer_faces, builder->error);
}

static sf_status collect(collector *self, sf_arena *scratch, const sf_resolved_boundary boundaries[2]) {
  sf_builder *builder = self->builder;
  SF_TRY(sf_find_outer_faces(builder));
  SF_TRY(sf_nodes_under(builder, boundaries, 2, sf_is_load, scratch, &self->nodes));
  SF_NEW(scratch, self->forces, self->nodes.count, builder->error);
  self->warn = boundaries[1].spec == &builder->input->steps[0].boundary;
  SF_TRY(add_boundary(self, &boundaries[0]));
  self->warn = true;
  SF_TRY(add_boundary(self, &boundaries[1]));
  return keep_forces(self);
}

static bool has_loads(const sf_boundary_spec *boundary) {
  for (int c = 0; c < boundary->count; c++)
    if (sf_is_load(&boundary->conditions[c])) return true;
  return false;
}

sf_status sf_build_loads(sf_builder *builder, const sf_resolved_boundary boundaries[2], sf_step *step) {
  if (!has_loads(boundaries[0].spec) && !has_loads(boundaries[1].spec)) return SF_OK;
  sf_arena scratch = {0};
  const sf_status status = collect(&(collector){.builder = builder, .step = step}, &scratch, boundaries);
  sf_arena_free(&scratch);
  return status;
}
