#include "analysis/indenter.h"

#include <math.h>
#include <string.h>

#include "analysis/contact_patch.h"

const char *const sf_indenter_suffixes[SF_INDENTER_COLUMNS] = {"_depth", "_load", "_projected"};

static void initial_normal(const sf_mesh *mesh, const sf_tool *tool, const sf_contact_face *face,
                           double normal[3]) {
  double x[SF_MAX_FACE_NODES][3] = {{0}};
  for (int a = 0; a < face->node_count; a++) sf_contact_position(mesh, tool, face->points[a], x[a]);
  sf_face_normal(face->node_count, (const double(*)[3])x, normal);
}

bool sf_faces_indenter(const sf_mesh *mesh, const sf_indenter *indenter, const sf_contact_face *face) {
  double normal[3];
  initial_normal(mesh, indenter->tool, face, normal);
  return sf_dot(normal, indenter->axes.m[2]) > 0.5;
}

/* From the tip, in the indenter's axes. */
static void locate(const sf_indenter *self, const double x[3], double own[3]) {
  sf_apply(self->axes, (const double[]){x[0] - self->tip[0], x[1] - self->tip[1], x[2] - self->tip[2]}, own);
}

/* Among the nodes. Of those that are equally near, as under a punch, it is the nearest to its tip. */
static int nearest_point(const sf_mesh *mesh, const sf_tool *tool) {
  const double *origin = tool->shape.origin;
  double least = INFINITY;
  int nearest = 0;
  for (int p = 0; p < tool->point_count; p++) {
    if (tool->points[p].node < 0) continue;
    const double *x = mesh->x[tool->points[p].node];
    const double distance = sf_shape_gap(&tool->shape, x).distance +
                            1e-6 * hypot(hypot(x[0] - origin[0], x[1] - origin[1]), x[2] - origin[2]);
    if (distance < least) nearest = p;
    least = fmin(least, distance);
  }
  return nearest;
}

/* The mean normal of the faces at a point that look towards the tool, and an element of theirs or -1. */
static int surface_at(const sf_mesh *mesh, const sf_tool *tool, int point, double mean[3]) {
  const sf_gap gap = sf_shape_gap(&tool->shape, mesh->x[tool->points[point].node]);
  int element = -1;
  for (const sf_contact_face *face = tool->faces; face < tool->faces + tool->face_count; face++)
    for (int a = 0; a < face->node_count; a++) {
      double normal[3];
      if (face->points[a] != point) continue;
      initial_normal(mesh, tool, face, normal);
      if (-sf_dot(normal, gap.normal) < 0.5) continue;
      for (int i = 0; i < 3; i++) mean[i] += normal[i];
      element = face->element;
    }
  return sf_normalise(mean) > 0 ? element : -1;
}

/* Adds the angle that a face's edges subtend at the axis, and the integral of the direction over it. */
static void add_angle(const sf_mesh *mesh, const sf_indenter *self, const sf_contact_face *face,
                      double sums[3]) {
  const int corners = face->node_count % 3 ? 4 : 3;
  for (int k = 0; k < corners; k++) {
    double a[3], b[3];
    locate(self, mesh->x[self->tool->points[face->points[k]].node], a);
    locate(self, mesh->x[self->tool->points[face->points[(k + 1) % corners]].node], b);
    const double cross = a[0] * b[1] - a[1] * b[0], length = hypot(b[0] - a[0], b[1] - a[1]);
    if (fabs(cross) <= 1e-6 * length * length) continue;
    sums[0] += atan2(cross, a[0] * b[0] + a[1] * b[1]);
    sums[1] += b[1] / hypot(b[0], b[1]) - a[1] / hypot(a[0], a[1]);
    sums[2] -= b[0] / hypot(b[0], b[1]) - a[0] / hypot(a[0], a[1]);
  }
}

/* The directions along the surface in which the first step holds a node. */
static double held_sideways(const sf_model *model, const sf_indenter *self, int node) {
  double count = 0;
  for (int s = 0; s < model->steps->support_count; s++) {
    const sf_support *support = &model->steps->supports[s];
    for (int k = 0; support->node == node && k < support->count; k++)
      count += 1 - pow(sf_dot(support->basis.m[k], self->axes.m[2]), 2);
  }
  return count;
}

static void find_mirrors(const sf_model *model, int node, sf_indenter *self) {
  const sf_tool *tool = self->tool;
  double sums[3] = {0};
  for (int f = 0; f < tool->face_count; f++)
    if (sf_faces_indenter(&model->mesh, self, &tool->faces[f]))
      add_angle(&model->mesh, self, &tool->faces[f], sums);
  self->copies = 1;
  if (sums[0] > 1.99 * SF_PI) return;
  const double mirrors = SF_PI / fmax(sums[0], 1e-3);
  self->is_at_edge = fabs(mirrors / fmax(round(mirrors), 1) - 1) > 1e-3 || mirrors > 180 ||
                     held_sideways(model, self, node) < fmin(mirrors, 2) - 0.1;
  if (self->is_at_edge) return;
  self->copies = 2 * (int)lround(mirrors);
  self->first_angle = atan2(sums[2], sums[1]) - sums[0] / 2;
  const double *face = tool->shape.axes.m[0];
  const double turn = atan2(sf_dot(face, self->axes.m[1]), sf_dot(face, self->axes.m[0]));
  for (int k = 0; k < 2; k++)
    self->is_mirrored_badly |= fabs(sin(tool->shape.sides * (self->first_angle + k * sums[0] - turn))) > 1e-2;
}

