#include "output/tables/lattice_strains.h"

#include "model/part.h"
#include "output/tables/rows.h"
#include "output/text.h"

static const char name[] = "lattice_strains.csv";

sf_status sf_lattice_table_open(sf_lattice_table *table, sf_arena *arena, const char *folder,
                                const sf_model *model, sf_error *error) {
  const sf_measurements *asked = &model->output.measurements;
  table->model = model;
  SF_NEW(arena, table->strains, asked->reflection_count, error);
  SF_NEW(arena, table->row, 2 * asked->reflection_count, error);
  if (table->file.stream || !sf_comm_is_root(sf_comm_of(model))) return SF_OK;
  if (asked->reflection_count == 0) return sf_file_discard(folder, name, error);
  SF_TRY(sf_file_create(&table->file, folder, name, error));
  fputs("increment,time", table->file.stream);
  for (int c = 0; c < 2 * asked->reflection_count; c++) {
    fputc(',', table->file.stream);
    sf_csv_text(table->file.stream, asked->reflections[c / 2].name, c % 2 ? "_volume" : "");
  }
  fputc('\n', table->file.stream);
  return sf_file_flush(&table->file, error);
}

sf_status sf_lattice_table_add(sf_lattice_table *table, const sf_increment *increment, sf_error *error) {
  const int count = table->model->output.measurements.reflection_count;
  if (count == 0) return SF_OK;
  SF_TRY(sf_lattice_strains(increment->body, table->strains, error));
  if (!sf_comm_is_root(sf_comm_of(table->model))) return SF_OK;
  for (int c = 0; c < 2 * count; c++)
    table->row[c] = c % 2 ? table->strains[c / 2].share : table->strains[c / 2].strain;
  return sf_add_row(&table->file, name, increment->number, increment->time, table->row, 2 * count, error);
}
