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

static sf_extent extent_of_box(const sf_voxel_box *box) {
  sf_extent extent = {.tolerance = INFINITY};
  for (int i = 0; i < 3; i++) {
    const double *levels = box->levels[i];
    extent.low[i] = levels[0];
    extent.high[i] = levels[box->counts[i]];
    for (int k = 0; k < box->counts[i]; k++)
      extent.tolerance = fmin(extent.tolerance, 1e-3 * (levels[k + 1] - levels[k]));
  }
  return extent;
}

sf_extent sf_mesh_extent(const sf_mesh *mesh) {
  if (mesh->box) return extent_of_box(mesh->box);
  sf_extent extent = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}, INFINITY};
  for (int n = 0; n < mesh->node_count; n++)
    for (int i = 0; i < 3; i++) {
      if (mesh->x[n][i] < extent.low[i]) extent.low[i] = mesh->x[n][i];
      if (mesh->x[n][i] > extent.high[i]) extent.high[i] = mesh->x[n][i];
    }
  for (int e = 0; e < mesh->element_count; e++) {
    double shortest = 0, longest = 0;
    sf_mesh_edge_range(mesh, e, &shortest, &longest);
    extent.tolerance = fmin(extent.tolerance, 1e-3 * shortest);
  }
  return extent;
}

/* The shape functions of one type at its integration points. The point runs fastest in the gradients, so that
 * points are taken in pairs. */
typedef struct {
  const sf_element_type *type;
  double weights[SF_MAX_POINTS + 1], N[SF_MAX_POINTS][SF_MAX_NODES];
  double dN[(SF_MAX_POINTS + 1) / 2][SF_MAX_NODES][3][2];
} rule;

static void tabulate(const sf_element_type *type, rule *table) {
  table->type = type;
  for (int p = 0; p < type->point_count; p++) {
    double xi[3], dN[SF_MAX_NODES][3];
    table->weights[p] = type->quadrature(p, xi);
    type->shape(xi, table->N[p], dN);
    for (int a = 0; a < type->node_count; a++)
      for (int j = 0; j < 3; j++) table->dN[p / 2][a][j][p % 2] = dN[a][j];
  }
}

static void determinants(int node_count, const double offsets[][3], const double dN[][3][2],
                         double result[2]) {
  double J[3][3][2] = {{{0}}};
  for (int a = 1; a < node_count; a++)
#pragma GCC unroll 9
    for (int k = 0; k < 9; k++)
      for (int p = 0; p < 2; p++) J[k / 3][k % 3][p] += offsets[a][k / 3] * dN[a][k % 3][p];
  for (int p = 0; p < 2; p++)
    result[p] = J[0][0][p] * (J[1][1][p] * J[2][2][p] - J[1][2][p] * J[2][1][p]) -
                J[0][1][p] * (J[1][0][p] * J[2][2][p] - J[1][2][p] * J[2][0][p]) +
                J[0][2][p] * (J[1][0][p] * J[2][1][p] - J[1][1][p] * J[2][0][p]);
}

static void find_positions(const sf_mesh *mesh, int element, double x[SF_MAX_NODES][3]) {
  if (mesh->box) {
    int index[3];
    sf_box_element_index(mesh->box, element, index);
    for (int a = 0; a < 8; a++)
      for (int i = 0; i < 3; i++) x[a][i] = mesh->box->levels[i][index[i] + sf_corner_offset(a, i)];
    return;
  }
  for (int a = 0; a < mesh->types[element]->node_count; a++)
    for (int i = 0; i < 3; i++) x[a][i] = mesh->x[mesh->connectivity[mesh->first[element] + a]][i];
}

/* As sf_element_point_volumes, without evaluating the shape functions again for every element. Also gives the
 * positions of its nodes. */
static void point_volumes(const sf_mesh *mesh, int element, rule *table, double x[SF_MAX_NODES][3],
                          double volumes[SF_MAX_POINTS + 1]) {
  const sf_element_type *type = sf_element_for_volumes(sf_type_of(mesh, element));
  if (!table->type || table->type != type) tabulate(type, table);
  find_positions(mesh, element, x);
  double offsets[SF_MAX_NODES][3];
  for (int a = 1; a < type->node_count; a++)
    for (int i = 0; i < 3; i++) offsets[a][i] = x[a][i] - x[0][i];
  for (int p = 0; p < type->point_count; p += 2) {
    determinants(type->node_count, (const double(*)[3])offsets, (const double(*)[3][2])table->dN[p / 2],
                 volumes + p);
    for (int k = p; k < p + 2; k++) volumes[k] *= table->weights[k];
  }
}

int sf_mesh_measure(sf_mesh *mesh, double volumes[]) {
  rule table = {0};
  double at_points[SF_MAX_POINTS + 1] = {0}, x[SF_MAX_NODES][3] = {{0}};
  mesh->volume = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    point_volumes(mesh, e, &table, x, at_points);
    double volume = 0;
    for (int p = 0; p < table.type->point_count; p++) {
      if (!(at_points[p] > 0)) return e;
      volume += at_points[p];
    }
    mesh->volume += volume;
    if (volumes) volumes[e] = volume;
  }
  return -1;
}

static void find_centroid(const sf_mesh *mesh, int element, rule *table, double centroid[3]) {
  double x[SF_MAX_NODES][3] = {{0}}, volumes[SF_MAX_POINTS + 1] = {0}, moment[3] = {0}, volume = 0;
  point_volumes(mesh, element, table, x, volumes);
  for (int p = 0; p < table->type->point_count; p++) {
    volume += volumes[p];
    for (int a = 0; a < table->type->node_count; a++)
      for (int i = 0; i < 3; i++) moment[i] += volumes[p] * table->N[p][a] * x[a][i];
  }
  for (int i = 0; i < 3; i++) centroid[i] = moment[i] / volume;
}

void sf_mesh_centroids(const sf_mesh *mesh, const sf_set *elements, double centroids[][3]) {
  rule table = {0};
  for (int k = 0; k < elements->count; k++) find_centroid(mesh, elements->members[k], &table, centroids[k]);
}

bool sf_next_centroids(const sf_mesh *mesh, const sf_set *elements, sf_batch_of_set *batch) {
  for (batch->count = 0; batch->count < SF_SET_BATCH && batch->done < elements->count;)
    batch->members[batch->count++] = sf_set_member(elements, batch->done++);
  if (mesh)
    sf_mesh_centroids(mesh, &(sf_set){.count = batch->count, .members = batch->members}, batch->centroids);
  return batch->count > 0;
}
