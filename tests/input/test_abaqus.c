#include <math.h>
#include <strings.h>

#include "input/mesh/builder.h"
#include "tests/support/support.h"

#define CUBE_NODES "1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n"
#define CUBE "*Node\n" CUBE_NODES "*Element, type=C3D8\n1,1,2,3,4,5,6,7,8\n"
/* Two unit cubes along z; 17 lines. */
#define UPPER_NODES "9,0,0,2\n10,1,0,2\n11,1,1,2\n12,0,1,2\n"
#define COLUMN_ELEMENTS "1,1,2,3,4,5,6,7,8\n2,5,6,7,8,9,10,11,12\n"
#define COLUMN "*Heading\n*Node\n" CUBE_NODES UPPER_NODES "*Element, type=C3D8\n" COLUMN_ELEMENTS

typedef struct {
  const sf_mesh *mesh;
  const int *grains;
  const char *notices;
} specimen;

static sf_mesh loaded;

static void free_mesh(void) {
  sf_arena_free(&loaded.arena);
  loaded = (sf_mesh){0};
}

static sf_status read_text(const char *folder, const char *text, sf_mesh_extras *extras, sf_error *error) {
  free_mesh();
  return sf_mesh_read(sf_test_write(folder, "mesh.inp", text), NULL, SF_NOWHERE, &loaded, extras, error);
}

static specimen load_in(const char *folder, const char *text) {
  sf_mesh_extras extras;
  sf_error error = {0};
  ck_assert_msg(read_text(folder, text, &extras, &error) == SF_OK, "%s", error.message);
  specimen s = {.mesh = &loaded, .grains = extras.element_grain, .notices = ""};
  for (int i = 0; i < extras.notice_count; i++)
    s.notices = sf_test_format("%s%s\n", s.notices, extras.notices[i]);
  return s;
}

static specimen load(const char *text) {
  return load_in(sf_test_scratch(), text);
}

static const char *refusal(const char *text) {
  sf_mesh_extras extras;
  sf_error error = {0};
  ck_assert_int_eq(read_text(sf_test_scratch(), text, &extras, &error), SF_BAD_INPUT);
  return sf_test_format("%s", error.message);
}

static const sf_set *find_set(const sf_set sets[], int count, const char *name) {
  for (int i = 0; i < count; i++)
    if (strcasecmp(sets[i].name, name) == 0) return &sets[i];
  return NULL;
}

static int element_count(const sf_mesh *mesh, const char *name) {
  const sf_set *set = find_set(mesh->element_sets, mesh->element_set_count, name);
  return set ? set->count : -1;
}

static void check_nodes(const sf_mesh *mesh, const char *name, int count, double x, double y, double z) {
  const sf_set *set = find_set(mesh->node_sets, mesh->node_set_count, name);
  ck_assert_msg(set, "no node set %s", name);
  ck_assert_msg(set->count == count, "%s has %d nodes", name, set->count);
  double centre[3] = {0};
  for (int n = 0; n < count; n++)
    for (int i = 0; i < 3; i++) centre[i] += mesh->x[set->members[n]][i] / count;
  ck_assert_msg(hypot(hypot(centre[0] - x, centre[1] - y), centre[2] - z) < 1e-12,
                "%s is centred at %g %g %g", name, centre[0], centre[1], centre[2]);
}

static double volume(const sf_mesh *mesh) {
  double sum = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    double x[SF_MAX_NODES][3], volumes[SF_MAX_POINTS];
    for (int i = 0; i < mesh->types[e]->node_count; i++)
      memcpy(x[i], mesh->x[mesh->connectivity[mesh->first[e] + i]], sizeof x[i]);
    sf_element_point_volumes(mesh->types[e], (const double(*)[3])x, volumes);
    for (int p = 0; p < mesh->types[e]->point_count; p++) sum += volumes[p];
  }
  return sum;
}

