/* From the orientations of voxels to grains: one for each voxel, joined ones, or the file's own. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/misorientation.h"
#include "input/mesh/builder.h"
#include "input/mesh/voxel.h"

/* A voxel that will join the nearest grain; and one that does so because its own is too small. */
enum { LOOSE = SF_NO_GRAIN - 1, DISSOLVED = LOOSE - 1 };

/* By the order of the axis z, and the axis of a further half turn. */
static const struct {
  const char *name;
  int order, half_turn;
} systems[] = {{"cubic", 4, 1},        {"hexagonal", 6, 1},  {"tetragonal", 4, 1}, {"trigonal", 3, 1},
               {"orthorhombic", 2, 1}, {"monoclinic", 1, 2}, {"triclinic", 1, 0},  {0}};
enum { CUBIC, UNKNOWN = sizeof systems / sizeof *systems - 1 };

const char *sf_crystal_system_name(int index) {
  return systems[index].name;
}

static sf_symmetry_group group_of(int system) {
  sf_symmetry_group group = {0};
  double half_turn[4] = {0};
  half_turn[systems[system].half_turn] = 1;
  const sf_matrix diagonal = sf_rotation_from_quaternion((const double[]){1, 1, 1, 1});
  sf_matrix start = sf_identity();
  for (int third = 0; third < (system == CUBIC ? 3 : 1); third++, start = sf_product(start, diagonal))
    for (int k = 0; k == 0 || k < systems[system].order; k++) {
      const double angle = k ? 360.0 * k / systems[system].order : 0;
      const sf_matrix R = sf_product(start, sf_rotation_from_bunge((const double[]){angle, 0, 0}));
      sf_rotation_to_quaternion(R, group.quaternions[group.count++]);
      if (systems[system].half_turn)
        sf_rotation_to_quaternion(sf_product(R, sf_rotation_from_quaternion(half_turn)),
                                  group.quaternions[group.count++]);
    }
  return group;
}

typedef struct {
  sf_voxels *voxels;
  sf_arena *scratch;
  sf_error *error;
  int total;
  int system[SF_EBSD_MAX_PHASE + 1]; /* of each phase */
  sf_symmetry_group groups[UNKNOWN + 1];
  double (*quaternions)[4]; /* like `angles`, but from 1 */
} grid;

static int phase_of(const grid *self, int voxel) {
  return self->voxels->phases ? self->voxels->phases[voxel] : 1;
}

static void find_systems(grid *self) {
  const sf_mesh_options *options = self->voxels->source->options;
  for (int s = 0; s <= UNKNOWN; s++) self->groups[s] = group_of(s);
  for (int phase = 0; phase <= SF_EBSD_MAX_PHASE; phase++) {
    const int given = options->symmetry_count == 1 ? 0 : phase - 1;
    const char *name = given >= 0 && given < options->symmetry_count ? options->symmetries[given]
                                                                     : self->voxels->kinds[phase].system;
    int *system = &self->system[phase];
    while (*system < UNKNOWN && !(name && strcmp(name, systems[*system].name) == 0)) ++*system;
  }
}

static sf_matrix rotation_of(const sf_voxels *voxels, int orientation) {
  return sf_rotation_from_bunge(voxels->angles.items[orientation - 1].degrees);
}

static sf_status find_quaternions(grid *self) {
  if (self->quaternions) return SF_OK;
  SF_NEW(self->scratch, self->quaternions, self->voxels->angles.count + 1, self->error);
  for (int k = 1; k <= self->voxels->angles.count; k++)
    sf_rotation_to_quaternion(rotation_of(self->voxels, k), self->quaternions[k]);
  return SF_OK;
}

/* Across the faces; returns their number. */
static int find_neighbours(const int count[3], int voxel, int neighbours[6]) {
  int found = 0;
  for (int axis = 0, stride = 1; axis < 3; stride *= count[axis++]) {
    const int index = voxel / stride % count[axis];
    if (index > 0) neighbours[found++] = voxel - stride;
    if (index + 1 < count[axis]) neighbours[found++] = voxel + stride;
  }
  return found;
}

