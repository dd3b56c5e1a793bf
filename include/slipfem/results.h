/* A results folder, written by an observer as the analysis goes. Its files are valid at any moment. Where
 * ranks share the model, each opens, observes and finishes the results, in a folder that all can reach. */
#ifndef SLIPFEM_RESULTS_H
#define SLIPFEM_RESULTS_H

#include "slipfem/analysis.h"
#include "slipfem/case.h"

typedef struct sf_results sf_results;

typedef enum {
  SF_BEGIN_AFRESH,    /* replaces an older run, unless that is an interrupted one of the same model */
  SF_BEGIN_OVERWRITE, /* replaces any */
  SF_BEGIN_RESUME     /* goes on from the checkpoint, if there is one */
} sf_beginning;

typedef struct {
  int threads; /* no byte of a table or frame depends on them */
  sf_beginning beginning;
  bool checkpoints;
  double checkpoint_seconds; /* of wall time between them */
  bool without_report;
} sf_results_options;

/* Fails if the results would replace a user's file, or an interrupted run that `beginning` spares. It changes
 * nothing, and sf_results_open makes the same check. */
sf_status sf_results_check_folder(const char *folder, const sf_model *model, sf_beginning beginning,
                                  sf_error *error);

/* Makes and locks the folder. `model` was built from `input`, and must outlive the results. */
sf_status sf_results_open(const char *folder, const sf_case *input, const sf_model *model,
                          const sf_results_options *options, sf_results **result, sf_error *error);

sf_observer sf_results_observer(sf_results *results);

typedef enum { SF_RUN_RUNNING, SF_RUN_COMPLETED, SF_RUN_FAILED, SF_RUN_INTERRUPTED } sf_run_state;

typedef struct {
  sf_run_state state;
  const char *message; /* why the run ended early, or NULL */
  sf_statistics statistics;
  double seconds; /* wall clock, in all */
} sf_outcome;

/* Writes summary.json again while the analysis goes on, so that a new caveat outlasts a kill. */
sf_status sf_results_update(const sf_results *results, const sf_outcome *outcome, sf_error *error);

/* Closes the tables and writes summary.json and the report, whose time it adds to `outcome`. Call it however
 * the analysis ended. */
sf_status sf_results_finish(sf_results *results, sf_outcome *outcome, sf_error *error);

/* Safe on NULL, and on results that were never finished. */
void sf_results_destroy(sf_results *results);

/* The most memory that this process has held, in bytes. */
double sf_peak_memory(void);

#endif
