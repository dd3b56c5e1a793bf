/* From a case to the ordinate at each measured point, in the measures of the data. */
#include "fit/gauge.h"
#include "fit/problem.h"

/* As shares of the data's range: the rounding of a file's digits, and a step back that is no reversal. */
static const double ROUNDING = 1e-5, REVERSAL = 0.02;

typedef struct {
  double x, y;
  double reach; /* the largest x so far */
} sample;

/* Its abscissa is multiplied by `sense`, so that it grows towards the data. */
typedef struct {
  const sf_problem *problem;
  const sf_fit_curve *curve;
  sf_arena arena;
  sf_gauge abscissa, ordinate;
  double sense, range;
  int count, capacity;
  sample *samples;
} history;

static sf_status record(void *context, const sf_increment *increment, sf_error *error) {
  history *h = context;
  if (h->count == h->capacity) {
    h->capacity = 2 * h->capacity + 256;
    h->samples = sf_arena_resize(&h->arena, h->samples, (size_t)h->capacity, sizeof(sample));
    if (!h->samples) SF_OUT_OF_MEMORY(error);
  }
  double x = 0, y = 0;
  SF_TRY(sf_gauge_read(&h->abscissa, increment, &x, error));
  SF_TRY(sf_gauge_read(&h->ordinate, increment, &y, error));
  x *= h->sense;
  h->samples[h->count] = (sample){x, y, h->count ? fmax(x, h->samples[h->count - 1].reach) : x};
  h->count++;
  return SF_OK;
}

static sf_status heed_stop(void *context, const sf_iteration *iteration, sf_error *error) {
  const history *h = context;
  if (sf_problem_is_stopped(h->problem))
    SF_RAISE(error, SF_FAILED, SF_NOWHERE, "interrupted at time %g", iteration->time);
  return SF_OK;
}

static sf_status attach_gauges(history *h, const sf_model *model, sf_error *error) {
  const sf_measured_curve *data = &h->curve->data;
  SF_TRY(sf_gauge_attach(&h->arena, data, &data->abscissa, model, &h->abscissa, error));
  return sf_gauge_attach(&h->arena, data, &data->ordinate, model, &h->ordinate, error);
}

sf_status sf_fit_check_model(const sf_fit_curve *curve, const sf_model *model, sf_error *error) {
  history h = {.curve = curve};
  const sf_status status = attach_gauges(&h, model, error);
  sf_arena_free(&h.arena);
  return status;
}

static sf_status solve(history *h, const sf_model *model, int threads, sf_notices *notices, sf_error *error) {
  SF_TRY(attach_gauges(h, model, error));
  const sf_observer observer = {.context = h, .increment = record, .iteration = heed_stop};
  sf_statistics statistics;
  const sf_status status =
      sf_analysis_run(model, model->is_point ? 1 : threads, &observer, &statistics, error);
  sf_phrase label = {""};
  sf_phrase_add(&label, "curve '%.200s'", h->curve->data.name);
  if (notices) SF_TRY(sf_notices_add_run(notices, model, &statistics, label.text, error));
  return status;
}

static sf_status refuse_reversal(const history *h, sf_error *error) {
  for (const sample *s = h->samples; s < h->samples + h->count && s->reach < (1 - ROUNDING) * h->range; s++)
    if (s->reach - s->x > REVERSAL * h->range)
      SF_RAISE(error, SF_BAD_INPUT, h->curve->place,
               "the simulated %s of the curve '%.200s' turns back before the data end; give the curve a "
               "'time' column in place of it, or make its case monotonic",
               sf_quantity_names[h->curve->data.abscissa.kind], h->curve->data.name);
  return SF_OK;
}

static sf_status refuse_outside(const history *h, sf_error *error) {
  const sf_fit_curve *curve = h->curve;
  double low = 0, high = 0;
  for (int k = 0; k < h->count; k++) {
    low = fmin(low, h->sense * h->samples[k].x);
    high = fmax(high, h->sense * h->samples[k].x);
  }
  /* A gauge wanders about zero until the load takes hold, and has its noise at the far end too. */
  const double before = fmax(ROUNDING * h->range, curve->data.slack);
  const double beyond = fmax(ROUNDING * h->range, fmin(4 * curve->data.noise, REVERSAL * h->range));
  for (int i = 0; i < curve->data.count; i++)
    if (curve->data.x[i] < low - (h->sense > 0 ? before : beyond) ||
        curve->data.x[i] > high + (h->sense > 0 ? beyond : before))
      SF_RAISE(error, SF_BAD_INPUT, ((sf_place){curve->data.file, curve->data.lines[i]}),
               "the %s %g is outside the simulated range, %g to %g; lengthen the case of the curve '%.200s', "
               "check its 'component' and 'scale', or leave points out with 'min' and 'max'",
               sf_quantity_names[curve->data.abscissa.kind], curve->data.x[i], low, high, curve->data.name);
  return SF_OK;
}

/* From sample k to the next; NaN unless both exist and x grows. */
static double slope_after(const history *h, int k) {
  if (k < 0 || k + 1 >= h->count || h->samples[k + 1].x <= h->samples[k].x) return NAN;
  return (h->samples[k + 1].y - h->samples[k].y) / (h->samples[k + 1].x - h->samples[k].x);
}

/* A chord cuts off a yield point between samples k and k + 1, which would bias the strength upwards. So the
 * lines on both sides are extended to their corner. That fades as they bend themselves, which leaves a smooth
 * curve alone and keeps the result continuous in the parameters. Returns what to add to the chord. */
