#include "base/rigid_shape.h"

#include <math.h>

static double dot2(const double a[2], const double b[2]) {
  return a[0] * b[0] + a[1] * b[1];
}

sf_matrix sf_axes_about(const double axis[3]) {
  sf_matrix axes = {{{0}, {0}, {axis[0], axis[1], axis[2]}}};
  axes.m[0][fabs(axis[0]) > 0.99] = 1;
  sf_cross(axis, axes.m[0], axes.m[1]);
  sf_normalise(axes.m[1]);
  sf_cross(axes.m[1], axis, axes.m[0]);
  return axes;
}

/* ---- Tracing a profile ---- */

typedef struct {
  int count;
  const sf_corner *corners;
} profile;

/* Those before the first and after the last are the mirror images of their neighbours. */
static sf_corner corner_of(const profile *p, int k) {
  if (k >= 0 && k < p->count) return p->corners[k];
  const sf_corner *image = &p->corners[k < 0 ? 1 : p->count - 2];
  return (sf_corner){{-image->at[0], image->at[1]}, 0};
}

/* Returns the length of the leg from corner k to the next. */
static double leg(const profile *p, int k, double tangent[2]) {
  const sf_corner a = corner_of(p, k), b = corner_of(p, k + 1);
  const double length = hypot(b.at[0] - a.at[0], b.at[1] - a.at[1]);
  for (int i = 0; i < 2; i++) tangent[i] = (b.at[i] - a.at[i]) / length;
  return length;
}

static bool is_open_end(const profile *p, int k) {
  return (k == 0 || k == p->count - 1) && p->corners[k].at[0] != 0;
}

/* The tangent of half the turn at a corner, positive to the left. */
static double half_turn(const profile *p, int k) {
  if (k < 0 || k >= p->count || is_open_end(p, k)) return 0;
  double before[2], after[2];
  leg(p, k - 1, before);
  leg(p, k, after);
  const double turn = (before[0] * after[1] - before[1] * after[0]) / (1 + dot2(before, after));
  return fabs(turn) < 1e-12 ? 0 : turn;
}

/* How much of each leg the arc at a corner takes. */
static double given_setback(const profile *p, int k) {
  return corner_of(p, k).radius * fabs(half_turn(p, k));
}

static double setback(const profile *p, int k, double least) {
  if (corner_of(p, k).radius > 0 || half_turn(p, k) == 0) return given_setback(p, k);
  double tangent[2];
  const double room =
      fmin(leg(p, k - 1, tangent) - given_setback(p, k - 1), leg(p, k, tangent) - given_setback(p, k + 1));
  return fmin(least * fabs(half_turn(p, k)), 0.5 * room);
}

static void add_piece(sf_profile_piece piece, sf_rigid_shape *shape) {
  const double length = hypot(piece.to[0] - piece.from[0], piece.to[1] - piece.from[1]);
  if (length > 1e-12 * fabs(piece.to[0]) || piece.open_start || piece.open_end)
    shape->pieces[shape->piece_count++] = piece;
}

int sf_trace_profile(int count, const sf_corner corners[], double least, sf_rigid_shape *shape) {
  const profile p = {count, corners};
  shape->piece_count = 0;
  for (int k = 0; k < count; k++) {
    const double turn = half_turn(&p, k), back = setback(&p, k, least), *at = corners[k].at;
    sf_profile_piece arc = {.radius = turn == 0 ? 0 : back / turn}, line = {0};
    if (!isfinite(turn) || (turn != 0 && !(back > 0))) return k;
    if (turn != 0) leg(&p, k - 1, arc.start);
    const double length = k + 1 < count || turn != 0 ? leg(&p, k, arc.end) : 0;
    for (int i = 0; i < 2; i++) {
      arc.from[i] = at[i] - back * arc.start[i];
      line.from[i] = arc.to[i] = at[i] + back * arc.end[i];
      line.start[i] = line.end[i] = arc.end[i];
    }
    arc.centre[0] = arc.from[0] - arc.radius * arc.start[1];
    arc.centre[1] = arc.from[1] + arc.radius * arc.start[0];
    if (turn != 0) add_piece(arc, shape);
    if (k + 1 == count) break;
    const double straight = length - back - setback(&p, k + 1, least);
    if (!(straight > -1e-9 * length)) return corners[k + 1].radius > 0 ? k + 1 : k;
    for (int i = 0; i < 2; i++) line.to[i] = line.from[i] + fmax(straight, 0) * line.start[i];
    line.open_start = k == 0 && is_open_end(&p, 0);
    line.open_end = k + 2 == count && is_open_end(&p, k + 1);
    if (straight > 1e-9 * length || line.open_start || line.open_end) add_piece(line, shape);
  }
  return -1;
}

