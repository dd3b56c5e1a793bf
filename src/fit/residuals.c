/* Whether a fit departs from its data by more than scatter. Scatter adds nothing to the mean product of
 * neighbouring residuals, so that product measures the smooth part of the misfit. */
#include "fit/problem.h"

static const double LEAST_DEPARTURE = 0.01; /* that matters, as a misfit */

/* Where three neighbours depart most, so that one stray point does not count. */
static int worst_point(const sf_measured_curve *curve, const double simulated[]) {
  int worst = 1;
  double most = 0;
  for (int i = 1; i + 1 < curve->count; i++) {
    double sum = 0;
    for (int k = i - 1; k <= i + 1; k++) sum += simulated[k] - curve->y[k];
    if (fabs(sum) > most) worst = i;
    most = fmax(most, fabs(sum));
  }
  return worst;
}

static const char *advice(const sf_measured_curve *curve, int worst) {
  const bool may_have_toe = curve->abscissa.kind == SF_STRAIN || curve->abscissa.kind == SF_DISPLACEMENT;
  if (sf_is_load_depth(curve))
    return "Check the first touch ('offset: auto'), the tip's radius and the machine's compliance, or refine "
           "the mesh under the tip";
  if (may_have_toe && curve->ordinate.kind != SF_LATTICE_STRAIN &&
      fabs(curve->x[worst]) < 0.25 * fabs(curve->x[curve->count - 1]))
    return "Look for a toe ('offset: auto'), a compliant machine, or too few increments at yield";
  return "Try another law or more parameters, or leave out with 'min' and 'max' what the case cannot do";
}

bool sf_is_systematic(const sf_measured_curve *curve, const double simulated[], sf_phrase *finding) {
  double products = 0, squares = 0, size = 0;
  for (int i = 0; i < curve->count; i++) {
    const double residual = simulated[i] - curve->y[i];
    if (i > 0) products += residual * (simulated[i - 1] - curve->y[i - 1]);
    squares += residual * residual;
    size += curve->y[i] * curve->y[i];
  }
  /* The correlation of independent residuals has a deviation of 1/√n, and that of a few cannot reach 1. */
  const double chance = fmin(2.5 / sqrt(curve->count), 0.5);
  if (curve->count < 4 || products <= chance * squares || products <= pow(LEAST_DEPARTURE, 2) * size)
    return false;
  const int worst = worst_point(curve, simulated);
  sf_phrase_add(
      finding,
      "The residuals of the curve '%.200s' are systematic: the fit departs from it by %.2g %% beyond "
      "the scatter, most near a %s of %.3g. The values may be off by far more than their standard "
      "errors. %s.",
      curve->name, 100 * sqrt(products / size), sf_quantity_names[curve->abscissa.kind], curve->x[worst],
      advice(curve, worst));
  return true;
}
