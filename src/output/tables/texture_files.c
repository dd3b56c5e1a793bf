#include "output/tables/texture_files.h"

#include <dirent.h>
#include <string.h>
#include <unistd.h>

#include "mechanics/body.h"
#include "output/digits.h"
#include "output/ownership.h"
#include "output/tables/member_rows.h"

#define SUBFOLDER "texture"

enum { MTEX, VPSC, FORMAT_COUNT };
enum { NAME_SIZE = 32 };

static const struct {
  const char *prefix, *suffix, *signature;
} formats[FORMAT_COUNT] = {[MTEX] = {"mtex_", ".txt", "phi1 Phi phi2 weight\n"},
                           [VPSC] = {"vpsc_", ".tex", "Final texture, written by slipfem\n"}};

static void name_file(int format, int material, char name[NAME_SIZE]) {
  (void)snprintf(name, NAME_SIZE, "%s%d%s", formats[format].prefix, material + 1, formats[format].suffix);
}

sf_status sf_texture_files_protect(const char *folder, const sf_model *model, sf_error *error) {
  char path[SF_PATH_SIZE], name[NAME_SIZE];
  SF_TRY(sf_path_join(path, folder, SUBFOLDER, error));
  SF_TRY(sf_file_protect(folder, SF_TEXTURE_COMPONENTS, error));
  for (int m = 0; m < model->material_count; m++)
    for (int f = 0; f < FORMAT_COUNT && sf_material_lattice(&model->materials[m]); f++) {
      name_file(f, m, name);
      SF_TRY(sf_file_protect(path, name, error));
    }
  return SF_OK;
}

/* Both name and content must be ours: a renamed copy is the user's. */
static sf_status remove_if_texture(const char *folder, const char *name, sf_error *error) {
  for (int f = 0; f < FORMAT_COUNT; f++) {
    const size_t length = strlen(formats[f].prefix);
    if (strncmp(name, formats[f].prefix, length) != 0) continue;
    const size_t digits = strspn(name + length, "0123456789");
    if (digits > 0 && strcmp(name + length + digits, formats[f].suffix) == 0)
      return sf_file_discard(folder, name, error);
  }
  return SF_OK;
}

sf_status sf_texture_files_remove(const char *folder, sf_error *error) {
  char path[SF_PATH_SIZE];
  SF_TRY(sf_path_join(path, folder, SUBFOLDER, error));
  SF_TRY(sf_file_discard(folder, SF_TEXTURE_COMPONENTS, error));
  DIR *listing = opendir(path);
  if (!listing) return SF_OK;
  sf_status status = SF_OK;
  for (const struct dirent *entry = readdir(listing); entry && status == SF_OK; entry = readdir(listing))
    status = remove_if_texture(path, entry->d_name, error);
  (void)closedir(listing);
  (void)rmdir(path); /* which fails, as it should, if the user keeps something there */
  return status;
}

typedef struct {
  int material;
  const sf_increment *increment;
  sf_member_rows rows;
  char mtex_path[SF_PATH_SIZE];
} texture;

static double volume_of(const sf_member_rows *rows, const sf_body *body) {
  const sf_row_order *order = rows->order;
  double volume = 0;
  for (int k = order->first_own[rows->first_bin]; k < order->first_own[rows->end_bin]; k++)
    for (int p = 0; p < sf_type_of(&rows->model->mesh, order->elements[k])->point_count; p++)
      volume += sf_body_volume(body, order->elements[k], p);
  return sf_comm_sum(sf_comm_of(rows->model), volume);
}

static int format_row(const void *context, sf_member_place place, const sf_member_values *values,
                      char text[SF_MEMBER_ROW_SIZE]) {
  (void)context;
  (void)place;
  char *end = text;
  for (int i = 0; i < 3; i++) end = sf_put_fixed(end, values->angles[i], 4, ' ');
  return (int)(sf_put_scientific(end, values->weight, 6, '\n') - text);
}

static sf_status write_mtex(FILE *stream, const void *context, sf_error *error) {
  const texture *content = context;
  fputs(formats[MTEX].signature, stream);
  return sf_member_rows_write(&content->rows, content->increment, stream, error);
}

