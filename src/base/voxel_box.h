/* A box filled with 8-node voxels, whose nodes and elements follow from their indices along x, y and z.
 * Elements run along x, then y, then z. */
#ifndef SF_BASE_VOXEL_BOX_H
#define SF_BASE_VOXEL_BOX_H

#include "slipfem/element.h"

/* Checkpoints and frames depend on the order of the nodes. */
typedef enum {
  SF_NODES_IN_ROWS,      /* like the elements: a generated box */
  SF_NODES_AS_USED,      /* as the elements first use them: a file */
  SF_NODES_AS_USED_IN_X, /* the same, but each element's along x, then y, then z */
} sf_node_order;

typedef struct sf_voxel_box {
  int counts[3];
  double *levels[3]; /* of the planes of nodes, ascending */
  const sf_element_type *type;
  sf_node_order order;
  bool is_periodic;
} sf_voxel_box;

/* 0 or 1, for the corners of a hexahedron in Abaqus's order. */
static inline int sf_corner_offset(int corner, int axis) {
  return (axis == 0 ? corner ^ corner >> 1 : corner >> axis) & 1;
}

void sf_box_element_index(const sf_voxel_box *box, int element, int index[3]);
void sf_box_element_nodes(const sf_voxel_box *box, int element, int nodes[8]);
int sf_box_node(const sf_voxel_box *box, const int index[3]);
void sf_box_node_index(const sf_voxel_box *box, int node, int index[3]);

/* Of the node that a periodic box ties this one to. */
int sf_box_image(const sf_voxel_box *box, int node);

#endif
