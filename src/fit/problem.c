#include "fit/problem.h"

#include <lapacke.h>
#include <string.h>

static double squared_stress(const sf_fit_curve *curve) {
  double sum = 0;
  for (int i = 0; i < curve->count; i++) sum += curve->stress[i] * curve->stress[i];
  return sum;
}

double sf_curve_misfit(const sf_fit_curve *curve, const double stress[]) {
  double sum = 0;
  for (int i = 0; i < curve->count; i++) sum += pow(stress[i] - curve->stress[i], 2);
  return sqrt(sum / squared_stress(curve));
}

sf_status sf_problem_prepare(sf_problem *problem) {
  sf_fit *fit = problem->fit;
  double **arrays[] = {&problem->measured, &problem->weights,        &problem->above,
                       &problem->below,    &problem->result->stress, &problem->result->first_stress};
  for (size_t a = 0; a < sizeof arrays / sizeof *arrays; a++)
    SF_NEW(&fit->arena, *arrays[a], fit->point_count, problem->error);
  double total = 0;
  for (int c = 0; c < fit->curve_count; c++) total += fit->curves[c].weight;
  for (int c = 0, point = 0; c < fit->curve_count; c++) {
    const sf_fit_curve *curve = &fit->curves[c];
    const double weight = sqrt(curve->weight / total / squared_stress(curve));
    for (int i = 0; i < curve->count; i++, point++) {
      problem->measured[point] = curve->stress[i];
      problem->weights[point] = weight;
    }
  }
  return SF_OK;
}

sf_status sf_problem_simulate(const sf_problem *problem, const double values[], double stress[],
                              sf_error *error) {
  problem->result->trials++;
  sf_arena_free(problem->notices->arena);
  *problem->notices = (sf_notices){.arena = problem->notices->arena};
  for (int c = 0; c < problem->fit->curve_count; c++) {
    SF_TRY(sf_simulate_curve(problem, &problem->fit->curves[c], values, stress, error));
    stress += problem->fit->curves[c].count;
  }
  return SF_OK;
}

sf_status sf_problem_try(const sf_problem *problem, const double values[], double stress[], bool *solved) {
  const sf_status status = sf_problem_simulate(problem, values, stress, problem->error);
  *solved = status == SF_OK;
  if (status == SF_OK || status == SF_SYSTEM) return status;
  if (sf_problem_is_stopped(problem)) return SF_FAILED;
  problem->result->failed_trials++;
  problem->result->last_failure = *problem->error;
  return SF_OK;
}

double sf_problem_misfit(const sf_problem *problem, const double stress[]) {
  double sum = 0;
  for (int i = 0; i < problem->fit->point_count; i++)
    sum += pow(problem->weights[i] * (stress[i] - problem->measured[i]), 2);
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

/* Leaves `step` at 0, and the stress as at `values`, if the neighbour is out of bounds or cannot be solved.
 */
static sf_status try_neighbour(const sf_problem *problem, const double values[], const double stress[], int p,
                               double *step, double moved_stress[]) {
  const sf_fit *fit = problem->fit;
  double moved[SF_MOST_FITTED];
  memcpy(moved, values, sizeof moved);
  moved[p] += *step;
  bool solved = false;
  if (*step != 0 && moved[p] > fit->parameters[p].low && moved[p] < fit->parameters[p].high)
    SF_TRY(sf_problem_try(problem, moved, moved_stress, &solved));
  if (solved) return SF_OK;
  *step = 0;
  memcpy(moved_stress, stress, fit->point_count * sizeof *stress);
  return SF_OK;
}

/* The solver's tolerance bounds the noise in a stress. Against the error of truncation, the best relative
 * step is its square root for a one-sided difference, and its cube root for a central one. */
sf_status sf_problem_derivative(const sf_problem *problem, const double values[], const double stress[],
                                int parameter, bool central, double column[], bool *found) {
  const sf_fit_parameter *fitted = &problem->fit->parameters[parameter];
  const double noise = fmax(problem->fit->solver_tolerance, 1e-6);
  const double step =
      fmin((central ? cbrt(noise) : sqrt(noise)) * sf_parameter_size(fitted, values[parameter]),
           (fitted->high - fitted->low) / 4);
  double up = step;
  SF_TRY(try_neighbour(problem, values, stress, parameter, &up, problem->above));
  double down = central || up == 0 ? -step : 0;
  SF_TRY(try_neighbour(problem, values, stress, parameter, &down, problem->below));
  *found = up > down;
  for (int i = 0; i < problem->fit->point_count; i++)
    column[i] = *found ? problem->weights[i] * (problem->above[i] - problem->below[i]) / (up - down) : 0;
  return SF_OK;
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
