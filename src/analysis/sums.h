/* Integrals over a set of integration points, from which the means of cells and of grains come. */
#ifndef SF_ANALYSIS_SUMS_H
#define SF_ANALYSIS_SUMS_H

#include "slipfem/analysis.h"

/* The stress is integrated over the current volume, and the rest over the reference one. Only doubles, so
 * that ranks can add theirs up. */
typedef struct {
  double volume, current_volume, slip, resistance;
  sf_matrix stress, strain, Fe;
} sf_sums;

typedef struct {
  double volume;
  sf_matrix cauchy, Fe;
} sf_summand;

sf_summand sf_sums_add(sf_sums *sums, const sf_model *model, const sf_body *body, int element, int point);
/* Turns all but the two volumes into means. */
void sf_sums_divide(sf_sums *sums);

#endif
