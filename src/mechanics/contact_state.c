/* What contact keeps: its points on this rank, their multipliers, and the converged state. */
#include <math.h>
#include <string.h>

#include "mechanics/contact.h"

/* Over the size of the element. */
static const double allowed_gap = 5e-4;

/* The work of the tractions on what is left of the gaps is the error of the forces, to first order. It may be
 * these shares of their work on the first layer of elements, and on the points' displacements. */
static const double share_of_layer = 3e-4, share_of_travel = 1e-4;

/* From one increment to the next. */
static const double kept_turnover = 0.8;

enum { MOST_AUGMENTATIONS = 15 };

/* A node is with its owner, and a centre with its element. */
static bool find_site(const sf_model *model, const sf_tool *tool, int p, sf_contact_site *site) {
  const sf_layout nodes = sf_node_layout(model);
  const sf_contact_point *point = &tool->points[p];
  const sf_contact_face *face = &tool->faces[point->face];
  *site = (sf_contact_site){.point = p, .node_count = 1};
  sf_contact_position(&sf_whole_model(model)->mesh, tool, p, site->origin);
  if (point->node >= 0) return (site->nodes[0] = sf_layout_find_owned(&nodes, point->node)) >= 0;
  const int element = sf_local_element(model, face->element);
  if (element >= 0) site->node_count = sf_mesh_face_nodes(&model->mesh, element, face->face, site->nodes);
  return element >= 0;
}

sf_status sf_contact_create(const sf_model *model, sf_arena *arena, sf_contact *contact, sf_error *error) {
  *contact = (sf_contact){.model = model, .tool_count = model->tool_count};
  SF_NEW(arena, contact->tools, model->tool_count, error);
  for (int t = 0; t < model->tool_count; t++) {
    sf_tool_contact *self = &contact->tools[t];
    const sf_tool *tool = self->tool = &model->tools[t];
    SF_NEW(arena, self->points, tool->point_count, error);
    for (int p = 0; p < tool->point_count; p++) {
      sf_contact_site site;
      self->site_count += find_site(model, tool, p, &site);
      memcpy(self->points[p].position, site.origin, sizeof site.origin);
      self->points[p].area = tool->points[p].area;
      self->points[p].gap = sf_shape_gap(&tool->shape, site.origin).distance;
    }
    SF_NEW(arena, self->sites, self->site_count, error);
    for (int p = 0, s = 0; s < self->site_count; p++) s += find_site(model, tool, p, &self->sites[s]);
  }
  return SF_OK;
}

bool sf_contact_foresees_touch(const sf_contact *contact, const double *u, double fraction) {
  bool touches = false;
  for (const sf_tool_contact *tool = contact->tools; tool < contact->tools + contact->tool_count; tool++)
    for (int s = 0; s < tool->site_count && tool->state.area == 0 && !touches; s++) {
      double x[3];
      sf_site_value(&tool->sites[s], u, x);
      for (int i = 0; i < 3; i++) {
        x[i] += tool->sites[s].origin[i] - sf_tool_position(tool, fraction, i, tool->state.displacement[i]);
        touches |= sf_tool_target(tool, fraction, i) != 0;
      }
      touches |= sf_shape_gap(&tool->tool->shape, x).distance <
                 -allowed_gap * tool->tool->points[tool->sites[s].point].size;
    }
  return contact->tool_count > 0 && sf_comm_max(sf_comm_of(contact->model), touches) > 0;
}

static double turnover_of(const sf_contact *contact, const sf_tool_contact *tool) {
  double counts[2] = {0, 0}; /* that were pressed, and that have changed */
  for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
    const bool was_pressed = tool->points[site->point].traction.pressure > 0;
    counts[0] += was_pressed;
    counts[1] += was_pressed != (site->now.traction.pressure > 0);
  }
  sf_comm_reduce(sf_comm_of(contact->model), SF_SUM, counts, 2);
  return fmax(kept_turnover * tool->state.turnover, counts[0] > 0 ? counts[1] / (counts[0] + counts[1]) : 0);
}

