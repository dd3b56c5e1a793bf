#include "conformance/walk.h"

#include <math.h>

#include "base/random.h"
#include "conformance/conformance.h"

enum { DEEPEST_CUT = 12 };

/* The path stretches elastically, yields, flows, unloads, yields backwards, and turns twice. */
static const struct {
  double strain;
  enum { ON, BACK, TURN } way;
} legs[] = {{2e-5, TURN}, {3e-4, ON},   {2e-3, ON},   {0.01, ON}, {0.02, ON},  {0.02, ON},
            {1e-4, BACK}, {7.5e-3, ON}, {0.01, TURN}, {0.01, ON}, {0.02, TURN}};
enum { LEG_COUNT = sizeof legs / sizeof *legs };

static sf_matrix random_matrix(uint64_t *random) {
  sf_matrix a;
  for (int k = 0; k < 9; k++) a.m[k / 3][k % 3] = 2 * sf_uniform(random) - 1;
  return a;
}

static sf_matrix random_spin(uint64_t *random, double size) {
  const sf_matrix a = random_matrix(random);
  return sf_scaled(size, sf_sum(a, -1, sf_transpose(a)));
}

/* A velocity gradient of equivalent strain rate 1, with spin and a slight change of volume. */
static sf_matrix random_flow(uint64_t *random) {
  sf_matrix L = random_matrix(random);
  L = sf_sum(L, -0.99 * (L.m[0][0] + L.m[1][1] + L.m[2][2]) / 3, sf_identity());
  return sf_scaled(sqrt(6) / sf_norm(sf_sum(L, 1, sf_transpose(L))), L);
}

static void begin_leg(sf_walk *self, int leg) {
  self->leg = leg;
  if (leg == LEG_COUNT) return;
  self->left = self->size = self->scale * legs[leg].strain;
  for (int lane = 0; lane < SF_LANES; lane++) {
    if (legs[leg].way == BACK) self->flow[lane] = sf_scaled(-1, self->flow[lane]);
    if (legs[leg].way == TURN) self->flow[lane] = random_flow(&self->random);
  }
}

/* Each lane takes another of the material's symmetries. False if it has none but the identity. */
static bool relabel(const sf_material *material, sf_matrix orientations[SF_LANES]) {
  const sf_lattice *lattice = sf_material_lattice(material);
  sf_matrix all[SF_MAX_SYMMETRIES];
  int kept = 0;
  for (int k = 0, count = lattice ? lattice->symmetries(all) : 0; k < count; k++)
    if (sf_norm(sf_sum(all[k], -1, sf_identity())) > 0.1 && sf_is_material_symmetry(material, all[k]))
      all[kept++] = all[k];
  for (int lane = 0; kept > 0 && lane < SF_LANES; lane++)
    orientations[lane] = sf_product(orientations[lane], all[lane * kept / SF_LANES]);
  return kept > 0;
}

/* A crystal with large elastic strains needs a longer path to yield. */
static double scale_for(const sf_specimen *virgin) {
  const double yield_strain = sf_specimen_outputs(virgin, 0).resistance / virgin->material->moduli[3][3];
  return fmin(fmax(1, 200 * yield_strain), 5);
}

/* Towards the further end of the tables, so that heating has room too. */
static double temperature_change(const sf_material *material) {
  const double most = 100, start = material->temperature;
  const double up = material->hottest - start, down = start - material->coldest;
  return up > down ? fmin(most, up / 2) : -fmin(most, down / 2);
}

sf_status sf_walk_begin(const sf_material *material, double duration, sf_arena *arena, sf_walk *self,
                        sf_error *error) {
  *self = (sf_walk){.material = material, .random = 1};
  sf_matrix orientations[SF_LANES];
  for (int lane = 0; lane < SF_LANES; lane++) {
    orientations[lane] = sf_exponential(random_spin(&self->random, 2));
    self->spin[lane] = random_spin(&self->random, material->small_strain ? 1 : 10);
    self->F[lane] = sf_identity();
  }
  SF_TRY(sf_specimen_create(material, orientations, arena, &self->plain, error));
  SF_TRY(sf_specimen_create(material, orientations, arena, &self->spun, error));
  self->has_symmetry = relabel(material, orientations);
  SF_TRY(sf_specimen_create(material, orientations, arena, &self->relabelled, error));
  self->scale = scale_for(&self->plain);
  for (int leg = 0; leg < LEG_COUNT; leg++) self->rate += self->scale * legs[leg].strain / duration;
  self->warming = temperature_change(material) / (self->rate * duration);
  for (int lane = 0; lane < SF_LANES; lane++) self->temperatures[lane] = material->temperature;
  if (material->temperature > 0)
    self->plain.batch.temperature = self->spun.batch.temperature = self->relabelled.batch.temperature =
        self->temperatures;
  begin_leg(self, 0);
  return SF_OK;
}

bool sf_walk_is_over(const sf_walk *self) {
  return self->leg == LEG_COUNT;
}

/* F after `amount` of the velocity gradient L. */
static sf_matrix moved(const sf_walk *self, sf_matrix F, double amount, sf_matrix L) {
  return self->material->small_strain ? sf_sum(F, amount, L)
                                      : sf_product(sf_exponential(sf_scaled(amount, L)), F);
}

static bool try_step(sf_walk *self) {
  sf_matrix spun[SF_LANES];
  self->step = self->left < 1.5 * self->size ? self->left : self->size;
  self->dt = self->step / self->rate;
  for (int lane = 0; lane < SF_LANES; lane++) {
    self->next_F[lane] = moved(self, self->F[lane], self->step, self->flow[lane]);
    spun[lane] = moved(self, self->next_F[lane], self->strain + self->step, self->spin[lane]);
    self->temperatures[lane] =
        self->material->temperature + self->warming * (self->strain + self->step) * (lane + 1) / SF_LANES;
  }
  return sf_specimen_try(&self->spun, spun, self->dt) &&
         (!self->has_symmetry || sf_specimen_try(&self->relabelled, self->next_F, self->dt)) &&
         sf_specimen_try(&self->plain, self->next_F, self->dt);
}

bool sf_walk_try(sf_walk *self) {
  while (!try_step(self)) {
    self->size /= 2;
    if (self->size < ldexp(self->scale * legs[self->leg].strain, -DEEPEST_CUT)) return false;
  }
  return true;
}

bool sf_walk_ends_leg(const sf_walk *self) {
  return self->step == self->left;
}

void sf_walk_commit(sf_walk *self) {
  sf_specimen_commit(&self->plain);
  sf_specimen_commit(&self->spun);
  if (self->has_symmetry) sf_specimen_commit(&self->relabelled);
  for (int lane = 0; lane < SF_LANES; lane++) self->F[lane] = self->next_F[lane];
  self->strain += self->step;
  if (sf_walk_ends_leg(self))
    begin_leg(self, self->leg + 1);
  else
    self->left -= self->step;
}
