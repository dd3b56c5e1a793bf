/* slipfem anisotropy */
#include "anisotropy/anisotropy.h"

#include "cli/commands/command.h"
#include "cli/commands/signals.h"
#include "cli/display/notices.h"
#include "output/file.h"
#include "text/phrase.h"

static bool should_stop(void) {
  return sf_stop_signal() != 0;
}

static void print_test(const sf_tensile_test *test) {
  if (test->angle == 0) puts("angle        r   stress");
  printf("%5.1f %8.3f %8.4g\n", test->angle, test->r, test->stress);
  (void)fflush(stdout);
}

static void print_closing(const sf_sheet *sheet, const char *folder) {
  static const char *const sources[SF_HILL_FITS] = {"r-values", "stresses"};
  for (int f = 0; f < SF_HILL_FITS; f++) {
    const sf_hill *hill = &sheet->hill[f];
    if (hill->exists)
      printf("Hill 48 from %s: F %.4f, G %.4f, H %.4f, N %.4f\n", sources[f], hill->F, hill->G, hill->H,
             hill->N);
  }
  printf("The report is %s/report.html, with the tables beside it.\n", folder);
}

static sf_status carry_out(const sf_request *request, sf_sheet *sheet, int *lock, sf_error *error) {
  sf_notices printed = {.arena = &sheet->arena};
  SF_TRY(sf_sheet_open(sheet, error));
  SF_TRY(sf_print_notices(&printed, NULL, sheet->notices.count, sheet->notices.texts, error));
  const char *folder =
      request->output ? request->output : sf_format(&sheet->arena, "results/%s-anisotropy", sheet->name);
  if (!folder) SF_OUT_OF_MEMORY(error);
  SF_TRY(sf_folder_lock(folder, lock, error));
  SF_TRY(sf_sheet_check_folder(folder, error));
  sf_signals_catch();
  SF_TRY(sf_sheet_measure(sheet, error));
  SF_TRY(sf_print_notices(&printed, NULL, sheet->notices.count, sheet->notices.texts, error));
  SF_TRY(sf_sheet_write_tables(sheet, folder, error));
  SF_TRY(sf_sheet_write_report(sheet, folder, error));
  if (!sf_request_has(request, SF_OPTION_QUIET)) print_closing(sheet, folder);
  return SF_OK;
}

static sf_status run(const sf_request *request, sf_error *error) {
  sf_sheet sheet = {.path = request->operand,
                    .options = sf_request_case_options(request),
                    .plan = {request->strain, request->rate, request->angles, request->directions},
                    .threads = request->threads,
                    .should_stop = should_stop,
                    .tested = sf_request_has(request, SF_OPTION_QUIET) ? NULL : print_test};
  int lock = -1;
  const sf_status status = carry_out(request, &sheet, &lock, error);
  sf_folder_release(lock);
  sf_arena_free(&sheet.arena);
  return status;
}

const sf_command sf_anisotropy_command = {
    .name = "anisotropy",
    .operand = "CASE.yaml",
    .help = "find a sheet's r-values, yield locus and Hill 48 coefficients",
    .options = SF_TAKES(SF_OPTION_OUTPUT) | SF_TAKES(SF_OPTION_THREADS) | SF_TAKES(SF_OPTION_SET) |
               SF_TAKES(SF_OPTION_PLUGIN) | SF_TAKES(SF_OPTION_STRAIN) | SF_TAKES(SF_OPTION_RATE) |
               SF_TAKES(SF_OPTION_ANGLES) | SF_TAKES(SF_OPTION_DIRECTIONS) | SF_TAKES(SF_OPTION_QUIET),
    .sharing = SF_NOT_ON_RANKS,
    .solves = true,
    .run = run};
