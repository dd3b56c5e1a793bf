/* Notices and caveats on standard error: each once, and even when quiet, since they qualify the results. */
#ifndef SF_CLI_DISPLAY_NOTICES_H
#define SF_CLI_DISPLAY_NOTICES_H

#include "cli/display/progress.h"
#include "output/notices.h"

/* Prints those that are not among the `printed`, and adds them. `label`, unless NULL, goes before each. */
sf_status sf_print_notices(sf_notices *printed, const char *label, int count, const char *const texts[],
                           sf_error *error);

typedef struct {
  const char *label; /* the model's name in a comparison, else NULL */
  int count;
  sf_caveat told[SF_MOST_CAVEATS];
} sf_caveat_log;

/* Prints the caveats of a kind that has not been told yet, in place of the progress bar. */
void sf_print_caveats(sf_caveat_log *log, sf_progress *progress, const sf_model *model,
                      const sf_statistics *statistics);

#endif
