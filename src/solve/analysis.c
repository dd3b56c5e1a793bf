/* Walks through the steps, and reports each increment to the observer. */
#include "slipfem/analysis.h"

#include <math.h>
#include <omp.h>

#include "base/clock.h"
#include "mechanics/cell.h"
#include "solve/stepper.h"

static sf_status report(sf_stepper *self, bool at_equal_time, bool last, sf_error *error) {
  if (!self->observer->increment) return SF_OK;
  const double start = sf_seconds();
  const double *u = sf_equilibrium_displacement(&self->equilibrium, self->converged);
  const double *forces = self->converged_forces;
  const sf_increment increment = {
      .number = self->number + self->partial,
      .step = self->step,
      .station = at_equal_time ? self->equal_count : -1,
      .time = sf_time_at(self, self->fraction),
      .progress = (double)self->equal_count / (double)self->total_increments,
      .last = last,
      .concluded = last && !self->newton.stopped,
      .partial = self->partial,
      .displacement = (const double(*)[3])u,
      .reaction = (const double(*)[3])forces,
      .average = sf_mean_state(&self->equilibrium, u, forces),
      .body = &self->equilibrium.body,
      .analysis = self,
      .grip_angles = self->equilibrium.constraints.grips.angles,
      .contact = self->model->tool_count > 0 ? &self->equilibrium.contact : NULL,
  };
  if (!self->partial) self->reported_time = increment.time;
  sf_comm *comm = sf_comm_of(self->model);
  SF_TRY(sf_comm_agree(comm, __func__, SF_OK, error));
  const sf_status status = sf_comm_agree(
      comm, __func__, self->observer->increment(self->observer->context, &increment, error), error);
  omp_set_num_threads(self->equilibrium.body.threads); /* the observer may have changed it */
  self->statistics->seconds[SF_PHASE_OUTPUT] += sf_seconds() - start;
  return status;
}

/* The equal increments of this step that are complete. A step that has met a limit skips the rest. */
static int equal_increments_passed(const sf_stepper *self) {
  const int count = sf_current_step(self)->increments, nearest = (int)round(self->fraction * count);
  return sf_has_met_limit(self) ? count : nearest - ((double)nearest / count > self->fraction);
}

static void count_idle_tools(sf_stepper *self) {
  self->statistics->idle_count = 0;
  for (int t = 0; t < self->model->tool_count; t++) {
    const double *bearing = self->equilibrium.contact.tools[t].state.bearing;
    if (sf_dot(bearing, bearing) == 0 && self->statistics->idle_count++ == 0)
      self->statistics->first_idle = t;
  }
}

/* Reports the converged state, with the count of equal increments that it has come to. */
static sf_status report_station(sf_stepper *self, sf_error *error) {
  const int count = sf_current_step(self)->increments, passed = equal_increments_passed(self);
  self->equal_count = self->equal_before + passed;
  if (passed == count) sf_until_end_step(self, self->step);
  if (self->equal_count == self->total_increments) count_idle_tools(self);
  return report(self, sf_has_met_limit(self) || (double)passed / count == self->fraction,
                self->equal_count == self->total_increments, error);
}

static sf_status complete_increment(sf_stepper *self, sf_error *error) {
  self->statistics->rounded_increments += self->regularisation.in_increment;
  self->regularisation.in_increment = false;
  self->number = ++self->statistics->increments;
  return report_station(self, error);
}

/* The failed attempts have overwritten the points' stresses, so they are found again from the
 * committed state, over a time too short for any slip, and at the temperatures that the laws last saw. */
