/* Files that Gmsh writes are compared with its own export of the same mesh for Abaqus. */
#include <math.h>
#include <spawn.h>
#include <strings.h>
#include <sys/wait.h>

#include "input/mesh/builder.h"
#include "tests/support/support.h"
#include "text/reading.h"

extern char **environ;

/* Two unit cubes along z, of tetrahedra, wedges or hexahedra. */
static const char geometry[] =
    "Point(1) = {0, 0, 0, 0.6}; Point(2) = {1, 0, 0, 0.6}; Point(3) = {1, 1, 0, 0.6}; Point(4) = {0, 1, 0, "
    "0.6};\n"
    "Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};\n"
    "Curve Loop(1) = {1:4}; Plane Surface(1) = {1};\n"
    "If (shape >= 2) Transfinite Curve{1:4} = 3; Transfinite Surface{1}; Recombine Surface{1}; EndIf\n"
    "If (shape == 0 || shape == 3)\n"
    "  a[] = Extrude{0, 0, 1}{Surface{1};}; b[] = Extrude{0, 0, 1}{Surface{a[0]};};\n"
    "Else\n"
    "  a[] = Extrude{0, 0, 1}{Surface{1}; Layers{2}; Recombine;};\n"
    "  b[] = Extrude{0, 0, 1}{Surface{a[0]}; Layers{2}; Recombine;};\n"
    "EndIf\n"
    "Physical Volume(\"whole bar\", 1) = {a[1], b[1]}; Physical Volume(\"lower\", 7) = {a[1]};\n"
    "Physical Volume(9) = {b[1]}; Physical Surface(\"top\", 7) = {b[0]}; Physical Surface(1) = {1};\n"
    "Physical Curve(\"edge\", 7) = {-1}; Physical Point(\"corner\", 7) = {3};\n";

enum { TETRAHEDRA, WEDGES, HEXAHEDRA, PYRAMIDS };

static const char *run_gmsh(int shape, const char *options, const char *name) {
  const char *folder = sf_test_scratch(), *path = sf_test_path(folder, name);
  const char *script =
      sf_test_write(folder, "bar.geo", sf_test_format("shape = %d;\n%s%s\n", shape, geometry, options));
  const char *arguments[] = {"gmsh", "-3", "-v", "0", script, "-o", path, NULL, NULL, NULL};
  if (strstr(options, "Partition")) {
    arguments[7] = "-part";
    arguments[8] = "3";
  }
  pid_t child;
  int status = -1;
  ck_assert_msg(posix_spawnp(&child, "gmsh", NULL, NULL, (char *const *)arguments, environ) == 0,
                "install gmsh");
  ck_assert_int_eq(waitpid(child, &status, 0), child);
  ck_assert_int_eq(status, 0);
  return path;
}

static sf_mesh load(const char *path, sf_mesh_extras *extras) {
  sf_mesh mesh = {0};
  sf_error error = {0};
  ck_assert_msg(sf_mesh_read(path, NULL, SF_NOWHERE, &mesh, extras, &error) == SF_OK, "%s", error.message);
  return mesh;
}

static const char *refusal(const char *path) {
  sf_mesh mesh = {0};
  sf_mesh_extras extras;
  sf_error error = {0};
  ck_assert_int_eq(sf_mesh_read(path, NULL, SF_NOWHERE, &mesh, &extras, &error), SF_BAD_INPUT);
  sf_arena_free(&mesh.arena);
  return sf_test_format("%s", error.message);
}

static const sf_set *find_set(const sf_set sets[], int count, const char *name) {
  for (int s = 0; s < count; s++)
    if (strcasecmp(sets[s].name, name) == 0) return &sets[s];
  ck_abort_msg("no set %s", name);
  return NULL;
}

/* The set holds exactly the nodes with these coordinates; -1 stands for any. */
static void check_nodes(const sf_mesh *mesh, const char *name, double x, double y, double z) {
  const sf_set *set = find_set(mesh->node_sets, mesh->node_set_count, name);
  const double wanted[] = {x, y, z};
  int count = 0;
  for (int n = 0; n < mesh->node_count; n++) {
    bool matches = true;
    for (int i = 0; i < 3; i++) matches &= wanted[i] < 0 || fabs(mesh->x[n][i] - wanted[i]) < 1e-9;
    if (matches) ck_assert_msg(count < set->count && set->members[count++] == n, "%s misses a node", name);
  }
  ck_assert_int_eq(set->count, count);
}

static bool has_twin(const sf_mesh *mesh, int e, const sf_mesh *other) {
  for (int f = 0; f < other->element_count; f++) {
    double distance = mesh->types[e] != other->types[f];
    for (int a = 0; distance < 1e-9 && a < mesh->types[e]->node_count; a++)
      for (int i = 0; i < 3; i++)
        distance += fabs(mesh->x[mesh->connectivity[mesh->first[e] + a]][i] -
                         other->x[other->connectivity[other->first[f] + a]][i]);
    if (distance < 1e-9) return true;
  }
  return false;
}

