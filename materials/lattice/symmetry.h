/* A lattice's rotations, and the slip families that they generate. */
#ifndef SF_MATERIALS_LATTICE_SYMMETRY_H
#define SF_MATERIALS_LATTICE_SYMMETRY_H

#include "slipfem/material.h"

int sf_cubic_symmetries(sf_matrix rotations[SF_MAX_SYMMETRIES]);

/* Adds, as a new family, every distinct image of one system, plane by plane. False if they do not fit. */
bool sf_add_slip_family(const sf_lattice *lattice, sf_slip_system first, sf_slip *slip);

#endif
