/* In the order of use, a voxel brings the nodes of one more plane along each axis, or of two if it is the
 * first along that axis. So does a row of voxels, and a layer. */
#include "base/voxel_box.h"

static void split(int number, int row, int rows, int index[3]) {
  index[0] = number % row;
  index[1] = number / row % rows;
  index[2] = number / row / rows;
}

void sf_box_element_index(const sf_voxel_box *box, int element, int index[3]) {
  split(element, box->counts[0], box->counts[1], index);
}

void sf_box_element_nodes(const sf_voxel_box *box, int element, int nodes[8]) {
  int low[3], index[3];
  sf_box_element_index(box, element, low);
  for (int a = 0; a < 8; a++) {
    for (int i = 0; i < 3; i++) index[i] = low[i] + sf_corner_offset(a, i);
    nodes[a] = sf_box_node(box, index);
  }
}

/* The corners of a voxel go round, and so back along x on its far side. */
static int first_index(const sf_voxel_box *box, const int index[3]) {
  return box->order == SF_NODES_AS_USED && index[0] < 2 && index[1] > 0 ? 1 - index[0] : index[0];
}

int sf_box_node(const sf_voxel_box *box, const int index[3]) {
  const int row = box->counts[0] + 1, strides[3] = {1, row, row * (box->counts[1] + 1)};
  if (box->order == SF_NODES_IN_ROWS) return index[0] + strides[1] * index[1] + strides[2] * index[2];
  int before = 0, within = 0, planes = 1;
  for (int i = 2; i >= 0; i--) {
    const int at = i == 0 ? first_index(box, index) : index[i];
    if (at >= 2) {
      before += at * strides[i] * planes;
    } else {
      within = 2 * within + at;
      planes *= 2;
    }
  }
  return before + within;
}

void sf_box_node_index(const sf_voxel_box *box, int node, int index[3]) {
  const int row = box->counts[0] + 1, strides[3] = {1, row, row * (box->counts[1] + 1)};
  if (box->order == SF_NODES_IN_ROWS) {
    split(node, row, box->counts[1] + 1, index);
    return;
  }
  for (int i = 2, planes = 1; i >= 0; i--) {
    index[i] = node / (strides[i] * planes);
    if (index[i] >= 2)
      node %= strides[i] * planes;
    else
      planes *= 2;
  }
  for (int i = 0; i < 3; i++) {
    if (index[i] >= 2) continue;
    index[i] = node % 2;
    node /= 2;
  }
  index[0] = first_index(box, index);
}

int sf_box_image(const sf_voxel_box *box, int node) {
  int index[3];
  sf_box_node_index(box, node, index);
  for (int i = 0; i < 3; i++)
    if (index[i] == box->counts[i]) index[i] = 0;
  return sf_box_node(box, index);
}
