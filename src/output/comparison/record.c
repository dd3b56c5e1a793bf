#include "output/comparison/record.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "output/tables/history.h"

/* Less those that the case omits, and with the variables that it asks for. */
static const unsigned compared =
    1U << SF_ARRAY_DISPLACEMENT | 1U << SF_ARRAY_STRESS | 1U << SF_ARRAY_MISES | 1U << SF_ARRAY_SLIP;

static sf_status failure(const sf_record *record, sf_error *error) {
  return sf_file_failure(record->folder, "keep a temporary file here", error);
}

/* Unlinked at once, so that nothing is left behind however the program ends. */
static sf_status open_spool(sf_record *record, sf_error *error) {
  char path[SF_PATH_SIZE];
  SF_TRY(sf_path_join(path, record->folder, ".slipfem-XXXXXX", error));
  const int descriptor = mkstemp(path);
  if (descriptor < 0) return failure(record, error);
  (void)unlink(path);
  record->spool = fdopen(descriptor, "w+b");
  if (record->spool) return SF_OK;
  (void)close(descriptor);
  return failure(record, error);
}

static sf_status allocate_points(sf_record *record, sf_arena *arena, sf_error *error) {
  const sf_mesh *mesh = &record->model->mesh;
  SF_NEW(arena, record->first_point, mesh->element_count + 1, error);
  for (int e = 0; e < mesh->element_count; e++) {
    const int members = sf_grain_member_count(&record->model->grains[record->model->element_grain[e]]);
    record->first_point[e + 1] =
        record->first_point[e] + (size_t)mesh->types[e]->point_count * (size_t)members;
  }
  SF_NEW(arena, record->volumes, record->first_point[mesh->element_count], error);
  SF_NEW(arena, record->orientations, record->first_point[mesh->element_count], error);
  return SF_OK;
}

sf_status sf_record_open(sf_record *record, sf_arena *arena, const char *folder, const sf_model *model,
                         int threads, sf_error *error) {
  *record = (sf_record){.model = model,
                        .folder = folder,
                        .threads = threads,
                        .axis_radius = sf_axis_radius(&model->mesh),
                        .frame_time = -INFINITY,
                        .time = -INFINITY,
                        .curve_count = SF_PROBE_COLUMNS * model->output.probe_count +
                                       SF_COMPARED_TOOL_COLUMNS * model->tool_count + SF_STRESS_COLUMNS};
  SF_NEW(arena, record->curves, record->curve_count, error);
  SF_TRY(allocate_points(record, arena, error));
  return open_spool(record, error);
}

static void take_curves(sf_record *record, const sf_increment *increment) {
  const sf_model *model = record->model;
  double *next = record->curves;
  for (int p = 0; p < model->output.probe_count; p++, next += SF_PROBE_COLUMNS)
    sf_measure_probe(model, record->axis_radius, &model->output.probes[p], increment, next);
  for (int t = 0; t < model->tool_count; t++, next += SF_COMPARED_TOOL_COLUMNS) {
    double values[SF_TOOL_COLUMNS];
    sf_list_tool(increment, t, values);
    memcpy(next, values, SF_COMPARED_TOOL_COLUMNS * sizeof *values);
  }
  const double(*s)[3] = increment->average.cauchy.m;
  const double stress[SF_STRESS_COLUMNS] = {
      s[0][0], s[1][1], s[2][2], s[0][1], s[0][2], s[1][2], sf_von_mises(increment->average.cauchy)};
  memcpy(next, stress, sizeof stress);
}

/* Each member of an aggregate counts as a point. */
static void take_points(const sf_record *record, const sf_body *body, int element) {
  size_t next = record->first_point[element];
  for (int p = 0; p < record->model->mesh.types[element]->point_count; p++) {
    const double volume = sf_body_point(body, element, p).volume;
    for (int m = 0; m < sf_body_member_count(body, element); m++, next++) {
      sf_point_outputs outputs;
      record->volumes[next] = volume * sf_body_member(body, element, p, m, &outputs);
      sf_rotation_to_quaternion(sf_polar_rotation(outputs.Fe), record->orientations[next]);
    }
  }
}

static sf_status take_frame(sf_record *record, const sf_increment *increment, sf_error *error) {
  const int count = record->model->mesh.element_count;
  sf_frame frame;
  sf_arena_free(&record->frame_arena);
  SF_TRY(sf_fields_gather(record->model, increment, compared & ~record->model->output.omitted_arrays, true,
                          &record->frame_arena, &frame, error));
  record->fields = frame.arrays;
  record->field_count = frame.array_count;
#pragma omp parallel for num_threads(record->threads) schedule(static) if (count > 32)
  for (int e = 0; e < count; e++) take_points(record, increment->body, e);
  record->frame_time = increment->time;
  return SF_OK;
}

typedef bool mover(void *data, size_t bytes, FILE *stream);

static bool put(void *data, size_t bytes, FILE *stream) {
  return fwrite(data, 1, bytes, stream) == bytes;
}

static bool get(void *data, size_t bytes, FILE *stream) {
  return fread(data, 1, bytes, stream) == bytes;
}

/* The one layout for both directions. Fields are read back into the last frame's arrays, which are idle then.
 */
static bool move_state(sf_record *record, mover *move) {
  FILE *spool = record->spool;
  if (!move(&record->time, sizeof record->time, spool) ||
      !move(&record->has_frame, sizeof record->has_frame, spool) ||
      !move(record->curves, (size_t)record->curve_count * sizeof *record->curves, spool))
    return false;
  if (!record->has_frame) return true;
  for (int f = 0; f < record->field_count; f++)
    if (!move((void *)record->fields[f].values, sf_array_bytes(&record->fields[f]), spool)) return false;
  const size_t points = record->first_point[record->model->mesh.element_count];
  return move(record->orientations, points * sizeof *record->orientations, spool);
}

sf_status sf_record_add(void *context, const sf_increment *increment, sf_error *error) {
  sf_record *record = context;
  if (increment->time <= record->frame_time) return SF_OK;
  record->time = increment->time;
  record->has_frame = increment->last || sf_has_frame(&record->model->output, increment->station);
  take_curves(record, increment);
  if (record->has_frame) SF_TRY(take_frame(record, increment, error));
  return move_state(record, put) ? SF_OK : failure(record, error);
}

sf_status sf_record_rewind(sf_record *record, sf_error *error) {
  record->time = INFINITY;
  record->has_frame = false;
  if (!move_state(record, put) || fseek(record->spool, 0, SEEK_SET) != 0) return failure(record, error);
  return sf_record_next(record, error);
}

sf_status sf_record_next(sf_record *record, sf_error *error) {
  return move_state(record, get) ? SF_OK : failure(record, error);
}

void sf_record_close(sf_record *record) {
  if (record->spool) (void)fclose(record->spool);
  record->spool = NULL;
  sf_arena_free(&record->frame_arena);
}
