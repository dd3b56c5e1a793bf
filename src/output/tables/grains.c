#include "output/tables/grains.h"

#include <math.h>
#include <string.h>

#include "analysis/strains.h"
#include "mechanics/state/after_commit.h"
#include "model/part.h"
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
  STANDARD_COLUMNS
};

static sf_status sort_by_grain(sf_grain_table *table, sf_arena *arena, sf_error *error) {
  const sf_model *model = sf_local_model(table->model);
  const sf_mesh *mesh = &model->mesh;
  SF_NEW(arena, table->leaders, model->grain_count, error);
  for (int g = 0; g < model->grain_count; g++) table->leaders[g] = -1;
  for (int e = table->model->mesh.element_count - 1; e >= 0; e--)
    table->leaders[table->model->element_grain[e]] = e;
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
    table->elements[--table->first_element[model->element_grain[e]]] = sf_whole_element(model, e);
  return SF_OK;
}

static void name_columns(const sf_output_variable *variable, FILE *stream) {
  const sf_variable *declared = variable->declared;
  for (int c = 0; c < variable->count; c++) {
    fprintf(stream, ",%s", declared->column ? declared->column : declared->name);
    if (variable->strain)
      fprintf(stream, "_%d", (const int[]){11, 22, 33, 12, 13, 23}[c % 6]);
    else if (variable->count > 1 || variable->per_system)
      fprintf(stream, "_%d", c + 1);
  }
}

sf_status sf_grain_table_open(sf_grain_table *table, sf_arena *arena, const char *folder,
                              const sf_model *model, int threads, sf_error *error) {
  *table = (sf_grain_table){.model = model, .file = table->file, .threads = threads};
  for (int v = 0; v < model->output.variable_count; v++)
    table->component_count += model->output.variables[v].count;
  SF_TRY(sort_by_grain(table, arena, error));
  const int batch = model->grain_count < BATCH ? model->grain_count : BATCH;
  SF_NEW(arena, table->sums, batch, error);
  SF_NEW(arena, table->variable_sums, (size_t)batch * (size_t)table->component_count, error);
  SF_NEW(arena, table->clouds, batch, error);
  SF_NEW(arena, table->cloud_sums, batch, error);
  if (sf_model_reorients(model)) {
    SF_NEW(arena, table->twin_volumes, batch, error);
    SF_NEW(arena, table->twin_leaders, batch, error);
  }
  SF_NEW(arena, table->groups, model->material_count, error);
  for (int m = 0; m < model->material_count; m++) {
    const sf_lattice *lattice = sf_material_lattice(&model->materials[m]);
    table->groups[m] = lattice ? sf_symmetry_group_of(lattice) : (sf_symmetry_group){1, {{1, 0, 0, 0}}};
  }
  if (table->file.stream || !sf_comm_is_root(sf_comm_of(model))) return SF_OK;
  SF_TRY(sf_file_create(&table->file, folder, "grains.csv", error));
  fputs(SF_GRAINS_SIGNATURE
        "volume,current_volume,s11,s22,s33,s12,s13,s23,mises,e11,e22,e33,e12,e13,e23,slip,"
        "phi1,Phi,phi2,spread",
        table->file.stream);
  for (int v = 0; v < model->output.variable_count; v++)
    name_columns(&model->output.variables[v], table->file.stream);
  fputc('\n', table->file.stream);
  return sf_file_flush(&table->file, error);
}

int sf_grain_table_material(const sf_grain_table *table, int grain) {
  return table->leaders[grain] < 0 ? -1 : sf_material_index(table->model, table->leaders[grain]);
}

static double *variable_sums(const sf_grain_table *table, int grain) {
  return table->variable_sums + (size_t)(grain % BATCH) * (size_t)table->component_count;
}

static void add_variables(const sf_output_settings *output, const sf_body *body, int element, double *sums) {
  for (int v = 0; v < output->variable_count; sums += output->variables[v++].count)
    sf_integrate_variable(body, element, &output->variables[v], sums);
}

/* Over this rank's points, whose orientations and variables it also keeps. */
static sf_sums grain_sums(const sf_grain_table *table, const sf_body *body, int grain) {
  sf_sums sums = {0};
  memset(variable_sums(table, grain), 0, (size_t)table->component_count * sizeof(double));
  sf_weighted_orientation *next = table->points + table->first_point[grain];
  for (int k = table->first_element[grain]; k < table->first_element[grain + 1]; k++) {
    const int element = table->elements[k];
    add_variables(&table->model->output, body, element, variable_sums(table, grain));
    for (int p = 0; p < sf_type_of(&table->model->mesh, element)->point_count; p++, next++) {
      const sf_summand point = sf_sums_add(&sums, table->model, body, element, p);
      sf_rotation_to_quaternion(sf_polar_rotation(point.Fe), next->quaternion);
      next->weight = point.volume;
    }
  }
  return sums;
}

static sf_orientation_cloud cloud_of(const sf_grain_table *table, int grain) {
  const int material = sf_grain_table_material(table, grain);
  if (material < 0) return (sf_orientation_cloud){0};
  return (sf_orientation_cloud){.group = &table->groups[material],
                                .count = table->first_point[grain + 1] - table->first_point[grain],
                                .points = table->points + table->first_point[grain],
                                .has_first = sf_local_element(table->model, table->leaders[grain]) >= 0};
}

