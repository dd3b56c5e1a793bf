/* Stresses other than Schmid's that drive BCC slip. */
#ifndef SF_MATERIALS_OPTIONS_NON_SCHMID_H
#define SF_MATERIALS_OPTIONS_NON_SCHMID_H

#include "materials/laws.h"

/* Fills in crystal->handedness. */
void sf_prepare_non_schmid(const sf_material *material, sf_crystal *crystal);

/* The senses ± of system g are driven by (±odd + even) : M. */
void sf_non_schmid_tensors(const sf_constants *constants, int g, sf_tensor *odd, sf_tensor *even);

#endif
