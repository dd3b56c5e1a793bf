/* The solver's part of a checkpoint. */
#include <float.h>
#include <limits.h>

#include "solve/stepper.h"

static void archive_iteration(sf_whole_archive *whole, sf_newton *newton, sf_predictor *predictor) {
  sf_archive *archive = whole->archive;
  sf_archive_numbers(archive, newton->contraction, SF_REMEMBERED_ITERATIONS);
  sf_archive_int(archive, &newton->last_iterations);
  sf_archive_numbers(archive, &newton->first_smoothing, 1);
  sf_archive_int(archive, &predictor->known);
  sf_archive_vector(whole, &newton->equilibrium->masters, predictor->velocity);
  sf_archive_vector(whole, &newton->equilibrium->masters, predictor->acceleration);
  sf_archive_numbers(archive, &predictor->last_dt, 1);
  sf_archive_numbers(archive, &predictor->weight, 1);
}

static void archive_counts(sf_archive *archive, sf_statistics *statistics) {
  sf_archive_int(archive, &statistics->increments);
  sf_archive_int(archive, &statistics->splits);
  sf_archive_int(archive, &statistics->rounded_increments);
  sf_archive_long(archive, &statistics->iterations);
  sf_archive_long(archive, &statistics->sweeps);
  sf_archive_long(archive, &statistics->factorisations);
  sf_archive_long(archive, &statistics->krylov_iterations);
}

static void archive_safeguards(sf_archive *archive, sf_stepper *self) {
  sf_stability *stability = &self->stability;
  sf_archive_flag(archive, &stability->is_lost);
  sf_archive_flag(archive, &self->control.flowed);
  double *numbers[] = {&self->statistics->unstable_time,
                       &self->statistics->crawl_time,
                       &self->statistics->overstress,
                       &self->regularisation.centre,
                       &stability->last_loss,
                       &stability->untested_strain,
                       &stability->unstable_strain,
                       &stability->onset};
  for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++) {
    sf_archive_numbers(archive, numbers[k], 1);
    archive->failed |= !(*numbers[k] >= 0 && *numbers[k] <= DBL_MAX);
  }
}

static void archive_stepper(sf_whole_archive *whole, sf_stepper *self) {
  sf_archive *archive = whole->archive;
  sf_archive_int(archive, &self->step);
  archive->failed |= self->step < 0 || self->step >= self->model->step_count;
  if (archive->failed) return;
  sf_archive_int(archive, &self->number);
  sf_archive_flag(archive, &self->regularisation.in_step);
  sf_archive_flag(archive, &self->partial);
  double *clocks[] = {&self->step_start, &self->fraction, &self->reported_time, &self->last_dt};
  for (size_t k = 0; k < sizeof clocks / sizeof *clocks; k++) sf_archive_numbers(archive, clocks[k], 1);
  archive_counts(archive, self->statistics);
  sf_until_archive(self, archive);
  for (int s = 0; s <= self->step && archive->reading; s++) sf_stepper_carry(self, s);
  if (archive->reading) sf_equilibrium_begin_step(&self->equilibrium, sf_current_step(self));
  sf_equilibrium_archive(&self->equilibrium, whole);
  sf_archive_vector(whole, &self->equilibrium.nodes, self->converged_forces);
  archive_iteration(whole, &self->newton, &self->predictor);
  if (archive->version == 0 || archive->version >= 3) archive_safeguards(archive, self);
  if (!sf_current_step(self)->is_automatic) return;
  sf_archive_numbers(archive, &self->control.next_size, 1);
  sf_archive_vector(whole, &self->equilibrium.nodes, self->force_rate);
  if (archive->version != 1) sf_archive_numbers(archive, self->control.drift, 2);
}

static sf_status save_or_restore(sf_stepper *self, sf_archive *archive, sf_error *error) {
  sf_whole_archive whole;
  const sf_status status = sf_whole_archive_open(&whole, archive, &self->equilibrium.body, error);
  if (status == SF_OK) archive_stepper(&whole, self);
  sf_whole_archive_close(&whole);
  return status;
}

static bool is_within(double value, double largest) {
  return value >= 0 && value <= largest;
}

/* The checksum finds accidents, but a file may have been made to match it. These numbers steer loops and are
 * written to the results. */
static bool has_possible_clocks(const sf_stepper *self) {
  double start = 0;
  for (int s = 0; s < self->step; s++) start += sf_end_of_step(self, s) * self->model->steps[s].duration;
  const double duration = sf_current_step(self)->duration;
  return self->step_start == start && is_within(self->fraction, 1) &&
         is_within(self->reported_time, sf_time_at(self, 1)) && is_within(self->last_dt, start + duration) &&
         is_within(self->predictor.last_dt, start + duration) && is_within(self->control.next_size, DBL_MAX);
}

static bool has_possible_counts(const sf_stepper *self) {
  const sf_statistics *counts = self->statistics;
  const int most = INT_MAX / 2;
  return is_within(self->number, most) && counts->increments == self->number &&
         is_within(counts->splits, most) && is_within(counts->rounded_increments, most) &&
         is_within(self->newton.last_iterations, most) && is_within(self->predictor.known, 2) &&
         counts->iterations >= 0 && counts->sweeps >= 0 && counts->factorisations >= 0 &&
         counts->krylov_iterations >= 0;
}

sf_status sf_stepper_restore(sf_stepper *self, sf_archive *archive, sf_error *error) {
  /* A rank that has not found the file starts afresh, and so misses this meeting. */
  SF_TRY(sf_comm_agree(sf_comm_of(self->model), __func__, SF_OK, error));
  SF_TRY(save_or_restore(self, archive, error));
  if (archive->failed || !has_possible_clocks(self) || !has_possible_counts(self))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "the checkpoint does not fit the model; start over with --overwrite");
  return SF_OK;
}

void sf_analysis_save(const sf_increment *increment, sf_archive *archive) {
  if (save_or_restore(increment->analysis, archive, &(sf_error){0}) != SF_OK) archive->failed = true;
}
