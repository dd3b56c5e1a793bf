/* A mesh in its reference configuration. Nodes and elements are numbered from 0. */
#ifndef SLIPFEM_MESH_H
#define SLIPFEM_MESH_H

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
  int *first;        /* element e has the nodes connectivity[first[e]] to connectivity[first[e + 1] - 1] */
  int *connectivity; /* a collapsed element repeats a node */
  int node_set_count, element_set_count;
  sf_set *node_sets, *element_sets;
  bool is_round; /* a generated cylinder or annulus */
} sf_mesh;

/* The number by which messages and results call an element. */
static inline long sf_mesh_element_number(const sf_mesh *mesh, int element) {
  (void)mesh;
  return element + 1L;
}

/* Sets bit f of outer[e] where no other element shares face f of element e. */
sf_status sf_mesh_outer_faces(const sf_mesh *mesh, unsigned char outer[], sf_error *error);

#endif
