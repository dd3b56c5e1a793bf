/* What a coupled temperature-displacement step needs beside the stress. */
#ifndef SF_UMAT_COUPLING_H
#define SF_UMAT_COUPLING_H

#include "umat/point.h"

typedef struct {
  double *rpl, *ddsddt, *drplde, *drpldt;
} sf_umat_coupling;

/* For a point that has been updated. `share` of its dissipation becomes heat. False if an update fails. */
bool sf_umat_couple(const sf_umat_point *point, double share, int count, const sf_umat_coupling *outputs);

#endif
