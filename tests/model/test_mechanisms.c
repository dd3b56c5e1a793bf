/* Voxels that touch at edges and corners, against the rank of a truss with a bar between any two nodes of a
 * voxel. */
#include <math.h>
#include <stdio.h>

#include "slipfem/model.h"
#include "tests/support/cases.h"

typedef struct {
  int n; /* voxels along each axis */
  bool *filled;
} grid;

static grid empty_grid(int n) {
  return (grid){n, sf_test_allocate((size_t)n * n * n, sizeof(bool))};
}

static int coordinate(int index, int n, int axis) {
  return (axis == 0 ? index : axis == 1 ? index / n : index / n / n) % n;
}

static int corner_of(grid g, int voxel, int corner) {
  int node = 0;
  for (int i = 2; i >= 0; i--) node = node * (g.n + 1) + coordinate(voxel, g.n, i) + (corner >> i & 1);
  return node;
}

static const char *case_of(grid g, double scale, const char *drive) {
  const char *path = sf_test_path(sf_test_scratch(), "voxels.inp");
  FILE *file = fopen(path, "w");
  const int m = g.n + 1;
  fputs("*Node\n", file);
  for (int k = 0; k < m * m * m; k++) fprintf(file, "%d, %d, %d, %d\n", k + 1, k % m, k / m % m, k / m / m);
  fputs("*Element, type=C3D8", file);
  for (int v = 0; v < g.n * g.n * g.n; v++) {
    if (g.filled[v]) fprintf(file, "\n%d", v + 1);
    for (int c = 0; c < 8 && g.filled[v]; c++) fprintf(file, ", %d", 1 + corner_of(g, v, c ^ (c >> 1 & 1)));
  }
  fputc('\n', file);
  ck_assert_int_eq(fclose(file), 0);
  return sf_test_format("mesh: {file: '%s', scale: %g, periodic: %s}\n"
                        "materials: {m: {model: elastic, elasticity: {E: 100, nu: 0.3}}}\n"
                        "regions: [{material: m}]\n"
                        "steps: [{duration: 1, increments: 1, %s}]\n",
                        path, scale, strstr(drive, "average") ? "true" : "false", drive);
}

enum { CLAMPED, ROLLERS, CELL, FREE_CELL, DRIVE_COUNT };
static const char *const drives[DRIVE_COUNT] = {
    "boundary: [{nodes: zmin, ux: 0, uy: 0, uz: 0}]",
    "boundary: [{nodes: xmin, ux: 0}, {nodes: ymin, uy: 0}, {nodes: zmin, uz: 0}]",
    "average: {F: [[1.01, 0, 0], [0, 1, 0], [0, 0, 1]]}",
    "average: {F: [[1.01, 0, 0], [x, x, 0], [x, x, x]], P: [[x, x, x], [0, 0, x], [0, 0, 0]]}"};

/* The unknowns are the nodes' displacements, and then H by rows. */
enum { SIDE = 4, NODES = (SIDE + 1) * (SIDE + 1) * (SIDE + 1), H = 3 * NODES, SIZE = H + 9 };
typedef double matrix[SIZE][SIZE];

static void add_row(matrix K, int count, const int unknowns[], const double factors[]) {
  for (int a = 0; a < count; a++)
    for (int b = 0; b < count; b++) K[unknowns[a]][unknowns[b]] += factors[a] * factors[b];
}

static void add_bars(matrix K, grid g, int voxel) {
  for (int a = 0; a < 8; a++)
    for (int b = 0; b < a; b++) {
      int unknowns[6];
      double factors[6];
      for (int k = 0; k < 6; k++) {
        unknowns[k] = 3 * corner_of(g, voxel, k < 3 ? a : b) + k % 3;
        factors[k] = (k < 3 ? 1 : -1) * ((a >> k % 3 & 1) - (b >> k % 3 & 1));
      }
      add_row(K, 6, unknowns, factors);
    }
}

static void add_supports(matrix K, int drive, int node, int i) {
  const int u = 3 * node + i, steps[3] = {1, SIDE + 1, (SIDE + 1) * (SIDE + 1)};
  if (drive < CELL ? coordinate(node, SIDE + 1, drive == CLAMPED ? 2 : i) == 0 : node == 0) K[u][u]++;
  for (int j = 0; j < 3 && drive >= CELL; j++)
    if (coordinate(node, SIDE + 1, j) == SIDE)
      add_row(K, 3, (const int[]){u, u - 3 * SIDE * steps[j], H + 3 * i + j}, (const double[]){1, -1, -SIDE});
}

