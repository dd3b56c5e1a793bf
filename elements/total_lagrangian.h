/* The total-Lagrangian kernels. They work on a group of SF_LANES elements of one type, one per lane, so the
 * group's integration points are the blocks that a material updates. */
#ifndef SF_ELEMENTS_TOTAL_LAGRANGIAN_H
#define SF_ELEMENTS_TOTAL_LAGRANGIAN_H

#include <stddef.h>

#include "slipfem/element.h"
#include "slipfem/isa.h"

typedef struct {
  const sf_element_type *type;
  double weight[SF_MAX_POINTS];
  double dN[SF_MAX_POINTS][SF_MAX_NODES][3];
} sf_shape_table;

/* One integration point of every element of a group. */
typedef struct {
  _Alignas(64) double natural_by_X[9][SF_LANES]; /* dξ/dX */
  double volume[1][SF_LANES];
  double F[9][SF_LANES];     /* as the material sees it: `scale` times the gradient of the motion */
  double scale[1][SF_LANES]; /* (mean J / J)^(1/3) under mean dilatation, else 1 */
  double stress[6][SF_LANES];
  double (*tangent)[SF_LANES]; /* 36 rows; in a compact group, only during an update */
} sf_point_block;

/* The rows of a brick's history: see brick_kernel.c. The last three are the Mises stress, its largest value
 * so far, and the plastic share of the last increment's strain. */
enum {
  SF_HOURGLASS_SHAPE = 0,
  SF_HOURGLASS_OFFSET = 12,
  SF_HOURGLASS_STRESS = 24,
  SF_HOURGLASS_PEAK,
  SF_HOURGLASS_FLOW,
  SF_HOURGLASS_ROWS
};

typedef struct {
  _Alignas(64) double state[SF_HOURGLASS_ROWS][SF_LANES];
  double r[12][SF_LANES];
  double fading[1][SF_LANES], strain[1][SF_LANES]; /* φ, and the strain predicted for the increment */
  double (*warp)[SF_LANES];                        /* 9 rows; NULL for voxels */
  double modulus, yield_stress;                    /* Young's, and a lower bound */
  double least_stiffness;                          /* the modulus that fading leaves to any increment */
} sf_hourglass_block;

/* The rows of a brick's compact tangent. */
enum {
  SF_COMPACT_C = 0,
  SF_COMPACT_S = 36,
  SF_COMPACT_J = 42,
  SF_COMPACT_P = 51,
  SF_COMPACT_STIFFNESS = 63,
  SF_COMPACT_W,
  SF_COMPACT_ROWS = SF_COMPACT_W + 3
};

/* Such tangents of consecutive voxels of a grid. The kernel looks so many blocks ahead. */
enum { SF_VOXEL_BLOCK = 2 * SF_LANES, SF_BLOCKS_AHEAD = 2 };
typedef float sf_voxel_block[SF_COMPACT_ROWS][SF_VOXEL_BLOCK];

typedef struct {
  ptrdiff_t steps[3],
      component; /* in a vector: to the next node along ξ, η and ζ, and to the next component */
  float mean[9]; /* at 3 j + i, what is added to the component i of every voxel's mode ξ_j */
  bool small_strain;
} sf_voxel_product;

/* The forces on `mean`, then x · K x. */
enum { SF_VOXEL_SUMS = 10 };

/* The nodes at the two ends of each of a brick's four edges along ξ. */
static const int sf_low_node[4] = {0, 3, 4, 7}, sf_high_node[4] = {1, 2, 5, 6};

typedef struct {
  const sf_shape_table *shapes;
  bool small_strain;
  bool is_row;    /* eight bricks in a line, whose nodes on each of the four edges run on from `rows` */
  bool is_warped; /* bricks with hourglass control, which are no parallelepipeds */
  int rows[4];
  const int *nodes[SF_LANES];
  sf_point_block *points;
  sf_hourglass_block *hourglass; /* if the type has hourglass control */
  float (*compact)[SF_LANES];    /* NULL, or such a brick's whole tangent in single precision */
  sf_voxel_block *voxels;        /* NULL, or where that is kept instead, at the lanes' `places` */
  int places[SF_LANES];
} sf_element_group;

static inline bool sf_is_compact(const sf_element_group *group) {
  return group->compact || group->voxels;
}

/* For the next group's memory, which follows this one's. */
static inline void sf_prefetch(const void *start, size_t bytes) {
#pragma GCC unroll 8
  for (size_t k = 0; k < bytes; k += 64) __builtin_prefetch((const char *)start + k, 0, 2);
}

/* Integrals over each element. */
typedef struct {
  double F[9][SF_LANES], P[9][SF_LANES], kirchhoff[9][SF_LANES];
  double volume[1][SF_LANES], current_volume[1][SF_LANES];
} sf_integrals;

/* Receives the 3x3 blocks K[a][b] of one node a, as rows 9 b + 3 i + k, for `count` lanes from `lane` on. */
typedef void (*sf_row_sink)(void *context, int a, const double (*blocks)[SF_LANES], int lane, int count);

/* Nodal quantities are rows 3 a + i. */
typedef struct {
  /* Relative to each element's first node, which keeps the digits of a small element far from the origin. */
  void (*gather)(const sf_element_group *group, const double *values, double (*nodal)[SF_LANES]);
  /* Adds the first `count` lanes. */
  void (*scatter)(const sf_element_group *group, int count, const double (*nodal)[SF_LANES], double *values);
  void (*place)(sf_element_group *group, const double (*X)[SF_LANES]);
  /* Sets F from the displacements. An inverted point gets det F <= 0, or NaN. */
  void (*deform)(sf_element_group *group, const double (*u)[SF_LANES]);
  void (*forces)(const sf_element_group *group, double (*f)[SF_LANES]);
  /* The tangent: its product with du, and its blocks. */
  void (*action)(const sf_element_group *group, const double (*du)[SF_LANES], double (*df)[SF_LANES]);
  void (*stiffness)(const sf_element_group *group, sf_row_sink sink, void *context);
  void (*integrate)(const sf_element_group *group, sf_integrals *integrals);
  /* Each element's mean of D : D, for the stretching D = sym(∂δu/∂x) of a change δu of the positions x. */
  void (*stretching)(const sf_shape_table *shapes, const double (*x)[SF_LANES],
                     const double (*change)[SF_LANES], double (*square)[SF_LANES]);
  /* Only with hourglass control: takes that for the coming increment, and the slip of the converged one. */
  void (*predict)(sf_element_group *group, const double (*square)[SF_LANES]);
  void (*commit)(sf_element_group *group, const double (*slip)[SF_LANES]);
  /* Only for a compact group: fills that in from the point's tangent; and converts between the precisions. */
  void (*compact)(sf_element_group *group);
  void (*widen)(int count, const float *from, double *to);
  void (*narrow)(int count, const double *from, float *to);
  /* y += K x for so many blocks, whose first voxel's first node starts both vectors. It adds to the sums. */
  void (*multiply_voxels)(const sf_voxel_product *product, const sf_voxel_block *blocks, int count,
                          const float *x, float *y, double sums[SF_VOXEL_SUMS]);
  int width; /* of a slice */
} sf_element_kernels;

const sf_element_kernels *sf_element_kernels_for(const sf_element_type *type, sf_isa isa);
void sf_tabulate_shapes(const sf_element_type *type, sf_shape_table *table);

#endif
