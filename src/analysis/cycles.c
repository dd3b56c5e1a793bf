#include "analysis/cycles.h"

#include <float.h>
#include <limits.h>
#include <math.h>

sf_status sf_cycles_create(sf_cycle_tracker *tracker, sf_arena *arena, const sf_model *model, size_t count,
                           sf_error *error) {
  *tracker = (sf_cycle_tracker){.model = model, .count = count, .step = -1, .cycle.number = 1};
  sf_cycle *cycle = &tracker->cycle;
  double **lists[] = {&tracker->now, &cycle->start, &cycle->end, &cycle->low, &cycle->high};
  for (size_t k = 0; k < sizeof lists / sizeof *lists; k++) SF_NEW(arena, *lists[k], count, error);
  return SF_OK;
}

static void begin_cycle(sf_cycle_tracker *tracker) {
  const sf_cycle *cycle = &tracker->cycle;
  for (size_t i = 0; i < tracker->count; i++)
    cycle->start[i] = cycle->low[i] = cycle->high[i] = cycle->end[i];
  tracker->is_open = true;
}

static sf_status end_cycle(sf_cycle_tracker *tracker, sf_cycle_handler *handler, void *context,
                           sf_error *error) {
  SF_TRY(handler(context, &tracker->cycle, error));
  tracker->cycle.number++;
  tracker->is_open = false;
  return SF_OK;
}

/* Goes on to `time`, in a straight line towards the values that `now` has at the time `latest`. */
static void extend(sf_cycle_tracker *tracker, double time, double latest) {
  sf_cycle *cycle = &tracker->cycle;
  const double left = time < latest ? (latest - time) / (latest - cycle->time) : 0;
  for (size_t i = 0; i < tracker->count; i++) {
    cycle->end[i] = tracker->now[i] + left * (cycle->end[i] - tracker->now[i]);
    cycle->low[i] = fmin(cycle->low[i], cycle->end[i]);
    cycle->high[i] = fmax(cycle->high[i], cycle->end[i]);
  }
  cycle->time = time;
}

static const sf_step_cycles *present_step(const sf_cycle_tracker *tracker) {
  return &tracker->model->output.measurements.cycles[tracker->step];
}

static void enter_step(sf_cycle_tracker *tracker) {
  tracker->last_station += tracker->model->steps[++tracker->step].increments;
  tracker->step_start = tracker->cycle.time;
  tracker->periods = 0;
  if (present_step(tracker)->begins || present_step(tracker)->periods > 0) begin_cycle(tracker);
}

static sf_status leave_step(sf_cycle_tracker *tracker, sf_cycle_handler *handler, void *context,
                            sf_error *error) {
  if (!tracker->is_open || !present_step(tracker)->ends) return SF_OK;
  return end_cycle(tracker, handler, context, error);
}

/* A period may end between two increments. */
static sf_status end_periods(sf_cycle_tracker *tracker, double time, sf_cycle_handler *handler, void *context,
                             sf_error *error) {
  const double periods = present_step(tracker)->periods;
  for (; tracker->periods + 1 <= periods; tracker->periods++) {
    const double period = tracker->model->steps[tracker->step].duration / periods;
    const double end = tracker->step_start + (tracker->periods + 1) * period;
    const double round_off = 1e-9 * period + 8 * DBL_EPSILON * time;
    if (end > time + round_off) break;
    extend(tracker, end > time - round_off ? time : end, time);
    SF_TRY(end_cycle(tracker, handler, context, error));
    begin_cycle(tracker);
  }
  return SF_OK;
}

sf_status sf_cycles_advance(sf_cycle_tracker *tracker, const sf_increment *increment,
                            sf_cycle_handler *handler, void *context, sf_error *error) {
  const double time = increment->time;
  if (increment->number == 0) {
    extend(tracker, time, time);
    return SF_OK;
  }
  /* A step whose limit is met at its start has no increment. */
  for (; tracker->step < increment->step; enter_step(tracker))
    SF_TRY(leave_step(tracker, handler, context, error));
  SF_TRY(end_periods(tracker, time, handler, context, error));
  extend(tracker, time, time);
  return increment->station >= tracker->last_station ? leave_step(tracker, handler, context, error) : SF_OK;
}

void sf_cycles_archive(sf_cycle_tracker *tracker, sf_archive *archive) {
  sf_cycle *cycle = &tracker->cycle;
  int *counts[] = {&cycle->number, &tracker->step, &tracker->periods, &tracker->last_station};
  for (size_t k = 0; k < sizeof counts / sizeof *counts; k++) {
    sf_archive_int(archive, counts[k]);
    archive->failed |= *counts[k] < -1 || *counts[k] > INT_MAX / 2;
  }
  sf_archive_flag(archive, &tracker->is_open);
  sf_archive_numbers(archive, &tracker->step_start, 1);
  sf_archive_numbers(archive, &cycle->time, 1);
  double *lists[] = {cycle->start, cycle->end, cycle->low, cycle->high};
  for (size_t k = 0; k < sizeof lists / sizeof *lists; k++)
    sf_archive_numbers(archive, lists[k], tracker->count);
  archive->failed |= tracker->step >= tracker->model->step_count || (tracker->step < 0 && tracker->is_open) ||
                     !isfinite(tracker->step_start + cycle->time);
}
