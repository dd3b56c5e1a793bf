/* The terms of the residual: the body, dead loads and pressures. */
#include <string.h>

#include "mechanics/state/after_commit.h"
#include "mechanics/term.h"

static const sf_point_failure no_failure = {SF_POINT_OK, -1};

static sf_point_failure body_forces(void *body, const sf_trial_state *at, double *forces) {
  return sf_body_update(body, at->sweep, at->u, forces);
}

static void apply_body(void *body, const sf_trial_state *at, const double *x, double *y) {
  (void)at;
  sf_body_apply(body, x, y);
}

static void assemble_body(void *body, const sf_trial_state *at, sf_assembly *assembly) {
  (void)at;
  sf_assemble(body, assembly);
}

static void predict_body(void *body, const double *u, const double *change) {
  sf_body_predict(body, u, change);
}

static void commit_body(void *body) {
  sf_body_commit(body);
}

static void archive_body(void *body, const sf_trial_state *at, sf_whole_archive *whole) {
  sf_archive_states(whole);
  if (whole->archive->reading) sf_body_deform(body, at->u);
  sf_archive_stresses(whole);
  sf_body *self = body;
  if (sf_model_reorients(self->model)) sf_archive_numbers(whole->archive, self->turned, 2);
}

const sf_term_type sf_body_term = {.is_internal = true,
                                   .predict = predict_body,
                                   .forces = body_forces,
                                   .apply = apply_body,
                                   .assemble = assemble_body,
                                   .commit = commit_body,
                                   .archive = archive_body};

/* Leaves `start` zero, for sf_equilibrium_begin_step to give it what the other terms do not balance. */
static void begin_loads(void *self, const sf_step *step) {
  sf_dead_loads *loads = self;
  for (int i = 0; i < 3 * loads->ties->master_count; i++) loads->start[i] = loads->end[i] = 0;
  for (int k = 0; k < step->load_count; k++) {
    const int master = sf_ties_find_master(loads->ties, step->loads[k].node);
    if (master >= 0) sf_vector_add(3, 1, step->loads[k].force, loads->end + 3L * master);
  }
}

static sf_point_failure load_forces(void *self, const sf_trial_state *at, double *forces) {
  const sf_dead_loads *loads = self;
  const sf_layout *masters = &loads->ties->masters;
  sf_vector_add(3 * masters->count, 1 - at->fraction, loads->start, forces);
  sf_vector_add(3 * masters->count, at->fraction, loads->end, forces);
  for (int k = 0; k < masters->ghost_count; k++) { /* whose owners add them */
    const int *ghost = &masters->ghosts[k];
    sf_vector_add(3, at->fraction - 1, loads->start + 3L * *ghost, forces + 3L * *ghost);
    sf_vector_add(3, -at->fraction, loads->end + 3L * *ghost, forces + 3L * *ghost);
  }
  return no_failure;
}

static void archive_loads(void *self, const sf_trial_state *at, sf_whole_archive *whole) {
  sf_dead_loads *loads = self;
  (void)at;
  sf_archive_vector(whole, &loads->ties->masters, loads->start);
}

const sf_term_type sf_dead_load_term = {
    .begin_step = begin_loads, .forces = load_forces, .archive = archive_loads};

/* A loaded face where it now is. */
typedef struct {
  const sf_surface *surface;
  double pressure;
  int node_count;
  int nodes[SF_MAX_FACE_NODES];
  double x[SF_MAX_FACE_NODES][3];
} moved_face;

static void begin_pressures(void *self, const sf_step *step) {
  sf_follower *follower = self;
  follower->shares[follower->count] = (sf_pressure_share){step->pressures, 1};
}

