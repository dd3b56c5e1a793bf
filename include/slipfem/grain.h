/* A grain: one orientation, or a texture. */
#ifndef SLIPFEM_GRAIN_H
#define SLIPFEM_GRAIN_H

#include "slipfem/tensor.h"

/* The members of a Taylor aggregate. */
typedef struct {
  int count;
  sf_matrix *orientations;
  double *weights; /* positive, and summing to 1 */
} sf_texture;

typedef struct {
  int number; /* as the user knows it */
  sf_matrix orientation;
  const sf_texture *texture; /* if not NULL, every point of the grain is this aggregate */
} sf_grain;

#endif
