/* summary.json: how a run ended, its sizes and its costs. */
#ifndef SF_OUTPUT_SUMMARY_H
#define SF_OUTPUT_SUMMARY_H

#include "slipfem/results.h"

typedef struct {
  const sf_model *model;
  int threads;
  double time; /* the furthest that converged */
  const sf_outcome *outcome;
} sf_summary;

sf_status sf_summary_write(const sf_summary *summary, const char *folder, sf_error *error);

#endif
