/* The predominant twin: Tomé, Lebensohn and Kocks, Acta Metall. Mater. 39 (1991) 2667. Once a family's
 * fraction passes A1 + A2 (reoriented fraction/accumulated fraction), the lattice takes the orientation of
 * its largest variant, a half turn about that twin's normal. */
#include "materials/twinning/reorientation.h"

#include "materials/options/distortion.h"
#include "materials/slip/crystal.h"
#include "materials/twinning/twinning.h"

enum { A1, A2 };

static const sf_parameter parameters[] = {
    {"threshold", "A1 and A2: the lattice turns at the fraction A1 + A2 (reoriented/accumulated fraction)",
     SF_COMPONENTS, .low = 0, .high = 1, .components = 2, .is_fixed = true}};

static const sf_variable variables[] = {
    [SF_REORIENTATIONS] = {"reorientations", "how often the lattice has taken a twin's orientation",
                           .count = 1},
    [SF_LAST_TWIN] = {"last_twin", "the latest of those twins, from 1", .count = 1, .internal = true},
    {0}};

static sf_status check(const sf_material *material, const sf_choice *choice, int family, sf_error *error) {
  (void)material, (void)family;
  if (choice->values[0][A1] <= 0 || choice->values[0][A1] >= 1)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "the first number of 'threshold' is %g; it must be a twin fraction above 0 and below 1",
             choice->values[0][A1]);
  return SF_OK;
}

const sf_option sf_reorientation = {
    {"reorientation", "the lattice turns into its predominant twin", SF_PARAMETERS(parameters)},
    variables,
    check};

/* The largest variant of the fullest family, if that has passed the threshold; otherwise −1. */
static int predominant_twin(const sf_crystal *crystal, const double (*fractions)[SF_LANES], int lane,
                            double threshold) {
  int chosen = -1;
  SF_EACH_TWIN_FAMILY (family, crystal) {
    int largest = family->first - crystal->slip_count;
    double sum = 0;
    for (int v = largest; v < family->end - crystal->slip_count; v++) {
      sum += fractions[v][lane];
      /* Of variants that are equal by symmetry, round-off is not to choose. */
      if (fractions[v][lane] > (1 + 1e-6) * fractions[largest][lane]) largest = v;
    }
    if (sum <= threshold) continue;
    threshold = sum;
    chosen = largest;
  }
  return chosen;
}

/* Fe becomes Fe Q, so the elastic strain stays as it is in the sample's axes. */
static void turn_lattice(const sf_material *material, const double normal[3], double (*state)[SF_LANES],
                         int lane) {
  sf_matrix Q;
  for (int k = 0; k < 9; k++) Q.m[k / 3][k % 3] = 2 * normal[k / 3] * normal[k % 3] - (k % 4 == 0);
  double(*inverse_Fp)[SF_LANES] = state + sf_row(material, SF_INVERSE_FP);
  double(*T)[SF_LANES] = state + sf_row(material, SF_STRESS);
  double turned[6];
  sf_set_lane_matrix(inverse_Fp, lane, sf_product(sf_lane_matrix(SF_ROWS(inverse_Fp), lane), Q));
  sf_to_mandel(sf_product(Q, sf_product(sf_lane_symmetric(SF_ROWS(T), lane), Q)), turned);
  sf_to_lane(6, turned, T, lane);
  if (!material->small_strain) return;
  double(*plastic)[SF_LANES] = state + sf_row(material, SF_PLASTIC_GRADIENT);
  const sf_matrix thermal = sf_thermal_strain(material, SF_ROWS(state), lane);
  const sf_matrix inelastic = sf_sum(sf_lane_matrix(SF_ROWS(plastic), lane), 1, thermal);
  sf_set_lane_matrix(plastic, lane, sf_sum(sf_product(Q, sf_product(inelastic, Q)), -1, thermal));
}

unsigned sf_reorient(const sf_material *material, const sf_commit_context *context,
                     double (*state)[SF_LANES]) {
  if (!sf_has(material, SF_REORIENTATION)) return 0;
  const double *A = material->choices[SF_REORIENTATION].values[0];
  const double threshold =
      A[A1] +
      (context->twin_fraction > 0 ? A[A2] * context->reoriented_fraction / context->twin_fraction : 0);
  double(*fractions)[SF_LANES] = state + sf_row_of(material, SF_TWINNING, SF_VARIANT_FRACTION);
  unsigned changed = 0;
  for (int lane = 0; lane < SF_LANES; lane++) {
    const int twin = predominant_twin(material->crystal, SF_ROWS(fractions), lane, threshold);
    if (twin < 0) continue;
    const bool has_gnd = sf_has(material, SF_GND);
    const sf_matrix Fp = has_gnd ? sf_plastic_distortion(material, SF_ROWS(state), lane) : sf_identity();
    turn_lattice(material, material->twins.variants.systems[twin].normal, state, lane);
    if (has_gnd) sf_keep_plastic_distortion(material, Fp, state, lane);
    for (int v = 0; v < material->twins.variants.count; v++) fractions[v][lane] = 0;
    state[sf_row_of(material, SF_REORIENTATION, SF_REORIENTATIONS)][lane]++;
    state[sf_row_of(material, SF_REORIENTATION, SF_LAST_TWIN)][lane] = twin + 1;
    changed |= 1U << lane;
  }
  return changed;
}
