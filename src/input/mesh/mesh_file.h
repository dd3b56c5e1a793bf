/* Reading a mesh from another program's file. A reader adds what it finds to a builder, by the file's own
 * numbers and in any order; the builder makes the sf_mesh. Time and memory are linear in the file's size. */
#ifndef SF_INPUT_MESH_MESH_FILE_H
#define SF_INPUT_MESH_MESH_FILE_H

#include <stddef.h>

#include "input/mesh/options.h"
#include "input/phase.h"
#include "slipfem/mesh.h"
#include "slipfem/tensor.h"
#include "text/line_stream.h"

typedef struct sf_mesh_builder sf_mesh_builder;

typedef struct {
  const char *path;
  const char *bytes; /* the whole file, with a NUL after it */
  size_t size;
  sf_arena *scratch; /* freed after the read */
  const sf_mesh_options *options;
} sf_mesh_source;

typedef enum {
  SF_AS_BYTES,
  SF_AS_TEXT,   /* decoded by sf_read_file */
  SF_AS_EITHER, /* decoded only if an editor has clearly saved it */
  SF_AS_PATH    /* the reader opens the file itself, and gets no bytes */
} sf_file_access;

typedef struct {
  const char *extension; /* lower case, with its dot */
  const char *help;
  sf_file_access access;
  sf_status (*read)(const sf_mesh_source *source, sf_mesh_builder *builder, sf_error *error);
  sf_status (*check_size)(sf_line_stream *in, sf_error *error); /* may be NULL */
  bool has_voxels;
} sf_mesh_reader;

/* These count a mesh on disk, so that one past a limit is refused before it takes any memory. Whatever else
 * is wrong with a file is left to its reader. */
sf_status sf_abaqus_check_size(sf_line_stream *in, sf_error *error);
sf_status sf_gmsh_check_size(sf_line_stream *in, sf_error *error);
sf_status sf_vti_check_size(sf_line_stream *in, sf_error *error);
sf_status sf_ebsd_check_size(sf_line_stream *in, sf_error *error);

/* Numbers are unique within a scope, such as an instance of an assembly. Scope 0 exists and has no name; a
 * named scope's name goes into messages about its elements. The builder copies every text that it is given.
 */
sf_status sf_builder_add_scope(sf_mesh_builder *builder, const char *name, int *scope, sf_error *error);

/* Nodes that no element uses are dropped. `place` is for messages, here and below. */
sf_status sf_builder_add_node(sf_mesh_builder *builder, int scope, long number, const double x[3],
                              sf_place place, sf_error *error);

enum { SF_NO_GRAIN = -1 };

/* `nodes` are numbers in the same scope, in Abaqus's order. `grain` is the file's number, or SF_NO_GRAIN. */
sf_status sf_builder_add_element(sf_mesh_builder *builder, int scope, long number,
                                 const sf_element_type *type, const long nodes[], int grain, sf_place place,
                                 sf_error *error);

typedef enum { SF_NODE_SET, SF_ELEMENT_SET } sf_set_kind;

/* Finds or creates a set; names ignore case. An element set stands for its nodes too,
 * unless the file has one. */
sf_status sf_builder_set(sf_mesh_builder *builder, sf_set_kind kind, const char *name, int *set,
                         sf_error *error);
sf_status sf_builder_add_member(sf_mesh_builder *builder, sf_set_kind kind, int set, int scope, long number,
                                sf_place place, sf_error *error);

/* The orientation R (v_sample = R v_crystal) that the file gives a grain, for `grains: mesh`. */
sf_status sf_builder_orient_grain(sf_mesh_builder *builder, int grain, sf_matrix orientation,
                                  sf_error *error);

sf_status sf_builder_add_phase(sf_mesh_builder *builder, const sf_file_phase *phase, sf_error *error);

/* Something that the user should know, such as what was skipped. */
sf_status sf_builder_notice(sf_mesh_builder *builder, sf_place place, const char *text, sf_error *error);

#endif
