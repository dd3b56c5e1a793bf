/* Turns forces, tractions and pressures into a step's nodal loads and follower pressures. */
#ifndef SF_MODEL_CONDITIONS_LOADS_H
#define SF_MODEL_CONDITIONS_LOADS_H

#include "model/builder.h"

/* A boundary with the nodes of each condition. */
typedef struct {
  const sf_boundary_spec *spec;
  sf_set *nodes;
} sf_resolved_boundary;

/* The loads of the case's boundary and of the step's own add up. The step must have its supports. */
sf_status sf_build_loads(sf_builder *builder, const sf_resolved_boundary boundaries[2], sf_step *step);

#endif
