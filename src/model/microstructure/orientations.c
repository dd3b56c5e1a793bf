/* The grains are shared out among the components. Then each, the largest first, draws a few orientations from
 * its component, and keeps the one that best offsets the error so far in the moments of two pole figures.
 * The choice is linear in those moments, so it does not favour typical orientations over rare ones. */
#include "model/microstructure/orientations.h"

#include "model/microstructure/portable.h"

enum {
  DEGREE = 8,
  MONOMIALS = (DEGREE + 1) * (DEGREE + 2) / 2,
  KEARNS = 2 * MONOMIALS, /* where the nine products of the crystal's z axis start */
  SCATTER = KEARNS + 9,
  MOMENTS,
  DRAWS_FOR_MEAN = 20000,
  MOST_TRIES = 24,
  TRIES_IN_ALL = 240000 /* many grains match without much choice */
};

typedef struct {
  int count;
  double poles[4][3];
} pole_family;

#define THIRD 0.5773502691896258 /* 1 / √3 */
static const pole_family cubic[2] = {
    {3, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
    {4, {{THIRD, THIRD, THIRD}, {-THIRD, THIRD, THIRD}, {THIRD, -THIRD, THIRD}, {THIRD, THIRD, -THIRD}}}};
static const pole_family hexagonal[2] = {{1, {{0, 0, 1}}},
                                         {3, {{1, 0, 0}, {0.5, 1.5 * THIRD, 0}, {-0.5, 1.5 * THIRD, 0}}}};
static const pole_family tetragonal[2] = {{1, {{0, 0, 1}}}, {2, {{1, 0, 0}, {0, 1, 0}}}};

/* With neither a component nor a file, it is uniform. */
typedef struct {
  const sf_component *component;
  const sf_texture *measured;
  double *below; /* the weight of the measured orientations before each */
  const pole_family *families;
  double scales[MONOMIALS];
  uint64_t state;
} source;

typedef struct {
  sf_matrix orientation;
  double scatter; /* the squared angle from the ideal, over its mean */
} draw;

/* With the roots of the multinomial coefficients, the moments of two poles have the product (u · v)^DEGREE,
 * so that errors count alike in every direction. */
static void set_scales(double scales[MONOMIALS]) {
  double factorial[DEGREE + 1] = {1};
  for (int k = 1; k <= DEGREE; k++) factorial[k] = k * factorial[k - 1];
  for (int a = 0; a <= DEGREE; a++)
    for (int b = 0; a + b <= DEGREE; b++)
      *scales++ = sqrt(factorial[DEGREE] / (factorial[a] * factorial[b] * factorial[DEGREE - a - b]));
}

static void add_pole(const source *from, const sf_matrix *R, const double pole[3], double moments[]) {
  double powers[3][DEGREE + 1] = {{1}, {1}, {1}};
  for (int i = 0; i < 3; i++) {
    const double u = R->m[i][0] * pole[0] + R->m[i][1] * pole[1] + R->m[i][2] * pole[2];
    for (int k = 1; k <= DEGREE; k++) powers[i][k] = u * powers[i][k - 1];
  }
  for (int a = 0, m = 0; a <= DEGREE; a++)
    for (int b = 0; a + b <= DEGREE; b++, m++)
      moments[m] += from->scales[m] * powers[0][a] * powers[1][b] * powers[2][DEGREE - a - b];
}

/* Rounding hides the last places of R, which come from the C library's sines. */
static void find_moments(const source *from, draw drawn, double moments[MOMENTS]) {
  sf_matrix *R = &drawn.orientation;
  for (int k = 0; k < 9; k++) R->m[k / 3][k % 3] = rint(R->m[k / 3][k % 3] * 0x1p16) * 0x1p-16;
  for (int m = 0; m < KEARNS; m++) moments[m] = 0;
  for (size_t f = 0; f < 2; f++)
    for (int p = 0; p < from->families[f].count; p++)
      add_pole(from, R, from->families[f].poles[p], moments + f * MONOMIALS);
  for (int k = 0; k < 9; k++) moments[KEARNS + k] = R->m[k / 3][2] * R->m[k % 3][2];
  moments[SCATTER] = drawn.scatter / 2;
}

/* The rotation vector from the ideal is normal: in all three directions, or in the two across a fibre. */
static draw draw_from_component(const sf_component *component, uint64_t *state) {
  const int axes = component->is_fibre ? 2 : 3;
  double q[4] = {0}, turn[2] = {1, 0}, scatter = 0;
  for (int i = 1; i <= axes; i++) {
    q[i] = sf_portable_normal(state) / sqrt(axes);
    scatter += q[i] * q[i];
  }
  const double half = component->spread / 2, square = half * half * scatter;
  q[0] = sf_portable_wave(square, 0);
  for (int i = 1; i <= axes; i++) q[i] *= half * sf_portable_wave(square, 1);
  if (component->is_fibre) sf_random_direction(state, 2, turn);
  const sf_matrix off_ideal = sf_product(sf_rotation_from_quaternion(q),
                                         sf_rotation_from_quaternion((double[]){turn[0], 0, 0, turn[1]}));
  return (draw){sf_product(component->sample, sf_product(off_ideal, component->crystal)), scatter};
}

static draw draw_from(source *from) {
  if (from->component) return draw_from_component(from->component, &from->state);
  if (!from->measured) {
    double q[4] = {0};
    sf_random_direction(&from->state, 4, q);
    return (draw){sf_rotation_from_quaternion(q), 0};
  }
  const double weight = sf_uniform(&from->state);
  int low = 0;
  for (int high = from->measured->count; high - low > 1;)
    *(from->below[(low + high) / 2] <= weight ? &low : &high) = (low + high) / 2;
  return (draw){from->measured->orientations[low], 0};
}

static void find_mean(source *from, double mean[MOMENTS]) {
  const sf_texture *measured = from->measured;
  for (int k = 0; k < (measured ? measured->count : DRAWS_FOR_MEAN); k++) {
    double moments[MOMENTS];
    find_moments(from, measured ? (draw){measured->orientations[k], 0} : draw_from(from), moments);
    const double weight = measured ? measured->weights[k] : 1.0 / DRAWS_FOR_MEAN;
    for (int m = 0; m < MOMENTS; m++) mean[m] += weight * moments[m];
  }
}

static draw best_draw(source *from, int tries, const double excess[MOMENTS]) {
  draw best = {0};
  double least = INFINITY;
  for (int t = 0; t < tries; t++) {
    const draw drawn = draw_from(from);
    double moments[MOMENTS], along = 0;
    find_moments(from, drawn, moments);
    for (int m = 0; m < MOMENTS; m++) along += excess[m] * moments[m];
    if (along >= least) continue;
    least = along;
    best = drawn;
  }
  return best;
}

static void orient(source *from, sf_portion grains, sf_matrix orientations[]) {
  if (grains.count == 0) return;
  const int tries = (int)fmin(MOST_TRIES, 1 + (double)TRIES_IN_ALL / grains.count);
  double mean[MOMENTS] = {0}, excess[MOMENTS] = {0}, moments[MOMENTS];
  find_mean(from, mean);
  for (int k = 0; k < grains.count; k++) {
    const draw chosen = best_draw(from, tries, excess);
    orientations[grains.members[k].index] = chosen.orientation;
    find_moments(from, chosen, moments);
    for (int m = 0; m < MOMENTS; m++) excess[m] += grains.members[k].volume * (moments[m] - mean[m]);
  }
}

sf_status sf_match_texture(sf_arena *scratch, const sf_texture_spec *texture, sf_cell_system system,
                           sf_portion grains, uint64_t random_state, sf_matrix orientations[],
                           sf_error *error) {
  const int count = texture->component_count;
  source from = {.families = system == SF_CUBIC_CELL       ? cubic
                             : system == SF_HEXAGONAL_CELL ? hexagonal
                                                           : tetragonal,
                 .state = random_state};
  set_scales(from.scales);
  if (texture->measured.count > 0) from.measured = &texture->measured;
  SF_NEW(scratch, from.below, texture->measured.count, error);
  for (int m = 1; m < texture->measured.count; m++)
    from.below[m] = from.below[m - 1] + texture->measured.weights[m - 1];
  double *weights = NULL;
  sf_portion *parts = NULL;
  SF_NEW(scratch, weights, count + 1, error);
  weights[count] = 1;
  for (int c = 0; c < count; c++) weights[count] -= weights[c] = texture->components[c].weight;
  SF_TRY(sf_divide_portion(scratch, grains, weights, count + 1, &parts, error));
  for (int c = 0; c <= count; c++) {
    from.component = c < count ? &texture->components[c] : NULL;
    orient(&from, parts[c], orientations);
  }
  return SF_OK;
}
