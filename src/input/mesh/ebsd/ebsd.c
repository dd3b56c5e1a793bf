/* From the points of a map to voxels. Each indexed point is a grain, with the number of its voxel. */
#include "input/mesh/ebsd/ebsd.h"

#include <math.h>

#include "input/limits.h"
#include "input/mesh/voxel.h"
#include "text/phrase.h"

/* The quaternion that takes components in the frame of the Euler angles to those in the frame of the map. */
typedef struct {
  const char *name, *action;
  double turn[4];
} frame;

static const frame frames[] = {{"map", "taken as they are", {1, 0, 0, 0}},
                               {"edax-1", "turned by 180 degrees about [1 1 0] of the map", {0, 1, 1, 0}},
                               {"edax-2", "turned by 180 degrees about [1 -1 0] of the map", {0, 1, -1, 0}},
                               {"edax-3", "turned by 180 degrees about x of the map", {0, 1, 0, 0}},
                               {"edax-4", "turned by 180 degrees about y of the map", {0, 0, 1, 0}},
                               {"turn-x", "turned by 180 degrees about x of the map", {0, 1, 0, 0}},
                               {"turn-y", "turned by 180 degrees about y of the map", {0, 0, 1, 0}},
                               {"turn-z", "turned by 180 degrees about z of the map", {0, 0, 0, 1}},
                               {0}};

bool sf_is_ebsd_file(const char *path) {
  const char *extension = strrchr(path, '.');
  return extension && (strcasecmp(extension, ".ang") == 0 || strcasecmp(extension, ".ctf") == 0);
}

const char *sf_ebsd_frame_name(int index) {
  return frames[index].name;
}

typedef struct {
  const sf_ebsd_map *map;
  sf_voxels voxels;
  double low[2], step[2];
  int *point_of; /* for each voxel */
  sf_mesh_builder *builder;
  sf_error *error;
} layer;

static double jump_before(const sf_ebsd_map *map, int point, int axis) {
  return fabs(map->points[point].x[axis] - map->points[point - 1].x[axis]);
}

/* The mean of the short jumps, since each is rounded; 0 if the coordinate never changes. */
static double step_along(const sf_ebsd_map *map, int axis) {
  double shortest = INFINITY, sum = 0, count = 0;
  for (int i = 1; i < map->point_count; i++)
    if (jump_before(map, i, axis) > 0) shortest = fmin(shortest, jump_before(map, i, axis));
  for (int i = 1; i < map->point_count; i++) {
    const double jump = jump_before(map, i, axis);
    if (jump > 0 && jump < 1.5 * shortest) sum += jump, count++;
  }
  return count > 0 ? sum / count : 0;
}

/* Returns the number of points along the axis. */
static double measure_axis(layer *grid, int axis) {
  double low = INFINITY, high = -INFINITY;
  for (int i = 0; i < grid->map->point_count; i++) {
    low = fmin(low, grid->map->points[i].x[axis]);
    high = fmax(high, grid->map->points[i].x[axis]);
  }
  const double steps = high > low ? round((high - low) / step_along(grid->map, axis)) : 0;
  grid->low[axis] = low;
  grid->step[axis] = steps > 0 ? (high - low) / steps : 0;
  return steps + 1;
}

static sf_status check_count(const layer *grid, const double count[3]) {
  const sf_ebsd_map *map = grid->map;
  const double columns = map->declared[0] > 0 ? map->declared[0] : count[0];
  const double rows = map->declared[1] > 0 ? map->declared[1] : count[1];
  if (columns * rows != map->point_count)
    SF_RAISE(grid->error, SF_BAD_INPUT, map->place,
             "the file ends after %d points, but a square grid of %.0f x %.0f has %.0f; export the whole "
             "rectangle, with its unindexed points, and resample a hexagonal grid",
             map->point_count, columns, rows, columns * rows);
  if (count[0] * count[1] != map->point_count)
    SF_RAISE(grid->error, SF_BAD_INPUT, map->place,
             "the coordinates of the %d points span a grid of %.0f x %.0f; they must fill a square grid, not "
             "a hexagonal one",
             map->point_count, count[0], count[1]);
  return SF_OK;
}

static sf_status lay_out(layer *grid) {
  const double count[3] = {measure_axis(grid, 0), measure_axis(grid, 1), 1};
  SF_TRY(check_count(grid, count));
  for (int i = 0; i < 2; i++) {
    if (grid->step[i] == 0) grid->step[i] = grid->step[1 - i];
    grid->voxels.edges.m[i][i] = grid->step[i];
    grid->voxels.corner[i] = grid->low[i] - grid->step[i] / 2;
  }
  grid->voxels.edges.m[2][2] = fmin(grid->step[0], grid->step[1]);
  return sf_voxels_allocate(grid->map->source->scratch, &grid->voxels, count, SF_MOST_MESH_NODES,
                            grid->error);
}

