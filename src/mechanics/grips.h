/* The angles of the model's grips, in radians and with all their whole turns. */
#ifndef SF_MECHANICS_GRIPS_H
#define SF_MECHANICS_GRIPS_H

#include "slipfem/archive.h"
#include "slipfem/model.h"

typedef struct {
  const sf_model *model;   /* the whole one */
  double *angles, *starts; /* at the last converged increment, and as the step began */
} sf_grips;

sf_status sf_grips_create(const sf_model *model, sf_arena *arena, sf_grips *grips, sf_error *error);

void sf_grips_begin(sf_grips *grips);

/* By how much a step turns a grip. */
static inline double sf_grip_turn(const sf_grips *grips, const sf_nodal_motion *motion) {
  return motion->angle - grips->starts[motion->grip];
}

/* Accepts an increment from the displacements `before` to `after`, which ends at `fraction`. A grip that the
 * step does not turn goes with its nodes. Collective. */
void sf_grips_commit(sf_grips *grips, const sf_step *step, double fraction, const double *before,
                     const double *after);

/* Adds nothing to the checkpoint of a model without grips. */
void sf_grips_archive(sf_grips *grips, sf_archive *archive);

#endif
