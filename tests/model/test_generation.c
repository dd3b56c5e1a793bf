/* Generated sizes, shapes, phases and textures, against the figures that were asked for. */
#include <math.h>

#include "model/builder.h"
#include "model/microstructure/laguerre.h"
#include "model/microstructure/statistics.h"
#include "tests/support/cases.h"

static const char cell[] =
    "mesh: {box: {size: [1, 1, 1], divisions: [24, 24, 24]}, element: hex8r, periodic: true}\n"
    "materials: {alpha: {preset: titanium}, beta: {preset: iron}}\n"
    "regions: [{material: alpha, grains: {count: 400}}]\n"
    "steps: [{duration: 1, average: {F: [[1, 0, 0], [0, 1, 0], [0, 0, 1.01]]}}]\n";
static const char held[] =
    "steps=[{duration: 1, boundary: [{nodes: zmin, ux: 0, uy: 0, uz: 0}, {nodes: zmax, uz: 0.01}]}]";
static const char coarse[] = "mesh.box.divisions=[12, 12, 12]";
static const double degree = SF_PI / 180;

static sf_microstructure measured(const sf_model *model) {
  sf_microstructure result;
  ck_assert_int_eq(sf_measure_microstructure(model, sf_test_arena(), &result, &(sf_error){0}), SF_OK);
  return result;
}

static double least_power(const sf_laguerre *diagram, int c, const float x[3]) {
  double power = -diagram->cells[c].weight;
  for (int i = 0; i < 3; i++) {
    const double gap = x[i] - diagram->cells[c].seed[i];
    power += pow(diagram->period[i] > 0 ? remainder(gap, diagram->period[i]) : gap, 2);
  }
  return power;
}

START_TEST(each_sample_joins_the_seed_of_least_power) {
  enum { CELLS = 60, SAMPLES = 3001 };
  const double size[3] = {1, 0.5, 0.2};
  sf_laguerre diagram;
  sf_test_random random = {4};
  ck_assert_int_eq(sf_laguerre_create(sf_test_arena(), CELLS, SAMPLES, &diagram, &(sf_error){0}), SF_OK);
  for (int i = 0; i < 3; i++) {
    diagram.period[i] = _i * size[i];
    for (int c = 0; c < CELLS; c++) diagram.cells[c].seed[i] = sf_test_uniform(&random, 0, size[i]);
    for (int k = 0; k < SAMPLES; k++) diagram.samples[k].x[i] = (float)sf_test_uniform(&random, 0, size[i]);
  }
  for (int c = 0; c < CELLS; c++) diagram.cells[c].weight = sf_test_uniform(&random, 0, 0.02);
  sf_laguerre_arrange(&diagram);
  sf_laguerre_assign(&diagram);
  int wrong = 0;
  for (const sf_sample *s = diagram.samples; s < diagram.samples + SAMPLES; s++)
    for (int c = 0; c < CELLS; c++)
      wrong += least_power(&diagram, c, s->x) < least_power(&diagram, s->cell, s->x);
  ck_assert_int_eq(wrong, 0);
}
END_TEST

/* Two slabs of 1 x 2 x 1 and 1 x 2 x 3, with c along z and along y. */
START_TEST(the_statistics_of_two_slabs) {
  sf_model *model = sf_test_model(
      cell, SF_SET("mesh={box: {size: [1, 2, 4], divisions: [2, 4, 8]}}", held,
                   "regions=[{material: alpha, orientation: {bunge: [0, 90, 0]}}, {material: beta, "
                   "elements: {box: [[0, 0, 0], [1, 2, 1]]}, orientation: {bunge: [0, 0, 0]}}]"));
  const sf_microstructure got = measured(model);
  ck_assert_double_eq_tol(got.diameters[0], cbrt(36 / SF_PI), 1e-12);
  ck_assert_double_eq_tol(got.all.size_spread, log(3) / 6, 1e-12);
  ck_assert_double_eq_tol(got.phases[1].fraction, 0.25, 1e-12);
  for (int i = 0; i < 3; i++) {
    ck_assert_double_eq_tol(got.phases[0].aspect[i], i + 1, 1e-12);
    ck_assert_double_eq_tol(got.all.kearns[i], ((double[]){0, 0.75, 0.25})[i], 1e-12);
  }
  sf_model_destroy(model);
}
END_TEST

