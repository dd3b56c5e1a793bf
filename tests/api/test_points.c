/* Material points through slipfem.h, against `mesh: point` and finite differences. */
#include <math.h>

#include "slipfem/slipfem.h"
#include "tests/support/cases.h"

static const struct {
  const char *text;
  int small_strain;
} variants[] = {
    {"{preset: copper, model: corrector}", 0},
    {"{preset: copper, model: kba}", 0},
    {"{preset: copper}", 1},
    {"{preset: titanium}", 0},
    {"{preset: copper, back_stress: {law: armstrong-frederick, modulus: 10000, recovery: 500}}", 0},
    {"{preset: copper, model: elastic}", 0}};

enum { INCREMENTS = 10 };
static const double dt = 2, bunge[3] = {30, 40, 20};
static const sf_matrix final_F = {{{1.02, 0.03, -0.01}, {0.005, 0.99, 0.02}, {-0.015, 0.01, 0.991}}};

/* Every array is of its exact size, so that a sanitizer sees any overrun. */
typedef struct {
  const slipfem_material *material;
  int count, size;
  sf_matrix *F, *cauchy, *piola;
  double *states, *new_states, *tangents;
  int *statuses;
} points;

static slipfem_material *parsed(int variant) {
  slipfem_material *material;
  slipfem_message message;
  const int status = slipfem_material_parse(variants[variant].text, variants[variant].small_strain, NULL,
                                            &material, &message);
  ck_assert_msg(status == SLIPFEM_OK, "%s", message.text);
  return material;
}

static points new_points(const slipfem_material *material, int count, const double *angles) {
  const int size = slipfem_material_state_size(material);
  const points made = {material,
                       count,
                       size,
                       sf_test_allocate(count, sizeof(sf_matrix)),
                       sf_test_allocate(count, sizeof(sf_matrix)),
                       sf_test_allocate(count, sizeof(sf_matrix)),
                       sf_test_allocate(count, size * sizeof(double)),
                       sf_test_allocate(count, size * sizeof(double)),
                       sf_test_allocate(count, 81 * sizeof(double)),
                       sf_test_allocate(count, sizeof(int))};
  ck_assert_int_eq(slipfem_material_init(material, count, angles, made.states, NULL), SLIPFEM_OK);
  return made;
}

static points random_points(const slipfem_material *material, int count) {
  sf_test_random random = {7};
  double *angles = sf_test_allocate(count, 3 * sizeof(double));
  for (int k = 0; k < 3 * count; k++) angles[k] = sf_test_uniform(&random, 0, 180);
  const points made = new_points(material, count, angles);
  for (int p = 0; p < count; p++) made.F[p] = sf_sum(sf_identity(), 1, sf_test_random_matrix(&random, 0.005));
  return made;
}

static int update(const points *p, double *new_states, slipfem_message *message) {
  return slipfem_material_update(p->material, p->count, dt, (double *)p->F, p->states, new_states,
                                 (double *)p->cauchy, (double *)p->piola, p->tangents, p->statuses, message);
}

static double *output(const points *p, const char *name) {
  double *values =
      sf_test_allocate(p->count, slipfem_material_output_size(p->material, name) * sizeof(double));
  ck_assert_int_eq(
      slipfem_material_output(p->material, name, p->count, (double *)p->F, p->states, values, NULL),
      SLIPFEM_OK);
  return values;
}

static sf_matrix gradient_at(int increment) {
  return sf_sum(sf_identity(), (double)increment / INCREMENTS, sf_sum(final_F, -1, sf_identity()));
}

static const char *point_case(int variant) {
  const double(*F)[3] = final_F.m;
  return sf_test_write(sf_test_scratch(), "case.yaml",
                       sf_test_format("analysis: %s-strain\nmesh: point\nmaterials: {m: %s}\n"
                                      "regions: [{material: m, orientation: {bunge: [%g, %g, %g]}}]\n"
                                      "steps: [{duration: %g, increments: %d, average: {F: [[%g, %g, %g], "
                                      "[%g, %g, %g], [%g, %g, %g]]}}]\n",
                                      variants[variant].small_strain ? "small" : "finite",
                                      variants[variant].text, bunge[0], bunge[1], bunge[2], dt * INCREMENTS,
                                      INCREMENTS, F[0][0], F[0][1], F[0][2], F[1][0], F[1][1], F[1][2],
                                      F[2][0], F[2][1], F[2][2]));
}

