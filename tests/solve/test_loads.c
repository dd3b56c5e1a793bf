/* Forces, tractions and pressures, and histories of them, against closed forms. */
#include <math.h>

#include "mechanics/term.h"
#include "tests/solve/block.h"
#include "tests/solve/outcome.h"

#define STEP(index, duration, increments, conditions)                                                        \
  "steps." #index "={duration: " #duration ", increments: " #increments ", boundary: [" conditions "]}"
#define SMALL "analysis=small-strain"
#define CRYSTAL                                                                                              \
  "materials.solid={model: corrector, lattice: fcc, elasticity: {E: 100000, nu: 0.3}, "                      \
  "flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.2}, hardening: {law: none, initial: 16}}"
#define CUBE_AXES "regions.0.orientation={bunge: [0, 0, 0]}"

static const double E = 1000, nu = 0.3;
static const char cube[] =
    "mesh: {box: {size: [1, 1, 1], divisions: [2, 2, 2]}}\n"
    "materials: {solid: {model: elastic, elasticity: {E: 1000, nu: 0.3}}}\n"
    "regions: [{material: solid}]\n"
    "solver: {tolerance: 1.0e-10}\n"
    "boundary: [{nodes: xmin, ux: 0}, {nodes: ymin, uy: 0}, {nodes: zmin, uz: 0}]\n"
    "steps: [{duration: 1, increments: 1, boundary: [{nodes: zmax, force: [0, 0, 1]}]}]\n";

static sf_matrix diagonal(double x, double y, double z) {
  return (sf_matrix){{{x, 0, 0}, {0, y, 0}, {0, 0, z}}};
}

/* Every node must move as u = (F - I) X, with the mean F. */
static sf_average solve_uniform(const char *const overrides[]) {
  const sf_outcome *outcome = sf_test_solve(cube, overrides, 1);
  sf_model *model = sf_test_model(cube, overrides);
  for (int n = 0; n < model->mesh.node_count; n++) {
    double u[3];
    sf_apply(sf_sum(outcome->last.F, -1, sf_identity()), model->mesh.x[n], u);
    for (int i = 0; i < 3; i++) ck_assert_double_eq_tol(outcome->displacement[3 * n + i], u[i], 1e-8);
  }
  sf_model_destroy(model);
  return outcome->last;
}

START_TEST(forces_and_tractions_give_a_uniform_stress) {
  static const char *const loads[] = {
      STEP(0, 1, 2, "{nodes: xmax, force: [60, 0, 0]}, {nodes: zmax, force: [0, 0, 300]}"),
      STEP(0, 1, 2, "{nodes: xmax, traction: [20, 0, 0]}, {nodes: {z: 1}, traction: [0, 0, 50]}")};
  const char *mesh = sf_test_block_mesh((sf_test_block){.type = sf_element_types()[_i / 2]});
  ck_assert_double_lt(sf_test_distance(solve_uniform(SF_SET(mesh, loads[_i % 2])).P, diagonal(20, 0, 50)),
                      1e-7);
}
END_TEST

START_TEST(a_pressure_acts_on_the_present_area) {
  const char *mesh = sf_test_block_mesh((sf_test_block){.type = sf_element_types()[_i / 2]});
  const sf_average last =
      solve_uniform(SF_SET(mesh, _i % 2 ? SMALL : "analysis=finite-strain",
                           STEP(0, 1, 2, "{nodes: boundary, pressure: 10}, {nodes: zmax, pressure: -50}")));
  ck_assert_double_lt(sf_test_distance(last.cauchy, diagonal(-10, -10, 40)), 1e-7);
}
END_TEST

static double *random_vector(sf_test_random *random, int size, double reach) {
  double *vector = sf_test_allocate((size_t)size, sizeof *vector);
  for (int i = 0; i < size; i++) vector[i] = sf_test_uniform(random, -reach, reach);
  return vector;
}

