/* report.html and its plots, drawn from the files of results folders alone. */
#ifndef SLIPFEM_REPORT_H
#define SLIPFEM_REPORT_H

#include "slipfem/arena.h"

typedef struct {
  const char *label; /* in legends */
  const char *folder;
} sf_report_run;

/* Runs whose curves are overlaid. */
typedef struct {
  const char *title; /* NULL for that of the first run */
  int run_count;
  const sf_report_run *runs;
  const char *comparison; /* the path of a comparison.csv, or NULL */
} sf_report_section;

/* Describes the folder of a run, or of a comparison: one subfolder per model, and comparison.csv. */
sf_status sf_report_section_of(sf_arena *arena, const char *folder, sf_report_section *section,
                               sf_error *error);

/* The same for a run, even if an older comparison shares its folder. */
sf_status sf_report_section_of_run(sf_arena *arena, const char *folder, sf_report_section *section,
                                   sf_error *error);

/* Writes one page into `folder`, which is made if need be. `title` may be NULL. */
sf_status sf_report_write(const char *folder, const char *title, int section_count,
                          const sf_report_section sections[], sf_error *error);

/* Writes the report of a run or a comparison into its own folder. */
sf_status sf_report_folder(const char *folder, sf_error *error);

#endif
