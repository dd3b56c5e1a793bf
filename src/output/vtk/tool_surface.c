#include "output/vtk/tool_surface.h"

#include <math.h>
#include <string.h>

#include "analysis/indenter.h"

enum { PYRAMID_RINGS = 12, RINGS_IN_A_RADIAN = 18 };

typedef struct {
  const sf_model *model;
  int tool;
  sf_rigid_shape shape;
  double travel[2]; /* the most that a step gives any tool: across this one's axis, and along it */
  sf_arena *arena;
  sf_rings *rings;
} lathe;

/* A pyramid has no one radius, and finds its own. */
static sf_status add_ring(const lathe *self, double radius, double z, sf_error *error) {
  const sf_rigid_shape *shape = &self->shape;
  sf_ring ring = {.tool = self->tool};
  for (int k = 0; k < SF_RING_POINTS; k++) {
    const double angle = 2 * SF_PI * k / SF_RING_POINTS;
    const double r =
        shape->sides > 0 ? sf_tip_radius_at(shape, shape->origin, shape->axes, z, angle) : radius;
    sf_apply(sf_transpose(shape->axes), (const double[]){r * cos(angle), r * sin(angle), z}, ring.x[k]);
    for (int i = 0; i < 3; i++) ring.x[k][i] += shape->origin[i];
  }
  SF_APPEND(self->arena, *self->rings, ring, error);
  return SF_OK;
}

static void find_travel(lathe *self) {
  const sf_model *model = self->model;
  for (int s = 0; s < model->step_count; s++)
    for (int t = 0; t < model->tool_count; t++) {
      const sf_tool_motion *motion = &model->steps[s].tools[t];
      double u[3];
      for (int i = 0; i < 3; i++) u[i] = motion->control[i] == SF_TOOL_MOVES ? motion->value[i] : 0;
      sf_apply(self->shape.axes, u, u);
      self->travel[0] = fmax(self->travel[0], hypot(u[0], u[1]));
      self->travel[1] = fmax(self->travel[1], fabs(u[2]));
    }
}

/* A plane or a cylinder may be given by a point far away. This slides it to the middle of the body. */
static void centre(lathe *self, bool along_axis) {
  const sf_mesh *mesh = &self->model->mesh;
  for (int i = along_axis ? 2 : 0; i < (along_axis ? 3 : 2); i++) {
    const double *direction = self->shape.axes.m[i];
    double low = INFINITY, high = -INFINITY;
    for (int n = 0; n < mesh->node_count; n++) {
      low = fmin(low, sf_dot(direction, mesh->x[n]));
      high = fmax(high, sf_dot(direction, mesh->x[n]));
    }
    const double shift = (low + high) / 2 - sf_dot(direction, self->shape.origin);
    for (int j = 0; j < 3; j++) self->shape.origin[j] += shift * direction[j];
  }
}

/* Of a tip: a few times the depth that it may reach. The body is far larger, and would be hidden. */
static double tip_height(const lathe *self) {
  const sf_tool *tool = &self->model->tools[self->tool];
  double size = INFINITY;
  for (int p = 0; p < tool->point_count; p++) size = fmin(size, tool->points[p].size);
  return fmax(2 * self->travel[1], 3 * size);
}

/* How far an open end of a profile goes on from a point, in a direction. */
static double open_length(const lathe *self, const double from[2], const double direction[2]) {
  const sf_mesh *mesh = &self->model->mesh;
  const sf_tool_kind kind = self->model->tools[self->tool].kind;
  const double *origin = self->shape.origin;
  if (kind == SF_TOOL_CONE) return tip_height(self) / direction[1];
  if (kind == SF_TOOL_PUNCH) return fmax(1.2 * self->travel[1], from[0]);
  double length = 0;
  for (int n = 0; n < mesh->node_count; n++) {
    double x[3] = {mesh->x[n][0] - origin[0], mesh->x[n][1] - origin[1], mesh->x[n][2] - origin[2]};
    sf_apply(self->shape.axes, x, x);
    length = fmax(length, (hypot(x[0], x[1]) - from[0]) * direction[0] + (x[2] - from[1]) * direction[1]);
  }
  length = 1.25 * length + fabs(direction[0]) * self->travel[0] + fabs(direction[1]) * self->travel[1];
  return direction[0] < 0 ? fmin(length, -from[0] / direction[0]) : length;
}

static sf_status add_open_end(const lathe *self, const double from[2], const double tangent[2], double sign,
                              sf_error *error) {
  const double direction[2] = {sign * tangent[0], sign * tangent[1]};
  const double length = open_length(self, from, direction);
  return add_ring(self, from[0] + length * direction[0], from[1] + length * direction[1], error);
}

/* Without its start. An arc across the axis has a ring on it, and none beyond. */
static sf_status add_arc(const lathe *self, const sf_profile_piece *arc, sf_error *error) {
  const double *a = arc->start, *b = arc->end;
  const double turn = atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
  const int count = 2 * (int)ceil(RINGS_IN_A_RADIAN * fabs(turn) / 2);
  for (int k = 1; k <= count; k++) {
    const double heading = atan2(a[1], a[0]) + turn * k / count;
    const double r = arc->centre[0] + arc->radius * sin(heading);
    if (r > -1e-9 * fabs(arc->radius))
      SF_TRY(add_ring(self, r, arc->centre[1] - arc->radius * cos(heading), error));
  }
  return SF_OK;
}

static sf_status add_profile(const lathe *self, sf_error *error) {
  /* The corners of these mean nothing, whereas a profile is drawn at least as far as it was given. */
  const bool is_given = self->model->tools[self->tool].kind == SF_TOOL_REVOLUTION;
  const sf_profile_piece *first = self->shape.pieces;
  if (first->open_start)
    SF_TRY(add_open_end(self, first->from, first->start, -1, error));
  else if (first->from[0] >= 0)
    SF_TRY(add_ring(self, first->from[0], first->from[1], error));
  for (const sf_profile_piece *piece = first; piece < first + self->shape.piece_count; piece++)
    if (piece->radius != 0)
      SF_TRY(add_arc(self, piece, error));
    else if (piece->open_end)
      SF_TRY(add_open_end(self, is_given ? piece->to : piece->from, piece->end, 1, error));
    else
      SF_TRY(add_ring(self, piece->to[0], piece->to[1], error));
  return SF_OK;
}

sf_status sf_add_tool_rings(const sf_model *model, int tool, sf_arena *arena, sf_rings *rings,
                            sf_error *error) {
  const sf_tool_kind kind = model->tools[tool].kind;
  lathe self = {model, tool, model->tools[tool].shape, .arena = arena, .rings = rings};
  find_travel(&self);
  if (kind == SF_TOOL_PLANE || kind == SF_TOOL_CYLINDER) centre(&self, kind == SF_TOOL_CYLINDER);
  if (self.shape.sides == 0) return add_profile(&self, error);
  const double height = tip_height(&self);
  for (int k = 0; k <= PYRAMID_RINGS; k++)
    SF_TRY(add_ring(&self, 0, height * pow((double)k / PYRAMID_RINGS, 3), error));
  return SF_OK;
}
