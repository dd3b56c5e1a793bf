/* What changes the points between increments: the reorientation of a lattice into its twin. */
#ifndef SF_MECHANICS_STATE_AFTER_COMMIT_H
#define SF_MECHANICS_STATE_AFTER_COMMIT_H

#include "mechanics/body.h"

static inline bool sf_reorients(const sf_material *material) {
  return material->choices[SF_REORIENTATION].descriptor != NULL;
}

bool sf_model_reorients(const sf_model *model);

/* Of the state just committed. Collective. */
void sf_body_after_commit(sf_body *body);

/* The twin that a point's lattice last took, from 1; 0 if it has its first. An aggregate gives its first
 * member's, as it does for Fe. */
int sf_body_last_twin(const sf_body *body, int element, int point);

/* Adds an element's reference volume to volumes[last twin]. */
void sf_add_twin_volumes(const sf_body *body, int element, double volumes[SF_MAX_TWINS + 1]);
/* The index of the largest. Round-off does not choose among equals. */
int sf_largest_twin(const double volumes[SF_MAX_TWINS + 1]);

#endif
