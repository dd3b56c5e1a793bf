/* Ties a periodic cell whose sides are not flat, such as one that follows its grains. The periods lie along
 * the axes, and are found from the mesh itself, since most formats do not state them. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/integers.h"
#include "model/builder.h"

typedef struct {
  sf_builder *builder;
  unsigned char *outer; /* as sf_mesh_outer_faces gives them */
  sf_set nodes;         /* on those faces */
  double (*spots)[3];   /* room for a point for each */
  int *found;           /* and for an index */
  double periods[3];
} surface;

static sf_status find_surface(surface *self) {
  sf_builder *builder = self->builder;
  const sf_mesh *mesh = &builder->model->mesh;
  bool *marked = NULL;
  SF_NEW(&builder->scratch, marked, mesh->node_count, builder->error);
  SF_NEW(&builder->scratch, self->outer, mesh->element_count, builder->error);
  SF_TRY(sf_mesh_outer_faces(mesh, self->outer, builder->error));
  sf_mesh_mark_faces(mesh, self->outer, marked);
  SF_TRY(sf_collect_set(&builder->scratch, marked, mesh->node_count, &self->nodes, builder->error));
  SF_NEW(&builder->scratch, self->spots, self->nodes.count, builder->error);
  SF_NEW(&builder->scratch, self->found, self->nodes.count, builder->error);
  return SF_OK;
}

static const double *position(const surface *self, int k) {
  return self->builder->model->mesh.x[self->nodes.members[k]];
}

/* With the coordinate along `flat` set to 0, unless that is -1. */
static sf_status plant_tree(surface *self, int flat, sf_seed_tree *tree) {
  for (int k = 0; k < self->nodes.count; k++)
    for (int i = 0; i < 3; i++) self->spots[k][i] = i == flat ? 0 : position(self, k)[i];
  return sf_point_tree_build(&self->builder->scratch, (const double(*)[3])self->spots, self->nodes.count,
                             tree, self->builder->error);
}

static int find_at(const surface *self, const sf_seed_tree *tree, const double x[3]) {
  const double reach = self->builder->extent.tolerance;
  return sf_seed_tree_in_box(tree, (const double[]){x[0] - reach, x[1] - reach, x[2] - reach},
                             (const double[]){x[0] + reach, x[1] + reach, x[2] + reach}, self->found);
}

