/* The passes of conjugate gradients over one component of one plane of a raster. A size is a multiple of
 * SF_RASTER_BLOCK. */
#ifndef SF_LINEAR_RASTER_PASSES_H
#define SF_LINEAR_RASTER_PASSES_H

#include <stddef.h>

typedef struct {
  ptrdiff_t size;
  const float *columns, *rows; /* the indices of each place */
  const float *weights, *p, *q;
  float *r;
  double *x;
} sf_raster_step;

typedef struct {
  /* x += length p, and r −= length q where there is a weight. Gives the sums of the new r, times its column,
   * times its row, alone, and squared. */
  void (*step)(const sf_raster_step *at, float length, double sums[4]);
  /* Adds z · r and z · q. */
  void (*project)(ptrdiff_t size, const float *z, const float *r, const float *q, double sums[2]);
  /* p = z − kept p, and q = 0. */
  void (*turn)(ptrdiff_t size, const float *z, float kept, float *p, float *q);
  /* Of any length: to = weights · from. */
  void (*weigh)(int count, const float *weights, const float *from, float *to);
} sf_raster_passes;

#endif
