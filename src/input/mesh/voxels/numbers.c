/* The values of an array, from text or bytes. */
#include <math.h>

#include "input/mesh/voxels/arrays.h"

sf_status sf_put_double(sf_sink *sink, double value) {
  if (sink->target) ((double *)sink->target)[sink->done] = value;
  return SF_OK;
}

sf_span sf_next_word(sf_span *rest, int *line) {
  const char *before = rest->start;
  const sf_span word = sf_span_word(rest);
  for (; before < word.start && word.start < word.end; before++)
    *line += *before == '\n' || (*before == '\r' && before[1] != '\n');
  return word;
}

uint64_t sf_word_at(const unsigned char *bytes, size_t width, bool is_big_endian) {
  uint64_t word = 0;
  for (size_t i = 0; i < width; i++) word = word << 8 | bytes[is_big_endian ? i : width - 1 - i];
  return word;
}

static double value_of(uint64_t word, const sf_number_type *type) {
  if (type->kind == SF_UNSIGNED) return (double)word;
  if (type->kind == SF_SIGNED) {
    const uint64_t sign = UINT64_C(0x80) << 8 * ((type->width - 1) % 8);
    return word & sign ? -(double)(~word & (sign - 1)) - 1 : (double)word;
  }
  const union {
    uint32_t word;
    float value;
  } narrow = {(uint32_t)word};
  const union {
    uint64_t word;
    double value;
  } wide = {word};
  return type->width == 4 ? narrow.value : wide.value;
}

sf_status sf_sink_binary(const void *bytes, const sf_number_type *type, bool is_big_endian, size_t count,
                         sf_sink *sink) {
  const unsigned char *at = bytes;
  for (size_t i = 0; i < count; i++, at += type->width)
    SF_TRY(sf_sink_put(sink, value_of(sf_word_at(at, type->width, is_big_endian), type)));
  return SF_OK;
}

sf_status sf_sink_text(sf_span *rest, size_t count, sf_sink *sink) {
  for (size_t i = 0; i < count; i++) {
    const sf_span word = sf_next_word(rest, &sink->place.line);
    double value = NAN;
    if (word.start == word.end)
      SF_RAISE(sink->error, SF_BAD_INPUT, sink->place,
               "'%.80s' has %zu values; its extent needs %zu, so the file is cut short or damaged",
               sink->name, i, count);
    if (!sf_span_number(word, false, &value) && !sf_span_is(word, "nan") && !sf_span_is(word, "-nan"))
      SF_RAISE(sink->error, SF_BAD_INPUT, sink->place,
               "value %zu of '%.80s' is '%.*s'; it must have %zu numbers", i + 1, sink->name,
               SF_SPAN_SHOWN(word), count);
    SF_TRY(sf_sink_put(sink, value));
  }
  return SF_OK;
}
