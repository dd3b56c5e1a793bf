/* Time stepping: the steps, their increments, and the splitting of one that fails. */
#include "slipfem/analysis.h"

#include <math.h>

#include "base/clock.h"
#include "solve/cell.h"
#include "solve/checkpoint.h"
#include "solve/newton.h"
#include "solve/predictor.h"
#include "solve/step_control.h"
#include "solve/velocity.h"

/* An increment is halved at most this often. */
enum { DEEPEST_SPLIT = 12 };
enum { SMALL_MODEL = 300 }; /* unknowns */

typedef struct sf_analysis {
  sf_arena arena;
  const sf_model *model;
  const sf_observer *observer;
  sf_statistics *statistics;
  sf_equilibrium equilibrium;
  sf_newton newton;
  sf_predictor predictor;
  double *converged;        /* the unknowns */
  double *converged_forces; /* on the mesh's nodes */
  bool memo_is_converged;   /* the materials' memos are those of the last converged increment */
  bool rounded;             /* the rate-independent law, for the rest of the step */
  bool partial; /* the converged state lies inside an increment, and is reported only because the run ends */
  int step, number;
  double step_start, fraction; /* the time at which the step began, and the share of it that has converged */
  double reported_time, last_dt;
  int station; /* the equal increments completed, of total_increments */
  long total_increments;
  double next_size;   /* of an automatic increment, as a share of the step */
  double *force_rate; /* over the last increment */
} analysis;

static const sf_step *current_step(const analysis *self) {
  return &self->model->steps[self->step];
}

static double time_at(const analysis *self, double fraction) {
  return self->step_start + fraction * current_step(self)->duration;
}

static sf_status report(analysis *self, bool on_station, bool last, sf_error *error) {
  if (!self->observer->increment) return SF_OK;
  const double start = sf_seconds();
  const sf_increment increment = {
      .number = self->number + self->partial,
      .step = self->step,
      .station = on_station ? self->station : -1,
      .time = time_at(self, self->fraction),
      .progress = (double)self->station / (double)self->total_increments,
      .last = last,
      .concluded = last && !self->newton.stopped,
      .partial = self->partial,
      .displacement = (const double(*)[3])sf_equilibrium_displacement(&self->equilibrium, self->converged),
      .reaction = (const double(*)[3])self->converged_forces,
      .average = sf_mean_state(&self->equilibrium),
      .body = &self->equilibrium.body,
      .analysis = self,
  };
  if (!self->partial) self->reported_time = increment.time;
  const sf_status status = self->observer->increment(self->observer->context, &increment, error);
  self->statistics->seconds[SF_PHASE_OUTPUT] += sf_seconds() - start;
  return status;
}

static sf_status attempt(analysis *self, double fraction, bool carry, sf_error *error) {
  sf_equilibrium *equilibrium = &self->equilibrium;
  const double dt = (fraction - self->fraction) * current_step(self)->duration;
  sf_attempt plan = {.increment = self->number + 1,
                     .time = time_at(self, fraction),
                     .sweep = {.dt = dt},
                     .predicted = self->predictor.known > 0,
                     .carry = carry};
  equilibrium->fraction = fraction;
  if (current_step(self)->has_velocity_gradient)
    sf_follow_velocity_gradient(equilibrium, current_step(self)->velocity_gradient, self->converged,
                                plan.predicted ? self->predictor.velocity : NULL, self->last_dt, dt);
  sf_vector_copy(equilibrium->size, self->converged, equilibrium->u);
  if (plan.predicted) {
    sf_predict(&self->predictor, dt, self->newton.correction);
    if (self->newton.any_crystal)
      plan.strain = sf_equilibrium_strain_of(equilibrium, self->newton.correction);
    sf_vector_add(equilibrium->size, 1, self->newton.correction, equilibrium->u);
    sf_equilibrium_impose(equilibrium);
    plan.sweep.start = self->memo_is_converged ? SF_START_INCREMENT : SF_START_COLD;
    plan.sweep.dt_ratio = dt / self->last_dt;
  }
  if (self->rounded) plan.sweep.rounded_strain = plan.strain > 0 ? plan.strain : 1e-3;
  self->memo_is_converged = false;
  return sf_newton_solve(&self->newton, &plan, error);
}

