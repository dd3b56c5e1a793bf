#include "input/mesh/voxel.h"

#include <math.h>

#include "input/limits.h"
#include "input/mesh/builder.h"

sf_status sf_voxels_check_size(const double count[3], int most, sf_place place, sf_error *error) {
  if ((count[0] + 1) * (count[1] + 1) * (count[2] + 1) <= most) return SF_OK;
  SF_RAISE(
      error, SF_BAD_INPUT, place,
      "a grid of %.0f x %.0f x %.0f voxels is too large; crop or coarsen it to at most %.0f million nodes",
      count[0], count[1], count[2], most / 1e6);
}

sf_status sf_voxels_allocate(sf_arena *arena, sf_voxels *voxels, const double count[3], int most,
                             sf_error *error) {
  SF_TRY(sf_voxels_check_size(count, most, voxels->place, error));
  for (int i = 0; i < 3; i++) voxels->count[i] = (int)count[i];
  const size_t total = sf_voxel_count(voxels->count);
  SF_NEW(arena, voxels->grains, total, error);
  for (size_t i = 0; i < total; i++) voxels->grains[i] = SF_NO_GRAIN;
  return SF_OK;
}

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
    SF_TRY(sf_builder_add_element(builder, 0, done + 1, type, nodes, voxels->grains[done], voxels->place,
                                  error));
    done++;
  } while (advance(index, voxels->count));
  return SF_OK;
}

sf_status sf_voxels_build(const sf_voxels *voxels, sf_mesh_builder *builder, sf_error *error) {
  if (!isnormal(sf_determinant(voxels->edges)))
    SF_RAISE(error, SF_BAD_INPUT, voxels->place,
             "the voxels have no finite volume; give a spacing that is not zero, along three different "
             "directions");
  builder->is_voxels = true;
  SF_TRY(add_nodes(voxels, builder, error));
  return add_elements(voxels, builder, error);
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

sf_status sf_voxels_build_box(const sf_voxels *voxels, sf_mesh_builder *builder, sf_error *error) {
  const int *count = voxels->count;
  if (!is_along_axes(voxels)) {
    SF_TRY(sf_voxels_check_size((double[]){count[0], count[1], count[2]}, SF_MOST_MESH_NODES, voxels->place,
                                error));
    return sf_voxels_build(voxels, builder, error);
  }
  sf_voxel_box *box;
  SF_NEW(builder->kept, box, 1, error);
  *box = (sf_voxel_box){.type = sf_element_find("hex8-fbar"), .order = SF_NODES_AS_USED};
  for (int i = 0; i < 3; i++) {
    box->counts[i] = count[i];
    SF_NEW(builder->kept, box->levels[i], count[i] + 1, error);
    for (int k = 0; k <= count[i]; k++) box->levels[i][k] = voxels->corner[i] + k * voxels->edges.m[i][i];
  }
  builder->is_voxels = true;
  builder->box = box;
  builder->box_grains = voxels->grains;
  return SF_OK;
}

void sf_mesh_set_box(sf_mesh *mesh, sf_voxel_box *box) {
  mesh->box = box;
  mesh->element_count = box->counts[0] * box->counts[1] * box->counts[2];
  mesh->node_count = (box->counts[0] + 1) * (box->counts[1] + 1) * (box->counts[2] + 1);
}
