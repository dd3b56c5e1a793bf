/* Leaves out of a long line what would not show. */
#ifndef SF_OUTPUT_PLOT_THINNING_H
#define SF_OUTPUT_PLOT_THINNING_H

#include <stdbool.h>

#include "slipfem/arena.h"

/* In pixels. */
typedef struct {
  double x, y;
  bool joined; /* to the vertex before it */
} sf_vertex;

/* Thins in place and in linear time, and returns how many vertices remain. No part of the line moves by as
 * much as a pixel, however often it turns or crosses itself. */
int sf_thin_line(int count, sf_vertex vertices[]);

#endif
