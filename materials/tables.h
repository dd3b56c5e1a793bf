/* What preparing a material shares with finding its moduli at another temperature. */
#ifndef SF_MATERIALS_TABLES_H
#define SF_MATERIALS_TABLES_H

#include "slipfem/material.h"

/* As a Mandel matrix. */
void sf_fill_moduli(const sf_choice *choice, double moduli[6][6]);
/* In place; false if the matrix is not positive definite. */
bool sf_invert_positive_definite(double a[6][6]);

#endif
