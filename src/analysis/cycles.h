/* Follows a list of quantities through the increments, and tells their extremes over each cycle. */
#ifndef SF_ANALYSIS_CYCLES_H
#define SF_ANALYSIS_CYCLES_H

#include "slipfem/analysis.h"

/* The state at a cycle's start belongs to it too. */
typedef struct {
  int number; /* from 1 */
  double time;
  double *start, *end, *low, *high;
} sf_cycle;

typedef sf_status sf_cycle_handler(void *context, const sf_cycle *cycle, sf_error *error);

typedef struct {
  const sf_model *model;
  size_t count;
  double *now;    /* the caller's to fill in */
  sf_cycle cycle; /* as far as it has come */
  bool is_open;
  int step, periods; /* the latter of its sine, completed */
  int last_station;  /* of that step */
  double step_start;
} sf_cycle_tracker;

sf_status sf_cycles_create(sf_cycle_tracker *tracker, sf_arena *arena, const sf_model *model, size_t count,
                           sf_error *error);
/* Takes `now` for the values at this increment, and hands over each cycle that it completes. */
sf_status sf_cycles_advance(sf_cycle_tracker *tracker, const sf_increment *increment,
                            sf_cycle_handler *handler, void *context, sf_error *error);
void sf_cycles_archive(sf_cycle_tracker *tracker, sf_archive *archive);

#endif
