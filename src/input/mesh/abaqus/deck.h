/* What an Abaqus input file says about its mesh, held until the whole file is known: sets may be used before
 * they are defined, and an element's grain comes long after the element. */
#ifndef SF_INPUT_MESH_ABAQUS_DECK_H
#define SF_INPUT_MESH_ABAQUS_DECK_H

#include "base/index.h"
#include "base/list.h"
#include "input/mesh/abaqus/text.h"
#include "text/phrase.h"

/* A hash table of names, in any case. A search gives -1 for what is absent. */
typedef struct {
  struct sf_inp_named {
    const char *name;
    int value;
  } * slots;
  size_t size, count;
} sf_inp_names;

typedef struct {
  int number;
  sf_place place;
  double x[3];
} sf_inp_node;

typedef struct {
  int number, first, node_count;
  sf_place place;
  const sf_element_type *type; /* NULL if it is skipped */
} sf_inp_element;

typedef enum { SF_INP_NODES, SF_INP_ELEMENTS, SF_INP_SURFACE, SF_INP_KINDS } sf_inp_kind;

/* Faces S1 to S6 are 1 to 6. */
enum { SF_INP_WHOLE = 0, SF_INP_FREE_FACES = -1 };

/* An entry of a set: a range of numbers, or the name of another set. */
typedef struct {
  sf_inp_kind kind;
  const char *instance, *name; /* either may be NULL */
  int first, last, step;
  bool may_have_gaps;
  int known_count; /* the entries that the named set had when it was named; 0 if it came later */
  int face;
  sf_place place;
} sf_inp_entry;

typedef struct {
  const char *name;
  sf_inp_kind kind;
  bool is_internal, serves_surface, is_skipped;
  int walk, walked_count, walked_face; /* keep a walk from passing through entries twice */
  SF_LIST(sf_inp_entry) entries;
} sf_inp_set;

/* A part, an instance, or what stands outside both. */
typedef struct {
  const char *name; /* NULL outside */
  sf_place place;
  bool is_used, is_moved;
  double shift[3], pivot[3];
  sf_matrix rotation;
  SF_LIST(sf_inp_node) nodes;
  SF_LIST(sf_inp_element) elements;
  SF_LIST(int) connectivity;
  SF_LIST(sf_inp_set) sets;
  SF_LIST(sf_inp_entry) sections;
  sf_inp_names set_names[SF_INP_KINDS];
  sf_index numbers[2]; /* of nodes and of elements; this and the rest are filled after the reading */
  int scope, *grains;
} sf_inp_body;

typedef struct {
  SF_LIST(sf_inp_body *) list;
  sf_inp_names names;
  long inherited_sets;
} sf_inp_bodies;

/* Words for one notice, each listed once. */
typedef struct {
  sf_inp_names seen;
  sf_phrase text;
  sf_place place;
} sf_inp_mentions;

typedef struct {
  sf_arena *arena;
  sf_inp_bodies parts, instances; /* the first instance is what stands outside */
  const char *assembly;           /* its name, or NULL */
  sf_inp_mentions skipped, substituted;
  int walk;
  bool has_plane_elements, is_plane; /* the second: they stand for solids, as the file has none */
} sf_inp_deck;

/* `word` is NULL if memory ran out. */
sf_status sf_inp_mention(sf_arena *arena, sf_inp_mentions *mentions, const char *word, sf_place place,
                         sf_error *error);
/* NULL if there is none of that name. */
sf_inp_body *sf_inp_find_body(const sf_inp_bodies *bodies, const char *name);
sf_inp_set *sf_inp_find_set(const sf_inp_body *body, sf_inp_kind kind, const char *name);
/* Adds a body that starts as a copy of `part`, or empty if that is NULL. */
sf_status sf_inp_add_body(sf_arena *arena, sf_inp_bodies *bodies, const char *name, sf_inp_body *part,
                          sf_place place, sf_inp_body **body, sf_error *error);
/* Finds or creates a set. The pointer holds until the body gets another set. */
sf_status sf_inp_open_set(sf_arena *arena, sf_inp_body *body, sf_inp_kind kind, const char *name,
                          sf_inp_set **set, sf_error *error);
sf_status sf_inp_index_numbers(sf_arena *arena, sf_inp_body *body, sf_error *error);

/* Reads the whole file. */
sf_status sf_inp_parse(sf_inp_text *text, sf_inp_deck *deck, sf_error *error);

/* The element type for an Abaqus name: NULL for one that is skipped, whose node count is 0 if unknown. */
sf_status sf_inp_element_type(sf_inp_deck *deck, const char *name, sf_place place,
                              const sf_element_type **type, int *node_count, sf_error *error);
/* NULL if the type has no face S`number`. */
const sf_face *sf_inp_face(const sf_element_type *type, int number);

/* A node or an element that a set holds, or a surface that is skipped. `index` is its position in the body.
 */
typedef struct {
  sf_inp_body *body;
  sf_inp_kind kind;
  int index, face;
  sf_place place;
} sf_inp_member;

typedef sf_status sf_inp_visitor(void *context, const sf_inp_member *member, sf_error *error);

/* The set that a name stands for in `body`, which may be INSTANCE.NAME outside; NULL if there is none. */
const sf_inp_set *sf_inp_named_set(const sf_inp_deck *deck, sf_inp_body *body, sf_inp_entry entry);
/* Refuses sets that together hold too many members, without visiting any. */
sf_status sf_inp_check_set_sizes(sf_inp_deck *deck, sf_error *error);
/* Calls `visit` for each member of the entries, perhaps more than once. */
sf_status sf_inp_walk(sf_inp_deck *deck, sf_inp_body *body, const sf_inp_entry entries[], int count,
                      sf_inp_visitor *visit, void *context, sf_error *error);

sf_status sf_inp_assign_grains(sf_inp_deck *deck, sf_mesh_builder *builder, sf_error *error);
sf_status sf_inp_build_sets(sf_inp_deck *deck, sf_mesh_builder *builder, sf_error *error);

#endif
