#include "output/vtk/array.h"

#include <stdbool.h>
#include <stdint.h>

#define ZLIB_CONST
#include <zlib.h>

#include "output/base64.h"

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

struct sf_block {
  const unsigned char *source;
  size_t source_bytes, bytes;
  int strategy;
  unsigned char *data;
};

/* Above zlib's bound for any input. */
static size_t room_for(const struct sf_block *block) {
  return block->source_bytes + block->source_bytes / 4 + 64;
}

size_t sf_array_bytes(const sf_array *array) {
  return array->count * (size_t)array->components * types[array->type].size;
}

static size_t blocks_of(const sf_array *array) {
  return (sf_array_bytes(array) + BLOCK_BYTES - 1) / BLOCK_BYTES;
}

static bool compress_block(struct sf_block *block) {
  z_stream stream = {.next_in = block->source,
                     .avail_in = (uInt)block->source_bytes,
                     .next_out = block->data,
                     .avail_out = (uInt)room_for(block)};
  const bool tiny = block->source_bytes <= TINY_BYTES;
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, tiny ? TINY_WINDOW_BITS : MAX_WBITS,
                   tiny ? TINY_MEMORY_LEVEL : MEMORY_LEVEL, block->strategy) != Z_OK)
    return false;
  const bool done = deflate(&stream, Z_FINISH) == Z_STREAM_END;
  block->bytes = stream.total_out;
  return deflateEnd(&stream) == Z_OK && done;
}

static sf_packed_array cut_into_blocks(const sf_array *array, struct sf_block *blocks) {
  const size_t count = blocks_of(array);
  for (size_t b = 0; b < count; b++) {
    blocks[b].source = (const unsigned char *)array->values + b * BLOCK_BYTES;
    blocks[b].source_bytes = b + 1 < count ? BLOCK_BYTES : sf_array_bytes(array) - b * BLOCK_BYTES;
    /* Computed fields repeat little but runs of zeros, so a search for matches would be time lost. */
    blocks[b].strategy = array->type == SF_FLOAT32 ? Z_RLE : Z_DEFAULT_STRATEGY;
  }
  return (sf_packed_array){*array, count, blocks};
}

sf_status sf_arrays_pack(sf_arena *arena, const sf_array *arrays, int count, int threads,
                         sf_packed_array *packed, sf_error *error) {
  size_t total = 0;
  for (int a = 0; a < count; a++) total += blocks_of(&arrays[a]);
  struct sf_block *blocks;
  SF_NEW(arena, blocks, total, error);
  struct sf_block *next = blocks;
  for (int a = 0; a < count; a++) {
    packed[a] = cut_into_blocks(&arrays[a], next);
    next += packed[a].block_count;
  }
  for (size_t b = 0; b < total; b++) SF_NEW(arena, blocks[b].data, room_for(&blocks[b]), error);
  int failures = 0;
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(+ : failures)
  for (size_t b = 0; b < total; b++) failures += !compress_block(&blocks[b]);
  if (failures) SF_OUT_OF_MEMORY(error);
  return SF_OK;
}

/* VTK decodes the header and the blocks as two separate runs of base64. */
static void write_data(const sf_packed_array *packed, FILE *stream) {
  /* The third word is the size of a short last block, or 0 if that block is full. */
  const uint64_t header[] = {packed->block_count, BLOCK_BYTES, sf_array_bytes(&packed->array) % BLOCK_BYTES};
  sf_base64 encoder = {.stream = stream};
  sf_base64_add(&encoder, header, sizeof header);
  for (size_t b = 0; b < packed->block_count; b++)
    sf_base64_add(&encoder, &(uint64_t){packed->blocks[b].bytes}, sizeof(uint64_t));
  sf_base64_end(&encoder);
  for (size_t b = 0; b < packed->block_count; b++)
    sf_base64_add(&encoder, packed->blocks[b].data, packed->blocks[b].bytes);
  sf_base64_end(&encoder);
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

void sf_packed_array_write(const sf_packed_array *packed, FILE *stream) {
  open_element("DataArray", &packed->array, stream);
  fputs(" format=\"binary\">\n", stream);
  write_data(packed, stream);
  fputs("\n  </DataArray>\n", stream);
}
