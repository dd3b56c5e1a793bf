#include "output/grains.h"

#include <math.h>
#include <string.h>

#include "output/slip_systems.h"
#include "output/sums.h"
#include "output/text.h"

/* Threads measure a batch of grains, which is then written in order. */
enum { BATCH = 1024 };
enum {
  VOLUME,
  CURRENT_VOLUME,
  STRESS,
  MISES = STRESS + 6,
  STRAIN,
  SLIP = STRAIN + 6,
  ANGLES,
  SPREAD = ANGLES + 3,
  SYSTEMS
};

static sf_status sort_by_grain(sf_grain_table *table, sf_arena *arena, sf_error *error) {
  const sf_model *model = table->model;
  const sf_mesh *mesh = &model->mesh;
  SF_NEW(arena, table->first_element, model->grain_count + 1, error);
  SF_NEW(arena, table->first_point, model->grain_count + 1, error);
  SF_NEW(arena, table->elements, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) {
    table->first_element[model->element_grain[e]]++;
    table->first_point[model->element_grain[e] + 1] += (size_t)mesh->types[e]->point_count;
  }
  for (int g = 0; g < model->grain_count; g++) {
    table->first_element[g + 1] += table->first_element[g];
    table->first_point[g + 1] += table->first_point[g];
  }
  /* Filling from the back moves each grain's end to its start. */
  for (int e = mesh->element_count - 1; e >= 0; e--)
    table->elements[--table->first_element[model->element_grain[e]]] = e;
  SF_NEW(arena, table->points, table->first_point[model->grain_count], error);
  return SF_OK;
}

sf_status sf_grain_table_open(sf_grain_table *table, sf_arena *arena, const char *folder,
                              const sf_model *model, int threads, sf_error *error) {
  *table = (sf_grain_table){
      .model = model, .file = table->file, .threads = threads, .system_count = sf_reported_systems(model)};
  SF_TRY(sort_by_grain(table, arena, error));
  SF_NEW(arena, table->batch, BATCH * (SYSTEMS + table->system_count), error);
  SF_NEW(arena, table->groups, model->material_count, error);
  for (int m = 0; m < model->material_count; m++) {
    const sf_lattice *lattice = sf_material_lattice(&model->materials[m]);
    table->groups[m] = lattice ? sf_symmetry_group_of(lattice) : (sf_symmetry_group){1, {{1, 0, 0, 0}}};
  }
  if (table->file.stream) return SF_OK;
  SF_TRY(sf_file_create(&table->file, folder, "grains.csv", error));
  fputs(SF_GRAINS_SIGNATURE
        "volume,current_volume,s11,s22,s33,s12,s13,s23,mises,e11,e22,e33,e12,e13,e23,slip,"
        "phi1,Phi,phi2,spread",
        table->file.stream);
  for (int g = 0; g < table->system_count; g++) fprintf(table->file.stream, ",slip_%d", g + 1);
  fputc('\n', table->file.stream);
  return sf_file_flush(&table->file, error);
}

int sf_grain_material(const sf_grain_table *table, int grain) {
  const int first = table->first_element[grain];
  return first < table->first_element[grain + 1] ? table->model->element_material[table->elements[first]]
                                                 : -1;
}

/* Also keeps the orientations of the grain's points. */
static sf_sums grain_means(const sf_grain_table *table, const sf_body *body, int grain) {
  sf_sums sums = {.system_count = table->system_count};
  sf_weighted_orientation *next = table->points + table->first_point[grain];
  for (int k = table->first_element[grain]; k < table->first_element[grain + 1]; k++)
    for (int p = 0; p < table->model->mesh.types[table->elements[k]]->point_count; p++, next++) {
      const sf_summand point = sf_sums_add(&sums, table->model, body, table->elements[k], p);
      sf_rotation_to_quaternion(sf_polar_rotation(point.Fe), next->quaternion);
      next->weight = point.volume;
    }
  sf_sums_divide(&sums);
  return sums;
}

static void list_tensor(const sf_matrix *a, double list[6]) {
  memcpy(list, (double[]){a->m[0][0], a->m[1][1], a->m[2][2], a->m[0][1], a->m[0][2], a->m[1][2]},
         6 * sizeof *list);
}

static double *row_of(const sf_grain_table *table, int grain) {
  return table->batch + (size_t)(grain % BATCH) * (size_t)(SYSTEMS + table->system_count);
}

static void measure_grain(const sf_grain_table *table, const sf_body *body, int grain) {
  const int material = sf_grain_material(table, grain);
  if (material < 0) return;
  const sf_sums means = grain_means(table, body, grain);
  const size_t first = table->first_point[grain], count = table->first_point[grain + 1] - first;
  double *row = row_of(table, grain), mean[4];
  row[VOLUME] = means.volume;
  row[CURRENT_VOLUME] = means.current_volume;
  list_tensor(&means.stress, row + STRESS);
  row[MISES] = sf_von_mises(means.stress);
  list_tensor(&means.strain, row + STRAIN);
  row[SLIP] = means.slip;
  row[SPREAD] = sf_mean_orientation(&table->groups[material], count, table->points + first, mean);
  sf_rotation_to_bunge(sf_rotation_from_quaternion(mean), row + ANGLES);
  memcpy(row + SYSTEMS, means.system_slip, (size_t)table->system_count * sizeof *row);
}

static sf_status write_row(const sf_grain_table *table, double time, int grain, sf_error *error) {
  const int material = sf_grain_material(table, grain), count = SYSTEMS + table->system_count;
  const double *row = row_of(table, grain);
  if (material < 0) return SF_OK;
  for (int c = 0; c < count; c++)
    if (!isfinite(row[c])) return sf_not_finite("grains.csv", time, error);
  fprintf(table->file.stream, SF_NUMBER_FORMAT ",%d,%d", time, table->model->grains[grain].number,
          material + 1);
  for (int c = 0; c < count; c++) fprintf(table->file.stream, "," SF_NUMBER_FORMAT, row[c] + 0.0);
  fputc('\n', table->file.stream);
  return SF_OK;
}

sf_status sf_grain_table_add(sf_grain_table *table, const sf_increment *increment, sf_error *error) {
  const int count = table->model->grain_count;
  for (int first = 0; first < count; first += BATCH) {
    const int end = count - first < BATCH ? count : first + BATCH;
#pragma omp parallel for num_threads(table->threads) schedule(guided) if (end - first > 1)
    for (int g = first; g < end; g++) measure_grain(table, increment->body, g);
    for (int g = first; g < end; g++) SF_TRY(write_row(table, increment->time, g, error));
  }
  return sf_file_flush(&table->file, error);
}
