#include "output/tables/slip_systems.h"

#include <math.h>

#include "model/columns.h"
#include "output/file.h"
#include "output/ownership.h"
#include "output/text.h"

#define TABLE_NAME "slip_systems.csv"
#define TWINS_NAME "twin_systems.csv"
#define HEADER "material,name,system,family,plane,direction,n1,n2,n3,d1,d2,d3"

enum { LARGEST_INDEX = 50 };

/* Scales to the smallest whole numbers, if there are any. */
static void make_whole(int count, double indices[]) {
  double largest = 0;
  for (int i = 0; i < count; i++) largest = fmax(largest, fabs(indices[i]));
  for (int whole = 1; whole <= LARGEST_INDEX; whole++) {
    double off = 0;
    for (int i = 0; i < count; i++) off += fabs(remainder(indices[i] * whole / largest, 1));
    if (off > 1e-6) continue;
    for (int i = 0; i < count; i++) indices[i] = round(indices[i] * whole / largest);
    return;
  }
}

void sf_write_indices(FILE *stream, const double vector[3], bool is_plane, sf_unit_cell cell) {
  const double c_over_a = cell.c_over_a;
  const int count = cell.system == SF_HEXAGONAL_CELL ? 4 : 3;
  double indices[4] = {vector[0], vector[1], vector[2]};
  if (cell.system == SF_TETRAGONAL_CELL) indices[2] *= is_plane ? c_over_a : 1 / c_over_a;
  if (cell.system == SF_HEXAGONAL_CELL) {
    indices[1] = (sqrt(3) * vector[1] - vector[0]) / 2;
    indices[2] = -indices[0] - indices[1];
    indices[3] = vector[2] * (is_plane ? c_over_a : 1.5 / c_over_a);
  }
  make_whole(count, indices);
  fputc(is_plane ? '(' : '[', stream);
  for (int i = 0; i < count; i++) fprintf(stream, "%s%g", i ? " " : "", indices[i] + 0.0);
  fputc(is_plane ? ')' : ']', stream);
}

static void write_system(FILE *stream, const sf_slip_system *system, sf_unit_cell cell) {
  sf_write_indices(stream, system->normal, true, cell);
  fputc(',', stream);
  sf_write_indices(stream, system->direction, false, cell);
  for (int i = 0; i < 3; i++) fprintf(stream, "," SF_NUMBER_FORMAT, system->normal[i] + 0.0);
  for (int i = 0; i < 3; i++) fprintf(stream, "," SF_NUMBER_FORMAT, system->direction[i] + 0.0);
}

static void write_table(FILE *stream, const sf_model *model, bool of_twins) {
  fputs(of_twins ? HEADER ",shear\n" : HEADER "\n", stream);
  for (int m = 0; m < model->material_count; m++) {
    const sf_material *material = &model->materials[m];
    const sf_slip *list = of_twins ? &material->twins.variants : &material->slip;
    for (int g = 0; g < list->count && sf_material_lattice(material); g++) {
      fprintf(stream, "%d,", m + 1);
      sf_csv_text(stream, model->material_names[m], "");
      fprintf(stream, ",%d,%d,", g + 1, list->systems[g].family + 1);
      write_system(stream, &list->systems[g], sf_unit_cell_of(material));
      if (of_twins) fprintf(stream, "," SF_NUMBER_FORMAT, material->twins.shears[list->systems[g].family]);
      fputc('\n', stream);
    }
  }
}

static sf_status write_slip(FILE *stream, const void *model, sf_error *error) {
  (void)error;
  write_table(stream, model, false);
  return SF_OK;
}

static sf_status write_twins(FILE *stream, const void *model, sf_error *error) {
  (void)error;
  write_table(stream, model, true);
  return SF_OK;
}

sf_status sf_slip_systems_protect(const char *folder, const sf_model *model, sf_error *error) {
  if (sf_has_average_column(model, SF_TWIN_FRACTION_COLUMN))
    SF_TRY(sf_file_protect(folder, TWINS_NAME, error));
  return model->output.slip_systems ? sf_file_protect(folder, TABLE_NAME, error) : SF_OK;
}

sf_status sf_slip_systems_write(const char *folder, const sf_model *model, sf_error *error) {
  SF_TRY(sf_has_average_column(model, SF_TWIN_FRACTION_COLUMN)
             ? sf_file_replace(folder, TWINS_NAME, write_twins, model, error)
             : sf_file_discard(folder, TWINS_NAME, error));
  if (!model->output.slip_systems) return sf_file_discard(folder, TABLE_NAME, error);
  return sf_file_replace(folder, TABLE_NAME, write_slip, model, error);
}
