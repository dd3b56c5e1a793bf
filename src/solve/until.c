/* Ends a step on a value: an increment that passes it is solved again, shorter, until it lands on it. */
#include <math.h>

#include "mechanics/cell.h"
#include "mechanics/columns.h"
#include "solve/stepper.h"

enum { MOST_TRIALS = 40 };

static double measure_tool(const sf_tool_contact *tool, int column, bool is_trial) {
  if (column < 3) return (is_trial ? tool->now.displacement : tool->state.displacement)[column];
  return (is_trial ? tool->now.force : tool->state.force)[column - 3];
}

/* The limits' columns less their values, at the last evaluation. */
static void measure_gaps(sf_stepper *self, double fraction, double gaps[]) {
  const sf_step *step = sf_current_step(self);
  sf_equilibrium *equilibrium = &self->equilibrium;
  const double *u = sf_equilibrium_displacement(equilibrium, equilibrium->u);
  sf_increment state = {.time = sf_time_at(self, fraction),
                        .displacement = (const double(*)[3])u,
                        .reaction = (const double(*)[3])equilibrium->node_forces,
                        .average = sf_mean_state(equilibrium, u, equilibrium->node_forces)};
  if (fraction > self->fraction) state.average.slip += sf_body_new_slip(&equilibrium->body);
  if (fraction > self->fraction) state.average.twin_fraction += sf_body_new_twin_fraction(&equilibrium->body);
  if (fraction > self->fraction) state.average.temperature += sf_body_new_temperature(&equilibrium->body);
  for (int k = 0; k < step->limit_count; k++) {
    const sf_limit *limit = &step->limits[k];
    const int tool = sf_tool_of_limit(self->model, limit);
    gaps[k] = tool < 0
                  ? sf_measure_column(self->model, limit, &state)
                  : measure_tool(&equilibrium->contact.tools[tool], limit->column, fraction > self->fraction);
    gaps[k] -= limit->value;
  }
}

/* Whether the step before has ended on this limit, to within its own tolerance. */
static bool was_reached(const sf_stepper *self, const sf_limit *limit) {
  if (self->step == 0 || self->until.ends[self->step - 1] < 0) return false;
  const sf_step *before = sf_current_step(self) - 1;
  return before->limit_count == 1 && before->limits->probe == limit->probe &&
         before->limits->column == limit->column && before->limits->value == limit->value;
}

void sf_until_begin_step(sf_stepper *self) {
  const sf_step *step = sf_current_step(self);
  sf_until *until = &self->until;
  until->left = 1;
  if (step->limit_count == 0) return;
  measure_gaps(self, 0, until->first_gaps);
  for (int k = 0; k < step->limit_count; k++)
    if (fabs(until->first_gaps[k]) <= self->model->solver.tolerance * fabs(step->limits[k].value) ||
        was_reached(self, &step->limits[k]))
      until->ends[self->step] = 0;
}

/* The least share of its way that a column has yet to go. */
static double way_left(sf_stepper *self, double fraction) {
  double gaps[SF_MOST_LIMITS], left = INFINITY;
  measure_gaps(self, fraction, gaps);
  for (int k = 0; k < sf_current_step(self)->limit_count; k++)
    left = fmin(left, gaps[k] / self->until.first_gaps[k]);
  return left;
}

/* Regula falsi, in the Illinois variant (Dowell and Jarratt, BIT 11 (1971) 168). */
sf_status sf_converge_within_limits(sf_stepper *self, double *fraction, int cuts, sf_error *error) {
  sf_until *until = &self->until;
  until->trial_left = 1;
  SF_TRY(sf_stepper_converge(self, *fraction, cuts, error));
  if (sf_current_step(self)->limit_count == 0) return SF_OK;
  const double tolerance = self->model->solver.tolerance;
  double left = way_left(self, *fraction);
  double ends[2] = {self->fraction, *fraction}, lefts[2] = {until->left, left};
  const bool passed = left < -tolerance;
  for (int trial = 0, last = 1; passed && fabs(left) > tolerance; trial++) {
    if (trial == MOST_TRIALS) {
      self->newton.cause = SF_STALLED;
      return SF_FAILED;
    }
    const double next = ends[0] + (ends[1] - ends[0]) * lefts[0] / (lefts[0] - lefts[1]);
    /* What is still missed is Newton's noise, or a jump. */
    if (ends[1] - ends[0] < tolerance * (ends[1] - self->fraction) || next <= self->fraction) break;
    *fraction = next;
    SF_TRY(sf_stepper_converge(self, next, cuts, error));
    left = way_left(self, next);
    const int side = left < 0;
    if (side == last && trial > 0) lefts[!side] /= 2;
    ends[side] = next;
    lefts[side] = left;
    last = side;
  }
  until->trial_left = passed || left <= tolerance ? 0 : left;
  return SF_OK;
}

void sf_until_end_step(sf_stepper *self, int step) {
  if (self->model->steps[step].limit_count == 0 || self->until.ends[step] >= 0) return;
  if (self->statistics->unreached_count++ == 0) self->statistics->first_unreached = step;
}

void sf_until_archive(sf_stepper *self, sf_archive *archive) {
  sf_until *until = &self->until;
  for (int s = 0; s <= self->step; s++) {
    if (self->model->steps[s].limit_count == 0) continue;
    sf_archive_numbers(archive, &until->ends[s], 1);
    archive->failed |= !(until->ends[s] <= 1);
    if (archive->reading && s < self->step) sf_until_end_step(self, s);
  }
  if (sf_current_step(self)->limit_count == 0) return;
  sf_archive_numbers(archive, &until->left, 1);
  sf_archive_numbers(archive, until->first_gaps, (size_t)sf_current_step(self)->limit_count);
}
