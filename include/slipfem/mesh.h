/* A mesh in its reference configuration. Nodes and elements are numbered from 0. */
#ifndef SLIPFEM_MESH_H
#define SLIPFEM_MESH_H

#include <stdio.h>

#include "slipfem/arena.h"
#include "slipfem/element.h"

/* Members ascend, and none is repeated. */
typedef struct {
  const char *name;
  int count;
  int *members;
} sf_set;

typedef struct {
  sf_arena arena;
  int node_count; /* every node belongs to an element */
  double (*x)[3];
  int element_count;
  const sf_element_type **types;
  int *first;         /* element e has the nodes connectivity[first[e]] to connectivity[first[e + 1] - 1] */
  int *connectivity;  /* a collapsed element repeats a node */
  long *numbers;      /* of the elements in their file; NULL for a generated mesh */
  const char **parts; /* likewise: the instance that each belongs to, or "" */
  int node_set_count, element_set_count;
  sf_set *node_sets, *element_sets;
  double volume;            /* by quadrature */
  bool is_round;            /* a generated cylinder or annulus */
  struct sf_voxel_box *box; /* NULL in a model from sf_model_build: see src/model/implicit.h */
} sf_mesh;

/* The number by which messages and results call an element. */
static inline long sf_mesh_element_number(const sf_mesh *mesh, int element) {
  return mesh->numbers ? mesh->numbers[element] : element + 1L;
}

/* For messages: "element 7", or "element 7 of PART-1-1". */
typedef struct {
  char text[160];
} sf_element_label;

static inline sf_element_label sf_mesh_element_label(const sf_mesh *mesh, int element) {
  const char *part = mesh->parts ? mesh->parts[element] : "";
  sf_element_label label;
  (void)snprintf(label.text, sizeof label.text, "element %ld%s%.100s", sf_mesh_element_number(mesh, element),
                 *part ? " of " : "", part);
  return label;
}

/* Returns their number. */
static inline int sf_mesh_face_nodes(const sf_mesh *mesh, int element, int face,
                                     int nodes[SF_MAX_FACE_NODES]) {
  const sf_face *local = &mesh->types[element]->faces[face];
  for (int a = 0; a < local->node_count; a++)
    nodes[a] = mesh->connectivity[mesh->first[element] + local->nodes[a]];
  return local->node_count;
}

/* Sets bit f of outer[e] where no other element shares face f of element e. */
sf_status sf_mesh_outer_faces(const sf_mesh *mesh, unsigned char outer[], sf_error *error);

#endif
