/* Two solutions of one case, side by side. Each is recorded to a temporary file as it is solved, so that
 * memory does not grow with the number of frames. */
#ifndef SLIPFEM_COMPARISON_H
#define SLIPFEM_COMPARISON_H

#include "slipfem/results.h"

enum { SF_SIDES = 2 };

typedef struct sf_comparison sf_comparison;

/* The models may differ only in their crystals' model. `name` is a short, plain word. */
typedef struct {
  const char *name;
  const sf_model *model;
} sf_side;

typedef enum { SF_DISPLACEMENTS, SF_FORCES, SF_STRESSES, SF_ANGLES, SF_MEASURE_COUNT } sf_measure;

/* How one quantity differs between the sides, over the times that both reached. */
typedef struct {
  const char *name, *suffix; /* as in the tables: "top" and "_fz" */
  sf_measure measure;
  double largest, largest_time, final, final_time; /* the differences are magnitudes */
  double final_values[SF_SIDES];
  double peak;     /* the largest magnitude on either side, to which relative differences refer */
  bool negligible; /* the peak is noise beside others of its measure, so a ratio would mean nothing */
} sf_difference;

typedef struct {
  int count; /* 0 if the sides share no state */
  sf_difference *rows;
} sf_differences;

/* Makes the folder and removes an older comparison from it. All arguments must outlive the comparison. */
sf_status sf_comparison_open(const char *folder, const sf_side sides[SF_SIDES], int threads,
                             sf_comparison **result, sf_error *error);

sf_observer sf_comparison_observer(sf_comparison *comparison, int side);

/* Writes comparison.csv, misorientation.csv and comparison.pvd. The differences belong to the comparison. */
sf_status sf_comparison_finish(sf_comparison *comparison, const sf_outcome outcomes[SF_SIDES],
                               sf_differences *differences, sf_error *error);

/* Safe on NULL. */
void sf_comparison_destroy(sf_comparison *comparison);

#endif
