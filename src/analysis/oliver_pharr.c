#include "analysis/oliver_pharr.h"

#include <math.h>

/* Of the load at the top: the fit goes down to the first, or to the second if it needs more points. The first
 * is just under a fifth, on which equal increments of force land, lest round-off decide about that point. */
static const double fitted_share = 0.195, least_share = 0.01;

static bool falls(const sf_load_curve *curve, int row) {
  return row + 1 < curve->count && curve->load[row] > 0 &&
         curve->load[row + 1] < (1 - 1e-4) * curve->load[row] &&
         curve->depth[row + 1] < curve->depth[row] - 1e-9 * fabs(curve->depth[row]);
}

bool sf_find_unloading(const sf_load_curve *curve, int from, sf_unloading *unloading) {
  double peak = 0;
  for (int row = 0; row < curve->count; row++) {
    peak = fmax(peak, curve->load[row]);
    /* What goes on after a hold near the bottom is the tail of the unloading before. */
    if (row < from || !falls(curve, row) || curve->load[row] <= fitted_share * peak) continue;
    *unloading = (sf_unloading){row, row};
    while (falls(curve, unloading->last)) unloading->last++;
    return true;
  }
  return false;
}

/* For a given exponent, y = (P/P₀)^(1/m) is a line in h. The weights (dP/dy)² make its squares those of P,
 * whose sum is returned. */
static double fit_line(const double *h, const double *P, double m, sf_unloading_fit *fit) {
  double w = 0, x = 0, y = 0, xx = 0, xy = 0, squares = 0;
  for (int k = 0; k < fit->point_count; k++) {
    const double root = pow(P[k] / P[0], 1 / m), weight = pow(root, 2 * m - 2), drop = h[k] - h[0];
    w += weight;
    x += weight * drop;
    y += weight * root;
    xx += weight * drop * drop;
    xy += weight * drop * root;
  }
  const double slope = (w * xy - x * y) / (w * xx - x * x), top = (y - slope * x) / w;
  for (int k = 0; k < fit->point_count; k++)
    squares += pow(pow(fmax(top + slope * (h[k] - h[0]), 0), m) - P[k] / P[0], 2);
  fit->exponent = m;
  fit->final_depth = h[0] - top / slope;
  fit->stiffness = P[0] * m * pow(top, m - 1) * slope;
  return squares;
}

static void fit_power_law(const double *h, const double *P, sf_unloading_fit *fit) {
  double low = 1, high = 3;
  while (high - low > 1e-7) {
    const double third = (high - low) / 3;
    if (fit_line(h, P, low + third, fit) < fit_line(h, P, high - third, fit))
      high -= third;
    else
      low += third;
  }
  fit_line(h, P, low, fit);
}

/* Sneddon's sink-in for the punch that gives this exponent: 1 if flat, 0.75 for a ball, 0.727 for a cone. */
static double epsilon_of(double m) {
  if (m < 1.005) return 1;
  const double half = 0.5 / (m - 1);
  return m * (1 - 2 * (m - 1) * tgamma(m * half) / (sqrt(SF_PI) * tgamma(half)));
}

/* The surface moves inwards under the tip: Hay, Bolshakov and Pharr, J. Mater. Res. 14 (1999) 2296, for the
 * cone through the rim of the contact. A square or a triangle is stiffer than a circle of its area: King,
 * Int. J. Solids Struct. 23 (1987) 1657. */
static double beta_of(const sf_indenter *indenter, double slope) {
  const int sides = indenter->tool->shape.sides;
  const double nu = indenter->poisson, x = slope * (1 - 2 * nu) / (4 * (1 - nu));
  const double radial = SF_PI * (SF_PI / 4 + 0.1548 * x) / pow(SF_PI / 2 - 0.8312 * x, 2);
  return radial * (sides == 3 ? 1.034 : sides == 4 ? 1.012 : 1);
}

sf_unloading_fit sf_fit_unloading(const sf_indenter *indenter, const sf_load_curve *curve,
                                  sf_unloading unloading) {
  const double *h = curve->depth + unloading.first, *P = curve->load + unloading.first;
  sf_unloading_fit fit = {0};
  while (fit.point_count <= unloading.last - unloading.first &&
         P[fit.point_count] > (fit.point_count < 4 ? least_share : fitted_share) * P[0])
    fit.point_count++;
  if (fit.point_count < 3) return fit;
  fit_power_law(h, P, &fit);
  const bool is_flat = indenter->tool->kind == SF_TOOL_PUNCH;
  fit.epsilon = is_flat ? 1 : epsilon_of(fit.exponent);
  fit.contact_depth = fmax(h[0] - fit.epsilon * P[0] / fit.stiffness, 0);
  fit.area = sf_indenter_area(indenter, fmax(fit.contact_depth, is_flat ? 1e-6 * h[0] : 0));
  fit.beta = beta_of(indenter, is_flat || fit.area == 0 ? 0 : fit.contact_depth / sqrt(fit.area / SF_PI));
  return fit;
}

double sf_reduced_modulus(const sf_unloading_fit *fit, double area) {
  return fit->stiffness / (2 * fit->beta * sqrt(area / SF_PI));
}