double sf_contact_turnover(const sf_contact *contact) {
  double most = 0;
  for (int t = 0; t < contact->tool_count; t++) most = fmax(most, turnover_of(contact, &contact->tools[t]));
  return most;
}

double sf_contact_noise(const sf_contact *contact) {
  double noise = 0;
  for (int t = 0; t < contact->tool_count; t++) noise = hypot(noise, contact->tools[t].now.noise);
  return noise;
}

bool sf_contact_has_let_go(const sf_contact *contact) {
  for (int t = 0; t < contact->tool_count; t++)
    if (contact->tools[t].state.area > 0) return false;
  return contact->holds_body;
}

bool sf_contact_goes_too_far(const sf_contact *contact, double change) {
  for (const sf_tool_contact *tool = contact->tools; tool < contact->tools + contact->tool_count; tool++) {
    if (tool->tool->kind != SF_TOOL_SPHERE && tool->tool->kind != SF_TOOL_CYLINDER) continue;
    double way[3];
    for (int i = 0; i < 3; i++) way[i] = sf_tool_position(tool, 1, i, 0) - sf_tool_position(tool, 0, i, 0);
    const double radius = -sf_shape_gap(&tool->tool->shape, tool->tool->shape.origin).distance;
    if (change * sqrt(sf_dot(way, way)) > 0.5 * radius) return true;
  }
  return false;
}

bool sf_contact_has_friction(const sf_contact *contact) {
  for (const sf_tool_contact *tool = contact->tools; tool < contact->tools + contact->tool_count; tool++)
    if (tool->tool->friction > 0 && sf_dot(tool->now.force, tool->now.force) > 0) return true;
  return false;
}

/* Adds a point's work on its gap, and the work that is allowed. */
static void add_work(const sf_tool_contact *tool, const sf_contact_site *site, double works[2]) {
  const sf_contact_point *point = &tool->tool->points[site->point];
  const sf_traction *now = &site->now.traction;
  double travel[3], work = -now->pressure * site->now.gap;
  for (int i = 0; i < 3; i++) {
    travel[i] = site->x[i] - site->origin[i];
    if (site->now.status == SF_STICKS)
      work += now->shear[i] * (now->shear[i] - site->multiplier.shear[i]) / sf_site_penalty(tool, site);
  }
  works[0] += point->area * work;
  works[1] +=
      point->area * now->pressure *
      (share_of_layer * now->pressure / point->stiffness +
       share_of_travel * fmin(sqrt(sf_dot(travel, travel)), point->size) + sf_site_round_off(tool, site));
}

static bool is_settled(sf_contact *self, int t) {
  const sf_tool_contact *tool = &self->tools[t];
  sf_comm *comm = sf_comm_of(self->model);
  double works[2] = {0, 0}, worst = 0, where = 0;
  for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
    if (site->now.status == SF_APART) continue;
    const double gap = fabs(site->now.gap) / tool->tool->points[site->point].size;
    if (gap > worst) where = site->point;
    worst = fmax(worst, gap);
    add_work(tool, site, works);
  }
  sf_comm_reduce(comm, SF_SUM, works, 2);
  const double worst_of_all = sf_comm_max(comm, worst);
  if (worst_of_all <= allowed_gap && fabs(works[0]) <= works[1]) return true;
  self->failed_tool = t;
  self->failed_point = (int)sf_comm_max(comm, worst == worst_of_all ? where : 0);
  return false;
}

/* Once any smoothing is gone, Uzawa's update: the tractions become the multipliers. */
sf_settling sf_contact_augment(void *context) {
  sf_contact *self = context;
  if (self->smoothing > 0) {
    sf_contact_linearise(self, 0);
    self->smoothing = 0;
    return SF_UNSETTLED;
  }
  bool settled = true;
  for (int t = 0; t < self->tool_count && settled; t++) settled = is_settled(self, t);
  if (settled) return SF_SETTLED;
  if (self->augmentations++ == MOST_AUGMENTATIONS) return SF_UNSETTLED_FOR_GOOD;
  sf_contact_linearise(self, 0);
  for (sf_tool_contact *tool = self->tools; tool < self->tools + self->tool_count; tool++)
    for (sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++)
      site->multiplier = site->now.traction;
  return SF_UNSETTLED;
}

