/* How far each increment goes: as the case asks, or under error control. Both cut back what fails, and end a
 * run that crawls. */
#include <math.h>

#include "mechanics/state/dislocations.h"
#include "mechanics/state/recovery.h"
#include "solve/stepper.h"

/* An increment that fails is cut at most this often. */
enum { DEEPEST_SPLIT = 12 };

/* Effort is counted in increments. A sound step takes less than one stretch of it. */
static const double stretch_effort = 500, effort_of_split = 10;

/* A step may crowd its increments at its start, as a long hold does, so the way that a stretch must cover is
 * at most this share of the time elapsed. */
static const double share_of_elapsed = 0.2;

/* Of the step. An increment as short as this that still loses stability has met a bifurcation, and not the
 * sharp turn of an imperfect body. */
static const double sharpest_turn = 1e-6;

/* For lost stability, in one step: enough for a disturbance to grow from round-off. */
enum { MOST_CUTBACKS = 50 };

/* Over the strain of an increment that counts as elastic. */
static const double least_slip = 1e-4;

/* An increment counts as effort if it strains less than this times the accuracy; and in proportion less if
 * the case asks for more than the usual accuracy. */
static const double crawling_strain = 0.1, usual_accuracy = 0.002;

/* A stretch is slow if it does not cover its way. SF_FAILED if a second slow one covers less than a tenth of
 * that, or a third less than half of it and clearly less than the one before. */
static sf_status count_effort(sf_stepper *self, double effort) {
  sf_pace *pace = &self->pace;
  pace->effort += effort;
  if (pace->effort < stretch_effort) return SF_OK;
  const double way = fmin(1.0 / sf_current_step(self)->increments, share_of_elapsed * self->fraction);
  const double covered = way > 0 ? (self->fraction - pace->start) / way : 0;
  self->stuck = (pace->slow_stretches >= 1 && covered < 0.1) ||
                (pace->slow_stretches >= 2 && covered < fmin(0.5, 0.9 * pace->covered));
  *pace = (sf_pace){0, self->fraction, covered, covered < 1 ? pace->slow_stretches + 1 : 0};
  if (covered < 1 && self->statistics->crawl_time == 0)
    self->statistics->crawl_time = sf_time_at(self, self->fraction);
  return self->stuck ? SF_FAILED : SF_OK;
}

static sf_status count_split(sf_stepper *self) {
  self->statistics->splits++;
  return count_effort(self, effort_of_split);
}

/* An increment knows only its two ends, and a whole turn of a grip, or a ball that has passed through the
 * body, would look like none. */
static bool goes_too_far(const sf_stepper *self, double fraction) {
  const sf_history *history = &sf_current_step(self)->history;
  const double most_turn = 15.001 * SF_PI / 180;
  const double size = fabs(sf_history_factor(history, fraction) - sf_history_factor(history, self->fraction));
  return sf_constraint_turn(&self->equilibrium.constraints, size, size * sf_current_step(self)->duration) >
             most_turn ||
         sf_contact_goes_too_far(&self->equilibrium.contact, size);
}

/* A part that fails is halved, and doubles again where two parts make up a whole one. */
sf_status sf_take_equal_increment(sf_stepper *self, double end, sf_error *error) {
  const double start = self->fraction;
  const int whole = 1 << DEEPEST_SPLIT;
  for (int done = 0, depth = 0; done < whole && !sf_has_met_limit(self);) {
    const int part = whole >> depth;
    double fraction = done + part == whole ? end : start + (end - start) * (done + part) / whole;
    if (part > 1 && goes_too_far(self, fraction)) {
      depth++;
      continue;
    }
    bool unstable = false;
    sf_status status = sf_converge_within_limits(self, &fraction, depth, error);
    if (status == SF_OK) status = sf_test_stability(self, fraction, &unstable, error);
    if (status == SF_OK) status = sf_test_slow_growth(self, fraction, error);
    if (status == SF_OK) {
      if (unstable) sf_accept_instability(self, fraction);
      sf_stepper_commit(self, fraction);
      done += part;
      depth -= depth > 0 && done % (2 * part) == 0;
    } else if (status == SF_FAILED && part > 1 && !sf_is_final(&self->newton)) {
      depth++;
      SF_TRY(count_split(self));
    } else {
      return status;
    }
  }
  return SF_OK;
}

