/* slipfem report */
#include "slipfem/report.h"

#include <sys/stat.h>

#include "cli/commands/command.h"
#include "output/file.h"

/* A folder's own report may be drawn while its run goes on. Any other report needs the folder's lock. */
static bool is_own_report(const sf_request *request, const char *folder) {
  struct stat source, target;
  return request->operand_count == 1 && stat(request->operand, &source) == 0 && stat(folder, &target) == 0 &&
         source.st_dev == target.st_dev && source.st_ino == target.st_ino;
}

static sf_status draw(sf_arena *arena, const sf_request *request, const char *folder, sf_error *error) {
  sf_report_section *sections;
  SF_NEW(arena, sections, request->operand_count, error);
  for (int s = 0; s < request->operand_count; s++)
    SF_TRY(sf_report_section_of(arena, request->operands[s], &sections[s], error));
  int lock = -1;
  if (!is_own_report(request, folder)) SF_TRY(sf_folder_lock(folder, &lock, error));
  const sf_status status = sf_report_write(folder, NULL, request->operand_count, sections, error);
  sf_folder_release(lock);
  return status;
}

static sf_status report(const sf_request *request, sf_error *error) {
  if (request->operand_count > 1 && !request->output)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "a report of several folders needs a folder of its own; add --output DIR");
  const char *folder = request->output ? request->output : request->operand;
  sf_arena arena = {0};
  const sf_status status = draw(&arena, request, folder, error);
  sf_arena_free(&arena);
  if (status == SF_OK && !sf_request_has(request, SF_OPTION_QUIET))
    printf("The report is %s/report.html, with its figures in plots/ beside it.\n", folder);
  return status;
}

const sf_command sf_report_command = {.name = "report",
                                      .operand = "RESULTS...",
                                      .repeats = true,
                                      .help = "draw the report again, or gather several on one page",
                                      .options = SF_TAKES(SF_OPTION_OUTPUT) | SF_TAKES(SF_OPTION_QUIET),
                                      .run = report};
