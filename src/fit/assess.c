/* What the data determine, from the singular values of the Jacobian. Its columns are scaled so that a
 * singular value is the relative change of the curves per relative change of the parameters along its
 * direction. */
#include "fit/problem.h"

static const double WIDEST_ERROR = 0.5; /* the relative standard error beyond which nothing is known */
static const double LEAST_SHARE = 0.1;  /* of a parameter in a direction, for it to be named */

/* Over the parameters that are off their bounds and have an effect. */
typedef struct {
  const sf_problem *problem;
  int count, parameters[SF_MOST_FITTED];
  double *columns; /* of the Jacobian, and then its left singular vectors */
  sf_decomposition svd;
  double covariance[SF_MOST_FITTED][SF_MOST_FITTED]; /* of relative changes */
} assessment;

const char *sf_verdict_name(sf_verdict verdict) {
  static const char *const names[] = {"not assessed",       "determined",         "not determined",
                                      "on its lower bound", "on its upper bound", "doubtful"};
  return names[verdict];
}

static sf_phrase *new_finding(const assessment *a) {
  return &a->problem->result->findings[a->problem->result->finding_count++];
}

/* Moves the parameter's derivatives up to the next free column. */
static void add_column(assessment *a, int p, bool found) {
  const sf_fit *fit = a->problem->fit;
  sf_fit_result *result = a->problem->result;
  const sf_fit_parameter *parameter = &fit->parameters[p];
  double *column = a->columns + (size_t)a->count * fit->point_count, effect = 0;
  for (int i = 0; i < fit->point_count; i++) {
    column[i] =
        a->columns[(size_t)p * fit->point_count + i] * sf_parameter_size(parameter, result->values[p]);
    effect = hypot(effect, column[i]);
  }
  if (!found) {
    sf_phrase_add(new_finding(a), "%s could not be assessed: the cases fail on both sides of its value.",
                  parameter->name);
  } else if (effect < SF_LEAST_EFFECT) {
    result->verdicts[p] = SF_UNDETERMINED;
    sf_phrase_add(new_finding(a), "The data do not determine %s: it has next to no effect on these curves.",
                  parameter->name);
  } else {
    a->parameters[a->count++] = p;
  }
}

static sf_status gather(assessment *a) {
  const sf_fit *fit = a->problem->fit;
  sf_fit_result *result = a->problem->result;
  bool is_free[SF_MOST_FITTED] = {0}, found[SF_MOST_FITTED];
  for (int p = 0; p < fit->parameter_count; p++)
    is_free[p] = sf_parameter_bound(&fit->parameters[p], result->values[p]) == SF_NOT_ASSESSED;
  SF_TRY(sf_problem_derivatives(a->problem, result->values, result->simulated, is_free, true, a->columns,
                                found));
  for (int p = 0; p < fit->parameter_count; p++) {
    result->verdicts[p] = sf_parameter_bound(&fit->parameters[p], result->values[p]);
    if (is_free[p])
      add_column(a, p, found[p]);
    else
      sf_phrase_add(new_finding(a), "%s ended %s, so the bound sets it and the data do not.",
                    fit->parameters[p].name, sf_verdict_name(result->verdicts[p]));
  }
  return SF_OK;
}

/* A point's scatter moves the parameters by its column of the pseudo-inverse. */
static void add_scatter(assessment *a, int point, double variance) {
  double moves[SF_MOST_FITTED] = {0};
  for (int k = 0; k < a->count; k++) {
    const double along = a->columns[(size_t)k * a->problem->fit->point_count + point] /
                         fmax(a->svd.singular[k], SF_LEAST_EFFECT / 10);
    for (int i = 0; i < a->count; i++) moves[i] += a->svd.directions[i][k] * along;
  }
  for (int i = 0; i < a->count; i++)
    for (int j = 0; j < a->count; j++) a->covariance[i][j] += variance * moves[i] * moves[j];
}

