#include "output/vtk/array.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

#include "output/base64.h"
#include "output/file.h"
#include "output/vtk/deflate.h"

enum { BLOCK_BYTES = 32768, MEMORY_LEVEL = 8 };
/* For the arrays of a point, clearing zlib's usual 256 kB would take longer than all the rest. */
enum { TINY_BYTES = 256, TINY_WINDOW_BITS = 9, TINY_MEMORY_LEVEL = 3 };

static const struct {
  const char *name;
  size_t size;
} types[] = {[SF_UINT8] = {"UInt8", 1},
             [SF_INT32] = {"Int32", 4},
             [SF_INT64] = {"Int64", 8},
             [SF_FLOAT32] = {"Float32", 4},
             [SF_FLOAT64] = {"Float64", 8}};

/* The header's words, before the size of each compressed block. */
enum { BLOCK_COUNT, FULL_SIZE, SHORT_LAST_SIZE, SIZES };

/* Above the bound of either method, for any input. */
typedef unsigned char packed_block[BLOCK_BYTES + BLOCK_BYTES / 4 + 256];

size_t sf_array_bytes(const sf_array *array) {
  return array->count * (size_t)array->components * types[array->type].size;
}

/* Few of its words repeat the one before. */
static bool is_noise(const unsigned char *bytes, size_t count) {
  size_t repeats = 0;
  for (size_t i = 4; i + 4 <= count; i += 4) repeats += memcmp(bytes + i, bytes + i - 4, 4) == 0;
  return count >= BLOCK_BYTES / 8 && repeats < count / 32;
}

/* So many bytes of the array in that order. A block may begin and end within a tuple. */
static const unsigned char *reorder(const sf_array *array, const int order[], size_t start, size_t count,
                                    unsigned char room[BLOCK_BYTES]) {
  const unsigned char *values = array->values;
  if (!order) return values + start;
  const size_t size = (size_t)array->components * types[array->type].size;
  for (size_t done = 0, tuple = start / size, skip = start % size, length; done < count;
       done += length, skip = 0) {
    const size_t from = (size_t)order[tuple++] * size + skip;
    for (length = size - skip; done + length < count && order[tuple] == order[tuple - 1] + 1; tuple++)
      length += size;
    if (length > count - done) length = count - done;
    memcpy(room + done, values + from, length);
  }
  return room;
}

/* Returns the compressed size, or 0 if memory runs out. */
static size_t compress_block(const sf_array *array, const int order[], size_t block, packed_block packed) {
  const size_t left = sf_array_bytes(array) - block * BLOCK_BYTES,
               count = left < BLOCK_BYTES ? left : BLOCK_BYTES;
  unsigned char room[BLOCK_BYTES];
  const unsigned char *bytes =
      reorder(array, array->rows ? array->rows : order, block * BLOCK_BYTES, count, room);
  const bool computed = array->type == SF_FLOAT32 && !array->rows;
  if (computed && is_noise(bytes, count)) return sf_deflate_bytewise(bytes, count, packed);
  z_stream stream = {
      .next_in = bytes, .avail_in = (uInt)count, .next_out = packed, .avail_out = sizeof(packed_block)};
  const bool tiny = count <= TINY_BYTES;
  /* Computed fields repeat little but runs of zeros, so a search for matches would be time lost. */
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, tiny ? TINY_WINDOW_BITS : MAX_WBITS,
                   tiny ? TINY_MEMORY_LEVEL : MEMORY_LEVEL, computed ? Z_RLE : Z_DEFAULT_STRATEGY) != Z_OK)
    return 0;
  const bool done = deflate(&stream, Z_FINISH) == Z_STREAM_END;
  return deflateEnd(&stream) == Z_OK && done ? stream.total_out : 0;
}

/* VTK decodes the header and the blocks as two separate runs of base64. */
static void write_header(const uint64_t header[], FILE *stream) {
  sf_base64 encoder = {.stream = stream};
  sf_base64_add(&encoder, header, (SIZES + header[BLOCK_COUNT]) * sizeof *header);
  sf_base64_end(&encoder);
}

static bool rewrite_header(const uint64_t header[], off_t start, FILE *stream) {
  const off_t end = ftello(stream);
  if (fseeko(stream, start, SEEK_SET) != 0) return false;
  write_header(header, stream);
  return fseeko(stream, end, SEEK_SET) == 0;
}

/* One thread writes each block in its turn, while the others compress the next. */
static bool write_blocks(const sf_array *array, const int order[], int threads, uint64_t header[],
                         FILE *stream) {
  const size_t count = header[BLOCK_COUNT];
  sf_base64 encoder = {.stream = stream};
  int failures = 0;
#pragma omp parallel for ordered schedule(static, 1) num_threads(threads) if (count > 2) reduction(+ : failures)
  for (size_t b = 0; b < count; b++) {
    packed_block packed;
    header[SIZES + b] = compress_block(array, order, b, packed);
    failures += header[SIZES + b] == 0;
#pragma omp ordered
    {
      if (count == 1) write_header(header, stream);
      sf_base64_add(&encoder, packed, header[SIZES + b]);
    }
  }
  sf_base64_end(&encoder);
  return failures == 0;
}

/* The header of a long array only holds its place until the sizes are known. */
static sf_status write_data(const sf_array *array, const int order[], int threads, sf_arena *scratch,
                            FILE *stream, sf_error *error) {
  const size_t bytes = sf_array_bytes(array), count = (bytes + BLOCK_BYTES - 1) / BLOCK_BYTES;
  uint64_t *header;
  SF_NEW(scratch, header, SIZES + count, error);
  header[BLOCK_COUNT] = count;
  header[FULL_SIZE] = BLOCK_BYTES;
  header[SHORT_LAST_SIZE] = bytes % BLOCK_BYTES;
  const off_t start = count > 1 ? ftello(stream) : 0;
  if (count != 1) write_header(header, stream);
  if (!write_blocks(array, order, threads, header, stream)) SF_OUT_OF_MEMORY(error);
  return count <= 1 || rewrite_header(header, start, stream) ? SF_OK
                                                             : sf_file_failure(array->name, "write", error);
}

static void open_element(const char *element, const sf_array *array, FILE *stream) {
  fprintf(stream, "  <%s type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\"", element, types[array->type].name,
          array->name, array->components);
  for (int c = 0; array->component_names && c < array->components; c++)
    fprintf(stream, " ComponentName%d=\"%s\"", c, array->component_names[c]);
}

void sf_array_declare(const sf_array *array, FILE *stream) {
  open_element("PDataArray", array, stream);
  fputs("/>\n", stream);
}

sf_status sf_array_write(const sf_array *array, const int order[], int threads, FILE *stream,
                         sf_error *error) {
  sf_arena scratch = {0};
  open_element("DataArray", array, stream);
  fputs(" format=\"binary\">\n", stream);
  const sf_status status = write_data(array, order, threads, &scratch, stream, error);
  fputs("\n  </DataArray>\n", stream);
  sf_arena_free(&scratch);
  return status;
}
