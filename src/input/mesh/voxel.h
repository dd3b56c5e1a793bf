/* A regular grid of 8-node hexahedra, as images and orientation maps describe it. */
#ifndef SF_INPUT_MESH_VOXEL_H
#define SF_INPUT_MESH_VOXEL_H

#include "input/mesh/mesh_file.h"

typedef struct {
  sf_place place;
  int count[3];
  double corner[3];
  sf_matrix edges; /* row i is a voxel's edge along index i */
  int *grains;     /* the first index runs fastest */
} sf_voxels;

static inline size_t sf_voxel_count(const int count[3]) {
  return (size_t)count[0] * (size_t)count[1] * (size_t)count[2];
}

/* Sets the counts, unless they make over `most` nodes, and allocates the grains as SF_NO_GRAIN. */
sf_status sf_voxels_allocate(sf_arena *arena, sf_voxels *voxels, const double count[3], int most,
                             sf_error *error);

/* Nodes and elements are numbered from 1, in the order of `grains`. */
sf_status sf_voxels_build(const sf_voxels *voxels, sf_mesh_builder *builder, sf_error *error);
/* The same, but as a box if the voxels run along x, y and z. The reader can then add nothing else, and
 * `grains` must belong to the mesh. */
sf_status sf_voxels_build_box(const sf_voxels *voxels, sf_mesh_builder *builder, sf_error *error);
sf_status sf_voxels_check_size(const double count[3], int most, sf_place place, sf_error *error);

#endif
