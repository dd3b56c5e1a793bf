#ifndef SF_MATERIALS_TWINNING_REORIENTATION_H
#define SF_MATERIALS_TWINNING_REORIENTATION_H

#include "materials/laws.h"

/* Indices into the variables of SF_REORIENTATION. */
enum { SF_REORIENTATIONS, SF_LAST_TWIN };

/* Integrals over a material's reference volume. Only doubles, so that ranks can add theirs up. */
typedef struct {
  double volume, twinned, reoriented, reorientations;
} sf_twin_sums;

/* The rows of a point's state lie `stride` numbers apart. */
SF_INLINE void sf_add_to_twin_sums(const sf_material *material, const double *state, size_t stride,
                                   double volume, sf_twin_sums *sums) {
  const double turns = state[stride * sf_row_of(material, SF_REORIENTATION, SF_REORIENTATIONS)];
  sums->volume += volume;
  sums->twinned += volume * state[stride * sf_row_of(material, SF_TWINNING, 0)];
  sums->reoriented += turns > 0 ? volume : 0;
  sums->reorientations += volume * turns;
}

SF_INLINE sf_commit_context sf_twin_means(sf_twin_sums sums) {
  return (sf_commit_context){sums.twinned / sums.volume, sums.reoriented / sums.volume};
}

/* The `after_commit` of the crystal models. */
unsigned sf_reorient(const sf_material *material, const sf_commit_context *context,
                     double (*state)[SF_LANES]);

#endif