static void assert_row(const char *table, int row, const points *point) {
  const double tolerance = 1e-7 * sf_norm(*point->cauchy);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) {
      const char *P = sf_test_format("P%d%d", i + 1, j + 1);
      const char *s = sf_test_format("s%d%d", (i < j ? i : j) + 1, (i < j ? j : i) + 1);
      ck_assert_double_eq_tol(point->piola->m[i][j], sf_test_csv_value(table, P, row), tolerance);
      ck_assert_double_eq_tol(point->cauchy->m[i][j], sf_test_csv_value(table, s, row), tolerance);
    }
  ck_assert_double_eq_tol(*output(point, "slip"), sf_test_csv_value(table, "slip", row), 1e-8);
}

START_TEST(follows_the_programs_material_point) {
  const char *path = point_case(_i / 2), *folder = sf_test_scratch();
  const sf_test_result run = sf_test_run(NULL, "run", path, "--output", folder, "--threads", "1");
  ck_assert_msg(run.status == 0, "%.2000s", run.err);
  slipfem_material *material = _i % 2 ? parsed(_i / 2) : NULL;
  if (!material) ck_assert_int_eq(slipfem_material_open(path, NULL, NULL, NULL, &material, NULL), SLIPFEM_OK);
  const points point = new_points(material, 1, bunge);
  for (int n = 1; n <= INCREMENTS; n++) {
    *point.F = gradient_at(n);
    ck_assert_int_eq(update(&point, point.states, NULL), SLIPFEM_OK);
    assert_row(sf_test_path(folder, "average.csv"), n, &point);
  }
  const char *const angles[] = {"phi1", "Phi", "phi2"};
  for (int k = 0; k < 3; k++)
    ck_assert_double_eq_tol(output(&point, "bunge")[k],
                            sf_test_csv_value(sf_test_path(folder, "orientations.csv"), angles[k], -1), 1e-6);
  slipfem_material_close(material);
}
END_TEST

static sf_matrix piola_at(const points *point, sf_matrix F) {
  sf_matrix P;
  ck_assert_int_eq(slipfem_material_update(point->material, 1, dt, (double *)&F, point->states, NULL, NULL,
                                           (double *)&P, NULL, NULL, NULL),
                   SLIPFEM_OK);
  return P;
}

START_TEST(the_tangent_is_the_derivative_of_the_piola_stress) {
  slipfem_material *material = parsed(_i);
  const points point = new_points(material, 1, bunge);
  for (int n = 1; n <= INCREMENTS; n++) {
    *point.F = gradient_at(n);
    ck_assert_int_eq(update(&point, n < INCREMENTS ? point.states : NULL, NULL), SLIPFEM_OK);
  }
  const double h = 1e-7;
  double size = 0, distance = 0;
  for (int kl = 0; kl < 9; kl++) {
    sf_matrix step = {{{0}}};
    step.m[kl / 3][kl % 3] = h;
    const sf_matrix change =
        sf_sum(piola_at(&point, sf_sum(*point.F, 1, step)), -1, piola_at(&point, sf_sum(*point.F, -1, step)));
    for (int ij = 0; ij < 9; ij++) {
      size = hypot(size, point.tangents[9 * ij + kl]);
      distance = hypot(distance, point.tangents[9 * ij + kl] - change.m[ij / 3][ij % 3] / (2 * h));
    }
  }
  ck_assert_double_lt(distance, 1e-6 * size);
  slipfem_material_close(material);
}
END_TEST

static void assert_close(int count, const double *values, const double *expected) {
  double size = 0;
  for (int k = 0; k < count; k++) size = fmax(size, fabs(expected[k]));
  for (int k = 0; k < count; k++) ck_assert_double_eq_tol(values[k], expected[k], 1e-9 * size);
}