static sf_status report_failure(sf_stepper *self, sf_error *error) {
  sf_equilibrium *equilibrium = &self->equilibrium;
  sf_vector_copy(equilibrium->size, self->converged, equilibrium->u);
  sf_equilibrium_predict(equilibrium, self->converged);
  const sf_sweep instant = {.dt = 1e-30 * sf_current_step(self)->duration, .temperature = -1};
  if (sf_equilibrium_evaluate(equilibrium, &instant).status == SF_POINT_OK) {
    self->partial = sf_time_at(self, self->fraction) > self->reported_time;
    SF_TRY(report(self, false, true, error));
  }
  if (!self->newton.stopped) sf_explain_failure(self, error);
  return SF_FAILED;
}

static sf_status take_increment(sf_stepper *self, sf_error *error) {
  const sf_step *step = sf_current_step(self);
  const double station = (equal_increments_passed(self) + 1.0) / step->increments;
  const double end =
      step->is_automatic
          ? sf_temperature_landing(self, sf_history_landing(&step->history, self->fraction, station))
          : station;
  sf_stepper_aim(self, end);
  if (!step->is_automatic) return sf_take_equal_increment(self, end, error);
  SF_TRY(sf_take_automatic_increment(self, end, error));
  /* A long history takes many increments without crawling. */
  if (self->fraction == end && end != station) self->pace = (sf_pace){.start = end};
  return SF_OK;
}

static sf_status finish_step(sf_stepper *self, sf_error *error) {
  const sf_step *step = sf_current_step(self);
  while (equal_increments_passed(self) < step->increments) {
    const sf_status status = take_increment(self, error);
    if (status != SF_OK) return status == SF_FAILED ? report_failure(self, error) : status;
    SF_TRY(complete_increment(self, error));
  }
  self->step_start += self->fraction * step->duration;
  self->equal_before += step->increments;
  return SF_OK;
}

/* Restores a saved state, and finishes its step. The materials' initial guesses start cold. */
static sf_status resume(sf_stepper *self, sf_error *error) {
  sf_equilibrium *equilibrium = &self->equilibrium;
  SF_TRY(sf_stepper_restore(self, self->observer->resume, error));
  self->pace.start = self->fraction;
  sf_vector_copy(equilibrium->size, equilibrium->u, self->converged);
  sf_vector_copy(3 * equilibrium->nodes.count, self->converged_forces, equilibrium->node_forces);
  for (int s = 0; s < self->step; s++) self->equal_before += self->model->steps[s].increments;
  SF_TRY(report_station(self, error));
  self->partial = false;
  SF_TRY(finish_step(self, error));
  self->step++;
  return SF_OK;
}

static sf_status run(sf_stepper *self, int threads, sf_error *error) {
  const double start = sf_seconds();
  SF_TRY(sf_stepper_create(self, threads, error));
  self->statistics->seconds[SF_PHASE_SETUP] += sf_seconds() - start;

  SF_TRY(self->observer->resume ? resume(self, error) : report(self, true, false, error));
  for (; self->step < self->model->step_count; self->step++) {
    sf_stepper_begin_step(self);
    sf_until_begin_step(self);
    if (sf_has_met_limit(self) && self->step == self->model->step_count - 1)
      SF_TRY(report_station(self, error));
    SF_TRY(finish_step(self, error));
  }
  return SF_OK;
}

sf_status sf_analysis_run(const sf_model *model, int threads, const sf_observer *observer,
                          sf_statistics *statistics, sf_error *error) {
  *statistics = (sf_statistics){.unknowns = sf_analysis_size(model).unknowns};
  sf_stepper self = {.model = model, .observer = observer, .statistics = statistics};
  const int callers_threads = omp_get_max_threads();
  omp_set_num_threads(threads); /* for the long vectors */
  const sf_status status = sf_comm_agree(sf_comm_of(model), __func__, run(&self, threads, error), error);
  sf_stepper_release(&self);
  omp_set_num_threads(callers_threads);
  return status;
}

const char *sf_phase_name(sf_phase phase) {
  static const char *const names[SF_PHASE_COUNT] = {"setup",         "material",     "assembly",
                                                    "factorisation", "linear_solve", "output"};
  return names[phase];
}
