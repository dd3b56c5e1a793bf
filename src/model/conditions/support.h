/* Merges conditions of the form direction · u = value into one support. */
#ifndef SF_MODEL_CONDITIONS_SUPPORT_H
#define SF_MODEL_CONDITIONS_SUPPORT_H

#include "slipfem/model.h"

/* Adds a row, unless the rows so far imply it to within `slack` and round-off. `direction` has length 1.
 * False if it contradicts them. */
bool sf_support_add(sf_support *support, const double direction[3], double value, double slack);

/* Completes the basis, with Cartesian unit vectors wherever the held or the free directions contain them. */
void sf_support_finish(sf_support *support);

/* The same, but it leaves the held rows as they are. */
void sf_support_complete(sf_support *support);

/* NULL if the node has none. */
sf_support *sf_support_of(const sf_step *step, int node);

/* The platen that row k of a finished support moves with, from 1; or 0. */
static inline int sf_platen_of_row(const sf_support *support, int k) {
  for (int i = 0; i < 3; i++)
    if (support->platen[i] && support->basis.m[k][i] > 0.5) return support->platen[i];
  return 0;
}

#endif
