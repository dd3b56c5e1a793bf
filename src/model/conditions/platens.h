/* `planar`: nodes that share one displacement along an axis. */
#ifndef SF_MODEL_CONDITIONS_PLATENS_H
#define SF_MODEL_CONDITIONS_PLATENS_H

#include "model/builder.h"

static inline bool sf_is_platen(const sf_condition *condition) {
  return condition->planar[0] || condition->planar[1] || condition->planar[2];
}

/* Adds a row to the support of each such node, after the displacements. Faces that share a node and an axis
 * are one platen. Where a displacement holds one of its nodes, it holds them all. */
sf_status sf_add_platens(const sf_builder *builder, const sf_resolved_boundary boundaries[2],
                         sf_arena *scratch, sf_step *step);

#endif
