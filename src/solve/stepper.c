#include "solve/stepper.h"

#include <math.h>

#include "mechanics/cell.h"
#include "model/temperature.h"

/* The regularised law may carry this much more than Schmid's: in the mean over the slip, which bounds the
 * excess over a limit load, and on any one system. */
static const double most_mean_overstress = 1e-4, most_overstress = 0.01;

/* In an automatic step, whose increments are short already. */
enum { MOST_SHARP_FAILURES = 8 };

sf_status sf_stepper_create(sf_stepper *self, int threads, sf_error *error) {
  self->arena.huge_pages = self->model->grid != NULL;
  SF_TRY(
      sf_equilibrium_create(self->model, threads, self->statistics, &self->arena, &self->equilibrium, error));
  const int size = self->equilibrium.size;
  self->newton = (sf_newton){.equilibrium = &self->equilibrium, .observer = self->observer};
  for (int m = 0; m < self->model->material_count; m++) {
    const sf_material_model *model = sf_material_model_of(&self->model->materials[m]);
    self->newton.any_crystal |= model->is_crystal || model->takes_yield;
    self->any_inviscid |= self->model->materials[m].rate_independent;
    self->any_inelastic |= sf_material_is_inelastic(&self->model->materials[m]);
  }
  for (int t = 0; t < self->model->tool_count; t++) self->any_inelastic |= self->model->tools[t].friction > 0;
  SF_NEW(&self->arena, self->newton.correction, size, error);
  SF_NEW(&self->arena, self->newton.guess, size, error);
  SF_NEW(&self->arena, self->converged, size, error);
  SF_NEW(&self->arena, self->converged_forces, 3 * self->equilibrium.nodes.count, error);
  SF_NEW(&self->arena, self->force_rate, 3 * self->equilibrium.nodes.count, error);
  SF_NEW(&self->arena, self->until.ends, self->model->step_count, error);
  for (int s = 0; s < self->model->step_count; s++) {
    self->total_increments += self->model->steps[s].increments;
    self->until.ends[s] = -1;
  }
  self->regularisation.centre = 3;
  SF_TRY(sf_softest_mode_create(size, &self->arena, &self->stability.mode, error));
  SF_NEW(&self->arena, self->predictor.velocity, size, error);
  SF_NEW(&self->arena, self->predictor.acceleration, size, error);
  return SF_OK;
}

void sf_stepper_release(sf_stepper *self) {
  sf_equilibrium_release(&self->equilibrium);
  sf_arena_free(&self->arena);
}

void sf_stepper_carry(sf_stepper *self, int step) {
  sf_carry_temperature(self, step);
  if (step == 0) return;
  const sf_step *next = &self->model->steps[step];
  sf_follower_carry(&self->equilibrium.follower, next,
                    sf_history_factor(&next[-1].history, sf_end_of_step(self, step - 1)));
}

static void forget_motion(sf_stepper *self) {
  self->predictor.known = 0;
  self->predictor.weight = 0;
  self->control = (sf_step_control){.next_size = self->any_inelastic ? SF_FIRST_INCREMENT : 1,
                                    .flowed = self->control.flowed};
}

/* The mean rate of the history's factor between two fractions, over that of a ramp. */
static double slope(const sf_stepper *self, double from, double to) {
  const sf_history *history = &sf_current_step(self)->history;
  return (sf_history_factor(history, to) - sf_history_factor(history, from)) / (to - from);
}

/* The short increments of an automatic step follow a sine round its peaks. */
void sf_stepper_aim(sf_stepper *self, double end) {
  const sf_step *step = sf_current_step(self);
  if (self->predictor.known == 0 || sf_is_ramp(&step->history) ||
      (step->is_automatic && step->history.cycles > 0))
    return;
  const double before = slope(self, self->fraction - self->last_dt / step->duration, self->fraction),
               after = slope(self, self->fraction, end);
  if (fabs(after - before) > 0.5 * fmax(fabs(before), fabs(after)) + 1e-3) forget_motion(self);
}

void sf_stepper_begin_step(sf_stepper *self) {
  self->fraction = 0;
  sf_stepper_carry(self, self->step);
  sf_equilibrium_begin_step(&self->equilibrium, sf_current_step(self));
  forget_motion(self);
  self->regularisation.in_step = false;
  self->regularisation.failures = 0;
  self->pace = (sf_pace){0};
  self->stability.interval = self->stability.cutbacks = 0;
  self->stability.stiffness = NAN;
}

/* δu = dt (v + weight · a (dt + last dt)/2) */
static void predict(const sf_stepper *self, double dt, double *change) {
  const sf_predictor *past = &self->predictor;
  const double lead = past->weight * (dt + past->last_dt) / 2;
  for (int i = 0; i < self->equilibrium.size; i++)
    change[i] = dt * (past->velocity[i] + lead * past->acceleration[i]);
}

