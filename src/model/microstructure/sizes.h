/* Laguerre cells with a log-normal distribution of sizes. */
#ifndef SF_MODEL_MICROSTRUCTURE_SIZES_H
#define SF_MODEL_MICROSTRUCTURE_SIZES_H

#include <stdint.h>

#include "model/microstructure/laguerre.h"

/* Moves and weighs the seeds until each cell has about its share of the samples' volume. `spread` is the
 * standard deviation of ln(diameter). Leaves those shares, which depend on no sample, in `shares`. */
sf_status sf_fit_sizes(sf_arena *scratch, sf_laguerre *diagram, double spread, uint64_t random_state,
                       double shares[], sf_error *error);

#endif
