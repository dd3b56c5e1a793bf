#include "output/tables/history.h"

#include <math.h>
#include <string.h>

#include "model/part.h"
#include "output/text.h"

enum { AVERAGE_COLUMNS = 26, MOMENT_COLUMNS = 3 };

const char *const sf_probe_suffixes[SF_PROBE_COLUMNS] = {"_ux", "_uy", "_uz", "_fx", "_fy", "_fz", "_fr"};
static const char *const moment_suffixes[MOMENT_COLUMNS] = {"_mx", "_my", "_mz"};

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
  name_columns(tables->reactions.stream, output, moment_suffixes, MOMENT_COLUMNS);
  fputc('\n', tables->reactions.stream);
  fputs("increment,time,F11,F12,F13,F21,F22,F23,F31,F32,F33,P11,P12,P13,P21,P22,P23,P31,P32,P33,"
        "s11,s22,s33,s12,s13,s23,mises,slip\n",
        tables->average.stream);
  fputs("increment,time,iteration,residual,energy\n", tables->convergence.stream);
}

static sf_status flush_all(sf_tables *tables, sf_error *error) {
  SF_TRY(sf_file_flush(&tables->convergence, error));
  SF_TRY(sf_file_flush(&tables->average, error));
  return sf_file_flush(&tables->reactions, error);
}

double sf_axis_radius(const sf_mesh *mesh) {
  double largest = 0;
  for (int n = 0; n < mesh->node_count; n++) {
    const double *x = SF_POSITION(mesh, n);
    largest = fmax(largest, hypot(x[0], x[1]));
  }
  return 1e-9 * largest;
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
  tables->reaction_columns = (SF_PROBE_COLUMNS + MOMENT_COLUMNS) * model->output.probe_count;
  SF_NEW(arena, tables->probe_values, tables->reaction_columns, error);
  if (!sf_comm_is_root(sf_comm_of(model))) return SF_OK;
  if (tables->reactions.stream) return count_reaction_columns(tables, error);
  SF_TRY(sf_file_create(&tables->reactions, folder, "reactions.csv", error));
  SF_TRY(sf_file_create(&tables->average, folder, "average.csv", error));
  SF_TRY(sf_file_create(&tables->convergence, folder, "convergence.csv", error));
  write_headers(tables);
  return flush_all(tables, error);
}

void sf_measure_probe(const sf_model *model, double axis_radius, const sf_set *probe,
                      const sf_increment *increment, double values[SF_PROBE_COLUMNS]) {
  const sf_layout nodes = sf_node_layout(model);
  memset(values, 0, SF_PROBE_COLUMNS * sizeof *values);
  for (int m = 0; m < probe->count; m++) {
    const int node = sf_layout_find_owned(&nodes, probe->members[m]);
    if (node < 0) continue;
    const double *x = sf_local_model(model)->mesh.x[node], *force = increment->reaction[node];
    for (int i = 0; i < 3; i++) {
      values[i] += increment->displacement[node][i];
      values[3 + i] += force[i];
    }
    const double radius = sqrt(x[0] * x[0] + x[1] * x[1]);
    if (radius > axis_radius) values[6] += (force[0] * x[0] + force[1] * x[1]) / radius;
  }
  sf_comm_reduce(nodes.comm, SF_SUM, values, SF_PROBE_COLUMNS);
  for (int i = 0; i < 3 && probe->count > 0; i++) values[i] /= probe->count;
}

/* Where equilibrium is found: small strain leaves a node in its first place. */
static void locate(const sf_model *model, const sf_increment *increment, int node, double x[3]) {
  for (int i = 0; i < 3; i++)
    x[i] =
        sf_local_model(model)->mesh.x[node][i] + (model->small_strain ? 0 : increment->displacement[node][i]);
}

void sf_measure_moment(const sf_model *model, const sf_set *probe, const sf_increment *increment,
                       double moment[3]) {
  const sf_layout nodes = sf_node_layout(model);
  double centroid[3] = {0, 0, 0}, x[3], share[3];
  for (int m = 0; m < probe->count; m++) {
    const int node = sf_layout_find_owned(&nodes, probe->members[m]);
    if (node < 0) continue;
    locate(model, increment, node, x);
    for (int i = 0; i < 3; i++) centroid[i] += x[i] / probe->count;
  }
  sf_comm_reduce(nodes.comm, SF_SUM, centroid, 3);
  moment[0] = moment[1] = moment[2] = 0;
  for (int m = 0; m < probe->count; m++) {
    const int node = sf_layout_find_owned(&nodes, probe->members[m]);
    if (node < 0) continue;
    locate(model, increment, node, x);
    for (int i = 0; i < 3; i++) x[i] -= centroid[i];
    sf_cross(x, increment->reaction[node], share);
    for (int i = 0; i < 3; i++) moment[i] += share[i];
  }
  sf_comm_reduce(nodes.comm, SF_SUM, moment, 3);
}

static void list_average(const sf_average *average, double values[AVERAGE_COLUMNS]) {
  const double(*s)[3] = average->cauchy.m;
  const double rest[] = {
      s[0][0], s[1][1], s[2][2], s[0][1], s[0][2], s[1][2], sf_von_mises(average->cauchy), average->slip};
  memcpy(values, average->F.m, sizeof average->F.m);
  memcpy(values + 9, average->P.m, sizeof average->P.m);
  memcpy(values + 18, rest, sizeof rest);
}

static bool all_finite(const double *values, int count) {
  for (int i = 0; i < count; i++)
    if (!isfinite(values[i])) return false;
  return true;
}

static void write_row(FILE *stream, const sf_increment *increment, const double *values, int count) {
  fprintf(stream, "%d," SF_NUMBER_FORMAT, increment->number, increment->time);
  /* Adding 0 turns −0 into 0. */
  for (int i = 0; i < count; i++) fprintf(stream, "," SF_NUMBER_FORMAT, values[i] + 0.0);
  fputc('\n', stream);
}

sf_status sf_tables_add_increment(sf_tables *tables, const sf_increment *increment, sf_error *error) {
  const sf_output_settings *output = &tables->model->output;
  const int probe_columns = tables->reaction_columns;
  double *moments = tables->probe_values + (size_t)SF_PROBE_COLUMNS * output->probe_count;
  double average[AVERAGE_COLUMNS];
  list_average(&increment->average, average);
  for (int p = 0; p < output->probe_count; p++)
    sf_measure_probe(tables->model, tables->axis_radius, &output->probes[p], increment,
                     tables->probe_values + (size_t)SF_PROBE_COLUMNS * p);
  for (int p = 0; p < output->probe_count; p++)
    sf_measure_moment(tables->model, &output->probes[p], increment, moments + (size_t)MOMENT_COLUMNS * p);
  sf_comm *comm = sf_comm_of(tables->model);
  SF_TRY(sf_comm_agree(comm, __func__, SF_OK, error));
  if (!sf_comm_is_root(comm)) return SF_OK;
  if (!all_finite(average, AVERAGE_COLUMNS)) return sf_not_finite("average.csv", increment->time, error);
  if (!all_finite(tables->probe_values, probe_columns))
    return sf_not_finite("reactions.csv", increment->time, error);
  write_row(tables->average.stream, increment, average, AVERAGE_COLUMNS);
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
  SF_TRY(sf_file_close(&tables->average, error));
  return sf_file_close(&tables->reactions, error);
}

void sf_tables_abandon(sf_tables *tables) {
  sf_file_abandon(&tables->convergence);
  sf_file_abandon(&tables->average);
  sf_file_abandon(&tables->reactions);
}
