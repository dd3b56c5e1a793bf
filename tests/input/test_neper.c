#include "input/mesh/builder.h"
#include "tests/support/support.h"

/* A triangle, and then two tetrahedra of the elsets 1 and 2; 17 lines. */
#define MESH                                                                                                 \
  "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 1 1 "              \
  "1\n$EndNodes\n"                                                                                           \
  "$Elements\n3\n1 2 3 1 1 0 1 2 3\n2 4 3 1 1 0 1 2 3 4\n3 4 3 2 2 0 2 3 4 5\n$EndElements\n"

static sf_mesh mesh;
static sf_mesh_extras extras;
static sf_error error;

static void free_mesh(void) {
  sf_arena_free(&mesh.arena);
  mesh = (sf_mesh){0};
}

static sf_status read_with(const char *sections) {
  free_mesh();
  const char *path = sf_test_write(sf_test_scratch(), "n2.msh", sf_test_format(MESH "%s", sections));
  return sf_mesh_read(path, NULL, SF_NOWHERE, &mesh, &extras, &error);
}

static void load(const char *sections) {
  ck_assert_msg(read_with(sections) == SF_OK, "%s", error.message);
}

static sf_matrix orientation_of(int element) {
  for (int g = 0; g < extras.grain_count; g++)
    if (extras.grains[g].number == extras.element_grain[element]) return extras.grains[g].orientation;
  ck_abort_msg("element %d has no orientation", element);
  return sf_identity();
}

