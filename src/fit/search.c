/* Levenberg-Marquardt, by MINPACK, in unbounded coordinates that map smoothly into the bounds. */
#include <cminpack-1/cminpack.h>
#include <limits.h>
#include <string.h>

#include "fit/problem.h"

enum { MOST_ROUNDS = 4 };
static const double TOLERANCE = 1e-6; /* on the relative fall of the squared misfit */
static const double EXACT = 1e-9;     /* a misfit that nothing is gained by lowering */
static const double DAMPING = 1e-5;
static const double MARGIN = 0.02; /* how far inside a bound a search begins, relative to the parameter */

typedef struct {
  const sf_problem *problem;
  double origin[SF_MOST_FITTED];       /* the values where the coordinates are 0 */
  double *simulated;                   /* of the latest trial, which is where MINPACK asks for derivatives */
  double *columns;                     /* of derivatives by relative changes */
  double *residuals, *jacobian, *work; /* MINPACK's */
  double bad_residual;
  int failures; /* of trial steps, since the derivatives before the last */
  int recent_failures;
  sf_status status;
} search;

/* Logistic between two bounds, exponential from one, and linear without. So a unit step changes a value by
 * about its own size, or by its distance from a bound. */
static double value_at(const sf_fit_parameter *parameter, double origin, double u, double *slope) {
  const double low = parameter->low, high = parameter->high, growth = exp(fmax(-30, fmin(u, 30)));
  if (isfinite(low) && isfinite(high)) {
    const double odds = growth * (origin - low) / (high - origin);
    *slope = (high - low) * odds / pow(1 + odds, 2);
    return low + (high - low) * odds / (1 + odds);
  }
  if (isfinite(low)) return low + (*slope = (origin - low) * growth);
  if (isfinite(high)) return high - (*slope = (high - origin) / growth);
  *slope = sf_parameter_size(parameter, origin);
  return origin + *slope * u;
}

static double off_bounds(const sf_fit_parameter *parameter, double value) {
  const double margin = MARGIN * fmin(sf_parameter_size(parameter, value), parameter->high - parameter->low);
  return fmax(parameter->low + margin, fmin(value, parameter->high - margin));
}

static sf_status keep_notices(const sf_problem *problem) {
  problem->result->notices.count = 0;
  for (const sf_fit_curve *c = problem->fit->curves; c < problem->fit->curves + problem->fit->curve_count;
       c++)
    SF_TRY(sf_notices_add(&problem->result->notices, c->data.notice_count, c->data.notices, problem->error));
  return sf_notices_add(&problem->result->notices, problem->notices->count, problem->notices->texts,
                        problem->error);
}

/* Of the latest trial. */
static sf_status keep_if_best(const sf_problem *problem, const double values[], const double simulated[]) {
  sf_fit_result *result = problem->result;
  const double misfit = sf_problem_misfit(problem, simulated);
  if (misfit >= result->misfit) return SF_OK;
  result->misfit = misfit;
  memcpy(result->values, values, sizeof result->values);
  memcpy(result->simulated, simulated, problem->fit->point_count * sizeof *simulated);
  if (problem->observer->improved)
    problem->observer->improved(problem->observer->context, result->iterations, misfit, values);
  return keep_notices(problem);
}

/* A trial that fails gets residuals far above those of the start, so that the step is shortened. */
static sf_status evaluate(search *s, const double values[], double residuals[]) {
  const sf_problem *problem = s->problem;
  bool solved = false;
  SF_TRY(sf_problem_try(problem, values, s->simulated, &solved));
  if (solved) SF_TRY(keep_if_best(problem, values, s->simulated));
  s->failures += !solved;
  s->recent_failures += !solved;
  for (int i = 0; i < problem->fit->point_count; i++)
    residuals[i] = solved ? problem->weights[i] * (s->simulated[i] - problem->measured[i]) : s->bad_residual;
  memset(residuals + problem->fit->point_count, 0, problem->fit->parameter_count * sizeof *residuals);
  return SF_OK;
}

/* Leaves out the directions without effect, along which noise would carry the parameters off. Under the
 * residuals stands a row of slight damping for each parameter, so that the step has no part along them. */
static void filter(const search *s, const sf_decomposition *svd, int p, double factor, double column[]) {
  const int points = s->problem->fit->point_count, count = s->problem->fit->parameter_count;
  memset(column, 0, (points + count) * sizeof *column);
  for (int k = 0; k < count && svd->singular[k] > SF_LEAST_EFFECT / 3; k++)
    for (int i = 0; i < points; i++)
      column[i] += factor * s->columns[(size_t)k * points + i] * svd->singular[k] * svd->directions[p][k];
  column[points + p] = factor * DAMPING;
}

static sf_status differentiate(search *s, const double values[], const double slopes[], double jacobian[]) {
  const sf_fit *fit = s->problem->fit;
  const int points = fit->point_count, count = fit->parameter_count;
  s->problem->result->iterations++;
  s->failures = s->recent_failures;
  s->recent_failures = 0;
  double sizes[SF_MOST_FITTED];
  bool all[SF_MOST_FITTED], found[SF_MOST_FITTED];
  for (int p = 0; p < SF_MOST_FITTED; p++) all[p] = true;
  SF_TRY(sf_problem_derivatives(s->problem, values, s->simulated, all, false, s->columns, found));
  for (int p = 0; p < count; p++) {
    double *column = s->columns + (size_t)p * points;
    s->failures += !found[p];
    sizes[p] = sf_parameter_size(&fit->parameters[p], values[p]);
    for (int i = 0; i < points; i++) column[i] *= sizes[p];
  }
  sf_decomposition svd;
  SF_TRY(sf_problem_decompose(s->problem, count, s->columns, &svd));
  for (int p = 0; p < count; p++)
    filter(s, &svd, p, slopes[p] / sizes[p], jacobian + (size_t)p * (points + count));
  return SF_OK;
}