/* ---- Distances, in the shape's own axes ---- */

typedef struct {
  double distance, normal[2], curvature;
} plane_gap;

/* Infinite where the foot of the point lies beyond the piece. */
static plane_gap piece_gap(const sf_profile_piece *piece, const double x[2]) {
  const double a[2] = {x[0] - piece->from[0], x[1] - piece->from[1]},
               b[2] = {x[0] - piece->to[0], x[1] - piece->to[1]};
  const double slack = 1e-8 * (fabs(a[0]) + fabs(a[1]) + fabs(b[0]) + fabs(b[1]));
  if ((!piece->open_start && dot2(a, piece->start) < -slack) ||
      (!piece->open_end && dot2(b, piece->end) > slack))
    return (plane_gap){.distance = INFINITY};
  if (piece->radius == 0) {
    const double normal[2] = {piece->start[1], -piece->start[0]};
    return (plane_gap){dot2(a, normal), {normal[0], normal[1]}, 0};
  }
  const double arm[2] = {x[0] - piece->centre[0], x[1] - piece->centre[1]};
  const double reach = copysign(fmax(hypot(arm[0], arm[1]), 1e-12 * fabs(piece->radius)), piece->radius);
  return (plane_gap){copysign(hypot(arm[0], arm[1]), piece->radius) - piece->radius,
                     {arm[0] / reach, arm[1] / reach},
                     1 / reach};
}

static void add_square(double factor, const double v[3], sf_matrix *sum) {
  for (int k = 0; k < 9; k++) sum->m[k / 3][k % 3] += factor * v[k / 3] * v[k % 3];
}

static sf_gap revolved_gap(const sf_rigid_shape *shape, const double x[3]) {
  const double r = hypot(x[0], x[1]), c = r > 0 ? x[0] / r : 1, s = r > 0 ? x[1] / r : 0;
  plane_gap nearest = {INFINITY, {0, -1}, 0};
  for (int k = 0; k < shape->piece_count; k++) {
    const plane_gap gap = piece_gap(&shape->pieces[k], (const double[]){r, x[2]});
    if (fabs(gap.distance) < fabs(nearest.distance)) nearest = gap;
  }
  const double *n = nearest.normal;
  sf_gap gap = {.distance = nearest.distance, .normal = {n[0] * c, n[0] * s, n[1]}};
  add_square(nearest.curvature, (const double[]){-n[1] * c, -n[1] * s, n[0]}, &gap.curvature);
  add_square(r > 0 ? n[0] / r : nearest.curvature, (const double[]){-s, c, 0}, &gap.curvature);
  return gap;
}

/* The distance from a sharp pyramid with its apex at the centre of the tip, less the radius. */
static sf_gap pyramid_gap(const sf_rigid_shape *shape, const double point[3]) {
  const double sector = 2 * SF_PI / shape->sides, x[3] = {point[0], point[1], point[2] - shape->radius};
  const double azimuth = atan2(x[1], x[0]), facing = sector * round(azimuth / sector);
  const double ridge = facing + copysign(sector / 2, azimuth - facing), slope = shape->face_angle;
  sf_gap gap = {.normal = {cos(slope) * cos(facing), cos(slope) * sin(facing), -sin(slope)}};
  double edge[3] = {cos(ridge), sin(ridge), cos(sector / 2) / tan(slope)}, across[3];
  sf_normalise(edge);
  sf_cross(gap.normal, edge, across);
  gap.distance = sf_dot(gap.normal, x);
  /* `across` lies in the face, and points up it or down. */
  if (gap.distance > 0 && sf_dot(across, x) * across[2] < 0) {
    const double along = fmax(sf_dot(edge, x), 0);
    for (int i = 0; i < 3; i++) gap.normal[i] = x[i] - along * edge[i];
    gap.distance = sf_normalise(gap.normal);
    gap.curvature = sf_scaled(1 / gap.distance, sf_identity());
    add_square(-1 / gap.distance, gap.normal, &gap.curvature);
    if (along > 0) add_square(-1 / gap.distance, edge, &gap.curvature);
  }
  gap.distance -= shape->radius;
  return gap;
}

sf_gap sf_shape_gap(const sf_rigid_shape *shape, const double x[3]) {
  double own[3] = {x[0] - shape->origin[0], x[1] - shape->origin[1], x[2] - shape->origin[2]};
  sf_apply(shape->axes, own, own);
  sf_gap gap = shape->sides > 0 ? pyramid_gap(shape, own) : revolved_gap(shape, own);
  const sf_matrix back = sf_transpose(shape->axes);
  sf_apply(back, gap.normal, gap.normal);
  gap.curvature = sf_product(back, sf_product(gap.curvature, shape->axes));
  return gap;
}
