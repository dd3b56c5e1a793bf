/* Takes a folder for a run, afresh or from its checkpoint, and lets it go again. */
#include <math.h>
#include <sys/stat.h>

#include "base/c_locale.h"
#include "base/clock.h"
#include "model/part.h"
#include "output/ownership.h"
#include "output/report/page.h"
#include "output/results/geometry.h"
#include "output/results/indentation.h"
#include "output/results/state.h"
#include "output/tables/measured.h"
#include "output/tables/slip_systems.h"
#include "output/tables/texture_files.h"
#include "slipfem/version.h"

/* In the order of a checkpoint's lengths. */
static const struct {
  const char *name;
  size_t offset;
} growing[SF_GROWING_FILES] = {
    [SF_CONVERGENCE_FILE] = {"convergence.csv", offsetof(sf_results, tables.convergence)},
    {"reactions.csv", offsetof(sf_results, tables.reactions)},
    {"average.csv", offsetof(sf_results, tables.average)},
    {"motion.csv", offsetof(sf_results, motion.file)},
    {"orientations.csv", offsetof(sf_results, orientations.file)},
    {"grains.csv", offsetof(sf_results, grains.file)},
    [SF_LATTICE_FILE] = {"lattice_strains.csv", offsetof(sf_results, lattice.file)},
    [SF_CYCLES_FILE] = {"cycles.csv", offsetof(sf_results, cycles.file)},
    [SF_FATIGUE_FILE] = {"fatigue.csv", offsetof(sf_results, cycles.fatigue.file)},
    [SF_ACTIVITY_FILE] = {"activity.csv", offsetof(sf_results, activity.file)},
    [SF_TOOLS_FILE] = {"tools.csv", offsetof(sf_results, tables.tools)}};

sf_file *sf_growing_file(sf_results *results, int index) {
  return (sf_file *)((char *)results + growing[index].offset);
}

sf_status sf_results_write_summary(const sf_results *results, const sf_outcome *outcome, sf_error *error) {
  const sf_summary summary = {results->model, results->threads, fmax(results->latest.row, 0), outcome,
                              results->others};
  return sf_summary_write(&summary, results->folder, error);
}

static sf_status write_case(FILE *stream, const void *input, sf_error *error) {
  fputs("# The case as it ran, written by slipfem " SF_VERSION ".\n", stream);
  return sf_case_write(input, stream, error);
}

/* Every write has this check of its own; here it comes before anything is solved or changed. */
static sf_status protect_users_files(const char *folder, const sf_model *model, sf_error *error) {
  static const char *const names[] = {"case.yaml",   "summary.json",     "crystals.csv",
                                      "report.html", SF_CHECKPOINT_NAME, NULL};
  SF_TRY(sf_files_protect(folder, names, error));
  for (int f = 0; f < SF_GROWING_FILES; f++)
    if (sf_asks_for_file(model, f)) SF_TRY(sf_file_protect(folder, growing[f].name, error));
  SF_TRY(sf_slip_systems_protect(folder, model, error));
  if (!model->is_point) SF_TRY(sf_geometry_tables_protect(folder, model, error));
  SF_TRY(sf_texture_files_protect(folder, model, error));
  if (model->tool_count > 0) SF_TRY(sf_indentation_tables_protect(folder, error));
  if (model->tool_count > 0) SF_TRY(sf_series_protect(folder, "tools", error));
  return sf_series_protect(folder, "fields", error);
}

sf_status sf_results_check_folder(const char *folder, const sf_model *model, sf_beginning beginning,
                                  sf_error *error) {
  if (sf_comm_is_root(sf_comm_of(model))) SF_TRY(protect_users_files(folder, model, error));
  return beginning == SF_BEGIN_AFRESH ? sf_checkpoint_protect(folder, model, error) : SF_OK;
}

static sf_status require_rows(const char *folder, const char *name, long length, sf_error *error) {
  char path[SF_PATH_SIZE];
  struct stat about;
  SF_TRY(sf_path_join(path, folder, name, error));
  if (length == 0 || (stat(path, &about) == 0 && about.st_size >= length)) return SF_OK;
  SF_RAISE(
      error, SF_BAD_INPUT, ((sf_place){path, 0}),
      "this table has lost rows since the checkpoint; put it back, or start over with --overwrite in place "
      "of --resume");
}

/* Changes nothing in the folder. */
static sf_status examine_older_run(sf_results *results, const sf_case *input, sf_error *error) {
  const char *folder = results->folder;
  if (results->options.beginning == SF_BEGIN_RESUME)
    SF_TRY(sf_checkpoint_open(folder, results->model, &results->arena, &results->extent, &results->resumed,
                              error));
  for (int f = 0; f < SF_GROWING_FILES && results->resumed.stream && results->is_root; f++)
    SF_TRY(require_rows(folder, growing[f].name, results->extent.lengths[f], error));
  if (results->is_root) SF_TRY(sf_measured_table_protect(folder, input, error));
  return sf_results_check_folder(folder, results->model, results->options.beginning, error);
}

