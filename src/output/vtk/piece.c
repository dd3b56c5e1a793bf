#include "output/vtk/piece.h"

#include <stdlib.h>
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

sf_status sf_piece_extend(const sf_piece *piece, sf_arena *arena, sf_array *array, sf_error *error) {
  if (piece->centre_count == 0 || array->place != SF_ON_NODES) return SF_OK;
  const sf_array on_nodes = *array;
  array->count += (size_t)piece->centre_count;
  void *values = sf_arena_allocate(arena, sf_array_bytes(array), 1);
  if (!values) SF_OUT_OF_MEMORY(error);
  array->values = memcpy(values, on_nodes.values, sf_array_bytes(&on_nodes));
  size_t at = on_nodes.count * (size_t)array->components;
  for (int k = 0; k < piece->centre_count && !array->lumped; k++)
    for (int c = 0; c < array->components; c++, at++) {
      const double value = interpolate(&on_nodes, &piece->centres[k], c);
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

/* Its place among the piece's centres, where it is added unless a neighbour has done so. */
static int find_centre(sf_piece *piece, sf_index *known, sf_face_centre centre) {
  const int earlier = sf_index_add(known, sf_centre_key(&centre), piece->centre_count);
  if (earlier >= 0) return earlier;
  piece->centres[piece->centre_count] = centre;
  return piece->centre_count++;
}

sf_array sf_points_array(void) {
  return (sf_array){.name = "Points", .place = SF_ON_NODES, .type = SF_FLOAT64, .components = 3};
}

static sf_status write_mesh(const sf_array *points, const sf_array cells[3], int threads, FILE *stream,
                            sf_error *error) {
  fputs("<Points>\n", stream);
  SF_TRY(sf_array_write(points, NULL, threads, stream, error));
  fputs("</Points>\n<Cells>\n", stream);
  for (int a = 0; a < 3; a++) SF_TRY(sf_array_write(&cells[a], NULL, threads, stream, error));
  fputs("</Cells>\n", stream);
  return SF_OK;
}

static sf_status keep_text(sf_piece *piece, sf_arena *arena, const sf_array *points, const sf_array cells[3],
                           int threads, sf_error *error) {
  char *text = NULL;
  FILE *stream = open_memstream(&text, &piece->text_length);
  if (!stream) SF_OUT_OF_MEMORY(error);
  const bool written = write_mesh(points, cells, threads, stream, error) == SF_OK && !ferror(stream);
  if (fclose(stream) == 0 && written && text) piece->text = sf_arena_copy_text(arena, text);
  free(text);
  if (!piece->text) SF_OUT_OF_MEMORY(error);
  return SF_OK;
}

static sf_status pack_mesh(sf_piece *piece, sf_arena *arena, sf_arena *scratch, const sf_mesh *mesh,
                           int threads, sf_error *error) {
  int32_t *connectivity, *offsets, used = 0;
  uint8_t *types;
  sf_index known;
  const size_t count = (size_t)mesh->element_count;
  size_t centres = 0;
  for (size_t e = 0; e < count; e++) centres += (size_t)cell_at(mesh, e).centre_count;
  SF_NEW(arena, piece->centres, centres, error);
  SF_TRY(sf_index_create(scratch, centres, &known, error));
  SF_NEW(scratch, connectivity, mesh->first[count] + centres, error);
  SF_NEW(scratch, offsets, count, error);
  SF_NEW(scratch, types, count, error);
  for (size_t e = 0; e < count; e++) {
    const sf_cell cell = cell_at(mesh, e);
    for (int a = 0; a < cell.node_count; a++) connectivity[used++] = cell.nodes[a];
    for (int k = 0; k < cell.centre_count; k++)
      connectivity[used++] = mesh->node_count + find_centre(piece, &known, sf_cell_centre(&cell, k));
    offsets[e] = used;
    types[e] = (uint8_t)cell.type;
  }
  const sf_array cells[3] = {
      {"connectivity", SF_ON_CELLS, SF_INT32, 1, NULL, (size_t)used, connectivity, false, NULL},
      {"offsets", SF_ON_CELLS, SF_INT32, 1, NULL, count, offsets, false, NULL},
      {"types", SF_ON_CELLS, SF_UINT8, 1, NULL, count, types, false, NULL}};
  sf_array points = sf_points_array();
  points.count = (size_t)mesh->node_count;
  points.values = mesh->x;
  SF_TRY(sf_piece_extend(piece, scratch, &points, error));
  piece->point_count = points.count;
  return keep_text(piece, arena, &points, cells, threads, error);
}

/* Returns whether the mesh fills that block. */
static bool find_extent(const sf_grid *grid, const sf_mesh *mesh, int extent[3][2]) {
  long voxels = 1;
  for (int i = 0; i < 3; i++) {
    extent[i][0] = grid->counts[i];
    for (int n = 0; n < mesh->node_count; n++) {
      const int index = sf_grid_index(grid, mesh->x[n], i);
      if (index < extent[i][0]) extent[i][0] = index;
      if (index > extent[i][1]) extent[i][1] = index;
    }
    voxels *= extent[i][1] - extent[i][0];
  }
  return voxels == mesh->element_count;
}

/* Of a node, given twice, or of the voxel between two opposite corners. An image runs along x, y, then z. */
static int place_between(const sf_grid *grid, int extent[3][2], const double a[3], const double b[3]) {
  int place = 0;
  for (int i = 2; i >= 0; i--)
    place = place * (extent[i][1] - extent[i][0] + (a == b)) + sf_grid_index(grid, a[i] < b[i] ? a : b, i) -
            extent[i][0];
  return place;
}

static sf_status find_image(sf_piece *piece, sf_comm *comm, sf_arena *arena, const sf_mesh *mesh,
                            const sf_grid *grid, sf_error *error) {
  const int ranks = comm ? comm->size : 1;
  int extent[3][2] = {{0}};
  if (sf_comm_max(comm, mesh->element_count > 0 && !find_extent(grid, mesh, extent)) != 0) return SF_OK;
  SF_NEW(arena, piece->extents, ranks, error);
  double *own = piece->extents[comm ? comm->rank : 0];
  for (int i = 0; i < 3; i++)
    for (int end = 0; end < 2; end++) *own++ = extent[i][end];
  sf_comm_reduce(comm, SF_SUM, (double *)piece->extents, 6 * (size_t)ranks);
  SF_TRY(sf_comm_agree(comm, __func__, SF_OK, error));
  piece->image = grid;
  SF_NEW(arena, piece->orders[SF_ON_NODES], mesh->node_count, error);
  SF_NEW(arena, piece->orders[SF_ON_CELLS], mesh->element_count, error);
  for (int n = 0; n < mesh->node_count; n++)
    piece->orders[SF_ON_NODES][place_between(grid, extent, mesh->x[n], mesh->x[n])] = n;
  for (int e = 0; e < mesh->element_count; e++) {
    const int *nodes = mesh->connectivity + mesh->first[e];
    piece->orders[SF_ON_CELLS][place_between(grid, extent, mesh->x[nodes[0]], mesh->x[nodes[6]])] = e;
  }
  return SF_OK;
}

sf_status sf_piece_build(sf_piece *piece, sf_comm *comm, sf_arena *arena, const sf_mesh *mesh,
                         const sf_grid *grid, int threads, sf_error *error) {
  *piece = (sf_piece){.cell_count = (size_t)mesh->element_count};
  if (grid) SF_TRY(find_image(piece, comm, arena, mesh, grid, error));
  if (piece->image) return SF_OK;
  sf_arena scratch = {0};
  const sf_status status = pack_mesh(piece, arena, &scratch, mesh, threads, error);
  sf_arena_free(&scratch);
  return status;
}
