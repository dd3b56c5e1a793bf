/* Decides which files each increment goes to. */
#include "slipfem/results.h"

#include <math.h>
#include <sys/stat.h>

#include "base/clock.h"
#include "output/fields.h"
#include "output/geometry_tables.h"
#include "output/grains.h"
#include "output/motion.h"
#include "output/orientations.h"
#include "output/report/page.h"
#include "output/series.h"
#include "output/slip_systems.h"
#include "output/summary.h"
#include "output/tables.h"
#include "output/texture_files.h"
#include "slipfem/report.h"
#include "slipfem/version.h"

#define CASE_SIGNATURE "# The case as it ran, written by slipfem"

struct sf_results {
  sf_arena arena;
  const char *folder;
  const sf_model *model;
  int threads;
  sf_tables tables;
  sf_motion motion;
  sf_orientations orientations;
  sf_grain_table grains;
  sf_fields *fields;
  sf_series series;
  sf_frame frame;                                            /* the latest */
  double row_time, frame_time, orientation_time, grain_time; /* the latest written of each */
};

static sf_status write_case(FILE *stream, const void *input, sf_error *error) {
  fputs(CASE_SIGNATURE " " SF_VERSION ".\n", stream);
  return sf_case_write(input, stream, error);
}

static sf_status spare_input(const char *folder, const char *name, const char *signature, sf_error *error) {
  char path[SF_PATH_SIZE];
  struct stat about;
  SF_TRY(sf_path_join(path, folder, name, error));
  if (stat(path, &about) != 0 || !S_ISREG(about.st_mode) || about.st_size == 0) return SF_OK;
  if (sf_file_starts_with(path, signature)) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 0}),
           "the results would replace this file, which slipfem did not write; choose another folder with "
           "--output, or rename the file");
}

/* These are likely names for a user's own input, perhaps the very one being run. */
static sf_status spare_inputs(const char *folder, sf_error *error) {
  SF_TRY(spare_input(folder, "case.yaml", CASE_SIGNATURE, error));
  SF_TRY(spare_input(folder, "grains.csv", SF_GRAINS_SIGNATURE, error));
  return spare_input(folder, "orientations.csv", SF_ORIENTATIONS_SIGNATURE, error);
}

static sf_status write_summary(const sf_results *results, const sf_outcome *outcome, sf_error *error) {
  const sf_summary summary = {results->model, results->threads, fmax(results->row_time, 0), outcome};
  return sf_summary_write(&summary, results->folder, error);
}

static sf_status start_files(sf_results *results, const char *folder, const sf_case *input, sf_error *error) {
  sf_arena *arena = &results->arena;
  const sf_model *model = results->model;
  results->folder = sf_arena_copy_text(arena, folder);
  if (!results->folder) SF_OUT_OF_MEMORY(error);
  SF_TRY(spare_inputs(folder, error));
  SF_TRY(sf_folder_make(folder, error));
  /* First, so that an older summary never vouches for the files of a run that is killed. */
  SF_TRY(write_summary(results, &(sf_outcome){.state = SF_RUN_RUNNING}, error));
  sf_page_discard(folder);
  SF_TRY(sf_file_replace(folder, "case.yaml", write_case, input, error));
  SF_TRY(sf_series_open(&results->series, arena, results->folder, "fields", &model->mesh, results->threads,
                        error));
  SF_TRY(sf_geometry_tables_remove(folder, error));
  SF_TRY(sf_texture_files_remove(folder, error));
  SF_TRY(sf_slip_systems_write(folder, model, error));
  SF_TRY(sf_tables_open(&results->tables, arena, folder, model, error));
  SF_TRY(sf_motion_open(&results->motion, arena, folder, model, results->tables.axis_radius, error));
  SF_TRY(sf_orientations_open(&results->orientations, arena, folder, model, results->threads, error));
  SF_TRY(sf_grain_table_open(&results->grains, arena, folder, model, results->threads, error));
  return sf_fields_create(arena, model, results->threads, &results->fields, error);
}

