/* What the opening of a results folder shares with the writing of its increments. */
#ifndef SF_OUTPUT_RESULTS_STATE_H
#define SF_OUTPUT_RESULTS_STATE_H

#include "output/results/checkpoint.h"
#include "output/results/summary.h"
#include "output/tables/activity.h"
#include "output/tables/cycles.h"
#include "output/tables/grains.h"
#include "output/tables/history.h"
#include "output/tables/lattice_strains.h"
#include "output/tables/motion.h"
#include "output/tables/orientations.h"
#include "output/vtk/fields.h"
#include "output/vtk/tools.h"
#include "slipfem/results.h"

struct sf_results {
  sf_arena arena;
  const char *folder;
  const sf_model *model;
  sf_comm *comm;
  bool is_root;
  int threads;
  sf_tables tables;
  sf_motion motion;
  sf_orientations orientations;
  sf_grain_table grains;
  sf_lattice_table lattice;
  sf_activity_table activity;
  sf_cycle_table cycles;
  sf_series series;
  sf_tool_series tools;
  sf_latest_times latest;
  sf_results_options options;
  int lock;
  sf_extent extent;     /* without what was written only because the run ended */
  sf_archive resumed;   /* its stream is NULL unless the run goes on from a checkpoint */
  double checkpoint_at; /* the clock at the latest checkpoint */
  sf_others_memory others;
};

enum { SF_CONVERGENCE_FILE };

/* One of the SF_GROWING_FILES tables, by its place among a checkpoint's lengths. */
sf_file *sf_growing_file(sf_results *results, int index);

sf_status sf_results_write_summary(const sf_results *results, const sf_outcome *outcome, sf_error *error);

#endif
