#include "output/vtk/vtu.h"

#include <math.h>
#include <string.h>

#include "output/file.h"
#include "output/ownership.h"
#include "output/text.h"

#define PIECE_NAME "%s" SF_PIECE_MARK "%d%s"

enum { NAME_SIZE = 128 };

/* For a grid and an image: of a whole file or a piece, and of a list of pieces. */
static const char *const extensions[2][2] = {{".vtu", ".pvtu"}, {".vti", ".pvti"}};

typedef struct {
  const sf_piece *piece;
  sf_frame frame; /* on all the points */
  const char *stem;
  int rank, piece_count, threads;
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

static sf_status write_fields(const document *content, sf_array_place place, FILE *stream, sf_error *error) {
  for (int f = 0; f < content->frame.array_count; f++)
    if (content->frame.arrays[f].place == place)
      SF_TRY(sf_array_write(&content->frame.arrays[f], content->piece->orders[place], content->threads,
                            stream, error));
  return SF_OK;
}

static void write_extent(const char *attribute, const double extent[6], FILE *stream) {
  fprintf(stream, " %s=\"%.0f %.0f %.0f %.0f %.0f %.0f\"", attribute, extent[0], extent[1], extent[2],
          extent[3], extent[4], extent[5]);
}

/* Returns the element that it has opened. */
static const char *open_file(const document *content, bool is_list, FILE *stream) {
  const sf_grid *image = content->piece->image;
  const char *type = &(image ? "PImageData" : "PUnstructuredGrid")[!is_list];
  fprintf(stream,
          SF_VTU_SIGNATURE "<VTKFile type=\"%s\" version=\"1.0\" byte_order=\"%s\" "
                           "header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n<%s",
          type, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian", type);
  if (image) {
    const double whole[6] = {0, image->counts[0], 0, image->counts[1], 0, image->counts[2]};
    write_extent("WholeExtent", is_list ? whole : content->piece->extents[content->rank], stream);
    fprintf(stream, " Origin=\"%.17g %.17g %.17g\" Spacing=\"%.17g %.17g %.17g\"", image->origin[0],
            image->origin[1], image->origin[2], image->spacing[0], image->spacing[1], image->spacing[2]);
  }
  fputs(">\n", stream);
  return type;
}

static void open_piece(const document *content, FILE *stream) {
  const sf_piece *piece = content->piece;
  fputs("<Piece", stream);
  if (piece->image)
    write_extent("Extent", piece->extents[content->rank], stream);
  else
    fprintf(stream, " NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\"", piece->point_count, piece->cell_count);
  fputs(">\n", stream);
  if (piece->text) fwrite(piece->text, 1, piece->text_length, stream);
}

static sf_status write_document(FILE *stream, const void *context, sf_error *error) {
  const document *content = context;
  const char *type = open_file(content, false, stream);
  open_piece(content, stream);
  open_point_data("PointData", &content->frame, stream);
  SF_TRY(write_fields(content, SF_ON_NODES, stream, error));
  fputs("</PointData>\n<CellData>\n", stream);
  SF_TRY(write_fields(content, SF_ON_CELLS, stream, error));
  fprintf(stream, "</CellData>\n</Piece>\n</%s>\n</VTKFile>\n", type);
  return SF_OK;
}

static void declare_fields(const sf_frame *frame, sf_array_place place, FILE *stream) {
  for (int f = 0; f < frame->array_count; f++)
    if (frame->arrays[f].place == place) sf_array_declare(&frame->arrays[f], stream);
}

/* An image cannot have an empty piece. */
static bool has_piece(const sf_piece *piece, int rank) {
  return !piece->image || piece->extents[rank][1] > 0;
}

static sf_status write_list_of_pieces(FILE *stream, const void *context, sf_error *error) {
  (void)error;
  const document *content = context;
  const sf_piece *piece = content->piece;
  const char *type = open_file(content, true, stream);
  if (!piece->image) {
    const sf_array points = sf_points_array();
    fputs("<PPoints>\n", stream);
    sf_array_declare(&points, stream);
    fputs("</PPoints>\n", stream);
  }
  open_point_data("PPointData", &content->frame, stream);
  declare_fields(&content->frame, SF_ON_NODES, stream);
  fputs("</PPointData>\n<PCellData>\n", stream);
  declare_fields(&content->frame, SF_ON_CELLS, stream);
  fputs("</PCellData>\n", stream);
  for (int rank = 0; rank < content->piece_count; rank++) {
    if (!has_piece(piece, rank)) continue;
    fprintf(stream, "<Piece Source=\"" PIECE_NAME "\"", content->stem, rank, sf_vtu_extension(NULL, piece));
    if (piece->image) write_extent("Extent", piece->extents[rank], stream);
    fputs("/>\n", stream);
  }
  fprintf(stream, "</%s>\n</VTKFile>\n", type);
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

static sf_status extend_frame(const sf_piece *piece, sf_frame *frame, sf_arena *scratch, sf_error *error) {
  sf_array *arrays;
  SF_NEW(scratch, arrays, frame->array_count, error);
  for (int a = 0; a < frame->array_count; a++) {
    arrays[a] = frame->arrays[a];
    SF_TRY(sf_piece_extend(piece, scratch, &arrays[a], error));
    if (!is_finite(&arrays[a])) return sf_not_finite(arrays[a].name, frame->time, error);
  }
  frame->arrays = arrays;
  return SF_OK;
}

static sf_status write_pieces(sf_comm *comm, const document *content, const char *folder, const char *name,
                              sf_error *error) {
  char piece[NAME_SIZE], draft[NAME_SIZE];
  (void)snprintf(piece, sizeof piece, PIECE_NAME, content->stem, comm->rank,
                 sf_vtu_extension(NULL, content->piece));
  (void)snprintf(draft, sizeof draft, SF_PIECE_DRAFT "%d", comm->rank);
  sf_status status = SF_OK;
  if (has_piece(content->piece, comm->rank))
    status = sf_file_replace_through(draft, folder, piece, write_document, content, error);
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

const char *sf_vtu_extension(const sf_comm *comm, const sf_piece *piece) {
  return extensions[piece->image != NULL][piece_count(comm) > 1];
}

bool sf_is_frame_extension(const char *extension, bool of_piece) {
  for (int k = 0; k < 4; k += of_piece ? 2 : 1)
    if (strcmp(extension, extensions[k / 2][k % 2]) == 0) return true;
  return false;
}

sf_status sf_vtu_write(sf_comm *comm, const sf_piece *piece, const sf_frame *frame, const char *folder,
                       const char *stem, int threads, sf_error *error) {
  char name[NAME_SIZE];
  (void)snprintf(name, sizeof name, "%s%s", stem, sf_vtu_extension(comm, piece));
  sf_arena scratch = {0};
  document content = {piece, *frame, stem, comm ? comm->rank : 0, piece_count(comm), threads};
  sf_status status =
      sf_comm_agree(comm, __func__, extend_frame(piece, &content.frame, &scratch, error), error);
  if (status == SF_OK)
    status = content.piece_count > 1 ? write_pieces(comm, &content, folder, name, error)
                                     : sf_file_replace(folder, name, write_document, &content, error);
  sf_arena_free(&scratch);
  return status;
}

sf_status sf_vtu_write_cells(const sf_piece *piece, const sf_frame *frame, const char *folder,
                             const char *draft_name, const char *name, int threads, sf_error *error) {
  const document content = {piece, *frame, .piece_count = 1, .threads = threads};
  return sf_file_replace_through(draft_name, folder, name, write_document, &content, error);
}

sf_status sf_vtu_sync(const sf_comm *comm, const sf_piece *piece, const char *folder, const char *stem,
                      sf_error *error) {
  char name[NAME_SIZE];
  (void)snprintf(name, sizeof name, "%s%s", stem, sf_vtu_extension(comm, piece));
  if (sf_comm_is_root(comm)) SF_TRY(sf_path_sync(folder, name, error));
  if (piece_count(comm) == 1) return SF_OK;
  (void)snprintf(name, sizeof name, PIECE_NAME, stem, comm->rank, sf_vtu_extension(NULL, piece));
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
  for (int k = 0; k < 4; k++) {
    char name[NAME_SIZE];
    const char *extension = extensions[k / 2][k % 2];
    (void)snprintf(name, sizeof name, "%s%s", stem, extension);
    if (sf_file_is_ours(folder, name) && (k % 2 == 0 || has_all_pieces(folder, name))) return extension;
  }
  return NULL;
}
