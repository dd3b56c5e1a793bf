/* A face is the image of the unit square in (s, t), with the last side drawn into a point for a triangle. One
 * Gauss rule then serves every face, and is exact for a pressure on any of them. */
#include "elements/surface.h"

#include <math.h>
#include <string.h>

/* The element's own shape functions, on the face. */
static void tabulate_point(const sf_element_type *type, const sf_face *face, double s, double t,
                           sf_surface_point *point) {
  const double blend[4][3] = {{(1 - s) * (1 - t), t - 1, s - 1}, /* the value, d/ds and d/dt */
                              {s * (1 - t), 1 - t, -s},
                              {s * t, t, s},
                              {(1 - s) * t, -t, 1 - s}};
  double xi[3][3] = {{0}}, N[SF_MAX_NODES], dN[SF_MAX_NODES][3];
  for (int k = 0; k < 4; k++) {
    const double *corner = type->node_coordinates[face->nodes[k < face->corner_count ? k : 2]];
    for (int d = 0; d < 3; d++)
      for (int i = 0; i < 3; i++) xi[d][i] += blend[k][d] * corner[i];
  }
  type->shape(xi[0], N, dN);
  for (int a = 0; a < face->node_count; a++) {
    point->N[a] = N[face->nodes[a]];
    for (int d = 0; d < 2; d++) point->dN[d][a] = sf_dot(dN[face->nodes[a]], xi[1 + d]);
  }
}

const sf_surface *sf_surface_of(sf_surfaces *surfaces, const sf_element_type *type, int face) {
  sf_surface *surface = &surfaces->by_node_count[type->faces[face].node_count];
  if (surface->node_count > 0) return surface;
  const double abscissas[] = {0.5 - sqrt(0.15), 0.5, 0.5 + sqrt(0.15)};
  const double weights[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
  surface->node_count = type->faces[face].node_count;
  for (int q = 0; q < SF_SURFACE_POINTS; q++) {
    surface->points[q].weight = weights[q % 3] * weights[q / 3];
    tabulate_point(type, &type->faces[face], abscissas[q % 3], abscissas[q / 3], &surface->points[q]);
  }
  return surface;
}

typedef struct {
  double along[2][3]; /* dx/ds and dx/dt */
  double normal[3];   /* their cross product, which points outwards */
} frame;

/* Measured from the first node, so that a face far from the origin loses no digits. */
static frame frame_at(const sf_surface *surface, const sf_surface_point *point, const double x[][3]) {
  frame result = {0};
  for (int d = 0; d < 2; d++)
    for (int a = 1; a < surface->node_count; a++)
      for (int i = 0; i < 3; i++) result.along[d][i] += point->dN[d][a] * (x[a][i] - x[0][i]);
  sf_cross(result.along[0], result.along[1], result.normal);
  return result;
}

void sf_surface_areas(const sf_surface *surface, const double x[][3], double areas[]) {
  memset(areas, 0, (size_t)surface->node_count * sizeof *areas);
  for (const sf_surface_point *point = surface->points; point < surface->points + SF_SURFACE_POINTS;
       point++) {
    const frame at = frame_at(surface, point, x);
    const double area = point->weight * sqrt(sf_dot(at.normal, at.normal));
    for (int a = 0; a < surface->node_count; a++) areas[a] += point->N[a] * area;
  }
}

int sf_lobatto_areas(const sf_surface *surface, const double x[][3], double areas[]) {
  const int count = surface->node_count;
  const double least_share = 1e-3; /* for a badly distorted face */
  double whole = 0;
  sf_surface_areas(surface, x, areas);
  for (int a = 0; a < count; a++) whole += areas[a];
  if (count <= 4) return count;
  areas[count] = whole * (count == 8 ? 4.0 / 9 : 9.0 / 20);
  for (int a = 0; a < count; a++)
    areas[a] = fmax(areas[a] - sf_centre_weight(count, a) * areas[count], least_share * whole);
  return count + 1;
}

void sf_surface_pressure(const sf_surface *surface, const double x[][3], double forces[][3]) {
  memset(forces, 0, (size_t)surface->node_count * sizeof *forces);
  for (const sf_surface_point *point = surface->points; point < surface->points + SF_SURFACE_POINTS;
       point++) {
    const frame at = frame_at(surface, point, x);
    for (int a = 0; a < surface->node_count; a++)
      for (int i = 0; i < 3; i++) forces[a][i] -= point->weight * point->N[a] * at.normal[i];
  }
}

/* Moving node b by δ changes the normal by v × δ, with v = (dN_b/dt) dx/ds − (dN_b/ds) dx/dt. */
static sf_matrix normal_derivative(const sf_surface_point *point, const frame *at, int b) {
  double v[3];
  for (int i = 0; i < 3; i++) v[i] = point->dN[1][b] * at->along[0][i] - point->dN[0][b] * at->along[1][i];
  return (sf_matrix){{{0, -v[2], v[1]}, {v[2], 0, -v[0]}, {-v[1], v[0], 0}}};
}

void sf_surface_pressure_tangent(const sf_surface *surface, const double x[][3],
                                 sf_matrix blocks[][SF_MAX_FACE_NODES]) {
  memset(blocks, 0, (size_t)surface->node_count * sizeof *blocks);
  for (const sf_surface_point *point = surface->points; point < surface->points + SF_SURFACE_POINTS;
       point++) {
    const frame at = frame_at(surface, point, x);
    for (int b = 0; b < surface->node_count; b++) {
      const sf_matrix change = normal_derivative(point, &at, b);
      for (int a = 0; a < surface->node_count; a++)
        blocks[a][b] = sf_sum(blocks[a][b], -point->weight * point->N[a], change);
    }
  }
}

void sf_face_normal(int node_count, const double x[][3], double normal[3]) {
  double diagonals[2][3];
  for (int i = 0; i < 3; i++) {
    diagonals[0][i] = x[2][i] - x[0][i];
    diagonals[1][i] = x[node_count % 3 ? 3 : 2][i] - x[1][i];
  }
  sf_cross(diagonals[0], diagonals[1], normal);
  sf_normalise(normal);
}