/* The weight is a · a_before / |a_before|², within 0 and 1, and the same on all ranks. */
static void record_motion(sf_stepper *self, double dt) {
  const sf_equilibrium *equilibrium = &self->equilibrium;
  sf_predictor *past = &self->predictor;
  const double per_time = 1 / dt, per_interval = 2 / (dt + past->last_dt);
  double sums[2] = {0, 0};
  for (int i = 0; i < equilibrium->size; i++) {
    const double velocity = (equilibrium->u[i] - self->converged[i]) * per_time;
    const double acceleration = (velocity - past->velocity[i]) * per_interval;
    if (sf_layout_owns(&equilibrium->masters, i / 3)) {
      sums[0] += acceleration * past->acceleration[i];
      sums[1] += past->acceleration[i] * past->acceleration[i];
    }
    past->velocity[i] = velocity;
    past->acceleration[i] = acceleration;
  }
  sf_comm_reduce(equilibrium->masters.comm, SF_SUM, sums, 2);
  past->weight = past->known == 2 && sums[1] > 0 ? fmin(1, fmax(0, sums[0] / sums[1])) : 0;
  past->known += past->known < 2;
  past->last_dt = dt;
}

static sf_status attempt(sf_stepper *self, double fraction, int cuts, sf_iteration_kind kind,
                         sf_error *error) {
  sf_equilibrium *equilibrium = &self->equilibrium;
  const double dt = (fraction - self->fraction) * sf_current_step(self)->duration;
  sf_attempt plan = {.increment = self->number + 1,
                     .time = sf_time_at(self, fraction),
                     .start = self->converged,
                     .sweep = {.dt = dt,
                               .second_order = sf_current_step(self)->is_automatic,
                               .temperature = sf_temperature_at(self, fraction)},
                     .expansion = sf_expansion_up_to(self, fraction),
                     .predicted = self->predictor.known > 0,
                     .softest = self->any_inviscid || !sf_current_step(self)->is_automatic
                                    ? 0
                                    : fabs(self->stability.mode.stiffness),
                     .keeps_guess = sf_current_step(self)->is_automatic,
                     .kind = kind,
                     .cuts = cuts};
  equilibrium->thermal_strain = fmax(
      plan.expansion, sf_largest_expansion(self->model, self->model->temperature, plan.sweep.temperature));
  equilibrium->fraction = sf_history_factor(&sf_current_step(self)->history, fraction);
  equilibrium->constraints.elapsed = equilibrium->fraction * sf_current_step(self)->duration;
  if (sf_current_step(self)->has_velocity_gradient)
    sf_follow_velocity_gradient(
        equilibrium,
        sf_scaled(slope(self, self->fraction, fraction), sf_current_step(self)->velocity_gradient),
        self->converged, plan.predicted ? self->predictor.velocity : NULL, self->last_dt, dt);
  sf_vector_copy(equilibrium->size, self->converged, equilibrium->u);
  /* The softest mode of a body that only contact holds is a rigid motion, which needs no refinement. */
  if (sf_current_step(self)->is_held_by_contact) plan.softest = 0;
  if (plan.predicted) predict(self, dt, self->newton.correction);
  if (plan.predicted && self->model->tool_count > 0) {
    sf_vector_combine(equilibrium->size, 1, self->converged, 1, self->newton.correction,
                      equilibrium->scratch);
    plan.predicted =
        !sf_contact_foresees_touch(&equilibrium->contact, equilibrium->scratch, equilibrium->fraction);
  }
  if (plan.predicted) {
    if (self->newton.any_crystal)
      plan.strain = fmax(plan.expansion, sf_equilibrium_strain_of(equilibrium, self->newton.correction));
    sf_vector_add(equilibrium->size, 1, self->newton.correction, equilibrium->u);
    sf_equilibrium_impose(equilibrium);
    plan.sweep.start = self->guess_is_converged ? SF_START_INCREMENT : SF_START_COLD;
    plan.sweep.dt_ratio = dt / self->last_dt;
  }
  self->last_strain = plan.strain;
  if (self->regularisation.now)
    plan.sweep.rounded_strain = self->regularisation.centre * (plan.strain > 0 ? plan.strain : 1e-3);
  self->guess_is_converged = false;
  return sf_newton_solve(&self->newton, &plan, error);
}

/* Ratios hold from the start of their step, and a table need not start from 0. A jump predicts nothing. */
static bool may_start_with_jump(const sf_step *step) {
  return (step->stress_control && step->stress_control->driver >= 0) ||
         sf_history_factor(&step->history, 0) != 0;
}

