/* Merges conditions of the form direction · u = value into one support. */
#ifndef SF_MODEL_CONDITIONS_SUPPORT_H
#define SF_MODEL_CONDITIONS_SUPPORT_H

#include "slipfem/model.h"

/* Adds a row, unless the rows so far imply it to within `slack` and round-off. `direction` has length 1.
 * False if it contradicts them. */
bool sf_support_add(sf_support *support, const double direction[3], double value, double slack);

/* Completes the basis, with Cartesian unit vectors wherever the held or the free directions contain them. */
void sf_support_finish(sf_support *support);

#endif
