/* One mesh of two materials, written in three formats with their own numbers and orders. */
#include <math.h>

#include "tests/support/support.h"

/* A unit cube, and on top of it two wedges that make another. */
static const char *const files[][2] = {
    {"mesh.inp",
     "*Node\n1, 0, 0, 0\n2, 1, 0, 0\n3, 1, 1, 0\n4, 0, 1, 0\n5, 0, 0, 1\n6, 1, 0, 1\n7, 1, 1, 1\n8, 0, 1, 1\n"
     "9, 0, 0, 2\n10, 1, 0, 2\n11, 1, 1, 2\n12, 0, 1, 2\n"
     "*Element, type=C3D8, elset=base\n1, 1, 2, 3, 4, 5, 6, 7, 8\n"
     "*Element, type=C3D6, elset=cap\n2, 5, 6, 7, 9, 10, 11\n3, 5, 7, 8, 9, 11, 12\n"},
    {"mesh.msh",
     "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n3 1 \"base\"\n3 2 \"cap\"\n$EndPhysicalNames\n"
     "$Nodes\n12\n120 0 1 2\n110 1 1 2\n100 1 0 2\n90 0 0 2\n80 0 1 1\n70 1 1 1\n60 1 0 1\n50 0 0 1\n"
     "40 0 1 0\n30 1 1 0\n20 1 0 0\n10 0 0 0\n$EndNodes\n"
     "$Elements\n3\n7 6 2 2 2 50 70 80 90 110 120\n8 5 2 1 1 10 20 30 40 50 60 70 80\n"
     "9 6 2 2 2 50 60 70 90 100 110\n$EndElements\n"},
    {"mesh.msh",
     "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n3 1 \"base\"\n3 2 \"cap\"\n$EndPhysicalNames\n"
     "$Entities\n0 0 0 2\n5 0 0 0 1 1 1 1 1 0\n6 0 0 1 1 1 2 1 2 0\n$EndEntities\n"
     "$Nodes\n2 12 1 12\n3 6 0 4\n9\n10\n11\n12\n0 0 2\n1 0 2\n1 1 2\n0 1 2\n"
     "3 5 0 8\n1\n2\n3\n4\n5\n6\n7\n8\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n0 0 1\n1 0 1\n1 1 1\n0 1 1\n$EndNodes\n"
     "$Elements\n2 3 1 3\n3 6 6 2\n1 5 6 7 9 10 11\n2 5 7 8 9 11 12\n3 5 5 1\n3 1 2 3 4 5 6 7 "
     "8\n$EndElements\n"}};

/* Returns the path of the reactions. */
static const char *solve(int format, const char *analysis, const char *top) {
  const char *folder = sf_test_scratch();
  sf_test_write(folder, files[format][0], files[format][1]);
  sf_test_write(
      folder, "case.yaml",
      sf_test_format("analysis: %s\nmesh: {file: %s}\n"
                     "materials:\n"
                     "  soft: {model: elastic, elasticity: {E: 100, nu: 0}}\n"
                     "  hard: {model: elastic, elasticity: {E: 300, nu: 0}}\n"
                     "regions: [{material: soft, elements: base}, {material: hard, elements: cap}]\n"
                     "boundary: [{nodes: zmin, ux: 0, uy: 0, uz: 0}]\n"
                     "steps: [{duration: 1, increments: 2, boundary: [{nodes: zmax, %s}]}]\n"
                     "solver: {constraints: elimination, tolerance: 1.0e-11}\n",
                     analysis, files[format][0], top));
  const sf_test_result result = sf_test_run(folder, "run", "case.yaml", "--output=out", "--threads=1");
  ck_assert_msg(result.status == 0, "%s", result.err);
  return sf_test_path(folder, "out/reactions.csv");
}

START_TEST(an_uneven_deformation_gives_the_same_forces) {
  static const char *const columns[] = {"zmax_fx", "zmax_fy", "zmax_fz"},
                           top[] = "ux: 0.1, uy: 0.05, uz: 0.2";
  const char *first = solve(0, "finite-strain", top), *other = solve(_i, "finite-strain", top);
  for (int k = 0; k < SF_COUNT(columns); k++) {
    const double force = sf_test_csv_value(first, columns[k], -1);
    ck_assert_double_eq_tol(sf_test_csv_value(other, columns[k], -1), force, 1e-9 * fabs(force));
  }
}
END_TEST

/* With every node moved by a strain of 0.01, each end carries the stress of its own material. */
START_TEST(each_set_has_its_material) {
  const char *reactions = solve(_i, "small-strain", "uz: 0.02}, {nodes: {z: 1}, ux: 0, uy: 0, uz: 0.01");
  ck_assert_double_eq_tol(sf_test_csv_value(reactions, "zmin_fz", -1), -1, 1e-9);
  ck_assert_double_eq_tol(sf_test_csv_value(reactions, "zmax_fz", -1), 3, 1e-9);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("formats agree");
  TCase *tests = tcase_create("formats agree");
  tcase_add_loop_test(tests, an_uneven_deformation_gives_the_same_forces, 1, SF_COUNT(files));
  tcase_add_loop_test(tests, each_set_has_its_material, 0, SF_COUNT(files));
  suite_add_tcase(suite, tests);
  return suite;
}
