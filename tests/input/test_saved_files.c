/* However a file was saved, it gives the same values, or a message that names the cause. */
#include <ctype.h>
#include <iconv.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>

#include "input/tables/table.h"
#include "tests/support/cases.h"
#include "text/reading.h"

/* The C library does the encoding, so the decoder is checked against another implementation. */
static const char *write_encoded(const char *folder, const char *name, const char *text,
                                 const char *encoding) {
  size_t left = strlen(text), room = 4 * left;
  char *from = sf_test_format("%s", text), *bytes = sf_test_allocate(room, 1), *to = bytes;
  iconv_t converter = iconv_open(encoding, "UTF-8");
  ck_assert_uint_eq(iconv(converter, &from, &left, &to, &room), 0);
  iconv_close(converter);
  const char *path = sf_test_path(folder, name);
  FILE *file = fopen(path, "wb");
  ck_assert_ptr_nonnull(file);
  ck_assert_uint_eq(fwrite(bytes, 1, (size_t)(to - bytes), file), to - bytes);
  ck_assert_int_eq(fclose(file), 0);
  return path;
}

#define MARK "\xEF\xBB\xBF"
#define WESTERN "€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ°µéÿ"
#define WIDE "title: é ε 銅 𝜎\nx: 1\n"
static const char *const encodings[][3] = {
    {"UTF-8", MARK WIDE, WIDE},
    {"UTF-16LE", MARK WIDE, WIDE},
    {"UTF-16BE", MARK WIDE, WIDE},
    {"UTF-16LE", WIDE, WIDE},
    {"UTF-16BE", WIDE, WIDE},
    {"CP1252", "a long first line\r\n" WESTERN, "a long first line\n" WESTERN},
    {"UTF-8", "a\rb\r\rc\r\nd\r\r\ne\x1A", "a\nb\n\nc\nd\ne"}};

START_TEST(text_is_decoded) {
  const char *path = write_encoded(sf_test_scratch(), "a", encodings[_i][1], encodings[_i][0]);
  char *text = NULL;
  sf_error error = {0};
  ck_assert_int_eq(sf_read_file(sf_test_arena(), path, SF_NOWHERE, &text, &error), SF_OK);
  ck_assert_str_eq(text, encodings[_i][2]);
}
END_TEST

static sf_status read_curve(const char *text, sf_table *table, sf_error *error) {
  static const char *const names[] = {"strain", "stress", NULL};
  const char *path = sf_test_write(sf_test_scratch(), "t.csv", text);
  return sf_table_read(sf_test_arena(), path, SF_NOWHERE, names, table, error);
}

static const char *const same_tables[] = {
    "strain,stress\n0.001,1.125\n-2,30\n",
    "STRESS\tStrain\r1.125\t1e-3\r30\t-2",
    "sep=;\nstrain;stress;\n0,001;1,125;\n;;\n\n−2;30;;\n",
    "strain\tnote, long\tstress\n0,001\t\t1,125\n-2\ta b\t30\n",
    "strain\t\tstress\n 1.0D-3\t1.125\n-2    \t\t0.3d+2\n",
    "\"strain\",\"a, b\",\"stress\"\n\"0,001\",\"c \"\"d\"\", e\",\"1,125\"\n\"\",\"\",\"\"\n-2,5\" bar,30\n",
    "stress strain curve, 2 tests\nWidth;5\n2024\n\nstrain;stress\n0.001;1.125\n-2;30\n",
    "# strain stress\n0.001 1.125\n# stress, strain\n-2 30\n",
    "# stress, strain\nstrain | stress\n# stress strain\n0.001 | 1.125\n-2\xC2\xA0|\xC2\xA0+30\n",
    ",strain (deg),stress\n0,0.001,1.125\n1,-2,30\n",
};

