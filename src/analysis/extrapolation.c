#include "analysis/extrapolation.h"

#include "slipfem/tensor.h"

typedef struct {
  double centre[3];
  double share[SF_MAX_POINTS];     /* of the total weight */
  double offset[SF_MAX_POINTS][3]; /* from the centre */
} point_cloud;

static point_cloud cloud_of(const sf_element_type *type) {
  point_cloud cloud = {0};
  double total = 0;
  for (int p = 0; p < type->point_count; p++) {
    cloud.share[p] = type->quadrature(p, cloud.offset[p]);
    total += cloud.share[p];
  }
  for (int p = 0; p < type->point_count; p++) {
    cloud.share[p] /= total;
    for (int i = 0; i < 3; i++) cloud.centre[i] += cloud.share[p] * cloud.offset[p][i];
  }
  for (int p = 0; p < type->point_count; p++)
    for (int i = 0; i < 3; i++) cloud.offset[p][i] -= cloud.centre[i];
  return cloud;
}

/* The pseudo-inverse of the points' covariance. */
static sf_matrix inverse_spread(const point_cloud *cloud, int count) {
  sf_matrix covariance = {0}, axes, inverse = {0};
  for (int p = 0; p < count; p++)
    for (int k = 0; k < 9; k++)
      covariance.m[k / 3][k % 3] += cloud->share[p] * cloud->offset[p][k / 3] * cloud->offset[p][k % 3];
  double variances[3];
  sf_eigen(covariance, variances, &axes);
  for (int i = 0; i < 3; i++) inverse.m[i][i] = variances[i] > 1e-9 ? 1 / variances[i] : 0;
  return sf_product(axes, sf_product(inverse, sf_transpose(axes)));
}

void sf_extrapolation_build(sf_extrapolation *extrapolation, const sf_element_type *type) {
  const point_cloud cloud = cloud_of(type);
  const sf_matrix inverse = inverse_spread(&cloud, type->point_count);
  extrapolation->type = type;
  for (int a = 0; a < type->node_count; a++) {
    double offset[3], lever[3];
    for (int i = 0; i < 3; i++) offset[i] = type->node_coordinates[a][i] - cloud.centre[i];
    sf_apply(inverse, offset, lever);
    for (int p = 0; p < type->point_count; p++)
      extrapolation->weights[a][p] = cloud.share[p] * (1 + sf_dot(lever, cloud.offset[p]));
  }
}
