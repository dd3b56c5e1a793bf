/* Orientation maps: ang.c and ctf.c read the points, and ebsd.c makes voxels of them. */
#ifndef SF_INPUT_MESH_EBSD_EBSD_H
#define SF_INPUT_MESH_EBSD_EBSD_H

#include "input/limits.h"
#include "input/mesh/mesh_file.h"
#include "text/span.h"

enum { SF_EBSD_UNINDEXED = -1 };

/* The columns that matter. */
enum {
  SF_EBSD_PHI1,
  SF_EBSD_X = 3,
  SF_EBSD_Y,
  SF_EBSD_PHASE,
  SF_EBSD_Z,
  SF_EBSD_CONFIDENCE,
  SF_EBSD_COLUMNS
};

typedef struct {
  double angles[3]; /* Bunge; degrees by the time of sf_ebsd_build */
  double x[3], confidence;
  int phase, line;
} sf_ebsd_point;

typedef struct {
  const sf_mesh_source *source;
  sf_span rest;       /* what is not read yet */
  sf_place place;     /* of the last line read */
  double declared[3]; /* the header's points along x, y and z, or 0 */
  int point_count;
  sf_ebsd_point *points;
  sf_file_phase phases[SF_EBSD_MAX_PHASE + 1]; /* as far as the header describes them */
} sf_ebsd_map;

bool sf_is_ebsd_file(const char *path);
/* The words of the key `euler_frame`; NULL after the last. */
const char *sf_ebsd_frame_name(int index);

sf_ebsd_map sf_ebsd_open(const sf_mesh_source *source);
sf_span sf_ebsd_next_line(sf_ebsd_map *map);
/* The number that follows a key of the header. */
sf_status sf_ebsd_header_number(const sf_ebsd_map *map, sf_span *line, double *value, sf_error *error);
/* Reads the remaining lines. `columns` count from 0, and are negative where the format has none. Every line
 * has as many words as the first, and at least `min_words`. */
sf_status sf_ebsd_read_points(sf_ebsd_map *map, const int columns[SF_EBSD_COLUMNS], int min_words,
                              sf_error *error);
/* phases.c: each reads a line of the header, or its rest. `phase` is the one that an .ang header has
 * reached. */
void sf_ctf_read_phase(sf_ebsd_map *map, int phase, sf_span line);
void sf_ang_read_phase(sf_ebsd_map *map, int *phase, sf_span key, sf_span value);
/* `usual_frame` serves unless the case names one. */
sf_status sf_ebsd_build(const sf_ebsd_map *map, const char *usual_frame, sf_mesh_builder *builder,
                        sf_error *error);

#endif