static void check_groups(const sf_mesh *mesh, const int grains[]) {
  int lower = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    double z = 0;
    for (int k = mesh->first[e]; k < mesh->first[e + 1]; k++) z += mesh->x[mesh->connectivity[k]][2];
    ck_assert_int_eq(grains[e], z < mesh->types[e]->node_count ? 7 : 9);
    lower += grains[e] == 7;
  }
  ck_assert_int_eq(find_set(mesh->element_sets, mesh->element_set_count, "whole bar")->count,
                   mesh->element_count);
  ck_assert_int_eq(find_set(mesh->element_sets, mesh->element_set_count, "lower")->count, lower);
  ck_assert_int_eq(find_set(mesh->element_sets, mesh->element_set_count, "PhysicalVolume9")->count,
                   mesh->element_count - lower);
  check_nodes(mesh, "top", -1, -1, 2);
  check_nodes(mesh, "PhysicalSurface1", -1, -1, 0);
  check_nodes(mesh, "edge", -1, 0, 0);
  check_nodes(mesh, "corner", 1, 1, 0);
}

static const char *const formats[] = {
    "Mesh.MshFileVersion = 2.2;", "Mesh.MshFileVersion = 2.2; Mesh.Binary = 1;", "Mesh.MshFileVersion = 4.1;",
    "Mesh.MshFileVersion = 4.1; Mesh.Binary = 1;"};
#define QUADRATIC "Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1;"
static const struct {
  int shape;
  const char *meshing, *saving;
} variants[] = {{TETRAHEDRA, "", ""},
                {WEDGES, "", ""},
                {HEXAHEDRA, "", ""},
                {TETRAHEDRA, QUADRATIC, ""},
                {WEDGES, QUADRATIC, ""},
                {HEXAHEDRA, QUADRATIC, ""},
                {TETRAHEDRA, QUADRATIC, "Mesh.SaveParametric = 1;"},
                {TETRAHEDRA, "", "Mesh.PartitionCreateGhostCells = 1;"},
                {HEXAHEDRA, "", "Mesh.PartitionCreateTopology = 1;"}};

START_TEST(every_format_gives_the_mesh_of_the_abaqus_export) {
  sf_mesh_extras extras;
  sf_mesh expected = load(run_gmsh(variants[_i].shape, variants[_i].meshing, "bar.inp"), &extras);
  for (int f = 0; f < SF_COUNT(formats); f++) {
    const char *options = sf_test_format("%s%s%s", variants[_i].meshing, variants[_i].saving, formats[f]);
    sf_mesh mesh = load(run_gmsh(variants[_i].shape, options, "bar.msh"), &extras);
    ck_assert_int_eq(mesh.node_count, expected.node_count);
    ck_assert_int_eq(mesh.element_count, expected.element_count);
    for (int e = 0; e < expected.element_count; e++) ck_assert(has_twin(&expected, e, &mesh));
    check_groups(&mesh, extras.element_grain);
    sf_arena_free(&mesh.arena);
  }
  sf_arena_free(&expected.arena);
}
END_TEST

static const struct {
  int shape;
  const char *options, *cause, *remedy;
} unsupported[] = {
    {HEXAHEDRA, "Mesh.ElementOrder = 2;", "27-node hexahedron", "Mesh.SecondOrderIncomplete = 1"},
    {WEDGES, "Mesh.ElementOrder = 2; Mesh.Binary = 1;", "18-node prism", ": byte "},
    {TETRAHEDRA, "Mesh.MshFileVersion = 2.2; Mesh.PartitionOldStyleMsh2 = 0;", "partitions",
     "OldStyleMsh2 = 1"},
    {PYRAMIDS, "", "pyramid", "Recombine"},
    {TETRAHEDRA, "Mesh.ElementOrder = 3;", "element type", "Mesh.ElementOrder = 1 or 2"},
    {TETRAHEDRA, "Mesh.MshFileVersion = 3;", "bar.msh:2: format 3", "msh41"},
    {TETRAHEDRA, "Delete Physicals; Physical Curve(1) = {1};", "no solid", "Physical Volume"}};

START_TEST(what_is_unsupported_is_named) {
  const char *message = refusal(run_gmsh(unsupported[_i].shape, unsupported[_i].options, "bar.msh"));
  sf_assert_contains(message, unsupported[_i].cause);
  sf_assert_contains(message, unsupported[_i].remedy);
}
END_TEST

START_TEST(one_file_of_a_split_mesh_is_refused) {
  const char *path = run_gmsh(TETRAHEDRA, "Mesh.PartitionSplitMeshFiles = 1;", "bar.msh");
  sf_assert_contains(refusal(sf_test_format("%.*s_2.msh", (int)strlen(path) - 4, path)),
                     "one of 3 partitions");
}
END_TEST

