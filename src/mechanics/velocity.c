#include "mechanics/velocity.h"

#include "mechanics/cell.h"

/* L = (dF/dt) F⁻¹ in the middle of the last increment. */
static sf_matrix last_velocity_gradient(sf_matrix F, sf_matrix rate, double last_dt) {
  return sf_product(rate, sf_inverse(sf_sum(F, -0.5 * last_dt, rate)));
}

void sf_follow_velocity_gradient(sf_equilibrium *equilibrium, sf_matrix given, const double *converged,
                                 const double *rates, double last_dt, double dt) {
  sf_constraints *constraints = &equilibrium->constraints;
  const sf_matrix F = sf_sum(sf_identity(), 1, sf_cell_gradient(equilibrium, converged));
  sf_matrix L = rates ? last_velocity_gradient(F, sf_cell_gradient(equilibrium, rates), last_dt) : given;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      if (constraints->held[sf_cell_unknown(equilibrium, i, j)]) L.m[i][j] = given.m[i][j];
  const sf_matrix next = sf_moved_gradient(equilibrium->model, F, L, dt), H = sf_sum(next, -1, sf_identity());
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) {
      const int unknown = sf_cell_unknown(equilibrium, i, j);
      constraints->start[unknown] = constraints->target[unknown] = equilibrium->model->cell_size * H.m[i][j];
    }
}
