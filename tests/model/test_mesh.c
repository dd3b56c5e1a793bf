#include <math.h>

#include "model/builder.h"
#include "tests/support/cases.h"

#define BOX "box: {size: [1, 2, 3], divisions: [2, 3, 4]}"
#define CYLINDER "cylinder: {radius: 2, height: 3, divisions: [2, 12, 2]}"
#define ANNULUS "annulus: {inner_radius: 1, outer_radius: 2, thickness: 3, divisions: [2, 12, 2]}"
#define BLOCK "block: {radius: 8, height: 8, core_radius: 1, divisions: [1, 12, 2]}"
#define PILLAR                                                                                               \
  "pillar: {radius: 1, height: 2, taper: 45, base_radius: 6, base_height: 4, divisions: [1, 8, 3]}"
#define DISC "disc: {radius: 2, thickness: 3, divisions: [2, 8, 1]"

/* A 12-gon of radius r has the area 3 r²; parabolic sides add 2/3 of chord times rise each. */
#define CURVED (3 + 8 * 0.5176380902050415 * 0.0340741737109317)
#define OCTAGON 2.8284271247461903
#define CURVED_OCTAGON (OCTAGON + 16 * 0.7653668647301796 * 0.07612046748871326 / 3)

static const struct {
  const char *shape, *element;
  int nodes, interior;
  double volume;
  const char *set;
  int members;
} meshes[] = {
    {BOX, "hex8", 60, 6, 6, "ymax", 15},
    {BOX, "hex20", 60 + 40 + 45 + 48, 6 + 12 + 9 + 8, 6, "zmin", 12 + 8 + 9},
    {CYLINDER, "hex8-fbar", 3 * 25, 13, 3 * 4 * 3, "axis", 3},
    {CYLINDER, "hex20r", 3 * 73 + 2 * 25, 49 + 2 * 13, CURVED * 4 * 3, "outer", 3 * 24 + 2 * 12},
    {ANNULUS, "hex8", 3 * 36, 12, 3 * 3 * 3, "xmin", 3},
    {ANNULUS, "hex20", 3 * 96 + 2 * 36, 48 + 2 * 12, CURVED * 3 * 3, "inner", 3 * 24 + 2 * 12},
    {BLOCK, "hex8r", 3 * 25 + 3 * 49, 124, 3 * 64 * 8, "top", 25 + 3 * 12},
    {BLOCK, "hex8", 3 * 25 + 3 * 49, 124, 3 * 64 * 8, "core", 3 * 25},
    {BLOCK, "hex20", 222 + 176 + 3 * 139, 525, CURVED * 64 * 8, "bottom", 25 + 42},
    {PILLAR, "hex8-fbar", 5 * 17 + 25, 44, OCTAGON *(26.0 / 3 + 144), "wall", 4 * 8},
    {PILLAR, "hex8", 5 * 17 + 25, 44, OCTAGON *(26.0 / 3 + 144), "base", 2 * 17 + 25},
    {DISC "}", "hex8", 2 * 25, 0, OCTAGON * 4 * 3, "outer", 2 * 8},
    {DISC ", core_radius: 1.5, quarter: true}", "hex20r", 2 * 24 + 10, 2, CURVED_OCTAGON * 3, "xmin",
     2 * 7 + 4},
};

static double volume_of(const sf_mesh *mesh) {
  double total = 0, x[SF_MAX_NODES][3], volumes[SF_MAX_POINTS];
  for (int e = 0; e < mesh->element_count; e++) {
    for (int k = mesh->first[e]; k < mesh->first[e + 1]; k++)
      memcpy(x[k - mesh->first[e]], mesh->x[mesh->connectivity[k]], sizeof x[0]);
    sf_element_point_volumes(mesh->types[e], (const double(*)[3])x, volumes);
    for (int p = 0; p < mesh->types[e]->point_count; p++) total += volumes[p];
  }
  return total;
}

START_TEST(counts_and_volume_are_those_of_the_shape) {
  sf_model *model =
      sf_test_model(sf_test_case_text,
                    SF_SET(sf_test_format("mesh={%s, element: %s}", meshes[_i].shape, meshes[_i].element),
                           sf_test_format("output.probes={a: boundary, b: %s}", meshes[_i].set)));
  ck_assert_int_eq(model->mesh.node_count, meshes[_i].nodes);
  ck_assert_int_eq(model->output.probes[0].count, meshes[_i].nodes - meshes[_i].interior);
  ck_assert_int_eq(model->output.probes[1].count, meshes[_i].members);
  ck_assert_double_eq_tol(volume_of(&model->mesh), meshes[_i].volume, 1e-11);
  sf_model_destroy(model);
}
END_TEST

static const struct {
  const char *nodes;
  int count, notices;
} selections[] = {{"{x: 0.5}", 9, 0},
                  {"{x: 0.5, z: 1.0001}", 3, 0},
                  {"{at: [1, 0.5, 0]}", 1, 0},
                  {"{at: [1, 0.6, 0]}", 1, 1},
                  {"ALL", 27, 0},
                  {"{box: [[1, 1, 1], [0.5, 0.4, -9]]}", 12, 0}};

START_TEST(nodes_are_picked_by_position) {
  sf_model *model =
      sf_test_model(sf_test_case_text, SF_SET(sf_test_format("output.probes.p=%s", selections[_i].nodes)));
  ck_assert_int_eq(model->output.probes[0].count, selections[_i].count);
  ck_assert_int_eq(model->notice_count, selections[_i].notices);
  sf_model_destroy(model);
}
END_TEST

START_TEST(a_collapsed_element_has_the_centroid_of_a_prism) {
  sf_model *model = sf_test_model(sf_test_case_text,
                                  SF_SET("mesh={cylinder: {radius: 3, height: 4, divisions: [1, 4, 1]}}"));
  double centroid[3];
  sf_mesh_centroids(&model->mesh, &(sf_set){.count = 1, .members = (int[]){0}}, &centroid);
  for (int i = 0; i < 3; i++) ck_assert_double_eq_tol(centroid[i], i < 2 ? 1 : 2, 1e-14);
  sf_model_destroy(model);
}
END_TEST

START_TEST(every_grain_of_a_graded_shape_lies_in_it) {
  const char *const shapes[] = {
      "block: {radius: 2, height: 2, core_radius: 1.5, divisions: [3, 24, 4], growth: 1.1}",
      "pillar: {radius: 1, height: 8, base_radius: 2, base_height: 1, divisions: [2, 16, 16]}",
      "disc: {radius: 2, thickness: 1, divisions: [4, 32, 3], quarter: true}"};
  sf_model *model =
      sf_test_model(sf_test_case_text, SF_SET(sf_test_format("mesh={%s}", shapes[_i]),
                                              "regions.0.orientation=null", "regions.0.grains={count: 8}"));
  ck_assert_int_eq(model->grain_count, 8);
  sf_model_destroy(model);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("mesh");
  TCase *tests = tcase_create("mesh");
  tcase_add_loop_test(tests, counts_and_volume_are_those_of_the_shape, 0, SF_COUNT(meshes));
  tcase_add_loop_test(tests, nodes_are_picked_by_position, 0, SF_COUNT(selections));
  tcase_add_test(tests, a_collapsed_element_has_the_centroid_of_a_prism);
  tcase_add_loop_test(tests, every_grain_of_a_graded_shape_lies_in_it, 0, 3);
  suite_add_tcase(suite, tests);
  return suite;
}
