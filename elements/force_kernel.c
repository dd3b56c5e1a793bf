/* Kinematics and internal forces. Under mean dilatation the material sees F̄ = θ F with θ³ = J̄/J, and the
 * forces are the exact variation of the work done on F̄, so an elastic stiffness stays symmetric. */
#include "base/per_isa.h"
#include "elements/point_kernel.h"

static void place(sf_element_group *group, const double (*X)[SF_LANES]) {
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH)
    for (int q = 0; q < group->shapes->type->point_count; q++) {
      const sf_tensor jacobian = sf_natural_gradient(group->shapes, q, X, lane),
                      inverse = sf_inverted(jacobian);
      const sf_real volume = group->shapes->weight[q] * sf_det(jacobian), one = sf_all(1);
      sf_store(group->points[q].natural_by_X, lane, 9, inverse.flat);
      sf_store(group->points[q].volume, lane, 1, &volume);
      sf_store(group->points[q].scale, lane, 1, &one);
    }
}

SF_INLINE sf_real volume_ratio(const sf_element_group *group, sf_tensor F) {
  return group->small_strain ? F.m[0][0] + F.m[1][1] + F.m[2][2] - 2 : sf_det(F);
}

static void average_dilatation(sf_element_group *group, int lane, sf_tensor F[]) {
  const int count = group->shapes->type->point_count;
  sf_real J[SF_MAX_POINTS], before = sf_all(0), after = sf_all(0);
  for (int q = 0; q < count; q++) {
    const sf_real volume = sf_load_real(SF_ROWS(group->points[q].volume), lane);
    J[q] = volume_ratio(group, F[q]);
    before += volume;
    after += volume * J[q];
  }
  const sf_real mean = after / before;
  for (int q = 0; q < count; q++) {
    if (group->small_strain) {
      SF_EACH (i, 3) F[q].m[i][i] += (mean - J[q]) * (1.0 / 3);
      continue;
    }
    /* A positive scale leaves an inverted point inverted, for the material to report. */
    const sf_real scale = sf_power(sf_abs(mean / J[q]), 1.0 / 3);
    F[q] = sf_multiple(scale, F[q]);
    sf_store(group->points[q].scale, lane, 1, &scale);
  }
}

static void deform(sf_element_group *group, const double (*u)[SF_LANES]) {
  const int count = group->shapes->type->point_count;
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    sf_tensor F[SF_MAX_POINTS];
    for (int q = 0; q < count; q++) {
      F[q] = sf_times(sf_natural_gradient(group->shapes, q, u, lane),
                      sf_load_tensor(SF_ROWS(group->points[q].natural_by_X), lane));
      SF_EACH (i, 3) F[q].m[i][i] += 1;
    }
    if (sf_has_mean_dilatation(group)) average_dilatation(group, lane, F);
    for (int q = 0; q < count; q++) sf_store(group->points[q].F, lane, 9, F[q].flat);
  }
}

/* The point's volume times the first Piola stress that works on the gradient of the motion. */
static sf_tensor weighted_stress(const sf_element_group *group, int q, int lane,
                                 const sf_dilatation *dilatation) {
  const sf_point_block *point = &group->points[q];
  const sf_tensor F = sf_push_forward(group, point, lane);
  const sf_tensor P =
      sf_multiple(sf_load_real(point->volume, lane), sf_times(F, sf_second_piola(point, lane)));
  if (!sf_has_mean_dilatation(group)) return P;
  const sf_real pressure = (dilatation->share[q] * dilatation->work - sf_contract(P, F)) * (1.0 / 3);
  return sf_plus(sf_multiple(sf_load_real(point->scale, lane), P), pressure,
                 sf_volume_gradient(group, point, lane));
}

static void forces(const sf_element_group *group, double (*f)[SF_LANES]) {
  const sf_element_type *type = group->shapes->type;
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    sf_dilatation dilatation;
    sf_real nodal[3 * SF_MAX_NODES] = {0};
    if (sf_has_mean_dilatation(group)) sf_measure_dilatation(group, lane, &dilatation);
    for (int q = 0; q < type->point_count; q++) {
      const sf_tensor P = weighted_stress(group, q, lane, &dilatation);
      sf_add_divergence(group, q, lane, &P, nodal);
    }
    sf_store(f, lane, 3 * type->node_count, nodal);
  }
}

void sf_integrate(const sf_element_group *group, sf_integrals *integrals) {
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    sf_dilatation dilatation;
    sf_tensor sum_F = {0}, sum_P = {0}, kirchhoff = {0};
    sf_real before = sf_all(0), after = sf_all(0);
    if (sf_has_mean_dilatation(group)) sf_measure_dilatation(group, lane, &dilatation);
    for (int q = 0; q < group->shapes->type->point_count; q++) {
      const sf_point_block *point = &group->points[q];
      const sf_real volume = sf_load_real(point->volume, lane);
      const sf_tensor F = sf_multiple(1 / sf_load_real(point->scale, lane), sf_load_tensor(point->F, lane));
      const sf_tensor P = weighted_stress(group, q, lane, &dilatation);
      sum_F = sf_plus(sum_F, volume, F);
      sum_P = sf_plus(sum_P, sf_all(1), P);
      kirchhoff = sf_plus(kirchhoff, sf_all(1), group->small_strain ? P : sf_times(P, sf_transposed(F)));
      before += volume;
      after += group->small_strain ? volume : volume * sf_det(F);
    }
    sf_store(integrals->F, lane, 9, sum_F.flat);
    sf_store(integrals->P, lane, 9, sum_P.flat);
    sf_store(integrals->kirchhoff, lane, 9, kirchhoff.flat);
    sf_store(integrals->volume, lane, 1, &before);
    sf_store(integrals->current_volume, lane, 1, &after);
  }
}

void sf_stretching(const sf_shape_table *shapes, const double (*x)[SF_LANES],
                   const double (*change)[SF_LANES], double (*square)[SF_LANES]) {
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    sf_real mean = sf_all(0);
    for (int q = 0; q < shapes->type->point_count; q++) {
      const sf_mandel D = sf_pack(sf_times(sf_natural_gradient(shapes, q, change, lane),
                                           sf_inverted(sf_natural_gradient(shapes, q, x, lane))));
      mean += sf_mandel_dot(D, D) * (1.0 / shapes->type->point_count);
    }
    sf_store(square, lane, 1, &mean);
  }
}

const sf_element_kernels SF_PER_ISA(sf_element_kernels) = {.gather = sf_gather,
                                                           .scatter = sf_scatter,
                                                           .place = place,
                                                           .deform = deform,
                                                           .forces = forces,
                                                           .action = sf_group_action,
                                                           .stiffness = sf_group_stiffness,
                                                           .integrate = sf_integrate,
                                                           .stretching = sf_stretching,
                                                           .width = SF_WIDTH};
