#include "output/tables/activity.h"

#include <string.h>

#include "analysis/totals.h"
#include "mechanics/body.h"
#include "model/columns.h"
#include "output/tables/rows.h"
#include "output/text.h"
#include "text/phrase.h"

static const char name[] = "activity.csv";

/* A viscous crystal always shears a little. Less than this in an increment has no shares worth telling. */
static const double least_shear = 1e-9;

static int family_count(const sf_material *material) {
  return sf_material_lattice(material) ? material->slip.family_count + material->twins.variants.family_count
                                       : 0;
}

static int families_before(const sf_model *model, int material) {
  int count = 0;
  for (int m = 0; m < material; m++) count += family_count(&model->materials[m]);
  return count;
}

static void name_families(FILE *stream, const char *material, const sf_slip *systems, const char *kind,
                          const char *measure) {
  for (int f = 0; f < systems->family_count; f++) {
    sf_phrase family = {0};
    sf_phrase_add(&family, "%s", *material ? "_" : "");
    if (systems->family_names[f])
      sf_phrase_add(&family, "%s_%s%s", systems->family_names[f], kind, measure);
    else
      sf_phrase_add(&family, "family%d_%s%s", f + 1, kind, measure);
    fputc(',', stream);
    sf_csv_text(stream, material, family.text);
  }
}

static void name_columns(const sf_activity_table *table, const char *measure) {
  const sf_model *model = table->model;
  for (int m = 0; m < model->material_count; m++) {
    const sf_material *material = &model->materials[m];
    if (family_count(material) == 0) continue;
    const char *prefix = family_count(material) < table->count ? model->material_names[m] : "";
    name_families(table->file.stream, prefix, &material->slip, "slip", measure);
    name_families(table->file.stream, prefix, &material->twins.variants, "twins", measure);
  }
}

sf_status sf_activity_table_open(sf_activity_table *table, sf_arena *arena, const char *folder,
                                 const sf_model *model, sf_error *error) {
  table->model = model;
  if (sf_has_average_column(model, SF_TWIN_FRACTION_COLUMN))
    table->count = families_before(model, model->material_count);
  SF_NEW(arena, table->shears, table->count, error);
  SF_NEW(arena, table->before, table->count, error);
  SF_NEW(arena, table->row, 2 * table->count, error);
  if (table->file.stream || !sf_comm_is_root(sf_comm_of(model))) return SF_OK;
  if (table->count == 0) return sf_file_discard(folder, name, error);
  SF_TRY(sf_file_create(&table->file, folder, name, error));
  fputs("increment,time", table->file.stream);
  name_columns(table, "");
  name_columns(table, "_shear");
  fputc('\n', table->file.stream);
  return sf_file_flush(&table->file, error);
}

static void add_families(const sf_body *body, int element, const char *variable, const sf_slip *systems,
                         double sums[]) {
  double shears[SF_MAX_SYSTEMS] = {0};
  sf_body_integrate(body, element, variable, shears);
  for (int g = 0; g < systems->count; g++) sums[systems->systems[g].family] += shears[g];
}

static void add_element(const sf_body *body, int element, double sums[]) {
  const sf_model *model = sf_whole_model(body->model);
  const int index = sf_material_index(model, element);
  const sf_material *material = &model->materials[index];
  if (family_count(material) == 0) return;
  sums += families_before(model, index);
  add_families(body, element, "system_slip", &material->slip, sums);
  add_families(body, element, "twin_shear", &material->twins.variants, sums + material->slip.family_count);
}

static sf_status measure(sf_activity_table *table, const sf_body *body, sf_error *error) {
  memcpy(table->before, table->shears, (size_t)table->count * sizeof *table->shears);
  SF_TRY(sf_body_totals(body, add_element, table->count, table->shears, error));
  for (int f = 0; f < table->count; f++) table->shears[f] /= table->model->mesh.volume;
  return SF_OK;
}

sf_status sf_activity_table_begin(sf_activity_table *table, const sf_increment *increment, sf_error *error) {
  if (table->count == 0 || table->has_begun) return SF_OK;
  table->has_begun = true;
  return measure(table, increment->body, error);
}

sf_status sf_activity_table_add(sf_activity_table *table, const sf_increment *increment, sf_error *error) {
  if (table->count == 0) return SF_OK;
  SF_TRY(measure(table, increment->body, error));
  if (!sf_comm_is_root(sf_comm_of(table->model))) return SF_OK;
  double total = 0;
  for (int f = 0; f < table->count; f++) total += table->shears[f] - table->before[f];
  for (int f = 0; f < table->count; f++) {
    table->row[f] = total > least_shear ? (table->shears[f] - table->before[f]) / total : 0;
    table->row[table->count + f] = table->shears[f];
  }
  return sf_add_row(&table->file, name, increment->number, increment->time, table->row, 2 * table->count,
                    error);
}
