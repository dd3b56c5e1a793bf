#include "output/vtu.h"

#include <math.h>
#include <stdint.h>

#include "output/cells.h"
#include "output/file.h"
#include "output/text.h"

enum { POINTS, CONNECTIVITY, OFFSETS, TYPES };

static sf_status pack_mesh(sf_grid *grid, sf_arena *arena, sf_arena *scratch, const sf_mesh *mesh,
                           int threads, sf_error *error) {
  int32_t *connectivity, *offsets, used = 0;
  uint8_t *types;
  const size_t count = (size_t)mesh->element_count;
  SF_NEW(scratch, connectivity, mesh->first[count], error);
  SF_NEW(scratch, offsets, count, error);
  SF_NEW(scratch, types, count, error);
  for (size_t e = 0; e < count; e++) {
    const sf_cell cell = sf_cell_of(mesh->types[e], mesh->connectivity + mesh->first[e]);
    for (int a = 0; a < cell.node_count; a++) connectivity[used++] = cell.nodes[a];
    offsets[e] = used;
    types[e] = (uint8_t)cell.type;
  }
  const sf_array arrays[SF_GRID_ARRAYS] = {
      [POINTS] = {"Points", SF_ON_NODES, SF_FLOAT64, 3, NULL, (size_t)mesh->node_count, mesh->x},
      [CONNECTIVITY] = {"connectivity", SF_ON_CELLS, SF_INT32, 1, NULL, (size_t)used, connectivity},
      [OFFSETS] = {"offsets", SF_ON_CELLS, SF_INT32, 1, NULL, count, offsets},
      [TYPES] = {"types", SF_ON_CELLS, SF_UINT8, 1, NULL, count, types}};
  return sf_arrays_pack(arena, arrays, SF_GRID_ARRAYS, threads, grid->arrays, error);
}

sf_status sf_grid_build(sf_grid *grid, sf_arena *arena, const sf_mesh *mesh, int threads, sf_error *error) {
  sf_arena scratch = {0};
  const sf_status status = pack_mesh(grid, arena, &scratch, mesh, threads, error);
  sf_arena_free(&scratch);
  return status;
}

typedef struct {
  const sf_grid *grid;
  int field_count;
  sf_packed_array *fields;
} document;

/* The first array of three components becomes the active vectors, which ParaView's Warp By Vector picks. */
static void open_point_data(const document *content, FILE *stream) {
  for (int f = 0; f < content->field_count; f++) {
    const sf_array *array = &content->fields[f].array;
    if (array->place != SF_ON_NODES || array->components != 3) continue;
    fprintf(stream, "<PointData Vectors=\"%s\">\n", array->name);
    return;
  }
  fputs("<PointData>\n", stream);
}

static void write_fields(const document *content, sf_array_place place, FILE *stream) {
  for (int f = 0; f < content->field_count; f++)
    if (content->fields[f].array.place == place) sf_packed_array_write(&content->fields[f], stream);
}

static void write_piece(const document *content, FILE *stream) {
  const sf_packed_array *grid = content->grid->arrays;
  fprintf(stream, "<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n<Points>\n",
          grid[POINTS].array.count, grid[TYPES].array.count);
  sf_packed_array_write(&grid[POINTS], stream);
  fputs("</Points>\n<Cells>\n", stream);
  for (int a = CONNECTIVITY; a <= TYPES; a++) sf_packed_array_write(&grid[a], stream);
  fputs("</Cells>\n", stream);
  open_point_data(content, stream);
  write_fields(content, SF_ON_NODES, stream);
  fputs("</PointData>\n<CellData>\n", stream);
  write_fields(content, SF_ON_CELLS, stream);
  fputs("</CellData>\n</Piece>\n", stream);
}

static sf_status write_document(FILE *stream, const void *context, sf_error *error) {
  (void)error;
  const document *content = context;
  fprintf(stream,
          SF_VTU_SIGNATURE
          "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"%s\" "
          "header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n<UnstructuredGrid>\n",
          __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian");
  write_piece(content, stream);
  fputs("</UnstructuredGrid>\n</VTKFile>\n", stream);
  return SF_OK;
}

static bool is_finite(const sf_array *array) {
  const size_t count = array->count * (size_t)array->components;
  for (size_t i = 0; array->type == SF_FLOAT32 && i < count; i++)
    if (!isfinite(((const float *)array->values)[i])) return false;
  for (size_t i = 0; array->type == SF_FLOAT64 && i < count; i++)
    if (!isfinite(((const double *)array->values)[i])) return false;
  return true;
}

static sf_status pack_frame(document *content, sf_arena *scratch, const sf_frame *frame, int threads,
                            sf_error *error) {
  for (int a = 0; a < frame->array_count; a++)
    if (!is_finite(&frame->arrays[a])) return sf_not_finite(frame->arrays[a].name, frame->time, error);
  SF_NEW(scratch, content->fields, frame->array_count, error);
  return sf_arrays_pack(scratch, frame->arrays, frame->array_count, threads, content->fields, error);
}

sf_status sf_vtu_write(const sf_grid *grid, const sf_frame *frame, const char *folder, const char *name,
                       int threads, sf_error *error) {
  sf_arena scratch = {0};
  document content = {.grid = grid, .field_count = frame->array_count};
  sf_status status = pack_frame(&content, &scratch, frame, threads, error);
  if (status == SF_OK) status = sf_file_replace(folder, name, write_document, &content, error);
  sf_arena_free(&scratch);
  return status;
}
