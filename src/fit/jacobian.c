/* Derivatives by differences. The neighbours' cases are independent, so they can be solved side by side. */
#include <stdlib.h>
#include <string.h>

#include "fit/problem.h"

/* The values with one parameter moved by `step`, which is 0 if they are not, or could not be, simulated. */
typedef struct {
  int parameter;
  double step, *simulated;
} neighbour;

typedef struct {
  const neighbour *at;
  const sf_fit_curve *curve;
  double *simulated;
  sf_status status;
  sf_error error;
} job;

static int list_jobs(const sf_fit *fit, const double values[], int count, neighbour neighbours[],
                     job jobs[]) {
  int listed = 0;
  for (neighbour *n = neighbours; n < neighbours + count; n++) {
    const double moved = values[n->parameter] + n->step;
    if (moved <= fit->parameters[n->parameter].low || moved >= fit->parameters[n->parameter].high)
      n->step = 0;
    for (int c = 0, first = 0; n->step != 0 && c < fit->curve_count; first += fit->curves[c++].data.count)
      jobs[listed++] = (job){.at = n, .curve = &fit->curves[c], .simulated = n->simulated + first};
  }
  return listed;
}

static void run_job(const sf_problem *problem, const double values[], int threads, job *j) {
  double moved[SF_MOST_FITTED];
  memcpy(moved, values, sizeof moved);
  moved[j->at->parameter] += j->at->step;
  j->status = sf_simulate_curve(problem, j->curve, moved, threads, NULL, j->simulated, &j->error);
}

/* Inside a parallel region, even of one thread, a run would start new threads for each of its loops. */
static void run_jobs(const sf_problem *problem, const double values[], int count, job jobs[]) {
  if (problem->side_by_side && count > 1) {
#pragma omp parallel for num_threads(problem->threads) schedule(dynamic)
    for (int j = 0; j < count; j++) run_job(problem, values, 1, &jobs[j]);
  } else {
    for (int j = 0; j < count; j++) run_job(problem, values, problem->threads, &jobs[j]);
  }
}

/* In the order of the list, so that the outcome does not depend on the threads. */
static sf_status count_failures(const sf_problem *problem, int count, const job jobs[],
                                neighbour neighbours[]) {
  problem->result->trials += count / problem->fit->curve_count;
  for (const job *j = jobs; j < jobs + count; j++) {
    if (j->status == SF_OK || j->at->step == 0) continue;
    *problem->error = j->error;
    SF_TRY(sf_problem_count_failure(problem, j->status));
    neighbours[j->at - neighbours].step = 0;
  }
  return SF_OK;
}

static sf_status solve_neighbours(const sf_problem *problem, const double values[], int count,
                                  neighbour neighbours[]) {
  job *jobs = calloc((size_t)count * problem->fit->curve_count, sizeof *jobs);
  if (!jobs) SF_OUT_OF_MEMORY(problem->error);
  const int job_count = list_jobs(problem->fit, values, count, neighbours, jobs);
  run_jobs(problem, values, job_count, jobs);
  const sf_status status = count_failures(problem, job_count, jobs, neighbours);
  free(jobs);
  return status;
}

/* The solver's tolerance bounds the noise in a stress. Against the error of truncation, the best relative
 * step is its square root for a one-sided difference, and its cube root for a central one. */
static double step_of(const sf_fit *fit, int p, double value, bool central) {
  const sf_fit_parameter *fitted = &fit->parameters[p];
  const double noise = fmax(fit->solver_tolerance, 1e-6);
  return fmin((central ? cbrt(noise) : sqrt(noise)) * sf_parameter_size(fitted, value),
              (fitted->high - fitted->low) / 4);
}

sf_status sf_problem_derivatives(const sf_problem *problem, const double values[], const double simulated[],
                                 const bool wanted[], bool central, double columns[], bool found[]) {
  const int count = problem->fit->parameter_count, points = problem->fit->point_count;
  neighbour up[2 * SF_MOST_FITTED] = {{0}}, *down = up + count;
  double steps[SF_MOST_FITTED] = {0};
  for (int p = 0; p < count; p++) {
    steps[p] = wanted[p] ? step_of(problem->fit, p, values[p], central) : 0;
    up[p] = (neighbour){p, steps[p], problem->neighbours + (size_t)p * points};
    down[p] = (neighbour){p, central ? -steps[p] : 0, problem->neighbours + (size_t)(count + p) * points};
  }
  SF_TRY(solve_neighbours(problem, values, 2 * count, up));
  for (int p = 0; p < count && !central; p++) down[p].step = up[p].step == 0 ? -steps[p] : 0;
  if (!central) SF_TRY(solve_neighbours(problem, values, count, down));
  for (int p = 0; p < count; p++) {
    const double *above = up[p].step != 0 ? up[p].simulated : simulated;
    const double *below = down[p].step != 0 ? down[p].simulated : simulated;
    found[p] = up[p].step > down[p].step;
    for (int i = 0; i < points; i++)
      columns[(size_t)p * points + i] =
          found[p] ? problem->weights[i] * (above[i] - below[i]) / (up[p].step - down[p].step) : 0;
  }
  return SF_OK;
}
