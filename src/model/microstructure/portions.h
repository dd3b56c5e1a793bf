/* Shares grains out by volume, among phases or the components of a texture. */
#ifndef SF_MODEL_MICROSTRUCTURE_PORTIONS_H
#define SF_MODEL_MICROSTRUCTURE_PORTIONS_H

#include "slipfem/arena.h"

typedef struct {
  int index; /* of the grain */
  double volume;
} sf_member;

typedef struct {
  int count;
  sf_member *members; /* the largest first */
} sf_portion;

/* The grains that have a volume. */
sf_status sf_whole_portion(sf_arena *arena, const double volumes[], int count, sf_portion *whole,
                           sf_error *error);
/* The fractions sum to 1. Each part gets grains of all sizes, and misses its volume by less than a small one.
 */
sf_status sf_divide_portion(sf_arena *arena, sf_portion whole, const double fractions[], int count,
                            sf_portion **parts, sf_error *error);

#endif
