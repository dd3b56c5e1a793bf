#include "output/vtk/grid.h"

#include <string.h>

#include "base/index.h"

static double value_at(const sf_array *array, int node, int component) {
  const size_t at = (size_t)node * (size_t)array->components + (size_t)component;
  return array->type == SF_FLOAT64 ? ((const double *)array->values)[at] : ((const float *)array->values)[at];
}

static double interpolate(const sf_array *array, const sf_face_centre *centre, int component) {
  double corners[4], sides[4];
  for (int k = 0; k < 4; k++) {
    corners[k] = value_at(array, centre->corners[k], component);
    sides[k] = value_at(array, centre->sides[k], component);
  }
  return sf_centre_value(corners, sides);
}

sf_status sf_grid_extend(const sf_grid *grid, sf_arena *arena, sf_array *array, sf_error *error) {
  if (grid->centre_count == 0 || array->place != SF_ON_NODES) return SF_OK;
  const sf_array on_nodes = *array;
  array->count += (size_t)grid->centre_count;
  void *values = sf_arena_allocate(arena, sf_array_bytes(array), 1);
  if (!values) SF_OUT_OF_MEMORY(error);
  array->values = memcpy(values, on_nodes.values, sf_array_bytes(&on_nodes));
  size_t at = on_nodes.count * (size_t)array->components;
  for (int k = 0; k < grid->centre_count && !array->lumped; k++)
    for (int c = 0; c < array->components; c++, at++) {
      const double value = interpolate(&on_nodes, &grid->centres[k], c);
      if (array->type == SF_FLOAT64)
        ((double *)values)[at] = value;
      else
        ((float *)values)[at] = (float)value;
    }
  return SF_OK;
}

static sf_cell cell_at(const sf_mesh *mesh, size_t element) {
  return sf_cell_of(mesh->types[element], mesh->connectivity + mesh->first[element]);
}

/* Its place among the grid's centres, where it is added unless a neighbour has done so. */
static int find_centre(sf_grid *grid, sf_index *known, sf_face_centre centre) {
  const int earlier = sf_index_add(known, sf_centre_key(&centre), grid->centre_count);
  if (earlier >= 0) return earlier;
  grid->centres[grid->centre_count] = centre;
  return grid->centre_count++;
}

static sf_status pack_mesh(sf_grid *grid, sf_arena *arena, sf_arena *scratch, const sf_mesh *mesh,
                           int threads, sf_error *error) {
  int32_t *connectivity, *offsets, used = 0;
  uint8_t *types;
  sf_index known;
  const size_t count = (size_t)mesh->element_count;
  size_t centres = 0;
  for (size_t e = 0; e < count; e++) centres += (size_t)cell_at(mesh, e).centre_count;
  SF_NEW(arena, grid->centres, centres, error);
  SF_TRY(sf_index_create(scratch, centres, &known, error));
  SF_NEW(scratch, connectivity, mesh->first[count] + centres, error);
  SF_NEW(scratch, offsets, count, error);
  SF_NEW(scratch, types, count, error);
  for (size_t e = 0; e < count; e++) {
    const sf_cell cell = cell_at(mesh, e);
    for (int a = 0; a < cell.node_count; a++) connectivity[used++] = cell.nodes[a];
    for (int k = 0; k < cell.centre_count; k++)
      connectivity[used++] = mesh->node_count + find_centre(grid, &known, sf_cell_centre(&cell, k));
    offsets[e] = used;
    types[e] = (uint8_t)cell.type;
  }
  sf_array arrays[SF_GRID_ARRAYS] = {
      [SF_GRID_POINTS] = {"Points", SF_ON_NODES, SF_FLOAT64, 3, NULL, (size_t)mesh->node_count, mesh->x,
                          false},
      [SF_GRID_CONNECTIVITY] = {"connectivity", SF_ON_CELLS, SF_INT32, 1, NULL, (size_t)used, connectivity,
                                false},
      [SF_GRID_OFFSETS] = {"offsets", SF_ON_CELLS, SF_INT32, 1, NULL, count, offsets, false},
      [SF_GRID_TYPES] = {"types", SF_ON_CELLS, SF_UINT8, 1, NULL, count, types, false}};
  SF_TRY(sf_grid_extend(grid, scratch, &arrays[SF_GRID_POINTS], error));
  return sf_arrays_pack(arena, arrays, SF_GRID_ARRAYS, threads, grid->arrays, error);
}

sf_status sf_grid_build(sf_grid *grid, sf_arena *arena, const sf_mesh *mesh, int threads, sf_error *error) {
  sf_arena scratch = {0};
  grid->centre_count = 0;
  const sf_status status = pack_mesh(grid, arena, &scratch, mesh, threads, error);
  sf_arena_free(&scratch);
  return status;
}
