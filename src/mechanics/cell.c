#include "mechanics/cell.h"

int sf_cell_unknown(const sf_equilibrium *equilibrium, int i, int j) {
  return 3 * sf_ties_master(&equilibrium->ties, equilibrium->model->mesh.node_count + j) + i;
}

sf_matrix sf_cell_gradient(const sf_equilibrium *equilibrium, const double *unknowns) {
  sf_matrix H;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      H.m[i][j] = unknowns[sf_cell_unknown(equilibrium, i, j)] / equilibrium->model->cell_size;
  return H;
}

/* Σ f ⊗ v over the nodes, per volume of the cell. For the internal forces, that is the mean of P (∇v)ᵀ. */
static sf_matrix force_moment(const sf_equilibrium *equilibrium, const double *f, const double *v) {
  const sf_layout *nodes = &equilibrium->nodes;
  sf_matrix sum = {{{0}}};
  double origin[3];
  sf_layout_gather(nodes, v, 0, 1, origin);
  for (long n = 0; n < nodes->count; n++)
    for (int i = 0; i < 3 && sf_layout_owns(nodes, (int)n); i++)
      for (int j = 0; j < 3; j++) sum.m[i][j] += f[3 * n + i] * (v[3 * n + j] - origin[j]);
  sf_comm_reduce(nodes->comm, SF_SUM, (double *)sum.m, 9);
  return sf_scaled(1 / equilibrium->model->cell_volume, sum);
}

static sf_matrix symmetric_part(sf_matrix a) {
  return sf_scaled(0.5, sf_sum(a, 1, sf_transpose(a)));
}

sf_average sf_mean_state(const sf_equilibrium *equilibrium, const double *u, const double *forces) {
  const sf_model *model = equilibrium->model;
  sf_average average = sf_body_average(&equilibrium->body);
  if (!model->image || model->is_point) return average;
  average.F = sf_sum(sf_identity(), 1, sf_cell_gradient(equilibrium, equilibrium->u));
  average.P = force_moment(equilibrium, forces, (const double *)model->mesh.x);
  if (model->small_strain) {
    average.P = average.cauchy = symmetric_part(average.P);
    return average;
  }

  const sf_matrix kirchhoff = sf_sum(average.P, 1, force_moment(equilibrium, forces, u));
  average.cauchy = sf_scaled(1 / sf_determinant(average.F), symmetric_part(kirchhoff));
  return average;
}

/* L = (dF/dt) F⁻¹ in the middle of the last increment. */
static sf_matrix last_velocity_gradient(sf_matrix F, sf_matrix rate, double last_dt) {
  return sf_product(rate, sf_inverse(sf_sum(F, -0.5 * last_dt, rate)));
}

/* `given`, but for the components that the step leaves open. */
static sf_matrix mix(const sf_equilibrium *equilibrium, sf_matrix given, sf_matrix open) {
  const sf_stress_control *control = equilibrium->mean_stress.control;
  const sf_matrix axes = control ? control->axes : sf_identity();
  given = sf_into_axes(axes, given);
  open = sf_into_axes(axes, open);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      if (control ? control->is_stress[i][j]
                  : !equilibrium->constraints.held[sf_cell_unknown(equilibrium, i, j)])
        given.m[i][j] = open.m[i][j];
  return sf_out_of_axes(axes, given);
}

void sf_follow_velocity_gradient(sf_equilibrium *equilibrium, sf_matrix given, const double *converged,
                                 const double *rates, double last_dt, double dt) {
  sf_constraints *constraints = &equilibrium->constraints;
  const sf_matrix F = sf_sum(sf_identity(), 1, sf_cell_gradient(equilibrium, converged));
  const sf_matrix L = rates ? mix(equilibrium, given,
                                  last_velocity_gradient(F, sf_cell_gradient(equilibrium, rates), last_dt))
                            : given;
  const sf_matrix next = sf_moved_gradient(equilibrium->model, F, L, dt), H = sf_sum(next, -1, sf_identity());
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) {
      const int unknown = sf_cell_unknown(equilibrium, i, j);
      constraints->start[unknown] = constraints->target[unknown] = equilibrium->model->cell_size * H.m[i][j];
    }
}
