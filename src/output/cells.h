/* Elements as VTK cells. */
#ifndef SF_OUTPUT_CELLS_H
#define SF_OUTPUT_CELLS_H

#include "slipfem/element.h"

typedef struct {
  int type; /* VTK's number */
  int node_count;
  int nodes[SF_MAX_NODES];
} sf_cell;

/* A hexahedron collapsed to a prism becomes a wedge, which VTK can slice, contour and measure. */
sf_cell sf_cell_of(const sf_element_type *type, const int nodes[]);

#endif
