/* Far from the solution, a stiff penalty gives pressures that mean nothing, and friction that turns round in
 * every iteration. So the traction is an unknown of Newton's method, as with Alart and Curnier, Comput.
 * Methods Appl. Mech. Eng. 92 (1991) 353. With w = g + (p − λ_n)/ε, the law is p >= 0, w >= 0, p w = 0; it is
 * linearised where it meets the line of slope c through the expected (p*, w*):
 *   p − c w = p* − c w*.
 * Friction is treated alike, with the slope μ c. Smoothing rounds the corners of both, as in Chen and Harker,
 * SIAM J. Matrix Anal. Appl. 14 (1993) 1168, so that points which nearly touch steady a thin sheet. */
#include "mechanics/contact_law.h"

#include <math.h>

static sf_matrix outer(const double a[3], const double b[3]) {
  sf_matrix product;
  for (int k = 0; k < 9; k++) product.m[k / 3][k % 3] = a[k / 3] * b[k % 3];
  return product;
}

static void project(const double n[3], double v[3]) {
  const double along = sf_dot(n, v);
  for (int i = 0; i < 3; i++) v[i] -= along * n[i];
}

/* The size τ of the shear and σ of the slip, with the stiffness along and across them, and ∂τ/∂limit. */
typedef struct {
  double shear, slip, along, across, by_limit;
} friction_point;

/* τ + c σ = size, on the curve c σ (limit − τ) = η τ². */
static friction_point meet_friction(const sf_contact_input *input, double c, double size, double limit) {
  const double eta = fmin(0.5, input->smoothing), compliance = 1 / input->penalty;
  if (size <= limit && (eta == 0 || size == 0))
    return (friction_point){size, 0, input->penalty, input->penalty, 0};
  const double root = sqrt((size - limit) * (size - limit) + 4 * eta * size * limit);
  const double shear = eta == 0 ? limit : 2 * size * limit / (size + limit + root),
               slip = fmax(size - shear, 0) / c;
  friction_point point = {shear, slip, .across = shear / (slip + compliance * shear + 1e-300), .by_limit = 1};
  if (eta == 0 || !(shear > 0)) return point;
  const double room = fmax(limit - shear, 0),
               series = slip * (2 * room / shear + 1) + compliance * room + 1e-300;
  point.along = room / series;
  point.by_limit = slip / series;
  return point;
}

/* `normal` is the stiffness of the pressure, and `closing` its change at this gap. */
static void add_friction(const sf_gap *gap, const sf_contact_input *input, double normal, double closing,
                         sf_contact_response *response) {
  const double *n = gap->normal;
  double stretch[3], slip[3], direction[3], bent[3]; /* the first is (λ_t − ε s)/ε */
  for (int i = 0; i < 3; i++) {
    stretch[i] = input->multiplier.shear[i] / input->penalty - input->slide[i];
    slip[i] = stretch[i] - input->expected[i] / input->penalty;
  }
  project(n, slip);
  /* A point that slips against its expected traction has overshot: it sticks before it may slip back. */
  const double against = -sf_dot(input->expected, slip);
  double c = input->c < input->penalty ? fmin(input->friction, 1) * input->c : input->c;
  if (against > 0 && input->c < input->penalty) c = fmin(c, against / sf_dot(slip, slip));
  for (int i = 0; i < 3; i++) direction[i] = input->expected[i] + c * slip[i];
  project(n, direction);
  const double size = sf_normalise(direction), limit = input->friction * response->traction.pressure;
  const friction_point at = meet_friction(input, c, size, limit);
  if (size <= limit) response->status = SF_STICKS;
  sf_matrix K = sf_scaled(at.across, sf_sum(sf_identity(), -1, outer(n, n)));
  K = sf_sum(K, at.along - at.across, outer(direction, direction));
  response->stiffness = sf_sum(response->stiffness, 1, K);
  response->stiffness = sf_sum(response->stiffness, sf_dot(n, stretch), sf_product(K, gap->curvature));
  for (int i = 0; i < 3; i++) {
    response->traction.shear[i] = at.shear * direction[i];
    response->drag[i] = input->friction * at.by_limit * normal * direction[i];
    stretch[i] -= (at.slip + at.shear / input->penalty) * direction[i];
  }
  sf_apply(gap->curvature, response->traction.shear, bent);
  response->stiffness = sf_sum(response->stiffness, 1, outer(n, bent));
  for (int i = 0; i < 3; i++)
    response->closing[i] += sf_dot(K.m[i], stretch) + input->friction * at.by_limit * closing * direction[i];
}

sf_contact_response sf_respond_to_gap(const sf_gap *gap, const sf_contact_input *input) {
  const double *n = gap->normal, expected = sf_dot(input->expected, n), penalty = input->penalty;
  const double clearance = gap->distance - input->multiplier.pressure / penalty;
  const double z = expected - input->c * (clearance + expected / penalty);
  const double width = 0.1 * input->smoothing * input->typical_pressure,
               root = sqrt(z * z + 4 * width * width);
  const double reach = 100; /* of the smoothing, in widths */
  sf_contact_response response = {SF_APART, .gap = gap->distance, .normal = {n[0], n[1], n[2]}};
  if (!(z > -fmax(reach * width, input->c * input->touching))) return response;
  const double p = z > 0 ? (z + root) / 2 : width == 0 ? 0 : 2 * width * width / (root - z);
  const double w = width == 0 ? 0 : width * width / (p * input->c);
  const double stiffness = w == 0 ? penalty : p / (w + p / penalty),
               closing = stiffness * (w - clearance - p / penalty);
  response.status = SF_SLIDES;
  response.traction.pressure = p;
  response.stiffness = sf_sum(sf_scaled(stiffness, outer(n, n)), -p, gap->curvature);
  if (input->friction > 0) add_friction(gap, input, stiffness, closing, &response);
  for (int i = 0; i < 3; i++) {
    response.total[i] = p * n[i] + response.traction.shear[i];
    response.closing[i] += closing * n[i];
  }
  return response;
}
