/* From a case to the stress at each measured point, in the measures of the data. */
#include "fit/problem.h"
#include "slipfem/analysis.h"

/* As shares of the data's range: the rounding of a file's digits, and a step back that is no reversal. */
static const double ROUNDING = 1e-5, REVERSAL = 0.02;

typedef struct {
  double x, stress;
  double reach; /* the largest x so far */
} sample;

/* Its abscissa is multiplied by `sense`, so that it grows towards the data. */
typedef struct {
  const sf_problem *problem;
  const sf_fit_curve *curve;
  sf_arena arena;
  bool small_strain;
  double sense, range;
  int count, capacity;
  sample *samples;
} history;

static double strain_of(const history *h, sf_matrix F) {
  const int i = h->curve->row, j = h->curve->column;
  const bool is_true = h->curve->strain_measure == SF_TRUE && !h->small_strain;
  /* A test measures the stretch along its axis. ln V has more than that once the crystal shears. */
  if (i == j) return is_true ? log(F.m[i][i]) : F.m[i][i] - 1;
  const sf_matrix strain = is_true ? sf_logarithmic_strain(F) : F;
  return strain.m[i][j] + strain.m[j][i];
}

static sf_status record(void *context, const sf_increment *increment, sf_error *error) {
  history *h = context;
  const sf_fit_curve *curve = h->curve;
  if (h->count == h->capacity) {
    h->capacity = 2 * h->capacity + 256;
    h->samples = sf_arena_resize(&h->arena, h->samples, (size_t)h->capacity, sizeof(sample));
    if (!h->samples) SF_OUT_OF_MEMORY(error);
  }
  const sf_average *mean = &increment->average;
  const double x = h->sense * (curve->against_time ? increment->time : strain_of(h, mean->F));
  const double stress =
      (curve->stress_measure == SF_TRUE ? mean->cauchy : mean->P).m[curve->row][curve->column];
  if (!isfinite(x + stress))
    SF_RAISE(error, SF_FAILED, SF_NOWHERE, "the mean stress or strain is not finite at time %g",
             increment->time);
  h->samples[h->count] = (sample){x, stress, h->count ? fmax(x, h->samples[h->count - 1].reach) : x};
  h->count++;
  return SF_OK;
}

static sf_status heed_stop(void *context, const sf_iteration *iteration, sf_error *error) {
  const history *h = context;
  if (sf_problem_is_stopped(h->problem))
    SF_RAISE(error, SF_FAILED, SF_NOWHERE, "interrupted at time %g", iteration->time);
  return SF_OK;
}

static sf_status solve(history *h, const sf_case *input, sf_error *error) {
  sf_model *model = NULL;
  SF_TRY(sf_model_build(input, &model, error));
  h->small_strain = model->small_strain;
  const sf_observer observer = {.context = h, .increment = record, .iteration = heed_stop};
  sf_statistics statistics;
  const sf_status status =
      sf_analysis_run(model, model->is_point ? 1 : h->problem->threads, &observer, &statistics, error);
  sf_phrase label = {""};
  sf_phrase_add(&label, "curve '%.200s'", h->curve->name);
  const sf_status noted = sf_notices_add_run(h->problem->notices, model, &statistics, label.text, error);
  sf_model_destroy(model);
  return noted == SF_OK ? status : noted;
}

static sf_status refuse_reversal(const history *h, sf_error *error) {
  for (const sample *s = h->samples; s < h->samples + h->count && s->reach < (1 - ROUNDING) * h->range; s++)
    if (s->reach - s->x > REVERSAL * h->range)
      SF_RAISE(error, SF_BAD_INPUT, h->curve->place,
               "the simulated strain of the curve '%.200s' turns back before the data end; give the curve a "
               "'time' column in place of 'strain', or make its case monotonic",
               h->curve->name);
  return SF_OK;
}

static sf_status refuse_outside(const history *h, sf_error *error) {
  const sf_fit_curve *curve = h->curve;
  double low = 0, high = 0;
  for (int k = 0; k < h->count; k++) {
    low = fmin(low, h->sense * h->samples[k].x);
    high = fmax(high, h->sense * h->samples[k].x);
  }
  for (int i = 0; i < curve->count; i++)
    if (curve->x[i] < low - ROUNDING * h->range || curve->x[i] > high + ROUNDING * h->range)
      SF_RAISE(error, SF_BAD_INPUT, ((sf_place){curve->file, curve->lines[i]}),
               "the %s %g is outside the simulated range, %g to %g; lengthen the case of the curve '%.200s', "
               "check its 'component' and 'scale', or leave points out with 'min' and 'max'",
               curve->against_time ? "time" : "strain", curve->x[i], low, high, curve->name);
  return SF_OK;
}

/* Where the simulation first reaches x. */
static double stress_at(const history *h, double x) {
  int before = 0, after = h->count - 1;
  x = fmin(x, h->samples[after].reach);
  if (x <= h->samples[0].x) return h->samples[0].stress;
  while (after - before > 1) {
    const int middle = (before + after) / 2;
    *(h->samples[middle].reach < x ? &before : &after) = middle;
  }
  const sample a = h->samples[before], b = h->samples[after];
  return a.stress + (b.stress - a.stress) * (x - a.x) / (b.x - a.x);
}

static sf_status interpolate(const history *h, double stress[], sf_error *error) {
  SF_TRY(refuse_outside(h, error));
  SF_TRY(refuse_reversal(h, error));
  for (int i = 0; i < h->curve->count; i++) stress[i] = stress_at(h, h->sense * h->curve->x[i]);
  return SF_OK;
}

sf_status sf_simulate_curve(const sf_problem *problem, const sf_fit_curve *curve, const double values[],
                            double stress[], sf_error *error) {
  double furthest = 0;
  for (int i = 0; i < curve->count; i++)
    if (fabs(curve->x[i]) > fabs(furthest)) furthest = curve->x[i];
  history h = {.problem = problem, .curve = curve, .sense = copysign(1, furthest), .range = fabs(furthest)};
  sf_case *input = NULL;
  SF_TRY(sf_fit_case(problem->fit, curve, values, &input, error));
  const sf_status status =
      solve(&h, input, error) == SF_OK ? interpolate(&h, stress, error) : sf_fit_blame(curve, error);
  sf_case_destroy(input);
  sf_arena_free(&h.arena);
  return status;
}

bool sf_problem_is_stopped(const sf_problem *problem) {
  return problem->observer->should_stop && problem->observer->should_stop(problem->observer->context);
}
