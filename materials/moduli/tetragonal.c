#include "materials/laws.h"

enum { C11, C12, C13, C33, C44, C66 };

static const sf_parameter parameters[] = {
    [C11] = {"C11", "stiffness along a", SF_NUMBER, SF_ANY},
    [C12] = {"C12", "coupling of the two a axes", SF_NUMBER, SF_ANY},
    [C13] = {"C13", "coupling of a and c", SF_NUMBER, SF_ANY},
    [C33] = {"C33", "stiffness along c", SF_NUMBER, SF_ANY},
    [C44] = {"C44", "shear modulus in a plane through c", SF_NUMBER, SF_ANY},
    [C66] = {"C66", "shear modulus between the two a axes", SF_NUMBER, SF_ANY},
};

static void fill(const sf_choice *choice, double voigt[6][6]) {
  voigt[0][0] = voigt[1][1] = choice->values[C11][0];
  voigt[0][1] = choice->values[C12][0];
  voigt[0][2] = voigt[1][2] = choice->values[C13][0];
  voigt[2][2] = choice->values[C33][0];
  voigt[3][3] = choice->values[C66][0]; /* Voigt's shears run the other way from ours */
  voigt[4][4] = voigt[5][5] = choice->values[C44][0];
}

const sf_moduli_class sf_tetragonal = {
    {"tetragonal", "fourfold about the crystal's z axis, which is c", SF_PARAMETERS(parameters)}, fill};
