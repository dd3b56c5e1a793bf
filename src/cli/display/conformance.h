/* slipfem check --tangent */
#ifndef SF_CLI_DISPLAY_CONFORMANCE_H
#define SF_CLI_DISPLAY_CONFORMANCE_H

#include "slipfem/model.h"

/* Checks every material, and prints a line for each check unless `quiet`. SF_FAILED if any fails. */
sf_status sf_examine_materials(const sf_model *model, bool quiet, sf_error *error);

#endif