void sf_follower_carry(sf_follower *follower, const sf_step *step, double factor) {
  sf_pressure_share latest = {step->pressures_before, factor};
  int kept = 0;
  for (int s = 0; s < follower->count; s++) {
    sf_pressure_share share = follower->shares[s];
    share.weight *= 1 - factor;
    if (latest.pressures.count > 0 && share.pressures.faces == latest.pressures.faces)
      latest.weight += share.weight;
    else if (share.weight != 0)
      follower->shares[kept++] = share;
  }
  if (latest.pressures.count > 0 && latest.weight != 0) follower->shares[kept++] = latest;
  follower->count = kept;
}

static int count_faces(const sf_follower *follower) {
  int count = 0;
  for (int s = 0; s <= follower->count; s++) count += follower->shares[s].pressures.count;
  return count;
}

/* A face on another rank has no nodes. */
static moved_face move_face(sf_follower *follower, int index, const sf_trial_state *at) {
  const sf_mesh *mesh = &follower->model->mesh;
  const sf_pressure_share *share = follower->shares;
  for (; index >= share->pressures.count; share++) index -= share->pressures.count;
  const bool fades = share < follower->shares + follower->count;
  const sf_face_pressure *load = &share->pressures.faces[index];
  const int element = sf_local_element(follower->model, load->element);
  if (element < 0) return (moved_face){0};
  moved_face face = {.surface = sf_surface_of(&follower->surfaces, mesh->types[element], load->face),
                     .pressure = (fades ? 1 - at->fraction : at->fraction) * share->weight * load->pressure};
  face.node_count = sf_mesh_face_nodes(mesh, element, load->face, face.nodes);
  for (int a = 0; a < face.node_count; a++)
    for (int i = 0; i < 3; i++)
      face.x[a][i] = mesh->x[face.nodes[a]][i] - mesh->x[face.nodes[0]][i] + at->u[3L * face.nodes[a] + i];
  return face;
}

/* A mesh with pressures has no ties, so its nodes are the masters. */
static sf_point_failure pressure_forces(void *self, const sf_trial_state *at, double *forces) {
  sf_follower *follower = self;
  for (int k = 0, count = count_faces(follower); k < count; k++) {
    const moved_face face = move_face(follower, k, at);
    if (face.node_count == 0) continue;
    double unit[SF_MAX_FACE_NODES][3];
    sf_surface_pressure(face.surface, face.x, unit);
    for (int a = 0; a < face.node_count; a++)
      sf_vector_add(3, face.pressure, unit[a], forces + 3L * face.nodes[a]);
  }
  return no_failure;
}

/* Adds each block to the matrix, or without one its product with x to y. */
static void add_pressure_tangent(sf_follower *follower, const sf_trial_state *at, sf_sparse *matrix,
                                 const double *x, double *y) {
  for (int k = 0, count = count_faces(follower); k < count; k++) {
    const moved_face face = move_face(follower, k, at);
    if (face.node_count == 0) continue;
    sf_matrix unit[SF_MAX_FACE_NODES][SF_MAX_FACE_NODES];
    sf_surface_pressure_tangent(face.surface, face.x, unit);
    for (int a = 0; a < face.node_count; a++)
      for (int b = 0; b < face.node_count; b++) {
        sf_matrix *block =
            matrix ? &matrix->blocks[sf_sparse_find(matrix, face.nodes[a], face.nodes[b])] : NULL;
        if (block) *block = sf_sum(*block, -face.pressure, unit[a][b]);
        for (int i = 0; i < 3 && y; i++)
          y[3L * face.nodes[a] + i] -= face.pressure * sf_dot(unit[a][b].m[i], x + 3L * face.nodes[b]);
      }
  }
}

static void apply_pressures(void *self, const sf_trial_state *at, const double *x, double *y) {
  add_pressure_tangent(self, at, NULL, x, y);
}

static void assemble_pressures(void *self, const sf_trial_state *at, sf_assembly *assembly) {
  add_pressure_tangent(self, at, &assembly->matrix, NULL, NULL);
}

const sf_term_type sf_pressure_term = {.begin_step = begin_pressures,
                                       .forces = pressure_forces,
                                       .apply = apply_pressures,
                                       .assemble = assemble_pressures};