/* The rows are the same in both formats, so they are copied rather than formatted again. */
static sf_status write_vpsc(FILE *stream, const void *context, sf_error *error) {
  const texture *content = context;
  const sf_lattice *lattice = sf_material_lattice(&content->rows.model->materials[content->material]);
  fprintf(stream, "%sMaterial %d, %s\nBunge angles in degrees, and volume fraction\nB %zu\n",
          formats[VPSC].signature, content->material + 1, lattice->descriptor.name,
          sf_member_row_count(&content->rows));
  FILE *source = fopen(content->mtex_path, "rb");
  if (!source) return sf_file_failure(content->mtex_path, "read", error);
  char block[16384];
  const bool found = fseeko(source, (off_t)strlen(formats[MTEX].signature), SEEK_SET) == 0;
  while (found && !feof(source) && !ferror(source))
    fwrite(block, 1, fread(block, 1, sizeof block, source), stream);
  const sf_status status =
      found && !ferror(source) ? SF_OK : sf_file_failure(content->mtex_path, "read", error);
  (void)fclose(source);
  return status;
}

static sf_status write_files(const char *folder, texture *content, sf_error *error) {
  char name[NAME_SIZE];
  SF_TRY(sf_folder_make(folder, error));
  name_file(MTEX, content->material, name);
  SF_TRY(sf_path_join(content->mtex_path, folder, name, error));
  SF_TRY(sf_file_replace(folder, name, write_mtex, content, error));
  name_file(VPSC, content->material, name);
  return sf_file_replace(folder, name, write_vpsc, content, error);
}

static sf_status write_material(const char *folder, const sf_grain_table *grains,
                                const sf_increment *increment, int material, const sf_row_order *order,
                                const int first_bin[], sf_error *error) {
  const sf_model *model = grains->model;
  if (first_bin[material] == first_bin[material + 1] || !sf_material_lattice(&model->materials[material]))
    return SF_OK;
  texture content = {.material = material,
                     .increment = increment,
                     .rows = {.model = model,
                              .threads = grains->threads,
                              .name = SUBFOLDER,
                              .order = order,
                              .first_bin = first_bin[material],
                              .end_bin = first_bin[material + 1],
                              .format = format_row}};
  content.rows.unit_volume = volume_of(&content.rows, increment->body);
  return sf_comm_is_root(sf_comm_of(model)) ? write_files(folder, &content, error)
                                            : sf_member_rows_write(&content.rows, increment, NULL, error);
}

/* Each grain is a bin, and those of one material follow each other. */
static sf_status write_materials(const char *folder, const sf_grain_table *grains,
                                 const sf_increment *increment, sf_arena *scratch, sf_error *error) {
  const sf_model *model = grains->model;
  int *first, *bins;
  SF_NEW(scratch, first, model->material_count + 1, error);
  SF_NEW(scratch, bins, model->grain_count, error);
  for (int g = 0; g < model->grain_count; g++)
    if ((bins[g] = sf_grain_table_material(grains, g)) >= 0) first[bins[g]]++;
  for (int m = 0; m < model->material_count; m++) first[m + 1] += first[m];
  for (int g = model->grain_count - 1; g >= 0; g--)
    if (bins[g] >= 0) bins[g] = --first[bins[g]];
  sf_row_order order;
  SF_TRY(sf_row_order_create(model, bins, model->grain_count, scratch, &order, error));
  for (int m = 0; m < model->material_count; m++)
    SF_TRY(write_material(folder, grains, increment, m, &order, first, error));
  return SF_OK;
}

sf_status sf_texture_files_write(const char *folder, const sf_grain_table *grains,
                                 const sf_increment *increment, sf_error *error) {
  char path[SF_PATH_SIZE];
  sf_arena scratch = {0};
  SF_TRY(sf_path_join(path, folder, SUBFOLDER, error));
  const sf_status status = write_materials(path, grains, increment, &scratch, error);
  sf_arena_free(&scratch);
  return status;
}
