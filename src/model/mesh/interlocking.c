/* Ties a periodic cell whose sides are not flat, such as one that follows its grains. The periods lie along
 * the axes, and are found from the mesh itself unless the file states them. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/integers.h"
#include "model/builder.h"

static const double volume_slack = 1e-4;

typedef struct {
  int element, face;
} outer_face;

typedef struct {
  sf_builder *builder;
  SF_LIST(outer_face) faces;
  sf_set nodes; /* on those faces */
  double periods[3];
  bool is_stated; /* the file gives all three */
} surface;

static sf_status find_surface(surface *self) {
  sf_builder *builder = self->builder;
  const sf_mesh *mesh = &builder->model->mesh;
  unsigned char *outer = NULL;
  bool *marked = NULL;
  SF_NEW(&builder->scratch, marked, mesh->node_count, builder->error);
  SF_NEW(&builder->scratch, outer, mesh->element_count, builder->error);
  SF_TRY(sf_mesh_outer_faces(mesh, outer, builder->error));
  for (int e = 0; e < mesh->element_count; e++)
    for (int f = 0; outer[e] >> f; f++)
      if (outer[e] >> f & 1) SF_APPEND(&builder->scratch, self->faces, ((outer_face){e, f}), builder->error);
  sf_mesh_mark_faces(mesh, outer, marked);
  return sf_collect_set(&builder->scratch, marked, mesh->node_count, &self->nodes, builder->error);
}

/* Gives the middle of a face, unless the axis lies in its plane. */
static bool faces_along(const sf_mesh *mesh, outer_face face, int axis, double middle[3]) {
  const int count = mesh->types[face.element]->faces[face.face].corner_count;
  int nodes[SF_MAX_FACE_NODES] = {0};
  double diagonals[2][3], normal[3];
  sf_mesh_face_nodes(mesh, face.element, face.face, nodes);
  for (int i = 0; i < 3; i++) {
    diagonals[0][i] = mesh->x[nodes[2]][i] - mesh->x[nodes[0]][i];
    diagonals[1][i] = mesh->x[nodes[count - 1]][i] - mesh->x[nodes[1]][i];
    middle[i] = 0;
    for (int k = 0; k < count; k++) middle[i] += mesh->x[nodes[k]][i] / count;
  }
  sf_cross(diagonals[0], diagonals[1], normal);
  return fabs(normal[axis]) > 0.01 * sqrt(sf_dot(normal, normal));
}

