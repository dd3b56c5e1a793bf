/* What the builder has been given, still by the file's own numbers; and the way from there to a mesh. */
#ifndef SF_INPUT_MESH_BUILDER_H
#define SF_INPUT_MESH_BUILDER_H

#include "base/index.h"
#include "input/mesh/mesh_file.h"
#include "slipfem/model.h"

enum { SF_NUMBER_BITS = 44 }; /* a key is a scope above a number */

typedef struct {
  uint64_t key;
  sf_place place;
} sf_file_item;

typedef struct {
  sf_file_item item;
  double x[3];
} sf_file_node;

typedef struct {
  sf_file_item item;
  const sf_element_type *type;
  int grain;
} sf_file_element;

typedef struct {
  sf_file_item item;
  int set;
} sf_file_member;

typedef struct {
  void *items;
  size_t count, room;
} sf_pile;

struct sf_mesh_builder {
  sf_arena *scratch, *kept;
  sf_pile scopes, nodes, elements, element_nodes, grains, phases, notices;
  sf_pile set_names[2], members[2]; /* by sf_set_kind */
  sf_index sets[2];
};

/* What a file says beyond the mesh itself. */
typedef struct {
  int *element_grain; /* the file's number, or SF_NO_GRAIN */
  int grain_count, phase_count, notice_count;
  sf_grain *grains; /* those that it orients */
  sf_file_phase *phases;
  const char **notices;
} sf_mesh_extras;

/* resolve.c: fills the mesh, whose arena is builder->kept. */
sf_status sf_builder_finish(sf_mesh_builder *builder, const char *path, sf_mesh *mesh, sf_error *error);

/* readers.c: reads the file with the reader for its extension. The extras belong to the mesh's arena. */
sf_status sf_mesh_read(const char *path, const char *euler_frame, sf_place named_at, sf_mesh *mesh,
                       sf_mesh_extras *extras, sf_error *error);
/* Ends with NULL. */
const sf_mesh_reader *const *sf_mesh_readers(void);

#endif
