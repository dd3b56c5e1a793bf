#ifndef SF_CLI_DISPLAY_DIFFERENCES_H
#define SF_CLI_DISPLAY_DIFFERENCES_H

#include "slipfem/comparison.h"

/* The rows of comparison.csv that are more than noise, and what each model cost. */
void sf_print_differences(const sf_side sides[SF_SIDES], const sf_outcome outcomes[SF_SIDES],
                          const sf_differences *differences);

#endif
