/* From voxels to a mesh, with a set for each phase. */
#include <math.h>

#include "input/mesh/builder.h"
#include "input/mesh/voxel.h"

static long node_number(const sf_voxels *voxels, const int index[3]) {
  return 1 + index[0] + (voxels->count[0] + 1L) * (index[1] + (voxels->count[1] + 1L) * index[2]);
}

/* Steps through the indices below `end`; false after the last. */
static bool advance(int index[3], const int end[3]) {
  for (int i = 0; i < 3; i++) {
    if (++index[i] < end[i]) return true;
    index[i] = 0;
  }
  return false;
}

static sf_status add_nodes(const sf_voxels *voxels, sf_mesh_builder *builder, sf_error *error) {
  const int end[3] = {voxels->count[0] + 1, voxels->count[1] + 1, voxels->count[2] + 1};
  int index[3] = {0};
  do {
    double x[3] = {voxels->corner[0], voxels->corner[1], voxels->corner[2]};
    for (int i = 0; i < 3; i++)
      for (int j = 0; j < 3; j++) x[j] += index[i] * voxels->edges.m[i][j];
    SF_TRY(sf_builder_add_node(builder, 0, node_number(voxels, index), x, voxels->place, error));
  } while (advance(index, end));
  return SF_OK;
}

static sf_status add_elements(const sf_voxels *voxels, sf_mesh_builder *builder, sf_error *error) {
  const sf_element_type *type = sf_element_find("hex8-fbar");
  const long row = voxels->count[0] + 1L, layer = row * (voxels->count[1] + 1);
  const long around[4] = {0, 1, row + 1, row};
  /* A mirrored grid would turn every element inside out. */
  const long bottom = sf_determinant(voxels->edges) < 0 ? layer : 0;
  int index[3] = {0};
  long done = 0;
  do {
    const long first = node_number(voxels, index);
    long nodes[8];
    for (int a = 0; a < 8; a++) nodes[a] = first + around[a % 4] + (a < 4 ? bottom : layer - bottom);
    if (voxels->grains[done] != SF_NO_GRAIN)
      SF_TRY(sf_builder_add_element(builder, 0, done + 1, type, nodes, voxels->grains[done], voxels->place,
                                    error));
    done++;
  } while (advance(index, voxels->count));
  return SF_OK;
}

static sf_status build_elements(const sf_voxels *voxels, size_t voids) {
  const int *count = voxels->count;
  SF_TRY(sf_voxels_check_size((double[]){count[0], count[1], count[2]}, SF_MOST_MESH_NODES, voxels->place,
                              voxels->error));
  if (voids == sf_voxel_count(count))
    SF_VOXELS_REFUSE(voxels, "every voxel is a void; give them grains from 1");
  if (voids)
    SF_TRY(sf_voxels_notice(voxels, "%zu of %zu voxels are voids, and are left out", voids,
                            sf_voxel_count(count)));
  SF_TRY(add_nodes(voxels, voxels->builder, voxels->error));
  return add_elements(voxels, voxels->builder, voxels->error);
}

static bool is_along_axes(const sf_voxels *voxels) {
  double reach = 0;
  for (int i = 0; i < 3; i++) {
    const double *edge = voxels->edges.m[i];
    if (!(edge[i] > 0) || edge[(i + 1) % 3] != 0 || edge[(i + 2) % 3] != 0) return false;
    reach += fabs(voxels->corner[i]) + voxels->count[i] * edge[i];
  }
  return reach < 1e30 && isnormal(sf_determinant(voxels->edges));
}

static sf_status build_box(const sf_voxels *voxels, sf_mesh_builder *builder, sf_error *error) {
  const int *count = voxels->count;
  sf_voxel_box *box;
  SF_NEW(builder->kept, box, 1, error);
  *box = (sf_voxel_box){.type = sf_element_find("hex8-fbar"), .order = SF_NODES_AS_USED};
  for (int i = 0; i < 3; i++) {
    box->counts[i] = count[i];
    SF_NEW(builder->kept, box->levels[i], count[i] + 1, error);
    for (int k = 0; k <= count[i]; k++) box->levels[i][k] = voxels->corner[i] + k * voxels->edges.m[i][i];
  }
  builder->box = box;
  builder->box_grains = voxels->grains;
  return SF_OK;
}

/* The set has room for its members, but none yet. */
static sf_status add_phase(const sf_voxels *voxels, int number, int size, sf_set *set) {
  sf_mesh_builder *builder = voxels->builder;
  sf_file_phase phase = voxels->kinds[number];
  (void)snprintf(phase.elements, sizeof phase.elements, "phase%d", number);
  if (!*phase.label) (void)snprintf(phase.label, sizeof phase.label, "phase %d", number);
  if (!phase.place.file) phase.place = voxels->place;
  SF_TRY(sf_builder_add_phase(builder, &phase, voxels->error));
  if (!(set->name = sf_arena_copy_text(builder->kept, phase.elements))) SF_OUT_OF_MEMORY(voxels->error);
  SF_NEW(builder->box ? builder->kept : builder->scratch, set->members, size, voxels->error);
  return SF_OK;
}

static sf_status hand_over(const sf_voxels *voxels, const sf_set *set) {
  sf_mesh_builder *builder = voxels->builder;
  if (builder->box) {
    SF_APPEND(builder->kept, builder->box_sets, *set, voxels->error);
    return SF_OK;
  }
  int index = 0;
  SF_TRY(sf_builder_set(builder, SF_ELEMENT_SET, set->name, &index, voxels->error));
  for (int k = 0; k < set->count; k++)
    SF_TRY(sf_builder_add_member(builder, SF_ELEMENT_SET, index, 0, set->members[k] + 1, voxels->place,
                                 voxels->error));
  return SF_OK;
}

static sf_status add_phases(const sf_voxels *voxels) {
  const int total = (int)sf_voxel_count(voxels->count);
  int sizes[SF_EBSD_MAX_PHASE + 1] = {0};
  sf_set sets[SF_EBSD_MAX_PHASE + 1] = {0};
  for (int v = 0; v < total; v++) sizes[voxels->phases[v]] += voxels->grains[v] != SF_NO_GRAIN;
  for (int v = 0; v < total; v++) {
    if (voxels->grains[v] == SF_NO_GRAIN) continue;
    sf_set *set = &sets[voxels->phases[v]];
    if (!set->members) SF_TRY(add_phase(voxels, voxels->phases[v], sizes[voxels->phases[v]], set));
    set->members[set->count++] = v;
  }
  for (int p = 0; p <= SF_EBSD_MAX_PHASE; p++)
    if (sets[p].count) SF_TRY(hand_over(voxels, &sets[p]));
  return SF_OK;
}

sf_status sf_voxels_finish(sf_voxels *voxels) {
  if (!isnormal(sf_determinant(voxels->edges)))
    SF_VOXELS_REFUSE(
        voxels, "the voxels have no finite volume; give a spacing that is not zero, along three different "
                "directions");
  SF_TRY(sf_voxels_crop(voxels));
  SF_TRY(sf_voxels_make_grains(voxels));
  SF_TRY(sf_voxels_coarsen(voxels));
  size_t voids = 0;
  for (size_t v = 0; v < sf_voxel_count(voxels->count); v++) voids += voxels->grains[v] == SF_NO_GRAIN;
  voxels->builder->is_voxels = true;
  SF_TRY(!voids && is_along_axes(voxels) ? build_box(voxels, voxels->builder, voxels->error)
                                         : build_elements(voxels, voids));
  return voxels->phases ? add_phases(voxels) : SF_OK;
}
