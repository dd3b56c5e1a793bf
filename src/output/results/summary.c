#include "output/results/summary.h"

#include <math.h>
#include <string.h>
#include <sys/resource.h>

#include "model/part.h"
#include "output/file.h"
#include "output/notices.h"
#include "slipfem/version.h"
#include "text/json.h"

double sf_peak_memory(void) {
  struct rusage usage;
  return getrusage(RUSAGE_SELF, &usage) == 0 ? 1024.0 * (double)usage.ru_maxrss : 0;
}

bool sf_others_memory_update(sf_others_memory *memory, const sf_model *model) {
  sf_comm *comm = sf_comm_of(model);
  const double own = sf_comm_is_root(comm) ? 0 : sf_peak_memory();
  const double largest = sf_comm_max(comm, own), total = sf_comm_sum(comm, own);
  sf_error ignored;
  if (sf_comm_agree(comm, __func__, SF_OK, &ignored) != SF_OK) return false;
  *memory = (sf_others_memory){largest, total};
  return true;
}

static void write_text(FILE *stream, const char *key, const char *text) {
  fprintf(stream, "  \"%s\": ", key);
  sf_json_text(stream, text);
  fputs(",\n", stream);
}

static void write_number(FILE *stream, const char *key, double value) {
  if (isfinite(value))
    fprintf(stream, "  \"%s\": %.15g,\n", key, value);
  else
    fprintf(stream, "  \"%s\": null,\n", key);
}

static void write_counts(FILE *stream, const sf_statistics *statistics) {
  write_number(stream, "unknowns", statistics->unknowns);
  write_number(stream, "increments", statistics->increments);
  write_number(stream, "splits", statistics->splits);
  write_number(stream, "rounded_increments", statistics->rounded_increments);
  write_number(stream, "iterations", (double)statistics->iterations);
  write_number(stream, "sweeps", (double)statistics->sweeps);
  write_number(stream, "factorisations", (double)statistics->factorisations);
  write_number(stream, "krylov_iterations", (double)statistics->krylov_iterations);
}

static void write_seconds(FILE *stream, const sf_outcome *outcome) {
  fputs("  \"seconds\": {\n", stream);
  for (sf_phase phase = 0; phase < SF_PHASE_COUNT; phase++)
    fprintf(stream, "    \"%s\": %.6f,\n", sf_phase_name(phase), outcome->statistics.seconds[phase]);
  fprintf(stream, "    \"total\": %.6f\n  }\n", outcome->seconds);
}

static sf_status write_notices(FILE *stream, const sf_summary *summary, sf_error *error) {
  sf_arena scratch = {0};
  sf_notices notices = {.arena = &scratch};
  const sf_status status =
      sf_notices_add_run(&notices, summary->model, &summary->outcome->statistics, NULL, error);
  fputs("  \"notices\": [", stream);
  for (int n = 0; n < notices.count; n++) {
    fputs(n ? ",\n    " : "\n    ", stream);
    sf_json_text(stream, notices.texts[n]);
  }
  fputs(notices.count ? "\n  ],\n" : "],\n", stream);
  sf_arena_free(&scratch);
  return status;
}

static sf_status write_summary(FILE *stream, const void *content, sf_error *error) {
  static const char *const states[] = {[SF_RUN_RUNNING] = "running",
                                       [SF_RUN_COMPLETED] = "completed",
                                       [SF_RUN_FAILED] = "failed",
                                       [SF_RUN_INTERRUPTED] = "interrupted"};
  const sf_summary *summary = content;
  const sf_model *model = summary->model;
  const sf_comm *comm = sf_comm_of(model);
  const double memory = sf_peak_memory();
  fputs("{\n", stream);
  write_text(stream, "status", states[summary->outcome->state]);
  if (summary->outcome->message) write_text(stream, "message", summary->outcome->message);
  write_text(stream, "version", SF_VERSION);
  write_text(stream, "title", model->title);
  SF_TRY(write_notices(stream, summary, error));
  write_number(stream, "nodes", model->mesh.node_count);
  write_number(stream, "elements", model->mesh.element_count);
  write_number(stream, "volume", model->mesh.volume);
  write_number(stream, "time", summary->time);
  write_counts(stream, &summary->outcome->statistics);
  write_number(stream, "ranks", comm ? comm->size : 1);
  write_number(stream, "threads", summary->threads);
  write_text(stream, "instruction_set", sf_isa_name(model->isa));
  write_number(stream, "peak_memory_bytes", fmax(memory, summary->others.largest));
  write_number(stream, "total_memory_bytes", memory + summary->others.total);
  write_seconds(stream, summary->outcome);
  fputs("}\n", stream);
  return SF_OK;
}

sf_status sf_summary_write(const sf_summary *summary, const char *folder, sf_error *error) {
  return sf_file_replace(folder, "summary.json", write_summary, summary, error);
}
