/* The body: every element with its material points. It turns nodal displacements into internal forces. */
#ifndef SF_MECHANICS_BODY_H
#define SF_MECHANICS_BODY_H

#include "elements/total_lagrangian.h"
#include "linear/sparse.h"
#include "model/part.h"
#include "slipfem/analysis.h"

/* Up to SF_LANES elements of one type, material and texture. The lanes from `count` on repeat the first
 * element. */
typedef struct {
  sf_element_group elements;
  const sf_element_kernels *kernels;
  const sf_material *material;
  const sf_texture *texture; /* NULL unless the points are aggregates */
  int count, members[SF_LANES];
  double (*states[2])[SF_LANES];   /* by blocks; committed and trial take turns */
  double (*guess)[SF_LANES];       /* where each local solve starts: sf_batch.memo */
  float (*single_guess)[SF_LANES]; /* in its place, in a compact group */
  sf_point_status status;
  int failed_lane;
  double stretching; /* scratch */
} sf_group;

/* The most rows of an initial guess that a compact group unpacks on the stack. */
enum { SF_LARGEST_SINGLE_GUESS = 400 };

typedef struct {
  int group, lane;
} sf_location;

struct sf_body {
  const sf_model *model; /* the local one */
  int threads;
  int group_count;
  sf_group *groups;
  sf_location *locations; /* of each element */
  int committed;          /* which of a group's states */
  /* A patch is a run of so many groups. Patches of one colour share no node, so threads add to the nodes
   * without locks, in an order that does not depend on their number. */
  int patch_size;
  sf_lists colours;
  struct sf_raster_product *raster;     /* NULL, or where the tangents of a grid are kept */
  struct sf_dislocations *dislocations; /* NULL unless a material has `gnd` */
  sf_average *group_sums;
  double (*group_volumes)[2];
  double turned[2]; /* the share of the volume that was reoriented at the last commit, and the one before */
};

/* Why a trial displacement could not be evaluated. */
typedef struct {
  sf_point_status status;
  int element; /* of the whole model */
} sf_point_failure;

sf_status sf_body_create(const sf_model *model, int threads, sf_arena *arena, sf_body *body, sf_error *error);

/* Updates every point for the displacements u, and adds this rank's internal forces unless a point fails on
 * any. */
sf_point_failure sf_body_update(sf_body *body, const sf_sweep *sweep, const double *u, double *forces);

/* y += K x, for the tangent of the last update. */
void sf_body_apply(const sf_body *body, const double *x, double *y);

/* Tells hourglass control that the coming increment is expected to go from the displacements u to u + change.
 */
void sf_body_predict(sf_body *body, const double *u, const double *change);

/* Moves the points to the displacements u, and leaves their stresses and states as they are. */
void sf_body_deform(sf_body *body, const double *u);

/* The root mean square of √(2/3 D : D) over the inelastic elements of all ranks, where D is the stretching
 * that `change` brings at the displacements u. That is the axial strain of isochoric tension. */
double sf_body_strain(sf_body *body, const double *u, const double *change);

/* Of |Δγ| in the last update, over the rate-independent systems of all ranks. */
typedef struct {
  double mean; /* geometric, weighted by the work τc |Δγ| */
  double largest;
} sf_slip_sizes;
sf_slip_sizes sf_body_inviscid_slips(const sf_body *body);

/* Whether the mean slip and twin shear of the last update exceed `least`, or a plug-in's material has a
 * history. Isotropic plastic strain counts as √3 times as much slip. */
bool sf_body_flows(const sf_body *body, double least);
/* The mean slip of the last update, which is not yet committed. Collective. */
double sf_body_new_slip(const sf_body *body);
double sf_body_new_twin_fraction(const sf_body *body);
double sf_body_new_temperature(const sf_body *body);

/* The slip and twin shear of each of a group's elements in the last update, at its first point. */
void sf_group_slips(const sf_body *body, const sf_group *group, double slips[SF_LANES]);

/* Makes the state of the last update the committed one. */
void sf_body_commit(sf_body *body);

/* The reference volume of a point of one of the whole model's elements. */
double sf_body_volume(const sf_body *body, int element, int point);

/* Of the last update, which must have been committed. */
sf_average sf_body_average(const sf_body *body);

typedef struct {
  double bulk, shear;
} sf_mean_moduli;

static inline sf_mean_moduli sf_voigt_moduli(const sf_material *material) {
  double bulk = 0, trace = 0;
  for (int k = 0; k < 9; k++) bulk += material->moduli[k / 3][k % 3] / 9;
  for (int k = 0; k < 6; k++) trace += material->moduli[k][k];
  return (sf_mean_moduli){bulk, (trace - 3 * bulk) / 10};
}

sf_status sf_body_colour(sf_body *body, sf_arena *arena, sf_error *error);
/* Calls `visit` for every group, on all threads, a colour at a time. */
void sf_visit_by_colour(const sf_body *body, void (*visit)(const sf_body *body, int group, void *context),
                        void *context);

static inline int sf_patch_end(const sf_body *body, int patch) {
  const int end = (patch + 1) * body->patch_size;
  return end < body->group_count ? end : body->group_count;
}

static inline const int *sf_element_nodes(const sf_mesh *mesh, int element) {
  return mesh->connectivity + mesh->first[element];
}

#endif
