/* Hardness and modulus from an unloading curve: Oliver and Pharr, J. Mater. Res. 7 (1992) 1564 and 19 (2004)
 * 3. */
#ifndef SF_ANALYSIS_OLIVER_PHARR_H
#define SF_ANALYSIS_OLIVER_PHARR_H

#include "analysis/indenter.h"

typedef struct {
  int count;
  const double *depth, *load;
} sf_load_curve;

/* The rows through which depth and load both fall, so that a hold is no part of it. */
typedef struct {
  int first, last;
} sf_unloading;

/* The first that starts at or after the row `from`; false if there is none. */
bool sf_find_unloading(const sf_load_curve *curve, int from, sf_unloading *unloading);

typedef struct {
  int point_count;                         /* that the fit has; with fewer than 3, the rest is 0 */
  double exponent, final_depth, stiffness; /* P ∝ (h − final_depth)^exponent, and dP/dh at the top */
  double epsilon, contact_depth, area, beta;
} sf_unloading_fit;

sf_unloading_fit sf_fit_unloading(const sf_indenter *indenter, const sf_load_curve *curve,
                                  sf_unloading unloading);

/* E/(1 − ν²), for a rigid tool with that projected area of contact. */
double sf_reduced_modulus(const sf_unloading_fit *fit, double area);

#endif
