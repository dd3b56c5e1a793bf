/* Tells the folder of a run from that of a comparison, and lists the runs in it. */
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "output/report/csv.h"
#include "slipfem/report.h"

static int by_label(const void *a, const void *b) {
  return strcmp(((const sf_report_run *)a)->label, ((const sf_report_run *)b)->label);
}

static bool is_run(const char *folder) {
  return sf_folder_has(folder, "summary.json") || sf_folder_has(folder, "average.csv");
}

static sf_status list_runs(sf_arena *arena, const char *folder, DIR *listing, sf_report_section *section,
                           sf_error *error) {
  sf_report_run *runs = NULL;
  for (const struct dirent *entry; (entry = readdir(listing));) {
    const sf_report_run run = {sf_arena_copy_text(arena, entry->d_name),
                               sf_format(arena, "%s/%s", folder, entry->d_name)};
    if (!run.label || !run.folder) SF_OUT_OF_MEMORY(error);
    if (run.label[0] == '.' || !is_run(run.folder)) continue;
    runs = sf_arena_resize(arena, runs, section->run_count + 1, sizeof *runs);
    if (!runs) SF_OUT_OF_MEMORY(error);
    runs[section->run_count++] = run;
  }
  if (!runs)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){folder, 0}),
             "this comparison has no folder for any model; run slipfem compare again");
  qsort(runs, section->run_count, sizeof *runs, by_label);
  section->runs = runs;
  section->comparison = sf_format(arena, "%s/comparison.csv", folder);
  if (!section->comparison) SF_OUT_OF_MEMORY(error);
  return SF_OK;
}

/* The label is the folder's own name, however the path spells it. */
sf_status sf_report_section_of_run(sf_arena *arena, const char *folder, sf_report_section *section,
                                   sf_error *error) {
  sf_report_run *run;
  SF_NEW(arena, run, 1, error);
  char *path = realpath(folder, NULL);
  *run = (sf_report_run){sf_arena_copy_text(arena, path ? strrchr(path, '/') + 1 : folder), folder};
  free(path);
  if (!run->label) SF_OUT_OF_MEMORY(error);
  *section = (sf_report_section){.run_count = 1, .runs = run};
  return SF_OK;
}

static sf_status describe(sf_arena *arena, const char *folder, DIR *listing, sf_report_section *section,
                          sf_error *error) {
  if (sf_folder_has(folder, "comparison.csv")) return list_runs(arena, folder, listing, section, error);
  if (is_run(folder)) return sf_report_section_of_run(arena, folder, section, error);
  SF_RAISE(
      error, SF_BAD_INPUT, ((sf_place){folder, 0}),
      "there is no summary.json or comparison.csv here; name a folder that slipfem run or compare wrote");
}

sf_status sf_report_section_of(sf_arena *arena, const char *folder, sf_report_section *section,
                               sf_error *error) {
  *section = (sf_report_section){0};
  DIR *listing = opendir(folder);
  if (!listing)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){folder, 0}),
             "cannot open this folder: %s; name a folder that slipfem run or compare wrote", strerror(errno));
  const sf_status status = describe(arena, folder, listing, section, error);
  (void)closedir(listing);
  return status;
}