/* The mean of cos² θ, where θ is the length of a normal vector in a plane. */
static double fibre_kearns(double spread) {
  double sum = 0;
  for (int k = 0; k < 1000; k++) sum += pow(cos(spread * degree * sqrt(-log((k + 0.5) / 1000))), 2) / 1000;
  return sum;
}

static const char *const meshes[] = {
    "mesh.periodic=true", "mesh.periodic=true", "mesh.periodic=false",
    "mesh={cylinder: {radius: 1, height: 2, divisions: [10, 48, 16]}, element: hex8r}",
    "mesh={box: {size: [100, 100, 1], divisions: [100, 100, 1]}, element: hex8r}"};

START_TEST(sizes_fractions_and_kearns_factors_match) {
  const double spread = _i == 1 ? 0.15 : 0.35;
  const char *region =
      sf_test_format("regions.0={grains: {count: 400, seed: %d, size_spread: %g}, phases: [{material: beta}, "
                     "{material: alpha, "
                     "fraction: 0.7, texture: {components: [{bunge: [0, 30, 0], weight: 0.5}, "
                     "{fibre: {crystal: [0, 0, 0, 1], sample: [1, 0, 0]}, spread: 15, weight: 0.3}]}}]}",
                     _i + 1, spread);
  sf_model *model = sf_test_model(cell, SF_SET(meshes[_i], region, _i >= 2 ? held : NULL));
  const sf_microstructure got = measured(model);
  const double along = fibre_kearns(15), across = (1 - along) / 2;
  const double kearns[3] = {0.3 * along, 0.5 * 0.25 + 0.3 * across, 0.5 * 0.75 + 0.3 * across};
  ck_assert_int_ge(model->grain_count, 398);
  ck_assert_double_eq_tol(got.all.size_spread, spread, 0.03);
  ck_assert_double_eq_tol(got.phases[0].fraction, 0.7, 0.01);
  for (int i = 0; i < 3; i++) ck_assert_double_eq_tol(got.phases[0].kearns[i], kearns[i] + 0.2 / 3, 0.03);
  sf_model_destroy(model);
}
END_TEST

/* The fine one has so many voxels that the sizes are fitted on a sample. */
START_TEST(a_finer_mesh_has_the_same_grains) {
  const char *region = "regions.0={grains: {count: 30, size_spread: 0.3}, phases: [{material: alpha, "
                       "fraction: 0.6}, {material: beta}]}";
  sf_model *rough = sf_test_model(cell, SF_SET(region));
  sf_model *fine = sf_test_model(cell, SF_SET(region, "mesh.box.divisions=[72, 72, 72]"));
  ck_assert_double_eq_tol(measured(fine).all.size_spread, 0.3, 0.005);
  for (int g = 0; g < 30; g++) {
    ck_assert_int_eq(rough->grain_material[g], fine->grain_material[g]);
    ck_assert(sf_test_distance(rough->grains[g].orientation, fine->grains[g].orientation) == 0);
  }
  double same = 0;
  for (int e = 0; e < 24 * 24 * 24; e++)
    same += rough->element_grain[e] ==
            fine->element_grain[1 + 3 * (e % 24) + 72 * (1 + 3 * (e / 24 % 24) + 72 * (1 + 3 * (e / 576)))];
  ck_assert_double_gt(same / (24 * 24 * 24), 0.9);
  sf_model_destroy(rough);
  sf_model_destroy(fine);
}
END_TEST

