/* From the entries of an Abaqus set to the nodes and elements that they stand for. */
#include <string.h>
#include <strings.h>

#include "input/mesh/abaqus/deck.h"

enum { MAX_NESTING = 200, MAX_MEMBERS = 200000000 };

typedef struct {
  sf_inp_deck *deck;
  sf_inp_visitor *visit; /* NULL to count the members only */
  void *context;
  int depth;
  sf_error *error;
  long members;
} walker;

static const char *const nouns[] = {"node", "element", "surface"};

/* The instance that `*name` starts with, which is taken off it; NULL if there is none. */
static sf_inp_body *take_instance(const sf_inp_deck *deck, const char **name) {
  for (const char *dot = strchr(*name, '.'); dot; dot = strchr(dot + 1, '.')) {
    sf_phrase prefix = {""};
    sf_phrase_add(&prefix, "%.*s", (int)(dot - *name), *name);
    sf_inp_body *instance = sf_inp_find_body(&deck->instances, prefix.text);
    if (instance || (deck->assembly && strcasecmp(prefix.text, deck->assembly) == 0)) *name = dot + 1;
    if (instance) return instance;
  }
  return NULL;
}

/* The body that an entry speaks of, or NULL. The entry loses the instance's name. */
static sf_inp_body *resolve(const sf_inp_deck *deck, sf_inp_body *body, sf_inp_entry *entry) {
  if (entry->instance) body = sf_inp_find_body(&deck->instances, entry->instance);
  if (!body || (entry->name && sf_inp_find_set(body, entry->kind, entry->name))) return body;
  sf_inp_body *instance = entry->name ? take_instance(deck, &entry->name) : NULL;
  if (!instance) {
    const bool is_lone_part = !deck->assembly && deck->instances.list.count == 2;
    return !body->name && !body->nodes.count && is_lone_part ? deck->instances.list.items[1] : body;
  }
  const sf_inp_span rest = {entry->name, entry->name + strlen(entry->name)};
  if (entry->kind != SF_INP_SURFACE && sf_inp_is_label(rest, &entry->first)) {
    entry->last = entry->first;
    entry->step = 1;
    entry->name = NULL;
  }
  return instance;
}

const sf_inp_set *sf_inp_named_set(const sf_inp_deck *deck, sf_inp_body *body, sf_inp_entry entry) {
  body = resolve(deck, body, &entry);
  return body && entry.name ? sf_inp_find_set(body, entry.kind, entry.name) : NULL;
}

/* A range may be far wider than the mesh; then the mesh is searched instead. */
static sf_status walk_wide_range(walker *w, sf_inp_member member, const sf_inp_entry *entry, int count) {
  for (member.index = 0; member.index < count; member.index++) {
    const int number = entry->kind == SF_INP_NODES ? member.body->nodes.items[member.index].number
                                                   : member.body->elements.items[member.index].number;
    if (number >= entry->first && number <= entry->last && (number - entry->first) % entry->step == 0)
      SF_TRY(w->visit(w->context, &member, w->error));
  }
  return SF_OK;
}

static sf_status count_members(walker *w, long count, sf_place place) {
  w->members += count;
  if (w->members <= MAX_MEMBERS) return SF_OK;
  SF_RAISE(w->error, SF_BAD_INPUT, place, "the sets have too many members; use at most %d million in all",
           MAX_MEMBERS / 1000000);
}

static sf_status walk_range(walker *w, sf_inp_body *body, const sf_inp_entry *entry) {
  sf_inp_member member = {.body = body, .kind = entry->kind, .face = entry->face, .place = entry->place};
  const int count = entry->kind == SF_INP_NODES ? body->nodes.count : body->elements.count;
  const long length = (entry->last - entry->first) / entry->step + 1L;
  if (!w->visit) return count_members(w, length < count ? length : count, entry->place);
  if (count && length - 1 > count) return walk_wide_range(w, member, entry, count);
  for (long number = entry->first; number <= entry->last; number += entry->step) {
    member.index = sf_index_find(&body->numbers[entry->kind], (uint64_t)number);
    if (member.index >= 0)
      SF_TRY(w->visit(w->context, &member, w->error));
    else if (!entry->may_have_gaps || !count)
      SF_RAISE(w->error, SF_BAD_INPUT, entry->place,
               "there is no %s %ld%s%s; define it, or take it out of the set", nouns[entry->kind], number,
               body->name ? " in " : "", body->name ? body->name : "");
  }
  return SF_OK;
}

static sf_status walk_entry(walker *w, sf_inp_body *body, sf_inp_entry entry);

static sf_status walk_set(walker *w, sf_inp_body *body, sf_inp_set *set, const sf_inp_entry *entry) {
  const int count = entry->known_count ? entry->known_count : set->entries.count;
  const int start = set->walk == w->deck->walk && set->walked_face == entry->face ? set->walked_count : 0;
  set->serves_surface |= entry->face != SF_INP_WHOLE;
  if (start >= count) return SF_OK;
  if (++w->depth > MAX_NESTING)
    SF_RAISE(w->error, SF_BAD_INPUT, entry->place, "sets are nested too deeply; use up to %d levels",
             MAX_NESTING);
  set->walk = w->deck->walk;
  set->walked_face = entry->face;
  set->walked_count = count;
  for (int i = start; i < count; i++) {
    sf_inp_entry inner = set->entries.items[i];
    if (inner.face == SF_INP_WHOLE) inner.face = entry->face;
    SF_TRY(walk_entry(w, body, inner));
  }
  w->depth--;
  return SF_OK;
}

static sf_status walk_entry(walker *w, sf_inp_body *body, sf_inp_entry entry) {
  const char *given = entry.name;
  body = resolve(w->deck, body, &entry);
  if (!body)
    SF_RAISE(w->error, SF_BAD_INPUT, entry.place, "there is no instance '%s'; define it with *Instance",
             entry.instance);
  if (!entry.name) return walk_range(w, body, &entry);
  sf_inp_set *set = sf_inp_find_set(body, entry.kind, entry.name);
  if (!set)
    SF_RAISE(w->error, SF_BAD_INPUT, entry.place, "there is no %s%s '%s'; define it, or correct the name",
             nouns[entry.kind], entry.kind == SF_INP_SURFACE ? "" : " set", given);
  if (!set->is_skipped) return walk_set(w, body, set, &entry);
  if (!w->visit) return SF_OK;
  return w->visit(w->context, &(sf_inp_member){.body = body, .kind = SF_INP_SURFACE}, w->error);
}

sf_status sf_inp_walk(sf_inp_deck *deck, sf_inp_body *body, const sf_inp_entry entries[], int count,
                      sf_inp_visitor *visit, void *context, sf_error *error) {
  walker w = {deck, visit, context, 0, error, 0};
  deck->walk++;
  for (int i = 0; i < count; i++) SF_TRY(walk_entry(&w, body, entries[i]));
  return SF_OK;
}

sf_status sf_inp_check_set_sizes(sf_inp_deck *deck, sf_error *error) {
  walker w = {.deck = deck, .error = error};
  for (int b = 0; b < deck->instances.list.count; b++) {
    sf_inp_body *body = deck->instances.list.items[b];
    for (int s = 0; s < body->sets.count; s++) {
      const sf_inp_set *set = &body->sets.items[s];
      deck->walk++;
      for (int i = 0; i < set->entries.count; i++) SF_TRY(walk_entry(&w, body, set->entries.items[i]));
    }
  }
  return SF_OK;
}
