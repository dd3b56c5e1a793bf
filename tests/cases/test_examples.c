/* Every example is valid as it stands, and runs to its end at a small size. */
#include <glob.h>

#include "tests/support/support.h"

enum { MAX_SETTINGS = 4 };

/* What makes each example small, by the start of its name. */
static const struct {
  const char *prefix;
  const char *settings[MAX_SETTINGS];
} reductions[] = {
    {"cooled", {"mesh.box.divisions=[3, 3, 3]", "regions.0.grains.count=6", "steps.0.increments=4"}},
    {"cup", {"mesh.disc.divisions=[8, 8, 1]", "steps.0.increments=5", "steps.0.tools.punch.uz=-2"}},
    {"cyclic", {"mesh.box.divisions=[3, 3, 3]", "steps.1.repeat=2"}},
    {"cylinder", {"mesh.cylinder.divisions=[1, 8, 1]", "steps.0.increments=100"}},
    {"diffraction", {"mesh.box.divisions=[3, 3, 3]", "regions.0.grains.count=10"}},
    {"dual-phase", {"mesh.box.divisions=[4, 4, 4]", "regions.0.grains.count=10", "steps.0.duration=5"}},
    {"earing", {"mesh.annulus.divisions=[1, 8, 1]", "steps.0.increments=2", "steps.0.boundary.0.radial=-2"}},
    {"fatigue", {"mesh.box.divisions=[2, 2, 2]", "steps.1.repeat=1"}},
    {"flange", {"mesh.annulus.divisions=[2, 16, 1]", "steps.0.increments=25"}},
    {"grain-size", {"mesh.box.divisions=[4, 4, 4]", "steps.0.increments=10"}},
    {"hertz",
     {"mesh.block.divisions=[1, 12, 1]", "mesh.block.growth=4", "steps.0.increments=1",
      "steps.1.tools.tip.uz=-0.01"}},
    {"histories", {"regions.0.texture.count=3", "solver.accuracy=0.02"}},
    {"indentation",
     {"mesh.block.divisions=[1, 12, 1]", "mesh.block.growth=4", "steps.0.increments=5",
      "steps.1.increments=5"}},
    {"large", {"mesh.box.divisions=[3, 3, 3]"}},
    {"periodic", {"mesh.box.divisions=[3, 3, 3]", "steps.0.increments=20"}},
    {"magnesium", {"mesh.box.divisions=[3, 3, 3]", "regions.0.grains.count=9", "steps.0.increments=20"}},
    {"measured", {"steps.0.increments=30"}},
    {"micropillar",
     {"mesh.pillar.divisions=[1, 8, 4]", "steps.0.increments=5", "steps.0.tools.punch.uz=-0.1"}},
    {"notched", {"steps.0.increments=3", "steps.0.boundary.0.uy=0.006"}},
    {"platen", {"mesh.box.divisions=[3, 3, 3]", "steps.0.increments=5", "steps.1.increments=2"}},
    {"point", {"steps.0.increments=30", "steps.1.average.P.2.2=10"}},
    {"polycrystal", {"steps.0.increments=2", "steps.0.boundary.0.uz=0.002"}},
    {"rolling", {"regions.0.texture.count=20"}},
    {"rough-platens",
     {"mesh.cylinder.divisions=[1, 8, 1]", "steps.0.increments=5", "steps.0.tools.upper.uz=-0.5"}},
    {"sheet", {"steps.0.increments=10"}},
    {"rolled-cell", {"steps.0.increments=4", "mesh.box.divisions=[3, 3, 3]", "regions.0.grains.count=6"}},
    {"shear-band", {"mesh.box.divisions=[1, 1, 20]", "steps.0.increments=10"}},
    {"shear", {"steps.0.increments=50"}},
    {"starter", {"mesh.box.divisions=[3, 3, 3]", "steps.0.increments=5"}},
    {"titanium", {"mesh.box.divisions=[2, 2, 2]", "steps.0.increments=30"}},
    {"torsion", {"mesh.cylinder.divisions=[1, 6, 3]", "steps.0.increments=6", "steps.1.increments=6"}},
    {"void",
     {"mesh.box.divisions=[4, 4, 4]", "regions.1.elements.sphere.radius=0.3", "steps.0.duration=5",
      "steps.0.increments=3"}},
    {"voxels", {"mesh.box.divisions=[8, 8, 8]", "steps.0.increments=5"}},
    {"texture", {"mesh.box.divisions=[2, 2, 2]", "steps.0.increments=50"}},
};

static glob_t examples;

static const char *const *small_settings(const char *path) {
  const char *name = path + strlen("examples/");
  for (int k = 0; k < SF_COUNT(reductions); k++)
    if (strncmp(name, reductions[k].prefix, strlen(reductions[k].prefix)) == 0) return reductions[k].settings;
  ck_abort_msg("%s has no small size; add one to the table in this file", path);
  return NULL;
}

START_TEST(passes_the_check) {
  const sf_test_result check = sf_test_run(NULL, "check", examples.gl_pathv[_i]);
  ck_assert_msg(check.status == 0, "%s: %.2000s", examples.gl_pathv[_i], check.err);
}
END_TEST

START_TEST(runs_at_a_small_size) {
  const char *path = examples.gl_pathv[_i], *results = sf_test_path(sf_test_scratch(), "results");
  const char *const *settings = small_settings(path);
  const char *arguments[7 + 2 * MAX_SETTINGS] = {"run", path, "--output", results, "--threads", "1"};
  for (int k = 0; k < MAX_SETTINGS && settings[k]; k++) {
    arguments[6 + 2 * k] = "--set";
    arguments[7 + 2 * k] = settings[k];
  }
  const sf_test_result run = sf_test_run_arguments(NULL, arguments);
  ck_assert_msg(run.status == 0, "%s: status %d: %.2000s", path, run.status, run.err);
  ck_assert_double_gt(sf_test_csv_value(sf_test_path(results, "average.csv"), "mises", -1), 0);
  ck_assert(sf_test_exists(sf_test_path(results, "fields.pvd")));
}
END_TEST

Suite *sf_test_suite(void) {
  glob("examples/*.yaml", 0, NULL, &examples);
  Suite *suite = suite_create("examples");
  TCase *tests = tcase_create("every example");
  tcase_add_loop_test(tests, passes_the_check, 0, (int)examples.gl_pathc);
  tcase_add_loop_test(tests, runs_at_a_small_size, 0, (int)examples.gl_pathc);
  suite_add_tcase(suite, tests);
  return suite;
}
