/* The linear solver on a grid of blocks, judged by the residual that it leaves. */
#include "linear/linear.h"
#include "tests/support/support.h"

enum { SIDE = 23, NODES = SIDE * SIDE, CELLS = (SIDE - 1) * (SIDE - 1), SIZE = 3 * NODES };

static sf_sparse grid_matrix(double diagonal, sf_test_random *random) {
  int *first = sf_test_allocate(CELLS + 1, sizeof(int)), *members = sf_test_allocate(CELLS, 4 * sizeof(int));
  for (int cell = 0; cell < CELLS; cell++) {
    first[cell + 1] = 4 * cell + 4;
    for (int k = 0; k < 4; k++)
      members[4 * cell + k] = (cell / (SIDE - 1) + k / 2) * SIDE + cell % (SIDE - 1) + k % 2;
  }
  sf_sparse matrix;
  sf_error error;
  ck_assert_int_eq(
      sf_sparse_create(&(sf_lists){CELLS, NODES, first, members}, sf_test_arena(), &matrix, &error), SF_OK);
  for (int row = 0; row < NODES; row++)
    for (int k = matrix.first[row]; k < matrix.first[row + 1]; k++)
      matrix.blocks[k] = sf_sum(sf_test_random_matrix(random, 0.01), matrix.columns[k] == row ? diagonal : -1,
                                sf_identity());
  return matrix;
}

static void multiply(void *matrix, const double *x, double *y) {
  sf_sparse_multiply(matrix, x, y, 1);
}

static sf_statistics solve_and_check(sf_sparse matrix, double target, sf_isa isa) {
  sf_test_random random = {4};
  const sf_operator K = {.nodes = sf_layout_alone(NODES),
                         .held = sf_test_allocate(SIZE, sizeof(bool)),
                         .threads = 2,
                         .isa = isa,
                         .context = &matrix,
                         .apply = multiply,
                         .matrix = &matrix};
  sf_statistics statistics = {0};
  sf_linear_solver solver;
  sf_error error;
  double b[SIZE], x[SIZE], product[SIZE];
  for (int i = 0; i < SIZE; i++) b[i] = sf_test_uniform(&random, -1, 1);
  ck_assert_int_eq(sf_linear_create(&K, &statistics, sf_test_arena(), &solver, &error), SF_OK);
  ck_assert_int_eq(sf_linear_solve(&solver, b, target, 0, x, &error), SF_OK);
  sf_linear_release(&solver);
  sf_sparse_multiply(&matrix, x, product, 1);
  sf_vector_add(SIZE, -1, b, product);
  ck_assert_double_lt(sf_vector_norm(SIZE, product), 1.1 * target);
  return statistics;
}

START_TEST(cholesky_preconditions_a_nearly_symmetric_matrix) {
  if (!sf_isa_available((sf_isa)_i)) return;
  const sf_statistics statistics = solve_and_check(grid_matrix(8.5, &(sf_test_random){3}), 1e-8, (sf_isa)_i);
  ck_assert_int_eq(statistics.factorisations, 1);
  ck_assert_int_le(statistics.krylov_iterations, 8);
}
END_TEST

START_TEST(lu_takes_over_an_indefinite_one) {
  ck_assert_int_eq(solve_and_check(grid_matrix(5, &(sf_test_random){3}), 1e-8, sf_isa_best()).factorisations,
                   2);
}
END_TEST

/* Springs between neighbours, and to the ground far weaker ones than single precision can hold. */
START_TEST(double_precision_takes_over_a_nearly_singular_one) {
  sf_sparse matrix = grid_matrix(0, &(sf_test_random){3});
  for (int row = 0; row < NODES; row++)
    for (int k = matrix.first[row]; k < matrix.first[row + 1]; k++) {
      const int springs = matrix.first[row + 1] - matrix.first[row] - 1;
      matrix.blocks[k] = sf_scaled(matrix.columns[k] == row ? springs + 1e-8 : -1, sf_identity());
    }
  const sf_statistics statistics = solve_and_check(matrix, 1e-4, sf_isa_best());
  ck_assert_int_eq(statistics.factorisations, 1);
  ck_assert_int_le(statistics.krylov_iterations, 5);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("linear");
  TCase *tests = tcase_create("linear");
  tcase_add_loop_test(tests, cholesky_preconditions_a_nearly_symmetric_matrix, 0, SF_ISA_COUNT);
  tcase_add_test(tests, lu_takes_over_an_indefinite_one);
  tcase_add_test(tests, double_precision_takes_over_a_nearly_singular_one);
  suite_add_tcase(suite, tests);
  return suite;
}
