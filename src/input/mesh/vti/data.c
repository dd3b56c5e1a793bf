/* The values of one array of a .vti file. */
#include <stdint.h>
#include <zlib.h>

#include "input/mesh/vti/vti.h"
#include "text/span.h"

static const sf_number_type types[] = {{"Int8", 1, SF_SIGNED},
                                       {"UInt8", 1, SF_UNSIGNED},
                                       {"Int16", 2, SF_SIGNED},
                                       {"UInt16", 2, SF_UNSIGNED},
                                       {"Int32", 4, SF_SIGNED},
                                       {"UInt32", 4, SF_UNSIGNED},
                                       {"Int64", 8, SF_SIGNED},
                                       {"UInt64", 8, SF_UNSIGNED},
                                       {"Float32", 4, SF_REAL},
                                       {"Float64", 8, SF_REAL},
                                       {0}};

typedef struct {
  const sf_vti_image *image;
  const sf_vti_array *array;
  sf_arena *scratch;
  sf_error *error;
  sf_span rest;
  uint32_t bits; /* decoded from base64, and not yet taken */
  int bit_count;
} stream;

#define REFUSE(s, ...) SF_RAISE((s)->error, SF_BAD_INPUT, (s)->array->head.place, __VA_ARGS__)

static sf_status refuse_damage(const stream *s) {
  REFUSE(s, "the data of '%.80s' is cut short or damaged; write the file again", s->array->head.name);
}

static int base64_digit(char c) {
  if (c >= 'A' && c <= 'Z') return c - 'A';
  if (c >= 'a' && c <= 'z') return c - 'a' + 26;
  if (c >= '0' && c <= '9') return c - '0' + 52;
  if (c == '+') return 62;
  return c == '/' ? 63 : -1;
}

/* Writers encode a header with its data or apart from it, so padding may come anywhere. */
static sf_status take_base64(stream *s, unsigned char *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    if (s->rest.start == s->rest.end) return refuse_damage(s);
    const char c = *s->rest.start++;
    const int digit = base64_digit(c);
    if (digit < 0) {
      if (c == '=')
        s->bit_count = 0;
      else if ((unsigned char)c > ' ')
        return refuse_damage(s);
      continue;
    }
    s->bits = s->bits << 6 | (uint32_t)digit;
    s->bit_count += 6;
    if (s->bit_count < 8) continue;
    s->bit_count -= 8;
    bytes[done++] = (unsigned char)(s->bits >> s->bit_count);
  }
  return SF_OK;
}

static sf_status take(stream *s, unsigned char *bytes, size_t size) {
  if (s->array->encoding == SF_VTI_BASE64) return take_base64(s, bytes, size);
  if (size > sf_span_length(s->rest)) return refuse_damage(s);
  memcpy(bytes, s->rest.start, size);
  s->rest.start += size;
  return SF_OK;
}

static sf_status take_header(stream *s, uint64_t count, uint64_t words[]) {
  for (uint64_t i = 0; i < count; i++) {
    unsigned char bytes[8] = {0};
    SF_TRY(take(s, bytes, s->image->header_width));
    words[i] = sf_word_at(bytes, s->image->header_width, s->image->is_big_endian);
  }
  return SF_OK;
}

static sf_status check_size(const stream *s, double found, size_t size) {
  if (found == (double)size) return SF_OK;
  REFUSE(s, "'%.80s' has %.0f bytes; its extent needs %zu", s->array->head.name, found, size);
}

static sf_status take_plain(stream *s, size_t size, unsigned char **bytes) {
  uint64_t found = 0;
  SF_TRY(take_header(s, 1, &found));
  SF_TRY(check_size(s, (double)found, size));
  if (size > sf_span_length(s->rest)) return refuse_damage(s);
  SF_NEW(s->scratch, *bytes, size, s->error);
  return take(s, *bytes, size);
}

static sf_status take_block(stream *s, uint64_t packed_size, unsigned char *bytes, size_t size) {
  if (packed_size > sf_span_length(s->rest)) return refuse_damage(s);
  unsigned char *packed = NULL;
  SF_NEW(s->scratch, packed, packed_size, s->error);
  SF_TRY(take(s, packed, packed_size));
  uLongf found = size;
  return uncompress(bytes, &found, packed, packed_size) == Z_OK && found == size ? SF_OK : refuse_damage(s);
}

/* The header: the number of blocks, their size, that of the last (0 if it is full), and each packed size. */
static sf_status take_compressed(stream *s, size_t size, unsigned char **bytes) {
  if (strcmp(s->image->compressor, "vtkZLibDataCompressor") != 0)
    REFUSE(s, "the compressor %.80s is not supported; write the file with zlib or without compression",
           s->image->compressor);
  uint64_t header[3] = {0}, *packed_sizes = NULL;
  SF_TRY(take_header(s, 3, header));
  const uint64_t blocks = header[0], full = header[1], last = header[2] ? header[2] : full;
  if (blocks == 0 || blocks > sf_span_length(s->rest) / s->image->header_width) return refuse_damage(s);
  SF_TRY(check_size(s, (double)(blocks - 1) * (double)full + (double)last, size));
  SF_NEW(s->scratch, packed_sizes, blocks, s->error);
  SF_TRY(take_header(s, blocks, packed_sizes));
  SF_NEW(s->scratch, *bytes, size, s->error);
  for (uint64_t i = 0; i < blocks; i++)
    SF_TRY(take_block(s, packed_sizes[i], *bytes + i * full, i + 1 < blocks ? full : last));
  return SF_OK;
}

static sf_status decode_ascii(stream *s, size_t count, sf_sink *sink) {
  if (s->array->data_line) sink->place.line = s->array->data_line;
  SF_TRY(sf_sink_text(&s->rest, count, sink));
  size_t found = count;
  while (sf_span_length(sf_span_word(&s->rest))) found++;
  if (found != count)
    REFUSE(s, "'%.80s' has %zu values; its extent needs %zu", s->array->head.name, found, count);
  return SF_OK;
}

sf_status sf_vti_decode(sf_arena *scratch, const sf_vti_image *image, const sf_vti_array *array, size_t count,
                        sf_sink *sink) {
  stream s = {.image = image,
              .array = array,
              .scratch = scratch,
              .error = sink->error,
              .rest = {array->data, array->end}};
  const sf_number_type *type = types;
  while (type->name && strcmp(type->name, array->head.type) != 0) type++;
  if (!type->name)
    REFUSE(&s, "the type '%.80s' is not supported; write '%.80s' as integers or floats", array->head.type,
           array->head.name);
  if (array->encoding == SF_VTI_ASCII) return decode_ascii(&s, count, sink);
  unsigned char *bytes = NULL;
  SF_TRY((*image->compressor ? take_compressed : take_plain)(&s, count * type->width, &bytes));
  return sf_sink_binary(bytes, type, image->is_big_endian, count, sink);
}
