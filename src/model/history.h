/* The factor of a step's history, as a function of the fraction of the step. */
#ifndef SF_MODEL_HISTORY_H
#define SF_MODEL_HISTORY_H

#include "slipfem/model.h"

static inline bool sf_is_ramp(const sf_history *history) {
  return history->cycles == 0 && history->count == 0;
}

double sf_history_factor(const sf_history *history, double fraction);

/* The first fraction after `from` on which an automatic step must land; at most `end`. */
double sf_history_landing(const sf_history *history, double from, double end);

#endif
