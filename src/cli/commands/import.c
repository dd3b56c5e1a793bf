/* slipfem import */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands/command.h"
#include "cli/commands/new_files.h"
#include "input/damask/import.h"
#include "model/implicit.h"

#define OPERANDS "GRID.vti MATERIAL.yaml LOAD.yaml"

/* The folder of `path` with its links resolved and a slash at its end, and how many levels of it are yet to
 * be made. False if that cannot be told. */
static bool find_folder(const char *path, char folder[PATH_MAX + 1], int *missing) {
  char start[PATH_MAX];
  if (snprintf(start, sizeof start, "%s%s", *path == '/' ? "/." : "./", path) >= PATH_MAX) return false;
  *missing = 0;
  for (char *slash = strrchr(start, '/'); slash; slash = strrchr(start, '/')) {
    *slash = '\0';
    if (realpath(start, folder)) {
      if (folder[1]) memcpy(strchr(folder, '\0'), "/", 2);
      return true;
    }
    const char *name = strrchr(start, '/');
    if (!name || name[1] == '.') return false;
    *missing += name[1] != '\0';
  }
  return false;
}

/* The way from the case to a file, so that their folder can move. Across the root it is absolute. */
static const char *path_from(sf_arena *arena, const char *case_path, const char *file) {
  char from[PATH_MAX + 1], to[PATH_MAX + 1];
  const char *name = strrchr(file, '/') ? strrchr(file, '/') + 1 : file;
  int levels = 0;
  size_t shared = 0;
  if (!find_folder(file, to, &(int){0})) return file;
  if (find_folder(case_path, from, &levels))
    for (size_t k = 0; from[k] && from[k] == to[k]; k++)
      if (from[k] == '/') shared = k + 1;
  if (shared <= 1) return sf_format(arena, "%s%s", to, name);
  for (const char *at = from + shared; *at; at++) levels += *at == '/';
  const char *path = sf_format(arena, "%s%s", to + shared, name);
  for (; path && levels > 0; levels--) path = sf_format(arena, "../%s", path);
  return path;
}

static sf_status check_case(const sf_request *request, sf_error *error) {
  const sf_case_options options = sf_request_case_options(request);
  sf_case *input = NULL;
  sf_model *model = NULL;
  SF_TRY(sf_case_read(request->output, &options, &input, error));
  const sf_status status = sf_model_outline(input, &model, error);
  if (status == SF_OK) sf_model_destroy(model);
  sf_case_destroy(input);
  return status;
}

static sf_status write_case(sf_arena *arena, const sf_request *request, sf_error *error) {
  const char *const *operands = request->operands;
  const sf_damask_files files = {operands[0], operands[1], operands[2],
                                 path_from(arena, request->output, operands[0]),
                                 path_from(arena, request->output, operands[1])};
  if (!files.grid_in_case || !files.material_in_case) SF_OUT_OF_MEMORY(error);
  sf_draft draft = {.arena = arena, .error = error};
  SF_TRY(sf_import_damask(&draft, &files));
  SF_TRY(sf_write_new_files(arena, &(sf_new_file){.path = request->output, .text = draft.text}, 1, error));
  const sf_status status = check_case(request, error);
  if (status == SF_OK) return SF_OK;
  (void)unlink(request->output);
  sf_blame_origin(&draft, request->output);
  return status;
}

static sf_status run(const sf_request *request, sf_error *error) {
  if (request->operand_count != 3 || !request->output || !sf_has_yaml_extension(request->output))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "import takes three files and the name of the case; write slipfem import " OPERANDS
             " --output CASE.yaml");
  sf_arena arena = {0};
  const sf_status status = write_case(&arena, request, error);
  sf_arena_free(&arena);
  if (status == SF_OK && !sf_request_has(request, SF_OPTION_QUIET))
    printf("Wrote %s, with stresses in MPa. It reads the grid and the material file, so keep those.\n",
           request->output);
  return status;
}

const sf_command sf_import_command = {.name = "import",
                                      .operand = OPERANDS,
                                      .repeats = true,
                                      .help = "write the case for DAMASK's files, as --output CASE.yaml",
                                      .options = SF_TAKES(SF_OPTION_OUTPUT) | SF_TAKES(SF_OPTION_QUIET),
                                      .run = run};
