/* Oxford's Channel Text Files: keys, a line for each phase, then a table with named columns, in degrees. */
#include <math.h>

#include "input/mesh/ebsd/ebsd.h"

typedef struct {
  int phase_count;
  double slice_step;
  bool is_hexagonal[SF_EBSD_MAX_PHASE + 1];
  int columns[SF_EBSD_COLUMNS], column_count;
} header;

/* A phase is "a;b;c", "alpha;beta;gamma", its name and more, parted by tabs. */
static sf_status read_phases(sf_ebsd_map *map, sf_span line, header *head, sf_error *error) {
  double count = 0;
  SF_TRY(sf_ebsd_header_number(map, &line, &count, error));
  if (count < 1 || count > SF_EBSD_MAX_PHASE)
    SF_RAISE(error, SF_BAD_INPUT, map->place, "the map has %g phases; it must have 1 to %d", count,
             SF_EBSD_MAX_PHASE);
  head->phase_count = (int)count;
  for (int phase = 1; phase <= head->phase_count; phase++) {
    line = sf_ebsd_next_line(map);
    sf_ctf_read_phase(map, phase, line);
    for (int i = 0; i < 4; i++) sf_span_until(&line, ';');
    double gamma = 0;
    if (!sf_span_number(sf_span_word(&line), true, &gamma))
      SF_RAISE(error, SF_BAD_INPUT, map->place,
               "phase %d has no lattice; its line must start 'a;b;c alpha;beta;gamma'", phase);
    head->is_hexagonal[phase] = gamma == 120;
  }
  return SF_OK;
}

static sf_status read_columns(const sf_ebsd_map *map, sf_span line, header *head, sf_error *error) {
  static const char *const names[] = {"Euler1", "Euler2", "Euler3", "X", "Y", "Phase", "Z"};
  for (int k = 0; k < SF_EBSD_COLUMNS; k++) head->columns[k] = -1;
  for (sf_span word = sf_span_word(&line); word.start < word.end;
       word = sf_span_word(&line), head->column_count++)
    for (int k = 0; k <= SF_EBSD_Z; k++)
      if (sf_span_is(word, names[k])) head->columns[k] = head->column_count;
  head->column_count = head->columns[SF_EBSD_Z] + 1;
  for (int k = 0; k <= SF_EBSD_PHASE; k++) {
    if (head->columns[k] < 0)
      SF_RAISE(error, SF_BAD_INPUT, map->place, "the column '%s' is missing; export the map with it",
               names[k]);
    if (head->columns[k] >= head->column_count) head->column_count = head->columns[k] + 1;
  }
  return SF_OK;
}

static sf_status read_key(sf_ebsd_map *map, sf_span key, sf_span value, header *head, sf_error *error) {
  if (sf_span_is(key, "XCells")) return sf_ebsd_header_number(map, &value, &map->declared[0], error);
  if (sf_span_is(key, "YCells")) return sf_ebsd_header_number(map, &value, &map->declared[1], error);
  if (sf_span_is(key, "Phases")) return read_phases(map, value, head, error);
  if (sf_span_is(key, "ZCells")) return sf_ebsd_header_number(map, &value, &map->declared[2], error);
  if (sf_span_is(key, "ZStep")) return sf_ebsd_header_number(map, &value, &head->slice_step, error);
  const sf_span word = sf_span_word(&value);
  if (sf_span_is(key, "JobMode") && sf_span_is(word, "Interactive"))
    SF_RAISE(error, SF_BAD_INPUT, map->place,
             "the JobMode Interactive has no grid; export a map with JobMode Grid");
  return SF_OK;
}

static sf_status read_header(sf_ebsd_map *map, header *head, sf_error *error) {
  while (sf_span_length(map->rest) > 0) {
    const sf_span line = sf_ebsd_next_line(map);
    sf_span value = line;
    const sf_span key = sf_span_word(&value);
    if (sf_span_is(key, "Phase")) return read_columns(map, line, head, error);
    SF_TRY(read_key(map, key, value, head, error));
  }
  SF_RAISE(error, SF_BAD_INPUT, map->place,
           "the file ends before the line 'Phase X Y ...'; export the map as a Channel Text File");
}

static sf_status convert_point(const sf_ebsd_map *map, const header *head, sf_ebsd_point *point,
                               sf_error *error) {
  if (point->phase > head->phase_count)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){map->place.file, point->line}),
             "the phase is %d; the header lists only %d", point->phase, head->phase_count);
  /* Oxford's crystal x is along [10-10], 30 degrees on from a1. */
  if (point->phase <= 0)
    point->phase = SF_EBSD_UNINDEXED;
  else if (head->is_hexagonal[point->phase])
    point->angles[2] -= 30;
  return SF_OK;
}

/* Without a column Z, the slices follow each other. */
static sf_status stack_slices(sf_ebsd_map *map, const header *head, sf_error *error) {
  const double slice = map->declared[0] * map->declared[1];
  if (!(slice >= 1 && head->slice_step > 0))
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){map->place.file, map->points[0].line}),
             "a map of several slices needs a column Z, or XCells, YCells and ZStep in its header");
  for (int i = 0; i < map->point_count; i++) map->points[i].x[2] = floor(i / slice) * head->slice_step;
  return SF_OK;
}

/* Some programs write a map of several slices in radians. */
static sf_status settle_unit(sf_ebsd_map *map, sf_mesh_builder *builder, sf_error *error) {
  for (int i = 0; i < map->point_count; i++)
    for (int k = 0; k < 3; k++)
      if (fabs(map->points[i].angles[k]) > 2 * SF_PI + 0.01) return SF_OK;
  for (int i = 0; i < map->point_count; i++)
    for (int k = 0; k < 3; k++) map->points[i].angles[k] *= 180 / SF_PI;
  return sf_builder_notice(
      builder, (sf_place){map->place.file, map->points[0].line},
      "no angle of this map of several slices is over 2 pi, so they are taken as radians", error);
}

static sf_status read_ctf(const sf_mesh_source *source, sf_mesh_builder *builder, sf_error *error) {
  sf_ebsd_map map = sf_ebsd_open(source);
  header head = {0};
  SF_TRY(read_header(&map, &head, error));
  SF_TRY(sf_ebsd_read_points(&map, head.columns, head.column_count, error));
  if (map.declared[2] > 1 && head.columns[SF_EBSD_Z] < 0) SF_TRY(stack_slices(&map, &head, error));
  if (map.declared[2] > 1) SF_TRY(settle_unit(&map, builder, error));
  for (int i = 0; i < map.point_count; i++) SF_TRY(convert_point(&map, &head, &map.points[i], error));
  return sf_ebsd_build(&map, "turn-y", builder, error);
}

const sf_mesh_reader sf_ctf_reader = {
    ".ctf", "an EBSD map from Oxford Instruments", SF_AS_TEXT, read_ctf, sf_ebsd_check_size, true};
