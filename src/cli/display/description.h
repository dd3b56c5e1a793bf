/* What slipfem check says of a valid case. */
#ifndef SF_CLI_DISPLAY_DESCRIPTION_H
#define SF_CLI_DISPLAY_DESCRIPTION_H

#include "slipfem/model.h"

/* Its sizes, materials, sets and orientations. */
void sf_print_description(const sf_model *model);

#endif
