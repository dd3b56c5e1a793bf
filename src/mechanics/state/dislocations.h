/* The density of geometrically necessary dislocations, for the materials that have `gnd`. */
#ifndef SF_MECHANICS_STATE_DISLOCATIONS_H
#define SF_MECHANICS_STATE_DISLOCATIONS_H

#include "mechanics/body.h"

/* Sets body->dislocations, unless no material has any. */
sf_status sf_dislocations_create(sf_body *body, sf_arena *arena, sf_error *error);

/* Finds the densities of the committed state, and writes them into it. Collective. */
void sf_dislocations_update(sf_body *body);

/* The share by which that raised the mean slip resistance: what the last increment's stress lags by. */
double sf_dislocations_lag(const sf_body *body);

#endif
