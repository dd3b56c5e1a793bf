#include "tests/solve/block.h"

#include <stdio.h>

/* Nodes lie on a grid of half cells. Those that no element uses are dropped when the file is read. */
enum { SIDE = 7 };

/* How elements fill a cell, whose corner x + 2 y + 4 z is at (x, y, z). */
typedef struct {
  int count, corners[6][8];
} filling;

static const filling *filling_of(const sf_element_type *type, bool turned) {
  static const filling hexahedron = {1, {{0, 1, 3, 2, 4, 5, 7, 6}}};
  static const filling wedges[] = {{2, {{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}}},
                                   {2, {{0, 1, 2, 4, 5, 6}, {1, 3, 2, 5, 7, 6}}}};
  static const filling tetrahedra = {
      6, {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}}};
  return type->corner_count == 8 ? &hexahedron : type->corner_count == 6 ? &wedges[turned] : &tetrahedra;
}

static void write_nodes(FILE *file, double skew) {
  static const double levels[SIDE] = {0, 0.1, 0.2, 0.45, 0.7, 0.85, 1};
  fputs("*Node\n", file);
  for (int n = 0; n < SIDE * SIDE * SIDE; n++) {
    const int i = n % SIDE, j = n / SIDE % SIDE, k = n / SIDE / SIDE;
    const double shift = i == SIDE - 1 && j % (SIDE - 1) != 0 && k % (SIDE - 1) != 0 ? skew : 0;
    fprintf(file, "%d, %.17g, %.17g, %.17g\n", n + 1, 2 * levels[i], 3 * levels[j] + shift, levels[k]);
  }
}

static int grid_step(int x, int y, int z) {
  return x + SIDE * (y + SIDE * z);
}

static int corner_step(int corner) {
  return grid_step(corner & 1, corner >> 1 & 1, corner >> 2);
}

/* Node a is midway between two corners, which for a corner are the same. */
static int node_step(const sf_element_type *type, const int corners[], int a) {
  const double(*xi)[3] = type->node_coordinates;
  for (int p = 0; p < type->corner_count; p++)
    for (int q = 0; q <= p; q++) {
      bool midway = true;
      for (int i = 0; i < 3; i++) midway &= xi[p][i] + xi[q][i] == 2 * xi[a][i];
      if (midway) return corner_step(corners[p]) + corner_step(corners[q]);
    }
  return -1;
}

static void write_elements(FILE *file, const sf_test_block *block) {
  fprintf(file, "*Element, type=C3D%d\n", block->type->node_count);
  for (int cell = 0; cell < 27; cell++) {
    const filling *fill = filling_of(block->type, block->turned >> cell & 1);
    const int origin = 1 + 2 * grid_step(cell % 3, cell / 3 % 3, cell / 9);
    for (int e = 0; e < fill->count && !(block->missing >> cell & 1); e++) {
      fprintf(file, "%d", 1 + 6 * cell + e);
      for (int a = 0; a < block->type->node_count; a++)
        fprintf(file, ",%s%d", a == 15 ? "\n" : " ", origin + node_step(block->type, fill->corners[e], a));
      fputc('\n', file);
    }
  }
}

const char *sf_test_block_mesh(sf_test_block block) {
  const char *path = sf_test_path(sf_test_scratch(), "block.inp");
  FILE *file = fopen(path, "w");
  ck_assert_ptr_nonnull(file);
  write_nodes(file, block.skew);
  write_elements(file, &block);
  ck_assert_int_eq(fclose(file), 0);
  return sf_test_format("mesh={file: '%s', element: %s}", path, block.type->name);
}

int sf_test_type_count(void) {
  int count = 0;
  while (sf_element_types()[count]) count++;
  return count;
}
