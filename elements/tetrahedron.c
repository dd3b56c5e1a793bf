/* The linear and the quadratic tetrahedron, on ξ, η, ζ >= 0 with ξ + η + ζ <= 1. */
#include <math.h>

#include "slipfem/element.h"

enum { VTK_TETRA = 10, VTK_QUADRATIC_TETRA = 24 };

static const double nodes[10][3] = {
    {0, 0, 0},   {1, 0, 0},     {0, 1, 0},     {0, 0, 1}, /* corners */
    {0.5, 0, 0}, {0.5, 0.5, 0}, {0, 0.5, 0},              /* edges of the base */
    {0, 0, 0.5}, {0.5, 0, 0.5}, {0, 0.5, 0.5},            /* edges to the tip */
};
static const int edges[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};

/* In the order of Abaqus's S1 to S4. */
static const sf_face linear_faces[] = {
    {3, 3, {0, 2, 1}}, {3, 3, {0, 1, 3}}, {3, 3, {1, 2, 3}}, {3, 3, {2, 0, 3}}};
static const sf_face quadratic_faces[] = {{3, 6, {0, 2, 1, 6, 5, 4}},
                                          {3, 6, {0, 1, 3, 4, 8, 7}},
                                          {3, 6, {1, 2, 3, 5, 9, 8}},
                                          {3, 6, {2, 0, 3, 6, 7, 9}}};

static void linear_shape(const double xi[3], double N[], double dN[][3]) {
  N[0] = 1 - xi[0] - xi[1] - xi[2];
  for (int i = 0; i < 3; i++) {
    N[i + 1] = xi[i];
    for (int a = 0; a < 4; a++) dN[a][i] = a == 0 ? -1 : nodes[a][i];
  }
}

static void quadratic_shape(const double xi[3], double N[], double dN[][3]) {
  double L[4], dL[4][3];
  linear_shape(xi, L, dL);
  for (int a = 0; a < 4; a++) {
    N[a] = L[a] * (2 * L[a] - 1);
    for (int i = 0; i < 3; i++) dN[a][i] = (4 * L[a] - 1) * dL[a][i];
  }
  for (int edge = 0; edge < 6; edge++) {
    const int a = edges[edge][0], b = edges[edge][1];
    N[4 + edge] = 4 * L[a] * L[b];
    for (int i = 0; i < 3; i++) dN[4 + edge][i] = 4 * (dL[a][i] * L[b] + L[a] * dL[b][i]);
  }
}

static double centre(int point, double xi[3]) {
  (void)point;
  xi[0] = xi[1] = xi[2] = 0.25;
  return 1.0 / 6;
}

/* Exact to degree two. Each point lies towards the corner of its own number. */
static double four_points(int point, double xi[3]) {
  for (int i = 0; i < 3; i++) xi[i] = (5 - sqrt(5)) / 20 + nodes[point][i] / sqrt(5);
  return 1.0 / 24;
}

#define TETRAHEDRON .corner_count = 4, .face_count = 4, .node_coordinates = nodes

const sf_element_type sf_tet4 = {
    .name = "tet4",
    .help = "4-node tetrahedron, 1 point, for mesh files; locks in plastic flow",
    .node_count = 4,
    .point_count = 1,
    .vtk_cell = VTK_TETRA,
    .locks = true,
    .faces = linear_faces,
    .shape = linear_shape,
    .quadrature = centre,
    TETRAHEDRON,
};

const sf_element_type sf_tet10 = {
    .name = "tet10",
    .help = "10-node tetrahedron, 4 points, for mesh files; the tetrahedron for plastic flow",
    .node_count = 10,
    .point_count = 4,
    .vtk_cell = VTK_QUADRATIC_TETRA,
    .faces = quadratic_faces,
    .shape = quadratic_shape,
    .quadrature = four_points,
    TETRAHEDRON,
};
