/* Files that could be taken for what they are not: each is read rightly, or gets a notice. */
#include "slipfem/model.h"
#include "tests/support/cases.h"
#include "text/suggestion.h"

static const char base[] =
    "mesh: {box: {size: [1, 1, 1], divisions: [1, 1, 1]}}\n"
    "materials: {fcc: {preset: copper}, bcc: {preset: iron}, hcp: {preset: titanium},\n"
    "  cubic: {model: elastic, elasticity: {C11: 170, C12: 124, C44: 75}},\n"
    "  glass: {model: elastic, elasticity: {E: 70, nu: 0.2}}}\n"
    "regions: [{material: glass}]\n"
    "steps: [{duration: 1, boundary: [{nodes: zmin, ux: 0, uy: 0, uz: 0}]}]\n";

static const char *file_of(const char *name, const char *text) {
  return sf_test_format("{file: '%s'}", sf_test_write(sf_test_scratch(), name, text));
}

/* Destroys the model. `words` is NULL where there must be no notice. */
static void assert_notice(sf_model *model, const char *words) {
  ck_assert_msg(model->notice_count == (words != NULL), "%d notices; the first is: %s", model->notice_count,
                model->notice_count ? model->notices[0] : "");
  if (words) sf_assert_contains(model->notices[0], words);
  sf_model_destroy(model);
}

#define WEIGHED(name) "phi1;Phi;phi2;" name "\n0;90;0;3\n45;90;0;1\n"

static const struct {
  const char *text;
  double first_weight;
  const char *words;
} textures[] = {
    {WEIGHED("weight"), 0.75, NULL},
    {WEIGHED("Weights"), 0.75, NULL},
    {WEIGHED("volume"), 0.75, NULL},
    {WEIGHED("Area [um^2]"), 0.75, NULL},
    {WEIGHED("fraction"), 0.75, NULL},
    {WEIGHED("INTENSITY"), 0.75, NULL},
    {WEIGHED("value"), 0.75, NULL},
    {WEIGHED("wt"), 0.75, NULL},
    {WEIGHED("volume_fraction"), 0.75, NULL},
    {WEIGHED("mud"), 0.5,
     "t.txt:1: the numbers in the column 'mud' are not used; all orientations weigh the same"},
    {"area volume phi1 Phi phi2\n1 3 0 90 0\n1 1 45 90 0\n", 0.75,
     "'area' are not used; the weights are those of 'volume'"},
    {",phi1,Phi,phi2,value,weight\n0,0,90,0,1,3\n1,45,90,0,1,1\n", 0.75, "columns 1, 'value' are not used"},
    {"phi1,Phi,phi2,area\n0,90,0,top\n45,90,0,side\n", 0.5, NULL},
    {"time,element,point,grain,weight,phi1,Phi,phi2\n1,1,1,1,3,0,90,0\n1,1,2,1,1,45,90,0\n", 0.75, NULL},
    {"\n\n\nB 2\n0 90 0 3 7,5\n45 90 0 1 7,5\n", 0.75, "column 5 are not used"},
};

START_TEST(a_texture_uses_or_names_every_column_of_numbers) {
  sf_model *model = sf_test_model(
      base, SF_SET(sf_test_format("regions.0.texture=%s", file_of("t.txt", textures[_i].text))));
  ck_assert_double_eq_tol(model->grains[0].texture->weights[0], textures[_i].first_weight, 1e-15);
  assert_notice(model, textures[_i].words);
}
END_TEST

START_TEST(a_missing_weight_is_refused) {
  const char *texture =
      sf_test_format("regions.0.texture=%s", file_of("t.txt", WEIGHED("weights") "9;9;9;NaN\n"));
  sf_assert_contains(sf_test_refusal(base, SF_SET(texture)), "t.txt:4: 'weights' is 'NaN'");
}
END_TEST

/* Two cubes, in the volumes with the given tags. */
static const char *bar_of(int first, int second, const char *sections) {
  const char *text = sf_test_format(
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n%s$Nodes\n12\n1 0 0 0\n2 0 1 0\n3 0 1 1\n4 0 0 1\n5 1 0 0\n6 1 "
      "1 0\n7 1 1 1\n"
      "8 1 0 1\n9 2 0 0\n10 2 1 0\n11 2 1 1\n12 2 0 1\n$EndNodes\n"
      "$Elements\n2\n1 5 2 %d %d 1 2 3 4 5 6 7 8\n2 5 2 %d %d 5 6 7 8 9 10 11 12\n$EndElements\n",
      sections, first, first, second, second);
  return sf_test_format("mesh=%s", file_of("bar.msh", text));
}

static const char *grains_of(const char *name, const char *text) {
  return sf_test_format("regions.0.grains=%s", file_of(name, text));
}

START_TEST(a_table_of_grains_names_its_other_numbers) {
  const char *table =
      grains_of("g.csv", "grain,phi1,Phi,phi2,size,note,volume\n1,0,0,0,1,a,3\n2,45,0,0,2,b,1\n");
  assert_notice(sf_test_model(base, SF_SET(bar_of(1, 2, ""), table)),
                "g.csv:1: the numbers in the columns 'size', 'volume' are");
}
END_TEST

