/* What summary.json and case.yaml say about a run. */
#ifndef SF_OUTPUT_REPORT_FACTS_H
#define SF_OUTPUT_REPORT_FACTS_H

#include "input/case/sample_axes.h"
#include "output/notices.h"
#include "output/plot/labels.h"

typedef struct {
  const char *title, *status;
  const char *message; /* or NULL */
  double elements, nodes, volume, time, increments, iterations, splits, threads;
  double ranks;   /* 0 in results from before there were any */
  double seconds; /* without output, which the report itself adds to */
  sf_notices notices;
} sf_run_facts;

sf_status sf_run_facts_read(sf_arena *arena, const char *folder, sf_run_facts *facts, sf_error *error);

typedef struct {
  sf_sample_axes inverse_axes;
  bool small_strain;
  bool radial;    /* some condition is along the radius */
  bool is_flange; /* an annulus that is drawn along its radius, and not twisted */
  bool is_cell;   /* a point or a periodic cell, whose means are its result */
  bool has_tools;
  bool is_pressed_locally; /* by a tool that is no plane, or on top of a pillar */
  bool has_temperature, expands;
  bool is_only_heated; /* or cooled: no condition moves or loads the body */
  double modulus;      /* the largest, in a case with a temperature */
  sf_labels labels;
} sf_case_facts;

sf_status sf_case_facts_read(sf_arena *arena, const char *folder, sf_case_facts *facts, sf_error *error);

#endif