/* A third of a turn about [111] takes crystal x to sample y, y to z and z to x. */
static const sf_matrix third = {{{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}};
static const char *const descriptors[][2] = {{"rodrigues", "1 1 1"},
                                             {"euler-bunge", "90 90 0"},
                                             {"euler-kocks", "0 90 90"},
                                             {"euler-roe", "0 90 90"},
                                             {"rotmat", "0 1 0\n0 0 1\n1 0 0"},
                                             {"axis-angle", "0.57735 0.57735 0.57735 120"},
                                             {"quaternion", "0.5 0.5 0.5 0.5"}};
static const struct {
  const char *version, *convention;
  bool is_inverse;
} conventions[] = {{"2.3", ":passive", false},  {"2.3", ":active", true},    {"2.3", "", false},
                   {"2.2.3", ":active", false}, {"2.2.1", ":passive", true}, {"2.2.1", "", false},
                   {"2.10", ":active", true},   {NULL, ":active", false}};

START_TEST(every_descriptor_and_convention_gives_the_rotation) {
  for (int c = 0; c < SF_COUNT(conventions); c++) {
    const char *version = conventions[c].version;
    load(sf_test_format("%s$ElsetOrientations\n1 %s%s\n2 %s\n$EndElsetOrientations\n",
                        version ? sf_test_format("$MeshVersion\n%s\n$EndMeshVersion\n", version) : "",
                        descriptors[_i][0], conventions[c].convention, descriptors[_i][1]));
    ck_assert_double_lt(
        sf_test_distance(orientation_of(1), conventions[c].is_inverse ? sf_transpose(third) : third), 1e-14);
    ck_assert_int_eq(extras.notice_count, !version);
  }
}
END_TEST

/* Roe's angles turn about z, y and z; Kocks counts the last one back from a half turn. */
START_TEST(kocks_and_roe_differ_in_the_last_angle) {
  const sf_matrix about_y = sf_rotation_from_rodrigues((const double[]){0, 1, 0});
  const sf_matrix expected =
      sf_product(sf_product(sf_rotation_from_bunge((const double[]){10, 0, 0}), about_y),
                 sf_rotation_from_bunge((const double[]){30, 0, 0}));
  load("$ElsetOrientations\n1 euler-roe\n1 10 90 30\n$EndElsetOrientations\n");
  ck_assert_double_lt(sf_test_distance(orientation_of(0), expected), 1e-14);
  load("$ElsetOrientations\n1 euler-kocks\n1 10 90 150\n$EndOrientations\n");
  ck_assert_double_lt(sf_test_distance(orientation_of(0), expected), 1e-14);
}
END_TEST

START_TEST(elements_are_oriented_by_position_or_by_number) {
  load(sf_test_format("$ElsetOrientations\n2 rodrigues\n1 1 0 0\n2 1 0 0\n$EndElsetOrientations\n"
                      "$ElementOrientations\n2 rodrigues\n%d 0 0 0\n%d 1 1 1\n$EndElementOrientations\n",
                      _i, _i + 1));
  ck_assert_double_lt(sf_test_distance(orientation_of(0), sf_identity()), 1e-14);
  ck_assert_double_lt(sf_test_distance(orientation_of(1), third), 1e-14);
}
END_TEST

static int size_of(const sf_set sets[], int count, const char *name) {
  for (int s = 0; s < count; s++)
    if (strcmp(sets[s].name, name) == 0) return sets[s].count;
  return 0;
}

START_TEST(node_sets_face_sets_and_groups_become_sets) {
  load("$NSets\n3\nx0\n3\n1\n3\n4\ntwice\n1\n1\ntwice\n1\n5\n$EndNSets\n$Fasets\n1\ny0\n1\n2 1 2 "
       "4\n$EndFasets\n"
       "$PhysicalNames\n2\n2 1 face1\n3 2 \"poly2\"\n$EndPhysicalNames\n$Groups\nelset\n2\n1 4\n2 "
       "4\n$EndGroups\n");
  ck_assert_int_eq(size_of(mesh.node_sets, mesh.node_set_count, "x0"), 3);
  ck_assert_int_eq(size_of(mesh.node_sets, mesh.node_set_count, "twice"), 2);
  ck_assert_int_eq(size_of(mesh.node_sets, mesh.node_set_count, "y0"), 3);
  ck_assert_int_eq(size_of(mesh.node_sets, mesh.node_set_count, "face1"), 3);
  ck_assert_int_eq(size_of(mesh.element_sets, mesh.element_set_count, "poly2"), 1);
  ck_assert_int_eq(size_of(mesh.element_sets, mesh.element_set_count, "group4"), 2);
}
END_TEST

static const char *const mistakes[][2] = {
    {"$ElsetOrientations\n1 rodriguez\n",
     "n2.msh:19: 'rodriguez' is no orientation descriptor; did you mean"},
    {"$ElsetOrientations\n1 rodrigues:pasive\n", "n2.msh:19: 'pasive' is no convention"},
    {"$ElsetOrientations\n1 quaternion\n1 0 0 0 0\n", "n2.msh:20: orientation 1 is no rotation"},
    {"$ElsetOrientations\n1 rotmat\n1 1 0 0 0 1 0 0 0 -1\n", "n2.msh:20: orientation 1 is no rotation"},
    {"$ElsetOrientations\n1 rodrigues\n1 1 0 0 0\n$End", "n2.msh:20: $ElsetOrientations has '0'"},
    {"$ElsetOrientations\n2 rodrigues\n1 1 0 0\n", "n2.msh:20: the file ends inside $ElsetOrientations"},
    {"$ElsetOrientations\n2 rodrigues\n1 1 0 0\n1 0 0 0\n$EndOrientations",
     "n2.msh:21: orientation 1 is given"},
    {"$ElementOrientations\n1 rodrigues\n1 1 0 0\n$EndOrientations",
     "n2.msh:18: $ElementOrientations misses"},
    {"$NSets\n1\nx0\n1\n9\n$EndNSets\n", "n2.msh:22: the set 'x0' holds node 9"}};

START_TEST(a_mistake_gets_its_line) {
  ck_assert_int_eq(read_with(mistakes[_i][0]), SF_BAD_INPUT);
  sf_assert_contains(error.message, mistakes[_i][1]);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("neper");
  TCase *tests = tcase_create("reader");
  tcase_add_checked_fixture(tests, NULL, free_mesh);
  tcase_add_loop_test(tests, every_descriptor_and_convention_gives_the_rotation, 0, SF_COUNT(descriptors));
  tcase_add_test(tests, kocks_and_roe_differ_in_the_last_angle);
  tcase_add_loop_test(tests, elements_are_oriented_by_position_or_by_number, 1, 3);
  tcase_add_test(tests, node_sets_face_sets_and_groups_become_sets);
  tcase_add_loop_test(tests, a_mistake_gets_its_line, 0, SF_COUNT(mistakes));
  suite_add_tcase(suite, tests);
  return suite;
}
