/* What a case says about its mesh file. All zeros ask for the file as it is. */
#ifndef SF_INPUT_MESH_OPTIONS_H
#define SF_INPUT_MESH_OPTIONS_H

#include <stdbool.h>

#include "slipfem/error.h"

typedef struct sf_mesh_options {
  const char *euler_frame; /* of an EBSD map */
  const char *geometry;    /* of a DREAM.3D file */
  int divisions[3];        /* these two of a list of grain numbers */
  double size[3];
  sf_place crop_place, join_place;
  bool is_cropped[3];
  double crop[3][2]; /* in the file's units */
  int coarsening[3];
  double misorientation; /* in degrees, if there is a join_place */
  int least_voxels;
  int symmetry_count; /* of phases 1, 2 and so on; a single one serves all */
  const char **symmetries;
} sf_mesh_options;

#endif
