/* The seed nearest a point, from a k-d tree. */
#ifndef SF_MODEL_NEAREST_H
#define SF_MODEL_NEAREST_H

#include "input/spec.h"

typedef struct {
  int count;
  struct sf_tree_point *points;
} sf_seed_tree;

sf_status sf_seed_tree_build(sf_arena *arena, const sf_seed seeds[], int count, sf_seed_tree *tree,
                             sf_error *error);
/* An index into the seeds. Of those that are equally near, up to round-off, the first. */
int sf_seed_tree_nearest(const sf_seed_tree *tree, const double x[3]);

#endif
