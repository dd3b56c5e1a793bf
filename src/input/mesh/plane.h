/* Triangles and quadrilaterals. A reader gives them to the builder only if its file has no solids, and the
 * model then makes a layer of solids of them. */
#ifndef SF_INPUT_MESH_PLANE_H
#define SF_INPUT_MESH_PLANE_H

#include "slipfem/element.h"

/* Corners come first, then mid-side nodes; the faces are the edges, in order. NULL unless there are 3, 4, 6,
 * 8 or 9 nodes. */
const sf_element_type *sf_plane_type(int node_count);

static inline bool sf_is_plane(const sf_element_type *type) {
  return type->point_count == 0;
}

#endif
