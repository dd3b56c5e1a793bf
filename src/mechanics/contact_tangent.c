/* The tangent of contact. The matrix gets each point's own stiffness. The rest is only applied: the drag of
 * friction, whose symmetric part would spoil a Cholesky factor, and the give of tools that a force drives,
 * which couples all their points. */
#include <math.h>
#include <string.h>

#include "mechanics/contact.h"

/* Over the stiffness of the element beneath. The multipliers remove what penetration this leaves. */
static const double penalty_ratio = 100;

/* Over the penalty: enough to fix the free motions of a body that only contact holds. No force comes with it.
 */
static const double least_spring = 1e-9;

double sf_site_penalty(const sf_tool_contact *tool, const sf_contact_site *site) {
  return penalty_ratio * tool->tool->points[site->point].stiffness;
}

double sf_site_round_off(const sf_tool_contact *tool, const sf_contact_site *site) {
  const double *x = site->x, *origin = tool->tool->shape.origin;
  return 1e-15 * (sqrt(sf_dot(x, x) + sf_dot(origin, origin)) + tool->tool->points[site->point].size);
}

double sf_tool_position(const sf_tool_contact *tool, double fraction, int i, double free) {
  const double start = tool->state.start[i];
  if (tool->motion->control[i] == SF_TOOL_PRESSES) return free;
  return tool->motion->control[i] == SF_TOOL_STAYS
             ? start
             : (1 - fraction) * start + fraction * tool->motion->value[i];
}

double sf_tool_target(const sf_tool_contact *tool, double fraction, int i) {
  if (tool->motion->control[i] != SF_TOOL_PRESSES) return 0;
  return (1 - fraction) * tool->state.start_force[i] + fraction * tool->motion->value[i];
}

static double weight_of(const sf_contact_site *site, int a) {
  return site->node_count == 1 ? 1 : sf_centre_weight(site->node_count, a);
}

void sf_site_value(const sf_contact_site *site, const double *vector, double value[3]) {
  value[0] = value[1] = value[2] = 0;
  for (int a = 0; a < site->node_count; a++)
    for (int i = 0; i < 3; i++) value[i] += weight_of(site, a) * vector[3L * site->nodes[a] + i];
}

void sf_site_scatter(const sf_contact_site *site, double factor, const double value[3], double *vector) {
  for (int a = 0; a < site->node_count; a++)
    for (int i = 0; i < 3; i++) vector[3L * site->nodes[a] + i] += factor * weight_of(site, a) * value[i];
}

void sf_response_apply(const sf_contact_response *response, const double motion[3], double change[3]) {
  const double along = sf_dot(response->normal, motion);
  for (int i = 0; i < 3; i++)
    change[i] = sf_dot(response->stiffness.m[i], motion) + along * response->drag[i];
}

/* A free body that touches nothing gets the springs on which its loads carry it to the nearest tool. One that
 * touches may still be free along its load, or along the tool, and they let it go about one element. */
static double choose_spring(const sf_contact *self, double imbalance) {
  double stiffness = 0,
         nearness[3] = {0, 0, 0}; /* whether any touches; one over the least gap; the largest size */
  for (const sf_tool_contact *tool = self->tools; tool < self->tools + self->tool_count; tool++)
    for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
      const sf_contact_point *point = &tool->tool->points[site->point];
      stiffness += point->area * sf_site_penalty(tool, site);
      nearness[0] = fmax(nearness[0], site->now.status != SF_APART);
      nearness[1] = fmax(nearness[1], 1 / (fabs(site->now.gap) + 1e-3 * point->size));
      nearness[2] = fmax(nearness[2], point->size);
    }
  sf_comm_reduce(sf_comm_of(self->model), SF_MAX, nearness, 3);
  stiffness = sf_comm_sum(sf_comm_of(self->model), stiffness);
  return fmax(least_spring, imbalance * (nearness[0] > 0 ? 1 / nearness[2] : nearness[1]) / stiffness);
}