/* A point of a hexagonal grid may fill two voxels. */
static void number_points(const grid *self) {
  int *grains = self->voxels->grains;
  const int *orientations = self->voxels->orientations;
  for (int v = 0; v < self->total; v++)
    grains[v] = !orientations[v]                              ? LOOSE
                : v && orientations[v] == orientations[v - 1] ? grains[v - 1]
                                                              : v + 1;
}

static bool belong_together(const grid *self, int a, int b) {
  const int *orientations = self->voxels->orientations, phase = phase_of(self, a);
  if (!orientations[b] || phase_of(self, b) != phase) return false;
  return sf_misorientation(&self->groups[self->system[phase]], self->quaternions[orientations[a]],
                           self->quaternions[orientations[b]]) <=
         self->voxels->source->options->misorientation + 1e-9;
}

/* Returns the size of the grain, whose voxels are left in the queue. */
static int flood(const grid *self, int start, int number, int queue[]) {
  int *grains = self->voxels->grains, length = 1, next[6];
  queue[0] = start;
  grains[start] = number;
  for (int head = 0; head < length; head++)
    for (int k = 0, count = find_neighbours(self->voxels->count, queue[head], next); k < count; k++) {
      if (grains[next[k]] != LOOSE || !belong_together(self, queue[head], next[k])) continue;
      grains[next[k]] = number;
      queue[length++] = next[k];
    }
  return length;
}

static sf_status join_points(grid *self) {
  sf_voxels *voxels = self->voxels;
  const sf_mesh_options *options = voxels->source->options;
  int *queue = NULL, kept = 0, small = 0, dissolved = 0;
  SF_NEW(self->scratch, queue, self->total, self->error);
  SF_TRY(find_quaternions(self));
  for (int v = 0; v < self->total; v++) {
    if (voxels->grains[v] != LOOSE || !voxels->orientations[v]) continue;
    if (self->system[phase_of(self, v)] == UNKNOWN)
      SF_RAISE(self->error, SF_BAD_INPUT, options->join_place,
               "the file does not give the symmetry of phase %d; add one such as 'symmetry: cubic' to 'mesh'",
               phase_of(self, v));
    const int size = flood(self, v, ++kept, queue);
    if (size >= options->least_voxels) continue;
    for (int k = 0; k < size; k++) voxels->grains[queue[k]] = DISSOLVED;
    kept--, small++, dissolved += size;
  }
  if (!kept && small)
    SF_RAISE(self->error, SF_BAD_INPUT, options->join_place,
             "no grain has %d voxels; lower 'min_voxels', or raise 'misorientation'", options->least_voxels);
  if (!small) return SF_OK;
  return sf_voxels_notice(voxels,
                          "%d grains of under %d voxels, with %d in all, are shared among the other %d",
                          small, options->least_voxels, dissolved, kept);
}

typedef struct {
  int number, first, size; /* `first` is a voxel */
  int cloud;               /* from 1, if its voxels differ */
  sf_weighted_orientation *points;
} tally;

typedef struct {
  sf_index by_number;
  SF_LIST(tally) grains;
  int cloud_count;
  sf_orientation_cloud *clouds;
} census;

static bool is_oriented(const sf_voxels *voxels, int voxel) {
  return voxels->grains[voxel] >= 0 && voxels->orientations[voxel];
}

