/* What slipfem fit prints. */
#ifndef SF_CLI_DISPLAY_FIT_H
#define SF_CLI_DISPLAY_FIT_H

#include "fit/fit.h"

void sf_print_fit_opening(const sf_fit *fit);
/* For an sf_fit_observer whose context is the fit. */
void sf_print_fit_progress(void *context, int iteration, double misfit, const double values[]);
void sf_print_fit_closing(const sf_fit *fit, const sf_fit_result *result, const char *folder);
/* To standard error, and even when quiet, since they qualify the results. */
void sf_print_fit_caveats(const sf_fit_result *result);

#endif
