#include "output/comparison/frames.h"

#include <math.h>
#include <string.h>

#include "output/text.h"
#include "text/phrase.h"

static int array_count(const sf_record *record) {
  return record->field_count * (SF_SIDES + 1) + 1;
}

sf_status sf_paired_frames_open(sf_paired_frames *frames, sf_arena *arena, const sf_record *records,
                                sf_error *error) {
  const sf_model *model = records->model;
  frames->records = records;
  SF_NEW(arena, frames->cell_angles, model->mesh.element_count, error);
  SF_NEW(arena, frames->initial, records->first_point[model->mesh.element_count], error);
  SF_NEW(arena, frames->groups, model->material_count, error);
  for (int m = 0; m < model->material_count; m++) {
    const sf_lattice *lattice = sf_material_lattice(&model->materials[m]);
    if (lattice) frames->groups[m] = sf_symmetry_group_of(lattice);
  }
  SF_TRY(sf_series_open(&frames->series, arena, records->folder, "comparison", &model->mesh,
                        model->output.compact ? model->grid : NULL, records->threads, error));
  SF_TRY(sf_file_create(&frames->table, records->folder, "misorientation.csv", error));
  fputs("time,largest,mean\n", frames->table.stream);
  return sf_file_flush(&frames->table, error);
}

/* What only the first frame can tell. */
static sf_status start(sf_paired_frames *frames, const sf_side sides[SF_SIDES], sf_error *error) {
  const sf_record *first = frames->records;
  sf_arena *arena = frames->series.arena;
  SF_NEW(arena, frames->names, first->field_count, error);
  SF_NEW(arena, frames->differences, first->field_count, error);
  SF_NEW(arena, frames->arrays, array_count(first), error);
  memcpy(frames->initial, first->orientations,
         first->first_point[first->model->mesh.element_count] * sizeof *frames->initial);
  for (int f = 0; f < frames->records->field_count; f++) {
    const sf_array *field = &first->fields[f];
    SF_NEW(arena, frames->differences[f], field->count * (size_t)field->components, error);
    for (int s = 0; s <= SF_SIDES; s++) {
      frames->names[f][s] =
          sf_format(arena, "%s_%s", field->name, s < SF_SIDES ? sides[s].name : "difference");
      if (!frames->names[f][s]) SF_OUT_OF_MEMORY(error);
    }
  }
  return SF_OK;
}

/* Also leaves each element's mean in cell_angles. */
static void measure_angles(const sf_paired_frames *frames, double (*from)[4], double (*to)[4],
                           double result[SF_ANGLE_COLUMNS]) {
  const sf_record *record = frames->records;
  double largest = 0, sum = 0, volume = 0;
  for (int e = 0; e < record->model->mesh.element_count; e++) {
    const sf_symmetry_group *group = &frames->groups[record->model->element_material[e]];
    if (group->count == 0) continue;
    double cell_sum = 0, cell_volume = 0;
    for (size_t p = record->first_point[e]; p < record->first_point[e + 1]; p++) {
      const double angle = sf_misorientation(group, from[p], to[p]);
      largest = fmax(largest, angle);
      cell_sum += record->volumes[p] * angle;
      cell_volume += record->volumes[p];
    }
    frames->cell_angles[e] = (float)(cell_sum / cell_volume);
    sum += cell_sum;
    volume += cell_volume;
  }
  result[SF_LARGEST_ANGLE] = largest;
  result[SF_MEAN_ANGLE] = volume > 0 ? sum / volume : 0;
}

static void list_field(const sf_paired_frames *frames, int field, sf_array arrays[SF_SIDES + 1]) {
  for (int s = 0; s <= SF_SIDES; s++) {
    arrays[s] = frames->records[s % SF_SIDES].fields[field];
    arrays[s].name = frames->names[field][s];
  }
  const float *first = arrays[0].values, *second = arrays[1].values;
  for (size_t i = 0; i < arrays->count * (size_t)arrays->components; i++)
    frames->differences[field][i] = second[i] - first[i];
  arrays[SF_SIDES].values = frames->differences[field];
}

static sf_status write_frame(sf_paired_frames *frames, sf_error *error) {
  sf_array *next = frames->arrays;
  for (int f = 0; f < frames->records->field_count; f++, next += SF_SIDES + 1) list_field(frames, f, next);
  const size_t cells = (size_t)frames->records->model->mesh.element_count;
  *next =
      (sf_array){"misorientation", SF_ON_CELLS, SF_FLOAT32, 1, NULL, cells, frames->cell_angles, false, NULL};
  return sf_series_add(&frames->series,
                       &(sf_frame){frames->records->time, array_count(frames->records), frames->arrays},
                       error);
}

sf_status sf_paired_frames_add(sf_paired_frames *frames, const sf_side sides[SF_SIDES], sf_angles *angles,
                               sf_error *error) {
  const sf_record *records = frames->records;
  if (frames->series.frame_count == 0) SF_TRY(start(frames, sides, error));
  for (int s = 0; s < SF_SIDES; s++)
    measure_angles(frames, frames->initial, records[s].orientations, angles->turned[s]);
  measure_angles(frames, records[0].orientations, records[1].orientations, angles->between);
  SF_TRY(write_frame(frames, error));
  fprintf(frames->table.stream, SF_NUMBER_FORMAT "," SF_NUMBER_FORMAT "," SF_NUMBER_FORMAT "\n",
          records->time, angles->between[SF_LARGEST_ANGLE], angles->between[SF_MEAN_ANGLE]);
  return sf_file_flush(&frames->table, error);
}
