#include "cli/commands/solve.h"

#include <signal.h>
#include <string.h>

#include "base/clock.h"
#include "cli/commands/signals.h"
#include "cli/display/display.h"
#include "cli/display/notices.h"

/* An observer that wraps the one that writes the results. */
typedef struct {
  sf_observer results, second_observer;
  sf_comm *comm;
  sf_progress progress;
  bool interrupted;
  const sf_job *job;
  const sf_results *files;
  sf_caveat_log caveats;
  int recorded_caveats;
} watcher;

/* Passes a caveat on as it arises. The one that counts increments is printed only with its final count. */
static sf_status heed_caveats(watcher *watch, sf_error *error) {
  const sf_job *job = watch->job;
  sf_caveat caveats[SF_MOST_CAVEATS];
  sf_statistics settled = job->outcome.statistics;
  const int count = sf_analysis_caveats(job->model, &settled, caveats);
  if (count == watch->recorded_caveats || !sf_comm_is_root(watch->comm)) return SF_OK;
  watch->recorded_caveats = count;
  settled.rounded_increments = 0;
  sf_print_caveats(&watch->caveats, &watch->progress, job->model, &settled);
  return sf_results_update(watch->files, &job->outcome, error);
}

static sf_status stop_if_asked(watcher *watch, int stop_signal, sf_error *error) {
  if (!stop_signal) return SF_OK;
  watch->interrupted = true;
  SF_RAISE(error, SF_FAILED, SF_NOWHERE, "interrupted by %s; every converged increment is kept",
           stop_signal == SIGINT ? "SIGINT" : "SIGTERM");
}

static sf_status watch_increment(void *context, const sf_increment *increment, sf_error *error) {
  watcher *watch = context;
  sf_increment passed = *increment;
  const int stop_signal = sf_comm_stop_signal(watch->comm);
  const bool stopping = stop_signal && !increment->last;
  passed.last |= stopping;
  SF_TRY(watch->results.increment(watch->results.context, &passed, error));
  if (watch->second_observer.increment)
    SF_TRY(watch->second_observer.increment(watch->second_observer.context, &passed, error));
  SF_TRY(heed_caveats(watch, error));
  sf_progress_show(&watch->progress, &passed);
  return stopping ? stop_if_asked(watch, stop_signal, error) : SF_OK;
}

static sf_status watch_iteration(void *context, const sf_iteration *iteration, sf_error *error) {
  watcher *watch = context;
  const int stop_signal = sf_comm_stop_signal(watch->comm);
  SF_TRY(watch->results.iteration(watch->results.context, iteration, error));
  return stop_if_asked(watch, stop_signal, error);
}

static void print_opening(const sf_request *request, const sf_model *model) {
  if (model->is_point)
    printf("%s: one material point; ", model->title);
  else
    printf("%s: %s, %s; ", model->title, sf_count_phrase(model->mesh.element_count, "element").text,
           sf_count_phrase(model->mesh.node_count, "node").text);
  if (request->comm) printf("%s of ", sf_count_phrase(request->comm->size, "rank").text);
  printf("%s, %s\n", sf_count_phrase(request->threads, "thread").text, sf_isa_name(model->isa));
  (void)fflush(stdout);
}

/* Collective. */
static sf_phrase describe_memory(sf_comm *comm) {
  const double own = sf_peak_memory(), total = sf_comm_sum(comm, own), largest = sf_comm_max(comm, own);
  sf_phrase phrase = sf_memory_phrase(total);
  sf_phrase_add(&phrase, " of memory");
  if (comm && comm->size > 1)
    sf_phrase_add(&phrase, ", at most %s on a rank", sf_memory_phrase(largest).text);
  return phrase;
}

static void print_closing(const char *folder, const sf_outcome *outcome, const char *memory, bool has_tools) {
  const sf_statistics *counts = &outcome->statistics;
  printf("%s %s in %s: %s, %s, %s.\n", outcome->state == SF_RUN_COMPLETED ? "Completed" : "Stopped after",
         sf_count_phrase(counts->increments, "increment").text, sf_duration_phrase(outcome->seconds).text,
         sf_count_phrase(counts->iterations, "iteration").text, sf_count_phrase(counts->splits, "split").text,
         memory);
  printf("Results are in %s: report.html, curves in %s and average.csv, fields.pvd%s for ParaView.\n", folder,
         has_tools ? "tools.csv" : "reactions.csv", has_tools ? " and tools.pvd" : "");
}

