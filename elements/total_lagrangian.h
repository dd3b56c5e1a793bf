/* The total-Lagrangian kernels. They work on a group of SF_LANES elements of one type, one per lane, so the
 * group's integration points are the blocks that a material updates. */
#ifndef SF_ELEMENTS_TOTAL_LAGRANGIAN_H
#define SF_ELEMENTS_TOTAL_LAGRANGIAN_H

#include "slipfem/element.h"
#include "slipfem/isa.h"

typedef struct {
  const sf_element_type *type;
  double weight[SF_MAX_POINTS];
  double dN[SF_MAX_POINTS][SF_MAX_NODES][3];
} sf_shape_table;

/* One integration point of every element of a group. */
typedef struct {
  double natural_by_X[9][SF_LANES]; /* dξ/dX */
  double volume[1][SF_LANES];
  double F[9][SF_LANES];     /* as the material sees it: `scale` times the gradient of the motion */
  double scale[1][SF_LANES]; /* (mean J / J)^(1/3) under mean dilatation, else 1 */
  double stress[6][SF_LANES];
  double tangent[36][SF_LANES];
} sf_point_block;

typedef struct {
  const sf_shape_table *shapes;
  bool small_strain;
  sf_point_block *points;
} sf_element_group;

/* Integrals over each element. */
typedef struct {
  double F[9][SF_LANES], P[9][SF_LANES], kirchhoff[9][SF_LANES];
  double volume[1][SF_LANES], current_volume[1][SF_LANES];
} sf_integrals;

/* Receives the 3x3 blocks K[a][b] of one node a, as rows 9 b + 3 i + k, for `count` lanes from `lane` on. */
typedef void (*sf_row_sink)(void *context, int a, const double (*blocks)[SF_LANES], int lane, int count);

/* Nodal quantities are rows 3 a + i. */
typedef struct {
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
  int width; /* of a slice */
} sf_element_kernels;

const sf_element_kernels *sf_element_kernels_for(sf_isa isa);
void sf_tabulate_shapes(const sf_element_type *type, sf_shape_table *table);

#endif
