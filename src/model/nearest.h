/* The seed nearest a point, from a k-d tree. */
#ifndef SF_MODEL_NEAREST_H
#define SF_MODEL_NEAREST_H

#include "input/spec.h"

typedef struct {
  int count;
  struct sf_tree_point *points;
  double low[3], high[3]; /* the box around them */
} sf_seed_tree;

sf_status sf_seed_tree_build(sf_arena *arena, const sf_seed seeds[], int count, sf_seed_tree *tree,
                             sf_error *error);
/* An index into the seeds. Of those that are equally near, up to round-off, the first. */
int sf_seed_tree_nearest(const sf_seed_tree *tree, const double x[3]);
/* The same, but quicker where only a seed within `reach` is of use. -1 if there is none. */
int sf_seed_tree_nearest_within(const sf_seed_tree *tree, const double x[3], double reach);
/* A tree of plain points. */
sf_status sf_point_tree_build(sf_arena *arena, const double points[][3], int count, sf_seed_tree *tree,
                              sf_error *error);
/* Lists the points in a box, in any order, and returns their number. */
int sf_seed_tree_in_box(const sf_seed_tree *tree, const double low[3], const double high[3], int indices[]);

#endif