/* The means of Voigt's and Reuss's bulk and shear moduli. */
static void average_moduli(const sf_material *material, sf_indenter *self) {
  double volumetric[2] = {0}, trace[2] = {0};
  for (int i = 0; i < 6; i++) {
    trace[0] += material->moduli[i][i];
    trace[1] += material->compliance[i][i];
    for (int j = 0; i < 3 && j < 3; j++) {
      volumetric[0] += material->moduli[i][j] / 3;
      volumetric[1] += material->compliance[i][j] / 3;
    }
  }
  const double K = (volumetric[0] + 1 / volumetric[1]) / 6;
  const double G = ((trace[0] - volumetric[0]) / 5 + 5 / (trace[1] - volumetric[1])) / 4;
  self->youngs = 9 * K * G / (3 * K + G);
  self->poisson = (3 * K - 2 * G) / (6 * K + 2 * G);
}

/* Among dies and rolls, a punch or a ball forms the body. */
static bool may_indent(const sf_model *model, const sf_tool *tool) {
  for (int t = 0; t < model->tool_count; t++)
    if (model->tools[t].kind == SF_TOOL_REVOLUTION || model->tools[t].kind == SF_TOOL_CYLINDER)
      return tool->kind == SF_TOOL_CONE || tool->shape.sides > 0;
  return tool->kind != SF_TOOL_PLANE;
}

/* A punch that covers the top of a pillar, or is wider than a sheet is thick, does not indent it. */
static bool is_surrounded(const sf_mesh *mesh, const sf_indenter *self) {
  const double radius = self->tool->shape.pieces[self->tool->shape.piece_count - 1].from[0];
  for (int n = 0; n < mesh->node_count && self->thickness > radius; n++) {
    double x[3];
    locate(self, mesh->x[n], x);
    if (hypot(x[0], x[1]) > 1.5 * radius && fabs(x[2] + self->clearance) < 0.05 * radius) return true;
  }
  return false;
}

sf_indenter sf_indenter_of(const sf_model *model, int t) {
  const sf_mesh *mesh = &model->mesh;
  const sf_tool *tool = &model->tools[t];
  if (!may_indent(model, tool)) return (sf_indenter){0};
  double normal[3] = {0}, x[3];
  const int point = nearest_point(mesh, tool), node = tool->points[point].node;
  const int element = surface_at(mesh, tool, point, normal);
  if (element < 0) return (sf_indenter){0};
  const bool is_ball = tool->kind == SF_TOOL_SPHERE;
  const double radius = is_ball ? -sf_shape_gap(&tool->shape, tool->shape.origin).distance : 0;
  sf_indenter self = {.tool = tool, .axes = sf_axes_about(is_ball ? normal : tool->shape.axes.m[2])};
  for (int i = 0; i < 3; i++) self.tip[i] = tool->shape.origin[i] - radius * self.axes.m[2][i];
  locate(&self, mesh->x[node], x);
  self.clearance = -x[2];
  for (int n = 0; n < mesh->node_count; n++) {
    locate(&self, mesh->x[n], x);
    self.thickness = fmax(self.thickness, -x[2] - self.clearance);
  }
  if (tool->kind == SF_TOOL_PUNCH && !is_surrounded(mesh, &self)) return (sf_indenter){0};
  find_mirrors(model, node, &self);
  average_moduli(&model->materials[model->element_material[element]], &self);
  return self;
}

double sf_tip_radius_at(const sf_rigid_shape *shape, const double tip[3], sf_matrix axes, double height,
                        double angle) {
  double inside = 0, outside = INFINITY;
  for (int k = 0; k < 200 && !(inside > (1 - 1e-9) * outside); k++) {
    const double r = isfinite(outside) ? (inside + outside) / 2 : 2 * inside + height;
    double x[3];
    sf_apply(sf_transpose(axes), (const double[]){r * cos(angle), r * sin(angle), height}, x);
    for (int i = 0; i < 3; i++) x[i] += tip[i];
    *(sf_shape_gap(shape, x).distance < 0 ? &inside : &outside) = r;
  }
  return inside;
}

double sf_indenter_area(const sf_indenter *self, double height) {
  const int rays = self->tool->shape.sides > 0 ? 360 : 1;
  double area = 0;
  for (int k = 0; k < rays; k++) {
    const double angle = self->first_angle + 2 * SF_PI * (k + 0.5) / (rays * self->copies);
    area += SF_PI / rays * pow(sf_tip_radius_at(&self->tool->shape, self->tip, self->axes, height, angle), 2);
  }
  return area;
}

void sf_measure_indenter(const sf_mesh *mesh, const sf_indenter *self, const sf_tool_contact *contact,
                         double values[SF_INDENTER_COLUMNS]) {
  const double *axis = self->axes.m[2];
  values[SF_DEPTH] = -sf_dot(contact->state.displacement, axis) - self->clearance;
  values[SF_LOAD] = -sf_dot(contact->state.force, axis) * self->copies;
  values[SF_PROJECTED] = sf_projected_area(mesh, contact, axis) * self->copies;
}
