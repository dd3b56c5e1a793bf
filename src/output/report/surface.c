#include "output/report/surface.h"

#include <math.h>

#include "output/ownership.h"

sf_status sf_surface_read(sf_arena *arena, const char *folder, sf_surface *surface, sf_error *error) {
  sf_csv table;
  *surface = (sf_surface){0};
  if (!sf_file_is_ours(folder, "surface.csv")) return SF_OK;
  SF_TRY(sf_csv_read(arena, folder, "surface.csv", &table, error));
  return sf_surface_of_table(&table, "von_mises", surface, error);
}

sf_status sf_surface_of_table(const sf_csv *table, const char *value, sf_surface *surface, sf_error *error) {
  surface->row_count = table->row_count;
  SF_TRY(sf_csv_column(table, "face", &surface->face, error));
  SF_TRY(sf_csv_column(table, value, &surface->value, error));
  for (int i = 0; i < 3; i++) SF_TRY(sf_csv_column(table, (char[]){"xyz"[i], '\0'}, &surface->x[i], error));
  for (int row = 0, count; row < table->row_count; row += count) {
    count = sf_surface_face_size(surface, row);
    if (count != 3 && count != 4 && count != 6 && count != 8)
      SF_RAISE(error, SF_BAD_INPUT, ((sf_place){table->path, row + 2}),
               "this face has %d nodes, not 3, 4, 6 or 8" SF_DAMAGED, count);
  }
  return SF_OK;
}

/* Half the cross product of the diagonals; a triangle's last corner counts twice. */
static double face_area(const sf_surface *surface, int row, int count) {
  const int last = row + (count % 3 ? 3 : 2);
  double diagonals[2][3], normal[3];
  for (int i = 0; i < 3; i++) {
    diagonals[0][i] = surface->x[i][row + 2] - surface->x[i][row];
    diagonals[1][i] = surface->x[i][last] - surface->x[i][row + 1];
  }
  sf_cross(diagonals[0], diagonals[1], normal);
  return sqrt(sf_dot(normal, normal)) / 2;
}

double sf_surface_mean(const sf_surface *surface) {
  double sum = 0, whole = 0;
  for (int row = 0, count; row < surface->row_count; row += count) {
    count = sf_surface_face_size(surface, row);
    const double area = face_area(surface, row, count);
    for (int k = 0; k < count; k++) sum += area * surface->value[row + k] / count;
    whole += area;
  }
  return whole > 0 ? sum / whole : 0;
}
