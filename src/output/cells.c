#include "output/cells.h"

#include <string.h>

enum { VTK_HEXAHEDRON = 12, VTK_WEDGE = 13, VTK_QUADRATIC_HEXAHEDRON = 25, VTK_QUADRATIC_WEDGE = 26 };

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

sf_cell sf_cell_of(const sf_element_type *type, const int nodes[]) {
  /* VTK's wedges go round their triangles the other way from Abaqus's. */
  static const int reversed_wedge[] = {0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13};
  sf_cell cell = {.type = type->vtk_cell, .node_count = type->node_count};
  memcpy(cell.nodes, nodes, (size_t)type->node_count * sizeof *nodes);
  cell = without_collapse(type, cell);
  const bool wedge = cell.type == VTK_WEDGE || cell.type == VTK_QUADRATIC_WEDGE;
  return wedge ? pick(&cell, cell.type, cell.node_count, reversed_wedge) : cell;
}
