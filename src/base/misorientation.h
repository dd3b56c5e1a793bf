/* The angle between two orientations of a lattice, and the mean of many. */
#ifndef SF_BASE_MISORIENTATION_H
#define SF_BASE_MISORIENTATION_H

#include <stddef.h>

#include "base/comm.h"
#include "slipfem/tensor.h"

typedef struct {
  int count;
  double quaternions[24][4]; /* a cube has the most */
} sf_symmetry_group;

/* The smallest rotation, in degrees, from `a` to an equivalent of `b`. Both are unit quaternions. */
double sf_misorientation(const sf_symmetry_group *group, const double a[4], const double b[4]);

typedef struct {
  double quaternion[4], weight;
} sf_weighted_orientation;

/* A rank's share of some orientations that have one mean. */
typedef struct {
  const sf_symmetry_group *group; /* NULL if no rank has any */
  size_t count;
  const sf_weighted_orientation *points;
  bool has_first; /* the search starts at this rank's first point; true on one rank */
  bool settled;
  double mean[4], spread;
} sf_orientation_cloud;

/* Gives each cloud its mean, the unit quaternion with the least weighted sum of squared distances to the
 * nearest equivalent of each orientation, and its spread, their mean misorientation from that in degrees.
 * `sums` is room for each cloud. Collective. */
void sf_mean_orientations(sf_comm *comm, int threads, int count, sf_orientation_cloud clouds[],
                          double sums[][4]);

#endif
