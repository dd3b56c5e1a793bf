/* Random grains from integer arithmetic and correctly rounded operations only, so that platforms agree. */
#include <math.h>
#include <stdint.h>

#include "model/builder.h"
#include "model/microstructure/portable.h"

static void random_point(const sf_mesh_spec *shape, uint64_t *state, double x[3]) {
  if (shape->shape == SF_BOX) {
    for (int i = 0; i < 3; i++) x[i] = shape->high[i] * sf_uniform(state);
    return;
  }
  const double inner = shape->low[0] * shape->low[0], outer = shape->high[0] * shape->high[0];
  const double radius = sqrt(inner + (outer - inner) * sf_uniform(state));
  sf_random_direction(state, 2, x);
  x[0] *= radius;
  x[1] *= radius;
  x[2] = shape->low[2] + (shape->high[2] - shape->low[2]) * sf_uniform(state);
}

static sf_grain random_grain(uint64_t *state, int number) {
  double quaternion[4] = {0};
  sf_random_direction(state, 4, quaternion);
  return (sf_grain){.number = number, .orientation = sf_rotation_from_quaternion(quaternion)};
}

void sf_random_seeds(const sf_mesh_spec *shape, unsigned long long random_seed, int count, sf_seed seeds[]) {
  uint64_t state = random_seed;
  for (int g = 0; g < count; g++) {
    random_point(shape, &state, seeds[g].x);
    seeds[g].grain = random_grain(&state, g + 1);
  }
}

void sf_random_orientations(unsigned long long random_seed, int count, sf_matrix orientations[]) {
  uint64_t state = random_seed;
  for (int m = 0; m < count; m++) orientations[m] = random_grain(&state, m + 1).orientation;
}

static void random_natural_point(const sf_element_type *type, uint64_t *state, double xi[3]) {
  const int simplex_axes = type->corner_count == 4 ? 3 : type->corner_count == 6 ? 2 : 0;
  for (double sum = 2; sum > 1;) {
    sum = 0;
    for (int i = 0; i < 3; i++) {
      xi[i] = i < simplex_axes ? sf_uniform(state) : 2 * sf_uniform(state) - 1;
      sum += i < simplex_axes ? xi[i] : 0;
    }
  }
}

/* The position at natural coordinates; returns the Jacobian determinant there. */
static double map_point(const sf_mesh *mesh, int element, const double xi[3], double x[3]) {
  const int *nodes = SF_NODES_OF(mesh, element);
  double N[SF_MAX_NODES], dN[SF_MAX_NODES][3];
  sf_matrix jacobian = {{{0}}};
  sf_type_of(mesh, element)->shape(xi, N, dN);
  for (int i = 0; i < 3; i++) {
    x[i] = SF_POSITION(mesh, nodes[0])[i];
    for (int a = 1; a < sf_type_of(mesh, element)->node_count; a++) {
      const double offset = SF_POSITION(mesh, nodes[a])[i] - SF_POSITION(mesh, nodes[0])[i];
      x[i] += N[a] * offset;
      for (int j = 0; j < 3; j++) jacobian.m[i][j] += offset * dN[a][j];
    }
  }
  return sf_determinant(jacobian);
}

/* A natural point is kept in proportion to its determinant, or the narrow end of an element would be crowded.
 * The bound is twice the largest value at the nodes and integration points. */
static void random_point_in(const sf_mesh *mesh, int element, uint64_t *state, double x[3]) {
  const sf_element_type *type = sf_type_of(mesh, element);
  double xi[3], largest = 0;
  for (int a = 0; a < type->node_count; a++)
    largest = fmax(largest, map_point(mesh, element, type->node_coordinates[a], x));
  for (int p = 0; p < type->point_count; p++) {
    type->quadrature(p, xi);
    largest = fmax(largest, map_point(mesh, element, xi, x));
  }
  do random_natural_point(type, state, xi);
  while (map_point(mesh, element, xi, x) < 2 * largest * sf_uniform(state));
}

/* The place of the element at a fraction of the volume. Without `below` all are equal. */
static int place_at(double fraction, const double below[], int count) {
  if (!below) return (int)(fraction * count);
  int low = 0;
  for (int high = count; high - low > 1;)
    *(below[(low + high) / 2] <= fraction * below[count] ? &low : &high) = (low + high) / 2;
  return low;
}

sf_status sf_random_seeds_within(sf_builder *builder, const sf_set *elements, unsigned long long random_seed,
                                 int count, sf_seed seeds[]) {
  const sf_mesh *mesh = &builder->model->mesh;
  double *below = NULL; /* the volume of the elements before each */
  if (!mesh->box) SF_NEW(&builder->scratch, below, elements->count + 1, builder->error);
  for (int k = 0; below && k < elements->count; k++)
    below[k + 1] = below[k] + builder->volumes[sf_set_member(elements, k)];
  uint64_t state = random_seed;
  for (int g = 0; g < count; g++) {
    const int place = place_at(sf_uniform(&state), below, elements->count);
    random_point_in(mesh, sf_set_member(elements, place), &state, seeds[g].x);
    seeds[g].grain = random_grain(&state, g + 1);
  }
  return SF_OK;
}
