#include "linear/linear.h"

#include <string.h>

sf_status sf_linear_create(const sf_system *system, sf_linear_method method, sf_statistics *statistics,
                           sf_arena *arena, sf_linear_solver *solver, sf_error *error) {
  const sf_comm *comm = system->rows.comm;
  if (!comm && method == SF_LINEAR_ITERATIVE)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "'linear: iterative' needs slipfem-mpi, which `make mpi` builds; or choose 'auto'");
  *solver = (sf_linear_solver){.type = comm ? comm->linear : &sf_direct_linear,
                               .method = method,
                               .system = *system,
                               .statistics = statistics};
  SF_NEW(arena, solver->held_rows, 3 * system->matrix->size, error);
  return solver->type->create(solver, arena, error);
}

void sf_linear_release(sf_linear_solver *solver) {
  if (solver->self) solver->type->release(solver);
}

void sf_linear_renew(sf_linear_solver *solver) {
  solver->type->renew(solver);
}

/* Its product with x, and its diagonal. */
static void measure_row(const sf_sparse *matrix, int unknown, const double *x, double measures[2]) {
  const int node = unknown / 3, i = unknown % 3;
  measures[0] = 0;
  for (int k = matrix->first[node]; k < matrix->first[node + 1]; k++)
    measures[0] += sf_dot(matrix->blocks[k].m[i], x + 3L * matrix->columns[k]);
  measures[1] = matrix->blocks[matrix->diagonal[node]].m[i][i];
}

/* Each held unknown from its own row, in which the diagonal outweighs the other held ones entirely. */
static void solve_held(const sf_linear_solver *solver, const double *b, double *x) {
  const sf_system *system = &solver->system;
  const int size = 3 * system->matrix->size;
  double(*rows)[2] = solver->held_rows;
  for (int i = 0; i < size; i++)
    if (system->held[i])
      measure_row(system->matrix, i, x, rows[i]);
    else
      rows[i][0] = rows[i][1] = 0;
  sf_layout_sum(&system->rows, 6, (double *)rows);
  for (int i = 0; i < size; i++)
    if (system->held[i]) x[i] += (b[i] - rows[i][0]) / rows[i][1];
}

sf_status sf_linear_solve(sf_linear_solver *solver, const double *b, double target, double *x,
                          sf_error *error) {
  const sf_system *system = &solver->system;
  const int size = 3 * system->matrix->size;
  double square = 0;
  for (int i = 0; i < size; i++) square += system->held[i] ? 0 : b[i] * b[i];
  if (sf_comm_sum(system->rows.comm, square) > 0)
    SF_TRY(solver->type->solve(solver, b, target, x, error));
  else
    memset(x, 0, (size_t)size * sizeof *x);
  solve_held(solver, b, x);
  return SF_OK;
}