/* The entries are half turns about x, y and z. */
static const char damask[] = "phase: {A: {lattice: cF}}\n"
                             "material:\n"
                             "  - constituents: [{phase: A, O: [0, 1, 0, 0]}]\n"
                             "  - constituents: [{phase: A, O: [0, 0, 1, 0]}]\n"
                             "  - constituents: [{phase: A, O: [0, 0, 0, 1]}]\n";

START_TEST(damask_counts_from_1_with_gmsh) {
  sf_model *model = sf_test_model(base, SF_SET(bar_of(3, 1, ""), grains_of("material.yaml", damask)));
  for (int e = 0; e < 2; e++) {
    const sf_grain *grain = &model->grains[model->element_grain[e]];
    ck_assert_int_eq(grain->number, 3 - 2 * e);
    ck_assert_double_eq(grain->orientation.m[2 - 2 * e][2 - 2 * e], 1);
  }
  assert_notice(model, NULL);
}
END_TEST

/* One tetrahedron each, of the grains 0 and 1. */
static const char *const counted_from_0[][2] = {
    {"m.msh", "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 0 1\n1 0 0 0 1 1 1 1 0 0\n$EndEntities\n"
              "$Nodes\n1 4 1 4\n3 1 0 4\n1\n2\n3\n4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n$EndNodes\n"
              "$Elements\n1 1 1 1\n3 1 4 1\n1 1 2 3 4\n$EndElements\n"},
    {"m.inp", "*Node\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n*Element, type=C3D4, elset=poly1\n1,1,2,3,4\n"}};

START_TEST(a_doubtful_count_from_0_gets_a_notice) {
  const char *mesh = sf_test_format("mesh=%s", file_of(counted_from_0[_i][0], counted_from_0[_i][1]));
  sf_model *model = sf_test_model(base, SF_SET(mesh, grains_of("material.yaml", damask)));
  ck_assert_double_eq(model->grains[0].orientation.m[_i][_i], 1);
  assert_notice(model, "count from 0");
}
END_TEST

START_TEST(regions_share_a_file_of_grains) {
  const char *file = file_of("material.yaml", damask);
  sf_model *model = sf_test_model(
      base,
      SF_SET(
          bar_of(1, 2, ""),
          sf_test_format(
              "regions=[{material: fcc, grains: %s}, {material: bcc, elements: PhysicalVolume2, grains: %s}]",
              file, file)));
  for (int e = 0; e < 2; e++) {
    ck_assert_int_eq(model->element_material[e], e);
    ck_assert_double_eq(model->grains[model->element_grain[e]].orientation.m[e][e], 1);
  }
  assert_notice(model, "material.yaml:1: the phase 'A' is fcc, but the material 'bcc' is bcc");
}
END_TEST

static const char *const names[][2] = {{"Grain_3", "bar.msh:6: the volume 'Grain_3' has the tag 2"},
                                       {"Set-POLY1", "'Set-POLY1' has the tag 2"},
                                       {"7", "'7' has the tag 2"},
                                       {"grain 002", NULL},
                                       {"steel316", NULL}};

START_TEST(a_name_that_belies_its_tag_gets_a_notice) {
  const char *section = sf_test_format("$PhysicalNames\n1\n3 2 \"%s\"\n$EndPhysicalNames\n", names[_i][0]);
  assert_notice(sf_test_model(base, SF_SET(bar_of(1, 2, section))), names[_i][1]);
}
END_TEST

#define CTF(phase)                                                                                           \
  "m.ctf", "Channel Text File\nPhases\t2\n9;9;5\t90;104;90\tUnused\t2\t0\n" phase                            \
           "\nPhase\tX\tY\tEuler1\tEuler2\tEuler3\n2\t0\t0\t10\t40\t50\n2\t1\t0\t10\t40\t50\n"
#define ANG(header) "m.ang", header "1 1 1 0 0 9 1 1\n1 1 1 1 0 9 1 1\n"
#define MAGNESIUM "3,21;3,21;5,21\t90;90;120\tMagnesium\t9\t194"
#define FERRITE "# MaterialName Iron (Alpha)\n# Symmetry 43\n# hklFamilies 1 -1 0 1\n# hklFamilies 2 0 0 1\n"
#define NEPER(version, symmetry)                                                                             \
  "bar.msh", "$MeshVersion\n" version "\n$EndMeshVersion\n$ElsetCrySym\n" symmetry                           \
             "\n$EndElsetCrySym\n$ElsetOrientations\n2 rodrigues\n1 0 0 0\n2 0 0 1\n$EndElsetOrientations\n"
#define DAMASK(keys)                                                                                         \
  "material.yaml",                                                                                           \
      "phase: {A: {" keys "}}\nmaterial: [&a {constituents: [{phase: A, O: [1, 0, 0, 0]}]}, *a]\n"