static void assert_as_if_alone(const points *all, int p) {
  const points one = new_points(all->material, 1, NULL);
  *one.F = all->F[p];
  memcpy(one.states, all->states + p * all->size, all->size * sizeof(double));
  ck_assert_int_eq(update(&one, one.new_states, NULL), SLIPFEM_OK);
  ck_assert_int_eq(all->statuses[p], SLIPFEM_POINT_OK);
  assert_close(9, (double *)&all->cauchy[p], (double *)one.cauchy);
  assert_close(9, (double *)&all->piola[p], (double *)one.piola);
  assert_close(81, all->tangents + 81 * p, one.tangents);
  assert_close(all->size, all->new_states + p * all->size, one.new_states);
}

static const int counts[] = {0, 3, 7, 8, 9, 21};

START_TEST(any_number_of_points_answer_as_each_alone) {
  slipfem_material *material = parsed(0);
  const points all = random_points(material, counts[_i]);
  ck_assert_int_eq(update(&all, all.new_states, NULL), SLIPFEM_OK);
  for (int p = 0; p < all.count; p++) assert_as_if_alone(&all, p);
  slipfem_material_close(material);
}
END_TEST

START_TEST(a_failed_point_keeps_its_state_and_spares_the_others) {
  const int expected[11] = {
      [2] = SLIPFEM_POINT_INVERTED, [5] = SLIPFEM_POINT_UNCONVERGED, [8] = SLIPFEM_POINT_INVERTED};
  slipfem_material *material = parsed(_i);
  const points all = random_points(material, 11);
  ck_assert_int_eq(update(&all, NULL, NULL), SLIPFEM_OK);
  all.F[2].m[0][0] = -1;
  all.F[8].m[1][2] = NAN;
  for (int k = 0; k < all.size; k++) all.states[5 * all.size + k] = NAN;
  slipfem_message message;
  ck_assert_int_eq(update(&all, all.new_states, &message), SLIPFEM_FAILED);
  sf_assert_contains(message.text, "point 2");
  for (int p = 0; p < all.count; p++) {
    ck_assert_int_eq(all.statuses[p], expected[p]);
    if (expected[p] == SLIPFEM_POINT_OK) {
      assert_as_if_alone(&all, p);
      continue;
    }
    ck_assert_mem_eq(all.new_states + p * all.size, all.states + p * all.size, all.size * sizeof(double));
    ck_assert_double_eq(sf_norm(all.cauchy[p]) + sf_norm(all.piola[p]) + fabs(all.tangents[81 * p + 80]), 0);
  }
  slipfem_material_close(material);
}
END_TEST

START_TEST(threads_share_a_material) {
  enum { THREADS = 4, COUNT = 500 };
  slipfem_material *material = parsed(0);
  points shares[THREADS + 1];
  for (int t = 0; t <= THREADS; t++) shares[t] = random_points(material, COUNT);
  int failures = update(&shares[THREADS], shares[THREADS].states, NULL);
#pragma omp parallel for num_threads(THREADS) reduction(+ : failures)
  for (int t = 0; t < THREADS; t++) failures += update(&shares[t], shares[t].states, NULL);
  ck_assert_int_eq(failures, 0);
  for (int t = 0; t < THREADS; t++) {
    ck_assert_mem_eq(shares[t].states, shares[THREADS].states, sizeof(double) * COUNT * shares[t].size);
    ck_assert_mem_eq(shares[t].tangents, shares[THREADS].tangents, sizeof(double) * COUNT * 81);
  }
  slipfem_material_close(material);
}
END_TEST

static double sum(int count, const double *values) {
  return count ? values[0] + sum(count - 1, values + 1) : 0;
}

