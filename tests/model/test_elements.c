/* The elements that regions pick, and the types of element that voxels take. */
#include <math.h>
#include <string.h>

#include "model/builder.h"
#include "tests/support/cases.h"

enum { N = 6, VOXELS = 24 };

#define BOX "{box: {size: [6, 12, 6], divisions: [6, 6, 6]}}"
#define CELL "{box: {size: [6, 12, 6], divisions: [6, 6, 6]}, periodic: true}"
#define VORONOI "{material: a, grains: {count: 5}}"
#define PICK(elements) "{material: b, elements: " elements "}"

static const char *case_for(const char *mesh, const char *regions) {
  return sf_test_format("mesh: %s\n"
                        "materials:\n"
                        "  a: {model: elastic, elasticity: {E: 100, nu: 0}}\n"
                        "  b: {model: elastic, elasticity: {E: 300, nu: 0}}\n"
                        "regions: [%s]\n"
                        "steps: [{duration: 1, increments: 1, %s}]\n",
                        mesh, regions,
                        strstr(mesh, "periodic: true") ? "average: {F: [[1, 0, 0], [0, 1, 0], [0, 0, 1.01]]}"
                                                       : "boundary: [{nodes: zmin, ux: 0, uy: 0, uz: 0}]");
}

static sf_model *model_of(const char *mesh, const char *regions) {
  return sf_test_model(case_for(mesh, regions), NULL);
}

/* 4 x 3 x 2 voxels; voxel e is of grain 10 (e mod 3). */
static const char *voxels(const char *options) {
  const char *path = sf_test_write(
      sf_test_scratch(), "cell.vti",
      "<VTKFile type=\"ImageData\"><ImageData WholeExtent=\"0 4 0 3 0 2\" Origin=\"0 0 0\" Spacing=\"1 2 3\">"
      "<Piece Extent=\"0 4 0 3 0 2\"><CellData><DataArray type=\"Int32\" Name=\"material\" format=\"ascii\">"
      "0 10 20 0 10 20 0 10 20 0 10 20 0 10 20 0 10 20 0 10 20 0 10 20"
      "</DataArray></CellData></Piece></ImageData></VTKFile>");
  return sf_test_format("{file: '%s'%s}", path, options);
}

static int grain_number(const sf_model *model, int element) {
  return model->grains[model->element_grain[element]].number;
}

/* The corners come in any order, a centroid on a face is inside, and nothing wraps. */
START_TEST(a_box_picks_by_centroid) {
  sf_model *model = model_of(_i ? CELL : BOX, "{material: a}, " PICK("{box: [[2.5, -3, 9], [0.6, 4, 4]]}"));
  for (int e = 0; e < N * N * N; e++)
    ck_assert_int_eq(model->element_material[e],
                     (e % N == 1 || e % N == 2) && e / N % N < 2 && e / N / N > 3);
  sf_model_destroy(model);
}
END_TEST

START_TEST(a_sphere_wraps_only_in_a_periodic_cell) {
  sf_model *model =
      model_of(_i ? CELL : BOX, "{material: a}, " PICK("{sphere: {centre: [0.2, 11.5, 3], radius: 2.6}}"));
  for (int e = 0; e < N * N * N; e++) {
    const int i = e % N, j = e / N % N, k = e / N / N;
    bool inside = false;
    for (int a = -_i; a <= _i; a++)
      for (int b = -_i; b <= _i; b++)
        inside |= hypot(hypot(i + 0.3 + 6 * a, 2 * j - 10.5 + 12 * b), k - 2.5) < 2.6;
    ck_assert_int_eq(model->element_material[e], inside);
  }
  sf_model_destroy(model);
}
END_TEST

/* The table need not orient a grain that another region picks. */
START_TEST(the_grains_of_a_file_are_picked) {
  const char *table = sf_test_write(sf_test_scratch(), "g.csv", "grain,phi1,Phi,phi2\n10,0,0,0\n20,9,9,9\n");
  const char *firsts[] = {"{material: a}", "{material: a, elements: {grains: [20, 10]}}",
                          sf_test_format("{material: a, grains: {file: '%s'}}", table)};
  sf_model *model = model_of(voxels(""), sf_test_format("%s, " PICK("{grains: [0]}"), firsts[_i]));
  for (int e = 0; e < VOXELS; e++) ck_assert_int_eq(model->element_material[e], e % 3 == 0);
  ck_assert_int_eq(model->notice_count, 0);
  sf_model_destroy(model);
}
END_TEST