static void commit(analysis *self, double fraction) {
  sf_equilibrium *equilibrium = &self->equilibrium;
  self->last_dt = (fraction - self->fraction) * current_step(self)->duration;
  sf_predictor_record(&self->predictor, self->converged, equilibrium->u, self->last_dt);
  sf_vector_copy(equilibrium->size, equilibrium->u, self->converged);
  for (int i = 0; i < 3 * self->model->mesh.node_count; i++) {
    self->force_rate[i] = (equilibrium->node_forces[i] - self->converged_forces[i]) / self->last_dt;
    self->converged_forces[i] = equilibrium->node_forces[i];
  }
  equilibrium->largest_reaction = fmax(equilibrium->largest_reaction, equilibrium->reaction_norm);
  sf_body_commit(&equilibrium->body);
  self->memo_is_converged = true;
  self->fraction = fraction;
}

/* The fast iteration first. The line search costs more than a split, unless the model is small, so it waits
 * until splitting has not helped. */
static sf_status converge(analysis *self, double fraction, bool much_split, sf_error *error) {
  const bool plain = self->model->solver.newton == SF_NEWTON_PLAIN;
  const bool search = plain || much_split || self->equilibrium.size <= SMALL_MODEL;
  sf_status status = plain ? SF_FAILED : attempt(self, fraction, true, error);
  if (status == SF_FAILED && search && !self->newton.stopped) status = attempt(self, fraction, false, error);
  return status;
}

/* At the vertices of a rate-independent polycrystal that hardly hardens, the stiffness has negative modes at
 * every size of increment, so splitting further would not help. */
static bool should_round(const analysis *self, int splits) {
  for (int m = 0; m < self->model->material_count; m++)
    if (self->model->materials[m].rate_independent)
      return !self->rounded && splits >= (self->equilibrium.size <= SMALL_MODEL ? 6 : 2);
  return false;
}

/* Halves a part that fails, and doubles again where two parts make up a whole one. */
static sf_status run_increment(analysis *self, double end, sf_error *error) {
  const double start = self->fraction;
  const int whole = 1 << DEEPEST_SPLIT;
  const int earlier_splits = self->statistics->splits;
  for (int done = 0, part = whole; done < whole;) {
    const double fraction = done + part == whole ? end : start + (end - start) * (done + part) / whole;
    const sf_status status = converge(self, fraction, part <= whole / 8, error);
    if (status == SF_OK) {
      commit(self, fraction);
      done += part;
      if (done % (2 * part) == 0) part *= 2;
    } else if (status == SF_FAILED && !self->newton.stopped &&
               should_round(self, self->statistics->splits - earlier_splits)) {
      self->rounded = true;
    } else if (status == SF_FAILED && part > 1 && !self->newton.stopped) {
      part /= 2;
      self->statistics->splits++;
    } else {
      return status;
    }
  }
  return SF_OK;
}

/* The size of now − before − dt rate, with a NULL rate for none. Its part along `now` counts in full. The
 * rest counts little: it is mostly single grains changing their slip systems, which averages out. */
static double miss(int size, const double *now, const double *before, double dt, const double *rate) {
  double square = 0, along = 0;
  for (int i = 0; i < size; i++) {
    const double difference = now[i] - before[i] - (rate ? dt * rate[i] : 0);
    square += difference * difference;
    along += difference * now[i];
  }
  return fmax(along == 0 ? 0 : fabs(along) / sf_vector_norm(size, now), 0.05 * sqrt(square));
}

/* Of the converged attempt that ends at `fraction`. An elastic body has no error, whatever the increment. */
static double error_ratio(analysis *self, double fraction) {
  const sf_equilibrium *equilibrium = &self->equilibrium;
  if (!self->newton.any_crystal) return 0;
  const double duration = current_step(self)->duration, dt = (fraction - self->fraction) * duration;
  sf_trial_increment trial = {.size = fraction - self->fraction,
                              .elapsed = fraction,
                              .has_past = self->predictor.known > 0,
                              .last_size = self->last_dt / duration};
  double *change = self->newton.correction;
  for (int i = 0; i < equilibrium->size; i++) change[i] = equilibrium->u[i] - self->converged[i];
  trial.strain = sf_equilibrium_strain_of(equilibrium, change);
  /* What Newton leaves over is no error of integration, and shorter increments would not remove it. */
  const double noise = 10 * sf_equilibrium_tolerance(equilibrium),
               force = fmax(equilibrium->reaction_norm, equilibrium->largest_reaction);
  const double force_miss = miss(3 * self->model->mesh.node_count, equilibrium->node_forces,
                                 self->converged_forces, dt, trial.has_past ? self->force_rate : NULL);
  if (force_miss > noise && equilibrium->largest_reaction > noise)
    trial.force_miss = (force_miss - noise) / force;
  const double motion = sf_vector_norm(equilibrium->size, equilibrium->u) +
                        1e-3 * equilibrium->length * sqrt(equilibrium->size);
  if (trial.has_past)
    trial.motion_miss =
        miss(equilibrium->size, equilibrium->u, self->converged, dt, self->predictor.velocity) / motion;
  return sf_error_ratio(&trial, self->model->solver.accuracy);
}