/* Keeps only the points of that twin, and returns the first element that has one, negated. */
static double keep_twin(const sf_grain_table *table, const sf_body *body, int grain, int twin) {
  sf_orientation_cloud *cloud = &table->clouds[grain % BATCH];
  sf_weighted_orientation *points = table->points + table->first_point[grain];
  const sf_weighted_orientation *next = points;
  double leader = -INFINITY;
  cloud->count = 0;
  for (int k = table->first_element[grain]; k < table->first_element[grain + 1]; k++) {
    const int element = table->elements[k];
    for (int p = 0; p < sf_type_of(&table->model->mesh, element)->point_count; p++, next++) {
      if (sf_body_last_twin(body, element, p) != twin) continue;
      points[cloud->count++] = *next;
      leader = fmax(leader, -element);
    }
  }
  return leader;
}

/* A mean over a parent and its twins would be an orientation that no point has, so the largest of them stands
 * for the grain. */
static void keep_largest_twins(const sf_grain_table *table, const sf_body *body, int first, int count) {
  sf_comm *comm = sf_comm_of(table->model);
  memset(table->twin_volumes, 0, (size_t)count * sizeof *table->twin_volumes);
  for (int g = 0; g < count; g++)
    for (int k = table->first_element[first + g]; k < table->first_element[first + g + 1]; k++)
      sf_add_twin_volumes(body, table->elements[k], table->twin_volumes[g]);
  sf_comm_reduce(comm, SF_SUM, (double *)table->twin_volumes, (size_t)count * (SF_MAX_TWINS + 1));
  for (int g = 0; g < count; g++)
    table->twin_leaders[g] = keep_twin(table, body, first + g, sf_largest_twin(table->twin_volumes[g]));
  sf_comm_reduce(comm, SF_MAX, table->twin_leaders, (size_t)count);
  for (int g = 0; g < count; g++)
    table->clouds[g].has_first =
        table->clouds[g].count > 0 && sf_local_element(table->model, (int)-table->twin_leaders[g]) >= 0;
}

static void measure_batch(const sf_grain_table *table, const sf_body *body, int first, int count) {
  sf_comm *comm = sf_comm_of(table->model);
#pragma omp parallel for num_threads(table->threads) schedule(guided) if (count > 1)
  for (int k = 0; k < count; k++) {
    table->sums[k] = grain_sums(table, body, first + k);
    table->clouds[k] = cloud_of(table, first + k);
  }
  sf_comm_reduce(comm, SF_SUM, (double *)table->sums, (size_t)count * (sizeof *table->sums / sizeof(double)));
  sf_comm_reduce(comm, SF_SUM, table->variable_sums, (size_t)count * (size_t)table->component_count);
  if (table->twin_volumes) keep_largest_twins(table, body, first, count);
  sf_mean_orientations(comm, table->threads, count, table->clouds, table->cloud_sums);
}

static void list_tensor(const sf_matrix *a, double list[6]) {
  memcpy(list, (double[]){a->m[0][0], a->m[1][1], a->m[2][2], a->m[0][1], a->m[0][2], a->m[1][2]},
         6 * sizeof *list);
}

/* Also turns the sums of the variables into means. */
static void list_row(const sf_grain_table *table, int grain, double row[]) {
  const sf_orientation_cloud *cloud = &table->clouds[grain % BATCH];
  sf_sums means = table->sums[grain % BATCH];
  sf_sums_divide(&means);
  row[VOLUME] = means.volume;
  row[CURRENT_VOLUME] = means.current_volume;
  list_tensor(&means.stress, row + STRESS);
  row[MISES] = sf_von_mises(means.stress);
  list_tensor(&means.strain, row + STRAIN);
  row[SLIP] = means.slip;
  row[SPREAD] = cloud->spread;
  sf_rotation_to_bunge(sf_rotation_from_quaternion(cloud->mean), row + ANGLES);
  for (int c = 0; c < table->component_count; c++) variable_sums(table, grain)[c] /= means.volume;
}

static sf_status write_row(const sf_grain_table *table, double time, int grain, sf_error *error) {
  const int material = sf_grain_table_material(table, grain),
            count = STANDARD_COLUMNS + table->component_count;
  if (material < 0) return SF_OK;
  double row[STANDARD_COLUMNS];
  const double *variables = variable_sums(table, grain);
  list_row(table, grain, row);
  for (int c = 0; c < count; c++)
    if (!isfinite(c < STANDARD_COLUMNS ? row[c] : variables[c - STANDARD_COLUMNS]))
      return sf_not_finite("grains.csv", time, error);
  fprintf(table->file.stream, SF_NUMBER_FORMAT ",%d,%d", time, table->model->grains[grain].number,
          material + 1);
  for (int c = 0; c < count; c++)
    fprintf(table->file.stream, "," SF_NUMBER_FORMAT,
            (c < STANDARD_COLUMNS ? row[c] : variables[c - STANDARD_COLUMNS]) + 0.0);
  fputc('\n', table->file.stream);
  return SF_OK;
}

static sf_status add_rows(sf_grain_table *table, const sf_increment *increment, sf_arena *scratch,
                          sf_error *error) {
  sf_comm *comm = sf_comm_of(table->model);
  const int count = table->model->grain_count;
  SF_NEW(scratch, table->points, table->first_point[count], error);
  for (int first = 0; first < count; first += BATCH) {
    const int end = count - first < BATCH ? count : first + BATCH;
    measure_batch(table, increment->body, first, end - first);
    SF_TRY(sf_comm_agree(comm, __func__, SF_OK, error));
    for (int g = first; g < end && sf_comm_is_root(comm); g++)
      SF_TRY(write_row(table, increment->time, g, error));
  }
  return sf_comm_is_root(comm) ? sf_file_flush(&table->file, error) : SF_OK;
}

sf_status sf_grain_table_add(sf_grain_table *table, const sf_increment *increment, sf_error *error) {
  sf_arena scratch = {.huge_pages = true};
  const sf_status status = add_rows(table, increment, &scratch, error);
  sf_arena_free(&scratch);
  table->points = NULL;
  return status;
}