START_TEST(groups_lost_by_saving_all_get_a_notice) {
  sf_mesh_extras extras;
  sf_mesh mesh =
      load(run_gmsh(HEXAHEDRA, "Mesh.MshFileVersion = 2.2; Mesh.SaveAll = 1;", "bar.msh"), &extras);
  ck_assert_int_eq(extras.notice_count, 1);
  sf_assert_contains(extras.notices[0], "Mesh.SaveAll");
  sf_arena_free(&mesh.arena);
}
END_TEST

static const char *write_bytes(const char *folder, const char *bytes, size_t size) {
  const char *path = sf_test_path(folder, "cut.msh");
  FILE *file = fopen(path, "wb");
  ck_assert_ptr_nonnull(file);
  ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
  ck_assert_int_eq(fclose(file), 0);
  return path;
}

START_TEST(a_file_cut_anywhere_is_refused_with_its_place) {
  const char *folder = sf_test_scratch();
  char *bytes = NULL;
  size_t size = 0;
  sf_error error;
  ck_assert(!sf_read_bytes(sf_test_arena(), run_gmsh(HEXAHEDRA, formats[_i], "bar.msh"), SF_NOWHERE, &bytes,
                           &size, &error));
  for (size_t kept = 20; kept < size - 1; kept += 13) {
    const char *message = strstr(refusal(write_bytes(folder, bytes, kept)), "cut.msh:");
    ck_assert_ptr_nonnull(message);
    ck_assert_msg(_i % 2 ? strstr(message, ": byte ") != NULL : message[8] != ' ', "%s", message);
  }
}
END_TEST

#define ONE "\0\0\0\1"
#define NOUGHT "\0\0\0\0\0\0\0\0"
#define TWO "\x40\0\0\0\0\0\0\0"

START_TEST(big_endian_numbers_are_read) {
  static const char bytes[] =
      "$MeshFormat\n2.2 1 8\n" ONE "\n$EndMeshFormat\n$Nodes\n4\n" ONE NOUGHT NOUGHT NOUGHT
      "\0\0\0\2" TWO NOUGHT NOUGHT "\0\0\0\3" NOUGHT TWO NOUGHT "\0\0\0\4" NOUGHT NOUGHT TWO
      "\n$EndNodes\n$Elements\n1\n\0\0\0\4" ONE "\0\0\0\2\0\0\1\0\0\0\0\0\0\0\0\5" ONE
      "\0\0\0\2\0\0\0\3\0\0\0\4\n$EndElements\n$Periodic\n0\n$EndPeriodic\n";
  sf_mesh_extras extras;
  sf_mesh mesh = load(write_bytes(sf_test_scratch(), bytes, sizeof bytes - 1), &extras);
  ck_assert_int_eq(mesh.numbers[0], 256);
  ck_assert_int_eq(extras.element_grain[0], 5);
  for (int i = 0; i < 3; i++) ck_assert_double_eq(mesh.x[i + 1][i], 2);
  sf_assert_contains(extras.notices[0], "skipped $Periodic");
  sf_arena_free(&mesh.arena);
}
END_TEST

#define HEAD "$MeshFormat\r\n2.2 0 8\r\n$EndMeshFormat\r\n"
static const char *const mistakes[][2] = {
    {"(0 \"a Fluent mesh\")\n", "bad.msh:1: the file does not start with $MeshFormat"},
    {HEAD "$Nodes\n1\n1 0 nan 0\n$EndNodes\n", "bad.msh:6: $Nodes has 'nan'"},
    {HEAD "$Nodes\n2\n1 0 0 0\n$EndNodes\n", "bad.msh:7: $Nodes has '$EndNodes'"},
    {HEAD "$Nodes\n1\n1 0 0 0\n2 0 0 0\n$EndNodes\n", "bad.msh:7: $Nodes has '2'"},
    {HEAD "$Elements\n1\n8 4 0 1 2 3\n$EndElements\n", "bad.msh:6: element 8 has 3 nodes"},
    {HEAD "$Elements\n1\n8 4 0 1 2 3 4\n$EndElements\n", "bad.msh:6: element 8 uses node 1"}};

START_TEST(a_mistake_gets_its_line) {
  const char *message = refusal(sf_test_write(sf_test_scratch(), "bad.msh", mistakes[_i][0]));
  sf_assert_contains(message, mistakes[_i][1]);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("gmsh");
  TCase *tests = tcase_create("reader");
  tcase_add_loop_test(tests, every_format_gives_the_mesh_of_the_abaqus_export, 0, SF_COUNT(variants));
  tcase_add_loop_test(tests, what_is_unsupported_is_named, 0, SF_COUNT(unsupported));
  tcase_add_test(tests, one_file_of_a_split_mesh_is_refused);
  tcase_add_loop_test(tests, a_file_cut_anywhere_is_refused_with_its_place, 0, SF_COUNT(formats));
  tcase_add_test(tests, groups_lost_by_saving_all_get_a_notice);
  tcase_add_test(tests, big_endian_numbers_are_read);
  tcase_add_loop_test(tests, a_mistake_gets_its_line, 0, SF_COUNT(mistakes));
  suite_add_tcase(suite, tests);
  return suite;
}
