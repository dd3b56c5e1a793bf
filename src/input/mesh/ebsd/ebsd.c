/* From the points of a map to voxels. */
#include "input/mesh/ebsd/ebsd.h"

#include <math.h>

#include "input/mesh/voxel.h"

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

/* On a hexagonal grid every other row is shifted by half a step. Each point still gets one voxel, a quarter
 * of a step to its side. */
typedef struct {
  const sf_ebsd_map *map;
  sf_voxels voxels;
  double low[3], step[3];
  double shift[2]; /* of the even and the odd rows, in steps */
} layout;

/* Along x, only within a row if there are any. */
static double jump_before(const sf_ebsd_map *map, int point, int axis, bool in_rows) {
  const double *x = map->points[point].x, *before = map->points[point - 1].x;
  return in_rows && x[1] != before[1] ? 0 : fabs(x[axis] - before[axis]);
}

/* The mean of the short jumps, since each is rounded; 0 if the coordinate never changes. */
static double step_along(const sf_ebsd_map *map, int axis, bool in_rows) {
  double shortest = INFINITY, sum = 0, count = 0;
  for (int i = 1; i < map->point_count; i++)
    if (jump_before(map, i, axis, in_rows) > 0) shortest = fmin(shortest, jump_before(map, i, axis, in_rows));
  for (int i = 1; i < map->point_count; i++) {
    const double jump = jump_before(map, i, axis, in_rows);
    if (jump > 0 && jump < 1.5 * shortest) sum += jump, count++;
  }
  return count > 0 ? sum / count : 0;
}

static double index_of(const layout *grid, const sf_ebsd_point *point, int axis) {
  return grid->step[axis] > 0 ? (point->x[axis] - grid->low[axis]) / grid->step[axis] : 0;
}

static bool is_odd(double row) {
  return fmod(round(row), 2) != 0;
}

static bool is_hexagonal(const layout *grid) {
  return grid->shift[0] != grid->shift[1];
}

/* From where the first two rows start. */
static void find_shift(layout *grid) {
  double start[2] = {INFINITY, INFINITY};
  for (int i = 0; i < grid->map->point_count; i++) {
    double *own = &start[is_odd(index_of(grid, &grid->map->points[i], 1))];
    *own = fmin(*own, index_of(grid, &grid->map->points[i], 0));
  }
  for (int parity = 0; parity < 2; parity++) grid->shift[parity] = fabs(start[parity] - 0.5) < 0.1 ? 0.5 : 0;
}

/* Returns the number of voxels along the axis. That of y must be known before x. */
static double measure_axis(layout *grid, int axis) {
  double low = INFINITY, high = -INFINITY;
  for (int i = 0; i < grid->map->point_count; i++) {
    low = fmin(low, grid->map->points[i].x[axis]);
    high = fmax(high, grid->map->points[i].x[axis]);
  }
  grid->low[axis] = low;
  if (!(high > low)) return 1;
  grid->step[axis] = step_along(grid->map, axis, axis == 0);
  if (grid->step[axis] == 0) grid->step[axis] = step_along(grid->map, axis, false);
  if (axis == 0) find_shift(grid);
  const double parts = axis == 0 && is_hexagonal(grid) ? 2 : 1;
  const double steps = round(parts * (high - low) / grid->step[axis]) / parts;
  grid->step[axis] = (high - low) / steps;
  return floor(steps) + 1;
}

static sf_status refuse_gaps(const layout *grid, const double count[3]) {
  SF_RAISE(grid->voxels.error, SF_BAD_INPUT, grid->map->place,
           "the file ends after %d points, which do not fill their %s grid of %.0f x %.0f x %.0f; export the "
           "whole rectangle, with its unindexed points, or give 'crop' in 'mesh'",
           grid->map->point_count, is_hexagonal(grid) ? "hexagonal" : "square", count[0], count[1], count[2]);
}

/* A header that counts the shorter rows of a hexagonal grid is right too. */
static sf_status notice_size(const layout *grid, const double count[3]) {
  double stated[3];
  bool differs = false;
  for (int i = 0; i < 3; i++) {
    stated[i] = grid->map->declared[i] > 0 ? grid->map->declared[i] : count[i];
    differs |= stated[i] != count[i] && !(i == 0 && is_hexagonal(grid) && stated[i] + 1 == count[i]);
  }
  if (!differs) return SF_OK;
  return sf_voxels_notice(&grid->voxels,
                          "the header gives %.0f x %.0f x %.0f points, but the file has %.0f x %.0f x %.0f, "
                          "which are used; unless the map was cropped, the file is cut short",
                          stated[0], stated[1], stated[2], count[0], count[1], count[2]);
}

