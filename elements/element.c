/* The list of element types, and what follows from any type's shape functions. */
#include "slipfem/element.h"

#include <string.h>

#include "slipfem/tensor.h"

#define ELEMENT_TYPES(X)                                                                                     \
  X(sf_hex8)                                                                                                 \
  X(sf_hex8_fbar) X(sf_hex20) X(sf_hex20r) X(sf_tet4) X(sf_tet10) X(sf_wedge6) X(sf_wedge15) X(sf_hex8r)

#define DECLARE(type) extern const sf_element_type type;
#define ADDRESS(type) &(type),
ELEMENT_TYPES(DECLARE)

const sf_element_type *const *sf_all_element_types(void) {
  static const sf_element_type *const types[] = {&sf_point_element, ELEMENT_TYPES(ADDRESS) NULL};
  return types;
}

const sf_element_type *const *sf_element_types(void) {
  return sf_all_element_types() + 1;
}

const sf_element_type *sf_element_find(const char *name) {
  const sf_element_type *const *type = sf_element_types();
  while (*type && strcmp((*type)->name, name) != 0) type++;
  return *type;
}

const sf_element_type *sf_element_for_volumes(const sf_element_type *type) {
  return type->has_hourglass_control ? &sf_hex8 : type;
}

static void weigh_points(const sf_element_type *type, const double x[][3], double volumes[]) {
  for (int point = 0; point < type->point_count; point++) {
    double xi[3], N[SF_MAX_NODES], dN[SF_MAX_NODES][3];
    const double weight = type->quadrature(point, xi);
    type->shape(xi, N, dN);
    /* Measured from the first node, so that a mesh far from the origin loses no digits. */
    sf_matrix jacobian = {{{0}}};
    for (int a = 1; a < type->node_count; a++)
      for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) jacobian.m[i][j] += (x[a][i] - x[0][i]) * dN[a][j];
    volumes[point] = weight * sf_determinant(jacobian);
  }
}

void sf_element_point_volumes(const sf_element_type *type, const double x[][3], double volumes[]) {
  double parts[SF_MAX_POINTS] = {0};
  weigh_points(sf_element_for_volumes(type), x, type->has_hourglass_control ? parts : volumes);
  for (int point = 0; point < 8 && type->has_hourglass_control; point++)
    volumes[0] = parts[point] + (point ? volumes[0] : 0);
}
