#include "tests/support/cases.h"

START_TEST(defaults_are_filled_in) {
  sf_model *model = sf_test_model(sf_test_case_text, NULL);
  ck_assert_str_eq(model->title, "case");
  ck_assert_str_eq(model->mesh.types[0]->name, "hex8-fbar");
  ck_assert_str_eq(model->materials[0].choices[SF_ENERGIES].descriptor->name, "hencky");
  ck_assert_int_eq(model->solver.constraints, SF_PENALTY);
  ck_assert_double_eq(model->solver.tolerance, 1e-6);
  ck_assert_int_eq(model->output.fields_every, 5);
  ck_assert_int_eq(model->output.probe_count, 2);
  ck_assert_str_eq(model->output.probes[1].name, "zmax");
  ck_assert_int_eq(model->notice_count, 0);
  sf_model_destroy(model);
}
END_TEST

START_TEST(overrides_replace_add_and_remove) {
  sf_model *model = sf_test_model(
      sf_test_case_text, SF_SET("materials.copper.model=kba", "solver.linear=cholmod", "mesh.element=hex8",
                                "steps.0.boundary.1=null", "steps.0.increments=7"));
  ck_assert_str_eq(model->materials[0].choices[SF_ENERGIES].descriptor->name, "green");
  ck_assert_int_eq(model->solver.linear, SF_LINEAR_CHOLMOD);
  ck_assert_int_eq(model->steps[0].increments, 7);
  ck_assert_int_eq(model->steps[0].support_count, 9);
  ck_assert_int_eq(model->notice_count, 1);
  sf_assert_contains(model->notices[0], "hex8 locks");
  sf_model_destroy(model);
}
END_TEST

START_TEST(tetrahedra_that_lock_are_pointed_to_tet10) {
  const char *mesh =
      sf_test_write(sf_test_scratch(), "cube.inp",
                    "*Node\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n"
                    "*Element, type=C3D4\n1,1,2,4,5\n2,2,3,4,7\n3,2,5,6,7\n4,4,5,7,8\n5,2,4,5,7\n");
  sf_model *model = sf_test_model(sf_test_case_text, SF_SET(sf_test_format("mesh={file: '%s'}", mesh)));
  ck_assert_int_eq(model->notice_count, 1);
  sf_assert_contains(model->notices[0], "tet4 locks");
  sf_assert_contains(model->notices[0], "tet10");
  sf_model_destroy(model);
}
END_TEST

START_TEST(a_mesh_is_not_taken_for_a_case) {
  sf_case *input = NULL;
  sf_error error;
  ck_assert_int_eq(sf_test_read_case("examples/files/notched.msh", NULL, &input, &error), SF_BAD_INPUT);
  sf_assert_contains(error.message, "a mesh, not a case");
}
END_TEST

START_TEST(aliases_merge_and_cycles_unroll) {
  sf_model *model = sf_test_model("mesh: {box: {size: &one [1, 1, 1], divisions: *one}}\n"
                                  "materials: {steel: {model: elastic, elasticity: {E: 1, nu: 0.3}}}\n"
                                  "regions: [{material: steel}]\n"
                                  "boundary: [{nodes: XMin, ux: 0, uy: 0, uz: 0}]\n"
                                  "steps:\n"
                                  "  - &first {duration: 1, increments: 10}\n"
                                  "  - repeat: 2\n"
                                  "    steps:\n"
                                  "      - {duration: 2, <<: *first}\n"
                                  "      - {repeat: 2, steps: [{<<: [{duration: 3}, *first]}]}\n",
                                  SF_SET("steps.0.increments=4"));
  const double durations[] = {1, 2, 3, 3, 2, 3, 3};
  ck_assert_int_eq(model->step_count, SF_COUNT(durations));
  for (int s = 0; s < SF_COUNT(durations); s++) {
    ck_assert_double_eq(model->steps[s].duration, durations[s]);
    ck_assert_int_eq(model->steps[s].increments, s == 0 ? 4 : 10);
    ck_assert_int_eq(model->steps[s].support_count, 4);
  }
  sf_model_destroy(model);
}
END_TEST

/* Each is a turn of 45 degrees about x. */
static const char *const orientations[] = {"bunge: [0, 45, 0]",
                                           "quaternion: [2.414213562373095, 1, 0, 0]",
                                           "rodrigues: [0.414213562373095, 0, 0]",
                                           "z: [0, 1, 1], x: [1, 0, 0]",
                                           "y: [0, 1, -1], z: [0, 2, 2]",
                                           "x: [3, 0, 0], y: [0, 1, -1]"};

START_TEST(orientation_forms_agree) {
  const double c = SF_SQRT2 / 2;
  sf_model *model = sf_test_model(sf_test_case_text,
                                  SF_SET(sf_test_format("regions.0.orientation={%s}", orientations[_i])));
  ck_assert_double_lt(
      sf_test_distance(model->grains[0].orientation, (sf_matrix){{{1, 0, 0}, {0, c, -c}, {0, c, c}}}), 1e-14);
  sf_model_destroy(model);
}
END_TEST

static const char *rewritten(const char *path, const char *const overrides[]) {
  sf_case *input = NULL;
  sf_error error = {0};
  const char *copy = sf_test_path(sf_test_scratch(), "copy.yaml");
  ck_assert_msg(sf_test_read_case(path, overrides, &input, &error) == SF_OK, "%s", error.message);
  FILE *file = fopen(copy, "w");
  ck_assert_ptr_nonnull(file);
  ck_assert_int_eq(sf_case_write(input, file, &error), SF_OK);
  ck_assert_int_eq(fclose(file), 0);
  sf_case_destroy(input);
  return copy;
}

START_TEST(a_written_case_reads_back_from_another_folder) {
  const char *folder = sf_test_scratch();
  sf_test_write(folder, "g.csv",
                "\xEF\xBB\xBF# two grains\n\"Phi\"; "
                "phi1;phi2;grain;x;y;z;note\n30;0;0;7;0;0;0;a\n0;0;0;3;0;0;1;\"b;c\"");
  const char *first =
      rewritten(sf_test_write(folder, "original.yaml", sf_test_case_text),
                SF_SET("regions.0={material: copper, grains: {file: g.csv}}", "title='a: [b] # ε'"));
  const char *text = sf_test_read(first);
  ck_assert_str_eq(text, sf_test_read(rewritten(first, NULL)));
  sf_assert_contains(text, "energy: hencky");
  sf_assert_contains(text, "fields: {every: 5}");
  sf_model *model = sf_test_model(text, NULL);
  ck_assert_str_eq(model->title, "a: [b] # ε");
  ck_assert_int_eq(model->grains[model->element_grain[0]].number, 7);
  ck_assert_int_eq(model->grains[model->element_grain[7]].number, 3);
  ck_assert_double_eq_tol(model->grains[0].orientation.m[2][1], 0.5, 1e-15);
  sf_model_destroy(model);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("case");
  TCase *tests = tcase_create("case");
  tcase_add_test(tests, defaults_are_filled_in);
  tcase_add_test(tests, overrides_replace_add_and_remove);
  tcase_add_test(tests, tetrahedra_that_lock_are_pointed_to_tet10);
  tcase_add_test(tests, a_mesh_is_not_taken_for_a_case);
  tcase_add_test(tests, aliases_merge_and_cycles_unroll);
  tcase_add_loop_test(tests, orientation_forms_agree, 0, SF_COUNT(orientations));
  tcase_add_test(tests, a_written_case_reads_back_from_another_folder);
  suite_add_tcase(suite, tests);
  return suite;
}
