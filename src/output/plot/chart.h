/* Line charts. All texts are escaped. */
#ifndef SF_OUTPUT_PLOT_CHART_H
#define SF_OUTPUT_PLOT_CHART_H

#include "output/plot/svg.h"

/* At the width of a journal's column, 85 mm, the text has 8 points. */
enum { SF_CHART_WIDTH = 440, SF_CHART_HEIGHT = 340 };

typedef struct {
  const char *label; /* NULL leaves it out of the legend */
  int count;
  const double *x, *y; /* a point that is not finite, or not positive on a log axis, breaks the line */
  int colour;          /* index into the series palette; negative for grey */
  int dash;            /* 0 is solid; 1, 2 and 3 are dashed, dotted and both */
  bool markers;
  bool points_only; /* rings without a line, for a measurement */
} sf_curve;

typedef struct {
  const char *title, *x_label, *y_label; /* each may be NULL */
  int curve_count;
  const sf_curve *curves;
  bool log_y;
  bool equal_aspect;   /* a unit is as long in x as in y */
  bool from_zero;      /* the y axis includes 0 */
  bool whole_numbers;  /* ticks only at integers */
  bool whole_x;        /* likewise, on the x axis alone */
  double least_y_span; /* keeps round-off in a constant from filling the chart */
  int width, height;   /* 0 for the usual; the legend adds to the height */
  double x_step;       /* between the ticks; 0 for a round one */
} sf_chart;

/* A whole, ended picture. Long curves are thinned. */
sf_svg sf_chart_draw(sf_arena *arena, const sf_chart *chart);

#endif
