/* Shape functions, quadrature and faces of every listed element type. */
#include <math.h>

#include "slipfem/element.h"
#include "tests/support/support.h"

/* A weighted mean of the corners, and so inside the element whatever its shape. */
static void random_point(const sf_element_type *type, sf_test_random *random, double xi[3]) {
  double weights[SF_MAX_NODES], total = 0;
  for (int a = 0; a < type->corner_count; a++) total += weights[a] = sf_test_uniform(random, 0.01, 1);
  for (int i = 0; i < 3; i++) {
    xi[i] = 0;
    for (int a = 0; a < type->corner_count; a++) xi[i] += weights[a] / total * type->node_coordinates[a][i];
  }
}

static double volume(const sf_element_type *type, const double x[][3]) {
  double volumes[SF_MAX_POINTS], total = 0;
  sf_element_point_volumes(type, x, volumes);
  for (int point = 0; point < type->point_count; point++) total += volumes[point];
  return total;
}

START_TEST(each_function_is_one_at_its_own_node_only) {
  const sf_element_type *type = sf_element_types()[_i];
  double N[SF_MAX_NODES], dN[SF_MAX_NODES][3];
  for (int a = 0; a < type->node_count; a++) {
    type->shape(type->node_coordinates[a], N, dN);
    for (int b = 0; b < type->node_count; b++) ck_assert_double_eq_tol(N[b], a == b, 1e-14);
  }
}
END_TEST

/* 1 and a linear part; with mid-side nodes, a quadratic part too. */
static double polynomial(const sf_element_type *type, sf_matrix terms, const double xi[3]) {
  double image[3];
  sf_apply(terms, xi, image);
  return 1 + sf_dot(terms.m[0], xi) + (type->node_count > type->corner_count ? sf_dot(xi, image) : 0);
}

START_TEST(polynomials_of_the_order_are_reproduced) {
  const sf_element_type *type = sf_element_types()[_i];
  sf_test_random random = {1};
  for (int trial = 0; trial < 20; trial++) {
    const sf_matrix terms = sf_test_random_matrix(&random, 1);
    double xi[3], N[SF_MAX_NODES], dN[SF_MAX_NODES][3], value = 0;
    random_point(type, &random, xi);
    type->shape(xi, N, dN);
    for (int a = 0; a < type->node_count; a++)
      value += N[a] * polynomial(type, terms, type->node_coordinates[a]);
    ck_assert_double_eq_tol(value, polynomial(type, terms, xi), 1e-13);
  }
}
END_TEST

START_TEST(gradients_match_central_differences) {
  const sf_element_type *type = sf_element_types()[_i];
  sf_test_random random = {2};
  const double h = 1e-5;
  for (int trial = 0; trial < 30; trial++) {
    const int axis = trial % 3;
    double xi[3], above[SF_MAX_NODES], below[SF_MAX_NODES], dN[SF_MAX_NODES][3], unused[SF_MAX_NODES][3];
    random_point(type, &random, xi);
    type->shape(xi, above, dN);
    xi[axis] += h;
    type->shape(xi, above, unused);
    xi[axis] -= 2 * h;
    type->shape(xi, below, unused);
    for (int a = 0; a < type->node_count; a++)
      ck_assert_double_eq_tol(dN[a][axis], (above[a] - below[a]) / (2 * h), 1e-9);
  }
}
END_TEST

/* The volume that the faces enclose, by the divergence theorem: negative parts where one points inwards. */
static double enclosed_volume(const sf_element_type *type, const double x[][3]) {
  double total = 0;
  for (int f = 0; f < type->face_count; f++) {
    const sf_face *face = &type->faces[f];
    for (int k = 2; k < face->corner_count; k++) {
      double normal[3];
      sf_cross(x[face->nodes[k - 1]], x[face->nodes[k]], normal);
      total += sf_dot(x[face->nodes[0]], normal) / 6;
    }
  }
  return total;
}

START_TEST(point_volumes_add_up_to_what_the_faces_enclose) {
  const sf_element_type *type = sf_element_types()[_i];
  sf_test_random random = {3};
  const sf_matrix map = sf_sum(sf_identity(), 1, sf_test_random_matrix(&random, 0.3));
  double nodes[SF_MAX_NODES][3];
  for (int a = 0; a < type->node_count; a++) {
    sf_apply(map, type->node_coordinates[a], nodes[a]);
    for (int i = 0; i < 3; i++) nodes[a][i] += 2 + i;
  }
  const double(*x)[3] = (const double(*)[3])nodes;
  ck_assert_double_gt(volume(type, x), 0);
  ck_assert_double_eq_tol(volume(type, x), enclosed_volume(type, x), 1e-12);
  for (int a = 0; a < type->node_count; a++) nodes[a][0] *= -1;
  ck_assert_double_lt(volume(type, x), 0);
}
END_TEST

