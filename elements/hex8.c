/* The trilinear hexahedron, plain, with mean dilatation, with one point, and as a material point. */
#include "elements/hexahedron.h"

enum { VTK_HEXAHEDRON = 12 };

/* In the order of Abaqus's S1 to S6. */
static const sf_face faces[] = {
    {4, 4, {0, 3, 2, 1}}, {4, 4, {4, 5, 6, 7}}, {4, 4, {0, 1, 5, 4}},
    {4, 4, {1, 2, 6, 5}}, {4, 4, {2, 3, 7, 6}}, {4, 4, {3, 0, 4, 7}},
};

static void shape(const double xi[3], double N[], double dN[][3]) {
  for (int a = 0; a < 8; a++) {
    const double *node = sf_hexahedron_nodes[a];
    double factor[3];
    for (int i = 0; i < 3; i++) factor[i] = (1 + node[i] * xi[i]) / 2;
    N[a] = factor[0] * factor[1] * factor[2];
    for (int i = 0; i < 3; i++) dN[a][i] = node[i] / 2 * factor[(i + 1) % 3] * factor[(i + 2) % 3];
  }
}

static double centre(int point, double xi[3]) {
  (void)point;
  xi[0] = xi[1] = xi[2] = 0;
  return 8;
}

#define HEX8                                                                                                 \
  .node_count = 8, .corner_count = 8, .face_count = 6, .vtk_cell = VTK_HEXAHEDRON,                           \
  .node_coordinates = sf_hexahedron_nodes, .faces = faces, .shape = shape

const sf_element_type sf_hex8 = {
    .name = "hex8",
    .help = "8-node hexahedron, 8 points; locks in plastic flow",
    .locks = true,
    .point_count = 8,
    .quadrature = sf_hexahedron_gauss8,
    HEX8,
};

const sf_element_type sf_hex8_fbar = {
    .name = "hex8-fbar",
    .help = "8-node hexahedron, 8 points, with the mean volume change (F-bar); does not lock",
    .mean_dilatation = true,
    .point_count = 8,
    .quadrature = sf_hexahedron_gauss8,
    HEX8,
};

const sf_element_type sf_hex8r = {
    .name = "hex8r",
    .help = "8-node hexahedron, one point, with hourglass control; the fastest, and the best for voxels",
    .has_hourglass_control = true,
    .point_count = 1,
    .quadrature = centre,
    HEX8,
};

const sf_element_type sf_point_element = {
    .name = "point",
    .help = "one material point, as a cube",
    .point_count = 1,
    .quadrature = centre,
    HEX8,
};