START_TEST(loose_syntax_is_read) {
  const specimen s = load("** a comment\r\n*HEADING\r\nA title, with \"one quote\r\n*System\r\n"
                          "*node ,\r\n  NSET = \"All, of them\"\r\n1\r\n2, 2.D0\r\n3,\t+2., .3d+1,\r\n\r\n"
                          "** another\r\n4,,30E-1\r\n5,0,0,4.0+000\r\n6,2,0,4\r\n7,2,3,4\r\n"
                          "999999999,0,3,4, 0,0,1\r\n20,9,9,9\r\n"
                          "*ELEMENT,TYPE=c3d8r,\r\n7, 1,2,3,4,\r\n 5,6,7,999999999,\r\n"
                          "*N set, nset=odd,\r\n generate\r\n1,1999999999,2\r\n");
  ck_assert_int_eq(s.mesh->node_count, 8);
  ck_assert_str_eq(s.mesh->types[0]->name, "hex8-fbar");
  ck_assert_double_eq_tol(volume(s.mesh), 24, 1e-12);
  check_nodes(s.mesh, "all, of them", 8, 1, 1.5, 2);
  check_nodes(s.mesh, "odd", 5, 0.8, 1.8, 2.4);
  sf_assert_contains(s.notices, "c3d8r is read as hex8-fbar");
}
END_TEST

START_TEST(instances_are_translated_then_rotated) {
  const specimen s = load(
      "*Part, name=\"A cube\"\n" CUBE "*Nset, nset=corner\n2\n*Nset, nset=Set-1\n1\n*Elset, elset=all\n1\n"
      "*Solid Section, elset=all, material=m\n,\n*End Part\n*Part, name=Empty\n*End Part\n"
      "*Part, name=Spare\n" CUBE "*End Part\n*Assembly, name=Assembly\n"
      "*Instance, name=\"a.1\", part=\"a CUBE\"\n*Nset, nset=corner\n3\n*End Instance\n"
      "*Instance, name=b, part=\"A cube\"\n5,0,0\n1,0,0, 1,0,7, 90\n*End Instance\n"
      "*Instance, name=c, part=Empty\n0,0,3\n" CUBE
      "*Elset, elset=own\n1\n*Solid Section, elset=own\n*End Instance\n"
      "*Node\n1,8,8,8\n*Element, type=CONN3D2\n1, b.1, c.1\n"
      "*Nset, nset=Set-1, instance=c\n7\n*Nset, nset=mixed\n\"a.1\".8, b.corner, Assembly.c.1\n"
      "*Elset, elset=two, instance=b\nall\n*Elset, elset=two, instance=c, generate\n1,1\n*End Assembly\n");
  ck_assert_int_eq(s.mesh->node_count, 24);
  ck_assert_double_eq_tol(volume(s.mesh), 3, 1e-12);
  check_nodes(s.mesh, "b.corner", 1, 1, 5, 0);
  check_nodes(s.mesh, "a.1.corner", 2, 1, 0.5, 0);
  check_nodes(s.mesh, "corner", 3, 1, 2, 0);
  check_nodes(s.mesh, "Set-1", 1, 1, 1, 4);
  check_nodes(s.mesh, "b.Set-1", 1, 1, 4, 0);
  check_nodes(s.mesh, "mixed", 3, 1 / 3., 2, 4 / 3.);
  ck_assert_int_eq(element_count(s.mesh, "two"), 2);
  for (int e = 0; e < 3; e++) ck_assert_int_eq(s.grains[e], e + 1);
  sf_assert_contains(s.notices, "1 is a.1.all, 2 is b.all, 3 is c.own");
  sf_assert_contains(s.notices, "part Spare");
}
END_TEST

