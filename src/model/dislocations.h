/* The checks of a model whose materials have `gnd`. */
#ifndef SF_MODEL_DISLOCATIONS_H
#define SF_MODEL_DISLOCATIONS_H

#include "model/builder.h"

/* Refuses points that have no neighbours in their grain, and notices a mesh or unit that does not suit. */
sf_status sf_check_dislocations(sf_builder *builder);

#endif