static double corner_at(const history *h, int k, double x) {
  const double left = slope_after(h, k - 1), chord = slope_after(h, k), right = slope_after(h, k + 1);
  if (!((left - chord) * (chord - right) > 0)) return 0;
  const double bend =
      fmax(0, fabs(slope_after(h, k - 2) - left)) + fmax(0, fabs(slope_after(h, k + 2) - right));
  const double height =
      fmin(fabs(left - chord) * (x - h->samples[k].x), fabs(chord - right) * (h->samples[k + 1].x - x));
  return fmax(0, 1 - 2 * bend / fabs(left - right)) * copysign(height, left - right);
}

/* Where the simulation first reaches x. */
static double ordinate_at(const history *h, double x) {
  int before = 0, after = h->count - 1;
  x = fmin(x, h->samples[after].reach);
  if (x <= h->samples[0].x) return h->samples[0].y;
  while (after - before > 1) {
    const int middle = (before + after) / 2;
    *(h->samples[middle].reach < x ? &before : &after) = middle;
  }
  const sample a = h->samples[before], b = h->samples[after];
  return a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x) + corner_at(h, before, x);
}

static double largest_load(const history *h) {
  double largest = 0;
  for (int k = 0; k < h->count; k++)
    if (fabs(h->samples[k].y) > fabs(largest)) largest = h->samples[k].y;
  return largest;
}

/* Indenters record both as positive, whichever way they point. */
static sf_status refuse_other_sign(const history *h, sf_error *error) {
  const sf_measured_curve *data = &h->curve->data;
  double sum = 0;
  for (int i = 0; i < data->count; i++) sum += data->y[i];
  if (sum * largest_load(h) >= 0) return SF_OK;
  SF_RAISE(
      error, SF_BAD_INPUT, data->ordinate.place,
      "the measured %s has the other sign than that of the tool '%.200s'; change the sign of its 'scale'",
      sf_quantity_names[data->ordinate.kind], data->ordinate.source);
}

/* Makes the history that of the way back from its deepest point. */
static void turn_round(history *h) {
  int turn = h->count - 1;
  while (h->samples[turn].x < h->samples[h->count - 1].reach - 1e-9 * h->range) turn--;
  h->samples += turn;
  h->count -= turn;
  h->sense = -h->sense;
  for (int k = 0; k < h->count; k++) {
    sample *s = &h->samples[k];
    s->x = -s->x;
    s->reach = k > 0 ? fmax(s->x, s[-1].reach) : s->x;
  }
}

/* At equal recovery from the greatest depth. At equal depth, a trial that goes a little deeper would have no
 * load at all on this steep branch, and the search no slope to follow. */
static sf_status interpolate_unloading(history h, double simulated[], sf_error *error) {
  const sf_measured_curve *data = &h.curve->data;
  const double margin = REVERSAL * fabs(largest_load(&h));
  turn_round(&h);
  const sample last = h.samples[h.count - 1];
  for (int i = data->count - data->unloading_count; i < data->count; i++) {
    const double x = h.samples[0].x + h.sense * (data->x[i] - data->turn);
    if (x > last.reach + 6 * data->noise && fabs(last.y) > fabs(data->y[i]) + margin)
      SF_RAISE(error, SF_BAD_INPUT, ((sf_place){data->file, data->lines[i]}),
               "the case does not unload as far as this; add a step that does, or fit only the loading with "
               "'cut: true'");
    simulated[i] = ordinate_at(&h, x);
  }
  return SF_OK;
}

static sf_status interpolate(const history *h, double simulated[], sf_error *error) {
  const sf_measured_curve *data = &h->curve->data;
  /* A trial that is too hard stops short of the data, and keeps its last load beyond. */
  if (!sf_gauge_is_driven_by_force(&h->abscissa) || h->samples[h->count - 1].reach <= 0) {
    SF_TRY(refuse_outside(h, error));
    SF_TRY(refuse_reversal(h, error));
  }
  if (data->ordinate.is_tool) SF_TRY(refuse_other_sign(h, error));
  for (int i = 0; i < data->count - data->unloading_count; i++)
    simulated[i] = ordinate_at(h, h->sense * data->x[i]);
  return data->unloading_count > 0 ? interpolate_unloading(*h, simulated, error) : SF_OK;
}

sf_status sf_simulate_curve(const sf_problem *problem, const sf_fit_curve *curve, const double values[],
                            int threads, sf_notices *notices, double simulated[], sf_error *error) {
  double furthest = 0;
  for (int i = 0; i < curve->data.count; i++)
    if (fabs(curve->data.x[i]) > fabs(furthest)) furthest = curve->data.x[i];
  history h = {.problem = problem, .curve = curve, .sense = copysign(1, furthest), .range = fabs(furthest)};
  sf_case *input = NULL;
  SF_TRY(sf_fit_case(problem->fit, curve, values, &input, error));
  sf_model *model = NULL;
  const bool solved =
      sf_model_build(input, &model, error) == SF_OK && solve(&h, model, threads, notices, error) == SF_OK;
  const sf_status status = solved ? interpolate(&h, simulated, error) : sf_fit_blame(curve, error);
  sf_model_destroy(model);
  sf_case_destroy(input);
  sf_arena_free(&h.arena);
  return status;
}

bool sf_problem_is_stopped(const sf_problem *problem) {
  return problem->observer->should_stop && problem->observer->should_stop(problem->observer->context);
}
