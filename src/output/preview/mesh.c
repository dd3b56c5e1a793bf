/* The mesh with the arrays that a run's first frame has for its grains. Their values are kept by grain. */
#include "output/preview/parts.h"
#include "output/vtk/fields.h"

bool sf_preview_is_image(const sf_model *model) {
  return model->mesh.box && model->grid;
}

static sf_array cell_array(const sf_model *model, sf_standard_array which, const void *values,
                           const int rows[]) {
  sf_array array = sf_cell_array(which);
  array.count = (size_t)model->mesh.element_count;
  array.values = values;
  array.rows = rows;
  return array;
}

static sf_status gather_grains(const sf_preview *preview, sf_arena *arena, sf_array arrays[4],
                               sf_error *error) {
  const sf_model *model = preview->model;
  int32_t *numbers, *materials;
  float(*orientations)[3];
  SF_NEW(arena, numbers, model->grain_count, error);
  SF_NEW(arena, materials, model->grain_count, error);
  SF_NEW(arena, orientations, model->grain_count, error);
  for (int g = 0; g < model->grain_count; g++) {
    double angles[3] = {0};
    if (!model->grains[g].texture) sf_rotation_to_bunge(model->grains[g].orientation, angles);
    for (int i = 0; i < 3; i++) orientations[g][i] = (float)angles[i];
    numbers[g] = model->grains[g].number;
    materials[g] = model->grain_material[g] + 1;
  }
  arrays[0] = cell_array(model, SF_ARRAY_ORIENTATION, orientations, model->element_grain);
  arrays[1] = cell_array(model, SF_ARRAY_IPF, preview->ipf_colours, model->element_grain);
  arrays[2] = cell_array(model, SF_ARRAY_GRAIN, numbers, model->element_grain);
  arrays[3] = cell_array(model, SF_ARRAY_MATERIAL, materials, model->element_grain);
  return SF_OK;
}

sf_status sf_preview_mesh(const sf_preview *preview, sf_arena *arena, const char *folder,
                          const char *draft_name, const char *name, int threads, sf_error *error) {
  _Static_assert(sizeof(long) == sizeof(int64_t), "the elements' numbers are written as they are");
  const sf_model *model = preview->model;
  const sf_grid *grid = model->grid;
  sf_array arrays[5];
  sf_frame frame = {.array_count = 4, .arrays = arrays};
  SF_TRY(gather_grains(preview, arena, arrays, error));
  if (model->mesh.numbers)
    arrays[frame.array_count++] = cell_array(model, SF_ARRAY_ELEMENT, model->mesh.numbers, NULL);
  sf_piece piece = {.image = grid};
  if (sf_preview_is_image(model)) {
    SF_NEW(arena, piece.extents, 1, error);
    for (int i = 0; i < 3; i++) piece.extents[0][2 * i + 1] = grid->counts[i];
  } else {
    SF_TRY(sf_piece_build(&piece, NULL, arena, &model->mesh, NULL, threads, error));
  }
  return sf_vtu_write_cells(&piece, &frame, folder, draft_name, name, threads, error);
}
