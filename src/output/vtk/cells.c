#include "output/vtk/cells.h"

#include <string.h>

enum {
  VTK_HEXAHEDRON = 12,
  VTK_WEDGE = 13,
  VTK_QUADRATIC_HEXAHEDRON = 25,
  VTK_QUADRATIC_WEDGE = 26,
  VTK_LAGRANGE_WEDGE = 73
};

/* Renumbers a hexahedron as if turned by a quarter about one of its natural axes. */
static void turn(const sf_element_type *type, int axis, int nodes[]) {
  const int j = (axis + 1) % 3, k = (axis + 2) % 3;
  const double(*xi)[3] = type->node_coordinates;
  int former[SF_MAX_NODES];
  memcpy(former, nodes, (size_t)type->node_count * sizeof *nodes);
  for (int a = 0; a < type->node_count; a++)
    for (int b = 0; b < type->node_count; b++)
      if (xi[b][axis] == xi[a][axis] && xi[b][j] == -xi[a][k] && xi[b][k] == xi[a][j]) nodes[a] = former[b];
}

/* Whether the face through the corners 2, 3, 7 and 6 has shrunk to an edge along ζ. */
static bool is_upright_prism(const sf_cell *cell) {
  const int *n = cell->nodes;
  return n[2] == n[3] && n[6] == n[7] && (cell->node_count == 8 || n[18] == n[19]);
}

/* Brings each natural axis to ζ in turn, and tries the four faces around it. */
static bool turn_to_prism(const sf_element_type *type, sf_cell *cell) {
  for (int axis = 0; axis < 3; axis++) {
    for (int side = 0; side < 4; side++) {
      if (is_upright_prism(cell)) return true;
      turn(type, 2, cell->nodes);
    }
    turn(type, axis, cell->nodes);
  }
  return false;
}

static bool repeats_corner(const sf_cell *cell) {
  for (int a = 1; a < 8; a++)
    for (int b = 0; b < a; b++)
      if (cell->nodes[a] == cell->nodes[b]) return true;
  return false;
}

static sf_cell pick(const sf_cell *cell, int type, int count, const int *order) {
  sf_cell picked = {.type = type, .node_count = count};
  for (int a = 0; a < count; a++) picked.nodes[a] = cell->nodes[order[a]];
  return picked;
}

static sf_cell without_collapse(const sf_element_type *type, sf_cell cell) {
  static const int prism[] = {0, 1, 2, 4, 5, 6, 8, 9, 11, 12, 13, 15, 16, 17, 18};
  const bool linear = cell.type == VTK_HEXAHEDRON;
  if (!linear && cell.type != VTK_QUADRATIC_HEXAHEDRON) return cell;
  sf_cell turned = cell;
  if (!repeats_corner(&cell) || !turn_to_prism(type, &turned)) return cell;
  return linear ? pick(&turned, VTK_WEDGE, 6, prism) : pick(&turned, VTK_QUADRATIC_WEDGE, 15, prism);
}

/* VTK's plain and quadratic wedges go round their triangles one way up to version 9.6, and the other way from
 * 9.7, so either order has a negative volume somewhere. Its Lagrange wedge has Abaqus's order in both. */
sf_cell sf_cell_of(const sf_element_type *type, const int nodes[]) {
  sf_cell cell = {.type = type->vtk_cell, .node_count = type->node_count};
  memcpy(cell.nodes, nodes, (size_t)type->node_count * sizeof *nodes);
  cell = without_collapse(type, cell);
  if (cell.type == VTK_QUADRATIC_WEDGE) cell.centre_count = SF_MOST_CENTRES;
  if (cell.type == VTK_WEDGE || cell.type == VTK_QUADRATIC_WEDGE) cell.type = VTK_LAGRANGE_WEDGE;
  return cell;
}

sf_face_centre sf_cell_centre(const sf_cell *cell, int index) {
  const int *n = cell->nodes, a = index, b = (index + 1) % 3;
  return (sf_face_centre){{n[a], n[3 + b], n[b], n[3 + a]}, {n[6 + a], n[9 + a], n[12 + a], n[12 + b]}};
}

uint64_t sf_centre_key(const sf_face_centre *centre) {
  int lowest = 0;
  for (int k = 1; k < 4; k++)
    if (centre->corners[k] < centre->corners[lowest]) lowest = k;
  return (uint64_t)centre->corners[lowest ^ 1] << 32 | (uint64_t)centre->corners[lowest];
}

/* The shape functions of an eight-node face. Summing by pairs gives the same bits from either side of it. */
double sf_centre_value(const double corners[4], const double sides[4]) {
  return ((sides[0] + sides[1]) + (sides[2] + sides[3])) / 2 -
         ((corners[0] + corners[1]) + (corners[2] + corners[3])) / 4;
}