static bool truss_is_rigid(grid g, int drive) {
  static matrix K;
  memset(K, 0, sizeof K);
  for (int v = 0; v < SIDE * SIDE * SIDE; v++)
    if (g.filled[v]) add_bars(K, g, v);
  bool used[H];
  for (int u = 0; u < H; u++) used[u] = K[u][u] > 0;
  for (int u = 0; u < H; u++) {
    if (used[u])
      add_supports(K, drive, u / 3, u % 3);
    else
      K[u][u] = 1;
  }
  for (int k = 0; k < 9; k++) K[H + k][H + k] += drive != FREE_CELL || k == 0 || k / 3 < k % 3;
  for (int k = 0; k < SIZE; k++) {
    if (K[k][k] < 1e-7) return false;
    for (int i = k + 1; i < SIZE; i++)
      for (int j = i; j < SIZE && K[k][i] != 0; j++) K[i][j] -= K[k][i] * K[k][j] / K[k][k];
  }
  return true;
}

/* Few voxels share a face. A cell's last layers repeat its first, so that its sides match. */
static grid random_grid(sf_test_random *random, bool is_cell) {
  const grid g = empty_grid(SIDE);
  const double even = sf_test_uniform(random, is_cell ? 0.1 : 0.4, 1), odd = sf_test_uniform(random, 0, 0.3);
  for (int v = 0; v < SIDE * SIDE * SIDE; v++) {
    int parity = 0, first = 0;
    for (int i = 2; i >= 0; i--) {
      parity += coordinate(v, SIDE, i);
      first = first * SIDE + coordinate(v, SIDE, i) % (SIDE - is_cell);
    }
    g.filled[v] =
        first < v ? g.filled[first] : v == 0 || sf_test_uniform(random, 0, 1) < (parity % 2 ? odd : even);
  }
  return g;
}

START_TEST(just_the_mechanisms_are_refused) {
  enum { TRIALS = 60 };
  sf_test_random random = {1};
  int rigid = 0;
  for (int trial = 0; trial < TRIALS; trial++) {
    const grid g = random_grid(&random, _i >= CELL);
    const char *text = case_of(g, pow(1e6, trial % 3 - 1), drives[_i]);
    if (truss_is_rigid(g, _i)) {
      sf_model *model = sf_test_model(text, NULL);
      ck_assert_int_eq(model->notice_count, 0);
      sf_model_destroy(model);
      rigid++;
    } else {
      const char *message = sf_test_refusal(text, NULL);
      ck_assert_msg(strstr(message, "mechanism") || strstr(message, "free to move"), "%s", message);
    }
  }
  ck_assert_int_ge(rigid, 5);
  ck_assert_int_le(rigid, TRIALS - 5);
}
END_TEST

/* The second voxel hangs on an edge along y, or on a corner. */
START_TEST(a_hinge_is_named_and_may_be_held) {
  const grid g = empty_grid(2);
  g.filled[0] = g.filled[_i ? 7 : 5] = true;
  const char *text = case_of(g, 1, drives[CLAMPED]);
  const char *message = sf_test_refusal(text, NULL);
  sf_assert_contains(message,
                     _i ? "mechanism: the piece with element 8" : "mechanism: the piece with element 6");
  sf_assert_contains(message, _i ? "[1, 1, 1]" : "[1, 0, 1]");
  sf_assert_contains(sf_test_refusal(text, SF_SET("boundary=[{nodes: zmax, uy: 0}]")), "mechanism");
  sf_model_destroy(sf_test_model(text, SF_SET("boundary=[{nodes: zmax, uy: 0, uz: 0}]")));
}
END_TEST

/* A plate that the sides of the cell cut in two. */
START_TEST(a_gap_carries_no_stress) {
  const grid g = empty_grid(3);
  for (int v = 0; v < 27; v++) g.filled[v] = v / 9 != 1;
  sf_model_destroy(sf_test_model(case_of(g, 1, drives[CELL]), NULL));
  sf_assert_contains(sf_test_refusal(case_of(g, 1, drives[FREE_CELL]), NULL), "do not resist some change");
}
END_TEST

/* No voxel shares a face. The cell is too much for the elimination, and says so. */
START_TEST(a_large_chequerboard_passes) {
  const grid g = empty_grid(29);
  for (int v = 0; v < 29 * 29 * 29; v++) g.filled[v] = v % 2 == 0;
  sf_model *model = sf_test_model(case_of(g, 1, drives[_i ? CELL : CLAMPED]), NULL);
  ck_assert_int_eq(model->notice_count, _i);
  if (_i) sf_assert_contains(model->notices[0], "too many to tell");
  sf_model_destroy(model);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("mechanisms");
  TCase *tests = tcase_create("mechanisms");
  tcase_add_loop_test(tests, just_the_mechanisms_are_refused, 0, DRIVE_COUNT);
  tcase_add_loop_test(tests, a_hinge_is_named_and_may_be_held, 0, 2);
  tcase_add_test(tests, a_gap_carries_no_stress);
  tcase_add_loop_test(tests, a_large_chequerboard_passes, 0, 2);
  suite_add_tcase(suite, tests);
  return suite;
}
