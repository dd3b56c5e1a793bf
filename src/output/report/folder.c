/* Tells the folder of a run from that of a comparison, and lists the runs in it. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output/file.h"
#include "output/report/csv.h"
#include "slipfem/report.h"

enum { MODELS = 2 };

/* The table names the models, in order; other subfolders may be left from an older comparison. */
static sf_status section_of_comparison(sf_arena *arena, const char *folder, sf_report_section *section,
                                       sf_error *error) {
  const char *path = sf_format(arena, "%s/comparison.csv", folder);
  sf_csv table;
  sf_report_run *runs;
  if (!path) SF_OUT_OF_MEMORY(error);
  SF_TRY(sf_csv_read_text(arena, path, &table, error));
  if (table.column_count <= MODELS || strcmp(table.names[0], "quantity") != 0)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 1}),
             "the header does not name two models; the file is damaged, so run slipfem compare again");
  SF_NEW(arena, runs, MODELS, error);
  for (int m = 0; m < MODELS; m++) {
    runs[m] = (sf_report_run){table.names[m + 1], sf_format(arena, "%s/%s", folder, table.names[m + 1])};
    if (!runs[m].folder) SF_OUT_OF_MEMORY(error);
  }
  *section = (sf_report_section){.run_count = MODELS, .runs = runs, .comparison = path};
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

/* 0 if there is no such file. */
static double written_at(const char *folder, const char *name) {
  char path[SF_PATH_SIZE];
  sf_error ignored;
  struct stat about;
  if (sf_path_join(path, folder, name, &ignored) != SF_OK || stat(path, &about) != 0) return 0;
  return (double)about.st_mtim.tv_sec + 1e-9 * (double)about.st_mtim.tv_nsec;
}

sf_status sf_report_section_of(sf_arena *arena, const char *folder, sf_report_section *section,
                               sf_error *error) {
  /* A run and a comparison of one case share the default folder, and the later one counts. */
  if (sf_folder_has(folder, "comparison.csv") &&
      written_at(folder, "comparison.csv") >= written_at(folder, "summary.json"))
    return section_of_comparison(arena, folder, section, error);
  if (sf_folder_has(folder, "summary.json") || sf_folder_has(folder, "average.csv"))
    return sf_report_section_of_run(arena, folder, section, error);
  const char *reason =
      access(folder, R_OK) == 0 ? "there is no summary.json or comparison.csv here" : strerror(errno);
  SF_RAISE(error, SF_BAD_INPUT, ((sf_place){folder, 0}),
           "%s; name a folder that slipfem run or compare wrote", reason);
}
