#include "output/tables/history.h"

#include <math.h>

#include "model/part.h"
#include "model/tools.h"
#include "output/digits.h"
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

static bool all_finite(const double *values, int count) {
  for (int i = 0; i < count; i++)
    if (!isfinite(values[i])) return false;
  return true;
}

static void write_row(FILE *stream, const sf_increment *increment, const double *values, int count) {
  fprintf(stream, "%d," SF_NUMBER_FORMAT, increment->number, increment->time);
  /* Adding 0 turns −0 into 0. */
  for (int i = 0; i < count; i++) {
    char text[1 + SF_DIGITS_SIZE] = ",";
    const char *end = sf_put_general(text + 1, values[i] + 0.0, SF_NUMBER_DIGITS, '\0');
    fwrite(text, 1, (size_t)(end - 1 - text), stream);
  }
  fputc('\n', stream);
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
  if (!all_finite(average, SF_AVERAGE_COLUMNS)) return sf_not_finite("average.csv", increment->time, error);
  if (!all_finite(tables->probe_values, probe_columns))
    return sf_not_finite("reactions.csv", increment->time, error);
  const int tool_columns = tables->tool_columns;
  list_tools(tables, increment);
  if (!all_finite(tables->tool_values, tool_columns))
    return sf_not_finite("tools.csv", increment->time, error);
  if (tool_columns > 0) write_row(tables->tools.stream, increment, tables->tool_values, tool_columns);
  int count = 0;
  for (int c = 0; c < SF_AVERAGE_COLUMNS; c++)
    if (sf_has_average_column(tables->model, c)) average[count++] = average[c];
  write_row(tables->average.stream, increment, average, count);
  write_row(tables->reactions.stream, increment, tables->probe_values, probe_columns);
  return flush_all(tables, error);
}

sf_status sf_tables_add_iteration(sf_tables *tables, const sf_iteration *iteration, sf_error *error) {
  if (!isfinite(iteration->residual) || !isfinite(iteration->energy))
    return sf_not_finite("convergence.csv", iteration->time, error);
  fprintf(tables->convergence.stream,
          "%d," SF_NUMBER_FORMAT ",%d," SF_NUMBER_FORMAT "," SF_NUMBER_FORMAT "\n", iteration->increment,
          iteration->time, iteration->iteration, iteration->residual, iteration->energy);
  /* At once, because this table is what a user watches while an increment struggles. */
  return sf_file_flush(&tables->convergence, error);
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