sf_status sf_results_open(const char *folder, const sf_case *input, const sf_model *model, int threads,
                          sf_results **result, sf_error *error) {
  sf_arena arena = {0};
  sf_results *results;
  *result = NULL;
  SF_NEW(&arena, results, 1, error);
  results->arena = arena;
  results->model = model;
  results->threads = threads;
  results->row_time = results->frame_time = results->orientation_time = results->grain_time = -INFINITY;
  const sf_status status = start_files(results, folder, input, error);
  if (status == SF_OK)
    *result = results;
  else
    sf_results_destroy(results);
  return status;
}

/* The first and last states always are due, but none twice: the last may repeat the one before. */
static bool is_due(const sf_increment *increment, int every, double latest_time) {
  const bool regular = every > 0 && increment->number % every == 0;
  return increment->time > latest_time && (regular || increment->number == 0 || increment->last);
}

static sf_status record_increment(void *context, const sf_increment *increment, sf_error *error) {
  sf_results *results = context;
  const sf_output_settings *settings = &results->model->output;
  if (is_due(increment, 1, results->row_time)) {
    SF_TRY(sf_tables_add_increment(&results->tables, increment, error));
    SF_TRY(sf_motion_add(&results->motion, increment, error));
    results->row_time = increment->time;
  }
  if (is_due(increment, settings->fields_every, results->frame_time)) {
    results->frame = sf_fields_gather(results->fields, increment);
    SF_TRY(sf_series_add(&results->series, &results->frame, error));
    results->frame_time = increment->time;
  }
  if (increment->last && !results->model->is_point)
    SF_TRY(
        sf_geometry_tables_write(results->folder, &results->model->mesh, increment, &results->frame, error));
  if (is_due(increment, settings->orientations_every, results->orientation_time)) {
    SF_TRY(sf_orientations_add(&results->orientations, increment, error));
    results->orientation_time = increment->time;
  }
  if (is_due(increment, settings->grains_every, results->grain_time)) {
    SF_TRY(sf_grain_table_add(&results->grains, increment, error));
    results->grain_time = increment->time;
  }
  return increment->last ? sf_texture_files_write(results->folder, &results->grains, increment->body, error)
                         : SF_OK;
}

static sf_status record_iteration(void *context, const sf_iteration *iteration, sf_error *error) {
  return sf_tables_add_iteration(&((sf_results *)context)->tables, iteration, error);
}

sf_observer sf_results_observer(sf_results *results) {
  return (sf_observer){.context = results, .increment = record_increment, .iteration = record_iteration};
}

/* The report is drawn from the summary, which then has to count the report's time. */
static sf_status write_report(const sf_results *results, sf_outcome *outcome, sf_error *error) {
  const double start = sf_seconds();
  sf_arena arena = {0};
  sf_report_section section;
  sf_status status = sf_report_section_of_run(&arena, results->folder, &section, error);
  if (status == SF_OK) status = sf_report_write(results->folder, NULL, 1, &section, error);
  sf_arena_free(&arena);
  const double seconds = sf_seconds() - start;
  outcome->statistics.seconds[SF_PHASE_OUTPUT] += seconds;
  outcome->seconds += seconds;
  return status;
}

sf_status sf_results_finish(sf_results *results, sf_outcome *outcome, sf_error *error) {
  SF_TRY(sf_tables_close(&results->tables, error));
  SF_TRY(sf_file_close(&results->orientations.file, error));
  SF_TRY(sf_file_close(&results->grains.file, error));
  SF_TRY(sf_file_close(&results->motion.file, error));
  SF_TRY(write_summary(results, outcome, error));
  SF_TRY(write_report(results, outcome, error));
  return write_summary(results, outcome, error);
}

void sf_results_destroy(sf_results *results) {
  if (!results) return;
  sf_tables_abandon(&results->tables);
  sf_file_abandon(&results->grains.file);
  sf_file_abandon(&results->motion.file);
  sf_file_abandon(&results->orientations.file);
  sf_arena_free(&results->arena);
}
