/* Runs a case, with the host's callback in front of the results. */
#include <math.h>
#include <omp.h>
#include <string.h>

#include "api/handles.h"
#include "base/clock.h"
#include "base/openblas.h"
#include "input/limits.h"
#include "model/tools.h"
#include "output/tables/history.h"
#include "slipfem/results.h"

/* A factorisation sets OpenBLAS's threads for the whole process, and an OpenMP build of it sets OpenMP's. */
typedef struct {
  int blas, openmp;
} thread_settings;

typedef struct {
  sf_arena arena;
  const sf_model *model;
  slipfem_callback *callback;
  void *context;
  thread_settings host;
  const char **probe_names, **tool_names;
  double *probes, *tools, axis_radius;
  double shown_time;
  sf_observer results; /* zero without a folder */
  sf_outcome outcome;
} hosted_run;

static thread_settings current_threads(void) {
  return (thread_settings){openblas_get_num_threads(), omp_get_max_threads()};
}

static void restore_threads(thread_settings host) {
  if (openblas_get_num_threads() != host.blas) openblas_set_num_threads(host.blas);
  omp_set_num_threads(host.openmp);
}

static sf_status prepare_columns(hosted_run *run, sf_error *error) {
  const sf_output_settings *output = &run->model->output;
  SF_NEW(&run->arena, run->probe_names, output->probe_count, error);
  SF_NEW(&run->arena, run->probes, (size_t)SF_PROBE_COLUMNS * output->probe_count, error);
  for (int p = 0; p < output->probe_count; p++) run->probe_names[p] = output->probes[p].name;
  SF_NEW(&run->arena, run->tool_names, run->model->tool_count, error);
  SF_NEW(&run->arena, run->tools, (size_t)SF_TOOL_COLUMNS * run->model->tool_count, error);
  for (int t = 0; t < run->model->tool_count; t++) run->tool_names[t] = run->model->tools[t].name;
  run->axis_radius = sf_axis_radius(&run->model->mesh);
  return SF_OK;
}

static slipfem_increment describe(const hosted_run *run, const sf_increment *increment) {
  const sf_model *model = run->model;
  for (int p = 0; p < model->output.probe_count; p++)
    sf_measure_probe(model, run->axis_radius, &model->output.probes[p], increment,
                     run->probes + (size_t)SF_PROBE_COLUMNS * p);
  for (int t = 0; t < model->tool_count; t++)
    sf_list_tool(increment, t, run->tools + (size_t)SF_TOOL_COLUMNS * t);
  slipfem_increment shown = {.number = increment->number,
                             .step = increment->step,
                             .partial = increment->partial,
                             .probe_count = model->output.probe_count,
                             .node_count = model->mesh.node_count,
                             .time = increment->time,
                             .progress = increment->progress,
                             .slip = increment->average.slip,
                             .probe_names = run->probe_names,
                             .probes = run->probes,
                             .coordinates = (const double *)model->mesh.x,
                             .displacements = (const double *)increment->displacement,
                             .reactions = (const double *)increment->reaction,
                             .element_count = model->mesh.element_count,
                             .tool_count = model->tool_count,
                             .tool_names = run->tool_names,
                             .tools = run->tools};
  memcpy(shown.F, &increment->average.F, sizeof shown.F);
  memcpy(shown.P, &increment->average.P, sizeof shown.P);
  memcpy(shown.cauchy, &increment->average.cauchy, sizeof shown.cauchy);
  return shown;
}

/* A failed analysis may end by repeating an increment, which the host is spared. */
static bool host_stops(hosted_run *run, const sf_increment *increment) {
  if (!run->callback || increment->time <= run->shown_time) return false;
  run->shown_time = increment->time;
  slipfem_increment shown = describe(run, increment);
  const sf_shown_body body = {run->model, increment};
  shown.internal = &body;
  restore_threads(run->host);
  const int answer = run->callback(run->context, &shown);
  run->host = current_threads();
  return answer != 0;
}