static sf_status complete_increment(analysis *self, bool on_station, sf_error *error) {
  self->statistics->rounded_increments += self->rounded;
  self->number = ++self->statistics->increments;
  self->station += on_station;
  return report(self, on_station, self->station == self->total_increments, error);
}

/* Takes one increment towards `end`, cutting it back until it converges and is accurate. The shortest that
 * the clock can tell apart is accepted if it converges, since a true jump gets no smaller. */
static sf_status run_automatic_increment(analysis *self, double end, sf_error *error) {
  const double shortest = 1e-10 * time_at(self, 1) / current_step(self)->duration;
  for (int failures = 0;;) {
    const double remaining = end - self->fraction,
                 size = sf_fit_size(fmax(self->next_size, shortest), remaining);
    const double fraction = size == remaining ? end : self->fraction + size;
    const sf_status status = converge(self, fraction, failures >= 2, error);
    if (status == SF_OK) {
      const double ratio = error_ratio(self, fraction);
      self->next_size = sf_next_size(size, ratio);
      if (ratio > SF_REJECTED_RATIO && size > 2 * shortest) continue;
      commit(self, fraction);
      return SF_OK;
    }
    if (status != SF_FAILED || self->newton.stopped || size <= 2 * shortest || failures == DEEPEST_SPLIT)
      return status;
    self->rounded |= should_round(self, failures++);
    self->next_size = size / 4;
    self->statistics->splits++;
  }
}

static void explain_failure(const analysis *self, sf_error *error) {
  static const char *const causes[] = {
      [SF_STALLED] = "equilibrium was not found, and is furthest off there; the load may be more than the "
                     "body can carry, or it "
                     "may have buckled or localised: check the supports, or try a larger rate_sensitivity",
      [SF_SINGULAR] = "the stiffness is singular; check that the supports hold every part of the body",
      [SF_INVERTED] = "it turns inside out; check the size and sign of the prescribed displacements, or "
                      "refine the mesh there",
      [SF_MATERIAL_FAILED] =
          "its material update does not converge; it may be nearly crushed: check the prescribed "
          "displacements, and that moduli and strengths share their units",
  };
  if (self->model->is_point) {
    sf_error_set(error, SF_FAILED, SF_NOWHERE,
                 "the analysis failed after time %.9g (step %d, increment %d, however far it was cut): the "
                 "point cannot "
                 "follow its 'average'; check that it can carry P, and that F keeps a volume",
                 time_at(self, self->fraction), self->step + 1, self->statistics->increments + 1);
    return;
  }
  sf_error_set(
      error, SF_FAILED, SF_NOWHERE,
      "the analysis failed after time %.9g (step %d, increment %d, however far it was cut) in %s: %s",
      time_at(self, self->fraction), self->step + 1, self->statistics->increments + 1,
      sf_mesh_element_label(&self->model->mesh, self->newton.element).text, causes[self->newton.cause]);
}

/* The failed attempts have overwritten the points' stresses, so they are found again from the
 * committed state, over a time too short for any slip. */
static sf_status report_failure(analysis *self, sf_error *error) {
  sf_equilibrium *equilibrium = &self->equilibrium;
  sf_vector_copy(equilibrium->size, self->converged, equilibrium->u);
  const sf_sweep instant = {.dt = 1e-30 * current_step(self)->duration};
  if (sf_equilibrium_evaluate(equilibrium, &instant).status == SF_POINT_OK) {
    self->partial = time_at(self, self->fraction) > self->reported_time;
    SF_TRY(report(self, false, true, error));
  }
  if (!self->newton.stopped) explain_failure(self, error);
  return SF_FAILED;
}

/* The equal increments of this step that are complete. */
static int stations_passed(const analysis *self) {
  const int count = current_step(self)->increments, nearest = (int)round(self->fraction * count);
  return nearest - ((double)nearest / count > self->fraction);
}

static sf_status finish_step(analysis *self, sf_error *error) {
  const sf_step *step = current_step(self);
  for (int k = stations_passed(self) + 1; k <= step->increments;) {
    const double end = (double)k / step->increments;
    const sf_status status =
        step->is_automatic ? run_automatic_increment(self, end, error) : run_increment(self, end, error);
    if (status != SF_OK) return status == SF_FAILED ? report_failure(self, error) : status;
    SF_TRY(complete_increment(self, self->fraction == end, error));
    k += self->fraction == end;
  }
  self->step_start += step->duration;
  return SF_OK;
}