START_TEST(the_pressures_tangent_is_the_derivative_of_its_forces) {
  sf_model *model =
      sf_test_model(cube, SF_SET(sf_test_block_mesh((sf_test_block){.type = sf_element_types()[_i]}),
                                 STEP(0, 1, 1, "{nodes: boundary, pressure: 3}"),
                                 STEP(1, 1, 1, "{nodes: zmax, pressure: -5}")));
  const sf_mesh *mesh = &model->mesh;
  const int size = 3 * mesh->node_count;
  sf_test_random random = {3};
  double *u = random_vector(&random, size, 0.05), *direction = random_vector(&random, size, 1);
  double *misfit = sf_test_allocate((size_t)size, sizeof *misfit);
  double *action = sf_test_allocate((size_t)size, sizeof *action);
  sf_follower follower = {.model = model, .shares = sf_test_allocate(2, sizeof(sf_pressure_share))};
  sf_follower_carry(&follower, &model->steps[1], 0.8);
  const sf_trial_state at = {.u = u, .fraction = 0.3};
  sf_assembly assembly;
  sf_error error;
  const sf_lists elements = {mesh->element_count, mesh->node_count, mesh->first, mesh->connectivity};
  ck_assert_int_eq(sf_sparse_create(&elements, sf_test_arena(), &assembly.matrix, &error), SF_OK);
  sf_pressure_term.begin_step(&follower, &model->steps[1]);
  sf_pressure_term.assemble(&follower, &at, &assembly);
  sf_pressure_term.apply(&follower, &at, direction, action);
  sf_sparse_multiply(&assembly.matrix, direction, misfit, 1);
  const double scale = sf_vector_norm(size, misfit), h = 1e-3; /* the forces are quadratic in u */
  sf_vector_add(size, -1, misfit, action);
  ck_assert_double_lt(sf_vector_norm(size, action), 1e-12 * scale);
  for (int side = 1; side >= -1; side -= 2) {
    double *forces = sf_test_allocate((size_t)size, sizeof *forces);
    sf_vector_add(size, side > 0 ? h : -2 * h, direction, u);
    sf_pressure_term.forces(&follower, &at, forces);
    sf_vector_add(size, side * 0.5 / h, forces, misfit);
  }
  ck_assert_double_lt(sf_vector_norm(size, misfit), 1e-10 * scale);
  sf_model_destroy(model);
}
END_TEST

/* The relative error of the bore's displacement against Lamé's, in plane strain. */
static double thick_cylinder_error(const char *divisions) {
  const sf_outcome *outcome = sf_test_solve(
      cube,
      SF_SET(SMALL, "mesh={annulus: {inner_radius: 1, outer_radius: 2, thickness: 1}, element: hex20}",
             divisions, "boundary=[{nodes: all, uz: 0, hoop: 0}]",
             STEP(0, 1, 1, "{nodes: inner, pressure: 10}")),
      1);
  const double exact = 10 * (1 + nu) / E * ((1 - 2 * nu) + 4) / 3;
  return fabs(outcome->displacement[0] / exact - 1);
}

START_TEST(a_thick_cylinder_converges_to_lames_solution) {
  const double coarse = thick_cylinder_error("mesh.annulus.divisions=[3, 16, 1]");
  const double fine = thick_cylinder_error("mesh.annulus.divisions=[6, 32, 1]");
  ck_assert_double_lt(fine, 1e-4);
  ck_assert_double_lt(fine, coarse / 8);
}
END_TEST

/* The base turns by 90° about x, so the loaded face ends up facing -y. */
START_TEST(a_pressure_follows_a_large_rotation) {
  const sf_average last = solve_uniform(
      SF_SET("boundary=[{nodes: zmax, pressure: 50}]", "materials.solid.elasticity.nu=0",
             STEP(0, 1, 6, "{nodes: zmin, deformation_gradient: [[1, 0, 0], [0, 0.6, -0.8], [0, 0.8, 0.6]]}"),
             STEP(1, 1, 6, "{nodes: zmin, deformation_gradient: [[1, 0, 0], [0, 0, -1], [0, 1, 0]]}")));
  ck_assert_double_lt(sf_test_distance(last.cauchy, diagonal(0, -50, 0)), 1e-6);
}
END_TEST

