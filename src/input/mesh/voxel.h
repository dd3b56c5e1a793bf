/* A regular grid of 8-node hexahedra, as images and orientation maps describe it. A reader fills what its
 * file has, and sf_voxels_finish makes the mesh that the case asks for. */
#ifndef SF_INPUT_MESH_VOXEL_H
#define SF_INPUT_MESH_VOXEL_H

#include "base/list.h"
#include "input/limits.h"
#include "input/mesh/mesh_file.h"
#include "slipfem/grain.h"

typedef struct {
  double degrees[3];
} sf_bunge;

/* In the arrays of voxels the first index runs fastest. A file has grains, or orientations, or both. */
typedef struct {
  const sf_mesh_source *source;
  sf_mesh_builder *builder;
  sf_error *error;
  sf_place place;
  int count[3];
  double corner[3];
  sf_matrix edges;       /* row i is a voxel's edge along index i */
  int *grains;           /* or NULL; SF_NO_GRAIN is a void */
  unsigned char *phases; /* or NULL */
  int *orientations;     /* or NULL; positions in `angles` from 1, and 0 where there is none */
  SF_LIST(sf_bunge) angles;
  const double *turn;                         /* NULL, or a quaternion from the angles' frame to the grid's */
  SF_LIST(sf_grain) listed;                   /* the grains that the file orients itself */
  sf_file_phase kinds[SF_EBSD_MAX_PHASE + 1]; /* as far as the file describes its phases */
} sf_voxels;

#define SF_VOXELS_REFUSE(voxels, ...) SF_RAISE((voxels)->error, SF_BAD_INPUT, (voxels)->place, __VA_ARGS__)

static inline size_t sf_voxel_count(const int count[3]) {
  return (size_t)count[0] * (size_t)count[1] * (size_t)count[2];
}

sf_status sf_voxels_check_size(const double count[3], int most, sf_place place, sf_error *error);
/* Sets the counts, unless they are no whole numbers or make too many nodes. */
sf_status sf_voxels_set_counts(sf_voxels *voxels, const double count[3]);
/* Along x, y and z. Where `is_flat`, the voxels are as thick as their least other edge. */
void sf_voxels_set_spacing(sf_voxels *voxels, const double spacing[3], const bool is_flat[3]);
/* Allocates the grains, as SF_NO_GRAIN. */
sf_status sf_voxels_add_grains(sf_voxels *voxels);
sf_status sf_voxels_notice(const sf_voxels *voxels, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* voxels/finish.c: elements are numbered from 1 in the order of the voxels. They stay a box if they run along
 * x, y and z. */
sf_status sf_voxels_finish(sf_voxels *voxels);

/* voxels/resample.c */
sf_status sf_voxels_crop(sf_voxels *voxels);
sf_status sf_voxels_coarsen(sf_voxels *voxels);
/* voxels/grains.c: gives every voxel but the voids a grain, and the builder their orientations. */
sf_status sf_voxels_make_grains(sf_voxels *voxels);
/* The words of the key `symmetry`; NULL after the last. */
const char *sf_crystal_system_name(int index);

#endif