static sf_status run_step(analysis *self, sf_error *error) {
  self->fraction = 0;
  sf_equilibrium_begin_step(&self->equilibrium, current_step(self));
  sf_predictor_reset(&self->predictor);
  self->rounded = false;
  self->next_size = self->newton.any_crystal ? SF_FIRST_INCREMENT : 1;
  return finish_step(self, error);
}

static void archive_analysis(sf_archive *archive, analysis *self) {
  sf_archive_int(archive, &self->step);
  archive->failed |= self->step < 0 || self->step >= self->model->step_count;
  if (archive->failed) return;
  sf_archive_int(archive, &self->number);
  sf_archive_flag(archive, &self->rounded);
  sf_archive_flag(archive, &self->partial);
  double *clocks[] = {&self->step_start, &self->fraction, &self->reported_time, &self->last_dt};
  for (size_t k = 0; k < sizeof clocks / sizeof *clocks; k++) sf_archive_numbers(archive, clocks[k], 1);
  sf_archive_counts(archive, self->statistics);
  sf_archive_equilibrium(archive, &self->equilibrium, current_step(self));
  sf_archive_numbers(archive, self->converged_forces, 3 * (size_t)self->model->mesh.node_count);
  sf_archive_iteration(archive, &self->newton, &self->predictor);
  if (!current_step(self)->is_automatic) return;
  sf_archive_numbers(archive, &self->next_size, 1);
  sf_archive_numbers(archive, self->force_rate, 3 * (size_t)self->model->mesh.node_count);
}

void sf_analysis_save(const sf_increment *increment, sf_archive *archive) {
  archive_analysis(archive, increment->analysis);
}

/* Restores a saved state, and finishes its step. The materials' memos start cold. */
static sf_status resume(analysis *self, sf_error *error) {
  sf_equilibrium *equilibrium = &self->equilibrium;
  archive_analysis(self->observer->resume, self);
  if (self->observer->resume->failed)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "the checkpoint does not fit the model; start over with --overwrite");
  sf_vector_copy(equilibrium->size, equilibrium->u, self->converged);
  sf_vector_copy(3 * self->model->mesh.node_count, self->converged_forces, equilibrium->node_forces);
  self->station = stations_passed(self);
  const bool on_station = (double)self->station / current_step(self)->increments == self->fraction;
  for (int s = 0; s < self->step; s++) self->station += self->model->steps[s].increments;
  SF_TRY(report(self, on_station, self->fraction == 1 && self->step == self->model->step_count - 1, error));
  self->partial = false;
  SF_TRY(finish_step(self, error));
  self->step++;
  return SF_OK;
}

static sf_status run(analysis *self, int threads, sf_error *error) {
  const double start = sf_seconds();
  SF_TRY(
      sf_equilibrium_create(self->model, threads, self->statistics, &self->arena, &self->equilibrium, error));
  const int size = self->equilibrium.size;
  self->newton = (sf_newton){.equilibrium = &self->equilibrium, .observer = self->observer};
  for (int m = 0; m < self->model->material_count; m++)
    self->newton.any_crystal |= sf_material_model_of(&self->model->materials[m])->is_crystal;
  SF_NEW(&self->arena, self->newton.correction, size, error);
  SF_NEW(&self->arena, self->converged, size, error);
  SF_NEW(&self->arena, self->converged_forces, 3 * self->model->mesh.node_count, error);
  SF_NEW(&self->arena, self->force_rate, 3 * self->model->mesh.node_count, error);
  SF_TRY(sf_predictor_create(size, &self->arena, &self->predictor, error));
  for (int s = 0; s < self->model->step_count; s++)
    self->total_increments += self->model->steps[s].increments;
  self->statistics->seconds[SF_PHASE_SETUP] += sf_seconds() - start;

  SF_TRY(self->observer->resume ? resume(self, error) : report(self, true, false, error));
  for (; self->step < self->model->step_count; self->step++) SF_TRY(run_step(self, error));
  return SF_OK;
}

sf_status sf_analysis_run(const sf_model *model, int threads, const sf_observer *observer,
                          sf_statistics *statistics, sf_error *error) {
  *statistics = (sf_statistics){.unknowns = sf_analysis_size(model).unknowns};
  analysis self = {.model = model, .observer = observer, .statistics = statistics};
  const sf_status status = run(&self, threads, error);
  sf_equilibrium_release(&self.equilibrium);
  sf_arena_free(&self.arena);
  return status;
}

const char *sf_phase_name(sf_phase phase) {
  static const char *const names[SF_PHASE_COUNT] = {"setup",         "material",     "assembly",
                                                    "factorisation", "linear_solve", "output"};
  return names[phase];
}
