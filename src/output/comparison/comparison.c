/* Walks the two records together, and writes comparison.csv. */
#include "slipfem/comparison.h"

#include <math.h>

#include "base/c_locale.h"
#include "output/comparison/frames.h"
#include "output/ownership.h"
#include "output/report/page.h"
#include "output/tables/history.h"
#include "output/text.h"

#define TABLE_NAME "comparison.csv"
/* Ten times the solver's usual tolerance: as a share of a measure's peak, or as an angle in degrees. */
#define NOISE 1e-5

struct sf_comparison {
  sf_arena arena;
  const char *folder;
  const sf_side *sides;
  const sf_outcome *outcomes;
  sf_record records[SF_SIDES];
  sf_paired_frames frames;
  sf_differences differences;
};

static sf_status name_rows(sf_comparison *comparison, sf_error *error) {
  static const char *const stresses[SF_STRESS_COLUMNS] = {"s11", "s22", "s33", "s12", "s13", "s23", "mises"};
  static const char *const angles[SF_ANGLE_COLUMNS] = {"_largest", "_mean"};
  const sf_model *model = comparison->sides->model;
  const sf_output_settings *output = &model->output;
  SF_NEW(&comparison->arena, comparison->differences.rows,
         comparison->records->curve_count + SF_ANGLE_COLUMNS, error);
  sf_difference *row = comparison->differences.rows;
  for (int p = 0; p < output->probe_count; p++)
    for (int c = 0; c < SF_PROBE_COLUMNS; c++)
      *row++ = (sf_difference){.name = output->probes[p].name,
                               .suffix = sf_probe_suffixes[c],
                               .measure = c < 3 ? SF_DISPLACEMENTS : SF_FORCES};
  for (int t = 0; t < model->tool_count; t++)
    for (int c = 0; c < SF_COMPARED_TOOL_COLUMNS; c++)
      *row++ = (sf_difference){.name = model->tools[t].name,
                               .suffix = sf_tool_suffixes[c],
                               .measure = c < 3 ? SF_DISPLACEMENTS : SF_FORCES};
  for (int c = 0; c < SF_STRESS_COLUMNS; c++)
    *row++ = (sf_difference){.name = stresses[c], .suffix = "", .measure = SF_STRESSES};
  for (int c = 0; c < SF_ANGLE_COLUMNS; c++)
    *row++ = (sf_difference){.name = "misorientation", .suffix = angles[c], .measure = SF_ANGLES};
  return SF_OK;
}

static sf_status start(sf_comparison *comparison, int threads, sf_error *error) {
  static const char *const names[] = {TABLE_NAME, "misorientation.csv", "report.html", NULL};
  SF_TRY(sf_files_protect(comparison->folder, names, error));
  SF_TRY(sf_series_protect(comparison->folder, "comparison", error));
  SF_TRY(sf_folder_make(comparison->folder, error));
  SF_TRY(sf_file_discard(comparison->folder, TABLE_NAME, error));
  sf_page_discard(comparison->folder);
  for (int s = 0; s < SF_SIDES; s++)
    SF_TRY(sf_record_open(&comparison->records[s], &comparison->arena, comparison->folder,
                          comparison->sides[s].model, threads, error));
  SF_TRY(sf_paired_frames_open(&comparison->frames, &comparison->arena, comparison->records, error));
  return name_rows(comparison, error);
}

sf_status sf_comparison_open(const char *folder, const sf_side sides[SF_SIDES], int threads,
                             sf_comparison **result, sf_error *error) {
  SF_USE_C_LOCALE;
  sf_arena arena = {0};
  sf_comparison *comparison;
  *result = NULL;
  SF_NEW(&arena, comparison, 1, error);
  comparison->arena = arena;
  comparison->folder = folder;
  comparison->sides = sides;
  const sf_status status = start(comparison, threads, error);
  if (status == SF_OK)
    *result = comparison;
  else
    sf_comparison_destroy(comparison);
  return status;
}

sf_observer sf_comparison_observer(sf_comparison *comparison, int side) {
  return (sf_observer){.context = &comparison->records[side], .increment = sf_record_add};
}

static void note(sf_difference *row, double time, const double values[SF_SIDES], double difference) {
  row->final = fabs(difference);
  row->final_time = time;
  if (row->final > row->largest) {
    row->largest = row->final;
    row->largest_time = time;
  }
  for (int s = 0; s < SF_SIDES; s++) {
    row->final_values[s] = values[s];
    row->peak = fmax(row->peak, fabs(values[s]));
  }
}

