/* The linear and the quadratic wedge: the triangle ξ, η >= 0 with ξ + η <= 1, drawn out over ζ in [-1, 1]. */
#include <math.h>

#include "slipfem/element.h"

enum { VTK_WEDGE = 13, VTK_QUADRATIC_WEDGE = 26 };

static const double nodes[15][3] = {
    {0, 0, -1},   {1, 0, -1},     {0, 1, -1},   /* corners of the bottom */
    {0, 0, 1},    {1, 0, 1},      {0, 1, 1},    /* corners of the top */
    {0.5, 0, -1}, {0.5, 0.5, -1}, {0, 0.5, -1}, /* edges of the bottom */
    {0.5, 0, 1},  {0.5, 0.5, 1},  {0, 0.5, 1},  /* edges of the top */
    {0, 0, 0},    {1, 0, 0},      {0, 1, 0},    /* upright edges */
};

/* In the order of Abaqus's S1 to S5. */
static const sf_face linear_faces[] = {
    {3, 3, {0, 2, 1}}, {3, 3, {3, 4, 5}}, {4, 4, {0, 1, 4, 3}}, {4, 4, {1, 2, 5, 4}}, {4, 4, {2, 0, 3, 5}}};
static const sf_face quadratic_faces[] = {
    {3, 6, {0, 2, 1, 8, 7, 6}},          {3, 6, {3, 4, 5, 9, 10, 11}},
    {4, 8, {0, 1, 4, 3, 6, 13, 9, 12}},  {4, 8, {1, 2, 5, 4, 7, 14, 10, 13}},
    {4, 8, {2, 0, 3, 5, 8, 12, 11, 14}},
};

/* A polynomial's value and gradient at one place. */
typedef struct {
  double value, gradient[3];
} factor;

/* The triangle's area coordinate that is 1 at a corner and at the nodes above it. */
static factor across(int node, const double xi[3]) {
  const factor coordinates[] = {{1 - xi[0] - xi[1], {-1, -1, 0}}, {xi[0], {1, 0, 0}}, {xi[1], {0, 1, 0}}};
  return coordinates[node % 3];
}

/* Linear towards the node's triangle, or a bubble between the two. */
static factor along(int node, const double xi[3]) {
  const double side = nodes[node][2];
  if (side == 0) return (factor){1 - xi[2] * xi[2], {0, 0, -2 * xi[2]}};
  return (factor){(1 + side * xi[2]) / 2, {0, 0, side / 2}};
}

static void multiply(factor by, double *value, double gradient[3]) {
  for (int i = 0; i < 3; i++) gradient[i] = gradient[i] * by.value + *value * by.gradient[i];
  *value *= by.value;
}

static void products(int count, const double xi[3], double N[], double dN[][3]) {
  for (int a = 0; a < count; a++) {
    N[a] = 1;
    dN[a][0] = dN[a][1] = dN[a][2] = 0;
    multiply(across(a, xi), &N[a], dN[a]);
    multiply(along(a, xi), &N[a], dN[a]);
  }
}

static void linear_shape(const double xi[3], double N[], double dN[][3]) {
  products(6, xi, N, dN);
}

static void quadratic_shape(const double xi[3], double N[], double dN[][3]) {
  products(15, xi, N, dN);
  for (int a = 0; a < 6; a++) {
    /* A corner's function also vanishes on the plane through its three mid-side neighbours. */
    const factor own = across(a, xi), next = across(a + 1, xi);
    const double side = nodes[a][2];
    const factor plane = {2 * own.value + side * xi[2] - 2, {2 * own.gradient[0], 2 * own.gradient[1], side}};
    multiply(plane, &N[a], dN[a]);
    multiply((factor){4 * next.value, {4 * next.gradient[0], 4 * next.gradient[1], 0}}, &N[6 + a], dN[6 + a]);
  }
}

static double two_points(int point, double xi[3]) {
  xi[0] = xi[1] = 1.0 / 3;
  xi[2] = (2 * point - 1) * sqrt(1.0 / 3);
  return 0.5;
}

/* Three points in the triangle, running fastest, on each of three Gauss levels. */
static double nine_points(int point, double xi[3]) {
  const int level = point / 3 - 1;
  for (int i = 0; i < 2; i++) xi[i] = 1.0 / 6 + nodes[point % 3][i] / 2;
  xi[2] = level * sqrt(0.6);
  return (level == 0 ? 8.0 : 5.0) / 54;
}

#define WEDGE .corner_count = 6, .face_count = 5, .node_coordinates = nodes, .locks = true

const sf_element_type sf_wedge6 = {
    .name = "wedge6",
    .help = "6-node wedge, 2 points, for mesh files; locks in plastic flow",
    .node_count = 6,
    .point_count = 2,
    .vtk_cell = VTK_WEDGE,
    .faces = linear_faces,
    .shape = linear_shape,
    .quadrature = two_points,
    WEDGE,
};

const sf_element_type sf_wedge15 = {
    .name = "wedge15",
    .help = "15-node wedge, 9 points, for mesh files; somewhat stiff in plastic flow",
    .node_count = 15,
    .point_count = 9,
    .vtk_cell = VTK_QUADRATIC_WEDGE,
    .faces = quadratic_faces,
    .shape = quadratic_shape,
    .quadrature = nine_points,
    WEDGE,
};
