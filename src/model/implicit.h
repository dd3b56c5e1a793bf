/* A box of voxels is built as an implicit model, which takes only the grain of each element. Its mesh has a
 * `box` in place of x, types, first, connectivity, numbers and parts; it has no `image` or
 * `element_material`; and its sets `all` have no members. It stays so if it is only checked, or if ranks
 * share it out in slabs. Whatever may meet such a whole model reads it through these functions, which serve
 * any model. */
#ifndef SF_MODEL_IMPLICIT_H
#define SF_MODEL_IMPLICIT_H

#include "base/integers.h"
#include "base/voxel_box.h"
#include "slipfem/case.h"
#include "slipfem/model.h"

/* As sf_model_build, but a box of voxels stays implicit. */
sf_status sf_model_outline(const sf_case *input, sf_model **result, sf_error *error);

/* Give an implicit mesh or model its arrays, unless it has too many nodes for one process. */
sf_status sf_mesh_fill(sf_mesh *mesh, sf_place place, sf_error *error);
sf_status sf_model_fill(sf_model *model, sf_error *error);

static inline const sf_element_type *sf_type_of(const sf_mesh *mesh, int element) {
  return mesh->box ? mesh->box->type : mesh->types[element];
}

static inline const double *sf_position_in(const sf_mesh *mesh, int node, double room[3]) {
  if (!mesh->box) return mesh->x[node];
  int index[3];
  sf_box_node_index(mesh->box, node, index);
  for (int i = 0; i < 3; i++) room[i] = mesh->box->levels[i][index[i]];
  return room;
}

static inline const int *sf_nodes_in(const sf_mesh *mesh, int element, int room[8]) {
  if (!mesh->box) return mesh->connectivity + mesh->first[element];
  sf_box_element_nodes(mesh->box, element, room);
  return room;
}

/* Valid to the end of the block. */
#define SF_POSITION(mesh, node) sf_position_in(mesh, node, (double[3]){0})
#define SF_NODES_OF(mesh, element) sf_nodes_in(mesh, element, (int[8]){0})

static inline int sf_material_index(const sf_model *model, int element) {
  return model->element_material ? model->element_material[element]
                                 : model->grain_material[model->element_grain[element]];
}

static inline bool sf_is_tied(const sf_model *model) {
  return model->image || (model->mesh.box && model->mesh.box->is_periodic);
}

/* The model must be tied. */
static inline int sf_image_of(const sf_model *model, int node) {
  return model->image ? model->image[node] : sf_box_image(model->mesh.box, node);
}

static inline int sf_set_member(const sf_set *set, int place) {
  return set->members ? set->members[place] : place;
}

/* The place of a member, or -1. */
static inline int sf_set_find(const sf_set *set, int member) {
  return sf_find_index(set->members, set->count, member);
}

/* The marked indices below `count`; with `marked` NULL, all of them. */
sf_status sf_collect_set(sf_arena *arena, const bool marked[], int count, sf_set *set, sf_error *error);

/* The nodes of the faces that sf_mesh_outer_faces has found. */
void sf_mesh_mark_faces(const sf_mesh *mesh, const unsigned char outer[], bool marked[]);

#endif
