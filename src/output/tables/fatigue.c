#include "output/tables/fatigue.h"

#include <math.h>
#include <stdlib.h>

#include "model/part.h"
#include "output/text.h"

static const char name[] = "fatigue.csv";

const char *const sf_fatigue_fields[SF_FATIGUE_FIELDS] = {"fatemi_socie", "cycle_slip", "cycle_dissipation"};

typedef struct sf_fatigue_row {
  int grain, member, material, rank;
  size_t first; /* of its quantities */
  sf_fatigue values;
} row;

/* NULL for a grain that is no crystal, or has no elements. */
static const sf_material *crystal_of(const sf_fatigue_table *table, int grain) {
  const int index = sf_grain_table_material(table->grains, grain);
  const sf_material *materials = table->grains->model->materials;
  return index >= 0 && sf_material_lattice(&materials[index]) ? &materials[index] : NULL;
}

static sf_status list_crystals(sf_fatigue_table *table, sf_arena *arena, size_t *count, sf_error *error) {
  const sf_model *model = table->grains->model;
  size_t most = 0;
  for (int g = 0; g < model->grain_count; g++) most += (size_t)sf_grain_member_count(&model->grains[g]);
  SF_NEW(arena, table->rows, most, error);
  SF_NEW(arena, table->first, model->grain_count + 1, error);
  SF_NEW(arena, table->fields, model->grain_count, error);
  if (!(table->ranking = sf_arena_allocate(arena, most, sizeof(row *)))) SF_OUT_OF_MEMORY(error);
  for (int g = 0; g < model->grain_count; g++) {
    const sf_material *material = crystal_of(table, g);
    table->first[g] = *count;
    for (int m = 0; material && m < sf_grain_member_count(&model->grains[g]); m++) {
      table->rows[table->crystal_count++] = (row){g, m, (int)(material - model->materials), .first = *count};
      *count += sf_fatigue_quantities(material);
    }
  }
  table->first[model->grain_count] = *count;
  return SF_OK;
}

sf_status sf_fatigue_table_open(sf_fatigue_table *table, sf_arena *arena, const char *folder,
                                const sf_grain_table *grains, size_t *count, sf_error *error) {
  const bool asked = grains->model->output.measurements.fatigue;
  table->grains = grains;
  if (asked) SF_TRY(list_crystals(table, arena, count, error));
  if (table->file.stream || !sf_comm_is_root(sf_comm_of(grains->model))) return SF_OK;
  if (!asked) return sf_file_discard(folder, name, error);
  SF_TRY(sf_file_create(&table->file, folder, name, error));
  fputs(
      "cycle,grain,fatemi_socie,rank,system,slip_amplitude,normal_stress,slip,dissipation,material,volume\n",
      table->file.stream);
  return sf_file_flush(&table->file, error);
}

sf_status sf_fatigue_table_measure(const sf_fatigue_table *table, const sf_body *body, double now[],
                                   sf_error *error) {
  const sf_grain_table *grains = table->grains;
  const sf_model *model = grains->model;
  const size_t first = table->first[0], count = table->first[model->grain_count] - first;
  memset(now + first, 0, count * sizeof *now);
#pragma omp parallel for num_threads(grains->threads) schedule(guided) if (model->grain_count > 1)
  for (int g = 0; g < model->grain_count; g++)
    for (int k = grains->first_element[g]; k < grains->first_element[g + 1] && crystal_of(table, g); k++)
      sf_fatigue_add(body, grains->elements[k], now + table->first[g]);
  sf_comm_reduce(sf_comm_of(model), SF_SUM, now + first, count);
  for (int c = 0; c < table->crystal_count; c++)
    sf_fatigue_divide(&model->materials[table->rows[c].material], now + table->rows[c].first);
  return sf_comm_agree(sf_comm_of(model), __func__, SF_OK, error);
}

static int worst_first(const void *first, const void *second) {
  const row *a = *(row *const *)first, *b = *(row *const *)second;
  if (a->values.fatemi_socie == b->values.fatemi_socie) return (a > b) - (a < b);
  return a->values.fatemi_socie > b->values.fatemi_socie ? -1 : 1;
}

static sf_status write_rows(sf_fatigue_table *table, int cycle, sf_error *error) {
  FILE *stream = table->file.stream;
  for (int c = 0; c < table->crystal_count; c++) table->ranking[c] = &table->rows[c];
  qsort((void *)table->ranking, (size_t)table->crystal_count, sizeof(row *), worst_first);
  for (int c = 0; c < table->crystal_count; c++) table->ranking[c]->rank = c + 1;
  for (const row *crystal = table->rows; crystal < table->rows + table->crystal_count; crystal++) {
    const sf_grain *grain = &table->grains->model->grains[crystal->grain];
    const sf_fatigue *values = &crystal->values;
    const double more[] = {values->slip_amplitude, values->normal_stress, values->slip, values->dissipation};
    fprintf(stream, "%d,%d," SF_NUMBER_FORMAT ",%d,%d", cycle,
            grain->texture ? crystal->member + 1 : grain->number, values->fatemi_socie, crystal->rank,
            values->system);
    for (size_t k = 0; k < sizeof more / sizeof *more; k++)
      fprintf(stream, "," SF_NUMBER_FORMAT, more[k] + 0.0);
    fprintf(stream, ",%d," SF_NUMBER_FORMAT "\n", crystal->material + 1, values->volume);
  }
  return sf_file_flush(&table->file, error);
}

sf_status sf_fatigue_table_add(sf_fatigue_table *table, const sf_cycle *cycle, sf_error *error) {
  const sf_model *model = table->grains->model;
  for (row *crystal = table->rows; crystal < table->rows + table->crystal_count; crystal++) {
    crystal->values = sf_fatigue_of(&model->materials[crystal->material],
                                    model->output.measurements.normal_weight, cycle, crystal->first);
    const double values[] = {crystal->values.fatemi_socie, crystal->values.slip, crystal->values.dissipation};
    double *fields = table->fields[crystal->grain];
    for (int f = 0; f < SF_FATIGUE_FIELDS; f++) {
      if (!isfinite(values[f])) return sf_not_finite(name, cycle->time, error);
      if (crystal->member == 0 || values[f] > fields[f]) fields[f] = values[f];
    }
  }
  return table->file.stream ? write_rows(table, cycle->number, error) : SF_OK;
}
