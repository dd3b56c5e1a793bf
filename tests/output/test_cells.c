/* Collapsed hexahedra as wedges, and the fit from integration points to nodes. */

#include "analysis/extrapolation.h"
#include "output/vtk/cells.h"
#include "tests/support/support.h"

static const char *const hexahedra[] = {"hex8", "hex20"};

static int node_at(const sf_element_type *type, const double xi[3]) {
  for (int a = 0; a < type->node_count; a++) {
    const double *x = type->node_coordinates[a];
    if (x[0] == xi[0] && x[1] == xi[1] && x[2] == xi[2]) return a;
  }
  return -1;
}

/* Shrinks the face ξ[normal] = side along the axis `squeezed`, onto one of its edges. */
static void collapse(const sf_element_type *type, int normal, double side, int squeezed, int nodes[]) {
  for (int a = 0; a < type->node_count; a++) {
    double xi[3];
    memcpy(xi, type->node_coordinates[a], sizeof xi);
    if (xi[normal] == side) xi[squeezed] = -1;
    nodes[a] = node_at(type, xi);
  }
}

/* Of the edges that leave the wedge's first corner; positive in the order of VTK's Lagrange wedge. */
static double triple_product(const sf_element_type *type, const sf_cell *cell) {
  sf_matrix edges;
  for (int k = 0; k < 9; k++)
    edges.m[k / 3][k % 3] =
        type->node_coordinates[cell->nodes[k / 3 + 1]][k % 3] - type->node_coordinates[cell->nodes[0]][k % 3];
  return sf_determinant(edges);
}

START_TEST(every_collapse_gives_a_whole_wedge) {
  const sf_element_type *type = sf_element_find(hexahedra[_i / 12]);
  const bool linear = type->node_count == 8;
  const int normal = _i % 3;
  int nodes[SF_MAX_NODES];
  collapse(type, normal, _i / 3 % 2 ? 1 : -1, (normal + 1 + _i / 6 % 2) % 3, nodes);
  const sf_cell cell = sf_cell_of(type, nodes);
  ck_assert_int_eq(cell.type, 73);
  ck_assert_int_eq(cell.centre_count, linear ? 0 : 3);
  ck_assert_int_eq(cell.node_count, linear ? 6 : 15);
  for (int a = 0; a < cell.node_count; a++)
    for (int b = 0; b < a; b++) ck_assert_int_ne(cell.nodes[a], cell.nodes[b]);
  ck_assert_double_eq(triple_product(type, &cell), 8);
}
END_TEST

START_TEST(a_whole_hexahedron_is_unchanged) {
  const sf_element_type *type = sf_element_find(hexahedra[_i]);
  int nodes[SF_MAX_NODES];
  for (int a = 0; a < SF_MAX_NODES; a++) nodes[a] = 100 + a;
  const sf_cell cell = sf_cell_of(type, nodes);
  ck_assert_int_eq(cell.type, type->vtk_cell);
  ck_assert_mem_eq(cell.nodes, nodes, type->node_count * sizeof *nodes);
}
END_TEST

START_TEST(the_fit_recovers_a_linear_field) {
  for (const sf_element_type *const *type = sf_element_types(); *type; type++) {
    /* Fewer than four points cannot tell a gradient. */
    const double scale = (*type)->point_count < 4 ? 0 : 1, gradient[3] = {2 * scale, -3 * scale, 5 * scale};
    sf_extrapolation fit;
    sf_extrapolation_build(&fit, *type);
    for (int a = 0; a < (*type)->node_count; a++) {
      double value = 0, xi[3];
      for (int p = 0; p < (*type)->point_count; p++) {
        (*type)->quadrature(p, xi);
        value += fit.weights[a][p] * (7 + sf_dot(gradient, xi));
      }
      ck_assert_double_eq_tol(value, 7 + sf_dot(gradient, (*type)->node_coordinates[a]), 1e-12);
    }
  }
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("cells");
  TCase *tests = tcase_create("cells");
  tcase_add_loop_test(tests, every_collapse_gives_a_whole_wedge, 0, 24);
  tcase_add_loop_test(tests, a_whole_hexahedron_is_unchanged, 0, 2);
  tcase_add_test(tests, the_fit_recovers_a_linear_field);
  suite_add_tcase(suite, tests);
  return suite;
}