static const struct {
  const char *name, *text, *material, *words;
} phases[] = {
    {CTF(MAGNESIUM), "fcc", "m.ctf:4: phase 2 (Magnesium) is hexagonal, but the material 'fcc' is cubic"},
    {CTF(MAGNESIUM), "cubic", "is hexagonal"},
    {CTF(MAGNESIUM), "glass", NULL},
    {CTF(MAGNESIUM), "hcp", "has c/a = 1.623"},
    {CTF("2.95;2.95;4.68 90;90;120 Ti"), "hcp", NULL},
    {CTF("2.95;2.95;4.68 90;90;120 Ti"), "bcc", "is hexagonal"},
    {CTF("2.87;2.87;2.87\t90;90;90\tIron alpha\t11\t229"), "fcc", "is bcc"},
    {CTF("3.6;3.6;3.6\t90;90;90\tCopper\t11\t225"), "fcc", NULL},
    {CTF("3.6;3.6;3.6\t90;90;90\tCopper\t11\t0"), "bcc", NULL},
    {CTF("5.8;5.8;3.2\t90;90;90\tTin\t5\t141"), "bcc", "is tetragonal"},
    {ANG(FERRITE), "fcc", "m.ang:1: phase 1 (Iron (Alpha)) is bcc"},
    {ANG(FERRITE), "bcc", NULL},
    {ANG("# Phase 2\n" FERRITE
         "# Phase 1\n# MaterialName Zr\n# Symmetry 62\n# LatticeConstants 1 1 1 90 90 90\n"),
     "bcc", "phase 1 (Zr) is hexagonal"},
    {ANG("# LatticeConstants 4 4 4 90 90 90\n"), "hcp", "phase 1 is cubic"},
    {ANG(""), "hcp", NULL},
    {NEPER("2.3", "hexagonal"), "fcc", "bar.msh:8: the symmetry in $ElsetCrySym is hexagonal"},
    {NEPER("2.3", "cubic"), "hcp", "is cubic"},
    {NEPER("2.3", "hexagonal"), "hcp", NULL},
    {NEPER("2.2.3", "hexagonal"), "hcp", "30 degrees"},
    {NEPER("2.2.3", "triclinic"), "hcp", "hexagonal axes"},
    {NEPER("2.2.3", "triclinic"), "fcc", NULL},
    {DAMASK("lattice: hP, c/a: 1.587"), "fcc", "is hexagonal"},
    {DAMASK("lattice: hP, c/a: 1.587"), "hcp", NULL},
    {DAMASK("lattice: hP, c/a: 1.856"), "hcp", "c/a = 1.856"},
    {DAMASK("lattice: cI"), "fcc", "is bcc"},
    {DAMASK(""), "fcc", NULL},
};

START_TEST(another_lattice_gets_a_notice) {
  const char *name = phases[_i].name, *text = phases[_i].text;
  const bool is_map = name[1] == '.', is_list = strstr(name, ".yaml");
  const char *mesh =
      is_map ? sf_test_format("mesh=%s", file_of(name, text)) : bar_of(1, 2, is_list ? "" : text);
  assert_notice(sf_test_model(base, SF_SET(mesh, is_list ? grains_of(name, text) : "regions.0.grains=mesh",
                                           sf_test_format("regions.0.material=%s", phases[_i].material),
                                           is_map ? "mesh.euler_frame=map" : NULL)),
                phases[_i].words);
}
END_TEST

static const struct {
  const char *given, *valid;
  bool is_near;
} words[] = {{"lwa", "law", true},
             {"aluminum", "aluminium", true},
             {"COPPER", "copper", true},
             {"rate-sensitvty", "rate_sensitivity", true},
             {"steel", "steps", false},
             {"top", "tip1", false},
             {"titanium", "aluminium", false},
             {"w", "x", false},
             {"tolerance", "accuracy", false},
             {"section", "solver", false},
             {".stl", ".vti", false}};

START_TEST(only_near_misses_are_offered) {
  sf_suggestion suggestion = {.given = words[_i].given};
  sf_suggest(&suggestion, words[_i].valid);
  const sf_phrase text = sf_suggestion_text(&suggestion);
  ck_assert_int_eq(strstr(text.text, "did you mean") != NULL, words[_i].is_near);
  sf_assert_contains(text.text, words[_i].valid);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("misreading");
  TCase *tests = tcase_create("misreading");
  tcase_add_loop_test(tests, a_texture_uses_or_names_every_column_of_numbers, 0, SF_COUNT(textures));
  tcase_add_test(tests, a_missing_weight_is_refused);
  tcase_add_test(tests, a_table_of_grains_names_its_other_numbers);
  tcase_add_test(tests, damask_counts_from_1_with_gmsh);
  tcase_add_loop_test(tests, a_doubtful_count_from_0_gets_a_notice, 0, 2);
  tcase_add_test(tests, regions_share_a_file_of_grains);
  tcase_add_loop_test(tests, a_name_that_belies_its_tag_gets_a_notice, 0, SF_COUNT(names));
  tcase_add_loop_test(tests, another_lattice_gets_a_notice, 0, SF_COUNT(phases));
  tcase_add_loop_test(tests, only_near_misses_are_offered, 0, SF_COUNT(words));
  suite_add_tcase(suite, tests);
  return suite;
}
