/* The body's tangent on a raster. It serves an exact grid of hex8r, at least a quarter full, whose elements
 * have their natural axes along the model's. */
#ifndef SF_MECHANICS_RASTER_PRODUCT_H
#define SF_MECHANICS_RASTER_PRODUCT_H

#include "mechanics/body.h"
#include "model/raster.h"

typedef struct sf_raster_product {
  sf_raster raster;
  sf_voxel_block *blocks; /* zero where there is no voxel */
  int tiles[2];           /* within a layer, and across the layers */
  double (*sums)[SF_VOXEL_SUMS];
} sf_raster_product;

/* Sets body->raster if it serves. Collective. */
sf_status sf_raster_product_create(sf_body *body, sf_arena *arena, sf_error *error);

/* Gives the group's compact tangents their places. */
void sf_raster_product_place(const sf_body *body, sf_group *group);

/* As sf_grid_operator.multiply. */
double sf_raster_multiply(const sf_body *body, const sf_raster_vector *x, sf_raster_vector *y);

#endif