START_TEST(a_table_gives_the_same_values) {
  sf_table table;
  sf_error error = {0};
  ck_assert_msg(read_curve(same_tables[_i], &table, &error) == SF_OK, "%s", error.message);
  ck_assert_int_eq(table.row_count, 2);
  ck_assert(table.columns[0][0] == 0.001 && table.columns[1][0] == 1.125);
  ck_assert(table.columns[0][1] == -2 && table.columns[1][1] == 30);
}
END_TEST

static const char *const doubtful_tables[][3] = {
    {"strain,stress\n0,1,2,5\n", ":2: ", "decimal commas"},
    {"strain,stress,note\n1,2,5,\n", ":2: ", "decimal commas"},
    {"strain\tstress\n1\t1,234\n", ":2: ", "three digits after it"},
    {"strain;stress\n0,5;900\n0,6;1.234\n", ":2: ", "a point on line 3"},
    {"strain;stress\n0,5;1.234,5\n", ":2: ", "thousands separator"},
    {"title\nstrain,stress\n%,MPa\n1,2\n", ":3: ", "line of units"},
    {"strain,stress\n1,2\n#N/A,3\n", ":3: ", "'#N/A'"},
    {"strain\tnote\tstress\n1\t2\t\n", ":2: ", "'stress' is ''"},
    {"strain,stress\n1,2\nstrain,stress\n3,4\n", ":3: ", "'strain' is 'strain'"},
    {"strain,stress,Stress\n1,2,3\n", ":1: ", "repeated"},
    {"strain,stress (GPa)\n1,2\n", ":1: ", "has a unit"},
};

START_TEST(a_doubtful_table_is_refused) {
  sf_table table;
  sf_error error = {0};
  ck_assert_int_eq(read_curve(doubtful_tables[_i][0], &table, &error), SF_BAD_INPUT);
  sf_assert_contains(error.message, doubtful_tables[_i][1]);
  sf_assert_contains(error.message, doubtful_tables[_i][2]);
}
END_TEST

static const char *region_with(const char *key, const char *text) {
  return sf_test_format("regions.0={material: copper, %s: {file: '%s'}}", key,
                        sf_test_write(sf_test_scratch(), "table", text));
}

static const char *const vpsc_rows[] = {"10.5,20,30.25,1", "10,5 20 30,25 1,0", "10,5;20;30,25;1",
                                        "10.5, 20, 3.025D1, 1"};

START_TEST(a_vpsc_row_may_have_either_kind_of_comma) {
  const char *folder = sf_test_scratch();
  sf_test_write(folder, "case.yaml", sf_test_case_text);
  const char *region = region_with("texture", sf_test_format("\n\n\nB 1\n%s\n", vpsc_rows[_i]));
  const sf_test_result run =
      sf_test_run(folder, "run", "case.yaml", "--threads", "1", "--output", "out", "--set", region, "--set",
                  "steps.0.increments=1", "--set", "steps.0.boundary.1.uz=1e-6");
  ck_assert_msg(run.status == 0, "%s", run.err);
  const char *path = sf_test_path(folder, "out/orientations.csv");
  ck_assert_double_eq_tol(sf_test_csv_value(path, "phi1", 0), 10.5, 1e-3);
  ck_assert_double_eq_tol(sf_test_csv_value(path, "Phi", 0), 20, 1e-3);
  ck_assert_double_eq_tol(sf_test_csv_value(path, "phi2", 0), 30.25, 1e-3);
}
END_TEST

