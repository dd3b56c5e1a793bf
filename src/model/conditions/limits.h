/* A step's `until`, resolved to columns. */
#ifndef SF_MODEL_CONDITIONS_LIMITS_H
#define SF_MODEL_CONDITIONS_LIMITS_H

#include "model/builder.h"

sf_status sf_build_limits(sf_builder *builder, const sf_node *until, sf_step *step);

#endif