/* now − before − dt rate, with a NULL rate for none. */
static sf_miss measure_miss(const sf_layout *masters, const double *now, const double *before, double dt,
                            const double *rate) {
  double square = 0, along = 0;
  for (int i = 0; i < 3 * masters->count; i++) {
    if (!sf_layout_owns(masters, i / 3)) continue;
    const double difference = now[i] - before[i] - (rate ? dt * rate[i] : 0);
    square += difference * difference;
    along += difference * now[i];
  }
  square = sf_comm_sum(masters->comm, square);
  along = sf_comm_sum(masters->comm, along);
  return (sf_miss){along == 0 ? 0 : along / sf_layout_norm(masters, now), sqrt(square)};
}

static sf_miss relative(sf_miss miss, double noise, double scale) {
  return (sf_miss){copysign(fmax(fabs(miss.along) - noise, 0), miss.along) / scale,
                   fmax(miss.norm - noise, 0) / scale};
}

static sf_miss force_miss(const sf_stepper *self, double dt) {
  const sf_equilibrium *equilibrium = &self->equilibrium;
  /* What Newton leaves over is no error of integration, and shorter increments would not remove it. */
  const double noise = 10 * sf_equilibrium_tolerance(equilibrium);
  if (equilibrium->largest_reaction <= noise) return (sf_miss){0, 0};
  return relative(measure_miss(&equilibrium->nodes, equilibrium->node_forces, self->converged_forces, dt,
                               self->predictor.known > 0 ? self->force_rate : NULL),
                  noise, fmax(equilibrium->reaction_norm, equilibrium->largest_reaction));
}

static sf_miss motion_miss(const sf_stepper *self, double dt) {
  const sf_equilibrium *equilibrium = &self->equilibrium;
  if (self->predictor.known == 0) return (sf_miss){0, 0};
  const double motion = sf_layout_norm(&equilibrium->masters, equilibrium->u) +
                        1e-3 * equilibrium->length * sqrt(3.0 * equilibrium->masters.total);
  return relative(
      measure_miss(&equilibrium->masters, equilibrium->u, self->converged, dt, self->predictor.velocity), 0,
      motion);
}

/* A reorientation is a true jump, which no shorter increment would remove. It spoils the extrapolation of the
 * next two increments: by about the share of the volume that has turned, and by its root in the norm. */
static sf_miss without_jump(sf_miss miss, const sf_body *body) {
  const double share = fmax(0, body->turned[0] + body->turned[1]);
  return (sf_miss){copysign(fmax(fabs(miss.along) - share, 0), miss.along), fmax(miss.norm - sqrt(share), 0)};
}

/* Each point that comes into contact or leaves it puts a kink in the forces, which is the mesh's and not
 * worth resolving. While few points carry a tool, a miss therefore counts for less. */
static double coarseness(const sf_stepper *self) {
  const double per_turnover = 200, most = 25;
  return fmin(most, 1 + per_turnover * sf_contact_turnover(&self->equilibrium.contact));
}

/* Nothing is known of a plug-in's model: it counts as viscous, and as many crystals. So does a body
 * that is plastic without any. */
static void describe_materials(const sf_model *model, sf_trial_increment *trial) {
  bool any_crystal = false;
  for (int m = 0; m < model->material_count; m++) {
    const sf_material_model *own = sf_material_model_of(&model->materials[m]);
    const bool unknown = own->has_history && !own->takes_yield;
    trial->rate_sensitivity =
        fmax(trial->rate_sensitivity, unknown ? 1 : model->materials[m].rate_sensitivity);
    trial->crystal_count += unknown ? INFINITY : 0;
    any_crystal |= own->is_crystal;
  }
  if (!any_crystal) trial->crystal_count = INFINITY;
  for (int g = 0; g < model->grain_count; g++)
    trial->crystal_count += sf_grain_member_count(&model->grains[g]);
}

/* Of the converged attempt that ends at `fraction`. An elastic body has no error, whatever the increment. */
static sf_trial_increment measure_trial(sf_stepper *self, double fraction) {
  const double duration = sf_current_step(self)->duration, dt = (fraction - self->fraction) * duration;
  sf_trial_increment trial = {.size = fraction - self->fraction,
                              .elapsed = fraction,
                              .has_past = self->predictor.known > 0,
                              .last_size = self->last_dt / duration};
  if (!self->any_inelastic) return trial;
  sf_measure_temperature(self, fraction, &trial);
  trial.strain = fmax(sf_increment_strain(self), trial.expansion);
  trial.flows = sf_body_flows(&self->equilibrium.body, least_slip * trial.strain) ||
                sf_contact_has_friction(&self->equilibrium.contact);
  trial.recovery = sf_body_recovery(&self->equilibrium.body, dt);
  describe_materials(self->model, &trial);
  trial.force = without_jump(force_miss(self, dt), &self->equilibrium.body);
  trial.motion = without_jump(motion_miss(self, dt), &self->equilibrium.body);
  trial.force = relative(trial.force, 0, coarseness(self));
  trial.motion = relative(trial.motion, 0, coarseness(self));
  return trial;
}

