/* A map of the hills and hollows of a surface. */
#ifndef SF_OUTPUT_PLOT_RELIEF_H
#define SF_OUTPUT_PLOT_RELIEF_H

#include "output/plot/shape.h"

/* The surface's values are its heights. The map is a square about the origin, in the first two of `axes`. */
typedef struct {
  sf_surface surface;
  sf_matrix axes;
  double half_width, range; /* the colours run from −range to range */
  sf_labels labels;
} sf_relief;

sf_status sf_relief_draw(sf_arena *arena, const sf_relief *relief, const char *title, sf_svg *svg,
                         sf_error *error);

#endif
