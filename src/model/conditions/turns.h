/* A step goes straight to its end, and so cuts across the arc of any turn. Each function gives one notice,
 * for the largest turn, if that distorts the body. The model must have its steps. */
#ifndef SF_MODEL_CONDITIONS_TURNS_H
#define SF_MODEL_CONDITIONS_TURNS_H

#include "model/conditions/loads.h"

/* The case's boundary and the step's own, for each step as it is written. */
sf_status sf_notice_turning_conditions(sf_builder *builder, const sf_resolved_boundary boundaries[][2]);
sf_status sf_notice_turning_averages(sf_builder *builder);

#endif
