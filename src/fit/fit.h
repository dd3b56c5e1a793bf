/* Calibration: bounded least squares of a fit's parameters against its curves. */
#ifndef SF_FIT_FIT_H
#define SF_FIT_FIT_H

#include "input/fit/fit.h"
#include "output/notices.h"

/* Any call may be NULL. `should_stop` may come from several threads at once. */
typedef struct {
  void *context;
  bool (*should_stop)(void *context); /* asked at every Newton iteration */
  void (*improved)(void *context, int iteration, double misfit, const double values[]);
} sf_fit_observer;

typedef enum { SF_FIT_CONVERGED, SF_FIT_OUT_OF_ITERATIONS, SF_FIT_BLOCKED, SF_FIT_INTERRUPTED } sf_fit_ending;

typedef enum {
  SF_NOT_ASSESSED,
  SF_DETERMINED,
  SF_UNDETERMINED,
  SF_ON_LOWER_BOUND,
  SF_ON_UPPER_BOUND,
  SF_DOUBTFUL /* it would be determined, if the misfit were not systematic */
} sf_verdict;

static inline bool sf_has_standard_error(sf_verdict verdict) {
  return verdict == SF_DETERMINED || verdict == SF_DOUBTFUL;
}

/* Arrays of points hold one curve after another. A misfit is the root mean square of the differences over
 * that of the measured ordinate; that of the whole fit weighs the curves' squares. */
typedef struct {
  sf_fit_ending ending;
  int iterations, trials, failed_trials;
  sf_error last_failure;
  double misfit, values[SF_MOST_FITTED]; /* the best so far */
  double *simulated, *first_simulated;   /* simulated at the points, with those values and at the start */
  sf_verdict verdicts[SF_MOST_FITTED];
  double errors[SF_MOST_FITTED],
      correlations[SF_MOST_FITTED][SF_MOST_FITTED]; /* where there is a standard error */
  int finding_count;
  sf_phrase findings[2 * SF_MOST_FITTED]; /* sentences on what the user should not trust */
  sf_notices notices;                     /* of the runs with the best values, or of a start that failed */
} sf_fit_result;

/* Gives SF_OK whenever there is a best point, however the search ended. Arrays go into the fit's arena. */
sf_status sf_fit_run(sf_fit *fit, int threads, const sf_fit_observer *observer, sf_fit_result *result,
                     sf_error *error);

/* Fails if the model has no probe or lattice strain of a name that the curve gives. */
sf_status sf_fit_check_model(const sf_fit_curve *curve, const sf_model *model, sf_error *error);

double sf_curve_misfit(const sf_fit_curve *curve, const double simulated[]);
const char *sf_verdict_name(sf_verdict verdict);

/* The `materials` of the first curve's case, with the fitted values. */
sf_status sf_fit_write_materials(const sf_fit *fit, const sf_fit_result *result, FILE *stream,
                                 sf_error *error);
/* Fails if the results would replace a file of the user's. */
sf_status sf_fit_check_folder(const char *folder, sf_error *error);
/* Both write into a folder that exists. */
sf_status sf_fit_write_files(const sf_fit *fit, const sf_fit_result *result, const char *folder,
                             sf_error *error);
sf_status sf_fit_write_report(const sf_fit *fit, const sf_fit_result *result, const char *folder,
                              sf_error *error);

#endif