bool sf_faces_tool(const sf_tool *tool, const double centre[3], const double normal[3]) {
  const double least_cosine = 0.35;
  return -sf_dot(sf_shape_gap(&tool->shape, centre).normal, normal) > least_cosine;
}

static void add_present_areas(sf_contact *self, sf_tool_contact *tool, const sf_contact_face *face) {
  const sf_mesh *mesh = &self->model->mesh;
  const int element = sf_local_element(self->model, face->element);
  if (element < 0) return;
  int nodes[SF_MAX_FACE_NODES];
  double x[SF_MAX_FACE_NODES][3] = {{0}}, areas[SF_MAX_FACE_NODES + 1], centre[3] = {0, 0, 0}, normal[3];
  for (int a = sf_mesh_face_nodes(mesh, element, face->face, nodes); a-- > 0;)
    for (int i = 0; i < 3; i++) {
      const double origin = mesh->x[nodes[a]][i], u = self->u[3L * nodes[a] + i];
      x[a][i] = origin + (self->model->small_strain ? 0 : u);
      centre[i] += (origin + u - tool->now.displacement[i]) / face->node_count;
    }
  sf_face_normal(face->node_count, (const double(*)[3])x, normal);
  const bool faces_tool = sf_faces_tool(tool->tool, centre, normal);
  const sf_surface *surface = sf_surface_of(&self->surfaces, mesh->types[element], face->face);
  for (int a = sf_lobatto_areas(surface, (const double(*)[3])x, areas); a-- > 0;) {
    sf_point_contact *point = &tool->points[face->points[a]];
    *(faces_tool ? &point->area : &point->aside) += areas[a];
  }
}

static size_t numbers_of(const sf_tool_contact *tool) {
  return (size_t)tool->tool->point_count * (sizeof *tool->points / sizeof(double));
}

static void commit_points(sf_contact *self, sf_tool_contact *tool) {
  memset(tool->points, 0, numbers_of(tool) * sizeof(double));
  for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
    sf_point_contact *point = &tool->points[site->point];
    *point = (sf_point_contact){site->now.traction, .gap = site->now.gap, .status = site->now.status};
    for (int i = 0; i < 3; i++) point->position[i] = site->x[i] - tool->now.displacement[i];
  }
  for (int f = 0; f < tool->tool->face_count; f++) add_present_areas(self, tool, &tool->tool->faces[f]);
  sf_comm_reduce(sf_comm_of(self->model), SF_SUM, (double *)tool->points, numbers_of(tool));
  for (sf_point_contact *point = tool->points; point < tool->points + tool->tool->point_count; point++)
    if (point->area == 0) point->area = point->aside;
}

void sf_contact_commit(void *context) {
  sf_contact *self = context;
  for (sf_tool_contact *tool = self->tools; tool < self->tools + self->tool_count; tool++) {
    sf_tool_state *state = &tool->state;
    state->turnover = turnover_of(self, tool);
    commit_points(self, tool);
    state->area = 0;
    for (int p = 0; p < tool->tool->point_count; p++)
      if (tool->points[p].gap < allowed_gap * tool->tool->points[p].size &&
          tool->points[p].traction.pressure >
              1e-12 * tool->tool->points[p].stiffness * tool->tool->points[p].size)
        state->area += tool->points[p].area;
    for (int i = 0; i < 3; i++) {
      state->velocity[i] = (tool->now.displacement[i] - state->displacement[i]) / self->dt;
      state->displacement[i] = tool->now.displacement[i];
      state->force[i] = tool->now.force[i];
      if (state->area > 0) state->bearing[i] = state->force[i];
    }
  }
}

void sf_contact_archive(void *context, const sf_trial_state *at, sf_whole_archive *whole) {
  sf_contact *self = context;
  (void)at;
  for (sf_tool_contact *tool = self->tools; tool < self->tools + self->tool_count; tool++) {
    sf_archive_numbers(whole->archive, (double *)&tool->state, sizeof tool->state / sizeof(double));
    sf_archive_numbers(whole->archive, (double *)tool->points, numbers_of(tool));
  }
}
