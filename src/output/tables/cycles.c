#include "output/tables/cycles.h"

#include "analysis/loops.h"
#include "model/part.h"
#include "output/tables/rows.h"

static const char name[] = "cycles.csv";

sf_status sf_cycle_table_open(sf_cycle_table *table, sf_arena *arena, const char *folder,
                              const sf_grain_table *grains, sf_error *error) {
  const sf_model *model = table->model = grains->model;
  const bool asked = model->output.measurements.cycles != NULL;
  size_t count = SF_LOOP_QUANTITIES;
  SF_TRY(sf_fatigue_table_open(&table->fatigue, arena, folder, grains, &count, error));
  if (asked) SF_TRY(sf_cycles_create(&table->tracker, arena, model, count, error));
  if (table->file.stream || !sf_comm_is_root(sf_comm_of(model))) return SF_OK;
  if (!asked) return sf_file_discard(folder, name, error);
  SF_TRY(sf_file_create(&table->file, folder, name, error));
  fputs("cycle,time,component,peak_stress,valley_stress,strain_range,plastic_strain_range,energy,loop_area,"
        "peak_mises\n",
        table->file.stream);
  return sf_file_flush(&table->file, error);
}

static sf_status write_cycle(void *context, const sf_cycle *cycle, sf_error *error) {
  sf_cycle_table *table = context;
  if (table->model->output.measurements.fatigue) SF_TRY(sf_fatigue_table_add(&table->fatigue, cycle, error));
  if (!table->file.stream) return SF_OK;
  const sf_loop loop = sf_loop_of(cycle);
  const double row[] = {
      loop.component, loop.peak_stress, loop.valley_stress, loop.strain_range, loop.plastic_strain_range,
      loop.energy,    loop.area,        loop.peak_mises};
  return sf_add_row(&table->file, name, cycle->number, cycle->time, row, sizeof row / sizeof *row, error);
}

sf_status sf_cycle_table_add(sf_cycle_table *table, const sf_increment *increment, sf_error *error) {
  const sf_measurements *asked = &table->model->output.measurements;
  sf_cycle_tracker *tracker = &table->tracker;
  if (!asked->cycles || (increment->step <= tracker->step && increment->time <= tracker->cycle.time))
    return SF_OK;
  SF_TRY(sf_loop_measure(table->model, increment, tracker->cycle.end, tracker->now, error));
  if (asked->fatigue) SF_TRY(sf_fatigue_table_measure(&table->fatigue, increment->body, tracker->now, error));
  return sf_cycles_advance(tracker, increment, write_cycle, table, error);
}

void sf_cycle_table_archive(sf_cycle_table *table, sf_archive *archive) {
  const sf_measurements *asked = &table->model->output.measurements;
  if (asked->cycles) sf_cycles_archive(&table->tracker, archive);
  if (asked->fatigue)
    sf_archive_numbers(archive, (double *)table->fatigue.fields,
                       (size_t)table->model->grain_count * SF_FATIGUE_FIELDS);
}
