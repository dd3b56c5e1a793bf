/* The pole figures and the inverse pole figure of one texture, in a row or singly. */
#ifndef SF_OUTPUT_PLOT_POLE_FIGURE_H
#define SF_OUTPUT_PLOT_POLE_FIGURE_H

#include "output/plot/density.h"
#include "output/plot/svg.h"

/* Poles in one cell are one dot, and where the dots are too many, they are sampled by weight. */
sf_svg sf_pole_points_draw(sf_arena *arena, const sf_orientation_sample *texture, const char *title,
                           const char *colour);

/* Of a smoothed texture. The colours run from 0 to `peak`, which is positive. */
sf_status sf_pole_density_draw(sf_arena *arena, const sf_orientation_sample *texture, const char *title,
                               double peak, sf_svg *svg, sf_error *error);

/* One view of that row by itself, narrow enough for a phone. */
sf_status sf_pole_view_draw(sf_arena *arena, const sf_orientation_sample *texture, int view, double peak,
                            sf_svg *svg, sf_error *error);

/* The standard triangle in the colours of sf_ipf_colour. The texture need only be started. */
sf_status sf_ipf_key_draw(sf_arena *arena, const sf_orientation_sample *texture, const char *title,
                          sf_svg *svg, sf_error *error);

#endif
