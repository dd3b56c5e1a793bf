/* Far from the solution, a stiff penalty gives pressures that mean nothing, and a slide that overshoots turns
 * the friction round in every iteration. So the tangent takes the pressure and the direction of friction from
 * the expected traction, as the primal-dual method of Hüeber, Stadler and Wohlmuth does (SIAM J. Sci. Comput.
 * 30 (2008) 572). The traction itself is always the true one. */
#include "mechanics/contact_law.h"

#include <math.h>

static sf_matrix outer(const double a[3], const double b[3]) {
  sf_matrix product;
  for (int k = 0; k < 9; k++) product.m[k / 3][k % 3] = a[k / 3] * b[k % 3];
  return product;
}

static void project(const double n[3], const double v[3], double tangential[3]) {
  const double along = sf_dot(n, v);
  for (int i = 0; i < 3; i++) tangential[i] = v[i] - along * n[i];
}

/* −∂/∂x of the trial traction (I − n⊗n) z, with z = λ_t − ε s. */
static sf_matrix trial_stiffness(const sf_gap *gap, double penalty, const double z[3]) {
  double bent[3];
  sf_apply(gap->curvature, z, bent);
  const sf_matrix plane = sf_sum(sf_identity(), -1, outer(gap->normal, gap->normal));
  return sf_sum(sf_sum(sf_scaled(penalty, plane), sf_dot(gap->normal, z), gap->curvature), 1,
                outer(gap->normal, bent));
}

static void add_friction(const sf_gap *gap, const sf_contact_input *input, double pressure,
                         sf_contact_response *response) {
  double z[3], direction[3], expected[3];
  for (int i = 0; i < 3; i++) z[i] = input->multiplier.shear[i] - input->penalty * input->slide[i];
  project(gap->normal, z, direction);
  const double trial = sf_normalise(direction), limit = input->friction * response->traction.pressure;
  sf_matrix stiffness = trial_stiffness(gap, input->penalty, z);
  for (int i = 0; i < 3; i++) response->traction.shear[i] = fmin(trial, limit) * direction[i];
  if (trial <= limit) {
    response->status = SF_STICKS;
  } else {
    project(gap->normal, input->expected, expected);
    const double scale = 1 / fmax(fmax(input->friction * pressure, sqrt(sf_dot(expected, expected))), 1e-300);
    const sf_matrix turning = sf_sum(sf_identity(), -scale, outer(expected, direction));
    stiffness = sf_scaled(limit / trial, sf_product(turning, stiffness));
    for (int i = 0; i < 3; i++) response->drag[i] = input->friction * input->penalty * direction[i];
  }
  response->stiffness = sf_sum(response->stiffness, 1, stiffness);
}

sf_contact_response sf_respond_to_gap(const sf_gap *gap, const sf_contact_input *input) {
  const double *n = gap->normal, trial = input->multiplier.pressure - input->penalty * gap->distance;
  sf_contact_response response = {SF_APART, .gap = gap->distance, .normal = {n[0], n[1], n[2]}};
  if (!(trial > -input->penalty * input->touching)) return response;
  response.status = SF_SLIDES;
  response.traction.pressure = fmax(trial, 0);
  const double pressure = fmin(fmax(sf_dot(input->expected, n), 0), response.traction.pressure);
  response.stiffness = sf_sum(sf_scaled(input->penalty, outer(n, n)), -pressure, gap->curvature);
  if (input->friction > 0) add_friction(gap, input, pressure, &response);
  for (int i = 0; i < 3; i++)
    response.total[i] = response.traction.pressure * n[i] + response.traction.shear[i];
  return response;
}