START_TEST(sets_hold_what_their_sets_held) {
  const specimen s =
      load(COLUMN "*Nset, nset=a\n1\n*Nset, nset=b\na, 2, later, b\n*Nset, nset=A\n12\n"
                  "*Nset, nset=later\n3,4,4,\n*Elset, elset=upper\n2\n*Nset, nset=n, elset=upper\n"
                  "*Nset, nset=m, elset\nupper\n");
  check_nodes(s.mesh, "a", 2, 0, 0.5, 1);
  check_nodes(s.mesh, "b", 4, 0.5, 0.5, 0);
  check_nodes(s.mesh, "n", 8, 0.5, 0.5, 1.5);
  check_nodes(s.mesh, "m", 8, 0.5, 0.5, 1.5);
}
END_TEST

/* The corners of each face are those of the Abaqus manual's element library. */
static const struct {
  const char *element;
  int face, count;
  double centre[3];
} faces[] = {
    {"C3D8\n1,1,2,3,4,5,6,7,8", 1, 4, {2, 2, 0}}, {"C3D8\n1,1,2,3,4,5,6,7,8", 2, 4, {2, 2, 4}},
    {"C3D8\n1,1,2,3,4,5,6,7,8", 3, 4, {2, 0, 2}}, {"C3D8\n1,1,2,3,4,5,6,7,8", 4, 4, {4, 2, 2}},
    {"C3D8\n1,1,2,3,4,5,6,7,8", 5, 4, {2, 4, 2}}, {"C3D8\n1,1,2,3,4,5,6,7,8", 6, 4, {0, 2, 2}},
    {"C3D4\n1,1,2,4,5", 1, 3, {1, 1, 0}},         {"C3D4\n1,1,2,4,5", 2, 3, {1, 0, 1}},
    {"C3D4\n1,1,2,4,5", 3, 3, {1, 1, 1}},         {"C3D4H\n1,1,2,4,5", 4, 3, {0, 1, 1}},
    {"C3D6\n1,1,2,4,5,6,8", 1, 3, {1, 1, 0}},     {"C3D6\n1,1,2,4,5,6,8", 2, 3, {1, 1, 3}},
    {"C3D6\n1,1,2,4,5,6,8", 3, 4, {2, 0, 2}},     {"C3D6\n1,1,2,4,5,6,8", 4, 4, {2, 2, 2}},
    {"C3D6\n1,1,2,4,5,6,8", 5, 4, {0, 2, 2}},     {"C3D10M\n1,1,2,4,5,21,22,23,24,25,26", 2, 6, {2, 0, 2}}};

START_TEST(a_surface_holds_the_nodes_of_its_faces) {
  const specimen s = load(sf_test_format(
      "*Node\n" CUBE_NODES "21,.5,0,0\n22,.5,.5,0\n23,0,.5,0\n24,0,0,.5\n25,.5,0,.5\n26,0,.5,.5\n"
      "*Element, type=%s\n*Surface, name=side\n_side, S%d\n*Elset, elset=_side, internal\n1,\n"
      "*Surface, name=same, combine=union\nside\n",
      faces[_i].element, faces[_i].face));
  const int count = faces[_i].count;
  const double *sum = faces[_i].centre;
  check_nodes(s.mesh, "side", count, sum[0] / count, sum[1] / count, sum[2] / count);
  check_nodes(s.mesh, "same", count, sum[0] / count, sum[1] / count, sum[2] / count);
  ck_assert_int_eq(element_count(s.mesh, "_side"), -1);
}
END_TEST

START_TEST(a_part_in_the_style_of_neper_is_read) {
  const specimen s = load("*Part, name=tess\n\n" COLUMN "*Elset, elset=poly7\n1\n*Elset, elset=poly3\n2\n"
                          "*Nset, nset=z0\n1,2,3,4\n*Elset, elset=elt1-S1, internal, instance=tess\n1,\n"
                          "*Surface, type=ELEMENT, name=z0\nelt1-S1, S1\n*End Part\n*Nset, nset=after\n11\n");
  ck_assert_int_eq(s.grains[0], 7);
  ck_assert_int_eq(s.grains[1], 3);
  check_nodes(s.mesh, "z0", 4, 0.5, 0.5, 0);
  check_nodes(s.mesh, "after", 1, 1, 1, 2);
  ck_assert_int_eq(element_count(s.mesh, "elt1-S1"), -1);
}
END_TEST

