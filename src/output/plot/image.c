#include "output/plot/image.h"

#include <stdlib.h>
#include <zlib.h>

#include "output/base64.h"

enum { COMPRESSION_LEVEL = 4, BIT_DEPTH = 8, TRUE_COLOUR = 2, INDEXED_COLOUR = 3 };

sf_status sf_image_create(sf_arena *arena, int width, int height, sf_image *image, sf_error *error) {
  *image = (sf_image){.width = width, .height = height, .channels = 1};
  SF_NEW(arena, image->rows, (width + 1) * height, error);
  return SF_OK;
}

sf_status sf_image_create_rgb(sf_arena *arena, int width, int height, sf_image *image, sf_error *error) {
  SF_TRY(sf_image_create(arena, 3 * width, height, image, error));
  image->width = width;
  image->channels = 3;
  return SF_OK;
}

void sf_image_add_colour(sf_image *image, sf_colour colour, double brightness) {
  const sf_rgb rgb = sf_rgb_of(colour.text);
  for (int c = 0; c < 3; c++)
    image->palette[image->colour_count][c] = (uint8_t)(brightness * rgb.channels[c]);
  image->colour_count++;
}

static void store_number(uint8_t bytes[4], unsigned long value) {
  for (int k = 0; k < 4; k++) bytes[k] = (uint8_t)(value >> (24 - 8 * k));
}

static void add_chunk(sf_base64 *encoder, const char *type, const void *data, size_t length) {
  uint8_t number[4];
  store_number(number, length);
  sf_base64_add(encoder, number, 4);
  sf_base64_add(encoder, type, 4);
  sf_base64_add(encoder, data, length);
  store_number(number, crc32(crc32(0, (const Bytef *)type, 4), data, (uInt)length));
  sf_base64_add(encoder, number, 4);
}

static void write_png(FILE *stream, const sf_image *image, const uint8_t *packed, size_t length) {
  sf_base64 encoder = {.stream = stream};
  uint8_t header[13] = {[8] = BIT_DEPTH, [9] = image->channels == 3 ? TRUE_COLOUR : INDEXED_COLOUR};
  store_number(header, image->width);
  store_number(header + 4, image->height);
  sf_base64_add(&encoder, "\x89PNG\r\n\x1a\n", 8);
  add_chunk(&encoder, "IHDR", header, sizeof header);
  if (image->channels == 1) add_chunk(&encoder, "PLTE", image->palette, 3 * (size_t)image->colour_count);
  add_chunk(&encoder, "IDAT", packed, length);
  add_chunk(&encoder, "IEND", "", 0);
  sf_base64_end(&encoder);
}

static sf_status append_png(sf_svg *svg, const sf_image *image, sf_error *error) {
  const uLong size = (uLong)(image->channels * image->width + 1) * (uLong)image->height;
  uLongf packed_size = compressBound(size);
  uint8_t *packed;
  SF_NEW(svg->arena, packed, packed_size, error);
  if (compress2(packed, &packed_size, image->rows, size, COMPRESSION_LEVEL) != Z_OK) SF_OUT_OF_MEMORY(error);
  char *text = NULL;
  size_t length = 0;
  FILE *stream = open_memstream(&text, &length);
  if (!stream) SF_OUT_OF_MEMORY(error);
  write_png(stream, image, packed, packed_size);
  svg->failed |= ferror(stream) != 0;
  svg->failed |= fclose(stream) != 0;
  sf_svg_append(svg, text, length);
  free(text);
  return SF_OK;
}

sf_status sf_svg_image(sf_svg *svg, const sf_image *image, double x, double y, double scale,
                       sf_error *error) {
  sf_svg_printf(svg,
                "<image x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" href=\"data:image/png;base64,",
                x, y, scale * image->width, scale * image->height);
  SF_TRY(append_png(svg, image, error));
  sf_svg_printf(svg, "\"/>\n");
  return SF_OK;
}
