#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "input/damask/thermal.h"
#include "input/mesh/builder.h"
#include "input/tables/grains.h"

static sf_status check_endings(const sf_damask_files *files, sf_error *error) {
  const char *ending = strrchr(files->grid, '.');
  if (!ending || strcasecmp(ending, ".vti") != 0)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){files->grid, 0}),
             "the first file must be DAMASK's grid, a .vti");
  if (!sf_is_damask_file(files->material))
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){files->material, 0}),
             "the second file must be DAMASK's materials, a .yaml");
  return SF_OK;
}

static void write_head(sf_draft *draft, const sf_damask_files *files) {
  const sf_node grid = {.place = {files->grid, 0}};
  sf_draft_line(draft, NULL, "# Imported from DAMASK, with the load ");
  sf_draft_text(draft, files->load);
  sf_draft_line(draft, NULL,
                "# Stresses and moduli are in MPa, where DAMASK has Pa. Lengths and times are as they were.");
  sf_draft_line(draft, NULL,
                "# DAMASK's choice of solver, tolerances, restarts and lists of output do not apply.");
  sf_draft_line(draft, &grid, "mesh:");
  sf_draft_line(draft, &grid, "  file: ");
  sf_draft_text(draft, files->grid_in_case);
  sf_draft_line(draft, &grid, "  periodic: true");
  sf_draft_line(draft, &grid, "  element: hex8r   # one point in each voxel, as in DAMASK");
}

static sf_status read_root(sf_draft *draft, const char *path, sf_yaml_file *saved, sf_node **root) {
  SF_TRY(sf_yaml_explain(saved, sf_yaml_read(draft->arena, path, SF_NOWHERE, saved, root, draft->error),
                         draft->error));
  if (!*root || (*root)->kind != SF_NODE_MAPPING)
    SF_RAISE(draft->error, SF_BAD_INPUT, ((sf_place){path, 1}),
             "this is no mapping of keys; give a file of DAMASK 3");
  return SF_OK;
}

static sf_status write_case(sf_draft *draft, const sf_damask_files *files, sf_mesh *grid) {
  sf_mesh_extras extras;
  sf_yaml_file saved, saved_load;
  sf_node *root = NULL, *load = NULL;
  SF_TRY(sf_mesh_read(files->grid, NULL, SF_NOWHERE, grid, &extras, draft->error));
  write_head(draft, files);
  SF_TRY(read_root(draft, files->material, &saved, &root));
  SF_TRY(read_root(draft, files->load, &saved_load, &load));
  SF_TRY(sf_damask_read_temperature(draft, load, files->grid));
  SF_TRY(sf_yaml_explain(
      &saved,
      sf_import_materials(draft, root, files->material_in_case, extras.element_grain, grid->element_count),
      draft->error));
  SF_TRY(sf_yaml_explain(&saved_load, sf_import_load(draft, load), draft->error));
  sf_draft_add(draft, "\n");
  if (draft->is_out_of_memory) SF_OUT_OF_MEMORY(draft->error);
  return SF_OK;
}

sf_status sf_import_damask(sf_draft *draft, const sf_damask_files *files) {
  SF_TRY(check_endings(files, draft->error));
  sf_mesh grid = {0};
  const sf_status status = write_case(draft, files, &grid);
  sf_arena_free(&grid.arena);
  return status;
}

void sf_blame_origin(const sf_draft *draft, const char *path) {
  sf_error *error = draft->error;
  const size_t length = strlen(path);
  if (strncmp(error->message, path, length) != 0 || error->message[length] != ':') return;
  char *rest = NULL;
  const long line = strtol(error->message + length + 1, &rest, 10);
  if (line < 1 || line > draft->line_count || *rest != ':' || !draft->origins[line - 1].place.file) return;
  const sf_origin *origin = &draft->origins[line - 1];
  sf_error_set(error, error->status, origin->place, "'%.200s' cannot be carried over: in slipfem's terms,%s",
               origin->key ? origin->key : "this", rest + 1);
}
