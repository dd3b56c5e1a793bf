/* Pole figures and inverse pole figures, several in a picture or singly. */
#ifndef SF_OUTPUT_PLOT_POLE_FIGURE_H
#define SF_OUTPUT_PLOT_POLE_FIGURE_H

#include "output/plot/contour.h"
#include "output/plot/density.h"
#include "output/plot/labels.h"

typedef struct {
  const char *title, *subtitle;
  const sf_pole_set *set;
  const sf_labels *labels;
  int count;
  const sf_pole_view *views;
  const char *const *names;
} sf_pole_figures;

/* Poles in one cell are one dot, and where the dots are too many, they are sampled by weight. */
sf_svg sf_pole_points_draw(sf_arena *arena, const sf_pole_figures *figures, const char *colour);
/* Of smoothed views. */
sf_svg sf_pole_contours_draw(sf_arena *arena, const sf_pole_figures *figures, const sf_levels *levels);

/* One view of a smoothed texture. The colours run from 0 to `peak`, which is positive. */
sf_status sf_pole_view_draw(sf_arena *arena, const sf_orientation_sample *texture, int view, double peak,
                            sf_svg *svg, sf_error *error);

/* The standard triangle in the colours of sf_ipf_colour. The texture need only be started. */
sf_status sf_ipf_key_draw(sf_arena *arena, const sf_orientation_sample *texture, const char *title,
                          sf_svg *svg, sf_error *error);

#endif
