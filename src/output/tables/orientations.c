#include "output/tables/orientations.h"

#include <string.h>

#include "model/part.h"
#include "output/digits.h"
#include "output/text.h"

enum { TIME_SIZE = 32 };

typedef struct {
  const sf_orientations *table;
  char time[TIME_SIZE];
} record;

static bool is_crystal(const sf_model *model, int element) {
  return sf_material_lattice(&model->materials[sf_material_index(model, element)]) != NULL;
}

static bool continues_range(const sf_model *model, int element) {
  return element < model->mesh.element_count &&
         sf_material_index(model, element) == sf_material_index(model, element - 1) &&
         sf_mesh_element_number(&model->mesh, element) ==
             sf_mesh_element_number(&model->mesh, element - 1) + 1;
}

/* Each instance numbers its elements for itself, so that a number no longer tells the material. */
static bool has_instances(const sf_mesh *mesh) {
  for (int e = 1; mesh->parts && e < mesh->element_count; e++)
    if (strcmp(mesh->parts[e], mesh->parts[0]) != 0) return true;
  return false;
}

static sf_status write_crystals(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  const sf_model *model = content;
  fputs("first_element,last_element,material,name,lattice\n", stream);
  for (int first = 0, last = 0; first < model->mesh.element_count; first = ++last) {
    while (continues_range(model, last + 1)) last++;
    if (!is_crystal(model, first)) continue;
    const int material = sf_material_index(model, first);
    fprintf(stream, "%ld,%ld,%d,", sf_mesh_element_number(&model->mesh, first),
            sf_mesh_element_number(&model->mesh, last), material + 1);
    sf_csv_text(stream, model->material_names[material], "");
    fprintf(stream, ",%s\n", sf_material_lattice(&model->materials[material])->descriptor.name);
  }
  return SF_OK;
}

/* Where there are crystals, an elastic tool or matrix does not count in the texture. */
static sf_status list_elements(sf_orientations *table, sf_arena *arena, sf_error *error) {
  const sf_model *model = table->model;
  bool crystals_only = false;
  for (int e = 0; e < model->mesh.element_count; e++) crystals_only |= is_crystal(model, e);
  int *bins;
  SF_NEW(arena, bins, model->grain_count, error);
  for (int e = 0; e < model->mesh.element_count && crystals_only; e++)
    bins[model->element_grain[e]] = is_crystal(model, e) ? 0 : -1;
  return sf_row_order_create(model, bins, 1, arena, &table->order, error);
}

sf_status sf_orientations_open(sf_orientations *table, sf_arena *arena, const char *folder,
                               const sf_model *model, int threads, sf_error *error) {
  *table = (sf_orientations){
      .model = model, .file = table->file, .threads = threads, .with_material = has_instances(&model->mesh)};
  if (!model->output.without_orientations) SF_TRY(list_elements(table, arena, error));
  if (!sf_comm_is_root(sf_comm_of(model))) return SF_OK;
  SF_TRY(sf_file_replace(folder, "crystals.csv", write_crystals, model, error));
  if (table->file.stream) return SF_OK;
  if (model->output.without_orientations) return sf_file_discard(folder, "orientations.csv", error);
  SF_TRY(sf_file_create(&table->file, folder, "orientations.csv", error));
  fputs(SF_ORIENTATIONS_SIGNATURE "grain,weight,phi1,Phi,phi2", table->file.stream);
  fputs(table->with_material ? ",material\n" : "\n", table->file.stream);
  return sf_file_flush(&table->file, error);
}

static int format_row(const void *context, sf_member_place place, const sf_member_values *values,
                      char text[SF_MEMBER_ROW_SIZE]) {
  const record *state = context;
  const sf_model *model = state->table->model;
  const sf_grain *grain = &model->grains[model->element_grain[place.element]];
  const bool with_material = state->table->with_material;
  char *end = stpcpy(text, state->time);
  end = sf_put_integer(end, sf_mesh_element_number(&model->mesh, place.element), ',');
  end = sf_put_integer(end, place.point + 1, ',');
  end = sf_put_integer(end, grain->texture ? place.member + 1 : grain->number, ',');
  end = sf_put_general(end, values->weight, SF_NUMBER_DIGITS, ',');
  for (int i = 0; i < 3; i++)
    end = sf_put_general(end, values->angles[i], SF_NUMBER_DIGITS, i < 2 || with_material ? ',' : '\n');
  if (with_material) end = sf_put_integer(end, sf_material_index(model, place.element) + 1, '\n');
  return (int)(end - text);
}

sf_status sf_orientations_add(sf_orientations *table, const sf_increment *increment, sf_error *error) {
  record state = {.table = table};
  (void)snprintf(state.time, sizeof state.time, SF_NUMBER_FORMAT ",", increment->time);
  const sf_member_rows rows = {.model = table->model,
                               .threads = table->threads,
                               .name = "orientations.csv",
                               .order = &table->order,
                               .end_bin = 1,
                               .unit_volume = 1,
                               .format = format_row,
                               .context = &state};
  SF_TRY(sf_member_rows_write(&rows, increment, table->file.stream, error));
  return sf_comm_is_root(sf_comm_of(table->model)) ? sf_file_flush(&table->file, error) : SF_OK;
}
