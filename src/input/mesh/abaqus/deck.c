#include "input/mesh/abaqus/deck.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

enum { MAX_MENTIONED_LENGTH = 500, MAX_BODIES = 100000, MAX_INHERITED_SETS = 1000000 };

static size_t scrambled(uint64_t value) {
  return (size_t)(value * 0x9E3779B97F4A7C15U >> 32);
}

static struct sf_inp_named *name_slot(const sf_inp_names *names, const char *name) {
  uint64_t hash = 0;
  for (const char *at = name; *at; at++) hash = 131 * hash + (uint64_t)tolower((unsigned char)*at);
  for (size_t i = scrambled(hash);; i++) {
    struct sf_inp_named *slot = &names->slots[i & (names->size - 1)];
    if (!slot->name || strcasecmp(slot->name, name) == 0) return slot;
  }
}

static int find_name(const sf_inp_names *names, const char *name) {
  const struct sf_inp_named *slot = names->size ? name_slot(names, name) : NULL;
  return slot && slot->name ? slot->value : -1;
}

static sf_status add_name(sf_arena *arena, sf_inp_names *names, const char *name, int value,
                          sf_error *error) {
  if (2 * names->count >= names->size) {
    sf_inp_names larger = {.size = names->size ? 4 * names->size : 8, .count = names->count};
    SF_NEW(arena, larger.slots, larger.size, error);
    for (size_t i = 0; i < names->size; i++)
      if (names->slots[i].name) *name_slot(&larger, names->slots[i].name) = names->slots[i];
    *names = larger;
  }
  *name_slot(names, name) = (struct sf_inp_named){name, value};
  names->count++;
  return SF_OK;
}

static int number_at(const sf_inp_body *body, sf_inp_kind kind, int index) {
  return kind == SF_INP_NODES ? body->nodes.items[index].number : body->elements.items[index].number;
}

static sf_status index_kind(sf_arena *arena, sf_inp_body *body, sf_inp_kind kind, int count,
                            sf_error *error) {
  SF_TRY(sf_index_create(arena, (size_t)count, &body->numbers[kind], error));
  for (int i = 0; i < count; i++) {
    const int number = number_at(body, kind, i);
    if (sf_index_add(&body->numbers[kind], (uint64_t)number, i) >= 0)
      SF_RAISE(error, SF_BAD_INPUT,
               kind == SF_INP_NODES ? body->nodes.items[i].place : body->elements.items[i].place,
               "%s %d is defined twice; give each its own number", kind == SF_INP_NODES ? "node" : "element",
               number);
  }
  return SF_OK;
}

sf_status sf_inp_index_numbers(sf_arena *arena, sf_inp_body *body, sf_error *error) {
  SF_TRY(index_kind(arena, body, SF_INP_NODES, body->nodes.count, error));
  return index_kind(arena, body, SF_INP_ELEMENTS, body->elements.count, error);
}

sf_status sf_inp_mention(sf_arena *arena, sf_inp_mentions *mentions, const char *word, sf_place place,
                         sf_error *error) {
  if (!word) SF_OUT_OF_MEMORY(error);
  const size_t length = strlen(mentions->text.text);
  if (length > MAX_MENTIONED_LENGTH || find_name(&mentions->seen, word) >= 0) return SF_OK;
  if (length == 0) mentions->place = place;
  sf_phrase_add(&mentions->text, "%s%s", length ? ", " : "", word);
  if (strlen(mentions->text.text) > MAX_MENTIONED_LENGTH) sf_phrase_add(&mentions->text, ", ...");
  return add_name(arena, &mentions->seen, word, 0, error);
}

sf_inp_body *sf_inp_find_body(const sf_inp_bodies *bodies, const char *name) {
  const int index = find_name(&bodies->names, name);
  return index < 0 ? NULL : bodies->list.items[index];
}

sf_inp_set *sf_inp_find_set(const sf_inp_body *body, sf_inp_kind kind, const char *name) {
  const int index = find_name(&body->set_names[kind], name);
  return index < 0 ? NULL : &body->sets.items[index];
}

sf_status sf_inp_open_set(sf_arena *arena, sf_inp_body *body, sf_inp_kind kind, const char *name,
                          sf_inp_set **set, sf_error *error) {
  *set = sf_inp_find_set(body, kind, name);
  if (*set) return SF_OK;
  SF_TRY(add_name(arena, &body->set_names[kind], name, body->sets.count, error));
  SF_APPEND(arena, body->sets, ((sf_inp_set){.name = name, .kind = kind}), error);
  *set = &body->sets.items[body->sets.count - 1];
  return SF_OK;
}

/* The instance borrows the part's lists, so that a large part is held once. */
static sf_status inherit(sf_arena *arena, sf_inp_body *body, const sf_inp_body *part, sf_error *error) {
  body->nodes = part->nodes;
  body->elements = part->elements;
  body->connectivity = part->connectivity;
  body->sections = part->sections;
  body->nodes.capacity = body->elements.capacity = body->connectivity.capacity = body->sections.capacity = 0;
  for (int i = 0; i < part->sets.count; i++) {
    sf_inp_set *set = NULL;
    SF_TRY(sf_inp_open_set(arena, body, part->sets.items[i].kind, part->sets.items[i].name, &set, error));
    *set = part->sets.items[i];
    set->entries.capacity = 0;
  }
  return SF_OK;
}

sf_status sf_inp_add_body(sf_arena *arena, sf_inp_bodies *bodies, const char *name, sf_inp_body *part,
                          sf_place place, sf_inp_body **body, sf_error *error) {
  if (name && sf_inp_find_body(bodies, name))
    SF_RAISE(error, SF_BAD_INPUT, place, "'%s' is defined twice; give each its own name", name);
  if (bodies->names.count == MAX_BODIES)
    SF_RAISE(error, SF_BAD_INPUT, place, "too many parts or instances; use at most %d of each", MAX_BODIES);
  bodies->inherited_sets += part ? part->sets.count : 0;
  if (bodies->inherited_sets > MAX_INHERITED_SETS)
    SF_RAISE(error, SF_BAD_INPUT, place, "the instances have too many sets; use at most %d in all",
             MAX_INHERITED_SETS);
  if (name) SF_TRY(add_name(arena, &bodies->names, name, bodies->list.count, error));
  SF_NEW(arena, *body, 1, error);
  **body = (sf_inp_body){.name = name, .place = place, .rotation = sf_identity()};
  SF_APPEND(arena, bodies->list, *body, error);
  if (!part) return SF_OK;
  part->is_used = true;
  return inherit(arena, *body, part, error);
}