static int ascending(const void *left, const void *right) {
  const double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

/* 0 if there are none. Of equally common ones, the largest. */
static double most_common(double values[], int count, double tolerance) {
  double value = 0;
  qsort(values, (size_t)count, sizeof *values, ascending);
  for (int first = 0, last = 0, most = 0; last < count; last++) {
    while (values[last] - values[first] > tolerance) first++;
    if (last - first < most) continue;
    most = last - first;
    value = values[(first + last) / 2];
  }
  return value;
}

/* The most common distance between the ends of a row of nodes along the axis. */
static sf_status find_period(surface *self, int axis) {
  sf_builder *builder = self->builder;
  sf_seed_tree tree;
  double *lengths = NULL;
  bool *is_seen = NULL;
  int count = 0;
  SF_NEW(&builder->scratch, lengths, self->nodes.count, builder->error);
  SF_NEW(&builder->scratch, is_seen, self->nodes.count, builder->error);
  SF_TRY(plant_tree(self, axis, &tree));
  for (int k = 0; k < self->nodes.count; k++) {
    if (is_seen[k]) continue;
    double low = INFINITY, high = -INFINITY;
    for (int n = find_at(self, &tree, self->spots[k]) - 1; n >= 0; n--) {
      is_seen[self->found[n]] = true;
      low = fmin(low, position(self, self->found[n])[axis]);
      high = fmax(high, position(self, self->found[n])[axis]);
    }
    if (high - low > builder->extent.tolerance) lengths[count++] = high - low;
  }
  self->periods[axis] = most_common(lengths, count, builder->extent.tolerance);
  return SF_OK;
}

/* Of the nodes that lie whole periods apart, the lowest is the image of all. */
static sf_status tie_nodes(surface *self) {
  enum { REACH = 2, SPAN = 2 * REACH + 1 }; /* in periods */
  sf_model *model = self->builder->model;
  sf_seed_tree tree;
  SF_TRY(plant_tree(self, -1, &tree));
  for (int n = 0; n < model->mesh.node_count; n++) model->image[n] = n;
  for (int k = 0; k < self->nodes.count; k++)
    for (int shift = 0; shift < SPAN * SPAN * SPAN / 2; shift++) {
      const int steps[3] = {shift % SPAN - REACH, shift / SPAN % SPAN - REACH, shift / (SPAN * SPAN) - REACH};
      double x[3];
      for (int i = 0; i < 3; i++) x[i] = position(self, k)[i] + steps[i] * self->periods[i];
      const int partner = sf_seed_tree_nearest_within(&tree, x, self->builder->extent.tolerance);
      if (partner < 0) continue;
      model->image[self->nodes.members[k]] = self->nodes.members[partner];
      break;
    }
  for (int n = 0; n < model->mesh.node_count; n++) model->image[n] = sf_root_of(model->image, n);
  return SF_OK;
}

/* The same for a face and its partner, and for their place in the cell. */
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
  const sf_mesh *mesh = &builder->model->mesh;
  SF_LIST(int) open = {0}; /* for each key: such a node, or -1 */
  sf_index keys;
  size_t count = 0;
  for (int e = 0; e < mesh->element_count; e++) count += (size_t)__builtin_popcount(self->outer[e]);
  SF_TRY(sf_index_create(&builder->scratch, count, &keys, builder->error));
  for (int e = 0; e < mesh->element_count; e++)
    for (int f = 0; self->outer[e] >> f; f++) {
      if (!(self->outer[e] >> f & 1)) continue;
      int nodes[SF_MAX_FACE_NODES] = {0};
      const int size = sf_mesh_face_nodes(mesh, e, f, nodes);
      const int earlier = sf_index_add(&keys, key_of_face(builder->model, nodes, size), open.count);
      if (earlier < 0)
        SF_APPEND(&builder->scratch, open, nodes[0], builder->error);
      else if (open.items)
        open.items[earlier] = open.items[earlier] < 0 ? nodes[0] : -1;
    }
  *node = -1;
  for (int k = 0; k < open.count && *node < 0; k++) *node = open.items[k];
  return SF_OK;
}

/* Open faces could be pores or cracks. They are taken for pores only on the word of the file. */
static sf_status check_closed(const surface *self) {
  sf_builder *builder = self->builder;
  const sf_place place = builder->input->mesh.periodic_place;
  const double *periods = self->periods;
  const double filled = builder->model->mesh.volume / (periods[0] * periods[1] * periods[2]);
  int open = -1;
  SF_TRY(find_open_face(self, &open));
  if (open < 0 && fabs(filled - 1) < 1e-3) return SF_OK;
  if (filled < 1 - 1e-6 && builder->file.periodic_axes == 7)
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
  surface self = {.builder = builder};
  SF_TRY(find_surface(&self));
  for (int axis = 0; axis < 3; axis++) {
    SF_TRY(find_period(&self, axis));
    if (self.periods[axis] <= 2 * builder->extent.tolerance)
      SF_RAISE(builder->error, SF_BAD_INPUT, builder->input->mesh.periodic_place,
               "no node has a partner along %c; make the mesh periodic along every axis (in Neper, with "
               "-periodicity all)",
               'x' + axis);
  }
  SF_TRY(tie_nodes(&self));
  SF_TRY(check_closed(&self));
  for (int i = 0; i < 3; i++) {
    builder->cell.low[i] = (builder->extent.low[i] + builder->extent.high[i] - self.periods[i]) / 2;
    builder->cell.high[i] = builder->cell.low[i] + self.periods[i];
  }
  return SF_OK;
}
