/* Periodic cells, against a material point, a laminate, a porous cell and a shifted copy. */
#include <math.h>

#include "model/builder.h"
#include "tests/solve/block.h"
#include "tests/solve/outcome.h"

#define PERIODIC "mesh.periodic=true"
#define ELASTIC "materials.copper={model: elastic, elasticity: {E: 1000, nu: 0.3}}"

static const char cell[] = "mesh: {box: {size: [1, 2, 3], divisions: [2, 2, 2]}, periodic: true}\n"
                           "materials:\n"
                           "  copper:\n"
                           "    model: corrector\n"
                           "    lattice: fcc\n"
                           "    elasticity: {C11: 170000, C12: 124000, C44: 75000}\n"
                           "    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.1}\n"
                           "    hardening: {law: none, initial: 16}\n"
                           "regions: [{material: copper, orientation: {bunge: [30, 40, 20]}}]\n"
                           "solver: {tolerance: 1.0e-10}\n"
                           "steps:\n"
                           "  - duration: 20\n"
                           "    increments: 4\n"
                           "    average:\n"
                           "      L: [[x, 0.0003, 0], [x, x, 0], [x, x, 0.001]]\n"
                           "      P: [[5, x, x], [2, 0, x], [0, 0, x]]\n";

static void assert_same(sf_average a, sf_average b) {
  ck_assert_double_lt(sf_test_distance(a.F, b.F), 1e-8);
  ck_assert_double_lt(sf_test_distance(a.P, b.P), 1e-7 * sf_norm(b.P));
  ck_assert_double_lt(sf_test_distance(a.cauchy, b.cauchy), 1e-7 * sf_norm(b.P));
}

static sf_average solve(const char *const overrides[]) {
  return sf_test_solve(cell, overrides, 1)->last;
}

START_TEST(a_cell_of_one_crystal_is_a_point) {
  const char *mesh = sf_test_block_mesh((sf_test_block){.type = sf_element_types()[_i]});
  assert_same(solve(SF_SET(mesh, PERIODIC)), solve(SF_SET("mesh=point")));
}
END_TEST

START_TEST(an_element_may_have_both_tied_faces) {
  const char *analysis = _i % 2 ? "analysis=small-strain" : "analysis=finite-strain";
  const char *divisions = _i / 2 ? "mesh.box.divisions=[1, 1, 1]" : "mesh.box.divisions=[2, 3, 1]";
  assert_same(solve(SF_SET(analysis, divisions)), solve(SF_SET(analysis, "mesh=point")));
}
END_TEST

static const char *grain_table(const char *rows) {
  const char *text = sf_test_format("grain,x,y,z,phi1,Phi,phi2\n%s", rows);
  return sf_test_format("regions=[{material: copper, grains: {file: '%s'}}]",
                        sf_test_write(sf_test_scratch(), "grains.csv", text));
}

/* Layers A A B B and A B B A are the same endless body. */
START_TEST(the_cut_of_the_cell_does_not_matter) {
  const char *divisions = "mesh.box.divisions=[1, 2, 4]";
  const char *cut = grain_table("1,0,0,0,30,40,20\n2,0,0,3,70,10,50\n");
  const char *shifted = grain_table("1,0,0,0,30,40,20\n2,0,0,1.5,70,10,50\n3,0,0,3,30,40,20\n");
  assert_same(solve(SF_SET(divisions, cut)), solve(SF_SET(divisions, shifted)));
}
END_TEST

/* Two layers of a cubic crystal, one turned by 45° about x, have the shear moduli C44 and (C11 - C12) / 2. */
START_TEST(layers_in_shear_act_in_series) {
  const sf_average last =
      solve(SF_SET("analysis=small-strain", grain_table("1,0,0,0,0,0,0\n2,0,0,3,0,45,0\n"),
                   "materials.copper={model: elastic, elasticity: {C11: 170, C12: 124, C44: 75}}",
                   "steps.0.average={F: [[1, 0, 0], [0, 1, 0.01], [0, 0, 1]]}"));
  ck_assert_double_eq_tol(last.P.m[1][2], 0.01 * 2 / (1 / 75.0 + 1 / 23.0), 1e-9);
}
END_TEST

/* A channel along z takes a quarter of the section, and the rest is in uniaxial stress. */
START_TEST(holes_count_in_the_means) {
  const sf_test_block block = {sf_element_types()[_i], .missing = 1 << 4 | 1 << 13 | 1 << 22};
  const sf_average last = solve(SF_SET(
      sf_test_block_mesh(block), PERIODIC, ELASTIC,
      sf_test_format(
          "steps.0.average={F: [[x, 0, 0], [0, x, 0], [0, 0, x]], P: [[0, x, x], [x, 0, x], [x, x, %.17g]]}",
          0.75 * 100 / exp(0.1))));
  const sf_average exact = {.F = {{{exp(-0.03), 0, 0}, {0, exp(-0.03), 0}, {0, 0, exp(0.1)}}},
                            .P.m[2][2] = 0.75 * 100 / exp(0.1),
                            .cauchy.m[2][2] = 0.75 * 100 / exp(0.04)};
  assert_same(last, exact);
}
END_TEST

START_TEST(a_closed_pore_keeps_the_prescribed_means) {
  const sf_test_block block = {sf_element_find("hex8-fbar"), .missing = 1 << 13};
  const sf_average last = solve(SF_SET(
      sf_test_block_mesh(block), PERIODIC, ELASTIC,
      "steps.0.average={F: [[x, 0.1, 0], [0, x, 0], [0, 0, 1.1]], P: [[20, x, x], [x, 0, x], [x, x, x]]}"));
  ck_assert_double_eq_tol(last.F.m[2][2], 1.1, 1e-12);
  ck_assert_double_eq_tol(last.P.m[0][0], 20, 1e-6);
  const sf_matrix kirchhoff = sf_product(last.P, sf_transpose(last.F));
  ck_assert_double_lt(sf_test_distance(last.cauchy, sf_scaled(1 / sf_determinant(last.F), kirchhoff)), 1e-6);
}
END_TEST

