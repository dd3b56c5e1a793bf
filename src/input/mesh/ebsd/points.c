/* The table of points that follows the header of a map. */
#include <math.h>

#include "input/mesh/ebsd/ebsd.h"

sf_ebsd_map sf_ebsd_open(const sf_mesh_source *source) {
  return (sf_ebsd_map){
      .source = source, .rest = {source->bytes, source->bytes + source->size}, .place = {source->path, 0}};
}

sf_span sf_ebsd_next_line(sf_ebsd_map *map) {
  map->place.line++;
  return sf_span_until(&map->rest, '\n');
}

static sf_status read_number(const sf_ebsd_map *map, sf_span word, double *value, sf_error *error) {
  if (sf_span_number(word, true, value)) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, map->place, "found '%.*s' where a number must be", SF_SPAN_SHOWN(word));
}

sf_status sf_ebsd_header_number(const sf_ebsd_map *map, sf_span *line, double *value, sf_error *error) {
  return read_number(map, sf_span_word(line), value, error);
}

static sf_status read_words(const sf_ebsd_map *map, sf_span line, const int columns[], double values[],
                            int *count, sf_error *error) {
  for (sf_span word = sf_span_word(&line); word.start < word.end; word = sf_span_word(&line), ++*count) {
    if (*count == 0 && *word.start == '#') break;
    for (int k = 0; k < SF_EBSD_COLUMNS; k++)
      if (columns[k] == *count) SF_TRY(read_number(map, word, &values[k], error));
  }
  return SF_OK;
}

static sf_status add_point(sf_ebsd_map *map, const double values[], sf_error *error) {
  const double phase = values[SF_EBSD_PHASE];
  if (phase != floor(phase) || phase < SF_EBSD_UNINDEXED || phase > SF_EBSD_MAX_PHASE)
    SF_RAISE(error, SF_BAD_INPUT, map->place, "the phase is %g; it must be a whole number up to %d", phase,
             SF_EBSD_MAX_PHASE);
  const size_t count = (size_t)map->point_count;
  if ((count & (count - 1)) == 0) {
    map->points = sf_arena_resize(map->source->scratch, map->points, 2 * count + 1, sizeof *map->points);
    if (!map->points) SF_OUT_OF_MEMORY(error);
  }
  map->points[map->point_count++] =
      (sf_ebsd_point){.angles = {values[0], values[1], values[2]},
                      .x = {values[SF_EBSD_X], values[SF_EBSD_Y], values[SF_EBSD_Z]},
                      .confidence = values[SF_EBSD_CONFIDENCE],
                      .phase = (int)phase,
                      .line = map->place.line};
  return SF_OK;
}

sf_status sf_ebsd_read_points(sf_ebsd_map *map, const int columns[SF_EBSD_COLUMNS], int min_words,
                              sf_error *error) {
  int expected = min_words;
  while (sf_span_length(map->rest) > 0) {
    double values[SF_EBSD_COLUMNS] = {0};
    int count = 0;
    SF_TRY(read_words(map, sf_ebsd_next_line(map), columns, values, &count, error));
    if (count == 0) continue;
    if (map->point_count == 0 && count > expected) expected = count;
    if (count != expected)
      SF_RAISE(error, SF_BAD_INPUT, map->place,
               "the line has %d columns instead of %d, so the file is cut short or damaged; export it again",
               count, expected);
    SF_TRY(add_point(map, values, error));
  }
  if (map->place.line == 0) map->place.line = 1;
  if (map->point_count < 2)
    SF_RAISE(error, SF_BAD_INPUT, map->place, "the file ends before its second point; export the whole map");
  return SF_OK;
}
