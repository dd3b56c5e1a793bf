/* The sizes, phase fractions and texture of any whole model, generated or read, implicit or not. */
#ifndef SF_MODEL_MICROSTRUCTURE_STATISTICS_H
#define SF_MODEL_MICROSTRUCTURE_STATISTICS_H

#include "slipfem/model.h"

typedef struct {
  int grain_count;
  double volume, fraction;
  double mean_diameter; /* by number */
  double size_spread;   /* the standard deviation of ln(diameter), by number */
  /* The mean by volume of the squared cosine between the crystal's z axis and sample x, y and z, with every
   * member of an aggregate. Only in a hexagonal lattice is it free of the choice among equivalent axes. */
  double kearns[3];
  /* The grains' relative lengths along x, y and z, the least being 1: the roots of their mean second moments,
   * by volume. */
  double aspect[3];
} sf_population;

typedef struct {
  double *volumes, *diameters; /* of each grain; the second of a sphere of that volume */
  sf_population all, *phases;  /* one phase for each material; all zero if that has no element */
} sf_microstructure;

sf_status sf_measure_microstructure(const sf_model *model, sf_arena *arena, sf_microstructure *result,
                                    sf_error *error);

/* Adds one orientation to the weighted sums of the Kearns factors. */
static inline void sf_add_kearns(double sums[3], const sf_matrix *R, double weight) {
  for (int i = 0; i < 3; i++) sums[i] += weight * R->m[i][2] * R->m[i][2];
}

#endif
