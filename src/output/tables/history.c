#include "output/tables/history.h"

#include "model/part.h"
#include "model/tools.h"
#include "output/tables/rows.h"
#include "output/text.h"

static void name_columns(FILE *stream, const sf_output_settings *output, const char *const suffixes[],
                         int count) {
  for (int p = 0; p < output->probe_count; p++)
    for (int c = 0; c < count; c++) {
      fputc(',', stream);
      sf_csv_text(stream, output->probes[p].name, suffixes[c]);
    }
}

static void write_headers(const sf_tables *tables) {
  const sf_output_settings *output = &tables->model->output;
  fputs("increment,time", tables->reactions.stream);
  name_columns(tables->reactions.stream, output, sf_probe_suffixes, SF_PROBE_COLUMNS);
  name_columns(tables->reactions.stream, output, sf_probe_suffixes + SF_PROBE_COLUMNS, SF_MOMENT_COLUMNS);
  fputc('\n', tables->reactions.stream);
  fputs("increment,time", tables->average.stream);
  for (int c = 0; c < SF_AVERAGE_COLUMNS; c++)
    if (sf_has_average_column(tables->model, c)) fprintf(tables->average.stream, ",%s", sf_average_names[c]);
  fputc('\n', tables->average.stream);
  fputs("increment,time,iteration,residual,energy\n", tables->convergence.stream);
  if (!tables->tools.stream) return;
  fputs("increment,time", tables->tools.stream);
  for (int k = 0; k < SF_TOOL_COLUMNS * tables->model->tool_count; k++) {
    fputc(',', tables->tools.stream);
    sf_csv_text(tables->tools.stream, tables->model->tools[k / SF_TOOL_COLUMNS].name,
                sf_tool_suffixes[k % SF_TOOL_COLUMNS]);
  }
  for (int t = 0; t < tables->model->tool_count; t++)
    for (int c = 0; tables->indenters[t].tool && c < SF_INDENTER_COLUMNS; c++) {
      fputc(',', tables->tools.stream);
      sf_csv_text(tables->tools.stream, tables->model->tools[t].name, sf_indenter_suffixes[c]);
    }
  fputc('\n', tables->tools.stream);
}

static sf_status flush_all(sf_tables *tables, sf_error *error) {
  SF_TRY(sf_file_flush(&tables->convergence, error));
  if (tables->tools.stream) SF_TRY(sf_file_flush(&tables->tools, error));
  SF_TRY(sf_file_flush(&tables->average, error));
  return sf_file_flush(&tables->reactions, error);
}

/* A table that goes on keeps the columns of its header, which may end before the moments. */
static sf_status count_reaction_columns(sf_tables *tables, sf_error *error) {
  FILE *stream = fopen(tables->reactions.path, "rb");
  if (!stream) return sf_file_failure(tables->reactions.path, "read", error);
  int commas = 0;
  for (int c, quoted = 0; (c = fgetc(stream)) != EOF && (quoted || c != '\n'); quoted ^= c == '"')
    commas += c == ',' && !quoted;
  (void)fclose(stream);
  if (commas - 1 < tables->reaction_columns) tables->reaction_columns = commas - 1;
  return SF_OK;
}

sf_status sf_tables_open(sf_tables *tables, sf_arena *arena, const char *folder, const sf_model *model,
                         sf_error *error) {
  tables->model = model;
  tables->axis_radius = sf_axis_radius(&model->mesh);
  tables->reaction_columns = (SF_PROBE_COLUMNS + SF_MOMENT_COLUMNS) * model->output.probe_count;
  SF_NEW(arena, tables->probe_values, tables->reaction_columns, error);
  SF_NEW(arena, tables->indenters, model->tool_count, error);
  for (int t = 0; t < model->tool_count; t++) {
    tables->indenters[t] = sf_indenter_of(model, t);
    tables->tool_columns += SF_TOOL_COLUMNS + (tables->indenters[t].tool ? SF_INDENTER_COLUMNS : 0);
  }
  SF_NEW(arena, tables->tool_values, tables->tool_columns, error);
  if (!sf_comm_is_root(sf_comm_of(model))) return SF_OK;
  if (tables->reactions.stream) return count_reaction_columns(tables, error);
  SF_TRY(sf_file_create(&tables->reactions, folder, "reactions.csv", error));
  SF_TRY(sf_file_create(&tables->average, folder, "average.csv", error));
  SF_TRY(sf_file_create(&tables->convergence, folder, "convergence.csv", error));
  SF_TRY(model->tool_count > 0 ? sf_file_create(&tables->tools, folder, "tools.csv", error)
                               : sf_file_discard(folder, "tools.csv", error));
  write_headers(tables);
  return flush_all(tables, error);
}

