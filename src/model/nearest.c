/* The tree is implicit: the middle point of a range splits it along that point's axis. */
#include "model/nearest.h"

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

sf_status sf_seed_tree_build(sf_arena *arena, const sf_seed seeds[], int count, sf_seed_tree *tree,
                             sf_error *error) {
  tree->count = count;
  SF_NEW(arena, tree->points, count, error);
  for (int k = 0; k < count; k++)
    tree->points[k] = (point){{seeds[k].x[0], seeds[k].x[1], seeds[k].x[2]}, k, 0};
  split(tree->points, count);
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

static void search(const point points[], int count, query *q) {
  if (count == 0) return;
  const int middle = count / 2;
  const point *halves[2] = {points, points + middle + 1}, *p = &points[middle];
  const int counts[2] = {middle, count - middle - 1};
  const double gap = q->x[p->axis] - p->x[p->axis];
  const int side = gap > 0;
  consider(p, q);
  search(halves[side], counts[side], q);
  if (gap * gap <= q->square * tie) search(halves[!side], counts[!side], q);
}

int sf_seed_tree_nearest(const sf_seed_tree *tree, const double x[3]) {
  query q = {x, INFINITY, 0};
  search(tree->points, tree->count, &q);
  return q.index;
}