static sf_status analyse(sf_results *results, const sf_request *request, sf_job *job, sf_error *error) {
  sf_outcome *outcome = &job->outcome;
  /* mpirun gives each rank a terminal, even when its own output goes to a file. */
  const bool plain = request->comm != NULL;
  watcher watch = {.results = sf_results_observer(results),
                   .second_observer = job->second_observer,
                   .comm = request->comm,
                   .progress = sf_progress_start(sf_request_has(request, SF_OPTION_QUIET), plain),
                   .job = job,
                   .files = results,
                   .caveats = {.label = job->label}};
  const sf_observer observer = {.context = &watch,
                                .increment = watch_increment,
                                .iteration = watch_iteration,
                                .resume = watch.results.resume};
  const sf_status status =
      sf_analysis_run(job->model, request->threads, &observer, &outcome->statistics, error);
  sf_progress_clear(&watch.progress);
  if (sf_comm_is_root(request->comm))
    sf_print_caveats(&watch.caveats, &watch.progress, job->model, &outcome->statistics);
  outcome->state = watch.interrupted ? SF_RUN_INTERRUPTED
                   : status == SF_OK ? SF_RUN_COMPLETED
                                     : SF_RUN_FAILED;
  outcome->message = status == SF_OK ? NULL : error->message;
  return status;
}

/* If the results cannot be finished after a failed analysis, the user must hear of both. */
static sf_status finish(const sf_comm *comm, sf_results *results, sf_outcome *outcome, sf_status status,
                        sf_error *error) {
  sf_error closing;
  if (sf_results_finish(results, outcome, &closing) == SF_OK || status == SF_SYSTEM) return status;
  if (status != SF_OK && sf_comm_is_root(comm)) fprintf(stderr, "%s\n", error->message);
  *error = closing;
  return closing.status;
}

sf_status sf_choose_folder(const sf_request *request, const sf_case *input, char folder[SF_PATH_SIZE],
                           sf_error *error) {
  if (!request->output) return sf_path_join(folder, "results", sf_case_name(input), error);
  SF_TRY(sf_path_join(folder, request->output, "", error));
  size_t length = strlen(folder);
  while (length > 1 && folder[length - 1] == '/') folder[--length] = '\0';
  return SF_OK;
}

sf_beginning sf_beginning_of(const sf_request *request) {
  if (sf_request_has(request, SF_OPTION_RESUME)) return SF_BEGIN_RESUME;
  return sf_request_has(request, SF_OPTION_OVERWRITE) ? SF_BEGIN_OVERWRITE : SF_BEGIN_AFRESH;
}

static sf_results_options results_options(const sf_request *request) {
  const bool checkpoints = (request->command->options & SF_TAKES(SF_OPTION_CHECKPOINT)) != 0;
  return (sf_results_options){request->threads, sf_beginning_of(request), checkpoints,
                              request->checkpoint_seconds, false};
}

sf_status sf_solve_job(sf_job *job, const sf_request *request, sf_error *error) {
  const double start = sf_seconds();
  const bool quiet = sf_request_has(request, SF_OPTION_QUIET);
  const sf_results_options options = results_options(request);
  sf_results *results;
  sf_signals_catch();
  SF_TRY(sf_results_open(job->folder, job->input, job->model, &options, &results, error));
  if (!quiet) print_opening(request, job->model);
  if (!quiet && options.beginning == SF_BEGIN_RESUME)
    puts(sf_results_observer(results).resume ? "Resuming from the checkpoint."
                                             : "There is no checkpoint yet; starting over.");
  sf_status status = analyse(results, request, job, error);
  job->outcome.seconds = sf_seconds() - start;
  status = finish(request->comm, results, &job->outcome, status, error);
  sf_results_destroy(results);
  const sf_phrase memory = describe_memory(request->comm);
  if (!quiet && (status == SF_OK || status == SF_FAILED))
    print_closing(job->folder, &job->outcome, memory.text, job->model->tool_count > 0);
  return status;
}
