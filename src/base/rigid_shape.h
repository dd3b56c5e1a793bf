/* A rigid shape, known by its signed distance. Its surface has a continuous normal. */
#ifndef SF_BASE_RIGID_SHAPE_H
#define SF_BASE_RIGID_SHAPE_H

#include "slipfem/tensor.h"

/* A corner of a profile in the plane of r and the axis, with the radius of its arc; 0 if it is sharp. */
typedef struct {
  double at[2], radius;
} sf_corner;

/* A line, or an arc whose radius is positive if it turns left. The tool lies on its left. */
typedef struct {
  double from[2], to[2];
  double start[2], end[2]; /* the unit tangents there */
  double centre[2], radius;
  bool open_start, open_end; /* a line that goes on for ever */
} sf_profile_piece;

typedef struct {
  double origin[3]; /* of a profile; or the end of a tip */
  sf_matrix axes;   /* by rows; the third is the axis, which points from a tip into its tool */
  /* A pyramid with a face towards the first axis, whose tip and edges have that radius; */
  int sides;
  double face_angle, radius; /* between the axis and a face, in radians */
  /* or else a surface of revolution. */
  int piece_count;
  sf_profile_piece *pieces;
} sf_rigid_shape;

typedef struct {
  double distance; /* negative inside */
  double normal[3];
  sf_matrix curvature; /* the gradient of the normal */
} sf_gap;

sf_gap sf_shape_gap(const sf_rigid_shape *shape, const double x[3]);

/* Rows: as near to x as can be, or else to y; the second; and `axis`. */
sf_matrix sf_axes_about(const double axis[3]);

static inline int sf_most_pieces(int corner_count) {
  return 2 * corner_count + 2;
}

/* Fills in the shape's pieces, for which it has room. A profile that ends on the axis is mirrored there, and
 * any other end goes on straight. Sharp corners get the radius `least`, or what fits. Returns −1, or a corner
 * whose arc does not fit. */
int sf_trace_profile(int count, const sf_corner corners[], double least, sf_rigid_shape *shape);

#endif
