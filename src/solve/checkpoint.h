/* What a checkpoint holds of the solver's parts. A change here needs a new SF_CHECKPOINT_VERSION. */
#ifndef SF_SOLVE_CHECKPOINT_H
#define SF_SOLVE_CHECKPOINT_H

#include "solve/newton.h"
#include "solve/predictor.h"

/* At a converged state. To restore it, `step` must be the one that it was saved in. */
void sf_archive_equilibrium(sf_archive *archive, sf_equilibrium *equilibrium, const sf_step *step);
void sf_archive_iteration(sf_archive *archive, sf_newton *newton, sf_predictor *predictor);
void sf_archive_counts(sf_archive *archive, sf_statistics *statistics);

#endif