static int answer(void *context, int points, int count, const double *u, double *residuals, double *jacobian,
                  int rows, int wanted) {
  (void)points, (void)rows;
  search *s = context;
  const sf_fit *fit = s->problem->fit;
  sf_fit_result *result = s->problem->result;
  double values[SF_MOST_FITTED] = {0}, slopes[SF_MOST_FITTED] = {0};
  for (int p = 0; p < count; p++) values[p] = value_at(&fit->parameters[p], s->origin[p], u[p], &slopes[p]);
  if (result->misfit < EXACT) return -1;
  if (wanted == 2 && residuals[0] == s->bad_residual) return -1; /* the origin itself has failed */
  if (wanted == 2 && result->iterations == fit->most_iterations) {
    result->ending = SF_FIT_OUT_OF_ITERATIONS;
    return -1;
  }
  s->status = wanted == 2 ? differentiate(s, values, slopes, jacobian) : evaluate(s, values, residuals);
  return s->status == SF_OK ? 0 : -1;
}

static sf_status search_from_best(search *s) {
  const sf_fit *fit = s->problem->fit;
  double u[SF_MOST_FITTED] = {0}, scales[SF_MOST_FITTED], work[4][SF_MOST_FITTED];
  int evaluations = 0, jacobians = 0, pivots[SF_MOST_FITTED];
  for (int p = 0; p < fit->parameter_count; p++) {
    s->origin[p] = off_bounds(&fit->parameters[p], s->problem->result->values[p]);
    scales[p] = 1;
  }
  s->failures = s->recent_failures = 0;
  const int given_scales = 2, rows = fit->point_count + fit->parameter_count;
  const double first_step = 1;
  (void)lmder(answer, s, rows, fit->parameter_count, u, s->residuals, s->jacobian, rows, TOLERANCE, TOLERANCE,
              0, INT_MAX, scales, given_scales, first_step, 0, &evaluations, &jacobians, pivots, work[0],
              work[1], work[2], work[3], s->work);
  return s->status;
}

static bool touches_bound(const sf_problem *problem) {
  for (int p = 0; p < problem->fit->parameter_count; p++)
    if (sf_parameter_bound(&problem->fit->parameters[p], problem->result->values[p])) return true;
  return false;
}

/* The coordinates flatten at a bound and can hold a search there, so it begins again from just inside. */
static sf_status minimise(const sf_problem *problem) {
  sf_fit *fit = problem->fit;
  sf_fit_result *result = problem->result;
  search s = {.problem = problem, .bad_residual = 100 * (1 + result->misfit)};
  const size_t rows = fit->point_count + fit->parameter_count;
  SF_NEW(&fit->arena, s.columns, rows * fit->parameter_count, problem->error);
  SF_NEW(&fit->arena, s.simulated, fit->point_count, problem->error);
  SF_NEW(&fit->arena, s.residuals, rows, problem->error);
  SF_NEW(&fit->arena, s.work, rows, problem->error);
  SF_NEW(&fit->arena, s.jacobian, rows * fit->parameter_count, problem->error);
  for (int round = 0; round < MOST_ROUNDS && result->ending == SF_FIT_CONVERGED; round++) {
    const double before = result->misfit;
    SF_TRY(search_from_best(&s));
    if (!(s.failures || touches_bound(problem)) || result->misfit > 0.999 * before) break;
  }
  if (s.failures && result->misfit >= EXACT && result->ending == SF_FIT_CONVERGED)
    result->ending = SF_FIT_BLOCKED;
  return SF_OK;
}

static sf_status solve_problem(sf_problem *problem) {
  const sf_fit *fit = problem->fit;
  sf_fit_result *result = problem->result;
  SF_TRY(sf_problem_prepare(problem));
  double start[SF_MOST_FITTED] = {0};
  for (int p = 0; p < fit->parameter_count; p++) result->values[p] = start[p] = fit->parameters[p].start;
  sf_status status = sf_problem_simulate(problem, start, result->first_simulated, problem->error);
  SF_TRY(status == SF_OK ? keep_if_best(problem, start, result->first_simulated) : keep_notices(problem));
  SF_TRY(status);
  status = minimise(problem);
  if (status == SF_OK && result->ending == SF_FIT_CONVERGED) status = sf_problem_assess(problem);
  if (status != SF_FAILED) return status;
  result->ending = SF_FIT_INTERRUPTED;
  return SF_OK;
}

sf_status sf_fit_run(sf_fit *fit, int threads, const sf_fit_observer *observer, sf_fit_result *result,
                     sf_error *error) {
  *result = (sf_fit_result){.misfit = INFINITY, .notices = {.arena = &fit->arena}};
  sf_arena scratch = {0};
  sf_problem problem = {.fit = fit,
                        .threads = threads,
                        .observer = observer,
                        .result = result,
                        .error = error,
                        .notices = &(sf_notices){.arena = &scratch}};
  const sf_status status = solve_problem(&problem);
  sf_arena_free(&scratch);
  return status;
}
