#include "output/vtk/vtu.h"

#include <math.h>

#include "output/file.h"
#include "output/ownership.h"
#include "output/text.h"

#define PIECE_NAME "%s" SF_PIECE_MARK "%d.vtu"

enum { NAME_SIZE = 128 };

typedef struct {
  const sf_grid *grid;
  const sf_frame *frame;
  sf_packed_array *fields;
  const char *stem;
  int piece_count;
} document;

/* The first array of three components becomes the active vectors, which ParaView's Warp By Vector picks. */
static void open_point_data(const char *element, const sf_frame *frame, FILE *stream) {
  for (int f = 0; f < frame->array_count; f++) {
    const sf_array *array = &frame->arrays[f];
    if (array->place != SF_ON_NODES || array->components != 3) continue;
    fprintf(stream, "<%s Vectors=\"%s\">\n", element, array->name);
    return;
  }
  fprintf(stream, "<%s>\n", element);
}

static void write_fields(const document *content, sf_array_place place, FILE *stream) {
  for (int f = 0; f < content->frame->array_count; f++)
    if (content->fields[f].array.place == place) sf_packed_array_write(&content->fields[f], stream);
}

static void write_piece(const document *content, FILE *stream) {
  const sf_packed_array *grid = content->grid->arrays;
  fprintf(stream, "<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n<Points>\n",
          grid[SF_GRID_POINTS].array.count, grid[SF_GRID_TYPES].array.count);
  sf_packed_array_write(&grid[SF_GRID_POINTS], stream);
  fputs("</Points>\n<Cells>\n", stream);
  for (int a = SF_GRID_CONNECTIVITY; a <= SF_GRID_TYPES; a++) sf_packed_array_write(&grid[a], stream);
  fputs("</Cells>\n", stream);
  open_point_data("PointData", content->frame, stream);
  write_fields(content, SF_ON_NODES, stream);
  fputs("</PointData>\n<CellData>\n", stream);
  write_fields(content, SF_ON_CELLS, stream);
  fputs("</CellData>\n</Piece>\n", stream);
}