/* Each curve has a scatter of its own, so the errors hold whatever weights the user chose. */
static void find_covariance(assessment *a) {
  const sf_problem *problem = a->problem;
  const sf_fit *fit = problem->fit;
  const double unbiased = (double)fit->point_count / (fit->point_count - a->count);
  for (int c = 0, first = 0; c < fit->curve_count; first += fit->curves[c++].data.count) {
    const int end = first + fit->curves[c].data.count;
    double squares = 1e-30; /* keeps the correlations of an exact fit defined */
    for (int i = first; i < end; i++)
      squares += pow(problem->weights[i] * (problem->result->simulated[i] - problem->measured[i]), 2);
    for (int i = first; i < end; i++) add_scatter(a, i, unbiased * squares / fit->curves[c].data.count);
  }
}

static bool is_weak(const assessment *a, int k) {
  double variance = 0;
  for (int i = 0; i < a->count; i++)
    for (int j = 0; j < a->count; j++)
      variance += a->svd.directions[i][k] * a->covariance[i][j] * a->svd.directions[j][k];
  return a->svd.singular[k] < SF_LEAST_EFFECT || variance > WIDEST_ERROR * WIDEST_ERROR;
}

static void describe_weak(const assessment *a, int k) {
  double largest = 0;
  for (int i = 0; i < a->count; i++)
    if (fabs(a->svd.directions[i][k]) > fabs(largest)) largest = a->svd.directions[i][k];
  sf_phrase changes = {""};
  bool others = false;
  for (int i = 0; i < a->count; i++) {
    const double share = fabs(a->svd.directions[i][k]);
    others |= share < LEAST_SHARE && share > SF_LEAST_EFFECT;
    if (share < LEAST_SHARE) continue;
    a->problem->result->verdicts[a->parameters[i]] = SF_UNDETERMINED;
    sf_phrase_add(&changes, "%s%s by %+.1f %%", *changes.text ? " and " : "",
                  a->problem->fit->parameters[a->parameters[i]].name, 10 * a->svd.directions[i][k] / largest);
  }
  if (others) sf_phrase_add(&changes, ", offset by small changes of the others,");
  sf_phrase_add(new_finding(a), "The data do not determine this change: %s moves the curves by only %.2g %%.",
                changes.text, 10 * a->svd.singular[k] / fabs(largest));
}

/* Leaves room for a finding on each parameter. */
static bool find_systematic(const assessment *a) {
  const sf_fit *fit = a->problem->fit;
  int count = 0;
  for (int c = 0, first = 0; c < fit->curve_count && count < SF_MOST_FITTED;
       first += fit->curves[c++].data.count) {
    sf_phrase finding = {""};
    if (!sf_is_systematic(&fit->curves[c].data, a->problem->result->simulated + first, &finding)) continue;
    *new_finding(a) = finding;
    count++;
  }
  return count > 0;
}

static void conclude(const assessment *a, sf_verdict verdict) {
  sf_fit_result *result = a->problem->result;
  for (int i = 0; i < a->count; i++) {
    const int p = a->parameters[i];
    result->verdicts[p] = verdict;
    result->errors[p] =
        sqrt(a->covariance[i][i]) * sf_parameter_size(&a->problem->fit->parameters[p], result->values[p]);
    for (int j = 0; j < a->count; j++)
      result->correlations[p][a->parameters[j]] =
          a->covariance[i][j] / sqrt(a->covariance[i][i] * a->covariance[j][j]);
  }
  for (int k = a->count - 1; k >= 0; k--)
    if (is_weak(a, k)) describe_weak(a, k);
}

sf_status sf_problem_assess(const sf_problem *problem) {
  sf_fit *fit = problem->fit;
  assessment a = {.problem = problem};
  SF_NEW(&fit->arena, a.columns, (size_t)fit->point_count * fit->parameter_count, problem->error);
  const bool is_systematic = find_systematic(&a);
  SF_TRY(gather(&a));
  if (a.count == 0) return SF_OK;
  SF_TRY(sf_problem_decompose(problem, a.count, a.columns, &a.svd));
  find_covariance(&a);
  conclude(&a, is_systematic ? SF_DOUBTFUL : SF_DETERMINED);
  return SF_OK;
}