START_TEST(grains_are_stretched_and_stay_in_their_region) {
  sf_model *model = sf_test_model(
      cell,
      SF_SET(
          "mesh.box={size: [2, 1, 1], divisions: [32, 24, 24]}",
          "regions=[{material: beta, orientation: {bunge: [0, 0, 0]}}, {material: alpha, elements: "
          "{box: [[0, 0, 0], [2, 1, 0.75]]}, grains: {count: 200, size_spread: 0.2, aspect: [3, 1, 1]}}]"));
  const sf_population got = measured(model).phases[0];
  ck_assert_int_eq(got.grain_count, 200);
  ck_assert_double_eq_tol(got.fraction, 0.75, 1e-12);
  ck_assert_double_eq_tol(got.size_spread, 0.2, 0.03);
  for (int i = 0; i < 3; i++) ck_assert_double_eq_tol(got.aspect[i] / (i ? 1 : 3), 1, 0.1);
  sf_model_destroy(model);
}
END_TEST

/* A grain goes on across the faces as often as across any other plane. */
START_TEST(grains_are_periodic_where_the_mesh_is) {
  enum { N = 24 };
  sf_model *model = sf_test_model(cell, SF_SET("regions.0.grains={count: 60, size_spread: 0.3}"));
  for (int step = 1; step <= N * N; step *= N) {
    double same[2] = {0};
    for (int e = 0; e < N * N * N; e++) {
      const bool is_last = e / step % N == N - 1;
      same[is_last] += model->element_grain[e] == model->element_grain[e + step * (is_last ? 1 - N : 1)];
    }
    ck_assert_double_eq_tol(same[1] / (N * N), same[0] / (N * N * (N - 1)), 0.12);
  }
  sf_model_destroy(model);
}
END_TEST

START_TEST(the_new_keys_keep_the_voronoi_cells) {
  sf_model *plain = sf_test_model(cell, SF_SET(coarse));
  sf_model *textured =
      sf_test_model(cell, SF_SET(coarse, "regions.0.grains.texture={components: [{bunge: [0, 30, 0]}]}"));
  ck_assert_mem_eq(plain->element_grain, textured->element_grain, sizeof(int) * 12 * 12 * 12);
  sf_model_destroy(plain);
  sf_model_destroy(textured);
}
END_TEST

/* These figures are what gcc and clang give alike. If they change, so do all users' grains. */
START_TEST(the_grains_are_the_same_everywhere) {
  sf_model *model = sf_test_model(
      cell,
      SF_SET(coarse,
             "regions.0={grains: {count: 40, size_spread: 0.3, aspect: [2, 1, 1], texture: {components: "
             "[{bunge: [10, 30, 50], spread: 9, weight: 0.5}]}}, phases: [{material: alpha, fraction: "
             "0.6}, {material: beta}]}"));
  uint32_t hash = 0;
  for (int e = 0; e < model->mesh.element_count; e++)
    hash = 31 * hash + (uint32_t)(2 * model->element_grain[e] + model->element_material[e]);
  for (int g = 0; g < model->grain_count; g++)
    hash = 31 * hash + (uint32_t)lround(1e3 * model->grains[g].orientation.m[0][1]);
  ck_assert_uint_eq(hash, 2998165774U);
  sf_model_destroy(model);
}
END_TEST

static sf_model *aggregate(const char *material, const char *texture) {
  return sf_test_model(
      cell, SF_SET("mesh=point", sf_test_format("regions.0={material: %s, texture: %s}", material, texture)));
}

START_TEST(the_spread_is_the_root_mean_square_angle) {
  sf_model *model = aggregate(
      "beta", _i ? "{count: 300, components: [{fibre: {crystal: [1, 1, 1], sample: [0, -1, 0]}, spread: 10}]}"
                 : "{count: 300, components: [{bunge: [20, 30, 40], spread: 10}]}");
  const sf_texture *texture = model->grains->texture;
  const sf_matrix back = sf_transpose(sf_rotation_from_bunge((double[]){20, 30, 40}));
  double squares = 0, mean_x = 0;
  ck_assert_int_eq(texture->count, 300);
  for (const sf_matrix *R = texture->orientations; R < texture->orientations + 300; R++) {
    const sf_matrix turn = sf_product(back, *R);
    const double cosine = _i ? -(R->m[1][0] + R->m[1][1] + R->m[1][2]) / sqrt(3)
                             : (turn.m[0][0] + turn.m[1][1] + turn.m[2][2] - 1) / 2;
    squares += pow(acos(cosine) / degree, 2) / 300;
    mean_x += R->m[0][0] / 300;
  }
  ck_assert_double_eq_tol(sqrt(squares), 10, 0.2);
  if (_i) ck_assert_double_eq_tol(mean_x, 0, 0.1); /* any turn about the fibre */
  sf_model_destroy(model);
}
END_TEST

