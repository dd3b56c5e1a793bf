/* Nye's tensor, the curl of the committed Fp within each grain, for the materials that have `gnd`. */
#ifndef SF_MECHANICS_STATE_NYE_H
#define SF_MECHANICS_STATE_NYE_H

#include "mechanics/body.h"

typedef struct sf_nye sf_nye;

/* For a local model. */
sf_status sf_nye_create(const sf_model *model, sf_arena *arena, sf_nye **result, sf_error *error);

/* Collective. */
void sf_nye_update(sf_nye *self, const sf_body *body);

/* Frobenius's, in a local element. */
double sf_nye_norm(const sf_nye *self, const sf_model *model, int element);

#endif
