/* Random updates of every model, each checked against equations that are written out again here. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/materials/points.h"

enum { STEPS_PER_PATH = 10, SYSTEMS = 12 };

static const double safe_increment = 0.02;
static const double stress_tolerance = 1e-7; /* a share of the resistance */
static const double strain_tolerance = 1e-10;
static const double saturation = 190, modulus = 250, exponent = 2.5, latent = 1.4;

/* One increment of one point. */
typedef struct {
  const sf_material *material;
  bool logarithmic;
  double m, dt;
  sf_matrix trial_Fe;
  sf_point_outputs before, after;
} update;

typedef struct {
  int updates, failures;
  double smallest_failure, flow, hardening, strain; /* the last three are the largest errors */
} tally;

static double log_uniform(sf_test_random *random, double low, double high) {
  return exp(sf_test_uniform(random, log(low), log(high)));
}

/* Unlike fmax, this keeps a NaN. */
static double worse(double a, double b) {
  return isnan(a) || a > b ? a : b;
}

static sf_matrix strain_of(const update *step, sf_matrix Fe) {
  if (step->logarithmic) return sf_logarithmic_strain(sf_transpose(Fe));
  return sf_scaled(0.5, sf_sum(sf_product(sf_transpose(Fe), Fe), -1, sf_identity()));
}

static sf_matrix schmid_tensor(const update *step, int g) {
  const sf_slip_system *system = &step->material->slip.systems[g];
  sf_matrix schmid;
  for (int k = 0; k < 9; k++) schmid.m[k / 3][k % 3] = system->direction[k / 3] * system->normal[k % 3];
  return schmid;
}

static void resolve(const update *step, double tau[SYSTEMS]) {
  double strain[6], schmid[6];
  sf_to_mandel(strain_of(step, step->after.Fe), strain);
  for (int g = 0; g < SYSTEMS; g++) {
    sf_to_mandel(schmid_tensor(step, g), schmid);
    tau[g] = 0;
    for (int k = 0; k < 36; k++)
      tau[g] += schmid[k / 6] * step->material->moduli[k / 6][k % 6] * strain[k % 6];
  }
}

static double slip_of(const update *step, int g) {
  return step->after.system_slip[g] - step->before.system_slip[g];
}

/* A slip is a difference of sums, so it is known only to their round-off. That gives a range for |τ|/τc. */
static double flow_error(const update *step, const double tau[SYSTEMS]) {
  double error = 0;
  for (int g = 0; g < SYSTEMS; g++) {
    const double blur = 1e-15 * step->after.system_slip[g] + 1e-20, unit = step->dt * SF_TEST_RATE;
    const double ratio = fabs(tau[g]) / step->after.system_resistance[g];
    error = worse(error, ratio - pow((slip_of(step, g) + blur) / unit, step->m));
    error = worse(error, pow(fmax(slip_of(step, g) - blur, 0) / unit, step->m) - ratio);
  }
  return error;
}

static bool coplanar(const sf_slip_system *a, const sf_slip_system *b) {
  return fabs(a->normal[0] * b->normal[0] + a->normal[1] * b->normal[1] + a->normal[2] * b->normal[2]) > 0.99;
}

static double hardening_error(const update *step) {
  const sf_slip_system *systems = step->material->slip.systems;
  const double *resistance = step->after.system_resistance;
  double error = 0;
  for (int g = 0; g < SYSTEMS; g++) {
    double expected = step->before.system_resistance[g];
    for (int j = 0; j < SYSTEMS; j++)
      expected += (coplanar(&systems[g], &systems[j]) ? 1 : latent) * modulus *
                  pow(fmax(1 - resistance[j] / saturation, 0), exponent) * slip_of(step, j);
    error = worse(error, fabs(expected / resistance[g] - 1));
  }
  return error;
}

/* The slips must account for the step from the trial strain to the elastic one. */
static double strain_error(const update *step, const double tau[SYSTEMS]) {
  sf_matrix slips = {0};
  for (int g = 0; g < SYSTEMS; g++)
    slips = sf_sum(slips, -copysign(slip_of(step, g), tau[g]), schmid_tensor(step, g));
  const sf_matrix expected =
      step->logarithmic ? sf_sum(strain_of(step, step->trial_Fe), 0.5, sf_sum(slips, 1, sf_transpose(slips)))
                        : strain_of(step, sf_product(step->trial_Fe, sf_exponential(slips)));
  return sf_test_distance(strain_of(step, step->after.Fe), expected);
}