START_TEST(a_legacy_case_finds_a_path_with_accents) {
  const char *folder = sf_test_path(sf_test_scratch(), "essai d'été");
  ck_assert_int_eq(mkdir(folder, 0700), 0);
  write_encoded(folder, "grains µ 1.txt",
                MARK "Körner\r\nGRAIN\tx\ty\tz\tphi1\tPHI\tphi2\r\n7\t0,5\t0\t0\t0\t30,0\t0\r\n", "UTF-16LE");
  const char *orientation = strstr(sf_test_case_text, "orientation:");
  const char *text =
      sf_test_format("%.*sgrains: {file: grains µ 1.txt}}%s", (int)(orientation - sf_test_case_text),
                     sf_test_case_text, strchr(orientation, '\n'));
  const char *path = write_encoded(folder, "cas n° 1.yaml", text, "CP1252");
  sf_case *input = NULL;
  sf_model *model = NULL;
  sf_error error = {0};
  ck_assert_msg(!sf_test_read_case(path, NULL, &input, &error), "%s", error.message);
  ck_assert_int_eq(sf_model_build(input, &model, &error), SF_OK);
  ck_assert_int_eq(model->grains[0].number, 7);
  ck_assert_double_eq_tol(model->grains[0].orientation.m[2][1], 0.5, 1e-15);
  ck_assert_int_eq(model->notice_count, 1);
  sf_assert_contains(model->notices[0], "cas n° 1.yaml:11: this is not UTF-8");
  sf_model_destroy(model);
  sf_case_destroy(input);
}
END_TEST

/* A code page and two names. In Shift-JIS and GBK, their characters end with the bytes of \, {, }, [, ] and
 * |. */
static const char *const code_pages[][3] = {{"CP1250", "miedź", "Ťažký"},
                                            {"CP1251", "сталь", "Зерно"},
                                            {"MACINTOSH", "été", "Körner"},
                                            {"SHIFT_JIS", "ボマ表", "ーゾポソ"},
                                            {"GBK", "亄亇乗", "乕乚亅"}};

static const char *case_naming(const char *material, const char *table) {
  return sf_test_format("title: \"%s\" # %s\n"
                        "mesh: {box: {size: [1, 1, 1], divisions: [1, 1, 1]}}\n"
                        "materials: {%s: {preset: copper}}\n"
                        "regions: [{grains: {file: %s}, material: %s}]\n"
                        "steps: [{duration: 1, boundary: [{nodes: all, ux: 0, uy: 0, uz: 0}]}]\n",
                        material, table, material, table, material);
}

START_TEST(another_code_page_gives_the_same_numbers) {
  const char *folder = sf_test_scratch(), *page = code_pages[_i][0], *one = code_pages[_i][1],
             *other = code_pages[_i][2];
  write_encoded(
      folder, "grains.csv",
      sf_test_format("%s\ngrain;%s;x;y;z;phi1;Phi (°);phi2\n7;\"%s\";0;0;0;0;30;0\n", one, other, one), page);
  sf_case *input = NULL;
  sf_model *model = NULL;
  sf_error error = {0};
  const char *path = write_encoded(folder, "case.yaml", case_naming(other, "grains.csv"), page);
  ck_assert_msg(!sf_test_read_case(path, NULL, &input, &error), "%s", error.message);
  ck_assert_int_eq(sf_model_build(input, &model, &error), SF_OK);
  ck_assert_int_eq(model->grains[0].number, 7);
  ck_assert_double_eq_tol(model->grains[0].orientation.m[2][1], 0.5, 1e-15);
  sf_assert_contains(model->notices[0], "case.yaml:1: this is not UTF-8");
  sf_model_destroy(model);
  sf_case_destroy(input);
}
END_TEST

START_TEST(a_path_in_another_code_page_is_explained) {
  const char *folder = sf_test_scratch(), *name = code_pages[_i][2];
  sf_test_write(folder, name, "grain,x,y,z,phi1,Phi,phi2\n1,0,0,0,0,30,0\n");
  const char *path =
      write_encoded(folder, "case.yaml", case_naming(code_pages[_i][1], name), code_pages[_i][0]);
  sf_case *input = NULL;
  sf_error error = {0};
  ck_assert_int_eq(sf_test_read_case(path, NULL, &input, &error), SF_BAD_INPUT);
  sf_assert_contains(error.message, "case.yaml:4: cannot read");
  sf_assert_contains(error.message, "if it has another code page, save it as UTF-8");
}
END_TEST