START_TEST(a_pressure_ramps_holds_and_fades) {
  const sf_outcome *outcome =
      sf_test_solve(cube,
                    SF_SET(STEP(0, 1, 2, "{nodes: zmax, pressure: -100}"),
                           STEP(1, 1, 2, "{nodes: zmax, pressure: -100}, {nodes: xmax, ux: 0.2}"),
                           STEP(2, 1, 2, "{nodes: zmax, pressure: -40}"), STEP(3, 1, 2, "")),
                    1);
  const double expected[] = {0, 50, 100, 100, 100, 70, 40, 20, 0};
  for (int k = 0; k < SF_COUNT(expected); k++)
    ck_assert_double_eq_tol(outcome->averages[k].cauchy.m[2][2], expected[k], 1e-6);
  ck_assert_double_lt(sf_test_distance(outcome->last.F, sf_identity()), 1e-9);
}
END_TEST

START_TEST(control_passes_between_supports_and_forces_without_a_jump) {
  const sf_outcome *outcome =
      sf_test_solve(cube,
                    SF_SET(SMALL, STEP(0, 1, 2, "{nodes: zmax, uz: 0.1}"),
                           STEP(1, 1, 2, "{nodes: zmax, force: [0, 0, 40]}"), STEP(2, 1, 2, ""),
                           STEP(3, 1, 2, "{nodes: zmax, traction: [0, 0, -20]}"),
                           STEP(4, 1, 2, "{nodes: zmax, uz: 0.06}"), STEP(5, 1, 2, "")),
                    1);
  const double expected[] = {0, 50, 100, 70, 40, 20, 0, -10, -20, 20, 60, 30, 0};
  for (int k = 0; k < SF_COUNT(expected); k++)
    ck_assert_double_eq_tol(outcome->averages[k].P.m[2][2], expected[k], 1e-6);
}
END_TEST

/* Along [001], eight systems slip with the Schmid factor 1/√6, so the plastic strain rate is this times σ⁵.
 */
static double creep_factor(void) {
  return 8 / sqrt(6) * 0.001 * pow(1 / (16 * sqrt(6)), 5);
}

START_TEST(creep_has_the_rate_of_the_power_law) {
  const sf_outcome *outcome =
      sf_test_solve(cube,
                    SF_SET(SMALL, CRYSTAL, CUBE_AXES, STEP(0, 1, 2, "{nodes: zmax, force: [0, 0, 30]}"),
                           STEP(1, 20, 4, "{nodes: zmax, force: [0, 0, 30]}")),
                    1);
  const double strain = outcome->last.F.m[2][2] - outcome->averages[2].F.m[2][2];
  ck_assert_double_eq_tol(strain / (20 * creep_factor() * pow(30, 5)), 1, 1e-6);
}
END_TEST

/* dσ/dt = -k σ⁵ from 30, for one second. Backward Euler lags by (Δt / 2) |dσ/dt| ln(first rate / last rate).
 */
START_TEST(relaxation_follows_the_power_law) {
  const sf_outcome *outcome =
      sf_test_solve(cube,
                    SF_SET(SMALL, CRYSTAL, CUBE_AXES, STEP(0, 1.0e-9, 1, "{nodes: zmax, uz: 0.0003}"),
                           STEP(1, 1, 300, "{nodes: zmax, uz: 0.0003}")),
                    1);
  const double k = 100000 * creep_factor(), exact = pow(pow(30, -4) + 4 * k, -0.25);
  const double lag = 0.5 / 300 * k * pow(exact, 5) * 5 * log(30 / exact);
  ck_assert_double_eq_tol(outcome->last.P.m[2][2], exact + lag, 0.01 * lag);
}
END_TEST

