/* Decides which files each increment goes to. On several ranks every one comes through here, and only the
 * root has the tables open. */
#include "slipfem/results.h"

#include "base/c_locale.h"
#include "base/clock.h"
#include "model/part.h"
#include "output/results/geometry.h"
#include "output/results/indentation.h"
#include "output/results/state.h"
#include "output/tables/texture_files.h"
#include "slipfem/report.h"

static bool is_multiple(int equal_count, int every) {
  return every > 0 && equal_count >= 0 && equal_count % every == 0;
}

/* The first and last states always are due, but none twice: the last may repeat the one before. */
static bool is_due(const sf_increment *increment, bool regular, double latest_time) {
  return increment->time > latest_time && (regular || increment->number == 0 || increment->last);
}

/* Gives the frame room for so many more arrays. */
static sf_status widen(sf_frame *frame, int count, sf_arena *arena, sf_array **added, sf_error *error) {
  sf_array *arrays;
  SF_NEW(arena, arrays, frame->array_count + count, error);
  frame->arrays = memcpy(arrays, frame->arrays, (size_t)frame->array_count * sizeof *arrays);
  *added = arrays + frame->array_count;
  frame->array_count += count;
  return SF_OK;
}

static sf_status add_contact(sf_results *results, const sf_increment *increment, sf_arena *arena,
                             sf_frame *frame, sf_error *error) {
  sf_array *arrays;
  SF_TRY(widen(frame, SF_CONTACT_ARRAYS, arena, &arrays, error));
  SF_TRY(sf_contact_arrays(results->model, increment, arena, arrays, error));
  return sf_tool_series_add(&results->tools, increment, error);
}

/* Each cell has the values of its grain. */
static sf_status add_fatigue_fields(const sf_results *results, sf_arena *arena, sf_frame *frame,
                                    sf_error *error) {
  const sf_model *model = sf_local_model(results->model);
  const size_t count = (size_t)model->mesh.element_count;
  sf_array *arrays;
  SF_TRY(widen(frame, SF_FATIGUE_FIELDS, arena, &arrays, error));
  for (int f = 0; f < SF_FATIGUE_FIELDS; f++) {
    float *values;
    SF_NEW(arena, values, count, error);
    for (size_t e = 0; e < count; e++)
      values[e] = (float)results->cycles.fatigue.fields[model->element_grain[e]][f];
    arrays[f] =
        (sf_array){sf_fatigue_fields[f], SF_ON_CELLS, SF_FLOAT32, 1, .count = count, .values = values};
  }
  return SF_OK;
}

static sf_status write_frame(sf_results *results, const sf_increment *increment, sf_error *error) {
  sf_arena scratch = {.huge_pages = true};
  sf_frame frame;
  sf_status status = sf_fields_gather(results->model, increment, ~results->model->output.omitted_arrays, true,
                                      &scratch, &frame, error);
  if (status == SF_OK && results->model->output.measurements.fatigue)
    status = add_fatigue_fields(results, &scratch, &frame, error);
  if (status == SF_OK && increment->contact)
    status = sf_comm_agree(results->comm, __func__, add_contact(results, increment, &scratch, &frame, error),
                           error);
  if (status == SF_OK) status = sf_series_add(&results->series, &frame, error);
  sf_arena_free(&scratch);
  return status;
}

static sf_status write_due(sf_results *results, const sf_increment *increment, sf_error *error) {
  const sf_output_settings *settings = &results->model->output;
  if (increment->time > results->latest.row) {
    SF_TRY(sf_tables_add_increment(&results->tables, increment, error));
    SF_TRY(sf_motion_add(&results->motion, increment, error));
    SF_TRY(sf_lattice_table_add(&results->lattice, increment, error));
    SF_TRY(sf_activity_table_add(&results->activity, increment, error));
    results->latest.row = increment->time;
  }
  if (is_due(increment, sf_has_frame(settings, increment->station), results->latest.frame)) {
    SF_TRY(write_frame(results, increment, error));
    results->latest.frame = increment->time;
  }
  if (!settings->without_orientations &&
      is_due(increment, is_multiple(increment->station, settings->orientations_every),
             results->latest.orientation)) {
    SF_TRY(sf_orientations_add(&results->orientations, increment, error));
    results->latest.orientation = increment->time;
  }
  if (is_due(increment, is_multiple(increment->station, settings->grains_every), results->latest.grain)) {
    SF_TRY(sf_grain_table_add(&results->grains, increment, error));
    results->latest.grain = increment->time;
  }
  return SF_OK;
}

static sf_status write_ending(sf_results *results, const sf_increment *increment, sf_error *error) {
  SF_TRY(write_due(results, increment, error));
  if (!results->model->is_point)
    SF_TRY(sf_geometry_tables_write(results->folder, results->model, increment, error));
  if (!results->model->output.without_textures)
    SF_TRY(sf_texture_files_write(results->folder, &results->grains, increment, error));
  return results->is_root ? sf_indentation_tables_write(results->folder, &results->tables, increment, error)
                          : SF_OK;
}

