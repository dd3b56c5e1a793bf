/* motion.csv: the radial displacement and twist of the probes, and the orientation of a single crystal. */
#ifndef SF_OUTPUT_TABLES_MOTION_H
#define SF_OUTPUT_TABLES_MOTION_H

#include "output/file.h"
#include "slipfem/analysis.h"

typedef struct {
  const sf_model *model;
  double axis_radius; /* a node this near the z axis has no radial direction */
  int element;        /* whose first point is followed; -1 unless there is exactly one crystal */
  int *grips;         /* of each probe: the one that turns it, or -1 */
  double *values;
  sf_file file;
} sf_motion;

/* A table whose file is open already goes on in it; otherwise it must be zeroed. */
sf_status sf_motion_open(sf_motion *table, sf_arena *arena, const char *folder, const sf_model *model,
                         double axis_radius, sf_error *error);
/* Collective. */
sf_status sf_motion_add(sf_motion *table, const sf_increment *increment, sf_error *error);

#endif
