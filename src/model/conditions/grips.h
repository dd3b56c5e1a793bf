/* Conditions that carry nodes along curved paths: `rotate` and `velocity_gradient`. */
#ifndef SF_MODEL_CONDITIONS_GRIPS_H
#define SF_MODEL_CONDITIONS_GRIPS_H

#include "model/builder.h"

static inline bool sf_is_motion(const sf_condition *condition) {
  return condition->rotates || condition->has_velocity_gradient;
}

/* W, for which W x = axis × x. */
static inline sf_matrix sf_spin_about(const double axis[3]) {
  return (sf_matrix){{{0, -axis[2], axis[1]}, {axis[2], 0, -axis[0]}, {-axis[1], axis[0], 0}}};
}

/* Gives the step its motions, and the model their grips. Every node of those has a finished support. */
sf_status sf_add_motions(const sf_builder *builder, const sf_resolved_boundary boundaries[2],
                         sf_arena *scratch, sf_step *step);

#endif
