/* Hardening by geometrically necessary dislocations, whose density the body finds after each increment. */
#ifndef SF_MATERIALS_OPTIONS_GND_H
#define SF_MATERIALS_OPTIONS_GND_H

#include "materials/laws.h"

enum { SF_GND_BURGERS, SF_GND_ALPHA, SF_GND_SHEAR_MODULUS, SF_GND_SMOOTHING };
enum { SF_GND_DENSITY, SF_GND_UNDO_TURNS }; /* variables; the second is stored only with reorientation */

/* (α μ b)² ρ, which adds to the square of every slip resistance. */
sf_real sf_gnd_hardening(const sf_constants *constants, sf_real density);

#endif