START_TEST(files_in_the_style_of_dream3d_are_included) {
  const char *folder = sf_test_scratch();
  sf_test_write(folder, "nodes.inp", "*Node\n" CUBE_NODES "*Include, input=more.inp\n999999, 0, 0, 0\n");
  sf_test_write(folder, "more.inp", UPPER_NODES);
  sf_test_write(folder, "the elements.inp", COLUMN_ELEMENTS);
  const specimen s = load_in(folder, "*Include, Input = .\\nodes.inp\n"
                                     "*Element, type=C3D8, input=\"the elements.inp\"\n"
                                     "*Elset, elset=cube, generate\n1, 2, 1\n*Elset, elset=Grain12_set\n1\n"
                                     "*Elset, elset=GRAIN-4\n2\n*Elset, elset=grain4_boundary\n1,2\n"
                                     "*Solid Section, elset=cube, material=m\n*Hourglass Stiffness\n250\n");
  ck_assert_double_eq_tol(volume(s.mesh), 2, 1e-12);
  ck_assert_int_eq(s.mesh->node_count, 12);
  ck_assert_int_eq(s.grains[0], 12);
  ck_assert_int_eq(s.grains[1], 4);
  ck_assert_int_eq(element_count(s.mesh, "cube"), 2);
}
END_TEST

START_TEST(sections_number_what_names_leave) {
  const specimen s =
      load(COLUMN "*Solid Section, elset=all\n*Elset, elset=all\n1,2\n*Elset, elset=poly5\n2\n");
  ck_assert_int_eq(s.grains[0], 6);
  ck_assert_int_eq(s.grains[1], 5);
}
END_TEST

START_TEST(what_is_skipped_is_listed_once) {
  const specimen s =
      load(COLUMN "*Element, type=CPS4, ELSET=Surface1\n3, 9, 10, 11, 12,\n"
                  "*Element, type=T3D2, ELSET=Line1\n4, 1, 2\n*ELSET,ELSET=top\n3, \n"
                  "*Surface, name=skin\n1\n*Equation\n2\n1,1,1.,2,1,-1.\n*Boundary\n1,1\n*BOUNDARY\n2,1");
  ck_assert_int_eq(s.mesh->element_count, 2);
  check_nodes(s.mesh, "top", 4, 0.5, 0.5, 2);
  check_nodes(s.mesh, "Line1", 2, 0.5, 0, 0);
  sf_assert_contains(s.notices,
                     "skipped: CPS4 elements, T3D2 elements, *Equation, *Boundary, surface skin\n");
  sf_assert_contains(s.notices, "cut short");
}
END_TEST

