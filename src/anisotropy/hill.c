#include "anisotropy/hill.h"

#include <math.h>
#include <string.h>

#include "slipfem/tensor.h"

/* Below this, an r-value or a coefficient is zero but for the solver's errors. */
static const double negligible = 1e-4;

static sf_hill surface(double F, double G, double H, double N) {
  return (sf_hill){isfinite(F + G + H + N) && F * G + G * H + H * F > negligible && N > negligible, F, G, H,
                   N};
}

sf_hill sf_hill_from_r(const sf_sheet_values *values) {
  const double *r = values->r;
  if (!(r[0] > negligible && r[2] > negligible)) return (sf_hill){0};
  const double G = 1 / (1 + r[0]), H = 1 - G, F = H / r[2];
  return surface(F, G, H, (F + G) * (r[1] + 0.5));
}

sf_hill sf_hill_from_stresses(const sf_sheet_values *values) {
  const double *stress = values->stress;
  const double F_and_H = pow(stress[0] / stress[2], 2), F_and_G = pow(stress[0] / values->biaxial_stress, 2);
  const double H = (1 + F_and_H - F_and_G) / 2;
  return surface(F_and_H - H, 1 - H, H, 2 * pow(stress[0] / stress[1], 2) - F_and_G / 2);
}

double sf_hill_r(const sf_hill *hill, double angle) {
  const double s2 = pow(sin(angle * SF_PI / 180), 2), c2 = 1 - s2;
  return (hill->H + (2 * hill->N - hill->F - hill->G - 4 * hill->H) * s2 * c2) /
         (hill->F * s2 + hill->G * c2);
}

double sf_hill_scale(const sf_hill *hill, double s11, double s22, double s12) {
  return 1 / sqrt(hill->F * s22 * s22 + hill->G * s11 * s11 + hill->H * (s11 - s22) * (s11 - s22) +
                  2 * hill->N * s12 * s12);
}

double sf_hill_tensile_stress(const sf_hill *hill, double angle) {
  const double s = sin(angle * SF_PI / 180), c = cos(angle * SF_PI / 180);
  return sf_hill_scale(hill, c * c, s * s, s * c);
}

void sf_hill_constants(const sf_hill *hill, sf_named_value constants[SF_HILL_CONSTANTS]) {
  const sf_named_value all[SF_HILL_CONSTANTS] = {{"F", hill->F},
                                                 {"G", hill->G},
                                                 {"H", hill->H},
                                                 {"L", 1.5},
                                                 {"M", 1.5},
                                                 {"N", hill->N},
                                                 {"R11", 1},
                                                 {"R22", sf_hill_scale(hill, 0, 1, 0)},
                                                 {"R33", sf_hill_scale(hill, 1, 1, 0)},
                                                 {"R12", sqrt(3) * sf_hill_scale(hill, 0, 0, 1)},
                                                 {"R13", 1},
                                                 {"R23", 1}};
  memcpy(constants, all, sizeof all);
}

void sf_sheet_figures(const sf_sheet_values *values, sf_named_value figures[SF_SHEET_FIGURES]) {
  const double *r = values->r, *stress = values->stress;
  const sf_named_value all[SF_SHEET_FIGURES] = {{"r0", r[0]},
                                                {"r45", r[1]},
                                                {"r90", r[2]},
                                                {"r_mean", (r[0] + 2 * r[1] + r[2]) / 4},
                                                {"delta_r", (r[0] - 2 * r[1] + r[2]) / 2},
                                                {"stress0", stress[0]},
                                                {"stress45", stress[1]},
                                                {"stress90", stress[2]},
                                                {"biaxial_stress", values->biaxial_stress}};
  memcpy(figures, all, sizeof all);
}