START_TEST(outputs_agree_with_each_other) {
  slipfem_material *material = parsed(4);
  const points all = random_points(material, 2);
  ck_assert_int_eq(update(&all, all.states, NULL), SLIPFEM_OK);
  ck_assert_int_eq(slipfem_material_output_size(material, "system_slip"), 12);
  ck_assert_double_eq_tol(sum(12, output(&all, "system_slip") + 12), output(&all, "slip")[1], 1e-14);
  ck_assert_double_eq_tol(sum(12, output(&all, "system_resistance") + 12) / 12, output(&all, "resistance")[1],
                          1e-12);
  ck_assert_double_gt(output(&all, "resistance")[1], 16);
  ck_assert_double_gt(output(&all, "stored_energy")[1], 0);
  ck_assert_double_gt(output(&all, "dissipation")[1], 0);
  const sf_matrix R = ((sf_matrix *)output(&all, "rotation"))[1], Fe = ((sf_matrix *)output(&all, "Fe"))[1];
  const sf_matrix U = sf_product(sf_transpose(R), Fe);
  ck_assert_double_lt(sf_test_distance(R, sf_rotation_from_bunge(output(&all, "bunge") + 3)), 1e-12);
  ck_assert_double_lt(sf_test_distance(U, sf_transpose(U)), 1e-12);
  ck_assert_double_eq_tol(sf_determinant(Fe), sf_determinant(all.F[1]), 1e-12);
  slipfem_material_close(material);
}
END_TEST

/* From rest, each system's signed slip is its slip, and χ = c γ/(1 + d |γ|). */
START_TEST(signed_slip_is_kept_on_request_after_the_usual_state) {
  slipfem_material *plain = parsed(4), *material = parsed(4);
  slipfem_message message;
  ck_assert_int_eq(slipfem_material_output(material, "signed_slip", 0, NULL, NULL, NULL, &message),
                   SLIPFEM_BAD_INPUT);
  sf_assert_contains(message.text, "call slipfem_material_request");
  ck_assert_int_eq(slipfem_material_request(material, "signed", NULL), SLIPFEM_BAD_INPUT);
  for (int k = 0; k < 2; k++)
    ck_assert_int_eq(slipfem_material_request(material, "signed_slip", NULL), SLIPFEM_OK);
  const points usual = random_points(plain, 1), point = random_points(material, 1);
  ck_assert_int_eq(point.size, usual.size + 12);
  ck_assert_int_eq(update(&usual, usual.states, NULL), SLIPFEM_OK);
  ck_assert_int_eq(update(&point, point.states, NULL), SLIPFEM_OK);
  ck_assert_mem_eq(point.states, usual.states, usual.size * sizeof(double));
  ck_assert_double_gt(*output(&point, "slip"), 1e-3);
  for (int g = 0; g < 12; g++) {
    const double slip = output(&point, "signed_slip")[g];
    ck_assert_double_eq(fabs(slip), output(&point, "system_slip")[g]);
    ck_assert_double_eq_tol(output(&point, "back_stress")[g], 10000 * slip / (1 + 500 * fabs(slip)), 1e-10);
  }
  const char *names = "";
  for (int k = 0; slipfem_material_output_name(material, k); k++)
    names = sf_test_format("%s %s", names, slipfem_material_output_name(material, k));
  ck_assert_str_eq(names, " bunge rotation Fe slip plastic_work system_resistance system_slip signed_slip "
                          "resistance stored_energy dissipation back_stress");
  slipfem_material_close(plain);
  slipfem_material_close(material);
}
END_TEST

START_TEST(picks_a_material_by_name) {
  const char *const *second = SF_SET("materials.tool={model: elastic, elasticity: {E: 1000, nu: 0.25}}");
  slipfem_material *material;
  slipfem_message message;
  ck_assert_int_eq(slipfem_material_open("examples/point.yaml", second, NULL, NULL, &material, &message),
                   SLIPFEM_BAD_INPUT);
  sf_assert_contains(message.text, "name one of copper, tool");
  ck_assert_int_eq(slipfem_material_open("examples/point.yaml", second, NULL, "tol", &material, &message),
                   SLIPFEM_BAD_INPUT);
  sf_assert_contains(message.text, "did you mean 'tool'");
  ck_assert_int_eq(slipfem_material_open("examples/point.yaml", second, NULL, "tool", &material, &message),
                   SLIPFEM_OK);
  const points point = new_points(material, 1, NULL);
  *point.F = sf_identity();
  ck_assert_int_eq(update(&point, NULL, NULL), SLIPFEM_OK);
  ck_assert_double_eq_tol(point.tangents[0], 1200, 1e-9);        /* λ + 2μ */
  ck_assert_double_eq_tol(point.tangents[9 * 1 + 3], 400, 1e-9); /* μ */
  ck_assert_int_eq(slipfem_material_output_size(material, "system_slip"), 0);
  ck_assert_double_eq(*output(&point, "dissipation"), 0);
  slipfem_material_close(material);
}
END_TEST