/* A part of a valid case, how it may be retyped or pasted, and the cause to be named. */
static const char *const retyped[][3] = {
    {"mesh: ", "mesh:\u00A0", "Line 2 has a no-break space"},
    {"steps:", "\u00A0\u00A0steps:", "Line 5 has a no-break space"},
    {"regions: ", "regions:\n\t", "Line 5 has a tab"},
    {"[1, 1, 1]", "[1; 1; 1]", "not semicolons"},
    {"[1, 1, 1]", "[1,5, 1, 1]", "decimal comma"},
    {"t.csv", "data\\t.csv", "write / in place of \\"},
    {"[1, 1, 1]", "[1,\u202F1, 1]", "Line 2 has a no-break space"},
    {"preset: copper", "preset: “copper”", "Line 3 has a typographic quote"},
    {"nodes: all", "nodes: ‘all’", "Line 5 has a typographic quote"},
    {"ux: 0", "ux: −0.1", "Line 5 has a typographic minus"},
    {"steps: [{duration: 1, boundary: [{nodes: all, ux: 0, uy: 0, uz: 0}]}]", "steps:\n  – duration: 1",
     "Line 6 has a typographic dash"}};

START_TEST(a_lookalike_is_named) {
  const char *table =
      sf_test_write(sf_test_scratch(), "t.csv", "grain,x,y,z,phi1,Phi,phi2\n1,0,0,0,0,30,0\n");
  const char *text = strchr(case_naming("copper", table), '\n'), *part = strstr(text, retyped[_i][0]);
  text = sf_test_format("title: “Cu” – a test%.*s%s%s", (int)(part - text), text, retyped[_i][1],
                        part + strlen(retyped[_i][0]));
  sf_assert_contains(sf_test_refusal(text, NULL), retyped[_i][2]);
}
END_TEST

START_TEST(a_lookalike_in_a_comment_is_not_blamed) {
  ck_assert_ptr_null(strstr(sf_test_refusal("# “a”\nmesh: 1 # b – c\n", NULL), "typographic"));
}
END_TEST

START_TEST(a_case_takes_fortran_numbers_and_capitals) {
  sf_model *model =
      sf_test_model(sf_test_case_text,
                    SF_SET("regions.0.orientation.bunge=[0, 3.0D+1, 0d0]", "materials.copper.lattice=FCC",
                           "materials.copper.flow.law=Power", "output.slip_systems=TRUE"));
  ck_assert_double_eq_tol(model->grains[0].orientation.m[2][1], 0.5, 1e-15);
  sf_model_destroy(model);
  sf_assert_contains(sf_test_refusal(sf_test_case_text, SF_SET("steps.0.duration=1,5")), "decimal point");
  sf_assert_contains(sf_test_refusal(sf_test_case_text, SF_SET("steps.0.boundary.1={nodes: zmax, uz: 0,25}")),
                     "decimal point");
}
END_TEST

static const char *written_case(const char *text) {
  sf_case *input = NULL;
  sf_error error = {0};
  const char *folder = sf_test_scratch(), *path = sf_test_path(folder, "written.yaml");
  ck_assert_msg(!sf_test_read_case(sf_test_write(folder, "case.yaml", text), NULL, &input, &error), "%s",
                error.message);
  FILE *file = fopen(path, "w");
  ck_assert_int_eq(sf_case_write(input, file, &error), SF_OK);
  ck_assert_int_eq(fclose(file), 0);
  sf_case_destroy(input);
  return sf_test_read(path);
}

START_TEST(a_case_in_capitals_is_the_same_case) {
  char *capitals = sf_test_format("%s", sf_test_case_text);
  for (char *letter = capitals; *letter; letter++) *letter = (char)toupper((unsigned char)*letter);
  ck_assert_int_eq(strcasecmp(written_case(capitals), written_case(sf_test_case_text)), 0);
  sf_assert_contains(written_case(capitals), "rate_sensitivity: 0.012");
  sf_assert_contains(sf_test_refusal(sf_test_format("%sSteps: []\n", sf_test_case_text), NULL), "'Steps'");
}
END_TEST