static double wrapped_square(const double a[3], const double b[3], const double periods[3]) {
  double square = 0;
  for (int i = 0; i < 3; i++) square += pow(remainder(a[i] - b[i], periods[i]), 2);
  return square;
}

START_TEST(random_grains_continue_across_the_faces) {
  enum { GRAINS = 9 };
  const sf_mesh_spec shape = {.high = {1, 2, 3}};
  sf_seed seeds[GRAINS];
  sf_random_seeds(&shape, 1, GRAINS, seeds);
  sf_model *model = sf_test_model(
      cell, SF_SET("mesh.box.divisions=[6, 6, 6]", "regions=[{material: copper, grains: {count: 9}}]"));
  for (int e = 0; e < model->mesh.element_count; e++) {
    double x[3];
    sf_mesh_centroids(&model->mesh, &(sf_set){.count = 1, .members = &e}, &x);
    const double own =
        wrapped_square(x, seeds[model->grains[model->element_grain[e]].number - 1].x, shape.high);
    for (int g = 0; g < GRAINS; g++) ck_assert_double_le(own, wrapped_square(x, seeds[g].x, shape.high));
  }
  sf_model_destroy(model);
}
END_TEST

static const char *refusal_of(sf_test_block block) {
  block.type = sf_element_find("hex8");
  return sf_test_refusal(cell, SF_SET(sf_test_block_mesh(block), PERIODIC));
}

START_TEST(faces_that_do_not_match_are_reported) {
  const char *message = refusal_of((sf_test_block){.skew = 0.05});
  sf_assert_contains(message, "xmin and xmax do not match: the node at [2, 0.65, 0.2]");
  sf_assert_contains(message, "a distance of 0.05");
  sf_assert_contains(refusal_of((sf_test_block){.missing = 1 << 26}), "the node at [0, 3, 1] has no partner");
}
END_TEST

static const char *refusal_of_elements(const char *elements) {
  const char *text =
      sf_test_format("*Node\n1,0,0,0\n2,3,0,0\n3,3,3,0\n4,0,3,0\n5,0,0,3\n6,3,0,3\n7,3,3,3\n8,0,3,3\n"
                     "9,1,1,1\n10,2,1,1\n11,1,2,1\n12,1,1,2\n*Element, type=C3D4\n1,9,10,11,12\n%s",
                     elements);
  const char *path = sf_test_write(sf_test_scratch(), "cell.inp", text);
  return sf_test_refusal(cell, SF_SET(sf_test_format("mesh={file: '%s', periodic: true}", path)));
}

START_TEST(a_cell_is_a_box_in_one_piece) {
  sf_assert_contains(refusal_of_elements(""), "no flat face at x = 2");
  sf_assert_contains(refusal_of_elements("*Element, type=C3D8\n2,1,2,3,4,5,6,7,8\n"),
                     "nothing joins element 2");
}
END_TEST

START_TEST(unlike_triangles_get_a_notice) {
  const sf_test_block block = {sf_element_find("wedge6"), .turned = _i << 22};
  sf_model *model = sf_test_model(cell, SF_SET(sf_test_block_mesh(block), PERIODIC, ELASTIC));
  ck_assert_int_eq(model->notice_count, _i);
  if (_i) sf_assert_contains(model->notices[0], "zmin and zmax match, but");
  sf_model_destroy(model);
}
END_TEST

static const struct {
  const char *override, *message;
} refusals[] = {
    {"boundary=[{nodes: zmin, uz: 0}]", "a periodic cell takes no 'boundary'"},
    {"steps.0.boundary=[{nodes: zmax, pressure: 1}]", "a periodic cell takes no 'boundary'"},
    {"steps.0.average=null", "does not drive the periodic cell"},
    {"mesh.periodic=false", "add 'periodic: true'"},
    {"mesh={cylinder: {radius: 1, height: 1, divisions: [1, 8, 1]}, periodic: true}", "cannot be periodic"},
};

START_TEST(misuse_is_refused) {
  sf_assert_contains(sf_test_refusal(cell, SF_SET(refusals[_i].override)), refusals[_i].message);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("periodic");
  TCase *tests = tcase_create("periodic");
  tcase_add_loop_test(tests, a_cell_of_one_crystal_is_a_point, 0, sf_test_type_count());
  tcase_add_loop_test(tests, an_element_may_have_both_tied_faces, 0, 4);
  tcase_add_test(tests, the_cut_of_the_cell_does_not_matter);
  tcase_add_test(tests, layers_in_shear_act_in_series);
  tcase_add_loop_test(tests, holes_count_in_the_means, 0, sf_test_type_count());
  tcase_add_test(tests, a_closed_pore_keeps_the_prescribed_means);
  tcase_add_test(tests, random_grains_continue_across_the_faces);
  tcase_add_test(tests, faces_that_do_not_match_are_reported);
  tcase_add_test(tests, a_cell_is_a_box_in_one_piece);
  tcase_add_loop_test(tests, unlike_triangles_get_a_notice, 0, 2);
  tcase_add_loop_test(tests, misuse_is_refused, 0, SF_COUNT(refusals));
  suite_add_tcase(suite, tests);
  return suite;
}
