/* What `check` prints of a polycrystal, whether it was generated or read. */
#include <stdio.h>

#include "cli/display/display.h"
#include "materials/lattice/cell.h"
#include "model/microstructure/statistics.h"

enum { PHASES_SHOWN = 10 };

static void print_population(const char *name, const sf_population *grains, bool is_point) {
  printf("  %-11s fraction %.3f", name, grains->fraction);
  if (!is_point)
    printf(", %s, mean diameter %.4g, size spread %.3f, aspect %.2f : %.2f : %.2f",
           sf_count_phrase(grains->grain_count, "grain").text, grains->mean_diameter, grains->size_spread,
           grains->aspect[0], grains->aspect[1], grains->aspect[2]);
  putchar('\n');
}

static void print_phases(const sf_model *model, const sf_microstructure *measured) {
  int count = 0;
  puts("\nMicrostructure");
  for (int m = 0; m < model->material_count; m++) {
    const sf_population *phase = &measured->phases[m];
    if (phase->grain_count == 0 || ++count > PHASES_SHOWN) continue;
    print_population(model->material_names[m], phase, model->is_point);
    if (sf_unit_cell_of(&model->materials[m]).system != SF_CUBIC_CELL)
      printf("              Kearns factors %.3f, %.3f, %.3f along x, y, z\n", phase->kearns[0],
             phase->kearns[1], phase->kearns[2]);
  }
  if (count > PHASES_SHOWN) printf("  and %d more\n", count - PHASES_SHOWN);
  if (count > 1) print_population("together", &measured->all, model->is_point);
}

sf_status sf_print_microstructure(const sf_model *model, sf_error *error) {
  if (model->grain_count == 1 && !model->grains->texture) return SF_OK;
  sf_arena arena = {0};
  sf_microstructure measured;
  const sf_status status = sf_measure_microstructure(model, &arena, &measured, error);
  if (status == SF_OK) print_phases(model, &measured);
  sf_arena_free(&arena);
  return status;
}