static void check_equations(const update *step, tally *counts) {
  double tau[SYSTEMS];
  resolve(step, tau);
  counts->flow = worse(counts->flow, flow_error(step, tau));
  counts->hardening = worse(counts->hardening, hardening_error(step));
  counts->strain = worse(counts->strain, strain_error(step, tau));
}

static bool all_finite(double (*rows)[SF_LANES], int count, int lane) {
  for (int row = 0; row < count; row++)
    if (!isfinite(rows[row][lane])) return false;
  return true;
}

static void check_lane(const sf_points *points, int lane, update step, tally *counts) {
  const sf_material_model *model = sf_material_model_of(points->material);
  const sf_batch *batch = &points->batch;
  if (!all_finite(batch->stress, 6, lane) || !all_finite(batch->tangent, 36, lane) ||
      !all_finite(batch->trial, points->material->state_size, lane))
    ck_abort_msg("%s: lane %d is not finite", points->name, lane);
  if (!model->is_crystal) return;
  step.before = sf_points_outputs(points, lane);
  step.trial_Fe = step.before.Fe;
  model->outputs(points->material, (const double(*)[SF_LANES])batch->trial, lane, points->F.lane[lane],
                 &step.after);
  check_equations(&step, counts);
  if (!(counts->flow < stress_tolerance && counts->hardening < stress_tolerance &&
        counts->strain < strain_tolerance))
    ck_abort_msg(
        "%s: lane %d at m = %g, dt = %g is off by %.3g in flow, %.3g in hardening and %.3g in strain",
        points->name, lane, step.m, step.dt, counts->flow, counts->hardening, counts->strain);
}

/* False if any lane gave up. */
static bool check_lanes(const sf_points *points, update step, double increment, tally *counts) {
  const int failures = counts->failures;
  for (int lane = 0; lane < SF_LANES; lane++, counts->updates++) {
    if (points->batch.status[lane] == SF_POINT_OK) {
      check_lane(points, lane, step, counts);
      continue;
    }
    if (increment <= safe_increment)
      ck_abort_msg("%s: lane %d fails at m = %g, dt = %g, increment %g", points->name, lane, step.m, step.dt,
                   increment);
    counts->failures++;
    counts->smallest_failure = fmin(counts->smallest_failure, increment);
  }
  return counts->failures == failures;
}

static sf_material *material_with(const char *model, double m) {
  sf_material *material = sf_variant_material(sf_variant_of_model(model), sf_isa_best());
  if (sf_material_model_of(material)->is_crystal)
    sf_choice_set(&material->choices[SF_FLOW_LAWS], "rate_sensitivity", m);
  return sf_test_prepare(material);
}

/* Each step goes on, reverses or turns. Every other path starts its updates from the step before. */
static void follow_path(const char *model, int path, tally *counts) {
  sf_test_random random = {(uint64_t)path * 0x9E3779B97F4A7C15U};
  update step = {.m = log_uniform(&random, 0.002, 1), .logarithmic = strcmp(model, "corrector") == 0};
  sf_material *material = material_with(model, step.m);
  step.material = material;
  sf_points *points = sf_points_create(material, sf_random_rotations(&random));
  points->name = sf_test_format("%s, path %d", model, path);
  sf_matrices L = sf_random_flows(&random);
  for (int n = 0, sign = 1; n < STEPS_PER_PATH; n++) {
    const double turn = sf_test_uniform(&random, 0, 3), increment = log_uniform(&random, 1e-8, 0.2);
    if (turn < 1) sign = -sign;
    if (turn > 2) L = sf_random_flows(&random);
    sf_sweep sweep = {.dt = increment / (SF_TEST_RATE * log_uniform(&random, 1e-6, 1e6))};
    if (n > 0 && path % 2) sweep.start = SF_START_INCREMENT, sweep.dt_ratio = sweep.dt / step.dt;
    step.dt = sweep.dt;
    sf_points_sweep(points, sf_lane_products(sf_flowed(L, sign * increment), points->F), sweep);
    if (!check_lanes(points, step, increment, counts)) break;
    sf_points_commit(points);
  }
  sf_material_release(material);
}

