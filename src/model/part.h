/* The share of a model that one rank solves. Every rank has the whole model, which may be implicit, and whose
 * numbers of nodes and elements are the ones that steps, observers and messages use. The functions here that
 * take a model take the whole one or the local one, and treat one without a part as all local. */
#ifndef SF_MODEL_PART_H
#define SF_MODEL_PART_H

#include "base/layout.h"
#include "model/implicit.h"

typedef struct sf_part {
  sf_comm *comm;
  const sf_model *whole;
  /* This rank's elements, in their order, with their nodes. After those come any nodes that are only here as
   * their images, or in its planes of a grid. It has no steps, probes or sets. It may have no elements at
   * all. */
  sf_model local;
  int element_node_count; /* the nodes before those images */
  sf_layout nodes;
  int *elements;    /* the whole model's number of each local element */
  int *node_owners; /* of the whole model's nodes; NULL if that is implicit */
} sf_part;

/* Refuses a grid that is too large for so few ranks. It comes before sf_model_divide. */
sf_status sf_check_slabs(const sf_model *model, const sf_comm *comm, sf_error *error);

/* Gives the model its part, which sf_model_destroy frees. Collective. An implicit model is filled in, unless
 * it is cut into slabs; that is all for a NULL communicator. */
sf_status sf_model_divide(sf_model *model, sf_comm *comm, sf_error *error);

/* The rank that owns a node of the whole model. */
int sf_node_owner(const sf_part *part, int node);

static inline sf_comm *sf_comm_of(const sf_model *model) {
  return model->part ? model->part->comm : NULL;
}

static inline const sf_model *sf_local_model(const sf_model *model) {
  return model->part ? &model->part->local : model;
}

static inline const sf_model *sf_whole_model(const sf_model *model) {
  return model->part ? model->part->whole : model;
}

static inline sf_layout sf_node_layout(const sf_model *model) {
  return model->part ? model->part->nodes : sf_layout_alone(model->mesh.node_count);
}

/* -1 if another rank has it. */
static inline int sf_local_element(const sf_model *model, int element) {
  const sf_part *part = model->part;
  return part ? sf_find_index(part->elements, part->local.mesh.element_count, element) : element;
}

static inline int sf_whole_element(const sf_model *model, int local) {
  return model->part ? model->part->elements[local] : local;
}

/* -1 if it is not here. Every rank has the cell nodes. */
static inline int sf_local_node(const sf_model *model, int node) {
  const sf_part *part = model->part;
  if (!part) return node;
  return node < part->nodes.total ? sf_layout_find(&part->nodes, node)
                                  : node - part->nodes.total + part->nodes.count;
}

#endif
