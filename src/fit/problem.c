#include "fit/problem.h"

#include <lapacke.h>

#include "base/memory_cap.h"

/* A larger mesh keeps the threads busy by itself, and several at once may not fit in memory. */
enum { MOST_NODES_SIDE_BY_SIDE = 10000 };

static double squared_ordinate(const sf_fit_curve *curve) {
  double sum = 0;
  for (int i = 0; i < curve->data.count; i++) sum += curve->data.y[i] * curve->data.y[i];
  return sum;
}

double sf_curve_misfit(const sf_fit_curve *curve, const double simulated[]) {
  double sum = 0;
  for (int i = 0; i < curve->data.count; i++) sum += pow(simulated[i] - curve->data.y[i], 2);
  return sqrt(sum / squared_ordinate(curve));
}

static sf_status choose_threading(sf_problem *problem) {
  problem->side_by_side = problem->threads > 1 && isinf(sf_memory_cap());
  for (int c = 0; c < problem->fit->curve_count && problem->side_by_side; c++) {
    sf_case *input = NULL;
    sf_model *model = NULL;
    SF_TRY(sf_fit_case(problem->fit, &problem->fit->curves[c], NULL, &input, problem->error));
    const sf_status status = sf_model_build(input, &model, problem->error);
    problem->side_by_side = model && model->mesh.node_count <= MOST_NODES_SIDE_BY_SIDE;
    sf_model_destroy(model);
    sf_case_destroy(input);
    SF_TRY(status);
  }
  return SF_OK;
}

sf_status sf_problem_prepare(sf_problem *problem) {
  sf_fit *fit = problem->fit;
  double **arrays[] = {&problem->measured, &problem->weights, &problem->result->simulated,
                       &problem->result->first_simulated};
  for (size_t a = 0; a < sizeof arrays / sizeof *arrays; a++)
    SF_NEW(&fit->arena, *arrays[a], fit->point_count, problem->error);
  SF_NEW(&fit->arena, problem->neighbours, (size_t)2 * fit->parameter_count * fit->point_count,
         problem->error);
  SF_TRY(choose_threading(problem));
  double total = 0;
  for (int c = 0; c < fit->curve_count; c++) total += fit->curves[c].weight;
  for (int c = 0, point = 0; c < fit->curve_count; c++) {
    const sf_fit_curve *curve = &fit->curves[c];
    const double weight = sqrt(curve->weight / total / squared_ordinate(curve));
    for (int i = 0; i < curve->data.count; i++, point++) {
      problem->measured[point] = curve->data.y[i];
      problem->weights[point] = weight;
    }
  }
  return SF_OK;
}

sf_status sf_problem_simulate(const sf_problem *problem, const double values[], double simulated[],
                              sf_error *error) {
  problem->result->trials++;
  sf_arena_free(problem->notices->arena);
  *problem->notices = (sf_notices){.arena = problem->notices->arena};
  for (int c = 0; c < problem->fit->curve_count; c++) {
    SF_TRY(sf_simulate_curve(problem, &problem->fit->curves[c], values, problem->threads, problem->notices,
                             simulated, error));
    simulated += problem->fit->curves[c].data.count;
  }
  return SF_OK;
}

sf_status sf_problem_count_failure(const sf_problem *problem, sf_status status) {
  if (status == SF_SYSTEM) return status;
  if (sf_problem_is_stopped(problem)) return SF_FAILED;
  problem->result->failed_trials++;
  problem->result->last_failure = *problem->error;
  return SF_OK;
}

sf_status sf_problem_try(const sf_problem *problem, const double values[], double simulated[], bool *solved) {
  const sf_status status = sf_problem_simulate(problem, values, simulated, problem->error);
  *solved = status == SF_OK;
  return *solved ? SF_OK : sf_problem_count_failure(problem, status);
}

double sf_problem_misfit(const sf_problem *problem, const double simulated[]) {
  double sum = 0;
  for (int i = 0; i < problem->fit->point_count; i++)
    sum += pow(problem->weights[i] * (simulated[i] - problem->measured[i]), 2);
  return sqrt(sum);
}

static double typical_size(const sf_fit_parameter *parameter) {
  if (parameter->start != 0) return fabs(parameter->start);
  return isfinite(parameter->high - parameter->low) ? parameter->high - parameter->low : 1;
}

double sf_parameter_size(const sf_fit_parameter *parameter, double value) {
  return fmax(fabs(value), typical_size(parameter) * (parameter->start != 0 ? 0.01 : 0.1));
}

sf_verdict sf_parameter_bound(const sf_fit_parameter *parameter, double value) {
  const double near = 1e-3 * fmin(sf_parameter_size(parameter, value), parameter->high - parameter->low);
  if (value - parameter->low <= near) return SF_ON_LOWER_BOUND;
  return parameter->high - value <= near ? SF_ON_UPPER_BOUND : SF_NOT_ASSESSED;
}

sf_status sf_problem_decompose(const sf_problem *problem, int count, double columns[],
                               sf_decomposition *result) {
  const int points = problem->fit->point_count;
  double unused[SF_MOST_FITTED];
  if (LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'O', 'S', points, count, columns, points, result->singular, NULL, 1,
                     (double *)result->directions, SF_MOST_FITTED, unused) != 0)
    SF_RAISE(problem->error, SF_SYSTEM, SF_NOWHERE, "LAPACK could not decompose the fit's Jacobian");
  return SF_OK;
}