/* The mean of the sum of cos⁴ over the cube's axes sets Young's modulus, and is 3/5 without a texture. */
START_TEST(a_cubic_texture_has_its_elastic_anisotropy) {
  sf_model *model = sf_test_model(
      cell,
      SF_SET(coarse, sf_test_format("regions.0={material: beta, grains: {count: 200, seed: %d, texture: "
                                    "{components: [{bunge: [0, 0, 0], weight: 0.25}]}}}",
                                    _i)));
  const double *volumes = measured(model).volumes;
  for (int i = 0; i < 3; i++) {
    double mean = 0;
    for (int k = 0; k < 3 * model->grain_count; k++)
      mean += volumes[k / 3] * pow(model->grains[k / 3].orientation.m[i][k % 3], 4);
    ck_assert_double_eq_tol(mean, 0.25 + 0.75 * 0.6, 0.005);
  }
  sf_model_destroy(model);
}
END_TEST

/* Of the six points, four are hexagonal: three with c along z, and one with c along y. */
static const char *write_map(void) {
  return sf_test_write(
      sf_test_scratch(), "map.ctf",
      "Channel Text File\nXCells\t3\nYCells\t2\nPhases\t2\n"
      "2.87;2.87;2.87\t90;90;90\tIron\t11\t229\n2.95;2.95;4.68\t90;90;120\tTitanium\t9\t194\n"
      "Phase\tX\tY\tBands\tError\tEuler1\tEuler2\tEuler3\tMAD\tBC\tBS\n"
      "2\t0\t0\t8\t0\t0\t0\t0\t0\t1\t1\n2\t1\t0\t8\t0\t40\t0\t0\t0\t1\t1\n1\t2\t0\t8\t0\t90\t90\t0\t0\t1\t1\n"
      "2\t0\t1\t8\t0\t80\t0\t0\t0\t1\t1\n2\t1\t1\t8\t0\t0\t90\t0\t0\t1\t1\n1\t2\t1\t8\t0\t90\t90\t0\t0\t1\t1"
      "\n");
}

START_TEST(a_texture_comes_from_a_table_or_a_map) {
  const char *table = sf_test_write(sf_test_scratch(), "t.csv", "phi1,Phi,phi2,weight\n0,0,0,3\n0,90,0,1\n");
  const char *sources[] = {sf_test_format("file: %s", table),
                           sf_test_format("file: %s, phase: 2, euler_frame: map", write_map()),
                           sf_test_format("file: %s, phase: 2, euler_frame: edax-2", write_map())};
  const double kearns[3] = {_i == 2 ? 0.25 : 0, _i == 2 ? 0 : 0.25, 0.75};
  sf_model *models[3] = {
      sf_test_model(
          cell, SF_SET(coarse, sf_test_format("regions.0.grains={count: 100, texture: {%s}}", sources[_i]))),
      aggregate("alpha", sf_test_format("{%s}", sources[_i])),
      aggregate("alpha", sf_test_format("{count: 100, %s}", sources[_i]))};
  for (int m = 0; m < 3; m++) {
    for (int i = 0; i < 3; i++)
      ck_assert_double_eq_tol(measured(models[m]).all.kearns[i], kearns[i], m == 1 ? 1e-12 : 0.011);
    sf_model_destroy(models[m]);
  }
}
END_TEST

static void assert_noticed(sf_model *model, const char *part) {
  const char *all = "";
  for (int n = 0; n < model->notice_count; n++) all = sf_test_format("%s%s\n", all, model->notices[n]);
  sf_assert_contains(all, part);
  sf_model_destroy(model);
}

