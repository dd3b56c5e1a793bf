/* What the parts of the Fourier preconditioner share. Its axes 0, 1 and 2 are the model's, turned so that the
 * last is the grid's normal. Planes across that axis are transformed, and the lines along it are then solved.
 */
#ifndef SF_LINEAR_FOURIER_FOURIER_H
#define SF_LINEAR_FOURIER_FOURIER_H

#include <fftw3.h>

#include "linear/preconditioner.h"

/* Plans are estimated, since measured ones differ from run to run. Out of place, and with many transforms
 * side by side, those are as quick. */
enum { SF_MOST_PLANS = 6 };

typedef struct sf_fourier sf_fourier;

/* A periodic cell, or a box. */
typedef struct {
  /* Sets `sizes`, `offsets`, `width` and `work_bytes`. */
  void (*measure)(sf_fourier *self);
  /* Makes the plans, inside the planner's lock. */
  sf_status (*create)(sf_fourier *self, sf_error *error);
  /* From `element`: prepares what all rows share, if anything; and the lines of one row. */
  void (*set_up_once)(sf_fourier *self);
  void (*set_up)(sf_fourier *self, int row);
  void (*transform)(const sf_fourier *self, float *plane, bool forward, float *work);
  /* Solves the lines of one row in place. Its planes are `stride` apart, and `work` is this thread's. */
  void (*solve)(const sf_fourier *self, int row, float *values, size_t stride, void *work);
} sf_fourier_kind;

extern const sf_fourier_kind sf_fourier_cell, sf_fourier_box;

typedef struct {
  int first, count;
} sf_share;

struct sf_fourier {
  sf_arena arena;
  const sf_operator *K;
  const sf_fourier_kind *kind;
  int axes[3], counts[3]; /* the model's axis, and the voxels along it */
  int sizes[3];           /* of the field, in nodes */
  int offsets[3];         /* of the grid's first node in it */
  int width;              /* floats from one row of a component to the next */
  sf_share planes, rows;  /* of this rank, before and after the transposition */
  float *field;           /* [plane][row][component][width] */
  int *nodes;             /* of K at [plane][row][column], or -1 */
  char *work;             /* for each thread */
  size_t work_bytes;
  double element[24][24]; /* the reference stiffness; bit i of a corner is its side along axis i */
  fftwf_plan plans[SF_MOST_PLANS];
  void *transposition;
  double (*moments)[4][3]; /* of the forces on each plane */
  /* A cell's M⁻¹ for each frequency; a box's inverse pivots and the blocks between its layers. */
  float *symbols;
  double *pivots, *couplings;
  /* Only in a cell. */
  int anchor[3]; /* the place of the node that is held */
  double anchor_scale;
  double mean_compliance[9][9];
};

static inline size_t sf_row_size(const sf_fourier *self) {
  return 3 * (size_t)self->width;
}

static inline size_t sf_plane_size(const sf_fourier *self) {
  return (size_t)self->sizes[1] * sf_row_size(self);
}

/* The inverse of a symmetric matrix, as (00, 11, 22, 01, 02, 12). If it is not positive definite, as the
 * tangent of an unstable state may be, that of its diagonal's size. */
static inline void sf_invert_positive(const double a[6], double inverse[6]) {
  const double cofactors[6] = {a[1] * a[2] - a[5] * a[5], a[0] * a[2] - a[4] * a[4],
                               a[0] * a[1] - a[3] * a[3], a[4] * a[5] - a[3] * a[2],
                               a[3] * a[5] - a[4] * a[1], a[3] * a[4] - a[0] * a[5]};
  const double determinant = a[0] * cofactors[0] + a[3] * cofactors[3] + a[4] * cofactors[4];
  const bool positive = a[0] > 0 && cofactors[2] > 0 && determinant > 0;
  const double size = fabs(a[0]) + fabs(a[1]) + fabs(a[2]), scale = 1 / (positive   ? determinant
                                                                         : size > 0 ? size
                                                                                    : INFINITY);
  for (int k = 0; k < 6; k++) inverse[k] = scale * (positive ? cofactors[k] : k < 3);
}

static const int sf_pair_row[6] = {0, 1, 2, 0, 0, 1}, sf_pair_column[6] = {0, 1, 2, 1, 2, 2};

/* -1, 0 or 1: from one corner of the element to another. */
static inline int sf_corner_step(int from, int to, int axis) {
  return (to >> axis & 1) - (from >> axis & 1);
}

#endif
