/* Measures of a mesh and of its elements. */
#include <math.h>

#include "model/builder.h"

void sf_mesh_edge_range(const sf_mesh *mesh, int element, double *shortest, double *longest) {
  const sf_element_type *type = mesh->types[element];
  const int *nodes = mesh->connectivity + mesh->first[element];
  double least = INFINITY, most = 0;
  for (const sf_face *face = type->faces; face < type->faces + type->face_count; face++)
    for (int k = 0, previous = face->corner_count - 1; k < face->corner_count; previous = k++) {
      const int a = nodes[face->nodes[previous]], b = nodes[face->nodes[k]];
      if (a >= b) continue; /* the neighbouring face runs along this edge the other way */
      double square = 0;
      for (int i = 0; i < 3; i++) square += (mesh->x[a][i] - mesh->x[b][i]) * (mesh->x[a][i] - mesh->x[b][i]);
      if (square < least) least = square;
      if (square > most) most = square;
    }
  *shortest = sqrt(least);
  *longest = sqrt(most);
}

sf_extent sf_mesh_extent(const sf_mesh *mesh) {
  sf_extent extent = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}, INFINITY};
  for (int n = 0; n < mesh->node_count; n++)
    for (int i = 0; i < 3; i++) {
      extent.low[i] = fmin(extent.low[i], mesh->x[n][i]);
      extent.high[i] = fmax(extent.high[i], mesh->x[n][i]);
    }
  for (int e = 0; e < mesh->element_count; e++) {
    double shortest = 0, longest = 0;
    sf_mesh_edge_range(mesh, e, &shortest, &longest);
    extent.tolerance = fmin(extent.tolerance, 1e-3 * shortest);
  }
  return extent;
}

static void measure(const sf_mesh *mesh, int element, double x[][3], double volumes[]) {
  const int *nodes = mesh->connectivity + mesh->first[element];
  for (int a = 0; a < mesh->types[element]->node_count; a++)
    for (int i = 0; i < 3; i++) x[a][i] = mesh->x[nodes[a]][i];
  sf_element_point_volumes(mesh->types[element], (const double(*)[3])x, volumes);
}

bool sf_mesh_element_is_sound(const sf_mesh *mesh, int element) {
  double x[SF_MAX_NODES][3] = {{0}}, volumes[SF_MAX_POINTS];
  measure(mesh, element, x, volumes);
  for (int p = 0; p < mesh->types[element]->point_count; p++)
    if (!(volumes[p] > 0)) return false;
  return true;
}

double sf_mesh_element_volume(const sf_mesh *mesh, int element) {
  double x[SF_MAX_NODES][3] = {{0}}, volumes[SF_MAX_POINTS], volume = 0;
  measure(mesh, element, x, volumes);
  for (int p = 0; p < mesh->types[element]->point_count; p++) volume += volumes[p];
  return volume;
}

void sf_mesh_centroid(const sf_mesh *mesh, int element, double centroid[3]) {
  const sf_element_type *type = mesh->types[element];
  double x[SF_MAX_NODES][3] = {{0}}, volumes[SF_MAX_POINTS], moment[3] = {0}, volume = 0;
  measure(mesh, element, x, volumes);
  for (int p = 0; p < type->point_count; p++) {
    double xi[3], N[SF_MAX_NODES], dN[SF_MAX_NODES][3];
    type->quadrature(p, xi);
    type->shape(xi, N, dN);
    volume += volumes[p];
    for (int a = 0; a < type->node_count; a++)
      for (int i = 0; i < 3; i++) moment[i] += volumes[p] * N[a] * x[a][i];
  }
  for (int i = 0; i < 3; i++) centroid[i] = moment[i] / volume;
}
