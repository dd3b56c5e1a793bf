#include "materials/laws.h"

enum { C11, C12, C13, C33, C44 };

static const sf_parameter parameters[] = {
    [C11] = {"C11", "stiffness in the basal plane", SF_NUMBER, SF_ANY},
    [C12] = {"C12", "coupling within the basal plane", SF_NUMBER, SF_ANY},
    [C13] = {"C13", "coupling of the basal plane and c", SF_NUMBER, SF_ANY},
    [C33] = {"C33", "stiffness along c", SF_NUMBER, SF_ANY},
    [C44] = {"C44", "shear modulus in a plane through c", SF_NUMBER, SF_ANY},
};

static void fill(const sf_choice *choice, double voigt[6][6]) {
  voigt[0][0] = voigt[1][1] = choice->values[C11][0];
  voigt[0][1] = choice->values[C12][0];
  voigt[0][2] = voigt[1][2] = choice->values[C13][0];
  voigt[2][2] = choice->values[C33][0];
  voigt[3][3] = (voigt[0][0] - voigt[0][1]) / 2;
  voigt[4][4] = voigt[5][5] = choice->values[C44][0];
}

const sf_moduli_class sf_hexagonal = {
    {"hexagonal", "isotropic about the crystal's z axis, which is c", SF_PARAMETERS(parameters)}, fill};