START_TEST(what_is_missed_gets_a_notice) {
  assert_noticed(sf_test_model(cell, SF_SET(coarse, "regions.0.grains.size_spread=0.9")),
                 "not 0.9; refine the mesh");
  assert_noticed(sf_test_model(cell, SF_SET(coarse, "regions.0={grains: {count: 2, size_spread: 0}, phases: "
                                                    "[{material: alpha, fraction: 0.7}, {material: beta}]}")),
                 "not 0.7; use more grains");
  assert_noticed(aggregate("alpha", sf_test_format("{file: %s, phase: 1}", write_map())),
                 "phase 1 (Iron) is cubic");
  assert_noticed(aggregate("alpha", sf_test_format("{count: 5, file: %s, phase: 1}", write_map())),
                 "phase 1 (Iron) is cubic");
}
END_TEST

START_TEST(bad_designs_are_refused) {
  const char *const cases[][2] = {
      {"regions.0={grains: {count: 9}, phases: [{material: alpha, fraction: 0.7}, {material: beta, fraction: "
       "0.2}]}",
       "sum to 0.9"},
      {"regions.0={grains: {count: 9}, phases: [{material: alpha}, {material: beta}]}",
       "second phase without"},
      {"regions.0={grains: {count: 9}, phases: [{material: alfa}]}", "unknown material 'alfa'"},
      {"regions.0={grains: mesh, phases: [{material: alpha}]}", "grains that slipfem makes"},
      {"regions.0.phases=[{material: alpha}]", "keep one"},
      {"regions.0.grains={file: a.csv, aspect: [2, 1, 1]}", "'aspect' is for grains"},
      {"regions.0.texture={count: 5}", "move 'texture' into 'grains'"},
      {"regions.0={grains: {count: 9, texture: {}}, phases: [{material: alpha, texture: {}}]}",
       "has no effect"},
      {"regions.0={material: beta, texture: {components: [{bunge: [0, 0, 0]}]}}", "add 'count'"},
      {"regions.0.grains.texture={components: [{spread: 5}]}", "either an orientation"},
      {"regions.0.grains.texture={components: [{bunge: [0, 0, 0], weight: 0.7}, {bunge: [0, 90, 0], weight: "
       "0.7}]}",
       "sum to 1.4"},
      {"regions.0.grains.texture={components: [{fibre: {crystal: [0, 0, 1], sample: [0, 0, 0]}}]}",
       "is zero"},
      {"regions.0.grains.texture={file: a.csv, components: [{bunge: [0, 0, 0]}]}", "keep one"},
      {"regions.0.grains.texture={file: a.csv, phase: 1}", "an .ang or .ctf map"},
      {sf_test_format("regions.0.grains.texture={file: %s}", write_map()), "phase 2 (Titanium)"},
      {sf_test_format("regions.0.grains.texture={file: %s, phase: 3}", write_map()), "no point of phase 3"}};
  for (int k = 0; k < SF_COUNT(cases); k++) {
    const char *message = sf_test_refusal(cell, SF_SET(cases[k][0]));
    sf_assert_contains(message, cases[k][1]);
  }
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("generation");
  TCase *tests = tcase_create("generation");
  tcase_add_loop_test(tests, each_sample_joins_the_seed_of_least_power, 0, 2);
  tcase_add_test(tests, the_statistics_of_two_slabs);
  tcase_add_loop_test(tests, sizes_fractions_and_kearns_factors_match, 0, SF_COUNT(meshes));
  tcase_add_test(tests, a_finer_mesh_has_the_same_grains);
  tcase_add_test(tests, grains_are_stretched_and_stay_in_their_region);
  tcase_add_test(tests, grains_are_periodic_where_the_mesh_is);
  tcase_add_test(tests, the_new_keys_keep_the_voronoi_cells);
  tcase_add_test(tests, the_grains_are_the_same_everywhere);
  tcase_add_loop_test(tests, the_spread_is_the_root_mean_square_angle, 0, 2);
  tcase_add_loop_test(tests, a_cubic_texture_has_its_elastic_anisotropy, 0, 3);
  tcase_add_loop_test(tests, a_texture_comes_from_a_table_or_a_map, 0, 3);
  tcase_add_test(tests, what_is_missed_gets_a_notice);
  tcase_add_test(tests, bad_designs_are_refused);
  suite_add_tcase(suite, tests);
  return suite;
}
