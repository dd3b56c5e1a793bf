/* What a .msh file says, held until all of it is known: names and orientations may follow the elements. */
#ifndef SF_INPUT_MESH_GMSH_FILE_H
#define SF_INPUT_MESH_GMSH_FILE_H

#include "base/index.h"
#include "base/list.h"
#include "input/mesh/gmsh/stream.h"

/* An index that grows. */
typedef struct {
  sf_index index;
  size_t count, capacity;
} sf_msh_map;

typedef struct {
  int code, dimension, node_count;
  const char *element;        /* NULL below three dimensions */
  const unsigned char *order; /* where Gmsh has each of Abaqus's nodes; NULL if they agree */
} sf_msh_shape;

typedef struct {
  int dimension, tag;
  const char *name;
  int name_line;
  int size, set;      /* its elements, and its set in the builder */
  int phase_set;      /* the set of its Neper group, or -1 */
  bool is_grain_name; /* such as poly1 */
} sf_msh_group;

/* A point, curve, surface or volume of the geometry, or its share of a partition. */
typedef struct {
  int parent, first_group, group_count;
} sf_msh_entity;

typedef struct {
  long number;
  const sf_element_type *type;
  int first_node, line, grain;
  int original; /* its own position, unless it repeats an earlier element */
} sf_msh_solid;

typedef struct {
  long item; /* the position of a solid, or the number of a node */
  int group, line;
} sf_msh_member;

typedef struct {
  int number, line;
  sf_matrix rotation;
} sf_msh_orientation;

typedef struct {
  SF_LIST(sf_msh_orientation) list;
  enum { SF_MSH_UNSTATED, SF_MSH_ACTIVE, SF_MSH_PASSIVE } convention;
  sf_place place;
} sf_msh_orientations;

typedef struct {
  sf_msh_stream in;
  sf_arena *arena;
  sf_mesh_builder *builder;
  int version;   /* 2 or 4 */
  int dimension; /* of the solids: 3, or 2 once a file has turned out to have none */
  bool has_elements, has_periodicity;
  SF_LIST(sf_msh_stream) element_sections; /* where each starts */
  const sf_msh_shape *shape;               /* of the elements being read */
  const sf_element_type *type;
  sf_msh_map group_map, entity_map;
  SF_LIST(sf_msh_group) groups;
  SF_LIST(sf_msh_entity) entities;
  SF_LIST(int) entity_groups;
  SF_LIST(sf_msh_solid) solids;
  SF_LIST(long) solid_nodes;
  SF_LIST(sf_msh_member) members;
  int neper_version;   /* 100 major + minor; 0 if the file has none */
  sf_file_phase phase; /* Neper gives all elsets one symmetry */
  sf_msh_orientations of_elsets, of_elements;
} sf_msh_file;

static inline uint64_t sf_msh_key(int dimension, int tag) {
  return (uint64_t)dimension << 32 | (uint32_t)tag;
}

static inline sf_place sf_msh_line(const sf_msh_file *file, int line) {
  return (sf_place){file->in.path, line};
}

/* gmsh_store.c */
int sf_msh_find(const sf_msh_map *map, uint64_t key);
sf_status sf_msh_insert(sf_msh_file *file, sf_msh_map *map, uint64_t key, int position);
sf_status sf_msh_read_dimension(sf_msh_stream *in, int *dimension);
/* Finds or creates a physical group. */
sf_status sf_msh_open_group(sf_msh_file *file, int dimension, int tag, int *group);
sf_status sf_msh_choose_shape(sf_msh_file *file, int code);
/* Reads the nodes of an element of the chosen shape. */
sf_status sf_msh_read_element(sf_msh_file *file, long number, int entity, const int groups[], int count);

/* Sections, each from after its name to before its end mark. */
sf_status sf_msh2_read_nodes(sf_msh_file *file);
sf_status sf_msh2_read_elements(sf_msh_file *file);
sf_status sf_msh4_read_entities(sf_msh_file *file);
sf_status sf_msh4_read_partitions(sf_msh_file *file);
sf_status sf_msh4_read_nodes(sf_msh_file *file);
sf_status sf_msh4_read_elements(sf_msh_file *file);
sf_status sf_neper_read_version(sf_msh_file *file);
sf_status sf_neper_read_symmetry(sf_msh_file *file);
sf_status sf_neper_read_node_sets(sf_msh_file *file);
sf_status sf_neper_read_face_sets(sf_msh_file *file);
sf_status sf_neper_read_periodicity(sf_msh_file *file);
sf_status sf_neper_read_groups(sf_msh_file *file);
sf_status sf_neper_read_elset_orientations(sf_msh_file *file);
sf_status sf_neper_read_element_orientations(sf_msh_file *file);

/* Needs the solids' grains, and replaces them if the elements have orientations of their own. */
sf_status sf_neper_orient(sf_msh_file *file);
/* Hands the elements, sets and grains to the builder. */
sf_status sf_msh_build(sf_msh_file *file);

#endif
