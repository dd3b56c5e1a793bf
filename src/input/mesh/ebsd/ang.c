/* EDAX's text maps: a header of comments, then phi1, Phi, phi2 in radians, x, y, quality, confidence, phase.
 */
#include <math.h>

#include "input/mesh/ebsd/ebsd.h"

/* EDAX marks a point without a solution by angles of 4π. */
static const double unindexed_angle = 4 * SF_PI, angle_rounding = 0.01;

static sf_status read_header_line(sf_ebsd_map *map, sf_span line, int *phase, bool *has_phase_zero,
                                  sf_error *error) {
  sf_span_until(&line, '#');
  sf_span value = line, before_colon = sf_span_until(&value, ':');
  const sf_span key = sf_span_word(&before_colon);
  sf_ang_read_phase(map, phase, key, sf_span_length(value) ? value : before_colon);
  if (sf_span_is(key, "Phase") && sf_span_is(sf_span_word(&before_colon), "0")) *has_phase_zero = true;
  if (sf_span_length(value) == 0) value = before_colon;
  value = sf_span_until(&value, '#');
  if (sf_span_is(key, "NCOLS_ODD")) return sf_ebsd_header_number(map, &value, &map->declared[0], error);
  if (sf_span_is(key, "NROWS")) return sf_ebsd_header_number(map, &value, &map->declared[1], error);
  return SF_OK;
}

static bool at_header(const sf_ebsd_map *map) {
  sf_span rest = map->rest, line = sf_span_until(&rest, '\n');
  const sf_span word = sf_span_word(&line);
  return word.start < word.end ? *word.start == '#' : sf_span_length(rest) > 0;
}

static sf_status convert_angles(const sf_ebsd_map *map, sf_ebsd_point *point, sf_error *error) {
  if (point->confidence < 0) point->phase = SF_EBSD_UNINDEXED;
  for (int i = 0; i < 3 && point->phase != SF_EBSD_UNINDEXED; i++) {
    if (fabs(point->angles[i] - unindexed_angle) < angle_rounding)
      point->phase = SF_EBSD_UNINDEXED;
    else if (fabs(point->angles[i]) > 2 * SF_PI + angle_rounding)
      SF_RAISE(error, SF_BAD_INPUT, ((sf_place){map->place.file, point->line}),
               "the Euler angle %g is beyond 2 pi; an .ang file must be in radians", point->angles[i]);
    point->angles[i] *= 180 / SF_PI;
  }
  return SF_OK;
}

/* A scan of one phase writes 0 for its phase 1; among other phases, 0 is none. */
static void resolve_phase_zero(sf_ebsd_map *map) {
  int meaning = 1;
  for (int i = 0; i < map->point_count; i++)
    if (map->points[i].phase > 0) meaning = SF_EBSD_UNINDEXED;
  for (int i = 0; i < map->point_count; i++)
    if (map->points[i].phase == 0) map->points[i].phase = meaning;
}

static sf_status read_ang(const sf_mesh_source *source, sf_mesh_builder *builder, sf_error *error) {
  static const int columns[SF_EBSD_COLUMNS] = {
      0, 1, 2, 3, 4, [SF_EBSD_PHASE] = 7, [SF_EBSD_Z] = -1, [SF_EBSD_CONFIDENCE] = 6};
  sf_ebsd_map map = sf_ebsd_open(source);
  bool has_phase_zero = false;
  int phase = 1;
  while (at_header(&map))
    SF_TRY(read_header_line(&map, sf_ebsd_next_line(&map), &phase, &has_phase_zero, error));
  SF_TRY(sf_ebsd_read_points(&map, columns, SF_EBSD_Y + 1, error));
  for (int i = 0; i < map.point_count; i++) SF_TRY(convert_angles(&map, &map.points[i], error));
  if (!has_phase_zero) resolve_phase_zero(&map);
  return sf_ebsd_build(&map, "edax-2", builder, error);
}

const sf_mesh_reader sf_ang_reader = {".ang",   "an EBSD map from EDAX", SF_AS_TEXT,
                                      read_ang, sf_ebsd_check_size,      true};
