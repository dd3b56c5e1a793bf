/* Sums over all the elements of a body, in an order that does not depend on the threads. */
#ifndef SF_ANALYSIS_TOTALS_H
#define SF_ANALYSIS_TOTALS_H

#include "slipfem/analysis.h"

/* Adds an element's terms. It has the whole model's number. Called from several threads at once. */
typedef void sf_element_terms(const sf_body *body, int element, double sums[]);

/* Collective. */
sf_status sf_body_totals(const sf_body *body, sf_element_terms *add, int count, double totals[],
                         sf_error *error);

#endif