static void open_file(const char *type, FILE *stream) {
  fprintf(stream,
          SF_VTU_SIGNATURE "<VTKFile type=\"%s\" version=\"1.0\" byte_order=\"%s\" "
                           "header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n<%s>\n",
          type, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian", type);
}

static sf_status write_document(FILE *stream, const void *context, sf_error *error) {
  (void)error;
  const document *content = context;
  open_file("UnstructuredGrid", stream);
  write_piece(content, stream);
  fputs("</UnstructuredGrid>\n</VTKFile>\n", stream);
  return SF_OK;
}

static void declare_fields(const sf_frame *frame, sf_array_place place, FILE *stream) {
  for (int f = 0; f < frame->array_count; f++)
    if (frame->arrays[f].place == place) sf_array_declare(&frame->arrays[f], stream);
}

static sf_status write_list_of_pieces(FILE *stream, const void *context, sf_error *error) {
  (void)error;
  const document *content = context;
  open_file("PUnstructuredGrid", stream);
  fputs("<PPoints>\n", stream);
  sf_array_declare(&content->grid->arrays[SF_GRID_POINTS].array, stream);
  fputs("</PPoints>\n", stream);
  open_point_data("PPointData", content->frame, stream);
  declare_fields(content->frame, SF_ON_NODES, stream);
  fputs("</PPointData>\n<PCellData>\n", stream);
  declare_fields(content->frame, SF_ON_CELLS, stream);
  fputs("</PCellData>\n", stream);
  for (int rank = 0; rank < content->piece_count; rank++)
    fprintf(stream, "<Piece Source=\"" PIECE_NAME "\"/>\n", content->stem, rank);
  fputs("</PUnstructuredGrid>\n</VTKFile>\n", stream);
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

static sf_status pack_frame(document *content, sf_arena *scratch, int threads, sf_error *error) {
  const sf_frame *frame = content->frame;
  sf_array *arrays;
  SF_NEW(scratch, arrays, frame->array_count, error);
  for (int a = 0; a < frame->array_count; a++) {
    arrays[a] = frame->arrays[a];
    SF_TRY(sf_grid_extend(content->grid, scratch, &arrays[a], error));
    if (!is_finite(&arrays[a])) return sf_not_finite(arrays[a].name, frame->time, error);
  }
  SF_NEW(scratch, content->fields, frame->array_count, error);
  return sf_arrays_pack(scratch, arrays, frame->array_count, threads, content->fields, error);
}

static sf_status write_pieces(sf_comm *comm, const document *content, const char *folder, const char *name,
                              sf_error *error) {
  char piece[NAME_SIZE], draft[NAME_SIZE];
  (void)snprintf(piece, sizeof piece, PIECE_NAME, content->stem, comm->rank);
  (void)snprintf(draft, sizeof draft, SF_PIECE_DRAFT "%d", comm->rank);
  sf_status status = sf_file_replace_through(draft, folder, piece, write_document, content, error);
  status = sf_comm_agree(comm, __func__, status, error);
  if (status == SF_OK && sf_comm_is_root(comm))
    status = sf_file_replace(folder, name, write_list_of_pieces, content, error);
  status = sf_comm_agree(comm, __func__, status, error);
  sf_error ignored;
  if (status != SF_OK) (void)sf_file_discard(folder, piece, &ignored);
  return status;
}

static int piece_count(const sf_comm *comm) {
  return comm ? comm->size : 1;
}

const char *sf_vtu_extension(const sf_comm *comm) {
  return piece_count(comm) > 1 ? ".pvtu" : ".vtu";
}

sf_status sf_vtu_write(sf_comm *comm, const sf_grid *grid, const sf_frame *frame, const char *folder,
                       const char *stem, int threads, sf_error *error) {
  char name[NAME_SIZE];
  (void)snprintf(name, sizeof name, "%s%s", stem, sf_vtu_extension(comm));
  sf_arena scratch = {0};
  document content = {.grid = grid, .frame = frame, .stem = stem, .piece_count = piece_count(comm)};
  sf_status status = sf_comm_agree(comm, __func__, pack_frame(&content, &scratch, threads, error), error);
  if (status == SF_OK)
    status = content.piece_count > 1 ? write_pieces(comm, &content, folder, name, error)
                                     : sf_file_replace(folder, name, write_document, &content, error);
  sf_arena_free(&scratch);
  return status;
}

sf_status sf_vtu_sync(const sf_comm *comm, const char *folder, const char *stem, sf_error *error) {
  char name[NAME_SIZE];
  (void)snprintf(name, sizeof name, "%s%s", stem, sf_vtu_extension(comm));
  if (sf_comm_is_root(comm)) SF_TRY(sf_path_sync(folder, name, error));
  if (piece_count(comm) == 1) return SF_OK;
  (void)snprintf(name, sizeof name, PIECE_NAME, stem, comm->rank);
  return sf_path_sync(folder, name, error);
}

static bool has_all_pieces(const char *folder, const char *name) {
  char path[SF_PATH_SIZE], line[2 * NAME_SIZE], piece[NAME_SIZE];
  sf_error ignored;
  FILE *stream = sf_path_join(path, folder, name, &ignored) == SF_OK ? fopen(path, "rb") : NULL;
  if (!stream) return false;
  bool whole = true;
  while (whole && fgets(line, sizeof line, stream))
    if (sscanf(line, "<Piece Source=\"%127[^\"]", piece) == 1) whole = sf_file_is_ours(folder, piece);
  (void)fclose(stream);
  return whole;
}

const char *sf_vtu_find(const char *folder, const char *stem) {
  char name[NAME_SIZE];
  (void)snprintf(name, sizeof name, "%s.vtu", stem);
  if (sf_file_is_ours(folder, name)) return ".vtu";
  (void)snprintf(name, sizeof name, "%s.pvtu", stem);
  return sf_file_is_ours(folder, name) && has_all_pieces(folder, name) ? ".pvtu" : NULL;
}
