#ifndef SF_OUTPUT_TEXTURE_ODF_FIGURE_H
#define SF_OUTPUT_TEXTURE_ODF_FIGURE_H

#include "output/plot/contour.h"
#include "output/texture/odf.h"

/* Sections with φ1 across and Φ down. φ1 ends at 90° if they are orthotropic, and at 360° otherwise. */
sf_svg sf_odf_draw(sf_arena *arena, int count, const sf_odf_section sections[], bool orthotropic,
                   const char *subtitle, const sf_levels *levels);

#endif