/* What an unbroken run would have written too, and hence what a resumed one keeps. */
static sf_status write_regular(sf_results *results, const sf_increment *increment, sf_error *error) {
  sf_extent *extent = &results->extent;
  if (increment->partial) extent->lengths[SF_CONVERGENCE_FILE] = results->tables.convergence.flushed;
  if (increment->partial) return SF_OK;
  /* A cycle may end with a step that takes no time. */
  SF_TRY(sf_cycle_table_add(&results->cycles, increment, error));
  for (int f = SF_CYCLES_FILE; f <= SF_FATIGUE_FILE; f++)
    extent->lengths[f] = sf_growing_file(results, f)->flushed;
  if (increment->time <= results->latest.row) return SF_OK;
  sf_increment regular = *increment;
  regular.last = false;
  SF_TRY(write_due(results, &regular, error));
  for (int f = 0; f < SF_GROWING_FILES; f++) extent->lengths[f] = sf_growing_file(results, f)->flushed;
  extent->latest = results->latest;
  extent->frame_count = results->series.frame_count;
  return SF_OK;
}

/* After a power cut, a checkpoint must not count on rows and frames that never reached the disk. A run that
 * has ended by itself does not wait for its frames, without which it can still be continued. */
static sf_status sync_files(sf_results *results, bool concluded, sf_error *error) {
  if (!concluded) SF_TRY(sf_series_sync(&results->series, error));
  if (!results->is_root) return SF_OK;
  if (!concluded) SF_TRY(sf_series_sync(&results->tools.series, error));
  for (int f = 0; f < SF_GROWING_FILES; f++) SF_TRY(sf_file_sync(sf_growing_file(results, f), error));
  return sf_path_sync(results->folder, ".", error);
}

static sf_status save_if_due(sf_results *results, const sf_increment *increment, sf_error *error) {
  if (!results->options.checkpoints || increment->number == 0) return SF_OK;
  /* Each rank has its own clock, and all must come to the same decision. */
  const double waited = sf_comm_max(results->comm, sf_seconds() - results->checkpoint_at);
  if (!increment->last && waited < results->options.checkpoint_seconds) return SF_OK;
  SF_TRY(sf_comm_agree(results->comm, __func__, sync_files(results, increment->concluded, error), error));
  results->extent.frame_times = results->series.times;
  SF_TRY(sf_checkpoint_write(results->folder, results->model, &results->extent, increment, error));
  results->checkpoint_at = sf_seconds();
  return SF_OK;
}

static sf_status record_increment(void *context, const sf_increment *increment, sf_error *error) {
  SF_USE_C_LOCALE;
  sf_results *results = context;
  /* Now, in case a failure breaks the communicator before the end. */
  (void)sf_others_memory_update(&results->others, results->model);
  SF_TRY(sf_activity_table_begin(&results->activity, increment, error));
  SF_TRY(write_regular(results, increment, error));
  /* The checkpoint first: a batch system may soon follow its SIGTERM with a SIGKILL. */
  SF_TRY(save_if_due(results, increment, error));
  return increment->last ? write_ending(results, increment, error) : SF_OK;
}

static sf_status record_iteration(void *context, const sf_iteration *iteration, sf_error *error) {
  SF_USE_C_LOCALE;
  sf_results *results = context;
  return results->is_root ? sf_tables_add_iteration(&results->tables, iteration, error) : SF_OK;
}

sf_observer sf_results_observer(sf_results *results) {
  return (sf_observer){.context = results,
                       .increment = record_increment,
                       .iteration = record_iteration,
                       .resume = results->resumed.stream ? &results->resumed : NULL};
}

sf_status sf_results_update(const sf_results *results, const sf_outcome *outcome, sf_error *error) {
  SF_USE_C_LOCALE;
  return results->is_root ? sf_results_write_summary(results, outcome, error) : SF_OK;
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

static sf_status finish_files(sf_results *results, sf_outcome *outcome, sf_error *error) {
  /* An index that cannot be written must not keep the summary from saying how the run ended. */
  sf_error unlisted;
  sf_status listed = sf_series_finish(&results->series, &unlisted);
  if (listed == SF_OK) listed = sf_series_finish(&results->tools.series, &unlisted);
  SF_TRY(sf_tables_close(&results->tables, error));
  for (int f = 0; f < SF_GROWING_FILES; f++) SF_TRY(sf_file_close(sf_growing_file(results, f), error));
  SF_TRY(sf_results_write_summary(results, outcome, error));
  if (!results->options.without_report) {
    SF_TRY(write_report(results, outcome, error));
    SF_TRY(sf_results_write_summary(results, outcome, error));
  }
  if (listed != SF_OK) *error = unlisted;
  return listed;
}

sf_status sf_results_finish(sf_results *results, sf_outcome *outcome, sf_error *error) {
  SF_USE_C_LOCALE;
  const bool whole = sf_others_memory_update(&results->others, results->model);
  const sf_status status = results->is_root ? finish_files(results, outcome, error) : SF_OK;
  /* A broken communicator would only repeat the error that ended the analysis. */
  return whole ? sf_comm_agree(results->comm, __func__, status, error) : status;
}
