#include "tests/solve/outcome.h"

static sf_status keep_increment(void *context, const sf_increment *increment, sf_error *error) {
  sf_outcome *outcome = context;
  (void)error;
  ck_assert_int_lt(increment->number, SF_KEPT_INCREMENTS);
  outcome->times[increment->number] = increment->time;
  outcome->last = outcome->averages[increment->number] = increment->average;
  memcpy(outcome->displacement, increment->displacement, (size_t)outcome->size * sizeof(double));
  return SF_OK;
}

static sf_status keep_iteration(void *context, const sf_iteration *iteration, sf_error *error) {
  sf_outcome *outcome = context;
  (void)error;
  ck_assert(iteration->increment < SF_KEPT_INCREMENTS && iteration->iteration < SF_KEPT_ITERATIONS);
  outcome->iterations[iteration->increment] = iteration->iteration;
  outcome->residuals[iteration->increment][iteration->iteration] = iteration->residual;
  return SF_OK;
}

const sf_outcome *sf_test_solve(const char *text, const char *const overrides[], int threads) {
  sf_model *model = sf_test_model(text, overrides);
  sf_outcome *outcome = sf_test_allocate(1, sizeof *outcome);
  outcome->size = 3 * model->mesh.node_count;
  outcome->displacement = sf_test_allocate((size_t)outcome->size, sizeof(double));
  const sf_observer observer = {.context = outcome, .increment = keep_increment, .iteration = keep_iteration};
  sf_error error = {0};
  const sf_status status = sf_analysis_run(model, threads, &observer, &outcome->statistics, &error);
  sf_model_destroy(model);
  ck_assert_msg(status == SF_OK, "%s", error.message);
  return outcome;
}
