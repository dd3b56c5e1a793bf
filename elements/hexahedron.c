#include "elements/hexahedron.h"

#include <math.h>

const double sf_hexahedron_nodes[20][3] = {
    {-1, -1, -1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, -1}, /* corners of the bottom */
    {-1, -1, 1},  {1, -1, 1},  {1, 1, 1},  {-1, 1, 1},  /* corners of the top */
    {0, -1, -1},  {1, 0, -1},  {0, 1, -1}, {-1, 0, -1}, /* edges of the bottom */
    {0, -1, 1},   {1, 0, 1},   {0, 1, 1},  {-1, 0, 1},  /* edges of the top */
    {-1, -1, 0},  {1, -1, 0},  {1, 1, 0},  {-1, 1, 0},  /* upright edges */
};

static double tensor_product(int order, const double abscissas[], const double weights[], int point,
                             double xi[3]) {
  double weight = 1;
  for (int axis = 0; axis < 3; axis++, point /= order) {
    xi[axis] = abscissas[point % order];
    weight *= weights[point % order];
  }
  return weight;
}

double sf_hexahedron_gauss8(int point, double xi[3]) {
  const double abscissas[] = {-sqrt(1.0 / 3), sqrt(1.0 / 3)}, weights[] = {1, 1};
  return tensor_product(2, abscissas, weights, point, xi);
}

double sf_hexahedron_gauss27(int point, double xi[3]) {
  const double abscissas[] = {-sqrt(0.6), 0, sqrt(0.6)}, weights[] = {5.0 / 9, 8.0 / 9, 5.0 / 9};
  return tensor_product(3, abscissas, weights, point, xi);
}
