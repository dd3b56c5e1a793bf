/* The quadratic serendipity hexahedron, with full and with reduced integration. */
#include "elements/hexahedron.h"

enum { VTK_QUADRATIC_HEXAHEDRON = 25 };

/* In the order of Abaqus's S1 to S6. */
static const sf_face faces[] = {
    {4, 8, {0, 3, 2, 1, 11, 10, 9, 8}},   {4, 8, {4, 5, 6, 7, 12, 13, 14, 15}},
    {4, 8, {0, 1, 5, 4, 8, 17, 12, 16}},  {4, 8, {1, 2, 6, 5, 9, 18, 13, 17}},
    {4, 8, {2, 3, 7, 6, 10, 19, 14, 18}}, {4, 8, {3, 0, 4, 7, 11, 16, 15, 19}},
};

/* A product of one factor per axis: linear towards the node, or a bubble along the node's own edge. */
static double product(const double node[3], const double xi[3], double gradient[3]) {
  double factor[3], slope[3];
  for (int i = 0; i < 3; i++) {
    const bool along_edge = node[i] == 0;
    factor[i] = along_edge ? 1 - xi[i] * xi[i] : (1 + node[i] * xi[i]) / 2;
    slope[i] = along_edge ? -2 * xi[i] : node[i] / 2;
  }
  for (int i = 0; i < 3; i++) gradient[i] = slope[i] * factor[(i + 1) % 3] * factor[(i + 2) % 3];
  return factor[0] * factor[1] * factor[2];
}

static void shape(const double xi[3], double N[], double dN[][3]) {
  for (int a = 0; a < 20; a++) N[a] = product(sf_hexahedron_nodes[a], xi, dN[a]);
  /* A corner's function also vanishes on the plane through its three mid-side neighbours. */
  for (int a = 0; a < 8; a++) {
    const double *node = sf_hexahedron_nodes[a];
    const double plane = node[0] * xi[0] + node[1] * xi[1] + node[2] * xi[2] - 2;
    for (int i = 0; i < 3; i++) dN[a][i] = dN[a][i] * plane + N[a] * node[i];
    N[a] *= plane;
  }
}

#define HEX20                                                                                                \
  .node_count = 20, .corner_count = 8, .face_count = 6, .vtk_cell = VTK_QUADRATIC_HEXAHEDRON,                \
  .node_coordinates = sf_hexahedron_nodes, .faces = faces, .shape = shape

const sf_element_type sf_hex20 = {
    .name = "hex20",
    .help = "20-node hexahedron, 27 points; somewhat stiff in plastic flow",
    .point_count = 27,
    .quadrature = sf_hexahedron_gauss27,
    .locks = true,
    HEX20,
};

const sf_element_type sf_hex20r = {
    .name = "hex20r",
    .help = "20-node hexahedron, 8 points (reduced integration); does not lock",
    .point_count = 8,
    .quadrature = sf_hexahedron_gauss8,
    HEX20,
};