/* As the barrier of an interior-point method, it follows the defect down, by a factor between two bounds. */
static double next_smoothing(const sf_contact *self) {
  const double slowest = 0.8, fastest = 0.2, least = 1e-3;
  double defect = 0, size = 1e-300;
  for (int t = 0; t < self->tool_count; t++) {
    defect = hypot(defect, self->tools[t].now.defect);
    size = hypot(size, self->tools[t].now.size);
  }
  const double next = fmin(slowest * self->smoothing, fmax(fastest * self->smoothing, 2 * defect / size));
  return next < least ? 0 : next;
}

void sf_contact_linearise(void *context, double imbalance) {
  sf_contact *self = context;
  if (self->has_base) self->smoothing = next_smoothing(self);
  self->has_base = true;
  self->spring = self->holds_body ? choose_spring(self, imbalance) : 0;
  for (sf_tool_contact *tool = self->tools; tool < self->tools + self->tool_count; tool++) {
    tool->base = tool->now;
    for (sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
      site->base = site->now;
      memcpy(site->base_x, site->x, sizeof site->x);
    }
  }
}

/* Adds each point's blocks to the matrix, or without one their product with x to y. */
static void add_blocks(const sf_contact *self, sf_sparse *matrix, const double *x, double *y) {
  for (const sf_tool_contact *tool = self->tools; tool < self->tools + self->tool_count; tool++)
    for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
      if (site->base.status == SF_APART && self->spring == 0) continue;
      const double area = tool->tool->points[site->point].area;
      const sf_matrix K =
          sf_sum(site->base.stiffness, self->spring * sf_site_penalty(tool, site), sf_identity());
      for (int k = 0; matrix && k < site->node_count * site->node_count; k++) {
        const int a = k / site->node_count, b = k % site->node_count;
        sf_matrix *block = &matrix->blocks[sf_sparse_find(matrix, site->nodes[a], site->nodes[b])];
        *block = sf_sum(*block, area * weight_of(site, a) * weight_of(site, b), K);
      }
      if (!x) continue;
      double motion[3];
      sf_site_value(site, x, motion);
      sf_apply(K, motion, motion);
      sf_site_scatter(site, area, motion, y);
    }
}

/* How far a tool gives way to the motion x of the nodes. */
static void find_give(const sf_contact *self, const sf_tool_contact *tool, const double *x, double give[3]) {
  give[0] = give[1] = give[2] = 0;
  if (sf_norm(tool->base.compliance) == 0) return;
  for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
    if (site->base.status == SF_APART) continue;
    double motion[3], change[3];
    sf_site_value(site, x, motion);
    sf_response_apply(&site->base, motion, change);
    sf_vector_add(3, tool->tool->points[site->point].area, change, give);
  }
  sf_comm_reduce(sf_comm_of(self->model), SF_SUM, give, 3);
  sf_apply(tool->base.compliance, give, give);
}

void sf_contact_apply_rest(void *context, const double *x, double *y) {
  const sf_contact *self = context;
  for (const sf_tool_contact *tool = self->tools; tool < self->tools + self->tool_count; tool++) {
    double give[3];
    find_give(self, tool, x, give);
    for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
      if (site->base.status == SF_APART) continue;
      double motion[3], change[3];
      sf_site_value(site, x, motion);
      sf_response_apply(&site->base, give, change);
      const double along = sf_dot(site->base.normal, motion);
      for (int i = 0; i < 3; i++) change[i] = along * site->base.drag[i] - change[i];
      sf_site_scatter(site, tool->tool->points[site->point].area, change, y);
    }
  }
}

void sf_contact_apply(void *context, const sf_trial_state *at, const double *x, double *y) {
  (void)at;
  add_blocks(context, NULL, x, y);
  sf_contact_apply_rest(context, x, y);
}

void sf_contact_assemble(void *context, const sf_trial_state *at, sf_assembly *assembly) {
  (void)at;
  add_blocks(context, &assembly->matrix, NULL, NULL);
}
