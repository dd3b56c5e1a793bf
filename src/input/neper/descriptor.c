#include "input/neper/descriptor.h"

#include <math.h>

/* Numbers typed to three digits pass. */
static const double tolerance = 1e-2;

static bool from_rodrigues(const double v[], sf_matrix *R) {
  *R = sf_rotation_from_rodrigues(v);
  return sf_dot(v, v) < 1e300;
}

static bool from_bunge(const double v[], sf_matrix *R) {
  *R = sf_rotation_from_bunge(v);
  return true;
}

static bool from_kocks(const double v[], sf_matrix *R) {
  return from_bunge((const double[]){v[0] + 90, v[1], 90 - v[2]}, R);
}

static bool from_roe(const double v[], sf_matrix *R) {
  return from_bunge((const double[]){v[0] + 90, v[1], v[2] - 90}, R);
}

static bool from_matrix(const double v[], sf_matrix *R) {
  sf_matrix g;
  memcpy(g.m, v, sizeof g.m);
  const double departure = sf_norm(sf_sum(sf_product(g, sf_transpose(g)), -1, sf_identity()));
  if (!(departure < tolerance && sf_determinant(g) > 0)) return false;
  *R = sf_polar_rotation(sf_transpose(g));
  return true;
}

static bool from_quaternion(const double v[], sf_matrix *R) {
  if (!(fabs(v[0] * v[0] + sf_dot(v + 1, v + 1) - 1) < tolerance)) return false;
  *R = sf_rotation_from_quaternion(v);
  return true;
}

static bool from_axis_angle(const double v[], sf_matrix *R) {
  double axis[3] = {v[0], v[1], v[2]};
  const double half = v[3] * (SF_PI / 360), sine = sin(half);
  if (sf_normalise(axis) == 0 && v[3] != 0) return false;
  return from_quaternion((const double[]){cos(half), sine * axis[0], sine * axis[1], sine * axis[2]}, R);
}

const sf_neper_descriptor *sf_neper_descriptors(void) {
  static const sf_neper_descriptor descriptors[] = {
      {"rodrigues", "R", 3, from_rodrigues},   {"euler-bunge", "e", 3, from_bunge},
      {"euler-kocks", "ek", 3, from_kocks},    {"euler-roe", "er", 3, from_roe},
      {"rotmat", "g", 9, from_matrix},         {"axis-angle", "rtheta", 4, from_axis_angle},
      {"quaternion", "q", 4, from_quaternion}, {0}};
  return descriptors;
}

const sf_neper_descriptor *sf_neper_find_descriptor(sf_span name) {
  for (const sf_neper_descriptor *form = sf_neper_descriptors(); form->name; form++)
    if (sf_span_is(name, form->name) || sf_span_is(name, form->old_name)) return form;
  return NULL;
}
