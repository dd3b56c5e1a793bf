/* The tree is implicit: the middle point of a range splits it along that point's axis. */
#include "model/nearest.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* Squared distances within this ratio are a tie, so that round-off in a centroid does not pick the grain. */
static const double tie = 1 + 1e-10;

typedef struct sf_tree_point {
  double x[3];
  int index, axis;
} point;

typedef struct {
  const double *x;
  double square;
  int index;
  double gaps[3]; /* from x to the box of the points that are being searched */
} query;

static int along_axis(const void *left, const void *right) {
  const point *a = left, *b = right;
  const double p = a->x[a->axis], q = b->x[b->axis];
  return p != q ? (p > q) - (p < q) : a->index - b->index;
}

static int widest_axis(const point points[], int count) {
  int axis = 0;
  double widest = 0;
  for (int i = 0; i < 3; i++) {
    double low = INFINITY, high = -INFINITY;
    for (int k = 0; k < count; k++) {
      if (points[k].x[i] < low) low = points[k].x[i];
      if (points[k].x[i] > high) high = points[k].x[i];
    }
    if (high - low <= widest) continue;
    widest = high - low;
    axis = i;
  }
  return axis;
}

static void split(point points[], int count) {
  if (count < 2) return;
  const int axis = widest_axis(points, count), middle = count / 2;
  for (int k = 0; k < count; k++) points[k].axis = axis;
  qsort(points, (size_t)count, sizeof *points, along_axis);
  split(points, middle);
  split(points + middle + 1, count - middle - 1);
}

static void arrange(sf_seed_tree *tree) {
  for (int i = 0; i < 3; i++) {
    tree->low[i] = INFINITY;
    tree->high[i] = -INFINITY;
    for (int k = 0; k < tree->count; k++) {
      tree->low[i] = fmin(tree->low[i], tree->points[k].x[i]);
      tree->high[i] = fmax(tree->high[i], tree->points[k].x[i]);
    }
  }
  split(tree->points, tree->count);
}

sf_status sf_seed_tree_build(sf_arena *arena, const sf_seed seeds[], int count, sf_seed_tree *tree,
                             sf_error *error) {
  tree->count = count;
  SF_NEW(arena, tree->points, count, error);
  for (int k = 0; k < count; k++)
    tree->points[k] = (point){{seeds[k].x[0], seeds[k].x[1], seeds[k].x[2]}, k, 0};
  arrange(tree);
  return SF_OK;
}

sf_status sf_point_tree_build(sf_arena *arena, const double points[][3], int count, sf_seed_tree *tree,
                              sf_error *error) {
  tree->count = count;
  SF_NEW(arena, tree->points, count, error);
  for (int k = 0; k < count; k++) tree->points[k] = (point){{points[k][0], points[k][1], points[k][2]}, k, 0};
  arrange(tree);
  return SF_OK;
}

static void consider(const point *p, query *q) {
  double square = 0;
  for (int i = 0; i < 3; i++) square += (q->x[i] - p->x[i]) * (q->x[i] - p->x[i]);
  if (square * tie < q->square || (square <= q->square * tie && p->index < q->index)) {
    q->square = square;
    q->index = p->index;
  }
}

/* Going by the distance to a whole box, not just to its last plane, keeps it quick far outside the points. */
static void search(const point points[], int count, query *q) {
  double least = 0;
  for (int i = 0; i < 3; i++) least += q->gaps[i] * q->gaps[i];
  if (count == 0 || least > q->square * tie) return;
  const int middle = count / 2;
  const point *halves[2] = {points, points + middle + 1}, *p = &points[middle];
  const int counts[2] = {middle, count - middle - 1};
  const double gap = q->x[p->axis] - p->x[p->axis], before = q->gaps[p->axis];
  const int side = gap > 0;
  consider(p, q);
  search(halves[side], counts[side], q);
  q->gaps[p->axis] = gap;
  search(halves[!side], counts[!side], q);
  q->gaps[p->axis] = before;
}

int sf_seed_tree_nearest_within(const sf_seed_tree *tree, const double x[3], double reach) {
  query q = {x, reach * reach, .index = INT_MAX};
  for (int i = 0; i < 3; i++) q.gaps[i] = fmax(0, fmax(tree->low[i] - x[i], x[i] - tree->high[i]));
  search(tree->points, tree->count, &q);
  return q.index == INT_MAX ? -1 : q.index;
}

int sf_seed_tree_nearest(const sf_seed_tree *tree, const double x[3]) {
  const int nearest = sf_seed_tree_nearest_within(tree, x, INFINITY);
  return nearest < 0 ? 0 : nearest;
}

static int list_in_box(const point points[], int count, const double low[3], const double high[3],
                       int indices[]) {
  if (count == 0) return 0;
  const int middle = count / 2;
  const point *p = &points[middle];
  int found = 1;
  for (int i = 0; i < 3; i++) found &= p->x[i] >= low[i] && p->x[i] <= high[i];
  if (found) indices[0] = p->index;
  if (low[p->axis] <= p->x[p->axis]) found += list_in_box(points, middle, low, high, indices + found);
  if (high[p->axis] >= p->x[p->axis])
    found += list_in_box(p + 1, count - middle - 1, low, high, indices + found);
  return found;
}

int sf_seed_tree_in_box(const sf_seed_tree *tree, const double low[3], const double high[3], int indices[]) {
  return list_in_box(tree->points, tree->count, low, high, indices);
}