static void list_tools(const sf_tables *tables, const sf_increment *increment) {
  const sf_model *model = tables->model;
  double *next = tables->tool_values;
  for (int t = 0; t < model->tool_count; t++, next += SF_TOOL_COLUMNS) sf_list_tool(increment, t, next);
  for (int t = 0; t < model->tool_count; t++) {
    if (!tables->indenters[t].tool) continue;
    sf_measure_indenter(&model->mesh, &tables->indenters[t], &increment->contact->tools[t], next);
    next += SF_INDENTER_COLUMNS;
  }
}

sf_status sf_tables_add_increment(sf_tables *tables, const sf_increment *increment, sf_error *error) {
  const sf_output_settings *output = &tables->model->output;
  const int probe_columns = tables->reaction_columns;
  double *moments = tables->probe_values + (size_t)SF_PROBE_COLUMNS * output->probe_count;
  double average[SF_AVERAGE_COLUMNS];
  sf_list_average(&increment->average, average);
  for (int p = 0; p < output->probe_count; p++)
    sf_measure_probe(tables->model, tables->axis_radius, &output->probes[p], increment,
                     tables->probe_values + (size_t)SF_PROBE_COLUMNS * p);
  for (int p = 0; p < output->probe_count; p++)
    sf_measure_moment(tables->model, &output->probes[p], increment, moments + (size_t)SF_MOMENT_COLUMNS * p);
  sf_comm *comm = sf_comm_of(tables->model);
  SF_TRY(sf_comm_agree(comm, __func__, SF_OK, error));
  if (!sf_comm_is_root(comm)) return SF_OK;
  SF_TRY(sf_check_row("average.csv", increment->time, average, SF_AVERAGE_COLUMNS, error));
  SF_TRY(sf_check_row("reactions.csv", increment->time, tables->probe_values, probe_columns, error));
  const int tool_columns = tables->tool_columns;
  list_tools(tables, increment);
  SF_TRY(sf_check_row("tools.csv", increment->time, tables->tool_values, tool_columns, error));
  if (tool_columns > 0)
    sf_write_row(tables->tools.stream, increment->number, increment->time, tables->tool_values, tool_columns);
  int count = 0;
  for (int c = 0; c < SF_AVERAGE_COLUMNS; c++)
    if (sf_has_average_column(tables->model, c)) average[count++] = average[c];
  sf_write_row(tables->average.stream, increment->number, increment->time, average, count);
  sf_write_row(tables->reactions.stream, increment->number, increment->time, tables->probe_values,
               probe_columns);
  return flush_all(tables, error);
}

sf_status sf_tables_add_iteration(sf_tables *tables, const sf_iteration *iteration, sf_error *error) {
  const double row[] = {iteration->iteration, iteration->residual, iteration->energy};
  /* Flushed at once, because this table is what a user watches while an increment struggles. */
  return sf_add_row(&tables->convergence, "convergence.csv", iteration->increment, iteration->time, row, 3,
                    error);
}

sf_status sf_tables_close(sf_tables *tables, sf_error *error) {
  SF_TRY(sf_file_close(&tables->convergence, error));
  if (tables->tools.stream) SF_TRY(sf_file_close(&tables->tools, error));
  SF_TRY(sf_file_close(&tables->average, error));
  return sf_file_close(&tables->reactions, error);
}

void sf_tables_abandon(sf_tables *tables) {
  sf_file_abandon(&tables->convergence);
  sf_file_abandon(&tables->tools);
  sf_file_abandon(&tables->average);
  sf_file_abandon(&tables->reactions);
}