static sf_status compare_states(sf_comparison *comparison, sf_error *error) {
  const sf_record *first = &comparison->records[0], *second = &comparison->records[1];
  sf_difference *row = comparison->differences.rows;
  comparison->differences.count = first->curve_count + SF_ANGLE_COLUMNS;
  for (int c = 0; c < first->curve_count; c++)
    note(row++, first->time, (double[]){first->curves[c], second->curves[c]},
         second->curves[c] - first->curves[c]);
  if (!first->has_frame || !second->has_frame) return SF_OK;
  sf_angles angles;
  SF_TRY(sf_paired_frames_add(&comparison->frames, comparison->sides, &angles, error));
  for (int c = 0; c < SF_ANGLE_COLUMNS; c++)
    note(row++, first->time, (double[]){angles.turned[0][c], angles.turned[1][c]}, angles.between[c]);
  return SF_OK;
}

/* A run that fails repeats its last state with a frame, so of equal times the one without is passed first. */
static bool lags(const sf_record *record, const sf_record *other) {
  return record->time < other->time || (record->time == other->time && record->has_frame <= other->has_frame);
}

static sf_status walk_records(sf_comparison *comparison, sf_error *error) {
  sf_record *first = &comparison->records[0], *second = &comparison->records[1];
  SF_TRY(sf_record_rewind(first, error));
  SF_TRY(sf_record_rewind(second, error));
  while (isfinite(first->time) && isfinite(second->time)) {
    if (first->time == second->time) SF_TRY(compare_states(comparison, error));
    const bool first_lags = lags(first, second);
    if (lags(second, first)) SF_TRY(sf_record_next(second, error));
    if (first_lags) SF_TRY(sf_record_next(first, error));
  }
  return SF_OK;
}

static void mark_negligible(const sf_differences *differences) {
  double scales[SF_MEASURE_COUNT] = {0};
  sf_difference *end = differences->rows + differences->count;
  for (const sf_difference *row = differences->rows; row < end; row++)
    scales[row->measure] = fmax(scales[row->measure], row->peak);
  scales[SF_ANGLES] = 1;
  for (sf_difference *row = differences->rows; row < end; row++)
    row->negligible = row->peak <= NOISE * scales[row->measure];
}

static void write_difference(FILE *stream, const sf_difference *row, double difference, double time) {
  fprintf(stream, "," SF_NUMBER_FORMAT ",", difference);
  if (!row->negligible) fprintf(stream, SF_NUMBER_FORMAT, difference / row->peak);
  fprintf(stream, "," SF_NUMBER_FORMAT, time);
}

static void write_row(FILE *stream, const sf_difference *row) {
  sf_csv_text(stream, row->name, row->suffix);
  for (int s = 0; s < SF_SIDES; s++) fprintf(stream, "," SF_NUMBER_FORMAT, row->final_values[s] + 0.0);
  write_difference(stream, row, row->largest, row->largest_time);
  write_difference(stream, row, row->final, row->final_time);
  fputc('\n', stream);
}

static void write_cost(FILE *stream, const char *name, double first, double second) {
  fprintf(stream, "%s," SF_NUMBER_FORMAT "," SF_NUMBER_FORMAT ",,,,,,\n", name, first, second);
}

static sf_status write_table(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  const sf_comparison *comparison = content;
  const sf_statistics *first = &comparison->outcomes[0].statistics,
                      *second = &comparison->outcomes[1].statistics;
  fprintf(stream, "quantity,%s,%s,largest,largest_relative,largest_time,final,final_relative,final_time\n",
          comparison->sides[0].name, comparison->sides[1].name);
  for (int r = 0; r < comparison->differences.count; r++) write_row(stream, &comparison->differences.rows[r]);
  write_cost(stream, "increments", first->increments, second->increments);
  write_cost(stream, "splits", first->splits, second->splits);
  write_cost(stream, "iterations", (double)first->iterations, (double)second->iterations);
  write_cost(stream, "seconds", comparison->outcomes[0].seconds, comparison->outcomes[1].seconds);
  return SF_OK;
}

sf_status sf_comparison_finish(sf_comparison *comparison, const sf_outcome outcomes[SF_SIDES],
                               sf_differences *differences, sf_error *error) {
  SF_USE_C_LOCALE;
  comparison->outcomes = outcomes;
  SF_TRY(walk_records(comparison, error));
  SF_TRY(sf_series_finish(&comparison->frames.series, error));
  SF_TRY(sf_file_close(&comparison->frames.table, error));
  mark_negligible(&comparison->differences);
  *differences = comparison->differences;
  return sf_file_replace(comparison->folder, TABLE_NAME, write_table, comparison, error);
}

void sf_comparison_destroy(sf_comparison *comparison) {
  if (!comparison) return;
  for (int s = 0; s < SF_SIDES; s++) sf_record_close(&comparison->records[s]);
  sf_file_abandon(&comparison->frames.table);
  sf_arena arena = comparison->arena;
  sf_arena_free(&arena);
}