/* An elastic increment has no error, but Newton may have found another branch: a column bent against its side
 * load can be stable too. On the same branch, the guess is off by less than half of the motion. */
static bool has_jumped(const sf_stepper *self) {
  const sf_equilibrium *equilibrium = &self->equilibrium;
  const sf_layout *masters = &equilibrium->masters;
  return measure_miss(masters, equilibrium->u, self->newton.guess, 0, NULL).norm >
         0.5 * measure_miss(masters, equilibrium->u, self->converged, 0, NULL).norm +
             0.005 * sf_layout_norm(masters, equilibrium->u) + 1e-9 * equilibrium->length;
}

/* Commits the converged attempt, unless a shorter one is called for and `may_shorten`. */
static sf_status judge(sf_stepper *self, double fraction, bool may_shorten, sf_error *error) {
  const double size = fraction - self->fraction, accuracy = self->model->solver.accuracy;
  const sf_trial_increment trial = measure_trial(self, fraction);
  if (trial.strain < crawling_strain * accuracy)
    SF_TRY(count_effort(self, fmin(1, accuracy / usual_accuracy)));
  sf_step_control control = self->control;
  const bool accurate = sf_judge_increment(&control, &trial, accuracy);
  self->control.next_size = control.next_size;
  if (!accurate && may_shorten) return SF_OK;
  const bool jumped =
      self->model->tool_count == 0 && !trial.flows && !self->control.flowed && has_jumped(self);
  if (jumped && may_shorten && size > sharpest_turn) {
    self->control.next_size = size / 2;
    return SF_OK;
  }
  bool unstable;
  SF_TRY(sf_test_stability(self, fraction, &unstable, error));
  if (unstable && may_shorten && size > sharpest_turn && self->stability.cutbacks++ < MOST_CUTBACKS) {
    self->control.next_size = size / 4;
    return count_split(self);
  }
  SF_TRY(sf_test_slow_growth(self, fraction, error));
  if (unstable || jumped) sf_accept_instability(self, fraction);
  self->control = control;
  sf_stepper_commit(self, fraction);
  sf_limit_lag(&self->control, size, sf_dislocations_lag(&self->equilibrium.body), accuracy);
  return SF_OK;
}

/* The increment is cut back until it converges, is accurate and is stable. The shortest is accepted if it
 * converges, since a true jump gets no smaller. */
static sf_status advance(sf_stepper *self, double end, double shortest, sf_error *error) {
  const double start = self->fraction;
  for (int failures = 0; self->fraction == start;) {
    const double remaining = end - start,
                 size = sf_fit_size(fmax(self->control.next_size, shortest), remaining);
    double fraction = size == remaining ? end : start + size;
    if (size > 2 * shortest && goes_too_far(self, fraction)) {
      self->control.next_size = 0.6 * size;
      continue;
    }
    sf_status status = sf_converge_within_limits(self, &fraction, failures, error);
    if (status == SF_OK) status = judge(self, fraction, fmin(size, fraction - start) > 2 * shortest, error);
    if (status == SF_OK) continue;
    if (status != SF_FAILED || sf_is_final(&self->newton) || self->stuck || size <= 2 * shortest ||
        failures++ == DEEPEST_SPLIT)
      return status;
    self->control.next_size = size / 4;
    SF_TRY(count_split(self));
  }
  return SF_OK;
}

/* A short step after a long time needs increments that the times in the results cannot tell apart. Several of
 * those then count as one. */
sf_status sf_take_automatic_increment(sf_stepper *self, double end, sf_error *error) {
  const double start = self->fraction, tick = 1e-10 * sf_time_at(self, 1) / sf_current_step(self)->duration;
  do SF_TRY(advance(self, end, fmin(tick, 1e-7), error));
  while (self->fraction != end && !sf_has_met_limit(self) &&
         fmin(self->fraction - start, end - self->fraction) < tick / 2);
  return SF_OK;
}
