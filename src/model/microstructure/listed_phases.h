#ifndef SF_MODEL_MICROSTRUCTURE_LISTED_PHASES_H
#define SF_MODEL_MICROSTRUCTURE_LISTED_PHASES_H

#include "model/builder.h"

/* The grain that takes the first entry of DAMASK's list, and why. The mesh file must number its grains. */
int sf_first_damask_number(const sf_builder *builder, bool *is_gmsh, bool *has_zero);
/* phase1, phase2 and so on, and the phases' names. Before the standard sets. */
sf_status sf_add_listed_phase_sets(sf_builder *builder);

#endif
