#include "output/texture/components.h"

#include <string.h>

#include "model/microstructure/statistics.h"

enum {
  HEXAGONAL_SYMMETRIES = 12,
  TETRAGONAL_SYMMETRIES = 8,
  SHEET_VARIANTS = 4,
  BETA_COMPONENTS = 3,
  BETA_STEPS = 8
};

/* A component is {plane of the sheet}<rolling direction>, and its angles follow from those indices. */
static const sf_texture_custom fcc = {.components = {{"Copper {112}<111>", {90, 35.264, 45}},
                                                     {"S {123}<634>", {58.980, 36.699, 63.435}},
                                                     {"Brass {011}<211>", {35.264, 45, 90}},
                                                     {"Goss {011}<100>", {0, 45, 0}},
                                                     {"Cube {001}<100>", {0, 0, 0}},
                                                     {"Rotated cube {001}<110>", {45, 0, 0}},
                                                     {"Rotated Goss {011}<011>", {90, 45, 0}},
                                                     {"P {011}<122>", {70.529, 45, 0}}},
                                      .directions = {"<111>", "<100>", "<110>"},
                                      .fibre_names = {{NULL, NULL, "γ"}, {"η", NULL, "θ"}, {NULL, "τ", "α"}},
                                      .section_count = 3,
                                      .sections = {0, 45, 65},
                                      .has_beta_fibre = true};

static const sf_texture_custom bcc = {.components = {{"Rotated cube {001}<110>", {45, 0, 0}},
                                                     {"{112}<110>", {0, 35.264, 45}},
                                                     {"{111}<110>", {0, 54.736, 45}},
                                                     {"{111}<112>", {90, 54.736, 45}},
                                                     {"{554}<225>", {90, 60.504, 45}},
                                                     {"Goss {011}<100>", {0, 45, 0}},
                                                     {"Cube {001}<100>", {0, 0, 0}}},
                                      .directions = {"<111>", "<100>", "<110>"},
                                      .fibre_names = {{NULL, NULL, "γ"}, {"η", NULL, "θ"}, {"α", "ε", "ζ"}},
                                      .section_count = 2,
                                      .sections = {0, 45}};

/* The split components have c tilted from the normal: towards y as in titanium and zirconium, or towards x as
 * in some magnesium alloys. */
static const sf_texture_custom hcp = {.components = {{"Basal {0001}<10-10>", {0, 0, 30}},
                                                     {"Basal {0001}<11-20>", {0, 0, 0}},
                                                     {"Split (0, 30, 30)", {0, 30, 30}},
                                                     {"Split (0, 30, 0)", {0, 30, 0}},
                                                     {"Split (90, 20, 0)", {90, 20, 0}},
                                                     {"Split (90, 20, 30)", {90, 20, 30}},
                                                     {"{11-20}<10-10>", {0, 90, 30}},
                                                     {"{10-10}<11-20>", {0, 90, 0}}},
                                      .directions = {"<0001>", "<10-10>", "<11-20>"},
                                      .section_count = 2,
                                      .sections = {0, 30},
                                      .has_kearns_factors = true};

/* Tin has no customary components. These are the ones whose angles do not depend on c/a. */
static const sf_texture_custom bct = {.components = {{"{001}<100>", {0, 0, 0}},
                                                     {"{001}<110>", {0, 0, 45}},
                                                     {"{100}<010>", {0, 90, 0}},
                                                     {"{100}<001>", {90, 90, 0}},
                                                     {"{110}<1-10>", {0, 90, 45}},
                                                     {"{110}<001>", {90, 90, 45}}},
                                      .directions = {"<001>", "<100>", "<110>"},
                                      .section_count = 2,
                                      .sections = {0, 45},
                                      .has_kearns_factors = true};

static const double near_angle = SF_NEAR_DEGREES * SF_PI / 180;

static bool is_listed(const sf_component_set *set, int component, const double q[4]) {
  for (int k = set->first[component]; k < set->first[component + 1]; k++)
    if (sf_closeness(set->ideals[k], q) > 1 - 1e-8) return true;
  return false;
}

/* By the triangle inequality, an equivalent that is near a point of the zone is further from the identity
 * than the nearest equivalent by at most twice that distance. Returns the number of new variants. */
