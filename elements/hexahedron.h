/* What the hexahedra share: the cube [-1, 1]³, its faces and its Gauss rules. */
#ifndef SF_ELEMENTS_HEXAHEDRON_H
#define SF_ELEMENTS_HEXAHEDRON_H

#include "slipfem/element.h"

/* The eight corners, then the twelve mid-side nodes. */
extern const double sf_hexahedron_nodes[20][3];

/* Gauss rules of 2³ and 3³ points, with ξ running fastest. */
double sf_hexahedron_gauss8(int point, double xi[3]);
double sf_hexahedron_gauss27(int point, double xi[3]);

#endif
