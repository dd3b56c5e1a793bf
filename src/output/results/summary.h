/* summary.json: how a run ended, its sizes and its costs. */
#ifndef SF_OUTPUT_RESULTS_SUMMARY_H
#define SF_OUTPUT_RESULTS_SUMMARY_H

#include "slipfem/results.h"

/* The peaks of the ranks other than the root, in bytes. */
typedef struct {
  double largest, total;
} sf_others_memory;

/* Collective. Returns whether the communicator is whole; a broken one leaves `memory` as it was. */
bool sf_others_memory_update(sf_others_memory *memory, const sf_model *model);

typedef struct {
  const sf_model *model;
  int threads;
  double time; /* the furthest that converged */
  const sf_outcome *outcome;
  sf_others_memory others;
} sf_summary;

sf_status sf_summary_write(const sf_summary *summary, const char *folder, sf_error *error);

#endif
