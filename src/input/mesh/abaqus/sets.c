/* The sets and surfaces of an Abaqus file as sets of the mesh. */
#include "input/mesh/abaqus/deck.h"

typedef struct {
  bool has_solids, has_skipped_elements, is_unknown;
} survey;

/* One set of the mesh under its names: INSTANCE.NAME, NAME or both. */
typedef struct {
  sf_mesh_builder *builder;
  sf_set_kind kind;
  int count, sets[2];
} target;

static const sf_inp_element *element_of(const sf_inp_member *member) {
  return &member->body->elements.items[member->index];
}

static sf_status survey_member(void *context, const sf_inp_member *member, sf_error *error) {
  survey *found = context;
  found->is_unknown |= member->kind == SF_INP_SURFACE;
  if (member->kind != SF_INP_ELEMENTS) return SF_OK;
  const sf_inp_element *element = element_of(member);
  found->has_solids |= element->type != NULL;
  found->has_skipped_elements |= !element->type;
  found->is_unknown |= element->type && member->face == SF_INP_FREE_FACES;
  if (element->type && member->face > element->type->face_count)
    SF_RAISE(error, SF_BAD_INPUT, member->place, "element %d has no face S%d; use S1 to S%d", element->number,
             member->face, element->type->face_count);
  return SF_OK;
}

static sf_status add_number(const target *to, const sf_inp_member *member, int number, sf_error *error) {
  for (int i = 0; i < to->count; i++)
    SF_TRY(sf_builder_add_member(to->builder, to->kind, to->sets[i], member->body->scope, number,
                                 member->place, error));
  return SF_OK;
}

static sf_status add_member(void *context, const sf_inp_member *member, sf_error *error) {
  const target *to = context;
  const sf_inp_body *body = member->body;
  if (member->kind == SF_INP_NODES)
    return add_number(to, member, body->nodes.items[member->index].number, error);
  const sf_inp_element *element = element_of(member);
  if (to->kind == SF_ELEMENT_SET)
    return element->type ? add_number(to, member, element->number, error) : SF_OK;
  const sf_face *face = element->type ? sf_inp_face(element->type, member->face) : NULL;
  for (int i = 0; i < (face ? face->node_count : element->node_count); i++) {
    const int node = body->connectivity.items[element->first + (face ? face->nodes[i] : i)];
    if (node == 0 && !element->type) continue; /* the ground, for a spring or a connector */
    SF_TRY(add_number(to, member, node, error));
  }
  return SF_OK;
}

/* Abaqus/CAE calls sets Set-1 both in parts and in the assembly; the plain name then means the assembly's. */
static bool is_hidden(const sf_inp_deck *deck, const char *name, sf_set_kind kind) {
  const sf_inp_body *outside = deck->instances.list.items[0];
  return sf_inp_find_set(outside, SF_INP_ELEMENTS, name) ||
         (kind == SF_NODE_SET &&
          (sf_inp_find_set(outside, SF_INP_NODES, name) || sf_inp_find_set(outside, SF_INP_SURFACE, name)));
}

static sf_status add_set(sf_inp_deck *deck, sf_inp_body *body, const sf_inp_set *set, target to,
                         sf_error *error) {
  if (!body->name || !is_hidden(deck, set->name, to.kind))
    SF_TRY(sf_builder_set(to.builder, to.kind, set->name, &to.sets[to.count++], error));
  if (body->name) {
    const char *name = sf_format(deck->arena, "%s.%s", body->name, set->name);
    if (!name) SF_OUT_OF_MEMORY(error);
    SF_TRY(sf_builder_set(to.builder, to.kind, name, &to.sets[to.count++], error));
  }
  return sf_inp_walk(deck, body, set->entries.items, set->entries.count, add_member, &to, error);
}

/* Of sets with one name, a node set gives the nodes before a surface, and that before an element set. */
static bool gives_nodes(const sf_inp_body *body, const sf_inp_set *set, survey found) {
  if (set->kind == SF_INP_NODES) return true;
  if (sf_inp_find_set(body, SF_INP_NODES, set->name)) return false;
  if (set->kind == SF_INP_SURFACE) return true;
  return found.has_skipped_elements && !sf_inp_find_set(body, SF_INP_SURFACE, set->name);
}

static sf_status build_set(sf_inp_deck *deck, sf_inp_body *body, const sf_inp_set *set,
                           sf_mesh_builder *builder, sf_error *error) {
  if (set->is_internal && set->serves_surface) return SF_OK;
  survey found = {.is_unknown = set->is_skipped};
  SF_TRY(sf_inp_walk(deck, body, set->entries.items, set->entries.count, survey_member, &found, error));
  if (found.is_unknown)
    return sf_inp_mention(deck->arena, &deck->skipped, sf_format(deck->arena, "surface %s", set->name),
                          (sf_place){body->place.file, 0}, error);
  if (set->kind == SF_INP_ELEMENTS && found.has_solids)
    SF_TRY(add_set(deck, body, set, (target){.builder = builder, .kind = SF_ELEMENT_SET}, error));
  if (!gives_nodes(body, set, found)) return SF_OK;
  return add_set(deck, body, set, (target){.builder = builder, .kind = SF_NODE_SET}, error);
}

static sf_status build_kind(sf_inp_deck *deck, sf_inp_kind kind, sf_mesh_builder *builder, sf_error *error) {
  for (int b = 0; b < deck->instances.list.count; b++) {
    sf_inp_body *body = deck->instances.list.items[b];
    for (int s = 0; s < body->sets.count; s++)
      if (body->sets.items[s].kind == kind)
        SF_TRY(build_set(deck, body, &body->sets.items[s], builder, error));
  }
  return SF_OK;
}

/* Surfaces come before element sets, since they reveal those that only list their faces. */
sf_status sf_inp_build_sets(sf_inp_deck *deck, sf_mesh_builder *builder, sf_error *error) {
  SF_TRY(build_kind(deck, SF_INP_NODES, builder, error));
  SF_TRY(build_kind(deck, SF_INP_SURFACE, builder, error));
  return build_kind(deck, SF_INP_ELEMENTS, builder, error);
}