static sf_status observe_increment(void *context, const sf_increment *increment, sf_error *error) {
  hosted_run *run = context;
  const bool stopping = host_stops(run, increment) && !increment->last;
  sf_increment passed = *increment;
  passed.last |= stopping;
  if (run->results.increment) SF_TRY(run->results.increment(run->results.context, &passed, error));
  if (!stopping) return SF_OK;
  run->outcome.state = SF_RUN_INTERRUPTED;
  SF_RAISE(error, SF_FAILED, SF_NOWHERE, "stopped by the calling program after increment %d",
           increment->number);
}

static sf_status observe_iteration(void *context, const sf_iteration *iteration, sf_error *error) {
  const hosted_run *run = context;
  return run->results.iteration ? run->results.iteration(run->results.context, iteration, error) : SF_OK;
}

static sf_status analyse(hosted_run *run, int threads, sf_error *error) {
  const sf_observer observer = {
      .context = run, .increment = observe_increment, .iteration = observe_iteration};
  sf_outcome *outcome = &run->outcome;
  const double start = sf_seconds();
  run->host = current_threads();
  const sf_status status = sf_analysis_run(run->model, threads, &observer, &outcome->statistics, error);
  restore_threads(run->host);
  outcome->seconds = sf_seconds() - start;
  if (outcome->state == SF_RUN_RUNNING) outcome->state = status == SF_OK ? SF_RUN_COMPLETED : SF_RUN_FAILED;
  outcome->message = status == SF_OK ? NULL : error->message;
  return status;
}

static sf_status analyse_into(hosted_run *run, const slipfem_case *input, const char *folder, int threads,
                              sf_error *error) {
  sf_results *results;
  const sf_results_options options = {.threads = threads, .without_report = input->without_report};
  SF_TRY(sf_results_open(folder, input->input, run->model, &options, &results, error));
  run->results = sf_results_observer(results);
  const sf_status status = analyse(run, threads, error);
  sf_error closing;
  const sf_status finished = sf_results_finish(results, &run->outcome, &closing);
  sf_results_destroy(results);
  if (finished == SF_OK || status == SF_SYSTEM) return status;
  SF_RAISE(error, finished, SF_NOWHERE, "%s%s%s", status == SF_OK ? "" : error->message,
           status == SF_OK ? "" : "\n", closing.message);
}

static sf_status run_case(hosted_run *run, const slipfem_case *input, const char *folder, int threads,
                          sf_error *error) {
  SF_REQUIRE(input, error);
  if (threads < 1 || threads > SF_MOST_THREADS)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "'threads' is %d; give a number from 1 to %d", threads,
             SF_MOST_THREADS);
  if (folder && !*folder)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "'folder' is empty; give a path, or NULL to write no results");
  run->model = input->model;
  SF_TRY(prepare_columns(run, error));
  return folder ? analyse_into(run, input, folder, threads, error) : analyse(run, threads, error);
}

/* The caveats come first, since the message may not hold all, and opening the case has given the rest. */
static void add_notices(const hosted_run *run, slipfem_message *message) {
  sf_caveat caveats[SF_MOST_CAVEATS];
  const int count = sf_analysis_caveats(run->model, &run->outcome.statistics, caveats);
  for (int c = 0; c < count; c++) sf_api_add_notices(1, (const char *const[]){caveats[c].text}, message);
  sf_api_add_notices(run->model->notice_count, run->model->notices, message);
}

int slipfem_case_run(const slipfem_case *input, const char *folder, int threads, slipfem_callback *callback,
                     void *context, slipfem_message *message) {
  hosted_run run = {.callback = callback, .context = context, .shown_time = -INFINITY};
  sf_error error;
  const sf_status status = run_case(&run, input, folder, threads, &error);
  sf_arena_free(&run.arena);
  sf_api_report(status, &error, message);
  if (run.model) add_notices(&run, message);
  return status == SF_FAILED && run.outcome.state == SF_RUN_INTERRUPTED ? SLIPFEM_STOPPED : (int)status;
}
