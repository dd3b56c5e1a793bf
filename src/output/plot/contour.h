/* Filled contours of a density in multiples of random. */
#ifndef SF_OUTPUT_PLOT_CONTOUR_H
#define SF_OUTPUT_PLOT_CONTOUR_H

#include "output/plot/svg.h"

enum { SF_MOST_LEVELS = 8 };

/* From 1, in the least of the ratios √2, 2, 4 and so on that reaches a peak. Below 1 is white. */
typedef struct {
  int count;
  double values[SF_MOST_LEVELS];
} sf_levels;

sf_levels sf_levels_up_to(double peak);

/* Values at nodes, and where those lie in the picture. */
typedef struct {
  const double *values;
  int counts[2], stride; /* columns and rows; the distance between rows in `values` */
  double origin[2], step[2];
  double margin; /* the steps by which the fill goes on beyond the outer nodes */
} sf_contour_grid;

void sf_contours_draw(sf_svg *svg, const sf_contour_grid *grid, const sf_levels *levels);

/* A level key, centred on x. It needs 300 pixels of width and 60 below y. */
void sf_levels_draw(sf_svg *svg, double x, double y, const sf_levels *levels, double peak);

#endif
