#include "input/mesh/voxel.h"

#include <math.h>
#include <stdarg.h>

#include "input/mesh/builder.h"
#include "text/phrase.h"

sf_status sf_voxels_check_size(const double count[3], int most, sf_place place, sf_error *error) {
  if ((count[0] + 1) * (count[1] + 1) * (count[2] + 1) <= most) return SF_OK;
  SF_RAISE(
      error, SF_BAD_INPUT, place,
      "a grid of %.0f x %.0f x %.0f voxels is too large; crop or coarsen it to at most %.0f million nodes",
      count[0], count[1], count[2], most / 1e6);
}

sf_status sf_voxels_set_counts(sf_voxels *voxels, const double count[3]) {
  for (int i = 0; i < 3; i++)
    if (!(count[i] >= 1 && count[i] == floor(count[i])))
      SF_VOXELS_REFUSE(voxels, "the grid has %g x %g x %g voxels; these must be whole numbers from 1",
                       count[0], count[1], count[2]);
  SF_TRY(sf_voxels_check_size(count, SF_MOST_BOX_NODES, voxels->place, voxels->error));
  for (int i = 0; i < 3; i++) voxels->count[i] = (int)count[i];
  return SF_OK;
}

void sf_voxels_set_spacing(sf_voxels *voxels, const double spacing[3], const bool is_flat[3]) {
  double thickness = INFINITY;
  for (int i = 0; i < 3; i++)
    if (!is_flat[i]) thickness = fmin(thickness, fabs(spacing[i]));
  for (int i = 0; i < 3; i++) voxels->edges.m[i][i] = is_flat[i] ? thickness : spacing[i];
}

sf_status sf_voxels_add_grains(sf_voxels *voxels) {
  const size_t total = sf_voxel_count(voxels->count);
  SF_NEW(voxels->builder->kept, voxels->grains, total, voxels->error);
  for (size_t i = 0; i < total; i++) voxels->grains[i] = SF_NO_GRAIN;
  return SF_OK;
}

sf_status sf_voxels_notice(const sf_voxels *voxels, const char *format, ...) {
  sf_phrase text;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text.text, sizeof text.text, format, arguments);
  va_end(arguments);
  return sf_builder_notice(voxels->builder, voxels->place, text.text, voxels->error);
}

void sf_mesh_set_box(sf_mesh *mesh, sf_voxel_box *box) {
  mesh->box = box;
  mesh->element_count = box->counts[0] * box->counts[1] * box->counts[2];
  mesh->node_count = (box->counts[0] + 1) * (box->counts[1] + 1) * (box->counts[2] + 1);
}