START_TEST(mid_side_nodes_of_a_face_follow_its_corners) {
  const sf_element_type *type = sf_element_types()[_i];
  const double(*x)[3] = type->node_coordinates;
  for (const sf_face *face = type->faces; face < type->faces + type->face_count; face++) {
    const int corners = face->corner_count, *node = face->nodes;
    ck_assert_int_eq(face->node_count, type->node_count > type->corner_count ? 2 * corners : corners);
    for (int k = 0; k < face->node_count - corners; k++)
      for (int i = 0; i < 3; i++)
        ck_assert_double_eq(2 * x[node[corners + k]][i], x[node[k]][i] + x[node[(k + 1) % corners]][i]);
  }
}
END_TEST

START_TEST(gauss_rules_are_exact_to_their_order_with_xi_fastest) {
  const sf_element_type *type = sf_element_find(_i == 2 ? "hex20r" : "hex20");
  const int power = 2 * _i - 2;
  double integral = 0, xi[3], first[3];
  for (int point = 0; point < type->point_count; point++) {
    const double weight = type->quadrature(point, xi);
    integral += weight * pow(xi[0] * xi[1] * xi[2], power);
  }
  ck_assert_double_eq_tol(integral, pow(2.0 / (power + 1), 3), 1e-15);
  type->quadrature(0, first);
  type->quadrature(1, xi);
  ck_assert(xi[0] > first[0] && xi[1] == first[1] && xi[2] == first[2]);
}
END_TEST

/* Integrals of ξ^power[0] η^power[1] ζ^power[2], at the highest degree that each rule is meant for. */
static const struct {
  const char *type;
  int power[3];
  double integral;
} moments[] = {{"tet4", {0, 0, 1}, 1.0 / 24},    {"tet10", {2, 0, 0}, 1.0 / 60},
               {"tet10", {0, 1, 1}, 1.0 / 120},  {"wedge6", {1, 0, 2}, 1.0 / 9},
               {"wedge15", {0, 2, 4}, 1.0 / 30}, {"wedge15", {1, 1, 2}, 1.0 / 36}};

START_TEST(rules_on_triangles_are_exact_to_their_order) {
  const sf_element_type *type = sf_element_find(moments[_i].type);
  double integral = 0, xi[3];
  for (int point = 0; point < type->point_count; point++) {
    double term = type->quadrature(point, xi);
    for (int i = 0; i < 3; i++) term *= pow(xi[i], moments[_i].power[i]);
    integral += term;
  }
  ck_assert_double_eq_tol(integral, moments[_i].integral, 1e-15);
}
END_TEST

START_TEST(types_are_found_by_name) {
  for (const sf_element_type *const *type = sf_element_types(); *type; type++)
    ck_assert_ptr_eq(sf_element_find((*type)->name), *type);
  ck_assert_ptr_null(sf_element_find("hex"));
}
END_TEST

Suite *sf_test_suite(void) {
  int types = 0;
  while (sf_element_types()[types]) types++;
  Suite *suite = suite_create("shape functions");
  TCase *tests = tcase_create("every type");
  tcase_add_loop_test(tests, each_function_is_one_at_its_own_node_only, 0, types);
  tcase_add_loop_test(tests, polynomials_of_the_order_are_reproduced, 0, types);
  tcase_add_loop_test(tests, gradients_match_central_differences, 0, types);
  tcase_add_loop_test(tests, point_volumes_add_up_to_what_the_faces_enclose, 0, types);
  tcase_add_loop_test(tests, mid_side_nodes_of_a_face_follow_its_corners, 0, types);
  tcase_add_loop_test(tests, gauss_rules_are_exact_to_their_order_with_xi_fastest, 2, 4);
  tcase_add_loop_test(tests, rules_on_triangles_are_exact_to_their_order, 0, SF_COUNT(moments));
  tcase_add_test(tests, types_are_found_by_name);
  suite_add_tcase(suite, tests);
  return suite;
}
