/* What the parts of the Fourier preconditioner share. Its axes are the raster's. Planes across the last
 * are transformed, and the lines along it are then solved. */
#ifndef SF_LINEAR_FOURIER_FOURIER_H
#define SF_LINEAR_FOURIER_FOURIER_H

#include <fftw3.h>
#include <string.h>

#include "linear/preconditioner.h"
#include "linear/raster_passes.h"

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

enum { SF_MOST_PLANE_SUMS = 16 };

struct sf_fourier {
  sf_arena arena;
  const sf_operator *K;
  const sf_fourier_kind *kind;
  sf_raster raster;
  const sf_raster_passes *passes;
  float *indices; /* the column of each place in a plane, then the row */
  int *nodes;     /* of K, as one component of the raster; -1 where it has none */
  float *weights; /* on the raster: S, and zero where nothing is free */
  bool is_turned; /* whether those were made for skew supports */
  /* The residual, M⁻¹ times that, the direction and K times that; and the solution's nodes. */
  sf_raster_vector r, z, p, q;
  double *x;
  double *turned, *product;           /* scratch, on K's unknowns */
  double (*sums)[SF_MOST_PLANE_SUMS]; /* over each plane */
  int sizes[3];                       /* of the field, in nodes */
  int offsets[3];                     /* of the grid's first node in it */
  int width;                          /* floats from one row of a component to the next */
  sf_share rows;                      /* of this rank, after the transposition */
  float *field;                       /* [plane][row][component][width] */
  char *work;                         /* for each thread */
  size_t work_bytes;
  double element[24][24]; /* the reference stiffness; bit i of a corner is its side along axis i */
  fftwf_plan plans[SF_MOST_PLANS];
  void *transposition;
  /* A cell's M⁻¹ for each frequency; a box's inverse pivots and the blocks between its layers. */
  float *symbols;
  double *pivots, *couplings;
  /* Only in a cell. */
  int anchor[3]; /* the node that is held, by its indices along the model's axes */
  double mean_compliance[9][9];
};

/* A multiple of a motion on the raster, whose nodes are in one precision or the other. */
typedef struct {
  double factor;
  const float *single;
  const double *full, *cell;
} sf_raster_motion;

/* vectors.c. All are collective, but for the weights. */
sf_status sf_fourier_list_nodes(sf_fourier *self, sf_error *error);
void sf_fourier_weigh_nodes(sf_fourier *self);
void sf_fourier_load(sf_fourier *self, double factor, const double *forces, sf_raster_vector *to);
void sf_fourier_store(const sf_fourier *self, const sf_raster_motion *motion, double *x);

/* stages.c: z = M⁻¹ r. Any thread may take a plane. */
void sf_fourier_forward(const sf_fourier *self, int plane);
void sf_fourier_solve_lines(sf_fourier *self);
void sf_fourier_backward(const sf_fourier *self, int plane);

/* sf_preconditioner_type.solve. It always starts from zero, and has a limit of its own. */
sf_status sf_fourier_solve(void *data, sf_krylov_run *run, sf_error *error);

/* A plane's sums, cleared; and their total over all planes of all ranks, in a fixed order. */
static inline double *sf_fourier_plane_sums(const sf_fourier *self, int plane) {
  return memset(self->sums[plane], 0, sizeof self->sums[plane]);
}
void sf_fourier_total(const sf_fourier *self, int count, double *totals);

static inline bool sf_is_cell(const sf_fourier *self) {
  return self->kind == &sf_fourier_cell;
}

/* How far a node moves for each voxel along one of the model's axes, as that axis's cell node moves by 1. */
static inline double sf_fourier_lever(const sf_fourier *self, int axis) {
  return self->K->voxels.grid->spacing[axis] / self->K->voxels.cell_size;
}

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