static int ascending(const void *left, const void *right) {
  const double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

enum { CANDIDATES = 12 };

/* The most common first. */
typedef struct {
  double length;
  int votes;
} candidates[CANDIDATES + 1];

static void tally(double lengths[], int count, double tolerance, candidates best) {
  qsort(lengths, (size_t)count, sizeof *lengths, ascending);
  for (int first = 0, end = 0; first < count; first = end) {
    while (end < count && lengths[end] - lengths[first] <= tolerance) end++;
    int k = CANDIDATES;
    for (; k > 0 && best[k - 1].votes <= end - first; k--) best[k] = best[k - 1];
    best[k].length = lengths[(first + end) / 2];
    best[k].votes = end - first;
  }
}

/* A period is among the most common distances between the ends of a row of faces along its axis. */
static sf_status find_candidates(surface *self, int axis, candidates best) {
  sf_builder *builder = self->builder;
  const double reach = builder->extent.tolerance;
  sf_seed_tree tree;
  double(*spots)[3] = NULL, *levels = NULL, *lengths = NULL; /* a level is NAN once its row is measured */
  int *row = NULL, count = 0, rows = 0;
  SF_NEW(&builder->scratch, spots, self->faces.count, builder->error);
  SF_NEW(&builder->scratch, levels, self->faces.count, builder->error);
  SF_NEW(&builder->scratch, lengths, self->faces.count, builder->error);
  SF_NEW(&builder->scratch, row, self->faces.count, builder->error);
  for (int f = 0; f < self->faces.count; f++) {
    if (!faces_along(&builder->model->mesh, self->faces.items[f], axis, spots[count])) continue;
    levels[count] = spots[count][axis];
    spots[count++][axis] = 0;
  }
  SF_TRY(sf_point_tree_build(&builder->scratch, (const double(*)[3])spots, count, &tree, builder->error));
  for (int f = 0; f < count; f++) {
    if (isnan(levels[f])) continue;
    const double *x = spots[f];
    double low = INFINITY, high = -INFINITY;
    for (int k = sf_seed_tree_in_box(&tree, (const double[]){x[0] - reach, x[1] - reach, x[2] - reach},
                                     (const double[]){x[0] + reach, x[1] + reach, x[2] + reach}, row);
         k-- > 0;) {
      low = fmin(low, levels[row[k]]);
      high = fmax(high, levels[row[k]]);
      levels[row[k]] = NAN;
    }
    if (high - low > 2 * reach) lengths[rows++] = high - low;
  }
  tally(lengths, rows, reach, best);
  if (rows > 0) return SF_OK;
  SF_RAISE(builder->error, SF_BAD_INPUT, builder->input->mesh.periodic_place,
           "no face has a partner along %c; make the mesh periodic along every axis (in Neper, with "
           "-periodicity all)",
           'x' + axis);
}

static double share_filled(const surface *self, const double periods[3]) {
  return self->builder->model->mesh.volume / (periods[0] * periods[1] * periods[2]);
}

/* The likeliest three that give the mesh's volume; failing that, the likeliest. */
static sf_status find_periods(surface *self) {
  candidates best[3] = {{{0}}};
  double most = 0;
  for (int i = 0; i < 3; i++) {
    SF_TRY(find_candidates(self, i, best[i]));
    self->periods[i] = best[i][0].length;
  }
  for (int choice = 0; choice < CANDIDATES * CANDIDATES * CANDIDATES; choice++) {
    double periods[3], votes = 1;
    for (int i = 0, rest = choice; i < 3; i++, rest /= CANDIDATES) {
      periods[i] = best[i][rest % CANDIDATES].length;
      votes *= best[i][rest % CANDIDATES].votes;
    }
    if (votes <= most || fabs(share_filled(self, periods) - 1) > volume_slack) continue;
    most = votes;
    memcpy(self->periods, periods, sizeof periods);
  }
  return SF_OK;
}

/* Of the nodes that lie whole periods apart, the lowest is the image of all. */
static sf_status tie_nodes(surface *self) {
  enum { REACH = 2, SPAN = 2 * REACH + 1 }; /* in periods */
  sf_model *model = self->builder->model;
  sf_seed_tree tree;
  double(*spots)[3] = NULL;
  SF_NEW(&self->builder->scratch, spots, self->nodes.count, self->builder->error);
  for (int k = 0; k < self->nodes.count; k++)
    memcpy(spots[k], model->mesh.x[self->nodes.members[k]], sizeof *spots);
  SF_TRY(sf_point_tree_build(&self->builder->scratch, (const double(*)[3])spots, self->nodes.count, &tree,
                             self->builder->error));
  for (int n = 0; n < model->mesh.node_count; n++) model->image[n] = n;
  for (int k = 0; k < self->nodes.count; k++)
    for (int shift = 0; shift < SPAN * SPAN * SPAN / 2; shift++) {
      const int steps[3] = {shift % SPAN - REACH, shift / SPAN % SPAN - REACH, shift / (SPAN * SPAN) - REACH};
      double x[3];
      for (int i = 0; i < 3; i++) x[i] = spots[k][i] + steps[i] * self->periods[i];
      const int partner = sf_seed_tree_nearest_within(&tree, x, self->builder->extent.tolerance);
      if (partner < 0) continue;
      model->image[self->nodes.members[k]] = self->nodes.members[partner];
      break;
    }
  for (int n = 0; n < model->mesh.node_count; n++) model->image[n] = sf_root_of(model->image, n);
  return SF_OK;
}

/* The same for a face and its partner. */
static uint64_t key_of_face(const sf_model *model, const int nodes[], int count) {
  uint64_t key = 0;
  for (int k = 0; k < count; k++) {
    const uint64_t mixed = ((uint64_t)model->image[nodes[k]] + 1) * 0x9E3779B97F4A7C15U;
    key += (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9U;
  }
  return key;
}

/* Gives a node of an outer face that meets no other across the ties, or -1. */
static sf_status find_open_face(const surface *self, int *node) {
  sf_builder *builder = self->builder;
  int *open = NULL; /* such a node at the first face with each key, or -1 */
  sf_index keys;
  SF_NEW(&builder->scratch, open, self->faces.count, builder->error);
  SF_TRY(sf_index_create(&builder->scratch, (size_t)self->faces.count, &keys, builder->error));
  for (int f = 0; f < self->faces.count; f++) {
    int nodes[SF_MAX_FACE_NODES] = {0};
    const outer_face face = self->faces.items[f];
    const int size = sf_mesh_face_nodes(&builder->model->mesh, face.element, face.face, nodes);
    const int first = sf_index_add(&keys, key_of_face(builder->model, nodes, size), f);
    open[f] = first < 0 ? nodes[0] : -1;
    if (first >= 0) open[first] = open[first] < 0 ? nodes[0] : -1;
  }
  *node = -1;
  for (int f = 0; f < self->faces.count && *node < 0; f++) *node = open[f];
  return SF_OK;
}

/* Open faces could be pores or cracks. They are taken for pores only on the word of the file. */
static sf_status check_closed(const surface *self) {
  sf_builder *builder = self->builder;
  const sf_place place = builder->input->mesh.periodic_place;
  const double *periods = self->periods;
  const double filled = share_filled(self, periods);
  int open = -1;
  SF_TRY(find_open_face(self, &open));
  if (open < 0 && fabs(filled - 1) <= volume_slack) return SF_OK;
  if (filled < 1 - 1e-6 && self->is_stated)
    return sf_notice(builder, place,
                     "the mesh fills %.4g %% of its cell of %g by %g by %g; the rest counts as pores",
                     100 * filled, periods[0], periods[1], periods[2]);
  const double *x = builder->model->mesh.x[open < 0 ? 0 : open];
  SF_RAISE(
      builder->error, SF_BAD_INPUT, place,
      "copies of the mesh, %g, %g and %g apart along x, y and z, do not meet node for node, as at [%g, %g, "
      "%g]; make it periodic along every axis (in Neper, with -periodicity all)",
      periods[0], periods[1], periods[2], x[0], x[1], x[2]);
}

sf_status sf_tie_interlocking(sf_builder *builder) {
  const double *stated = builder->file.periods;
  surface self = {.builder = builder,
                  .periods = {stated[0], stated[1], stated[2]},
                  .is_stated = fmin(stated[0], fmin(stated[1], stated[2])) > 2 * builder->extent.tolerance};
  SF_TRY(find_surface(&self));
  if (!self.is_stated) SF_TRY(find_periods(&self));
  SF_TRY(tie_nodes(&self));
  SF_TRY(check_closed(&self));
  for (int i = 0; i < 3; i++) {
    builder->extent.low[i] = (builder->bounds.low[i] + builder->bounds.high[i] - self.periods[i]) / 2;
    builder->extent.high[i] = builder->extent.low[i] + self.periods[i];
  }
  return SF_OK;
}