START_TEST(picking_earlier_grains_leaves_the_others_as_they_were) {
  const char *meshes[] = {BOX, CELL, voxels("")};
  sf_model *before = model_of(meshes[_i], VORONOI);
  const int last = grain_number(before, before->mesh.element_count - 1);
  sf_model *after = model_of(meshes[_i], sf_test_format(VORONOI ", " PICK("{grains: [5, %d]}"), last));
  ck_assert_int_eq(before->grain_count, 5);
  for (int e = 0; e < before->mesh.element_count; e++) {
    const bool picked = grain_number(before, e) == 5 || grain_number(before, e) == last;
    ck_assert_int_eq(after->element_material[e], picked);
    ck_assert_int_eq(grain_number(after, e), picked ? 6 : grain_number(before, e));
  }
  ck_assert_int_eq(after->grain_count, last == 5 ? 5 : 4);
  ck_assert_int_eq(after->notice_count, 0);
  sf_model_destroy(before);
  sf_model_destroy(after);
}
END_TEST

START_TEST(later_regions_win) {
  sf_model *model = model_of(voxels(""), "{material: b, elements: {grains: [0, 10, 20]}}, "
                                         "{material: a, elements: {grains: [10]}}, "
                                         "{material: a, elements: {box: [[0, 0, 3], [4, 6, 6]]}}");
  for (int e = 0; e < VOXELS; e++) ck_assert_int_eq(model->element_material[e], e % 3 != 1 && e < 12);
  sf_model_destroy(model);
}
END_TEST

static const struct {
  const char *mesh, *elements, *message;
} refusals[] = {
    {BOX, "{box: [[0, 0, 0], [0.4, 1, 1]]}", "centroid in this box; the nearest is at [0.5, 1, 0.5]"},
    {BOX, "{sphere: {centre: [1, 2, 1], radius: 1}}", "centroid in this sphere"},
    {CELL, "{sphere: {centre: [500, 500, 500], radius: 270}}", "centroid in this sphere"},
    {BOX, "{sphere: {centre: [1, 2, 1], radius: -1}}", "above 0"},
    {BOX, "{grains: [2, 6]}", "no grain 6"},
    {NULL, "{grains: [10]}", "no grain 10"}, /* the seed points have replaced it */
    {BOX, "{grains: []}", "empty"},
    {BOX, "{grains: [1], box: [[0, 0, 0], [1, 1, 1]]}", "keep one"},
    {BOX, "{}", "box, sphere, grains"}};

START_TEST(faults_are_named) {
  const char *regions = sf_test_format(VORONOI ", " PICK("%s"), refusals[_i].elements);
  const char *message =
      sf_test_refusal(case_for(refusals[_i].mesh ? refusals[_i].mesh : voxels(""), regions), NULL);
  sf_assert_contains(message, "case.yaml:5");
  sf_assert_contains(message, refusals[_i].message);
}
END_TEST

static void assert_same_mesh(const sf_model *a, const sf_model *b) {
  ck_assert_int_eq(a->mesh.node_count, b->mesh.node_count);
  for (int e = 0; e < VOXELS; e++) ck_assert_ptr_eq(a->mesh.types[e], b->mesh.types[e]);
  ck_assert_int_eq(a->mesh.first[VOXELS], b->mesh.first[VOXELS]);
  for (int k = 0; k < a->mesh.first[VOXELS]; k++) {
    const int m = a->mesh.connectivity[k], n = b->mesh.connectivity[k];
    for (int i = 0; i < 3; i++) {
      ck_assert_double_eq(a->mesh.x[m][i], b->mesh.x[n][i]);
      if (b->image) ck_assert_double_eq(a->mesh.x[a->image[m]][i], b->mesh.x[b->image[n]][i]);
    }
  }
}

START_TEST(voxels_take_every_brick_as_a_box_does) {
  for (const sf_element_type *const *type = sf_element_types(); *type; type++) {
    const char *options = sf_test_format(", element: %s, periodic: %s", (*type)->name, _i ? "true" : "false");
    if ((*type)->corner_count != 8) {
      const char *message = sf_test_refusal(case_for(voxels(options), "{material: a}"), NULL);
      sf_assert_contains(message, "leave 'element' out");
      continue;
    }
    sf_model *read = model_of(voxels(options), "{material: a}");
    sf_model *box = model_of(sf_test_format("{box: {size: [4, 6, 6], divisions: [4, 3, 2]}%s}", options),
                             "{material: a}");
    assert_same_mesh(read, box);
    sf_model_destroy(read);
    sf_model_destroy(box);
  }
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("elements");
  TCase *tests = tcase_create("elements");
  tcase_add_loop_test(tests, a_box_picks_by_centroid, 0, 2);
  tcase_add_loop_test(tests, a_sphere_wraps_only_in_a_periodic_cell, 0, 2);
  tcase_add_loop_test(tests, the_grains_of_a_file_are_picked, 0, 3);
  tcase_add_loop_test(tests, picking_earlier_grains_leaves_the_others_as_they_were, 0, 3);
  tcase_add_test(tests, later_regions_win);
  tcase_add_loop_test(tests, faults_are_named, 0, SF_COUNT(refusals));
  tcase_add_loop_test(tests, voxels_take_every_brick_as_a_box_does, 0, 2);
  suite_add_tcase(suite, tests);
  return suite;
}
