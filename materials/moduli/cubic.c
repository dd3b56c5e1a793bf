#include "materials/laws.h"

enum { C11, C12, C44 };

static const sf_parameter parameters[] = {
    [C11] = {"C11", "stiffness along a cube axis", SF_NUMBER, SF_ANY},
    [C12] = {"C12", "coupling of two cube axes", SF_NUMBER, SF_ANY},
    [C44] = {"C44", "shear modulus on a cube face", SF_NUMBER, SF_ANY},
};

static void fill(const sf_choice *choice, double voigt[6][6]) {
  for (int i = 0; i < 3; i++) {
    for (int j = i; j < 3; j++) voigt[i][j] = choice->values[i == j ? C11 : C12][0];
    voigt[3 + i][3 + i] = choice->values[C44][0];
  }
}

const sf_moduli_class sf_cubic = {{"cubic", "cubic anisotropy, in crystal axes", SF_PARAMETERS(parameters)},
                                  fill};
