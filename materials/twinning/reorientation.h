#ifndef SF_MATERIALS_TWINNING_REORIENTATION_H
#define SF_MATERIALS_TWINNING_REORIENTATION_H

#include "slipfem/material.h"

/* Indices into the variables of SF_REORIENTATION. */
enum { SF_REORIENTATIONS, SF_LAST_TWIN };

/* The `after_commit` of the crystal models. */
unsigned sf_reorient(const sf_material *material, const sf_commit_context *context,
                     double (*state)[SF_LANES]);

#endif