START_TEST(cycles_without_hardening_reach_a_closed_loop) {
  const sf_outcome *outcome = sf_test_solve(
      cube,
      SF_SET(
          SMALL, CRYSTAL, "regions.0.grains={count: 5}",
          "steps.0={repeat: 8, steps: [{duration: 8, increments: 8, boundary: [{nodes: zmax, uz: 0.004}]}, "
          "{duration: 8, increments: 8, boundary: [{nodes: zmax, uz: -0.004}]}]}"),
      1);
  const sf_average *last = outcome->averages + 112; /* the start of the last cycle */
  for (int k = 1; k <= 8; k++) {
    ck_assert_double_eq_tol(last[k].P.m[2][2], last[k - 16].P.m[2][2], 1e-4);
    ck_assert_double_eq_tol(last[k].P.m[2][2], -last[k + 8].P.m[2][2], 1e-4);
  }
  ck_assert_double_gt(last[4].P.m[2][2], 16); /* at zero strain: the loop is open in the middle */
}
END_TEST

START_TEST(nodes_without_a_face_share_a_force_equally) {
  sf_model *model = sf_test_model(cube, SF_SET("steps.0.boundary.0.nodes={x: 1, z: 1}"));
  ck_assert_int_eq(model->steps->load_count, 3);
  for (int k = 0; k < 3; k++) ck_assert_double_eq_tol(model->steps->loads[k].force[2], 1.0 / 3, 1e-15);
  ck_assert_int_eq(model->notice_count, 0);
  sf_model_destroy(model);
}
END_TEST

START_TEST(loaded_sets_are_probed) {
  sf_model *model = sf_test_model(cube, NULL);
  ck_assert_int_eq(model->output.probe_count, 4);
  ck_assert_str_eq(model->output.probes[3].name, "zmax");
  sf_model_destroy(model);
}
END_TEST

START_TEST(doubtful_loads_get_a_notice) {
  sf_model *model = sf_test_model(
      cube, SF_SET(STEP(0, 1, 1, "{nodes: zmin, pressure: 1}, {nodes: all, force: [1, 0, 0]}")));
  ck_assert_int_eq(model->notice_count, 2);
  sf_assert_contains(model->notices[0], "take all of it");
  sf_assert_contains(model->notices[1], "share the 'force' equally");
  sf_model_destroy(model);
}
END_TEST

static const struct {
  const char *override, *message;
} refusals[] = {
    {STEP(0, 1, 1, "{nodes: {z: 0.5}, pressure: 1}"), "no outer face"},
    {STEP(0, 1, 1, "{nodes: {x: 1, z: 1}, traction: [0, 0, 1]}"), "no outer face"},
    {STEP(0, 1, 1, "{nodes: zmax, force: 1}"), "force"},
    {"boundary.2=null", "translation along z"},
};

START_TEST(misuse_is_refused) {
  sf_assert_contains(sf_test_refusal(cube, SF_SET(refusals[_i].override)), refusals[_i].message);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("loads");
  TCase *tests = tcase_create("loads");
  tcase_add_loop_test(tests, forces_and_tractions_give_a_uniform_stress, 0, 2 * sf_test_type_count());
  tcase_add_loop_test(tests, a_pressure_acts_on_the_present_area, 0, 2 * sf_test_type_count());
  tcase_add_loop_test(tests, the_pressures_tangent_is_the_derivative_of_its_forces, 0, sf_test_type_count());
  tcase_add_test(tests, a_thick_cylinder_converges_to_lames_solution);
  tcase_add_test(tests, a_pressure_follows_a_large_rotation);
  tcase_add_test(tests, a_pressure_ramps_holds_and_fades);
  tcase_add_test(tests, control_passes_between_supports_and_forces_without_a_jump);
  tcase_add_test(tests, creep_has_the_rate_of_the_power_law);
  tcase_add_test(tests, relaxation_follows_the_power_law);
  tcase_add_test(tests, cycles_without_hardening_reach_a_closed_loop);
  tcase_add_test(tests, nodes_without_a_face_share_a_force_equally);
  tcase_add_test(tests, loaded_sets_are_probed);
  tcase_add_test(tests, doubtful_loads_get_a_notice);
  tcase_add_loop_test(tests, misuse_is_refused, 0, SF_COUNT(refusals));
  suite_add_tcase(suite, tests);
  return suite;
}