/* An older checkpoint goes before any table does, so that it is never resumed with another run's rows. */
static sf_status take_over(sf_results *results, sf_error *error) {
  if (!results->resumed.stream) return sf_file_discard(results->folder, SF_CHECKPOINT_NAME, error);
  for (int f = 0; f < SF_GROWING_FILES; f++)
    if (results->extent.lengths[f] > 0)
      SF_TRY(sf_file_reopen(sf_growing_file(results, f), results->folder, growing[f].name,
                            results->extent.lengths[f], error));
  return SF_OK;
}

/* The root rank's share of the start. */
static sf_status prepare_folder(sf_results *results, const sf_case *input, sf_error *error) {
  const char *folder = results->folder;
  /* First, so that a run that is killed does not leave an older summary beside its files. */
  SF_TRY(sf_results_write_summary(results, &(sf_outcome){.state = SF_RUN_RUNNING}, error));
  SF_TRY(take_over(results, error));
  sf_page_discard(folder);
  SF_TRY(sf_file_replace(folder, "case.yaml", write_case, input, error));
  SF_TRY(sf_measured_table_write(folder, input, error));
  SF_TRY(sf_geometry_tables_remove(folder, error));
  SF_TRY(sf_indentation_tables_remove(folder, error));
  SF_TRY(sf_texture_files_remove(folder, error));
  return sf_slip_systems_write(folder, results->model, error);
}

static sf_status open_writers(sf_results *results, sf_error *error) {
  sf_arena *arena = &results->arena;
  const sf_model *model = results->model;
  const char *folder = results->folder;
  const sf_mesh mesh = sf_fields_mesh(model);
  SF_TRY(sf_tables_open(&results->tables, arena, folder, model, error));
  SF_TRY(sf_series_reopen(&results->series, results->comm, arena, folder, "fields", &mesh,
                          model->output.compact ? model->grid : NULL, results->threads,
                          results->extent.frame_count, results->extent.frame_times, error));
  SF_TRY(sf_motion_open(&results->motion, arena, folder, model, results->tables.axis_radius, error));
  SF_TRY(sf_orientations_open(&results->orientations, arena, folder, model, results->threads, error));
  SF_TRY(sf_lattice_table_open(&results->lattice, arena, folder, model, error));
  SF_TRY(sf_activity_table_open(&results->activity, arena, folder, model, error));
  SF_TRY(sf_grain_table_open(&results->grains, arena, folder, model, results->threads, error));
  SF_TRY(sf_cycle_table_open(&results->cycles, arena, folder, &results->grains, error));
  results->extent.cycles = &results->cycles;
  /* A failure stays with the archive, which the solver goes on to read. */
  if (results->resumed.stream) sf_cycle_table_archive(&results->cycles, &results->resumed);
  return results->is_root ? sf_tool_series_open(&results->tools, &results->series, model, error) : SF_OK;
}

/* A script may resume at once after a kill -9, and a large run takes seconds to die. */
static sf_status lock_folder(sf_results *results, sf_error *error) {
  return results->options.beginning == SF_BEGIN_RESUME
             ? sf_folder_lock_within(results->folder, 5, &results->lock, error)
             : sf_folder_lock(results->folder, &results->lock, error);
}

/* No rank reads the folder before it is locked, and none changes it before all have read it. */
static sf_status start_files(sf_results *results, const char *folder, const sf_case *input, sf_error *error) {
  results->folder = sf_arena_copy_text(&results->arena, folder);
  if (!results->folder) SF_OUT_OF_MEMORY(error);
  const sf_status locked = results->is_root ? lock_folder(results, error) : SF_OK;
  SF_TRY(sf_comm_agree(results->comm, __func__, locked, error));
  SF_TRY(sf_comm_agree(results->comm, __func__, examine_older_run(results, input, error), error));
  if (results->resumed.stream) results->latest = results->extent.latest;
  if (results->is_root) SF_TRY(prepare_folder(results, input, error));
  return open_writers(results, error);
}

sf_status sf_results_open(const char *folder, const sf_case *input, const sf_model *model,
                          const sf_results_options *options, sf_results **result, sf_error *error) {
  SF_USE_C_LOCALE;
  sf_arena arena = {0};
  sf_results *results;
  *result = NULL;
  SF_NEW(&arena, results, 1, error);
  results->arena = arena;
  results->model = model;
  results->comm = sf_comm_of(model);
  results->is_root = sf_comm_is_root(results->comm);
  results->threads = options->threads;
  results->options = *options;
  results->lock = -1;
  results->checkpoint_at = sf_seconds();
  results->latest = (sf_latest_times){-INFINITY, -INFINITY, -INFINITY, -INFINITY};
  const sf_status status =
      sf_comm_agree(results->comm, __func__, start_files(results, folder, input, error), error);
  if (status == SF_OK)
    *result = results;
  else
    sf_results_destroy(results);
  return status;
}

void sf_results_destroy(sf_results *results) {
  if (!results) return;
  sf_tables_abandon(&results->tables);
  for (int f = 0; f < SF_GROWING_FILES; f++) sf_file_abandon(sf_growing_file(results, f));
  if (results->resumed.stream) (void)fclose(results->resumed.stream);
  sf_folder_release(results->lock);
  sf_arena_free(&results->arena);
}