static int add_ideal(sf_component_set *set, int component, const double ideal[4]) {
  int variants = 0;
  for (int v = 0; v < SHEET_VARIANTS; v++) {
    double variant[4], q[4];
    sf_sheet_variant(ideal, v, variant);
    sf_into_zone(&set->group, variant, q);
    if (is_listed(set, component, q)) continue;
    variants++;
    const double least = cos(acos(fmin(q[0], 1)) + near_angle);
    for (int s = 0; s < set->group.count && set->first[component + 1] < SF_MOST_IDEALS; s++) {
      double *image = set->ideals[set->first[component + 1]];
      sf_quaternion_product(q, set->group.quaternions[s], image);
      set->first[component + 1] += fabs(image[0]) >= least;
    }
  }
  return variants;
}

/* The skeleton line runs straight from Copper to S, and on to Brass. Its points are 2.4° apart. */
static void add_beta_fibre(sf_component_set *set, double corners[][4]) {
  for (int k = 0; k <= (BETA_COMPONENTS - 1) * BETA_STEPS; k++) {
    const double *from = corners[k / BETA_STEPS], *to = corners[k / BETA_STEPS + 1];
    const double sign = copysign(1, from[0] * to[0] + sf_dot(from + 1, to + 1));
    double q[4];
    for (int i = 0; i < 4; i++) q[i] = from[i] + (sign * to[i] - from[i]) * (k % BETA_STEPS) / BETA_STEPS;
    const double length = sqrt(sf_closeness(q, q));
    for (int i = 0; i < 4; i++) q[i] /= length;
    add_ideal(set, set->component_count, q);
  }
}

void sf_component_set_of(const sf_lattice *lattice, const sf_pole_set *set, sf_component_set *result) {
  const bool is_bcc = strcmp(lattice->descriptor.name, "bcc") == 0;
  const sf_texture_custom *custom = set->sector.count == HEXAGONAL_SYMMETRIES    ? &hcp
                                    : set->sector.count == TETRAGONAL_SYMMETRIES ? &bct
                                    : is_bcc                                     ? &bcc
                                                                                 : &fcc;
  *result = (sf_component_set){.custom = custom, .set = set, .group.count = set->sector.count};
  for (int s = 0; s < set->sector.count; s++)
    sf_rotation_to_quaternion(set->symmetries[s], result->group.quaternions[s]);
  double ideals[SF_MOST_COMPONENTS][4] = {{0}};
  for (int c = 0; custom->components[c].name; c++, result->component_count++) {
    sf_rotation_to_quaternion(sf_rotation_from_bunge(custom->components[c].bunge), ideals[c]);
    result->variant_counts[c] = add_ideal(result, c, ideals[c]);
    result->first[c + 2] = result->first[c + 1];
  }
  if (custom->has_beta_fibre) add_beta_fibre(result, ideals);
}

static double closeness_to(const sf_component_set *set, int component, const double q[4]) {
  double best = 0;
  for (int k = set->first[component]; k < set->first[component + 1]; k++) {
    const double closeness = sf_closeness(set->ideals[k], q);
    best = closeness > best ? closeness : best;
  }
  return best;
}

static bool has_pole_near(const sf_pole_family *family, const double axis[3]) {
  bool found = false;
  for (const double(*pole)[3] = family->poles; pole < family->poles + family->count; pole++)
    found |= fabs((*pole)[0] * axis[0] + (*pole)[1] * axis[1] + (*pole)[2] * axis[2]) > cos(near_angle);
  return found;
}

void sf_components_add(const sf_component_set *set, sf_component_sums *sums, const sf_matrix *R,
                       const double q[4], double weight) {
  const double least = cos(near_angle / 2);
  double best = 0;
  int nearest = 0;
  for (int c = 0; c < set->component_count; c++) {
    const double closeness = closeness_to(set, c, q);
    if (closeness > least) sums->near[c] += weight;
    if (closeness <= best) continue;
    best = closeness;
    nearest = c;
  }
  if (best > least) sums->nearest[nearest] += weight;
  /* No point of the β fibre is further than `near_angle` from a component. */
  if (best > cos(near_angle) && closeness_to(set, set->component_count, q) > least)
    sums->beta_fibre += weight;
  for (int f = 0; f < SF_POLE_FIGURES; f++)
    for (int i = 0; i < 3; i++) sums->fibres[f][i] += weight * has_pole_near(&set->set->families[f], R->m[i]);
  sf_add_kearns(sums->kearns, R, weight);
  sums->weight += weight;
}

/* A ball of radius ω holds (ω − sin ω)/π of all rotations, and those about the variants do not overlap. */
double sf_random_component_share(const sf_component_set *set, int component) {
  return set->variant_counts[component] * set->group.count * (near_angle - sin(near_angle)) / SF_PI;
}

double sf_random_fibre_share(const sf_component_set *set, int family) {
  return set->set->families[family].count * (1 - cos(near_angle));
}