static sf_status place_points(layer *grid) {
  const sf_ebsd_map *map = grid->map;
  SF_NEW(map->source->scratch, grid->point_of, map->point_count, grid->error);
  for (int i = 0; i < map->point_count; i++) grid->point_of[i] = -1;
  for (int i = 0; i < map->point_count; i++) {
    const sf_ebsd_point *point = &map->points[i];
    const sf_place place = {map->place.file, point->line};
    const double u = (point->x[0] - grid->low[0]) / grid->step[0],
                 v = (point->x[1] - grid->low[1]) / grid->step[1];
    if (!(fabs(u - round(u)) < 0.2 && fabs(v - round(v)) < 0.2))
      SF_RAISE(grid->error, SF_BAD_INPUT, place,
               "the point (%g, %g) is off the square grid; resample a hexagonal or uneven grid", point->x[0],
               point->x[1]);
    const int voxel = (int)lround(u) + grid->voxels.count[0] * (int)lround(v);
    if (grid->point_of[voxel] >= 0)
      SF_RAISE(grid->error, SF_BAD_INPUT, place,
               "the point (%g, %g) is repeated from line %d; list each once", point->x[0], point->x[1],
               map->points[grid->point_of[voxel]].line);
    grid->point_of[voxel] = i;
    if (point->phase != SF_EBSD_UNINDEXED) grid->voxels.grains[voxel] = voxel + 1;
  }
  return SF_OK;
}

/* Breadth first, so that each voxel joins a grain at the fewest steps along x and y. */
static void grow_grains(sf_voxels *voxels, int queue[], int length) {
  const int columns = voxels->count[0], total = columns * voxels->count[1];
  for (int head = 0; head < length; head++) {
    const int voxel = queue[head], column = voxel % columns;
    const int neighbours[4] = {column > 0 ? voxel - 1 : -1, column + 1 < columns ? voxel + 1 : -1,
                               voxel - columns, voxel + columns};
    for (int k = 0; k < 4; k++) {
      const int next = neighbours[k];
      if (next < 0 || next >= total || voxels->grains[next] != SF_NO_GRAIN) continue;
      voxels->grains[next] = voxels->grains[voxel];
      queue[length++] = next;
    }
  }
}

static sf_status fill_unindexed(layer *grid) {
  const int total = grid->map->point_count;
  int *queue = NULL, indexed = 0;
  SF_NEW(grid->map->source->scratch, queue, total, grid->error);
  for (int voxel = 0; voxel < total; voxel++)
    if (grid->voxels.grains[voxel] != SF_NO_GRAIN) queue[indexed++] = voxel;
  if (indexed == total) return SF_OK;
  if (indexed == 0)
    SF_RAISE(grid->error, SF_BAD_INPUT, grid->voxels.place,
             "no point is indexed; export a map with orientations");
  grow_grains(&grid->voxels, queue, indexed);
  sf_phrase text = {0};
  sf_phrase_add(
      &text, "%d of %d points are not indexed; each takes the orientation and phase of the nearest that is",
      total - indexed, total);
  return sf_builder_notice(grid->builder, grid->voxels.place, text.text, grid->error);
}

static sf_status orient_grains(const layer *grid, const char *usual_frame) {
  const char *given = grid->map->source->euler_frame;
  const frame *chosen = frames;
  while (chosen[1].name && strcmp(chosen->name, given ? given : usual_frame) != 0) chosen++;
  const sf_matrix turn = sf_rotation_from_quaternion(chosen->turn);
  for (int voxel = 0; voxel < grid->map->point_count; voxel++) {
    if (grid->voxels.grains[voxel] != voxel + 1) continue;
    const sf_matrix R = sf_rotation_from_bunge(grid->map->points[grid->point_of[voxel]].angles);
    SF_TRY(sf_builder_orient_grain(grid->builder, voxel + 1, sf_product(turn, R), grid->error));
  }
  if (given) return SF_OK;
  sf_phrase text = {0};
  sf_phrase_add(
      &text,
      "the file does not say how its Euler angles lie to the map, so the orientations are %s; confirm "
      "with 'euler_frame: %s' beside 'file', or choose another ('map' for no turn)",
      chosen->action, chosen->name);
  return sf_builder_notice(grid->builder, grid->voxels.place, text.text, grid->error);
}

static sf_status add_phase(const layer *grid, int number, int *set) {
  sf_file_phase phase = grid->map->phases[number];
  (void)snprintf(phase.elements, sizeof phase.elements, "phase%d", number);
  if (!*phase.label) (void)snprintf(phase.label, sizeof phase.label, "phase %d", number);
  if (!phase.place.file) phase.place = grid->voxels.place;
  SF_TRY(sf_builder_add_phase(grid->builder, &phase, grid->error));
  return sf_builder_set(grid->builder, SF_ELEMENT_SET, phase.elements, set, grid->error);
}

static sf_status add_phases(const layer *grid) {
  int sets[SF_EBSD_MAX_PHASE + 1] = {0};
  bool has_set[SF_EBSD_MAX_PHASE + 1] = {0};
  for (int voxel = 0; voxel < grid->map->point_count; voxel++) {
    const int phase = grid->map->points[grid->point_of[grid->voxels.grains[voxel] - 1]].phase;
    if (!has_set[phase]) SF_TRY(add_phase(grid, phase, &sets[phase]));
    has_set[phase] = true;
    SF_TRY(sf_builder_add_member(grid->builder, SF_ELEMENT_SET, sets[phase], 0, voxel + 1, grid->voxels.place,
                                 grid->error));
  }
  return SF_OK;
}

sf_status sf_ebsd_build(const sf_ebsd_map *map, const char *usual_frame, sf_mesh_builder *builder,
                        sf_error *error) {
  layer grid = {
      .map = map, .voxels.place = {map->place.file, map->points[0].line}, .builder = builder, .error = error};
  SF_TRY(lay_out(&grid));
  SF_TRY(place_points(&grid));
  SF_TRY(fill_unindexed(&grid));
  SF_TRY(sf_voxels_build(&grid.voxels, builder, error));
  SF_TRY(orient_grains(&grid, usual_frame));
  return add_phases(&grid);
}
