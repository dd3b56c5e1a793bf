/* comparison.pvd and misorientation.csv: both sides' fields, and their differences. */
#ifndef SF_OUTPUT_COMPARISON_FRAMES_H
#define SF_OUTPUT_COMPARISON_FRAMES_H

#include "analysis/misorientation.h"
#include "output/comparison/record.h"
#include "output/vtk/series.h"
#include "slipfem/comparison.h"

/* Over the points of crystals; the mean is weighted by reference volume. */
enum { SF_LARGEST_ANGLE, SF_MEAN_ANGLE, SF_ANGLE_COLUMNS };

typedef struct {
  double between[SF_ANGLE_COLUMNS];
  double turned[SF_SIDES][SF_ANGLE_COLUMNS]; /* each side from the initial orientations */
} sf_angles;

typedef struct {
  const sf_record *records;
  const char *(*names)[SF_SIDES + 1]; /* these two by field */
  float **differences;
  float *cell_angles;
  sf_array *arrays;
  double (*initial)[4];      /* by point */
  sf_symmetry_group *groups; /* by material; empty for one that is no crystal */
  sf_series series;
  sf_file table;
} sf_paired_frames;

/* `records` are opened, one for each side. Close or abandon `table` afterwards. */
sf_status sf_paired_frames_open(sf_paired_frames *frames, sf_arena *arena, const sf_record *records,
                                sf_error *error);
/* For the frames that both records have in hand. */
sf_status sf_paired_frames_add(sf_paired_frames *frames, const sf_side sides[SF_SIDES], sf_angles *angles,
                               sf_error *error);

#endif