START_TEST(random_updates_satisfy_their_equations) {
  const char *model = sf_catalog(SF_ISA_SCALAR, SF_MODELS)[_i]->name;
  const int wanted = getenv("SLIPFEM_FULL_SWEEP") ? 100000 : 8000;
  tally counts = {.smallest_failure = INFINITY};
  for (int path = 1; counts.updates < wanted; path++) follow_path(model, path, &counts);
  printf("%s: %d updates, %d gave up", model, counts.updates, counts.failures);
  if (counts.failures) printf(" (from an increment of %.3g)", counts.smallest_failure);
  printf("; largest errors: flow %.1e, hardening %.1e, strain %.1e\n", counts.flow, counts.hardening,
         counts.strain);
}
END_TEST

static double variable(const sf_points *points, const char *name, int lane) {
  const sf_state_variable *found = sf_material_variable(points->material, name);
  return found ? points->batch.trial[found->row][lane] : 0;
}

/* Without equations of its own: a path must be followed, with work that grows and twins that fit. */
static int follow_with_options(sf_variant variant, int path) {
  sf_test_random random = {(uint64_t)path * 0x9E3779B97F4A7C15U};
  sf_material *material = sf_variant_material(variant, sf_isa_best());
  const double m = log_uniform(&random, 0.005, 1);
  for (sf_kind kind = SF_FLOW_LAWS; kind <= SF_TWIN_FLOW_LAWS; kind++)
    if (material->choices[kind].descriptor) sf_choice_set(&material->choices[kind], "rate_sensitivity", m);
  /* Those of iron in Koester et al. (2012) give ties and folds. */
  if (path % 2)
    memcpy(material->choices[SF_NON_SCHMID].values[0], (double[]){0.61, 0.23, 0.55, 0.11, 0.09, -0.2},
           sizeof(double[6]));
  sf_points *points = sf_points_create(sf_test_prepare(material), sf_random_rotations(&random));
  sf_matrices L = sf_random_flows(&random);
  int failures = 0;
  for (int n = 0; n < 3 * STEPS_PER_PATH && !failures; n++) {
    const double increment = log_uniform(&random, 1e-5, 0.1);
    if (sf_test_uniform(&random, 0, 5) < 1) L = sf_random_flows(&random);
    const sf_sweep sweep = {.dt = increment / (SF_TEST_RATE * log_uniform(&random, 1e-3, 1e3)),
                            .temperature = sf_test_uniform(&random, 280, 320)};
    sf_points_sweep(points, sf_lane_products(sf_flowed(L, increment), points->F), sweep);
    for (int lane = 0; lane < SF_LANES; lane++) {
      if (points->batch.status[lane] != SF_POINT_OK) {
        if (getenv("DIAG"))
          printf("  fail path %d n %d m %.3g inc %.3g dt %.3g f %.6g\n", path, n, m, increment, sweep.dt,
                 points->state[sf_material_variable(material, "twin_fraction")
                                   ? sf_material_variable(material, "twin_fraction")->row
                                   : 0][lane]);
        else
          ck_assert_msg(increment > safe_increment, "%s: path %d fails at m = %g, increment %g", points->name,
                        path, m, increment);
        failures = 1;
      } else {
        ck_assert(all_finite(points->batch.trial, material->state_size, lane));
        ck_assert_double_le(variable(points, "twin_fraction", lane), 1 + 1e-14);
      }
    }
    sf_points_commit(points);
  }
  sf_material_release(material);
  return failures;
}

START_TEST(random_updates_converge_with_every_option) {
  const sf_variant variant = sf_variant_at(_i);
  const int paths = !sf_variant_has_option(variant) ? 0 : getenv("SLIPFEM_FULL_SWEEP") ? 400 : 6;
  int failures = 0;
  for (int path = 1; path <= paths; path++) failures += follow_with_options(variant, path);
  if (failures)
    printf("%s: %d of %d paths gave up in a long increment\n",
           sf_test_material_name(sf_variant_material(variant, SF_ISA_SCALAR)), failures, paths);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("material sweep");
  TCase *tests = tcase_create("every model");
  int models = 0;
  while (sf_catalog(SF_ISA_SCALAR, SF_MODELS)[models]) models++;
  tcase_add_loop_test(tests, random_updates_satisfy_their_equations, 0, models);
  tcase_add_loop_test(tests, random_updates_converge_with_every_option, 0, sf_variant_count());
  suite_add_tcase(suite, tests);
  return suite;
}
