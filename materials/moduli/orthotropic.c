#include "materials/laws.h"

enum { C11, C22, C33, C12, C13, C23, C44, C55, C66 };

static const sf_parameter parameters[] = {
    [C11] = {"C11", "stiffness along x", SF_NUMBER, SF_ANY},
    [C22] = {"C22", "stiffness along y", SF_NUMBER, SF_ANY},
    [C33] = {"C33", "stiffness along z", SF_NUMBER, SF_ANY},
    [C12] = {"C12", "coupling of x and y", SF_NUMBER, SF_ANY},
    [C13] = {"C13", "coupling of x and z", SF_NUMBER, SF_ANY},
    [C23] = {"C23", "coupling of y and z", SF_NUMBER, SF_ANY},
    [C44] = {"C44", "shear modulus in the y-z plane", SF_NUMBER, SF_ANY},
    [C55] = {"C55", "shear modulus in the x-z plane", SF_NUMBER, SF_ANY},
    [C66] = {"C66", "shear modulus in the x-y plane", SF_NUMBER, SF_ANY},
};

static void fill(const sf_choice *choice, double voigt[6][6]) {
  for (int i = 0; i < 3; i++) {
    voigt[i][i] = choice->values[C11 + i][0];
    voigt[sf_mandel_row[3 + i]][sf_mandel_column[3 + i]] = choice->values[C12 + i][0];
    voigt[3 + i][3 + i] = choice->values[C66 - i][0]; /* Voigt's shears run the other way from ours */
  }
}

const sf_moduli_class sf_orthotropic = {
    {"orthotropic", "three planes of symmetry, normal to the crystal axes", SF_PARAMETERS(parameters)}, fill};
