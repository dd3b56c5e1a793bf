/* Progress on standard output: one bar on a terminal, a few plain lines in a log. */
#ifndef SF_CLI_DISPLAY_PROGRESS_H
#define SF_CLI_DISPLAY_PROGRESS_H

#include "slipfem/analysis.h"

typedef struct {
  bool begun;
  double first; /* the progress at the start, which is not 0 in a resumed run */
  bool quiet, terminal;
  bool drawn;           /* the bar stands on the current line */
  double start, latest; /* clock readings: at time 0, and when last shown */
  int tenths;           /* of the analysis, as last logged */
} sf_progress;

/* `plain` asks for lines even on a terminal. */
sf_progress sf_progress_start(bool quiet, bool plain);
void sf_progress_show(sf_progress *progress, const sf_increment *increment);
/* Takes the bar away, so that other text may follow. */
void sf_progress_clear(sf_progress *progress);

#endif