static sf_status lay_out(layout *grid, double count[3]) {
  bool is_flat[3];
  for (int i = 2; i >= 0; i--) {
    count[i] = measure_axis(grid, i);
    is_flat[i] = grid->step[i] == 0;
  }
  if (!(count[0] * count[1] * count[2] <= 10.0 * grid->map->point_count)) return refuse_gaps(grid, count);
  SF_TRY(sf_voxels_set_counts(&grid->voxels, count));
  sf_voxels_set_spacing(&grid->voxels, grid->step, is_flat);
  for (int i = 0; i < 3; i++) {
    const double before = i == 2 && is_flat[i] ? 0 : i == 0 && is_hexagonal(grid) ? 0.25 : 0.5;
    grid->voxels.corner[i] = grid->low[i] - before * grid->voxels.edges.m[i][i];
  }
  return SF_OK;
}

/* Leaves in each voxel's orientation the number of its point, from 1. */
static sf_status place_point(layout *grid, int number) {
  const sf_ebsd_point *point = &grid->map->points[number - 1];
  const sf_place place = {grid->map->place.file, point->line};
  sf_voxels *voxels = &grid->voxels;
  int voxel = 0;
  for (int i = 2; i >= 0; i--) {
    const double u = index_of(grid, point, i) - (i == 0 ? grid->shift[is_odd(index_of(grid, point, 1))] : 0);
    if (!(fabs(u - round(u)) < 0.2 && round(u) >= 0 && round(u) < voxels->count[i]))
      SF_RAISE(voxels->error, SF_BAD_INPUT, place,
               "the point (%g, %g) is off the %s grid; resample an uneven one", point->x[0], point->x[1],
               is_hexagonal(grid) ? "hexagonal" : "square");
    voxel = voxel * voxels->count[i] + (int)lround(u);
  }
  if (voxels->orientations[voxel])
    SF_RAISE(voxels->error, SF_BAD_INPUT, place,
             "the point (%g, %g) is repeated from line %d; list each once", point->x[0], point->x[1],
             grid->map->points[voxels->orientations[voxel] - 1].line);
  voxels->orientations[voxel] = number;
  return SF_OK;
}

/* The shifted rows of a hexagonal grid may be a point shorter. With `crop`, any other gap is unindexed. */
static sf_status close_gaps(const layout *grid, const double count[3]) {
  const int *size = grid->voxels.count;
  int *points = grid->voxels.orientations;
  for (int v = 0; v < (int)sf_voxel_count(size); v++) {
    if (points[v]) continue;
    if (size[0] > 1 && (v + 1) % size[0] == 0 && grid->shift[v / size[0] % size[1] % 2] > 0)
      points[v] = points[v - 1];
    if (!points[v] && !grid->map->source->options->crop_place.file) return refuse_gaps(grid, count);
  }
  return SF_OK;
}

static sf_status take_points(layout *grid) {
  const sf_ebsd_map *map = grid->map;
  sf_voxels *voxels = &grid->voxels;
  SF_NEW(map->source->scratch, voxels->phases, sf_voxel_count(voxels->count), voxels->error);
  SF_NEW(map->source->scratch, voxels->angles.items, map->point_count, voxels->error);
  voxels->angles.count = map->point_count;
  for (size_t v = 0; v < sf_voxel_count(voxels->count); v++) {
    const int point = voxels->orientations[v] - 1;
    if (point < 0 || map->points[point].phase == SF_EBSD_UNINDEXED) {
      voxels->orientations[v] = 0;
      continue;
    }
    voxels->phases[v] = (unsigned char)map->points[point].phase;
    memcpy(voxels->angles.items[point].degrees, map->points[point].angles, sizeof(sf_bunge));
  }
  memcpy(voxels->kinds, map->phases, sizeof map->phases);
  return SF_OK;
}

static sf_status choose_frame(sf_voxels *voxels, const char *usual_frame) {
  const char *given = voxels->source->options->euler_frame;
  const frame *chosen = frames;
  while (chosen[1].name && strcmp(chosen->name, given ? given : usual_frame) != 0) chosen++;
  voxels->turn = chosen->turn;
  if (given) return SF_OK;
  return sf_voxels_notice(
      voxels,
      "the file does not say how its Euler angles lie to the map, so the orientations are %s; confirm "
      "with 'euler_frame: %s' beside 'file', or choose another ('map' for no turn)",
      chosen->action, chosen->name);
}

sf_status sf_ebsd_build(const sf_ebsd_map *map, const char *usual_frame, sf_mesh_builder *builder,
                        sf_error *error) {
  layout grid = {.map = map,
                 .voxels = {.source = map->source,
                            .builder = builder,
                            .error = error,
                            .place = {map->place.file, map->points[0].line}}};
  double count[3];
  SF_TRY(lay_out(&grid, count));
  SF_NEW(map->source->scratch, grid.voxels.orientations, sf_voxel_count(grid.voxels.count), error);
  for (int number = 1; number <= map->point_count; number++) SF_TRY(place_point(&grid, number));
  SF_TRY(close_gaps(&grid, count));
  SF_TRY(notice_size(&grid, count));
  if (is_hexagonal(&grid))
    SF_TRY(sf_voxels_notice(
        &grid.voxels,
        "the grid is hexagonal, so each point becomes a voxel a quarter of a step to its side"));
  SF_TRY(take_points(&grid));
  SF_TRY(choose_frame(&grid.voxels, usual_frame));
  return sf_voxels_finish(&grid.voxels);
}
