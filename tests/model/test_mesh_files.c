/* What holds for a mesh file of any format. */
#include <math.h>
#include <stdio.h>

#include "model/builder.h"
#include "tests/support/cases.h"

/* A unit cube, and on top of it two wedges that make another. Node 99 is not used. */
#define NODES                                                                                                \
  "*Node\n99, 5, 5, 5\n1, 0, 0, 0\n2, 1, 0, 0\n3, 1, 1, 0\n4, 0, 1, 0\n5, 0, 0, 1\n6, 1, 0, 1\n7, 1, 1, 1\n" \
  "8, 0, 1, 1\n9, 0, 0, 2\n10, 1, 0, 2\n11, 1, 1, 2\n2000000000, 0, 1, 2\n"
#define CUBE "*Element, type=C3D8, elset=poly4\n70, 1, 2, 3, 4, 5, 6, 7, 8\n"
#define WEDGES "*Element, type=C3D6, elset=poly9\n30, 5, 6, 7, 9, 10, 11\n31, 5, 7, 8, 9, 11, 2000000000\n"
#define TOWER NODES CUBE WEDGES
#define INSTANCES(part)                                                                                      \
  "*Part, name=P\n" part "*End Part\n*Assembly, name=A\n*Instance, name=Left, part=P\n*End Instance\n"       \
  "*Instance, name=Right, part=P\n3, 0, 0\n*End Instance\n*End Assembly\n"

static const char *case_for(const char *name, const char *mesh) {
  return sf_test_format("mesh: {file: '%s'}\n"
                        "materials:\n"
                        "  soft: {model: elastic, elasticity: {E: 100, nu: 0}}\n"
                        "  hard: {model: elastic, elasticity: {E: 300, nu: 0}}\n"
                        "regions: [{material: soft}]\n"
                        "boundary: [{nodes: zmin, ux: 0, uy: 0, uz: 0}]\n"
                        "steps: [{duration: 1, increments: 1, boundary: [{nodes: zmax, uz: 0.01}]}]\n",
                        sf_test_write(sf_test_scratch(), name, mesh));
}

static const char *table_of(const char *rows) {
  const char *path =
      sf_test_write(sf_test_scratch(), "grains.csv", sf_test_format("grain,phi1,Phi,phi2\n%s", rows));
  return sf_test_format("regions.0.grains={file: '%s'}", path);
}

START_TEST(types_materials_and_numbers_are_kept) {
  sf_model *model =
      sf_test_model(case_for("m.inp", TOWER),
                    SF_SET("mesh.scale=2", "regions=[{material: soft}, {material: hard, elements: POLY9}]"));
  ck_assert_int_eq(model->mesh.node_count, 12);
  ck_assert_double_eq_tol(model->mesh.volume, 16, 1e-13);
  ck_assert_str_eq(model->mesh.types[0]->name, "hex8-fbar");
  ck_assert_str_eq(model->mesh.types[2]->name, "wedge6");
  ck_assert_int_eq(sf_mesh_element_number(&model->mesh, 2), 31);
  for (int e = 0; e < 3; e++) ck_assert_int_eq(model->element_material[e], e > 0);
  sf_model_destroy(model);
}
END_TEST

START_TEST(a_table_orients_the_grains_by_number) {
  sf_model *model = sf_test_model(case_for("m.inp", TOWER), SF_SET(table_of("9,0,90,0\n5,1,2,3\n4,0,0,0\n")));
  ck_assert_int_eq(model->grain_count, 2);
  ck_assert_int_eq(model->grains[model->element_grain[0]].number, 4);
  ck_assert_double_eq_tol(model->grains[model->element_grain[2]].orientation.m[2][1], 1, 1e-15);
  sf_model_destroy(model);
  const char *message = sf_test_refusal(case_for("m.inp", TOWER), SF_SET(table_of("4,0,0,0\n")));
  sf_assert_contains(message, "grain 9 ");
}
END_TEST

