/* From an element's integration points to its nodes. */
#ifndef SF_ANALYSIS_EXTRAPOLATION_H
#define SF_ANALYSIS_EXTRAPOLATION_H

#include "slipfem/element.h"

/* The value at node a is Σ weights[a][p] · value[p]. */
typedef struct {
  const sf_element_type *type;
  double weights[SF_MAX_NODES][SF_MAX_POINTS];
} sf_extrapolation;

/* The least-squares fit that is linear in the natural coordinates, and constant along any direction in which
 * the points do not spread. It recovers bending, and overshoots less than a fit of higher order. */
void sf_extrapolation_build(sf_extrapolation *extrapolation, const sf_element_type *type);

#endif