static sf_status take_census(const grid *self, census *found) {
  const sf_voxels *voxels = self->voxels;
  int highest = 0;
  for (int v = 0; v < self->total; v++)
    if (voxels->grains[v] > highest) highest = voxels->grains[v];
  SF_TRY(
      sf_index_create(self->scratch, (size_t)fmin(highest + 1, self->total), &found->by_number, self->error));
  for (int v = 0; v < self->total; v++) {
    if (!is_oriented(voxels, v)) continue;
    const int known = sf_index_add(&found->by_number, (uint64_t)voxels->grains[v], found->grains.count);
    if (known < 0)
      SF_APPEND(self->scratch, found->grains, ((tally){.number = voxels->grains[v], .first = v}),
                self->error);
    tally *grain = &found->grains.items[known < 0 ? found->grains.count - 1 : known];
    const double *own = voxels->angles.items[voxels->orientations[v] - 1].degrees,
                 *first = voxels->angles.items[voxels->orientations[grain->first] - 1].degrees;
    grain->size++;
    if (!grain->cloud && (own[0] != first[0] || own[1] != first[1] || own[2] != first[2]))
      grain->cloud = ++found->cloud_count;
  }
  return SF_OK;
}

static sf_status find_means(grid *self, census *found) {
  const sf_voxels *voxels = self->voxels;
  double(*sums)[4] = NULL;
  SF_TRY(find_quaternions(self));
  SF_NEW(self->scratch, found->clouds, found->cloud_count, self->error);
  SF_NEW(self->scratch, sums, found->cloud_count, self->error);
  for (int v = 0; v < self->total; v++) {
    if (!is_oriented(voxels, v)) continue;
    tally *grain = &found->grains.items[sf_index_find(&found->by_number, (uint64_t)voxels->grains[v])];
    if (!grain->cloud) continue;
    sf_orientation_cloud *cloud = &found->clouds[grain->cloud - 1];
    if (!grain->points) {
      SF_NEW(self->scratch, grain->points, grain->size, self->error);
      *cloud = (sf_orientation_cloud){.group = &self->groups[self->system[phase_of(self, v)]],
                                      .points = grain->points,
                                      .has_first = true};
    }
    sf_weighted_orientation *point = &grain->points[cloud->count++];
    memcpy(point->quaternion, self->quaternions[voxels->orientations[v]], sizeof point->quaternion);
    point->weight = 1;
  }
  sf_mean_orientations(NULL, 1, found->cloud_count, found->clouds, sums);
  return SF_OK;
}

/* Without the symmetry, a point 30° from the mean may be an equivalent of the others. */
static bool is_doubtful(const grid *self, const sf_orientation_cloud *cloud) {
  for (size_t p = 0; p < cloud->count && cloud->group == &self->groups[UNKNOWN]; p++)
    if (sf_misorientation(cloud->group, cloud->mean, cloud->points[p].quaternion) > 25) return true;
  return false;
}

static int by_number(const void *a, const void *b) {
  return ((const tally *)a)->number - ((const tally *)b)->number;
}

static sf_status orient_grains(grid *self) {
  const sf_voxels *voxels = self->voxels;
  census found = {0};
  int doubtful = 0;
  SF_TRY(take_census(self, &found));
  if (found.cloud_count) SF_TRY(find_means(self, &found));
  if (found.grains.count) qsort(found.grains.items, (size_t)found.grains.count, sizeof(tally), by_number);
  for (int g = 0; g < found.grains.count; g++) {
    const tally *grain = &found.grains.items[g];
    const sf_orientation_cloud *cloud = grain->cloud && found.clouds ? &found.clouds[grain->cloud - 1] : NULL;
    if (cloud && is_doubtful(self, cloud)) {
      doubtful++;
      continue;
    }
    sf_matrix R = cloud ? sf_rotation_from_quaternion(cloud->mean)
                        : rotation_of(voxels, voxels->orientations[grain->first]);
    if (voxels->turn) R = sf_product(sf_rotation_from_quaternion(voxels->turn), R);
    SF_TRY(sf_builder_orient_grain(voxels->builder, grain->number, R, self->error));
  }
  if (doubtful)
    return sf_voxels_notice(voxels,
                            "%d grains get no orientation, because their voxels differ widely and the file "
                            "gives no symmetry; add one such as 'symmetry: cubic' to 'mesh'",
                            doubtful);
  if (!found.cloud_count || voxels->source->options->join_place.file) return SF_OK;
  return sf_voxels_notice(voxels,
                          "the voxels differ in orientation within %d grains, which take their mean; "
                          "'join: {misorientation: 0}' in 'mesh' keeps them all",
                          found.cloud_count);
}

