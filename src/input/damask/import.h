/* DAMASK 3's grid, material and load files, as the text of a case in MPa. */
#ifndef SF_INPUT_DAMASK_IMPORT_H
#define SF_INPUT_DAMASK_IMPORT_H

#include "text/node.h"

/* Where a line of the case comes from. */
typedef struct {
  sf_place place;
  const char *key;
} sf_origin;

/* The temperature of the whole grid, in kelvin. */
typedef struct {
  bool is_solved;  /* by DAMASK's thermal solver */
  bool is_in_case; /* that, or some phase expands */
  bool dissipates, is_one_grain;
  double initial, rate, duration;
  const sf_node *origin, *conduction; /* the latter is a conductivity that is not 0; either may be NULL */
} sf_damask_heat;

/* A case in the making. Start with the first two members. */
typedef struct {
  sf_arena *arena;
  sf_error *error;
  char *text;
  size_t length, room;
  int line_count, origin_room;
  sf_origin *origins; /* of each line */
  bool is_out_of_memory;
  sf_damask_heat heat;
} sf_draft;

typedef struct {
  const char *grid, *material, *load;
  const char *grid_in_case, *material_in_case; /* the same files, from the case's folder */
} sf_damask_files;

sf_status sf_import_damask(sf_draft *draft, const sf_damask_files *files);
/* Moves an error on a line of the case, saved as `path`, to what that line was made from. */
void sf_blame_origin(const sf_draft *draft, const char *path);

/* The parts of that. `grains` are those of the grid's `count` cells. */
sf_status sf_import_materials(sf_draft *draft, const sf_node *root, const char *path_in_case,
                              const int grains[], int count);
sf_status sf_import_load(sf_draft *draft, const sf_node *root);

#endif