static const struct {
  const char *text, *part;
} bad_texts[] = {{NULL, "'text' is NULL"},
                 {"", "material"},
                 {"copper", "{preset: copper}"},
                 {"[1, 2]", "material:1: "},
                 {"{preset: copper", "material:"},
                 {"preset: copper\nmodle: kba\n", "material:2: unknown key 'modle'"},
                 {"{preset: copper, elasticity: {C12: 900000}}", "not positive definite"}};

START_TEST(refuses_bad_text) {
  slipfem_message message;
  slipfem_material *material = (slipfem_material *)&message;
  ck_assert_int_eq(slipfem_material_parse(bad_texts[_i].text, 0, NULL, &material, &message),
                   SLIPFEM_BAD_INPUT);
  ck_assert_ptr_null(material);
  sf_assert_contains(message.text, bad_texts[_i].part);
}
END_TEST

START_TEST(refuses_bad_arguments) {
  slipfem_material *material = parsed(0);
  const points point = new_points(material, 1, NULL);
  double *state = point.states, values[9];
  const double *F = (const double *)&final_F, durations[] = {0, -1, NAN, INFINITY};
  slipfem_message message;
  for (int k = 0; k < SF_COUNT(durations); k++)
    ck_assert_int_eq(slipfem_material_update(material, 1, durations[k], F, state, state, 0, 0, 0, 0, 0),
                     SLIPFEM_BAD_INPUT);
  ck_assert_int_eq(slipfem_material_update(material, -1, 1, F, state, state, 0, 0, 0, 0, 0),
                   SLIPFEM_BAD_INPUT);
  ck_assert_int_eq(slipfem_material_update(material, 1, 1, NULL, state, state, 0, 0, 0, 0, 0),
                   SLIPFEM_BAD_INPUT);
  ck_assert_int_eq(slipfem_material_update(NULL, 1, 1, F, state, state, 0, 0, 0, 0, 0), SLIPFEM_BAD_INPUT);
  ck_assert_int_eq(slipfem_material_init(material, 1, (double[]){0, NAN, 0}, state, NULL), SLIPFEM_BAD_INPUT);
  ck_assert_int_eq(slipfem_material_init(material, 1, NULL, NULL, NULL), SLIPFEM_BAD_INPUT);
  ck_assert_int_eq(slipfem_material_output(material, "bunge", 1, (double[9]){0}, state, values, NULL),
                   SLIPFEM_BAD_INPUT);
  ck_assert_int_eq(slipfem_material_output(material, "slips", 1, F, state, values, &message),
                   SLIPFEM_BAD_INPUT);
  sf_assert_contains(message.text, "did you mean 'slip'");
  ck_assert_int_eq(slipfem_material_output_size(material, "slips"), -1);
  ck_assert_int_eq(slipfem_material_parse("{preset: copper}", 0, NULL, NULL, NULL), SLIPFEM_BAD_INPUT);
  slipfem_material_close(material);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("embedded points");
  TCase *tests = tcase_create("points");
  tcase_add_loop_test(tests, follows_the_programs_material_point, 0, 2 * SF_COUNT(variants));
  tcase_add_loop_test(tests, the_tangent_is_the_derivative_of_the_piola_stress, 0, SF_COUNT(variants));
  tcase_add_loop_test(tests, any_number_of_points_answer_as_each_alone, 0, SF_COUNT(counts));
  tcase_add_loop_test(tests, a_failed_point_keeps_its_state_and_spares_the_others, 0, 2);
  tcase_add_test(tests, threads_share_a_material);
  tcase_add_test(tests, outputs_agree_with_each_other);
  tcase_add_test(tests, signed_slip_is_kept_on_request_after_the_usual_state);
  tcase_add_test(tests, picks_a_material_by_name);
  tcase_add_loop_test(tests, refuses_bad_text, 0, SF_COUNT(bad_texts));
  tcase_add_test(tests, refuses_bad_arguments);
  suite_add_tcase(suite, tests);
  return suite;
}