static sf_status take_listed(const sf_voxels *voxels) {
  for (const sf_grain *grain = voxels->listed.items; grain < voxels->listed.items + voxels->listed.count;
       grain++)
    SF_TRY(sf_builder_orient_grain(voxels->builder, grain->number, grain->orientation, voxels->error));
  if (!voxels->orientations) return SF_OK;
  return sf_voxels_notice(voxels, "the grains' own orientations are used, not those of their voxels; "
                                  "'join: {misorientation: 0}' in 'mesh' takes those");
}

/* Breadth first, so that each voxel joins a grain at the fewest steps along the axes. */
static void grow_grains(const sf_voxels *voxels, int queue[], int length) {
  for (int head = 0, next[6]; head < length; head++)
    for (int k = 0, count = find_neighbours(voxels->count, queue[head], next); k < count; k++) {
      if (voxels->grains[next[k]] > LOOSE) continue;
      voxels->grains[next[k]] = voxels->grains[queue[head]];
      if (voxels->phases) voxels->phases[next[k]] = voxels->phases[queue[head]];
      queue[length++] = next[k];
    }
}

static sf_status fill_loose(const grid *self) {
  const sf_voxels *voxels = self->voxels;
  int *queue = NULL, settled = 0, unindexed = 0;
  SF_NEW(self->scratch, queue, self->total, self->error);
  for (int v = 0; v < self->total; v++) {
    if (voxels->grains[v] >= 0) queue[settled++] = v;
    unindexed += voxels->grains[v] == LOOSE;
  }
  if (!settled) SF_VOXELS_REFUSE(voxels, "no point is indexed; export a map with orientations");
  grow_grains(voxels, queue, settled);
  for (int v = 0; v < self->total; v++)
    if (voxels->grains[v] <= LOOSE) voxels->grains[v] = SF_NO_GRAIN; /* cut off by voids */
  if (!unindexed) return SF_OK;
  return sf_voxels_notice(
      voxels, "%d of %d points are not indexed; each takes the orientation and phase of the nearest that is",
      unindexed, self->total);
}

static sf_status make_grains(grid *self) {
  sf_voxels *voxels = self->voxels;
  const sf_place join = voxels->source->options->join_place;
  const bool has_grains = voxels->grains != NULL;
  if (join.file && !voxels->orientations)
    SF_RAISE(self->error, SF_BAD_INPUT, join,
             "'join' needs an orientation for each voxel, and the file has none; remove it");
  if (voxels->source->options->symmetry_count && !voxels->orientations)
    SF_VOXELS_REFUSE(voxels,
                     "'symmetry' in 'mesh' is for voxels with orientations, and these have none; remove it");
  if (!join.file && has_grains && voxels->listed.count) return take_listed(voxels);
  if (!voxels->orientations) return SF_OK;
  find_systems(self);
  if (!join.file && has_grains) return orient_grains(self);
  if (!has_grains) SF_TRY(sf_voxels_add_grains(voxels));
  if (join.file) {
    for (int v = 0; v < self->total; v++)
      if (!has_grains || voxels->grains[v] != SF_NO_GRAIN) voxels->grains[v] = LOOSE;
    SF_TRY(join_points(self));
  } else {
    number_points(self);
  }
  SF_TRY(orient_grains(self));
  return fill_loose(self);
}

sf_status sf_voxels_make_grains(sf_voxels *voxels) {
  sf_arena scratch = {0};
  const sf_status status = make_grains(&(grid){.voxels = voxels,
                                               .scratch = &scratch,
                                               .error = voxels->error,
                                               .total = (int)sf_voxel_count(voxels->count)});
  sf_arena_free(&scratch);
  return status;
}