static const struct {
  const char *text, *message;
} refusals[] = {{"hello\n", "mesh.inp:1: this line belongs to no keyword"},
                {"*Node\n" CUBE_NODES, "mesh.inp:9: the file ends without a solid element"},
                {"*Node\n1, 0, 1.5e, 0\n", "mesh.inp:2: '1.5e' is not a number"},
                {"*Node\n1, 0, 1e999, 0\n", "mesh.inp:2: '1e999' is not a number"},
                {"*Node\n1 0 0 0\n", "mesh.inp:2: '1 0 0 0' is not the number of a node"},
                {"*Node, system=C\n", "mesh.inp:1: *Node with system=C"},
                {COLUMN "3,1,2,3,", "mesh.inp:18: element 3 has 3 nodes where the file ends"},
                {COLUMN "3,1,2,3,4,5,6,7,8,9\n", "mesh.inp:18: element 3 has 9 nodes"},
                {COLUMN "3,1,2,3,4,5,6,7,88\n", "mesh.inp:18: "},
                {COLUMN "2,1,2,3,4,5,6,7,8\n", "mesh.inp:18: element 2 is defined twice"},
                {COLUMN "*Element, type=C3D5\n", "mesh.inp:18: elements of type C3D5"},
                {COLUMN "*Element, type=SC8R\n", "mesh.inp:18: elements of type SC8R"},
                {COLUMN "*Element, type=C3D8, offset=4\n", "mesh.inp:18: the parameter 'offset'"},
                {COLUMN "*Element\n", "mesh.inp:18: *Element lacks a parameter; add type="},
                {COLUMN "*NGEN\n1,5\n", "mesh.inp:18: *NGEN is not supported"},
                {COLUMN "*System\n1,0,0\n", "mesh.inp:18: *System is not supported"},
                {COLUMN "*Nset, nset=a\n13\n", "mesh.inp:19: there is no node 13"},
                {COLUMN "*Nset, nset=a\nb\n", "mesh.inp:19: there is no node set 'b'"},
                {COLUMN "*Nset, nset=a, instance=b\n1\n", "mesh.inp:19: there is no instance 'b'"},
                {COLUMN "*Nset, nset=a, generate\n1,5,0\n", "mesh.inp:19: this is not a range"},
                {COLUMN "*Surface, name=a\n1, S7\n", "mesh.inp:19: element 1 has no face S7"},
                {COLUMN "*Solid Section, elset=a\n", "mesh.inp:18: there is no element set 'a'"},
                {COLUMN "*Elset, elset=poly1\n1\n*Elset, elset=poly2\n1\n",
                 "mesh.inp:21: element 1 is in the sets of grains 1 and 2"},
                {COLUMN "*Include, input=mesh.inp\n", "mesh.inp' includes itself"},
                {COLUMN "*Include, input=absent.inp\n", "mesh.inp:18: cannot read"},
                {"*Part, name=a\n" COLUMN, "mesh.inp:18: the file ends within the *Part"},
                {"*Assembly\n*Instance, name=a, part=b\n", "mesh.inp:2: there is no part 'b'"},
                {"*Part, name=b\n*End Part\n*Assembly\n*Instance, name=a, part=b\n0,0,0\n1,1,1,1,1,1,30\n",
                 "mesh.inp:6: the axis of rotation has no direction"}};

START_TEST(a_wrong_file_is_refused) {
  const char *message = refusal(refusals[_i].text);
  sf_assert_contains(message, refusals[_i].message);
}
END_TEST

START_TEST(an_assembly_cut_anywhere_is_refused) {
  static const char text[] = "*Part, name=a\n*End Part\n*Assembly\n*Instance, name=b, part=a\n1,2,3\n" COLUMN
                             "*End Instance\n*Nset, nset=c, instance=b\n1\n*End Assembly";
  for (int length = 0; length < (int)strlen(text); length++) {
    const char *message = refusal(sf_test_format("%.*s", length, text));
    sf_assert_contains(message, "mesh.inp");
  }
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("abaqus");
  TCase *tests = tcase_create("abaqus");
  tcase_add_checked_fixture(tests, NULL, free_mesh);
  tcase_add_test(tests, loose_syntax_is_read);
  tcase_add_test(tests, instances_are_translated_then_rotated);
  tcase_add_test(tests, sets_hold_what_their_sets_held);
  tcase_add_loop_test(tests, a_surface_holds_the_nodes_of_its_faces, 0, SF_COUNT(faces));
  tcase_add_test(tests, a_part_in_the_style_of_neper_is_read);
  tcase_add_test(tests, files_in_the_style_of_dream3d_are_included);
  tcase_add_test(tests, sections_number_what_names_leave);
  tcase_add_test(tests, what_is_skipped_is_listed_once);
  tcase_add_loop_test(tests, a_wrong_file_is_refused, 0, SF_COUNT(refusals));
  tcase_add_test(tests, an_assembly_cut_anywhere_is_refused);
  suite_add_tcase(suite, tests);
  return suite;
}