/* `words` is NULL where there must be no notice. */
static void assert_notice(const char *const overrides[], const char *words) {
  sf_model *model = sf_test_model(sf_test_case_text, overrides);
  ck_assert_int_eq(model->notice_count, words != NULL);
  if (words) sf_assert_contains(model->notices[0], words);
  sf_model_destroy(model);
}

#define ANGLES "regions.0.orientation.bunge="
#define COPPER "materials.copper."
START_TEST(radians_get_a_notice) {
  assert_notice(SF_SET(ANGLES "[0, 0.7854, 0]"), "look like radians");
  assert_notice(SF_SET(ANGLES "[0, 0, 0]"), NULL);
  assert_notice(SF_SET(ANGLES "[5, 0.3, 0]"), NULL);
  assert_notice(SF_SET(ANGLES "[0.7854, 54.74, 0]"), NULL);
  const char *table = "grain,x,y,z,phi1,Phi,phi2\n1,0,0,0,6.11,1.57,0.2\n";
  assert_notice(SF_SET(region_with("grains", table)), "table:1: no Euler angle");
  table = "phi1,Phi,phi2\n6.11,1.57,0.2\n";
  assert_notice(SF_SET(region_with("texture", table)), "table:1: no Euler angle");
  assert_notice(SF_SET(region_with("texture", sf_test_format("%s0,45,0\n", table))), NULL);
  assert_notice(SF_SET(region_with("texture", "\n\n\nB 1\n6.11 1.57 0.2 1\n")), "table:4: no Euler angle");
  assert_notice(SF_SET(region_with("texture", "\n\n\nK 1\n6.11 1.57 0.2 1\n")), "table:4: no Euler angle");
}
END_TEST

START_TEST(mixed_units_get_a_notice) {
  const char *gigapascals = COPPER "elasticity={C11: 170, C12: 124, C44: 75}";
  const char *pascals = COPPER "elasticity={E: 120e9, nu: 0.3}";
  assert_notice(SF_SET(gigapascals), "case.yaml:9: 'initial' is 16 beside a modulus 'C11' of 170");
  assert_notice(SF_SET(pascals), "mixed units");
  assert_notice(SF_SET(COPPER "hardening.initial=[0.016]"), "mixed units");
  assert_notice(SF_SET(COPPER "elasticity.C44=75"), "'C44' is 75");
  assert_notice(SF_SET(gigapascals, COPPER "hardening.initial=0.016"), NULL);
  assert_notice(SF_SET(pascals, COPPER "hardening.initial=16e6"), NULL);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("saved files");
  TCase *tests = tcase_create("saved files");
  tcase_add_loop_test(tests, text_is_decoded, 0, SF_COUNT(encodings));
  tcase_add_loop_test(tests, a_table_gives_the_same_values, 0, SF_COUNT(same_tables));
  tcase_add_loop_test(tests, a_doubtful_table_is_refused, 0, SF_COUNT(doubtful_tables));
  tcase_add_loop_test(tests, a_vpsc_row_may_have_either_kind_of_comma, 0, SF_COUNT(vpsc_rows));
  tcase_add_test(tests, a_legacy_case_finds_a_path_with_accents);
  tcase_add_loop_test(tests, another_code_page_gives_the_same_numbers, 0, SF_COUNT(code_pages));
  tcase_add_loop_test(tests, a_path_in_another_code_page_is_explained, 0, SF_COUNT(code_pages));
  tcase_add_loop_test(tests, a_lookalike_is_named, 0, SF_COUNT(retyped));
  tcase_add_test(tests, a_lookalike_in_a_comment_is_not_blamed);
  tcase_add_test(tests, a_case_takes_fortran_numbers_and_capitals);
  tcase_add_test(tests, a_case_in_capitals_is_the_same_case);
  tcase_add_test(tests, radians_get_a_notice);
  tcase_add_test(tests, mixed_units_get_a_notice);
  suite_add_tcase(suite, tests);
  return suite;
}
