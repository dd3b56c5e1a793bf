/* Lays a tessellation on a mesh: each element belongs to the cell that holds its centroid. */
#ifndef SF_MODEL_MICROSTRUCTURE_TESSELLATION_H
#define SF_MODEL_MICROSTRUCTURE_TESSELLATION_H

#include "model/builder.h"

/* The element sets group1, group2 and so on, unless the mesh has them. Before the standard sets. */
sf_status sf_add_cell_groups(sf_builder *builder);
/* Leaves the index of its cell in each element's grain. */
sf_status sf_join_cells(sf_builder *builder, const sf_region_spec *region, const sf_set *elements);

#endif
