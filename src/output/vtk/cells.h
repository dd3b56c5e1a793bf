/* Elements as VTK cells. */
#ifndef SF_OUTPUT_VTK_CELLS_H
#define SF_OUTPUT_VTK_CELLS_H

#include <stdint.h>

#include "slipfem/element.h"

enum { SF_MOST_CENTRES = 3 };

typedef struct {
  int type; /* VTK's number */
  int node_count;
  int nodes[SF_MAX_NODES];
  int centre_count; /* of faces, which VTK needs as points after the nodes */
} sf_cell;

/* A hexahedron collapsed to a prism becomes a wedge, which VTK can slice, contour and measure. */
sf_cell sf_cell_of(const sf_element_type *type, const int nodes[]);

/* The nodes around it, with opposite ones side by side. */
typedef struct {
  int corners[4], sides[4];
} sf_face_centre;

sf_face_centre sf_cell_centre(const sf_cell *cell, int index);
/* The same from both cells that share the face. */
uint64_t sf_centre_key(const sf_face_centre *centre);
double sf_centre_value(const double corners[4], const double sides[4]);

#endif
