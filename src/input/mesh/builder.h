/* What the builder has been given, still by the file's own numbers; and the way from there to a mesh. */
#ifndef SF_INPUT_MESH_BUILDER_H
#define SF_INPUT_MESH_BUILDER_H

#include "base/index.h"
#include "base/list.h"
#include "base/voxel_box.h"
#include "input/mesh/mesh_file.h"
#include "slipfem/grain.h"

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

struct sf_mesh_builder {
  sf_arena *scratch, *kept;
  SF_LIST(const char *) scopes, notices;
  SF_LIST(sf_file_node) nodes;
  SF_LIST(sf_file_element) elements;
  SF_LIST(uint64_t) element_nodes;
  SF_LIST(sf_grain) grains;
  SF_LIST(sf_file_phase) phases;
  SF_LIST(const char *) set_names[2]; /* these three by sf_set_kind */
  SF_LIST(sf_file_member) members[2];
  sf_index sets[2];
  double periods[3];
  bool is_voxels;
  sf_voxel_box *box; /* NULL, or in place of the nodes and elements */
  int *box_grains;
  SF_LIST(sf_set) box_sets; /* of elements */
};

/* What a file says beyond the mesh itself. */
typedef struct {
  int *element_grain; /* the file's number, or SF_NO_GRAIN */
  int grain_count, phase_count, notice_count;
  sf_grain *grains; /* those that it orients */
  sf_file_phase *phases;
  const char **notices;
  double periods[3]; /* 0 along an axis where it states none */
  bool is_voxels;
} sf_mesh_extras;

static inline bool sf_states_periods(const sf_mesh_extras *file) {
  return sf_dot(file->periods, file->periods) > 0;
}

/* resolve.c: fills the mesh, whose arena is builder->kept. */
sf_status sf_builder_finish(sf_mesh_builder *builder, const char *path, sf_mesh *mesh, sf_error *error);

/* voxel.c: makes the mesh an implicit one. */
void sf_mesh_set_box(sf_mesh *mesh, sf_voxel_box *box);

/* readers.c: reads the file with the reader for its extension. The extras belong to
 * the mesh's arena. */
sf_status sf_mesh_read_with(const char *path, const sf_mesh_options *options, sf_place named_at,
                            sf_mesh *mesh, sf_mesh_extras *extras, sf_error *error);
static inline sf_status sf_mesh_read(const char *path, const char *euler_frame, sf_place named_at,
                                     sf_mesh *mesh, sf_mesh_extras *extras, sf_error *error) {
  return sf_mesh_read_with(path, &(sf_mesh_options){.euler_frame = euler_frame}, named_at, mesh, extras,
                           error);
}
/* NULL if the ending names no format. */
const sf_mesh_reader *sf_mesh_reader_for(const char *path);

#endif