void sf_stepper_commit(sf_stepper *self, double fraction) {
  sf_equilibrium *equilibrium = &self->equilibrium;
  self->last_dt = (fraction - self->fraction) * sf_current_step(self)->duration;
  record_motion(self, self->last_dt);
  sf_grips_commit(&equilibrium->constraints.grips, sf_current_step(self), equilibrium->fraction,
                  self->converged, equilibrium->u);
  if (self->fraction == 0 && may_start_with_jump(sf_current_step(self))) forget_motion(self);
  sf_vector_copy(equilibrium->size, equilibrium->u, self->converged);
  const int size = 3 * equilibrium->nodes.count;
  if (sf_current_step(self)->is_automatic)
    sf_vector_combine(size, 1 / self->last_dt, equilibrium->node_forces, -1 / self->last_dt,
                      self->converged_forces, self->force_rate);
  sf_vector_copy(size, equilibrium->node_forces, self->converged_forces);
  sf_equilibrium_commit(equilibrium);
  if (sf_contact_has_let_go(&equilibrium->contact)) self->predictor.known = 0;
  self->guess_is_converged = true;
  self->fraction = fraction;
  self->until.left = self->until.trial_left;
  if (self->until.left == 0) self->until.ends[self->step] = self->fraction;
  self->regularisation.in_step |= self->regularisation.now;
  self->regularisation.in_increment |= self->regularisation.now;
  if (self->regularisation.now)
    self->statistics->overstress = fmax(self->statistics->overstress, self->regularisation.overstress);
}

/* A body that tools have left hardly strains, while its residual stresses relax. */
static bool is_resting(const sf_stepper *self) {
  const double resting_strain = 1e-6;
  return self->model->tool_count > 0 && self->last_strain > 0 && self->last_strain < resting_strain;
}

/* The cheapest iteration first. In a small model, the short increments of an automatic step are predicted so
 * well that the carried stress would only lead away from the solution. The line search costs more than a
 * split, unless the model is small, so it waits until splitting has not helped. */
static sf_status iterate(sf_stepper *self, double fraction, int cuts, bool once, sf_error *error) {
  if (self->model->solver.newton == SF_NEWTON_PLAIN) return attempt(self, fraction, cuts, SF_SEARCH, error);
  const bool small = sf_is_small(self), automatic = sf_current_step(self)->is_automatic;
  const bool suits[] = {[SF_SEARCH_BRIEFLY] = self->newton.any_crystal && self->predictor.known > 0 &&
                                              ((small && automatic) || is_resting(self)),
                        [SF_CARRY] = true,
                        [SF_SEARCH] = small || cuts >= (automatic ? 2 : 3)};
  sf_status status = SF_FAILED;
  self->equilibrium.linear.first_only = once;
  for (sf_iteration_kind kind = SF_SEARCH_BRIEFLY; kind <= SF_SEARCH; kind++) {
    if (!suits[kind]) continue;
    status = attempt(self, fraction, cuts, kind, error);
    if (status != SF_FAILED || sf_is_final(&self->newton) || once) break;
  }
  self->equilibrium.linear.first_only = false;
  return status;
}

/* A system that slips by Δγ has the overstress m ln(Δγ/γ0), so moving the centre γ0 takes that away, unless a
 * load above the limit calls for it. */
static sf_status iterate_regularised(sf_stepper *self, double fraction, int cuts, sf_error *error) {
  const double m = SF_ROUNDED_SENSITIVITY, margin = 1.25;
  sf_regularisation *regularisation = &self->regularisation;
  const double centre = regularisation->centre;
  sf_status status = SF_OK;
  for (int trial = 0; trial < 3 && (status = iterate(self, fraction, cuts, false, error)) == SF_OK; trial++) {
    const sf_slip_sizes slips = sf_body_inviscid_slips(&self->equilibrium.body);
    const double typical = 0.5 * self->newton.converged_sweep.rounded_strain;
    const double mean = m * log(slips.mean / typical);
    regularisation->overstress = m * log(slips.largest / typical);
    const double excess = fmax(mean - most_mean_overstress, regularisation->overstress - most_overstress);
    regularisation->centre = fmax(1, regularisation->centre * margin * exp(excess / m));
    if (excess <= 0) return SF_OK;
  }
  regularisation->centre = centre;
  if (status == SF_OK) self->newton.cause = SF_STALLED;
  return status == SF_OK ? SF_FAILED : status;
}

/* At the vertices of a rate-independent crystal that hardly hardens, the stiffness has negative modes at
 * every size of increment, so cutting further would not help. */
static bool should_regularise(sf_stepper *self, int cuts) {
  const bool recurs =
      sf_current_step(self)->is_automatic && ++self->regularisation.failures > MOST_SHARP_FAILURES;
  return self->regularisation.in_step || recurs || cuts >= (sf_is_small(self) ? 6 : 2);
}

/* Schmid's law is tried in every increment, but only once where it has had to be regularised before. */
sf_status sf_stepper_converge(sf_stepper *self, double fraction, int cuts, sf_error *error) {
  self->regularisation.now = false;
  const sf_status status = iterate(self, fraction, cuts, self->regularisation.in_step, error);
  if (status != SF_FAILED || sf_is_final(&self->newton) || !self->any_inviscid ||
      !should_regularise(self, cuts))
    return status;
  self->regularisation.now = true;
  return iterate_regularised(self, fraction, cuts, error);
}

double sf_increment_strain(sf_stepper *self) {
  sf_equilibrium *equilibrium = &self->equilibrium;
  double *change = self->newton.correction;
  for (int i = 0; i < equilibrium->size; i++) change[i] = equilibrium->u[i] - self->converged[i];
  return sf_equilibrium_strain_of(equilibrium, change);
}
