/* Tests converged increments for stability. A viscous tangent belongs to its increment: a negative eigenvalue
 * means that a disturbance grows by more than e within it, which backward Euler would turn into decay. */
#include <math.h>

#include "base/clock.h"
#include "solve/stepper.h"

/* A test costs some ten Krylov iterations, so the increments between two tests double, up to these. An
 * automatic step needs to know at once, since it can only take back the latest increment. */
enum { LONGEST_AUTOMATIC_INTERVAL = 8, LONGEST_EQUAL_INTERVAL = 64 };

/* While the eigenvalue falls, the next test comes within this share of its extrapolated way to zero. */
static const double share_of_way_to_zero = 0.25;

static const double mode_tolerance = 1e-3, shape_tolerance = 1e-12;

/* Slow growth: by more than e over the first strain, for at least the second, tested at intervals of the
 * third. */
static const double slow_growth_strain = 0.02, lasting_strain = 0.04, slow_test_strain = 0.01;

/* The motion has no part in a mode if the cosine between them is below this. */
static const double unseeded_cosine = 1e-4;

static sf_status find_mode(sf_stepper *self, double tolerance, bool *negative, sf_error *error) {
  sf_equilibrium *equilibrium = &self->equilibrium;
  sf_equilibrium_linearise(equilibrium);
  const double start = sf_seconds();
  SF_TRY(sf_find_softest_mode(&equilibrium->linear, tolerance, self->number, &self->stability.mode, error));
  const double of_platens = sf_platens_stiffness(&equilibrium->platens);
  if (of_platens < self->stability.mode.stiffness) self->stability.mode.stiffness = of_platens;
  self->statistics->seconds[SF_PHASE_LINEAR_SOLVE] += sf_seconds() - start;
  const double round_off =
      1e-14 * equilibrium->elastic_force / (equilibrium->length * sqrt(equilibrium->masters.total));
  *negative = self->stability.mode.stiffness < -round_off;
  /* Points that touch with no force say nothing of stability. */
  if (self->model->tool_count > 0)
    *negative &= equilibrium->reaction_norm > 100 * sf_equilibrium_tolerance(equilibrium);
  return SF_OK;
}

static bool is_due(const sf_stepper *self, double fraction) {
  const sf_stability *stability = &self->stability;
  if (!sf_current_step(self)->is_automatic && self->statistics->unstable_time > 0) return false;
  return stability->untested >= stability->interval || fraction >= stability->due - 1e-12;
}

static void plan_next_test(sf_stepper *self, double fraction) {
  sf_stability *stability = &self->stability;
  const sf_step *step = sf_current_step(self);
  const double stiffness = stability->mode.stiffness, fall = stability->stiffness - stiffness;
  double wait = step->is_automatic ? 1.0 / step->increments : 1;
  if (stiffness > 0 && fall > 0)
    wait = fmin(wait, share_of_way_to_zero * fabs(fraction - stability->fraction) * stiffness / fall);
  stability->due = fmin(fraction + wait, 1);
  stability->fraction = fraction;
  stability->stiffness = stiffness;
  stability->untested = 0;
  if (stability->interval < (step->is_automatic ? LONGEST_AUTOMATIC_INTERVAL : LONGEST_EQUAL_INTERVAL))
    stability->interval = stability->interval ? 2 * stability->interval : 1;
}

sf_status sf_test_stability(sf_stepper *self, double fraction, bool *newly_lost, sf_error *error) {
  sf_stability *stability = &self->stability;
  *newly_lost = false;
  stability->untested++;
  if (!is_due(self, fraction)) return SF_OK;
  bool negative;
  SF_TRY(find_mode(self, mode_tolerance, &negative, error));
  *newly_lost = negative && !stability->is_lost;
  stability->is_lost &= negative;
  if (!*newly_lost) {
    plan_next_test(self, fraction);
    return SF_OK;
  }
  stability->interval = 0;
  stability->last_loss = sf_time_at(self, fraction);
  return SF_OK;
}

static void note_instability(sf_stepper *self, double time) {
  if (self->statistics->unstable_time == 0) self->statistics->unstable_time = time;
}

void sf_accept_instability(sf_stepper *self, double fraction) {
  self->stability.is_lost = true;
  note_instability(self, sf_time_at(self, fraction));
}

static bool is_unseeded(sf_stepper *self) {
  sf_equilibrium *equilibrium = &self->equilibrium;
  double *change = self->newton.correction;
  for (int i = 0; i < equilibrium->size; i++) change[i] = equilibrium->u[i] - self->converged[i];
  sf_to_local(&equilibrium->constraints, change);
  return fabs(sf_layout_dot(&equilibrium->masters, change, self->stability.mode.shape)) <
         unseeded_cosine * sf_layout_norm(&equilibrium->masters, change);
}

/* A polycrystal is its own imperfection, and its increments follow whatever grows slowly. A symmetric crystal
 * has none, and would stay on a path that no specimen takes. */
sf_status sf_test_slow_growth(sf_stepper *self, double fraction, sf_error *error) {
  sf_stability *stability = &self->stability;
  const sf_model *model = self->model;
  if (self->statistics->unstable_time > 0 ||
      !sf_material_lattice(&model->materials[sf_material_index(model, 0)]) || !sf_is_small(self) ||
      model->grain_count > 1 || sf_grain_member_count(model->grains) > 1)
    return SF_OK;
  const double strain = sf_increment_strain(self);
  stability->untested_strain += strain;
  if (stability->untested_strain < slow_test_strain) return SF_OK;

  sf_sweep sweep = self->newton.converged_sweep;
  sweep.horizon = slow_growth_strain / strain;
  bool negative = false;
  if (sf_equilibrium_evaluate(&self->equilibrium, &sweep).status == SF_POINT_OK)
    SF_TRY(find_mode(self, shape_tolerance, &negative, error));
  stability->unstable_strain =
      negative && is_unseeded(self) ? stability->unstable_strain + stability->untested_strain : 0;
  if (stability->unstable_strain == stability->untested_strain) stability->onset = sf_time_at(self, fraction);
  if (stability->unstable_strain >= lasting_strain) note_instability(self, stability->onset);
  stability->untested_strain = 0;
  return sf_newton_restore(&self->newton);
}
