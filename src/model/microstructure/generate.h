/* The grains and aggregates of a region that has a design. */
#ifndef SF_MODEL_MICROSTRUCTURE_GENERATE_H
#define SF_MODEL_MICROSTRUCTURE_GENERATE_H

#include "model/builder.h"

/* cells.c: leaves the index of its seed in each element's grain. Gives each grain's share of the volume, and
 * the share that it was meant to have, or 0. */
sf_status sf_lay_out_cells(sf_builder *builder, sf_arena *scratch, const sf_region_spec *region,
                           const sf_set *elements, const sf_seed seeds[], double shares[], double meant[]);

/* Likewise joins the elements to the seeds, and then orients the seeds and gives each a material. */
sf_status sf_generate_grains(sf_builder *builder, const sf_region_spec *region, const sf_set *elements,
                             sf_seed seeds[], int **materials);
/* Orients the members, unless they are all those of a file. */
sf_status sf_generate_aggregate(sf_builder *builder, const sf_region_spec *region, sf_texture *texture);

#endif