static const struct {
  const char *mesh, *override, *message;
} refusals[] = {
    {TOWER, "regions.0.elements=poly4", "element 30 is in no region"},
    {TOWER, "mesh.element=tet10", "no element of the file has as many"},
    {TOWER, "regions.0.grains=mesh", "gives no orientations"},
    {TOWER, "boundary.0.nodes=ploy9", "did you mean 'poly9'"},
    {NODES, NULL, "without a solid element"},
    {TOWER "*Node\n3, 0, 0, 0\n", NULL, "m.inp:21: node 3 "},
    {NODES "*Element, type=C3D4\n1, 1, 2, 4, 55\n", NULL, "m.inp:16: element 1 uses node 55"},
    {TOWER "*Element, type=C3D4\n12, 1, 4, 2, 5\n", NULL, "element 12 is flat or inside out"},
    {INSTANCES(NODES "*Element, type=C3D4\n12, 1, 2, 3, 4\n"), NULL, "element 12 of Left is flat"},
    {INSTANCES(TOWER), "boundary.0.nodes=Left.poly4", "the piece with element 70 of Right free"}};

START_TEST(faults_are_named) {
  const char *message = sf_test_refusal(case_for("m.inp", refusals[_i].mesh), SF_SET(refusals[_i].override));
  sf_assert_contains(message, refusals[_i].message);
}
END_TEST

START_TEST(standard_names_in_the_file_get_a_notice) {
  sf_model *model = sf_test_model(
      case_for("m.inp",
               TOWER "*Nset, nset=XMin\n1, 4\n*Nset, nset=ALL\n1\n*Nset, nset=ZMIN\n1, 2, 3, 4, 99\n"),
      SF_SET("output.probes={a: xmin, b: all, c: file-all, d: poly9}"));
  const int counts[] = {2, 12, 1, 8};
  for (int p = 0; p < SF_COUNT(counts); p++) ck_assert_int_eq(model->output.probes[p].count, counts[p]);
  ck_assert_int_eq(model->notice_count, 2);
  sf_assert_contains(model->notices[0], "renamed 'file-all'");
  sf_assert_contains(model->notices[1], "'XMin' (2 nodes)");
  sf_model_destroy(model);
}
END_TEST

START_TEST(thousands_of_sets_stay_readable) {
  enum { SETS = 3000, WIDTH = 40 };
  char *sets = sf_test_allocate(SETS, WIDTH), *end = sets;
  for (int s = 0; s < SETS; s++) end += snprintf(end, WIDTH, "*Nset, nset=face%d\n1\n", s);
  const char *text = case_for("m.inp", sf_test_format("%s%s", TOWER, sets));
  const char *message = sf_test_refusal(text, SF_SET("boundary.0.nodes=fcae2718"));
  sf_assert_contains(message, "did you mean 'face2718'");
  const sf_test_result result =
      sf_test_run(NULL, "check", sf_test_write(sf_test_scratch(), "case.yaml", text));
  sf_assert_contains(result.out, "2978 more");
  sf_assert_contains(result.out, "ymax");
  ck_assert_uint_lt(strlen(result.out), 2000);
}
END_TEST

/* A cube collapsed to a pyramid has its centroid at a quarter of its height. */
START_TEST(seeds_are_uniform_within_a_tapered_element) {
  enum { COUNT = 10000 };
  sf_model *model =
      sf_test_model(case_for("m.inp", NODES "*Element, type=C3D8\n1, 1, 2, 3, 4, 5, 5, 5, 5\n"), NULL);
  sf_error error = {0};
  sf_builder builder = {.model = model, .volumes = &model->mesh.volume, .error = &error};
  sf_seed *seeds = sf_test_allocate(COUNT, sizeof *seeds);
  ck_assert_int_eq(sf_random_seeds_within(&builder, model->mesh.element_sets, 1, COUNT, seeds), SF_OK);
  double height = 0;
  for (int g = 0; g < COUNT; g++) height += seeds[g].x[2] / COUNT;
  ck_assert_double_eq_tol(height, 0.25, 4 * sqrt(3.0 / 80 / COUNT));
  sf_arena_free(&builder.scratch);
  sf_model_destroy(model);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("mesh files");
  TCase *tests = tcase_create("mesh files");
  tcase_add_test(tests, types_materials_and_numbers_are_kept);
  tcase_add_test(tests, a_table_orients_the_grains_by_number);
  tcase_add_loop_test(tests, faults_are_named, 0, SF_COUNT(refusals));
  tcase_add_test(tests, standard_names_in_the_file_get_a_notice);
  tcase_add_test(tests, thousands_of_sets_stay_readable);
  tcase_add_test(tests, seeds_are_uniform_within_a_tapered_element);
  suite_add_tcase(suite, tests);
  return suite;
}
