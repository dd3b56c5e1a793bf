#include "materials/laws.h"

enum { YOUNG, POISSON };

static const sf_parameter parameters[] = {
    [YOUNG] = {"E", "Young's modulus", SF_NUMBER, SF_POSITIVE},
    [POISSON] = {"nu", "Poisson's ratio", SF_NUMBER, .low = -1, .high = 0.5, .above_low = true,
                 .below_high = true},
};

static void fill(const sf_choice *choice, double voigt[6][6]) {
  const double E = choice->values[YOUNG][0], nu = choice->values[POISSON][0];
  const double mu = E / (2 * (1 + nu)), lambda = 2 * mu * nu / (1 - 2 * nu);
  for (int i = 0; i < 3; i++) {
    for (int j = i; j < 3; j++) voigt[i][j] = i == j ? lambda + 2 * mu : lambda;
    voigt[3 + i][3 + i] = mu;
  }
}

const sf_moduli_class sf_isotropic = {{"isotropic", "the same in every direction", SF_PARAMETERS(parameters)},
                                      fill};
