/* surface_grains.csv: the grain, slip and colour of the element behind each outer face. */
#ifndef SF_OUTPUT_RESULTS_SURFACE_GRAINS_H
#define SF_OUTPUT_RESULTS_SURFACE_GRAINS_H

#include "output/vtk/fields.h"

#define SF_SURFACE_GRAINS "surface_grains.csv"

/* Bit f of outer_faces[e] is set if that face of the element is an outer one. A model without crystals gets
 * no table. Collective. */
sf_status sf_surface_grains_write(const char *folder, const sf_model *model, const sf_increment *increment,
                                  const unsigned char outer_faces[], sf_error *error);

#endif
